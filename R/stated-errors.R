# The errors that a table of estimates states. None is ever ignored.

# Each column that states an error, and the variance that it gives an estimate. Limits are taken as
# those of a 95% interval, which is log-normal unless the estimate is 0.
stated_errors <- local({
  from_limit <- function(limit, estimate) {
    z <- stats::qnorm(0.975)
    log_normal <- estimate^2 * expm1((log(limit / estimate) / z)^2)
    ifelse(limit > 0 & estimate > 0, log_normal, (limit / z)^2)
  }
  from_sd <- function(sd, estimate) sd^2
  as_given <- function(variance, estimate) variance
  list(
    cv = function(cv, estimate) (cv * estimate)^2, se = from_sd, sd = from_sd, variance = as_given,
    var = as_given, lcl = from_limit, ucl = from_limit, lower = from_limit, upper = from_limit
  )
})

#' The variance of each row of a table, or `NULL` for counts, which state none
#'
#' Of several errors, each row takes the largest.
#'
#' @param amounts (`numeric`) The estimates.
#' @param column (`character(1)`) Their column.
#' @param x (`data.frame`) The table.
#' @inheritParams as_uncertain
#' @noRd
stated_variances <- function(x, amounts, column, arg) {
  stated <- intersect(names(stated_errors), names(x))
  check_no_other_errors(setdiff(names(x), stated), arg)
  if (length(stated) == 0) {
    if (column == "estimate") {
      stop_cetastat(c(
        "{.arg {arg}} has an {.field estimate}, but no {.field cv}, {.field se} or
         {.field variance}.",
        i = "Add one, of 0 if the numbers are exact. Call a count of cases {.field entanglements}."
      ), "column")
    }
    return(NULL)
  }
  variances <- lapply(stated, function(name) {
    error <- as_numbers(x[[name]], name, min = 0, allow_missing = amounts == 0)
    if (name == "cv") check_rows(error > 3, error, name, "hold CVs", "A CV of 50% is 0.5.")
    variance <- stated_errors[[name]](error, amounts)
    replace(variance, !is.finite(variance), 0)
  })
  do.call(pmax, variances)
}

check_no_other_errors <- function(columns, arg) {
  signs <- c(
    names(stated_errors), "cvs", "error", "err", "stderr", "stdev", "std", "sem", "rse", "ci", "cl",
    "lci", "uci", "low", "high", "min", "max", "uncertainty", "variation", "deviation", "interval"
  )
  unread <- columns_with_words(columns, signs)
  if (length(unread) > 0) {
    stop_cetastat(c(
      "{.arg {arg}} has the column{?s} {.field {unread}}, which may state an error.",
      i = "Name it {.or {.field {names(stated_errors)}}} to have it counted, or else remove it."
    ), "column")
  }
}

#' The names that hold any of some words, however those are set apart
#' @param columns,signs (`character`) The names, and the words in lower case.
#' @noRd
columns_with_words <- function(columns, signs) {
  words <- lapply(columns, words_of_name)
  columns[vapply(words, function(word) any(c(word, paste(word, collapse = "")) %in% signs), NA)]
}
