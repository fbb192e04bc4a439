# Phrases that the messages and findings of several modules share.

# One line of valid UTF-8. Word refuses a file that holds a control character.
plain_text <- function(text) {
  text <- cli::ansi_strip(as_utf8(text))
  unname(trimws(gsub("[\001-\040\177]+", " ", text)))
}

#' The first few of some labels, quoted, for a sentence
#' @param labels (`character` or `factor`) The labels.
#' @noRd
format_some_labels <- function(labels) {
  shown <- toString(format_values(utils::head(labels, 8)))
  if (length(labels) > 8) sprintf("%s and %d more", shown, length(labels) - 8) else shown
}

# The labels that a caution kept, of `n` in all, as a phrase.
and_more <- function(labels, n) {
  more <- n - length(labels)
  paste0(toString(labels), if (more > 0) paste(" and", format_number(more), "more"))
}

at_least <- function(minimum) {
  if (minimum) "at least " else ""
}

# Draws cannot show that anything is certain, nor those of a minimum that anything is unlikely.
describe_exceedance <- function(p, minimum = FALSE) {
  low <- if (minimum) "unknown" else "under 1%"
  ifelse(p > 0.99, "over 99%", ifelse(p < 0.01, low, paste0(at_least(minimum), format_percent(p))))
}

describe_years <- function(years) {
  paste(format_number(years), ifelse(years == 1, "year", "years"))
}

# Rounded up, so that the cut as stated is enough.
format_cut <- function(cut) {
  format_points(cut, ceiling)
}

#' Deaths, their limit and the ratio of the two, as text that agrees with itself
#'
#' The ratio is that of the printed numbers. Digits are added until all three fall on the same side
#' of the limit as the exact ones, so a stock that is over its limit never reads as at it or under.
#'
#' @param deaths,limit (`numeric(1)`) The exact numbers.
#' @param width (`numeric(1)`) The width of the interval of deaths, which limits their digits.
#' @return A list of the `deaths`, the `limit` and the `ratio`, which is `NULL` if there is none.
#' @noRd
format_against <- function(deaths, limit, width = NA) {
  shown <- list(deaths = format_known(deaths, width), limit = format_number(limit))
  if (!is.finite(deaths / limit)) {
    return(shown)
  }
  side <- function(ratio) sign(ratio - 1) * (abs(ratio - 1) > 1e-12)
  for (digits in 3:15) {
    ratio <- signif(printed_value(shown$deaths) / printed_value(shown$limit), digits)
    if (side(ratio) == side(deaths / limit)) break
    shown <- list(deaths = format_number(deaths, digits), limit = format_number(limit, digits))
  }
  c(shown, ratio = format_number(ratio, digits))
}

printed_value <- function(text) {
  as.numeric(sub("\u00d710^", "e", gsub(",", "", text, fixed = TRUE), fixed = TRUE))
}

#' The ratio of each of some `format_against()` as a percentage, or `NA`
#' @param shown (`list`) Those results.
#' @noRd
format_shares <- function(shown) {
  vapply(shown, USE.NAMES = FALSE, FUN.VALUE = "", function(one) {
    if (is.null(one$ratio)) NA_character_ else format_percent(printed_value(one$ratio), 14)
  })
}

describe_change <- function(change) {
  paste(ifelse(change < 0, "a fall of", "a rise of"), format_percent(abs(change)))
}
