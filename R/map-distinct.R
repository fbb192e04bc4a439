#' Apply a vectorised function to each distinct value once
#' @param x (`vector`) The values. A matrix keeps its shape.
#' @param f (`function`) The function.
#' @noRd
map_distinct <- function(x, f, ...) {
  distinct <- unique(as.vector(x))
  structure(f(distinct, ...)[match(x, distinct)], dim = dim(x))
}
