# A caution is what the reader of a result must know before acting on it. It is a sentence of plain
# text, named by its kind. It is signalled once, when it arises. The result then keeps it, shows it
# in `print()` and the report, and hands it to every result that is built on it.

#' Warn of each of some cautions, and return them for the result to keep
#' @param cautions (`character` or `NULL`) Plain text, named by the kinds of `warn_cetastat()`.
#' @noRd
signal_cautions <- function(cautions) {
  for (i in seq_along(cautions)) warn_cetastat("{cautions[[i]]}", names(cautions)[i])
  invisible(cautions)
}

#' Make one caution: with a warning, or with a message if it is worth knowing but is no fault
#' @param text (`character(1)`) Plain text.
#' @param kind (`character(1)`) As for `warn_cetastat()`.
#' @noRd
warn_caution <- function(text, kind) {
  signal_cautions(stats::setNames(as.character(text), kind))
}

inform_caution <- function(text, kind) {
  cli::cli_inform("{text}", class = c(paste0("cetastat_message_", kind), "cetastat_message"))
  stats::setNames(as.character(text), kind)
}

#' The cautions that a result keeps
#'
#' A result that is a list of parts has them as its part `cautions`. A table or a fit, whose parts
#' are columns or chains, gives `cautions` to `new_result()`.
#'
#' @param x (`any`) A result. Anything else has none.
#' @noRd
cautions_of <- function(x) {
  if (!is_result(x)) {
    return(character())
  }
  x <- upgrade_result(x)
  own <- if (is.list(x) && !is.data.frame(x)) unclass(x)[["cautions"]]
  merge_cautions(own, result_info(x)[["cautions"]])
}

#' @param ... (`character` or `NULL`) Cautions, of which the first with each text is kept.
#' @noRd
merge_cautions <- function(...) {
  all <- c(character(), ...)
  if (length(all) == 0) character() else all[!duplicated(all)]
}

print_cautions <- function(cautions) {
  if (length(cautions) > 0) {
    writeLines(c("", strwrap(paste("Warning:", cautions), getOption("width"), exdent = 2)))
  }
}

#' Make a result, and keep in it each warning of ours that arose on the way
#'
#' Doubts about a table arise deep in the steps that read it.
#'
#' @param data (`any`) The user's table, whose own cautions are passed on.
#' @param code (`expression`) Ends in `new_result()`.
#' @noRd
keep_cautions <- function(data, code) {
  raised <- character()
  result <- withCallingHandlers(code, cetastat_warning = function(warning) {
    lines <- strsplit(cli::ansi_strip(conditionMessage(warning)), "\n", fixed = TRUE)[[1]]
    text <- paste(trimws(sub("^[ix!\u2139\u2716] ", "", lines)), collapse = " ")
    raised <<- c(raised, stats::setNames(text, sub("cetastat_warning_", "", class(warning)[1])))
  })
  attr(result, "cetastat")$cautions <- merge_cautions(
    cautions_of(data), raised, cautions_of(result)
  )
  result
}
