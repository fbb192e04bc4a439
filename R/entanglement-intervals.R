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
