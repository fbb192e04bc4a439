# A prediction keeps its draws as the means to make them again: the fit, and the rows that it was
# asked about. Each of its rows finds its own by the value of its estimate, which no two places
# share unless their draws are the same too. So the draws follow a row through any tool that keeps
# attributes, and a row that was changed or came from elsewhere is known to have none.

#' Make a table of expected animals keep its draws
#' @param table (`data.frame`) The rows of `query`, with their estimates.
#' @param estimate (`character(1)`) The column of those.
#' @param fit (`zip_fit`) The fit.
#' @param query (`list`) From `posterior_query()`.
#' @param scenario (`list`) The `response`, `re_formula` and `scale_latent` that it was made with.
#' @param class (`character`) Any classes to put in front.
#' @param ... (`any`) Passed to `new_result()`.
#' @noRd
new_whale_prediction <- function(table, estimate, fit, query, scenario, class = NULL, ...) {
  if (rlang::is_formula(scenario$re_formula)) {
    scenario$re_formula <- slim_environment(scenario$re_formula, names(query$data))
  }
  spec <- reduced_spec(spec_of(fit), scenario$response, "response", scenario$re_formula)
  source <- list(
    fit = 1L, data = query$data, scenario = scenario, seed = query$seed, value = table[[estimate]],
    anchors = first_unseen_rows(spec, query$data)
  )
  new_result(table, c(class, "whale_prediction"),
    seed = query$seed, estimate = estimate, fits = list(fit), sources = list(source), ...
  )
}

# An unseen level's effect is drawn by its number among the unseen. With these rows in front, any
# block of rows numbers them as the whole table did.
first_unseen_rows <- function(spec, data) {
  rows <- lapply(random_terms(spec$responses), function(term) {
    levels <- new_term_levels(term, data)
    which(is.na(levels$known) & !duplicated(levels$unseen))
  })
  sort(unique(as.integer(unlist(rows))))
}

#' Draws of the animals expected in some rows of a prediction
#'
#' A result that has a method is a table with an estimate in each row. Users may have added or
#' dropped other columns, chosen or sorted rows, or bound several predictions.
#' `merge()`, `transform()` and `cbind()` return a plain table, which has no draws.
#'
#' @param x (`whale_prediction`) From `predict()` of a surface, or `augment(keep_draws = TRUE)`.
#' @param rows (`integer`) Row numbers of `x` as it now is, in any order. Memory and time go with
#'   their number, plus some milliseconds a call.
#' @param n_draws (`integer(1)`) The number of draws, evenly spaced among those of the fit, which
#'   repeat if it has fewer. Row k of every block is from the same posterior draw.
#' @param ... (`any`) `threads`.
#' @return A matrix of draws by rows. A row that has lost its draws is a `cetastat_error_draws`.
#' @noRd
whale_draws <- function(x, rows, n_draws, ...) {
  UseMethod("whale_draws")
}

#' @export
whale_draws.whale_prediction <- function(x, rows, n_draws, ..., threads = NULL) {
  draws <- matrix(0, n_draws, length(rows))
  for (part in prediction_queries(x, rows, n_draws)) {
    draws[, part$places] <- query_table(part$query, threads)
  }
  draws
}

#' The queries that give the draws of some rows of a prediction
#' @inheritParams whale_draws
#' @return For each source that is needed, the `query`, the `places` of its rows among `rows`, and
#'   the `source` and its `rows` there.
#' @noRd
prediction_queries <- function(x, rows, n_draws) {
  info <- result_info(x)
  values <- lapply(info$sources, `[[`, "value")
  estimates <- .subset2(x, info$estimate)[rows] %||% rep(NA, length(rows))
  found <- match(estimates, unlist(values))
  check_rows(
    is.na(found), estimates, info$estimate, "be as it was predicted, or its draws are lost",
    paste(
      "Change the grid and predict again, and join predictions with rbind(). To go on without",
      "draws, use as.data.frame() first."
    ), "draws", rows
  )
  starts <- cumsum(c(0L, lengths(values)))
  by_source <- split(seq_along(rows), findInterval(found - 1L, starts))
  unname(Map(function(places, k) {
    source <- info$sources[[k]]
    own <- found[places] - starts[k]
    cells <- source$data[c(source$anchors, own), , drop = FALSE]
    query <- source_query(info$fits[[source$fit]], source, cells)
    query$rows <- length(source$anchors) + seq_along(own)
    query$replicates <- evenly_spaced(length(query$draws), n_draws, repeats = TRUE)
    list(query = query, places = places, source = source, rows = own)
  }, by_source, as.integer(names(by_source))))
}

# The question that a source asked, of other rows. It gave its warnings when it was first asked.
source_query <- function(fit, source, data) {
  scenario <- source$scenario
  suppressWarnings(classes = "cetastat_warning", posterior_query(
    fit, "response", scenario$response, data, scenario$re_formula, scenario$scale_latent,
    seed = source$seed
  ))
}

# A part of a prediction is still one, for as long as it has the estimates.
with_draws_of <- function(table, x) {
  info <- result_info(x)
  if (!is.data.frame(table)) {
    return(table)
  }
  ours <- oldClass(x)[endsWith(oldClass(x), "_prediction")]
  is_kept <- info$estimate %in% names(table)
  attr(table, "cetastat") <- if (is_kept) info
  class(table) <- c(if (is_kept) ours, setdiff(oldClass(table), ours))
  table
}

without_draws <- function(x) {
  attr(x, "cetastat") <- NULL
  class(x) <- oldClass(x)[!endsWith(oldClass(x), "_prediction")]
  x
}

#' @export
`[.whale_prediction` <- function(x, ...) {
  with_draws_of(without_draws(x)[...], x)
}

# sf's method would put its own class first.
#' @export
`[[<-.whale_prediction` <- function(x, i, j, value) {
  with_draws_of(NextMethod(), x)
}

#' @export
rbind.whale_prediction <- function(..., deparse.level = 1) {
  parts <- list(...)
  is_ours <- vapply(parts, inherits, NA, "whale_prediction")
  table <- do.call(rbind, replace(parts, is_ours, lapply(parts[is_ours], without_draws)))
  table <- with_draws_of(table, parts[is_ours][[1]])
  info <- result_info(table)
  for (other in lapply(parts[is_ours][-1], result_info)) {
    for (source in other$sources) {
      fit <- other$fits[[source$fit]]
      source$fit <- Position(function(one) identical(one, fit), info$fits, nomatch = 0L)
      if (source$fit == 0) {
        info$fits <- c(info$fits, list(fit))
        source$fit <- length(info$fits)
      }
      info$sources <- c(info$sources, list(source))
    }
    info$cautions <- merge_cautions(info$cautions, other$cautions)
  }
  attr(table, "cetastat") <- info
  table
}

#' @export
as.data.frame.whale_prediction <- function(x, ...) {
  plain_table(x)
}

#' @export
print.whale_prediction <- function(x, ...) {
  table <- plain_table(x)
  shown <- if (nrow(table) > 20) 10 else nrow(table)
  print(utils::head(table, shown), ...)
  left <- nrow(table) - shown
  if (left > 0) writeLines(sprintf("and %s more rows", format_number(left)))
  print_cautions(cautions_of(x))
  invisible(x)
}
