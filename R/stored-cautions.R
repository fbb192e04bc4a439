# Formats 1 and 2 kept a caution as finished words, which ran from the fault on into advice for the
# analyst. A migration gives each its own kind and severity, and the words are parted when shown.

stored_caution_types <- list(
  stored_words = list(
    kind = "stored", severity = "doubt",
    text = "{part_stored_words(words)$text}", advice = "{part_stored_words(words)$advice}"
  )
)

# Where those words named code in stating the fault itself: patterns, and what to say instead.
stored_code_in_words <- c(
  "^Without `detected`, only" = "Only",
  "`detected` corrects" = "the share found corrects",
  "^`r_max` is" = "The greatest rate of increase is",
  "by `r_max`" = "by its greatest rate of increase",
  "^`max_risk` accepts" = "The assessment accepts",
  "^`capacity` is" = "The carrying capacity is",
  "`survival` leaves" = "its survival leaves",
  "^As sf::st_axis_order\\(\\) is TRUE, the" = "The",
  "range of field\\(.*?\\) for" = "range of the spatial field for",
  "came from overlap_risk\\(\\)" = "were ranked by their overlap with gear"
)

#' Stored words as the `text` for the report's reader, and the `advice`
#'
#' The first clause states the fault. The advice starts at the next one that has code in it, or that
#' lists the parameters whose chains mixed poorly.
#'
#' @param words (`character(1)`) One caution.
#' @noRd
part_stored_words <- function(words) {
  for (code in names(stored_code_in_words)) {
    words <- sub(code, stored_code_in_words[[code]], words, perl = TRUE)
  }
  clauses <- strsplit(words, "(?<=[.:]) ", perl = TRUE)[[1]]
  for_analyst <- "`| = |(?<!\\bg)\\b\\(|n\\.iter|^R-hat|^The effective sample|^Fold"
  is_advice <- cumsum(grepl(for_analyst, clauses, perl = TRUE) & seq_along(clauses) > 1) > 0
  text <- paste(clauses[!is_advice], collapse = " ")
  list(
    text = gsub("`", "", sub(":$", ".", text), fixed = TRUE),
    advice = upper_first(paste(clauses[is_advice], collapse = " "))
  )
}
