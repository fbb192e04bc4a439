# The cells of a published table of stocks, which may hold a bound, a range or a word for a number.

words_for_unknown <- c("unk", "unk.", "unknown", "not known", "undet", "undet.", "undetermined")

#' A column's cells in one spelling, with `NA` for a blank
#' @param x (`vector`) The column.
#' @param column (`character(1)`) Its name.
#' @noRd
plain_cells <- function(x, column) {
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", column)
  text <- tolower(plain_dashes(clean_cells(as_utf8(x))))
  replace(text, text %in% c("", tolower(missing_spellings)), NA)
}

#' The least and the most that each cell of a column allows
#' @param table (`data.frame`) The table. A column that it lacks is all blank.
#' @param ... (`any`) The range of a number, as for `as_numbers()`.
#' @inheritParams plain_cells
#' @return A list of `low` and `high`; whether the cell `is_stated`, without which those are 0 and
#'   `Inf`; and whether it `is_unknown` in so many words, and not merely blank.
#' @noRd
read_bounds <- function(table, column, ...) {
  x <- table[[column]] %||% rep(NA_real_, nrow(table))
  text <- plain_cells(x, column)
  is_unknown <- text %in% words_for_unknown
  text[is_unknown] <- NA
  ends <- if (is.numeric(x)) list(x, x) else bounds_in_text(text, x, column)
  ends <- lapply(ends, as_numbers, column, allow_missing = TRUE, ...)
  is_stated <- !is.na(ends[[1]]) | !is.na(ends[[2]])
  low <- or_else(ends[[1]], 0)
  high <- or_else(ends[[2]], Inf)
  check_rows(low > high, x, column, "have the lower end of each range first")
  list(low = low, high = high, is_stated = is_stated, is_unknown = is_unknown)
}

#' @param text (`character`) From `plain_cells()`.
#' @inheritParams plain_cells
#' @return The lower and the upper ends, each `NA` where a cell has none.
#' @noRd
bounds_in_text <- function(text, x, column) {
  text <- gsub(", (?=[0-9]{3}(?![0-9]))", ",", text, perl = TRUE)
  ends <- cbind(text, text, deparse.level = 0)
  forms <- c(
    "^(.*[0-9]) ?(?:-|to) ?(.+)$", "^(?:\u2265|>=?|at least|over) ?(.+)()$", "^(.*[0-9]) ?[+]()$",
    "^(?:\u2264|<=?|at most|under) ?()(.+)$"
  )
  for (form in forms) {
    fits <- grepl(form, text, perl = TRUE)
    if (any(fits)) ends[fits, ] <- capture_groups(text[fits], form)
  }
  # A comma is the decimal mark only where that reads more of the column than a point does.
  readings <- number_readings(c(ends), rep(NA_real_, length(ends)), NULL, symbols = FALSE)
  values <- matrix(readings[[which.min(vapply(readings, function(x) sum(is.na(x)), 0))]], ncol = 2)
  check_rows(
    rowSums(is.na(values) & !ends %in% c(NA, "")) > 0, x, column,
    'hold numbers, bounds such as ">=3", ranges such as "3-5", or "unk"', kind = "type"
  )
  list(values[, 1], values[, 2])
}

#' The lower end of each cell, or `NA` if that is not above 0
#' @param bounds (`list`) From `read_bounds()`.
#' @noRd
lower_end <- function(bounds) {
  replace(bounds$low, bounds$low == 0, NA)
}

#' Each row's CV: the largest that its columns state, `NA` for none, and `Inf` if it is unknown
#' @param amounts (`numeric`) The estimates.
#' @param others (`character`) Other columns that may state an error, as for `stated_variances()`.
#' @inheritParams read_bounds
#' @noRd
read_cvs <- function(table, column, amounts = NULL, others = character()) {
  cells <- read_bounds(table, column, min = 0, max = 3, hint = "A CV of 50% is 0.5.")
  cv <- replace(cells$high, !cells$is_stated & !cells$is_unknown, NA)
  amounts <- or_else(amounts, 0)
  variances <- stated_variances(table[setdiff(others, column)], amounts, column, "the table")
  if (is.null(variances)) cv else pmax(cv, sqrt(variances) / amounts, na.rm = TRUE)
}

#' The year in each cell, or the last of several, as in `"2017, 2018"` or `"1980-2008"`
#' @inheritParams read_bounds
#' @noRd
read_last_years <- function(table, column = "year") {
  text <- plain_cells(table[[column]] %||% rep(NA, nrow(table)), column)
  is_known <- !text %in% c(NA, words_for_unknown)
  if (!any(is_known)) {
    return(rep(NA_real_, length(text)))
  }
  between <- " ?(?:[-,;/&]|and|to) ?"
  is_list <- grepl(sprintf("^[0-9]{4}(%s[0-9]{4})+$", between), text, perl = TRUE)
  text[is_list] <- vapply(strsplit(text[is_list], between, perl = TRUE), max, "")
  years <- floor(as_years(replace(text, !is_known, text[is_known][1]), column))
  check_rows(
    is_known & !vapply(years, is_calendar_year, NA), table[[column]], column,
    "hold calendar years, such as 2024"
  )
  replace(years, !is_known, NA)
}

# A table may give each of a stock's latest surveys a column.
read_survey_years <- function(table) {
  numbered <- names(table)[grepl("^survey(year)?[0-9]$", fold_text(names(table)))]
  columns <- if ("year" %in% names(table)) "year" else c("year", numbered)
  do.call(pmax, c(lapply(columns, read_last_years, table = table), na.rm = TRUE))
}

#' Whether each stock is listed. A blank is a no, and `"unk"` is `NA`.
#' @inheritParams read_bounds
#' @noRd
read_listed <- function(table) {
  text <- plain_cells(table[["listed"]] %||% logical(nrow(table)), "listed")
  statuses <- c("listed", "endangered", "threatened", "depleted", "strategic", "s")
  is_yes <- text %in% c("true", "yes", "y", "1", statuses)
  is_no <- text %in% c("false", "no", "n", "0", "not listed", NA)
  is_unknown <- text %in% words_for_unknown
  check_rows(!(is_yes | is_no | is_unknown), table$listed, "listed", "hold TRUE or FALSE")
  replace(is_yes, is_unknown, NA)
}
