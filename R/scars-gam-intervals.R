# mgcv's standard errors take a whale's photos for independent, the cutpoints for known, and a
# smooth that has shrunk to nothing for certain. The intervals and tests here do none of that.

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

#' What stands in for `whale_sandwich()` where that cannot be estimated
#'
#' The variance of a sum of `m` scores is at most `m` times what it would be if they were
#' independent.
#'
#' @inheritParams whale_sandwich
#' @noRd
copies_covariance <- function(fit, whale) {
  photos <- table(whale)
  covariance <- max(photos) * stats::vcov(fit, unconditional = TRUE)
  list(
    estimate = stats::coef(fit), df = max(length(photos) - sum(fit$edf), 1),
    robust = covariance, model = covariance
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

#' The tests of the parametric coefficients, with the variances of `sandwich_limits()`
#' @inheritParams whale_sandwich
#' @inheritParams sandwich_limits
#' @noRd
parametric_tests <- function(fit, sandwich) {
  parametric <- seq_len(fit$nsdf)
  robust_se <- sqrt(pmax(diag(sandwich$robust), diag(sandwich$model)))[parametric]
  z <- sandwich$estimate[parametric] / robust_se
  data.frame(robust_se, z, p_value = 2 * stats::pt(-abs(z), sandwich$df), row.names = NULL)
}

#' The Wald test of each smooth, and then of each parametric term
#'
#' It takes the smaller statistic of the two covariances, as the limits take the larger variance.
#'
#' @inheritParams parametric_tests
#' @noRd
term_tests <- function(fit, sandwich) {
  terms <- c(
    lapply(fit$smooth, function(smooth) smooth$first.para:smooth$last.para),
    lapply(seq_along(attr(fit$pterms, "term.labels")), function(i) which(fit$assign == i))
  )
  # mgcv gives no variance to a coefficient that it cannot tell from the others.
  terms <- lapply(terms, function(columns) columns[diag(sandwich$model)[columns] > 0])
  wald <- function(covariance, columns) {
    covariance <- covariance[columns, columns, drop = FALSE]
    z <- sandwich$estimate[columns] / sqrt(diag(covariance))
    sum(z * qr.coef(qr(covariance / tcrossprod(sqrt(diag(covariance)))), z), na.rm = TRUE)
  }
  df <- lengths(terms)
  f <- vapply(terms, function(columns) {
    if (length(columns) == 0) {
      return(NA_real_)
    }
    min(wald(sandwich$robust, columns), wald(sandwich$model, columns)) / length(columns)
  }, 0)
  data.frame(df, f, p_value = stats::pf(f, df, sandwich$df, lower.tail = FALSE))
}
