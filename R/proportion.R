#' A binomial proportion and its interval
#' @param x,n (`integer`) Successes and trials.
#' @param interval (`character(1)`) `"exact"` (Clopper and Pearson's), `"jeffreys"`, `"wilson"` or
#'   `"wald"`.
#' @param level (`numeric(1)`) The level of the interval.
#' @return A data frame of `estimate`, `lcl` and `ucl`: from 0 to 1, or `NA` where `n` is 0.
#' @noRd
proportion_estimate <- function(x, n, interval, level) {
  probs <- interval_probs(level)
  z <- stats::qnorm(probs[2])
  beta_limits <- function(shift) {
    list(
      lcl = stats::qbeta(probs[1], x + shift, n - x + 1 - shift),
      ucl = stats::qbeta(probs[2], x + 1 - shift, n - x + shift)
    )
  }
  normal_limits <- function(added) {
    centre <- (x + added / 2) / (n + added)
    half <- z * sqrt(x / n * (n - x) + added / 4) / (n + added)
    list(lcl = pmax(centre - half, 0), ucl = pmin(centre + half, 1))
  }
  limits <- switch(interval,
    exact = beta_limits(0),
    jeffreys = beta_limits(0.5),
    wilson = normal_limits(z^2),
    wald = normal_limits(0)
  )
  table <- data.frame(
    estimate = x / n, lcl = replace(limits$lcl, x == 0, 0), ucl = replace(limits$ucl, x == n, 1)
  )
  table[n == 0, ] <- NA_real_
  table
}
