#' Make an entanglement result that is simply a table
#'
#' @param table (`data.frame`) The table.
#' @param class (`character(1)`) Its own class.
#' @param heading (`character`) Lines of plain text to print above it.
#' @param ... (`any`) Passed to `new_result()`.
#' @noRd
new_entanglement_table <- function(table, class, heading, ...) {
  rownames(table) <- NULL
  new_result(table, c(class, "entanglement_table"), heading = heading, ...)
}

#' @export
print.entanglement_table <- function(x, digits = 4, ...) {
  print_headed_table(plain_table(x), result_info(x)$heading, digits = digits)
  print_cautions(cautions_of(x))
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

print_headed_table <- function(table, heading, footer = NULL, digits = NULL) {
  writeLines(strwrap(heading, getOption("width")))
  print(table, digits = digits, row.names = FALSE)
  writeLines(strwrap(footer, getOption("width")))
}
