# The confidence limits of a weighted count, on which interviews and observed takes both rest.

clump_weight <- function(estimate, variance, weight) {
  if (estimate > 0) max(weight, 2 * variance / estimate - weight) else weight
}

#' The confidence distribution of a total from interviews
#'
#' Counts are discrete, so there are two curves. Fay and Feuer's lower one is the gamma with the
#' estimate's mean and variance, and their upper one allows for one more report, at the largest
#' weight. Those are the curves for a known variance. An estimated one changes them in three ways:
#' * Each normal score is replaced by Student's.
#' * The further report is a clump. A negative binomial count whose variance is `d` times its mean
#'   has a third cumulant of `2 d - 1` times its variance, and that is the clump's size.
#' * Units that happen to agree still leave the lower curve the variance of one report.
#'
#' With few degrees of freedom the upper curve has no mean: use its quantiles only.
#'
#' @param p (`numeric`) Probabilities, above 0 and below 1.
#' @param estimate,variance,weight,df (`numeric(1)`) A row of an `interview_extrapolation`.
#' @param upper (`logical(1)`) Whether to use the curve for upper limits, or that for lower ones.
#' @noRd
interview_quantile <- function(p, estimate, variance, weight, df = Inf, upper = TRUE) {
  if (upper) {
    if (is.finite(df)) weight <- clump_weight(estimate, variance, weight)
    estimate <- estimate + weight
    variance <- variance + weight^2
  } else if (is.finite(df)) {
    variance <- max(variance, weight^2)
  }
  if (estimate == 0 || variance == 0) {
    return(rep(estimate, length(p)))
  }
  # Each half works on the log of its own tail, which would otherwise round to 0 or 1.
  log_tail <- stats::pnorm(stats::qt(pmin(p, 1 - p), df), log.p = TRUE)
  scale <- variance / estimate
  quantiles <- function(half, ...) {
    scale * stats::qgamma(log_tail[half], estimate / scale, ..., log.p = TRUE)
  }
  low <- p < 0.5
  replace(replace(p, low, quantiles(low)), !low, quantiles(!low, lower.tail = FALSE))
}
