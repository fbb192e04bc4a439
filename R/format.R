#' Numbers for a sentence: `17,200`, `0.354`; `27%`; `3.1 (95% interval 2.2 to 4.5)`
#' @param x,estimate,lcl,ucl (`numeric`) The numbers. For `format_percent()`, shares of 1.
#' @param digits (`integer(1)`) Significant digits. The whole part is never rounded.
#' @param level (`numeric(1)`) The level of the interval.
#' @noRd
format_number <- function(x, digits = 3) {
  vapply(x, format, "",
    digits = digits, big.mark = ",", decimal.mark = ".", scientific = 8, USE.NAMES = FALSE
  )
}

format_percent <- function(x, digits = 2) {
  paste0(format_number(100 * x, digits), "%")
}

format_estimate <- function(estimate, lcl, ucl, level) {
  sprintf(
    "%s (%s interval %s to %s)",
    format_number(estimate), format_percent(level, 4), format_number(lcl), format_number(ucl)
  )
}

#' The probabilities of the two ends of an equal-tailed interval
#' @param level (`numeric(1)`) The level of the interval.
#' @noRd
interval_probs <- function(level) {
  c(1 - level, 1 + level) / 2
}

#' The first few of some labels, as a phrase
#' @param labels (`character`) The labels.
#' @param most (`integer(1)`) How many to name.
#' @noRd
name_first <- function(labels, most) {
  more <- length(labels) - most
  paste0(toString(utils::head(labels, most)), if (more > 0) paste(" and", more, "more"))
}
