#' Intervals from an estimate and its variance
#' @param estimate,variance (`numeric`) The estimates and their variances.
#' @param weight (`numeric`) The most that one more report would add to each estimate.
#' @param df (`numeric`) The degrees of freedom of each variance.
#' @param level (`numeric(1)`) The level.
#' @return A data frame of `lcl` and `ucl`.
#' @noRd
wald_count_limits <- function(estimate, variance, level) {
  half_width <- stats::qnorm(interval_probs(level)[2]) * sqrt(variance)
  data.frame(lcl = estimate - half_width, ucl = estimate + half_width)
}

gamma_count_limits <- function(estimate, variance, weight, df, level) {
  probs <- interval_probs(level)
  limit <- function(p, upper) mapply(interview_quantile, p, estimate, variance, weight, df, upper)
  data.frame(lcl = limit(probs[1], FALSE), ucl = limit(probs[2], TRUE))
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

clump_weight <- function(estimate, variance, weight) {
  if (estimate > 0) max(weight, 2 * variance / estimate - weight) else weight
}

interval_titles <- c(
  exact = "exact", wald = "Wald", lognormal = "log-normal", gamma = "gamma", gamma_t = "gamma-t",
  bootstrap = "bootstrap", jeffreys = "Jeffreys"
)

describe_count_interval <- function(interval, level) {
  paste(format_percent(level, 4), interval_titles[[interval]], "interval")
}

#' Warn of approximate intervals that the data contradict, or that have no width
#' @param table (`data.frame`) With `variance` and `lcl`.
#' @param observed (`numeric`) The whales known in each row.
#' @param labels (`character`) A name for each row.
#' @param interval,better (`character(1)`) The method used, and the one to advise.
#' @noRd
warn_doubtful_limits <- function(table, observed, labels, interval, better) {
  flat <- !is.na(table$lcl) & table$variance == 0
  low <- !is.na(table$lcl) & !flat & table$lcl < observed
  warn_of <- function(rows, type) {
    if (any(rows)) raise_caution(type, interval = interval, labels = labels[rows], better = better)
  }
  warn_of(low, "interval_below_known")
  warn_of(flat, "interval_without_variance")
}
