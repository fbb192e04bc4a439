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
