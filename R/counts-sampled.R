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
#' @param values (`numeric`) The sampled values, or the parameters.
#' @noRd
from_sampled <- function(spec, values) {
  mixing <- spec$mixing
  sums <- rowsum(mixing$weight * values[mixing$source], mixing$position, reorder = FALSE)
  replace(values, unique(mixing$position), sums)
}

to_sampled <- function(spec, values) {
  parameters <- values
  values <- c(0, parameters)[parameters_in_place(spec) + 1]
  for (stem in unique(spec$parameters$stem[spec$mixing$position])) {
    dense <- dense_mixing(stem, spec)
    if (length(dense$own) == 0) next
    others <- !dense$sources %in% dense$own
    left <- parameters[dense$at] -
      dense$weights[, others, drop = FALSE] %*% values[dense$sources[others]]
    values[dense$own] <- if (anyNA(left)) NA else solve(dense$weights[, !others], left, tol = 0)
  }
  values
}

#' The mixing of the columns of a stem's model matrix
#' @param stem (`character(1)`) A stem of `beta` or `gamma`.
#' @inheritParams from_sampled
#' @return The position that each column is `at`; their `own` sampled values; all `sources`, those
#'   first; and the `weights`, a row a column.
#' @noRd
dense_mixing <- function(stem, spec) {
  positions <- which(spec$parameters$stem == stem)
  first <- spec$parameters[positions[1], ]
  response <- spec$responses[[first$response]]
  part <- if (first$role == "beta") response$fixed else response$availability
  at <- positions[dense_coefficients(part)]
  own <- positions[seq_along(at)]
  mixing <- spec$mixing[spec$mixing$position %in% at, ]
  sources <- union(own, mixing$source)
  weights <- matrix(0, length(at), length(sources))
  weights[cbind(match(mixing$position, at), match(mixing$source, sources))] <- mixing$weight
  plain <- which(!at %in% mixing$position)
  weights[cbind(plain, plain)] <- 1
  list(at = at, own = own, sources = sources, weights = weights)
}

#' The columns that multiply a stem's sampled values
#' @param x (`matrix` or `NULL`) Those that multiply its parameters.
#' @inheritParams dense_mixing
#' @noRd
sampled_columns <- function(x, stem, spec) {
  if (length(x) == 0) {
    return(x)
  }
  weights <- dense_mixing(stem, spec)$weights
  sampled <- x
  for (j in seq_len(ncol(x))) {
    used <- which(weights[, j] != 0)
    sampled[, j] <- x[, used, drop = FALSE] %*% weights[used, j]
  }
  sampled
}
