silva_formulas <- list(
  sl ~ 0 + block + (1 | site) + (1 | year),
  whales ~ 0 + latent(sl) + (1 | site) + (1 | year)
)

quick_model <- function(formula = silva_formulas, data = sandlance, ..., n.chains = 2, n.adapt = 50,
                        seed = 1) {
  zip_model(formula, data, ..., n.chains = n.chains, n.adapt = n.adapt, seed = seed)
}

quick_draws <- function(model, n.iter = 20, ...) {
  as.matrix(zip_samples(model, n.iter = n.iter, check = FALSE, ...))
}

unadapted_spec <- function(...) {
  quick_model(..., n.chains = 1, n.adapt = 0)$spec
}

# The matrix that turns a spec's sampled values into its parameters.
mixing_matrix <- function(spec) {
  weights <- diag(nrow(spec$priors))
  weights[spec$mixing$position, ] <- 0
  replace(weights, cbind(spec$mixing$position, spec$mixing$source), spec$mixing$weight)
}

# Holds draws against quantiles from elsewhere. The share of our draws below their q-quantile is q,
# give or take the Monte Carlo error of both.
expect_same_quantiles <- function(fit, quantiles, probs, their_ess, limit = 5) {
  ours <- summary(fit)[rownames(quantiles), ]
  draws <- as.matrix(fit)[, rownames(quantiles)]
  z <- sapply(seq_along(probs), function(k) {
    share <- colMeans(sweep(draws, 2, quantiles[, k], "<="))
    error <- probs[k] * (1 - probs[k]) * (1 / pmin(ours$n.eff, ours$ess_tail) + 1 / their_ess)
    (share - probs[k]) / sqrt(error)
  })
  expect_lt(max(abs(z)), limit)
  expect_lt(sqrt(mean(z^2)), 1.6)
}

# Prey and whales that each vary smoothly, for the comparison with Stan.
linked_smooths <- function() {
  rows <- withr::with_seed(1, {
    rows <- data.frame(depth = runif(150, 20, 120), day = runif(150, 100, 300))
    prey <- 1 + sin(rows$depth / 18)
    whales <- 0.6 * prey + 0.7 * cos(rows$day / 35)
    draw <- function(eta, phi) rpois(150, exp(eta)) * rbinom(150, 1, phi)
    transform(rows, prey = draw(prey, 0.8), whales = draw(whales, 0.7))
  })
  list(formula = list(prey ~ s(depth, k = 6), whales ~ latent(prey) + s(day, k = 6)), data = rows)
}
