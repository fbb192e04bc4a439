#' Test the fit of a detection function
#'
#' Exact distances get the Cramer-von Mises test, and binned ones Pearson's chi-square. The
#' Cramer-von Mises p-value makes no allowance for the coefficients having been estimated, so it
#' errs on the high side.
#'
#' @param detection (`detection_fit`) From [fit_detection()].
#' @return A data frame of one row: `test`, `statistic`, `df` and `p_value`. A small `p_value` means
#'   a poor fit. It is `NA` when the bins leave no degrees of freedom.
#' @seealso [plot.detection_fit()] for the Q-Q plot.
#' @examples
#' detection_gof(fit_detection(porpoise$survey, truncation = 1.5))
#' detection_gof(fit_detection(porpoise$survey, cutpoints = seq(0, 1.5, 0.3)))
#' @export
detection_gof <- function(detection) {
  detection <- check_detection(detection)
  if (is.null(detection$model$cutpoints)) {
    cramer_von_mises(fitted_quantiles(detection))
  } else {
    # Under point independence, the histories' coefficients do not shape the curve.
    shape <- detection[["distances"]] %||% detection
    pearson_chi_square(bin_counts(detection), length(shape$coefficients))
  }
}

#' Where each distance lies in its own fitted distribution, sorted: uniform if the model is right
#' @noRd
fitted_quantiles <- function(detection) {
  nearer <- detection_values(detection, detection$scale$curve, detection$sightings$distance)$value
  sort(nearer / detection$sightings$p, na.last = TRUE)
}

bin_counts <- function(detection) {
  cutpoints <- detection$model$cutpoints
  n_bins <- length(cutpoints) - 1
  n_curves <- count_curves(detection)
  nearer <- detection_grid(detection, seq_len(n_curves), cutpoints, integrate = TRUE)
  groups <- sum_by_class(1 / detection$sightings$p, detection$scale$curve, n_curves)
  list(
    observed = tabulate(detection$sightings$bin, n_bins), expected = drop(diff(nearer) %*% groups)
  )
}

cramer_von_mises <- function(quantiles) {
  n <- length(quantiles)
  statistic <- 1 / (12 * n) + sum((quantiles - (2 * seq_len(n) - 1) / (2 * n))^2)
  data.frame(
    test = "Cramer-von Mises", statistic = statistic, df = NA_real_,
    p_value = if (is.finite(statistic)) cramer_von_mises_tail(statistic) else NA_real_
  )
}

#' The upper tail of the statistic's limiting distribution, as a series of Bessel functions
#' @param statistic (`numeric(1)`) Above 10 the tail is below the rounding error of the series.
#' @noRd
cramer_von_mises_tail <- function(statistic) {
  if (statistic > 10) {
    return(0)
  }
  i <- 0:20
  t <- (4 * i + 1)^2 / (16 * statistic)
  terms <- exp(lgamma(i + 0.5) - lfactorial(i) - 2 * t) * sqrt(4 * i + 1) *
    besselK(t, 0.25, expon.scaled = TRUE)
  max(1 - sum(terms) / (pi^1.5 * sqrt(statistic)), 0)
}

pearson_chi_square <- function(counts, n_coefficients) {
  # A bin far in the tail can be both expected and found to be empty.
  used <- counts$observed > 0 | counts$expected > 0
  statistic <- sum(((counts$observed - counts$expected)^2 / counts$expected)[used])
  df <- length(used) - 1 - n_coefficients
  data.frame(
    test = "Chi-square", statistic = statistic, df = df,
    p_value = if (df > 0) stats::pchisq(statistic, df, lower.tail = FALSE) else NA_real_
  )
}

describe_gof <- function(gof) {
  sprintf(
    "%s test of fit: statistic %s%s, p-value %s", gof$test, format_number(gof$statistic),
    if (is.na(gof$df)) "" else sprintf(" on %d df", gof$df), format_number(gof$p_value, 2)
  )
}
