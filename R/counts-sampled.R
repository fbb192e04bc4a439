# The sampler works on values whose priors are independent. A spec's `mixing` turns them into the
# parameters that users see: the parameter at a `position` is the sum of `weight` times the sampled
# value at `source`. A parameter that it does not list is sampled as it is.

#' The rows of a `mixing` for some coefficients
#' @param directions (`matrix`) Their weights: a row a coefficient, and a column a source.
#' @param positions,sources (`integer`) The positions of its rows and of its columns.
#' @noRd
mixing_table <- function(directions = diag(0), positions = integer(), sources = positions) {
  entries <- unname(which(directions != 0, arr.ind = TRUE))
  data.frame(
    position = positions[entries[, 1]], source = sources[entries[, 2]], weight = directions[entries]
  )
}

#' Parameters from sampled values, and the reverse
#' @param spec (`list`) From `count_spec()`.
#' @param values (`numeric`) A value for each parameter.
#' @noRd
from_sampled <- function(spec, values) {
  mixing <- spec$mixing
  sums <- rowsum(mixing$weight * values[mixing$source], mixing$position, reorder = FALSE)
  replace(values, unique(mixing$position), sums)
}

to_sampled <- function(spec, values) {
  stems <- spec$parameters$stem
  for (mixing in split(spec$mixing, stems[spec$mixing$position])) {
    positions <- sort(unique(mixing$position))
    sources <- union(positions, mixing$source)
    weights <- matrix(0, length(positions), length(sources))
    weights[cbind(match(mixing$position, positions), match(mixing$source, sources))] <-
      mixing$weight
    own <- seq_along(positions)
    left <- values[positions] - weights[, -own, drop = FALSE] %*% values[sources[-own]]
    values[positions] <- if (anyNA(left)) NA else solve(weights[, own], left, tol = 0)
  }
  values
}

#' The columns that multiply a stem's sampled values
#' @param x (`matrix` or `NULL`) Those that multiply its parameters.
#' @param stem (`character(1)`) The stem.
#' @inheritParams from_sampled
#' @noRd
sampled_columns <- function(x, stem, spec) {
  positions <- which(spec$parameters$stem == stem)
  mixing <- spec$mixing[spec$mixing$source %in% positions & spec$mixing$position %in% positions, ]
  sampled <- x
  for (entries in split(mixing, mixing$source)) {
    sampled[, match(entries$source[1], positions)] <-
      x[, match(entries$position, positions), drop = FALSE] %*% entries$weight
  }
  sampled
}
