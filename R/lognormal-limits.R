#' The limits estimate / C and estimate * C. An estimate with no error is its own limits.
#' @param estimate,cv,df (`numeric`) Estimates, their CVs, and the degrees of freedom of those.
#' @param level (`numeric(1)`) The level of the interval.
#' @return A data frame of `lcl` and `ucl`.
#' @noRd
lognormal_limits <- function(estimate, cv, df, level) {
  factor <- exp(t_multiplier(df, level) * sqrt(log1p(cv^2)))
  factor[which(estimate == 0 | cv == 0)] <- 1
  lean_table(list(lcl = estimate / factor, ucl = estimate * factor))
}

t_multiplier <- function(df, level) {
  stats::qt(interval_probs(level)[2], df)
}
