# Small tables, and sums over their rows, where R's own functions cost more than the work.

#' `list2DF()` and `$<-` without their checks, which cost more than the sums of a small table
#' @param columns (`list` or `data.frame`) Named vectors of one length.
#' @param ... (`vector`) Named columns to add.
#' @param n (`integer(1)`) That length.
#' @noRd
lean_table <- function(columns, ..., n = length(columns[[1]])) {
  vctrs::new_data_frame(c(columns, list(...)), n = as.integer(n))
}

#' Sums by class, with 0 for a class that has no member
#' @param x (`numeric` or `matrix`) The values: a vector gives a vector, and a matrix a matrix.
#' @param class (`integer`) The class of each value or row.
#' @param n (`integer(1)`) The number of classes.
#' @noRd
sum_by_class <- function(x, class, n) {
  shape <- dim(x)
  if (length(shape) < 2) {
    return(cpp_distance_sums(x, class, n, 1L))
  }
  sums <- cpp_distance_sums(x, class, n, shape[2])
  dim(sums) <- c(n, shape[2])
  sums
}

#' The rows of tables with the same columns, one table after another
#' @param tables (`list`) Data frames, or lists of columns.
#' @noRd
stack_tables <- function(tables) {
  lean_table(do.call(Map, c(list(c), unname(tables))))
}

beside_rows <- function(data, predictions) {
  data[c(".fitted", ".se.fit", ".lower", ".upper")] <- as.list(predictions)
  data
}
