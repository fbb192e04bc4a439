#' Make an entanglement result that is simply a table
#'
#' @param table (`data.frame`) The table.
#' @param class (`character(1)`) Its own class.
#' @param heading (`character`) Lines of plain text to print above it.
#' @param notes (`character`) Sentences to print below it, which the report repeats as warnings.
#' @param ... (`any`) Passed to `new_result()`.
#' @noRd
new_entanglement_table <- function(table, class, heading, notes = character(), ...) {
  rownames(table) <- NULL
  new_result(table, c(class, "entanglement_table"), heading = heading, notes = notes, ...)
}

#' @export
print.entanglement_table <- function(x, digits = 4, ...) {
  info <- result_info(x)
  print_headed_table(plain_table(x), info$heading, info$notes, digits)
  invisible(x)
}

#' @export
summary.entanglement_table <- function(object, ...) {
  plain_table(object)
}

#' @export
as.data.frame.entanglement_table <- function(x, ...) {
  plain_table(x)
}

# A part of a table is no longer what its heading describes.
#' @export
`[.entanglement_table` <- function(x, ...) {
  plain_table(x)[...]
}

print_headed_table <- function(table, heading, notes, digits) {
  writeLines(strwrap(heading, getOption("width")))
  print(table, digits = digits, row.names = FALSE)
  writeLines(strwrap(notes, getOption("width")))
}

#' The first few of some labels, quoted, for a sentence
#' @param labels (`character` or `factor`) The labels.
#' @noRd
format_some_labels <- function(labels) {
  shown <- toString(format_values(utils::head(labels, 8)))
  if (length(labels) > 8) sprintf("%s and %d more", shown, length(labels) - 8) else shown
}

#' Warn of a doubt, and return it for the result to keep
#' @param note (`character(1)`) Plain text.
#' @param kind (`character(1)`) As for `warn_cetastat()`.
#' @noRd
warn_and_note <- function(note, kind) {
  warn_cetastat("{note}", kind)
  note
}

#' The same for what is worth knowing but is no fault
#' @inheritParams warn_and_note
#' @noRd
inform_and_note <- function(note, kind) {
  cli::cli_inform("{note}", class = c(paste0("cetastat_message_", kind), "cetastat_message"))
  note
}
