# The default prior of fixed effects is stated on the linear predictor of the fitted rows, so it is
# the same however the model matrix codes that predictor.
#
# The predictor is split as in an analysis of variance. Each set of factors has two components: the
# effects of its levels, and the effects of covariates within its levels. For the empty set these
# are the overall level and the common slopes. A component g is orthogonal to those below it, with
# each level weighing the same, and has the log density -sum over levels of mean(g^2) / (2 SD^2).

#' Directions among some coefficients along which their prior is independent
#'
#' @param part (`list`) From `linear_part()`.
#' @param data (`data.frame`) The rows that it was made from.
#' @param given (`logical`) Which coefficients have a prior of the user's.
#' @return A list of
#'   * `directions`: a square matrix. The coefficients are its product with the sampled values. One
#'     that is `given` is its own sampled value, and each other value has the default's SD.
#'   * `level`: the column that is the overall level, if the defaults govern one.
#'   * `moves_all`: whether that column adds 1 to every row.
#' @noRd
prior_basis <- function(part, data, given) {
  x <- part$x
  frame <- model_frame(part$terms, data)
  pieces <- independent_pieces(c(term_pieces(part, frame, given), margin_pieces(part, frame)), x)
  free <- Filter(function(piece) !piece$given, pieces)
  components <- unique(lapply(free, `[`, c("factors", "sloped")))
  directions <- diag(ncol(x))
  directions[, !given] <- do.call(cbind, lapply(components, component_directions, pieces, x, frame))

  has_level <- length(components[[1]]$factors) == 0 && !components[[1]]$sloped
  level <- which(!given)[seq_len(has_level)]
  directions <- drop_rounding(directions, x)
  moves_all <- has_level && all(directions[given, level] == 0)
  directions[given, !given] <- 0
  if (moves_all) {
    directions[, given] <- directions[, given] -
      outer(directions[, level], colMeans(x[, given, drop = FALSE]))
  }
  list(directions = directions, level = level, moves_all = moves_all)
}

#' Some combinations of a model matrix's columns, all of one term
#' @param variables (`integer`) The term's columns of the model frame.
#' @param frame (`data.frame`) The model frame.
#' @param coefficients (`matrix`) A combination in each column.
#' @param given (`logical(1)`) Whether they have priors of the user's.
#' @noRd
new_piece <- function(variables, frame, coefficients, given = FALSE) {
  is_factor <- vapply(frame[variables], is_categorical, NA)
  list(
    factors = variables[is_factor], sloped = !all(is_factor), coefficients = coefficients,
    given = given
  )
}

# For each number in `assign`, from the intercept's 0, the term's columns of the model frame.
variables_by_term <- function(part) {
  uses <- attr(part$terms, "factors")
  c(list(integer()), lapply(seq_along(colnames(uses)), function(j) unname(which(uses[, j] > 0))))
}

term_pieces <- function(part, frame, given) {
  variables <- variables_by_term(part)
  unit <- diag(ncol(part$x))
  lapply(unname(split(seq_along(given), list(given, part$assign), drop = TRUE)), function(j) {
    new_piece(variables[[part$assign[j[1]] + 1]], frame, unit[, j, drop = FALSE], given[j[1]])
  })
}

#' The terms that a formula holds without naming them: the intercept of `0 + f`, the `x` of `f / x`
#' @inheritParams prior_basis
#' @inheritParams new_piece
#' @noRd
margin_pieces <- function(part, frame) {
  named <- variables_by_term(part)[unique(part$assign) + 1]
  margins <- list(integer())
  for (variables in named) {
    subsets <- list(variables)
    for (factor in variables[vapply(frame[variables], is_categorical, NA)]) {
      subsets <- c(subsets, lapply(subsets, setdiff, factor))
    }
    margins <- c(margins, subsets)
  }
  margins <- setdiff(margins, named)
  decomposition <- if (length(margins) > 0) qr(part$x, tol = 0)
  Filter(Negate(is.null), lapply(margins, function(variables) {
    columns <- full_columns(frame[variables])
    if (all(colSums(qr.resid(decomposition, columns)^2) <= 1e-20 * colSums(columns^2))) {
      new_piece(variables, frame, qr.coef(decomposition, columns))
    }
  }))
}

