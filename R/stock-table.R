# A table of stocks, and the PBR of each.

# Several surveys of one stock may name it too, in every row.
is_stocks_table <- function(x) {
  if (!is_plain_table(x)) {
    return(FALSE)
  }
  named <- function(column) {
    x[bare_name(names(x)) %in% bare_name(c(column, stock_columns[[column]]$also))]
  }
  stock <- named("stock")
  ncol(named("n_min")) > 0 || (ncol(stock) > 0 && (nrow(x) == 1 || nrow(unique(stock)) > 1))
}

#' `match_table()`, less the file reader's doubts about columns of text, which are read here
#' @inheritParams match_table
#' @noRd
match_stocks_table <- function(data, columns, arg, allow_empty = FALSE) {
  table <- match_table(data, columns, allow_empty, arg)
  check_none_unread(table, names(columns), arg)
  cautions <- cautions_of(table)
  set_cautions(table, cautions[names(cautions) != "type"])
}

#' Stop for a column of figures that would lower a limit or add to the deaths, were it read
#' @param known (`character`) The columns that are read.
#' @inheritParams stock_keys
#' @noRd
check_none_unread <- function(table, known, arg) {
  signs <- c(
    if ("recovery" %in% known) c("recovery", "rmax", "time"),
    if ("deaths" %in% known) c(words_of_deaths, words_of_other_causes, names(stated_errors))
  )
  others <- table[setdiff(names(table), c(known, names(stated_errors)))]
  has_figures <- vapply(others, function(x) any(grepl("^[^[:alpha:]]*[0-9]", as_utf8(x))), NA)
  unread <- columns_with_words(names(others)[has_figures], signs)
  if (length(unread) > 0) {
    stop_cetastat(c(
      "{.arg {arg}} has the column{?s} {.field {unread}}, which would not be counted.",
      i = "The columns that are read are {.field {known}}. Use those, or remove what is not to be
           counted. For several sources of deaths, give {.arg deaths} a row for each."
    ), "column")
  }
}

words_of_deaths <- c("deaths", "mortality", "bycatch", "injury", "injuries", "si", "msi", "sim")

#' The columns that name a stock: `stock` if that is enough, and otherwise all that there are
#' @param table (`data.frame`) From `match_stocks_table()`.
#' @param arg (`character(1)`) Its name in messages.
#' @noRd
stock_keys <- function(table, arg) {
  keys <- intersect(c("species", "stock", "area"), names(table))
  if (length(keys) == 0) as_table(table, "stock", arg = arg)
  if ("stock" %in% keys && !anyDuplicated(fold_text(table$stock))) "stock" else keys
}

#' Each row's stock, as in `"Fin whale (Western North Atlantic)"`
#' @param keys (`character`) From `stock_keys()`.
#' @inheritParams stock_keys
#' @noRd
stock_names <- function(table, keys) {
  parts <- lapply(keys, read_names, table = table)
  if (length(keys) == 1) {
    return(parts[[1]])
  }
  sprintf("%s (%s)", parts[[1]], do.call(paste, c(parts[-1], sep = ", ")))
}

read_names <- function(table, column) {
  x <- table[[column]]
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", column)
  names <- trimws(as_utf8(x))
  check_rows(names %in% c(NA, ""), x, column, "have no missing value", kind = "missing")
  names
}

#' Each stock's PBR
#'
#' A bound or a range counts as its lower end, which gives the lower limit.
#'
#' @param terms (`list`) The `r_max`, `recovery` and `share_of_time` of a stock that has none.
#' @inheritParams stock_keys
#' @return A table of each `stock` with the columns of `pbr_table()`, the `reason` why it has no
#'   PBR, its `published_pbr` and `implied_n_min`, and the `conflicts` among those figures.
#' @noRd
stock_limits <- function(table, terms, arg) {
  do.call(check_limit_terms, terms)
  keys <- stock_keys(table, arg)
  stock <- stock_names(table, keys)
  check_rows(
    duplicated(fold_text(stock)), stock, keys[length(keys)], "name each stock once",
    "Keep each stock's latest survey, or tell stocks of one name apart in a column `area`."
  )
  share <- read_bounds(table, "share_of_time", above = 0, max = 1)
  status <- plain_cells(table[["listed"]] %||% logical(nrow(table)), "listed")
  terms$recovery <- ifelse(status %in% "endangered", 0.1, terms$recovery)
  limits <- data.frame(
    stock, stock_sizes(table, arg),
    r_max = own_term(read_bounds(table, "r_max", above = 0, below = 1), terms$r_max),
    recovery = own_term(read_bounds(table, "recovery", min = 0.1, max = 1), terms$recovery),
    share_of_time = replace(own_term(share, terms$share_of_time), share$is_unknown, NA),
    published_pbr = lower_end(read_bounds(table, "pbr", min = 0))
  )
  limits$pbr <- removal_limit(limits)
  limits$reason[is.na(limits$pbr) & is.na(limits$reason)] <-
    "Its rate of increase, recovery factor or share of time is not known."
  limits$conflicts <- lapply(rows_as_lists(limits), stock_conflicts)
  limits
}

