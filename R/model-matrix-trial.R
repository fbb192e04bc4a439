# The test of whether a term depends on its whole column: it is tried, whatever it calls.

#' Whether a call gives each row the same value, whichever rows are beside it
#' @param pooled (`vector` or `matrix`) Its value on `columns`.
#' @param columns (`list`) The fitted rows above the new ones.
#' @param new (`integer`) The places of the new rows.
#' @inheritParams freeze_variable
#' @noRd
is_row_wise <- function(code, pooled, value, columns, new, env) {
  old <- seq_len(NROW(value))
  if (NROW(pooled) != length(c(old, new)) || !is_same_value(take_rows(pooled, old), value)) {
    return(FALSE)
  }
  holds_on <- function(rows) {
    apart <- value_or_null(code, lapply(columns, take_rows, rows), env)
    is_same_value(apart, take_rows(pooled, rows), value)
  }
  # A cap or a threshold shows only in the rows at the extremes.
  telling <- function(rows) {
    ends <- lapply(c(columns, list(pooled)), function(x) {
      x <- x[rows]
      x <- if (is.character(x)) match(x, x) else as.numeric(x)
      rows[c(which.min(x), which.max(x))]
    })
    c(unlist(ends), rows[round(seq(1, length(rows), length.out = 4))])
  }
  # Each is doubled, since poly(x, y) takes a single y for the degree.
  alone <- lapply(unique(c(telling(old), telling(new))), rep, 2)
  is.null(Find(Negate(holds_on), c(alone, list(rev(c(old, new))))))
}

#' Whether two values agree: labels exactly, and numbers but for rounding
#' @param x,y (`any`) The values.
#' @param typical (`vector` or `matrix`) Values of the size against which rounding is judged.
#' @noRd
is_same_value <- function(x, y, typical = y) {
  if (!is.atomic(x) || !is.atomic(y) || length(x) != length(y)) {
    return(identical(x, y))
  }
  if (is_categorical(x) || is_categorical(y)) {
    return(identical(as.character(x), as.character(y)))
  }
  x <- as.numeric(x)
  y <- as.numeric(y)
  size <- abs(as.numeric(typical))
  tolerance <- 1e-8 * (pmin(abs(x), abs(y)) + max(0, size[is.finite(size)]))
  identical(is.na(x), is.na(y)) && all(x == y | abs(x - y) < tolerance, na.rm = TRUE)
}
