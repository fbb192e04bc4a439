# The intervals of a risk regression. Those of glm() and lm() take the scatter to follow one rule,
# and cover too seldom when counts are clumped or districts differ in size.

#' The standard errors that an interval must allow for, with their degrees of freedom
#'
#' The first is the model's own. A robust interval adds that of negative binomial counts, which is
#' never below the Poisson's, and the jackknife-like sandwich (HC3), which needs no rule for the
#' scatter. A few points can dominate the sandwich, so it has Satterthwaite's degrees of freedom.
#'
#' @param x (`matrix`) A row for each combination of the coefficients.
#' @param fit (`list`) From `fit_risk_line()` or `fit_risk_counts()`, with its `interval`.
#' @param design (`list`) From `risk_design()`.
#' @return A list of pairs of `se` and `df`, with a value for each row of `x`.
#' @noRd
risk_spreads <- function(x, fit, design) {
  own <- list(se = sqrt(pmax(0, rowSums((x %*% fit$vcov) * x))), df = risk_test_df(fit))
  if (fit$interval == "wald") {
    return(list(own))
  }
  points <- fit$points
  by_point <- design$x %*% fit$unscaled
  leverage <- rowSums(by_point * design$x) * points$weight
  # The fit passes through a point that alone decides a coefficient, whatever its error.
  squares <- ifelse(
    leverage < 1 - 1e-6, (points$residual / (1 - leverage))^2,
    sum(points$residual^2 / points$weight) / fit$df * points$weight
  )
  influence <- tcrossprod(x, by_point)^2
  poisson <- points$poisson_variance
  df <- drop(influence %*% poisson)^2 / drop(influence^2 %*% poisson^2)
  # The variance is poisson + clumping * mean^2, fitted by moments.
  clumping <- max(0, sum(squares / poisson - 1) / sum(points$mean^2 / poisson))
  list(
    own, list(se = sqrt(drop(influence %*% (poisson + clumping * points$mean^2))), df = Inf),
    list(se = sqrt(drop(influence %*% squares)), df = pmin(fit$df, df, na.rm = TRUE))
  )
}

#' The widest limits that some standard errors give
#' @param estimate (`numeric`) The estimates.
#' @param spreads (`list`) From `risk_spreads()`.
#' @param level (`numeric(1)`) The confidence level.
#' @noRd
risk_limits <- function(estimate, spreads, level) {
  half_widths <- lapply(spreads, function(x) stats::qt(interval_probs(level)[2], x$df) * x$se)
  half_width <- do.call(pmax, half_widths)
  data.frame(lcl = estimate - half_width, ucl = estimate + half_width)
}

# The Poisson family estimates no dispersion, so its tests are z tests.
risk_test_df <- function(fit) {
  if (fit$method == "poisson") Inf else fit$df
}

risk_test_caution <- function(terms, level) {
  doubtful <- terms$p_value < 1 - level & terms$lcl < 0 & terms$ucl > 0
  doubtful <- setdiff(terms$term[doubtful], "(Intercept)")
  if (length(doubtful) > 0) raise_caution("risk_test_disagrees", terms = doubtful)
}