own_term <- function(bounds, default) {
  ifelse(bounds$is_stated, lower_end(bounds), default)
}

#' A stated minimum abundance is used as it is. One that is stated to be unknown has been withdrawn,
#' as it is when a survey is too old, so none is computed in its place.
#' @inheritParams stock_keys
#' @noRd
stock_sizes <- function(table, arg) {
  if (!"n_min" %in% names(table)) as_table(table, "abundance", arg = arg)
  size <- read_bounds(table, "abundance", min = 0)
  stated <- read_bounds(table, "n_min", min = 0)
  abundance <- lower_end(size)
  errors <- intersect(names(stated_errors), names(table))
  if (!any(c("n_min", errors) %in% names(table))) as_table(table, "cv", arg = arg)
  cv <- read_cvs(table, "cv", abundance, errors)
  cv[is.infinite(cv)] <- NA
  implied_n_min <- minimum_abundance(abundance, cv)
  # The lower end of a bound or a range with no CV is a minimum already.
  computed <- or_else(implied_n_min, ifelse(size$low < size$high, abundance, NA))
  n_min <- as.numeric(ifelse(stated$is_stated | stated$is_unknown, lower_end(stated), computed))
  reason <- ifelse(is.na(computed), "The abundance has no CV.", "The minimum abundance is unknown.")
  reason[is.na(abundance)] <- "There is no estimate of abundance."
  reason[!is.na(n_min)] <- NA
  data.frame(abundance, cv, n_min, implied_n_min, reason)
}

#' The ways in which one stock's figures disagree by more than rounding to two digits explains
#' @param limit (`list`) A row of `stock_limits()`.
#' @return A list: the `cautions`, and the `lowest` PBR that any of the figures gives.
#' @noRd
stock_conflicts <- function(limit) {
  # With no CV, the minimum is at least known to be no more than the estimate.
  most <- or_else(limit$implied_n_min, limit$abundance)
  is_high <- isTRUE(limit$n_min > 1.05 * most)
  is_low <- isTRUE(limit$n_min < limit$implied_n_min / 2)
  is_other <- isTRUE(abs(limit$published_pbr - limit$pbr) > 0.05 * max(limit$pbr, 1))
  list(
    cautions = c(
      if (is_high || is_low) caution("n_min_differs", stated = limit$n_min, implied = most),
      if (is_other) caution("pbr_differs", published = limit$published_pbr, computed = limit$pbr)
    ),
    lowest = min(
      limit$pbr, if (is_high) limit$pbr * most / limit$n_min, if (is_other) limit$published_pbr
    )
  )
}

rows_as_lists <- function(table) {
  .mapply(list, table, NULL)
}

has_conflict <- function(limits) {
  vapply(limits$conflicts, function(own) length(own$cautions) > 0, NA)
}

conflicts_caution <- function(limits) {
  stocks <- limits$stock[has_conflict(limits)]
  if (length(stocks) > 0) raise_caution("stocks_conflict", stocks = stocks)
}

#' The table of `pbr()` for a table of stocks, with its cautions
#' @inheritParams pbr
#' @inheritParams stock_limits
#' @noRd
pbr_of_stocks <- function(abundance, cv, region, terms) {
  check_argument(is.null(cv), cv, "NULL for a table of stocks, which has it as a column")
  check_argument(is.null(region), region, "NULL for a table of stocks")
  table <- match_stocks_table(abundance, stock_columns, "abundance")
  limits <- stock_limits(table, terms, "abundance")
  shown <- c(
    "stock", "abundance", "cv", "n_min", "r_max", "recovery", "pbr", "share_of_time",
    if ("pbr" %in% names(table)) "published_pbr"
  )
  lacking <- limits$stock[is.na(limits$pbr)]
  set_cautions(limits[shown], c(
    cautions_of(table), conflicts_caution(limits),
    if (length(lacking) > 0) raise_caution("stocks_without_pbr", stocks = lacking)
  ))
}
