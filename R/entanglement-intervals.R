#' Intervals from an estimate and its variance
#' @param estimate,variance (`numeric`) The estimates and their variances.
#' @param weight (`numeric`) The most that one more report would add to each estimate.
#' @param level (`numeric(1)`) The level.
#' @return A data frame of `lcl` and `ucl`.
#' @noRd
wald_count_limits <- function(estimate, variance, level) {
  half_width <- stats::qnorm(interval_probs(level)[2]) * sqrt(variance)
  data.frame(lcl = estimate - half_width, ucl = estimate + half_width)
}

# MacLennan et al., eq. 8 and 9.
lognormal_count_limits <- function(estimate, variance, level) {
  exp(wald_count_limits(log(estimate), log1p(variance / estimate^2), level))
}

# After Fay and Feuer: the upper limit allows for one more report, at the largest weight.
gamma_count_limits <- function(estimate, variance, weight, level) {
  quantile_of <- function(p, mean, variance) {
    spread <- mean > 0 & variance > 0
    scale <- variance[spread] / mean[spread]
    replace(mean, spread, stats::qgamma(p, shape = mean[spread] / scale, scale = scale))
  }
  probs <- interval_probs(level)
  data.frame(
    lcl = quantile_of(probs[1], estimate, variance),
    ucl = quantile_of(probs[2], estimate + weight, variance + weight^2)
  )
}

interval_titles <- c(
  exact = "exact", wald = "Wald", lognormal = "log-normal", gamma = "gamma",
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
#' @return The warnings' text.
#' @noRd
warn_doubtful_limits <- function(table, observed, labels, interval, better) {
  flat <- !is.na(table$lcl) & table$variance == 0
  low <- !is.na(table$lcl) & !flat & table$lcl < observed
  warn_of <- function(rows, fault) {
    if (any(rows)) {
      warn_caution(sprintf(
        'The %s interval %s, for %s. Prefer interval = "%s".',
        interval_titles[[interval]], fault, format_some_labels(labels[rows]), better
      ), "interval")
    }
  }
  c(
    character(), warn_of(low, "starts below the number of whales already known"),
    warn_of(flat, "rests on a variance of 0")
  )
}
