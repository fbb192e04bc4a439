#' Make a count result that is simply a table
#'
#' @param table (`data.frame`) The table, with its groups' columns first.
#' @param class (`character(1)`) Its own class.
#' @param heading (`character(1)`) Plain text on what the table holds.
#' @param by (`character`) The groups' columns.
#' @param ... (`any`) Passed to `new_result()`.
#' @noRd
new_count_table <- function(table, class, heading, by, ...) {
  rownames(table) <- NULL
  new_result(table, c(class, "count_table"), heading = heading, by = by, ...)
}

#' @export
print.count_table <- function(x, digits = 3, ...) {
  info <- result_info(x)
  writeLines(strwrap(info$heading, getOption("width")))
  table <- plain_table(x)
  for (column in setdiff(names(Filter(is.double, table)), c(info$by, "lon", "lat", "x", "y"))) {
    values <- table[[column]]
    # The columns of a check or a contrast mix numbers of every size. Any other has one scale.
    is_mixed <- inherits(x, c("predictive_check", "count_contrast")) && !startsWith(column, "p_")
    table[[column]] <- if (is_mixed) {
      format_number(values, digits)
    } else {
      largest <- max(abs(values[is.finite(values)]), 1e-12)
      round(values, max(0, digits - ceiling(log10(largest))))
    }
  }
  if (all(c("lon", "lat") %in% names(table))) table[c("lon", "lat")] <- round(x[c("lon", "lat")], 4)
  print(table, row.names = FALSE, ...)
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @export
as.data.frame.count_table <- function(x, ...) {
  plain_table(x)
}

# A part of a table is no longer what its heading describes.
#' @export
`[.count_table` <- function(x, ...) {
  plain_table(x)[...]
}

#' A table's rows, largest first
#' @param x (`count_table`) The result.
#' @param column (`character(1)`) The column to sort by.
#' @noRd
ranked_by <- function(x, column) {
  table <- plain_table(x)[order(-x[[column]]), , drop = FALSE]
  rownames(table) <- NULL
  table
}
