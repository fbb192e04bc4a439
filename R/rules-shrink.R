# A posterior mean is not flattered by having been chosen for its size, so a cut is checked on the
# whales' posterior means. Their prior is learnt from the map itself, by empirical Bayes.

#' The whales, each shrunk to its mean given its estimate and all the others
#'
#' The prior is of the log of a row's whales over the mean of its period. It is a mixture of narrow
#' normals, since real maps have a long tail of empty water and a short one of hot spots. A single
#' normal would take the first for true variation, and leave the errors of the second as they are.
#'
#' @param map (`risk_map`) The map.
#' @return A number for each row of whales, or `NULL` if they have no error.
#' @noRd
shrunk_whales <- function(map) {
  whales <- map$whales
  seen <- which(whales$estimate > 0)
  cv <- whales$cv %||% without_nan(apply(whales$draws, 2, function(x) stats::sd(x) / mean(x)))
  if (!any(cv[seen] > 0)) {
    return(NULL)
  }
  estimate <- whales$estimate[seen]
  noise <- log1p(cv[seen]^2)
  period <- map$rows[["period"]][match(seen, map$index$whale)] %||% integer(length(seen))
  # Rows with under 2% of the mean count as one kind, so the mixture is spent where the risk is.
  logs <- pmax(log(estimate / stats::ave(estimate, period)) + noise / 2, -4)
  prior <- mixture_prior(logs, noise)
  kept <- prior$variance / (prior$variance + noise)
  total <- ratio <- 0
  for (k in seq_along(prior$means)) {
    gap <- prior$means[k] - logs
    weight <- prior$weights[k] * exp(-gap^2 / (2 * (prior$variance + noise)))
    total <- total + weight
    ratio <- ratio + weight * exp((1 - kept) * gap)
  }
  replace(whales$estimate, seen, estimate * ratio / total * exp((1 + kept) * noise / 2))
}

#' The distribution of true values, as normals of one `variance` with evenly spaced `means`
#'
#' Their `weights` start from the one normal that has the right moments, and climb the likelihood by
#' EM (Laird 1978, Journal of the American Statistical Association 73: 805-811).
#'
#' @param values (`numeric`) The true values, plus normal errors.
#' @param noise (`numeric`) The variance of each one's error.
#' @noRd
mixture_prior <- function(values, noise) {
  means <- seq(min(values), max(values), length.out = 24)
  variance <- max(diff(means[1:2])^2 / 2, 1e-8)
  signal <- max(mean((values - mean(values))^2) - mean(noise), 0)
  # The floor lets EM find a mode that the normal rules out.
  weights <- proportions(stats::dnorm(means, mean(values), sqrt(signal + variance))) + 1e-4
  some <- order(values, noise)[unique(ceiling(length(values) * stats::ppoints(10000)))]
  likelihood <- stats::dnorm(outer(values[some], means, "-"), sd = sqrt(variance + noise[some]))
  for (step in 1:200) {
    weights <- weights * c(crossprod(likelihood, 1 / likelihood %*% weights)) / length(some)
  }
  list(means = means, variance = variance, weights = weights)
}
