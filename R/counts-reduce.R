#' A query's whole answer, as a matrix of draws by rows
#' @param query (`list`) From `posterior_query()`.
#' @inheritParams cetastat-parallel
#' @noRd
query_table <- function(query, threads) {
  size <- lengths(query[c("replicates", "rows")])
  check_memory(
    8 * prod(size), sprintf("%s draws of %s rows", format_number(size[1]), format_number(size[2])),
    "Ask for fewer draws or rows. fitted(), predict() and loo() never hold the whole matrix."
  )
  cpp_counts_query_table(query, resolve_threads(threads), progress_reporter("Predicting"))
}

#' A matrix of each row's centre, spread and quantiles
#' @param probs (`numeric`) The quantiles.
#' @param robust (`logical(1)`) Whether to give the median and MAD in every row, and not only where
#'   the mean and SD rest on a few draws.
#' @param least (`numeric` or `NULL`) What to use for `least_effective_draws()`.
#' @inheritParams query_table
#' @return Its attribute `is_median` says which rows have them.
#' @noRd
query_summary <- function(query, threads, probs = numeric(), robust = FALSE, least = NULL) {
  least <- least %||% if (robust) rep(Inf, length(query$rows)) else least_effective_draws(query)
  order <- quickest_order(query)
  query$rows <- query$rows[order]
  summary <- cpp_counts_query_summary(
    query, probs, least[order], resolve_threads(threads), progress_reporter("Predicting")
  )
  summary[order, ] <- summary
  summary[is.nan(summary)] <- NA
  structure(summary[, -ncol(summary), drop = FALSE], is_median = summary[, ncol(summary)] == 1)
}

#' An order of a query's rows in which those of one level come together, so that its draws are read
#' from memory once. Simulated counts keep their order, on which their random numbers depend.
#' @param query (`list`) From `posterior_query()`.
#' @noRd
quickest_order <- function(query) {
  levels <- lapply(random_terms(query$design), function(term) term$level[query$rows])
  if (length(levels) == 0 || query$quantity == "count") {
    return(seq_along(query$rows))
  }
  order(levels[[which.max(lengths(lapply(levels, unique)))]])
}

#' Reduce each group's totals in each draw, some groups at a time
#'
#' @param group (`integer`) Each row's group, from 1 with none skipped, or `NA` to leave it out.
#' @param reduce (`function`) Of the totals and the numbers of the groups that they are for. The
#'   totals are `sums`, `squares`, `zeros` and `n`, each a matrix of draws by groups.
#' @inheritParams query_table
#' @return What `reduce()` returned, bound by rows.
#' @noRd
map_query_totals <- function(query, group, reduce, threads) {
  threads <- resolve_threads(threads)
  rows <- split(seq_along(group), group)
  n_draws <- length(query$replicates)
  chunks <- chunks_of(length(rows), 4 * n_draws)
  report <- progress_reporter("Predicting")
  parts <- lapply(seq_along(chunks), function(k) {
    groups <- chunks[[k]]
    query$rows <- unlist(rows[groups], use.names = FALSE)
    progress <- function(share) report((k - 1 + share) / length(chunks))
    if (k > 1) progress(0)
    totals <- cpp_counts_query_totals(
      query, group[query$rows] - groups[1], length(groups), threads, progress
    )
    totals$n <- matrix(lengths(rows[groups]), n_draws, length(groups), byrow = TRUE)
    reduce(totals, groups)
  })
  do.call(rbind, parts)
}

#' A matrix of the mean and the quantiles of each group's average over its rows
#' @inheritParams map_query_totals
#' @inheritParams query_summary
#' @noRd
query_group_means <- function(query, group, probs, threads) {
  map_query_totals(query, group, threads = threads, function(totals, groups) {
    means <- totals$sums / totals$n
    cbind(colMeans(means), column_quantiles(means, probs))
  })
}

#' The groups that some columns make
#'
#' @param data (`data.frame`) The rows.
#' @param by (`any`) The user's argument: names of columns, a one-sided formula, or `NULL`.
#' @param reserved (`character`) The names of the result's own columns.
#' @param arg (`character(1)`) The name of `data` in messages.
#' @return Each row's group, `index`, and a `table` of the columns with a row for each group.
#' @noRd
row_groups <- function(data, by, reserved = character(), arg = "data") {
  if (is.null(by)) {
    return(list(index = rep(1L, nrow(data)), table = data.frame(row.names = 1L)))
  }
  if (rlang::is_formula(by, lhs = FALSE)) {
    check_formula_size(by)
    by <- all.vars(by)
  }
  check_argument(is.character(by) && length(by) > 0 && !anyNA(by), by, "names of columns")
  by <- unique(unname(by))
  columns <- as_table(data, by, strict = FALSE, arg = arg)[by]
  check_free_names(by, reserved)
  index <- rank_rows(lapply(Map(as_levels, columns, by), as.integer))
  table <- columns[match(seq_len(max(index)), index), , drop = FALSE]
  rownames(table) <- NULL
  list(index = index, table = table)
}

check_free_names <- function(columns, reserved) {
  taken <- intersect(columns, reserved)
  if (length(taken) > 0) {
    stop_cetastat(c(
      "Can't group by {.field {taken}}: the result has a column of that name.",
      i = "Rename the column in the data."
    ), "column")
  }
}

#' One label for each row of a table of groups
#' @param table (`data.frame`) The groups' columns.
#' @noRd
group_labels <- function(table) {
  if (length(table) == 0) {
    return(rep("All rows", nrow(table)))
  }
  do.call(paste, c(unname(lapply(table, as.character)), sep = ", "))
}
