# Small operations on vectors and on matrices of draws.

without_nan <- function(x) {
  if (anyNA(x)) replace(x, is.nan(x), 0) else x
}

ratio_or_na <- function(x, by) {
  ratio <- x / by
  ratio[by == 0] <- NA
  ratio
}

or_else <- function(x, other) {
  ifelse(is.na(x), other, x)
}

#' Some of 1, ..., n, evenly spaced from the first to the last
#' @param n,most (`integer(1)`) The number of items, and how many of them to take.
#' @param repeats (`logical(1)`) Whether to take that many even if some must then repeat.
#' @noRd
evenly_spaced <- function(n, most, repeats = FALSE) {
  as.integer(round(seq(1, n, length.out = if (repeats) most else min(n, most))))
}

column_quantiles <- function(x, probs) {
  quantiles <- vapply(seq_len(ncol(x)), function(j) {
    stats::quantile(x[, j], probs, names = FALSE, na.rm = TRUE)
  }, probs)
  matrix(quantiles, ncol(x), length(probs), byrow = TRUE)
}

# The most cells of a draws-by-rows table that R holds at once, unless the user asks for all of it.
chunk_cells <- 2e6

#' Split 1, ..., n into runs whose tables have at most `chunk_cells`
#' @param n (`integer(1)`) The number of items.
#' @param cells_each (`integer(1)`) The cells that one item needs.
#' @noRd
chunks_of <- function(n, cells_each) {
  unname(split(seq_len(n), (seq_len(n) - 1L) %/% max(1L, as.integer(chunk_cells / cells_each))))
}
