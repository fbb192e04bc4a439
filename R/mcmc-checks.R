# What the posterior predictive checks of every kind of fit share.

#' Compare a statistic's simulated values with the observed, leaving out those that are undefined
#' @param simulated (`matrix`) Draws by groups.
#' @param observed (`numeric`) By group.
#' @param level (`numeric(1)`) The level of the interval.
#' @param keep (`logical(1)`) Whether to keep 1,000 evenly spaced quantiles, for a histogram.
#' @noRd
compare_statistic <- function(simulated, observed, level, keep) {
  # The margin keeps rounding in a user's function from breaking a tie.
  margin <- rep(ifelse(is.finite(observed), 1e-13 * abs(observed), 0), each = nrow(simulated))
  each_observed <- rep(observed, each = nrow(simulated))
  quantiles <- column_quantiles(simulated, c(0.5, interval_probs(level)))
  table <- data.frame(
    observed,
    p_value = colMeans(simulated <= each_observed + margin, na.rm = TRUE),
    p_at_least = colMeans(simulated >= each_observed - margin, na.rm = TRUE),
    simulated = quantiles[, 1], lcl = quantiles[, 2], ucl = quantiles[, 3]
  )
  table[is.na(table)] <- NA
  table$sample <- list(if (keep) {
    stats::quantile(simulated, stats::ppoints(1000), na.rm = TRUE, names = FALSE, type = 1)
  })
  table
}

is_poor_check <- function(checks) {
  tail <- pmin(checks$p_value, checks$p_at_least)
  !is.na(tail) & tail < 0.05
}
