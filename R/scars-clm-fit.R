#' Fit a cumulative link model, and test each of its terms
#' @param formula (`formula`) The user's.
#' @param rows (`data.frame`) From `scar_model_rows()`.
#' @param level (`numeric(1)`) The level of the intervals.
#' @noRd
fit_and_test_clm <- function(formula, rows, level) {
  design <- model_design(finite_model_frame(formula[-2], rows))
  terms <- design$terms
  rows <- data.frame(level = factor(rows$.level), weight = rows$.weight, shift = design$offset)
  fit_without <- function(dropped) {
    fit_clm(design$x[, !design$assign %in% c(0, dropped), drop = FALSE], rows)
  }
  fit <- fit_without(NULL)

  labels <- attr(terms, "term.labels")
  tests <- vapply(seq_along(labels), function(term) {
    interactions <- terms_containing(term, attr(terms, "factors") > 0)
    compare_clms(
      if (length(interactions) > 0) fit_without(interactions) else fit,
      fit_without(c(interactions, term))
    )
  }, c(df = 0, lr_chisq = 0, p_value = 0, wald_chisq = 0))
  list(
    coefficients = scar_coefficients(fit$estimate, sqrt(diag(fit$vcov)), level), vcov = fit$vcov,
    tests = data.frame(term = labels, t(tests)), n_thresholds = nlevels(rows$level) - 1L,
    log_lik = fit$log_lik, df = fit$df
  )
}

#' The other terms that use every variable of a term
#' @param term (`integer(1)`) Its position.
#' @param uses (`matrix`) Whether each variable, a row, is in each term, a column.
#' @noRd
terms_containing <- function(term, uses) {
  setdiff(which(colSums(uses[uses[, term], , drop = FALSE]) == sum(uses[, term])), term)
}

#' One fit by `ordinal::clm()`
#'
#' It is given standardised columns, since with a raw year it finds the Hessian singular. The
#' estimates are turned back to the user's scale. Redundant columns get `NA`.
#'
#' @param design (`matrix`) The model matrix, without its intercept.
#' @param rows (`data.frame`) `level`, `weight` and the offset, `shift`.
#' @noRd
fit_clm <- function(design, rows) {
  usable <- usable_columns(design)
  rows$x <- x <- scale(design[, usable, drop = FALSE])
  model <- if (length(usable) > 0) level ~ x + offset(shift) else level ~ offset(shift)
  fit <- do.call(ordinal::clm, list(model, data = rows, weights = rows$weight))

  # beta = b / scale, and each threshold gains the sum of beta * centre.
  cuts <- seq_along(fit$alpha)
  slopes <- length(cuts) + seq_along(usable)
  back <- diag(c(rep(1, length(cuts)), 1 / attr(x, "scaled:scale")), fit$edf)
  back[cuts, slopes] <- rep(attr(x, "scaled:center") / attr(x, "scaled:scale"), each = length(cuts))

  names <- c(names(fit$alpha), colnames(design))
  known <- c(cuts, length(cuts) + usable)
  estimate <- stats::setNames(rep(NA_real_, length(names)), names)
  estimate[known] <- back %*% stats::coef(fit)
  covariance <- outer(estimate, estimate) * NA_real_
  covariance[known, known] <- back %*% (fit$vcov %||% (back * NA)) %*% t(back)
  list(estimate = estimate, vcov = covariance, log_lik = fit$logLik, df = fit$edf)
}

#' The likelihood-ratio and Wald tests of the coefficients that the smaller of two fits lacks
#' @param larger,smaller (`list`) From `fit_clm()`.
#' @noRd
compare_clms <- function(larger, smaller) {
  df <- larger$df - smaller$df
  if (df == 0) {
    return(c(0, NA, NA, NA))
  }
  lr_chisq <- max(2 * (larger$log_lik - smaller$log_lik), 0)
  tested <- !is.na(larger$estimate) & !names(larger$estimate) %in% names(smaller$estimate)
  estimate <- larger$estimate[tested]
  covariance <- larger$vcov[tested, tested, drop = FALSE]
  wald_chisq <- if (sum(tested) == df && !anyNA(covariance)) {
    sum(estimate * solve(covariance, estimate, tol = 0))
  }
  c(df, lr_chisq, stats::pchisq(lr_chisq, df, lower.tail = FALSE), wald_chisq %||% NA)
}