# The columns of the product of some variables, with an indicator for every level.
full_columns <- function(variables) {
  is_factor <- vapply(variables, is_categorical, NA)
  level <- joint_levels(variables[is_factor])
  columns <- outer(level, seq_len(max(level)), `==`) + 0
  for (variable in variables[!is_factor]) {
    variable <- as.matrix(unclass(variable))
    columns <- do.call(cbind, lapply(seq_len(ncol(variable)), function(j) columns * variable[, j]))
  }
  columns
}

joint_levels <- function(factors) {
  rank_rows(c(list(integer(nrow(factors))), lapply(factors, function(x) match(x, unique(x)))))
}

#' Pieces from the lowest to the highest, each without what the earlier ones give
#' @param pieces (`list`) From `new_piece()`.
#' @param x (`matrix`) The model matrix.
#' @noRd
independent_pieces <- function(pieces, x) {
  field <- function(name) lapply(pieces, `[[`, name)
  pieces <- pieces[
    order(!unlist(field("given")), unlist(field("sloped")), lengths(field("factors")))
  ]
  decomposition <- qr(do.call(cbind, field("coefficients")) * sqrt(colSums(x^2)))
  owner <- rep(seq_along(pieces), vapply(field("coefficients"), ncol, 0L))
  is_new <- split(seq_along(owner) %in% decomposition$pivot[seq_len(ncol(x))], owner)
  for (i in seq_along(pieces)) {
    pieces[[i]]$coefficients <- pieces[[i]]$coefficients[, is_new[[i]], drop = FALSE]
  }
  pieces[vapply(is_new, any, NA)]
}

#' An orthonormal basis of one component
#' @param component (`list`) Its `factors`, and whether it is `sloped`.
#' @inheritParams independent_pieces
#' @inheritParams new_piece
#' @noRd
component_directions <- function(component, pieces, x, frame) {
  within <- Filter(function(piece) {
    all(piece$factors %in% component$factors) && piece$sloped <= component$sloped
  }, pieces)
  is_own <- vapply(within, function(piece) {
    !piece$given && identical(piece[names(component)], component)
  }, NA)
  coefficients <- lapply(within, `[[`, "coefficients")
  own <- rep(sort(is_own), vapply(coefficients[order(is_own)], ncol, 0L))
  coefficients <- do.call(cbind, coefficients[order(is_own)])

  level <- joint_levels(frame[component$factors])
  root <- qr.R(qr(x %*% coefficients / sqrt(tabulate(level))[level], tol = 0))
  directions <- coefficients %*% backsolve(root * sign(diag(root)), diag(length(own))[, own])
  if (component$sloped || sum(own) != max(level) - 1 || sum(own) == 1) {
    return(directions)
  }
  # Any rotation has the same prior. This one leaves few coefficients in each direction.
  by_level <- x[match(seq_len(max(level)), level), , drop = FALSE] %*% directions
  directions %*% crossprod(by_level, halving_contrasts(max(level)))
}

#' Orthonormal contrasts of one half against the other, and so on within each half (Haar's basis)
#'
#' A level is in about `log2(n)` of them.
#'
#' @param n (`integer(1)`) The number of levels.
#' @noRd
halving_contrasts <- function(n) {
  contrasts <- matrix(0, n, n - 1)
  runs <- list(seq_len(n))
  for (j in seq_len(n - 1)) {
    halves <- unname(split(runs[[j]], seq_along(runs[[j]]) > length(runs[[j]]) / 2))
    sizes <- lengths(halves)
    contrasts[runs[[j]], j] <- rep(c(-1, 1) / sizes, sizes) / sqrt(sum(1 / sizes))
    runs <- c(runs, halves[sizes > 1])
  }
  contrasts
}

# Each direction moves the predictor by a length of at least 1, so these entries do nothing.
drop_rounding <- function(directions, x) {
  replace(directions, abs(directions) * sqrt(colSums(x^2)) < 1e-11, 0)
}
