#' Make a result, and keep in it each warning of ours that arose on the way
#'
#' Doubts about a catalogue arise deep in the steps that every analysis of photos shares.
#'
#' @param photos (`any`) The user's table, whose own cautions are passed on.
#' @param code (`expression`) Ends in `new_result()`.
#' @noRd
keep_photo_cautions <- function(photos, code) {
  raised <- character()
  result <- withCallingHandlers(code, cetastat_warning = function(warning) {
    lines <- strsplit(cli::ansi_strip(conditionMessage(warning)), "\n", fixed = TRUE)[[1]]
    text <- paste(trimws(sub("^[ix!\u2139\u2716] ", "", lines)), collapse = " ")
    raised <<- c(raised, stats::setNames(text, sub("cetastat_warning_", "", class(warning)[1])))
  })
  attr(result, "cetastat")$cautions <- merge_cautions(
    cautions_of(photos), raised, cautions_of(result)
  )
  result
}
