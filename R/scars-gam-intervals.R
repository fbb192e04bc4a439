# mgcv's standard errors take a whale's photos for independent, the cutpoints for known, and a
# smooth that has shrunk to nothing for certain. The intervals here do none of that.

independent_photos_caution <- c(interval = paste(
  "The intervals and tests take each photo for a different whale, and a smooth's shape for known,",
  "so they claim too much."
))

#' The estimate without its smoothing penalty, and its covariance with whales as clusters
#'
#' The estimate is one scoring step from the fit. The covariance is the sandwich of Liang and Zeger
#' (1986), over the coefficients and the cutpoints.
#'
#' @param fit (`gam`) A fit of family `ocat`.
#' @param whale (`factor`) The whale in each row.
#' @return A list of `estimate`, `robust` and `model` covariances, and `df`. It is `NULL` with under
#'   ten whales for each parameter, or if the terms cannot be told apart without a penalty.
#' @noRd
whale_sandwich <- function(fit, whale) {
  design <- stats::predict(fit, type = "lpmatrix")
  cuts <- fit$family$getTheta(TRUE)
  n_whales <- length(unique(whale))
  df <- n_whales - ncol(design) - length(cuts) + 1
  if (n_whales < 10 * (n_whales - df)) {
    return(NULL)
  }
  # P(Y <= k) = plogis(cut[k] - eta), and the first cut is fixed.
  below <- stats::plogis(outer(-as.vector(fit$linear.predictors), c(-Inf, cuts, Inf), `+`))
  gradient <- function(k) {
    free_cuts <- matrix(seq_along(cuts)[-1] == k, nrow(design), length(cuts) - 1, byrow = TRUE)
    below[, k + 1] * (1 - below[, k + 1]) * cbind(-design, free_cuts)
  }
  information <- scores <- 0
  for (k in seq_len(length(cuts) + 1)) {
    chance <- pmax(below[, k + 1] - below[, k], 1e-12)
    score <- (gradient(k) - gradient(k - 1)) / chance
    information <- information + crossprod(score, fit$prior.weights * chance * score)
    scores <- scores + fit$prior.weights * (fit$y == k) * score
  }
  scale <- tcrossprod(sqrt(diag(information)))
  if (!all(scale > 0) || rcond(information / scale) < 1e-10) {
    return(NULL)
  }
  bread <- (solve(information / scale) / scale)[seq_len(ncol(design)), , drop = FALSE]
  influence <- tcrossprod(rowsum(scores, whale), bread)
  list(
    estimate = stats::coef(fit) + colSums(influence), df = df,
    robust = n_whales / df * crossprod(influence),
    model = bread[, seq_len(ncol(design)), drop = FALSE]
  )
}

#' Limits for some linear combinations of the coefficients
#'
#' They take the larger of the two variances, since a sandwich is too small for a rare level. They
#' reach at least to the penalised estimate.
#'
#' @param contrasts (`matrix`) A row for each combination.
#' @param estimate (`numeric`) Their estimates in the fit.
#' @param sandwich (`list`) From `whale_sandwich()`.
#' @param level (`numeric(1)`) The level of the intervals.
#' @noRd
sandwich_limits <- function(contrasts, estimate, sandwich, level) {
  variance <- function(covariance) rowSums((contrasts %*% covariance) * contrasts)
  se <- sqrt(pmax(variance(sandwich$robust), variance(sandwich$model)))
  half <- stats::qt(interval_probs(level)[2], sandwich$df) * se
  centre <- drop(contrasts %*% sandwich$estimate)
  data.frame(
    lcl = pmin(centre - half, estimate), ucl = pmax(centre + half, estimate), row.names = NULL
  )
}

#' The limits of the parametric coefficients
#' @param estimate (`numeric`) Their estimates, which come first in a fit.
#' @inheritParams sandwich_limits
#' @noRd
parametric_limits <- function(estimate, sandwich, level) {
  sandwich_limits(diag(1, length(estimate), length(sandwich$estimate)), estimate, sandwich, level)
}
