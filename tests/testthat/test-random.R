random_draws <- function(distribution, a = 0, b = 0, n = 2e5) {
  cpp_random_draws(distribution, n, a, b, seed = 1, streams = 1, threads = 1, progress = NULL)[, 1]
}

# Pearson's test on cells that reach far into both tails.
expect_follows <- function(draws, cdf, quantile, ...) {
  cuts <- unique(quantile(c(1e-4, 1e-3, seq(0.01, 0.99, by = 0.02), 0.999, 0.9999), ...))
  cuts <- cuts[cdf(cuts, ...) < 1]
  observed <- tabulate(findInterval(draws, cuts, left.open = TRUE) + 1, length(cuts) + 1)
  expect_gt(chisq.test(observed, p = diff(c(0, cdf(cuts, ...), 1)))$p.value, 1e-4)
}

test_that("continuous draws follow R's distribution functions", {
  expect_follows(random_draws("uniform"), punif, qunif)
  expect_follows(random_draws("normal", n = 2e6), pnorm, qnorm)
  expect_follows(random_draws("exponential", n = 2e6), pexp, qexp)
  for (shape in c(0.05, 0.7, 1, 4.5, 1e6)) {
    expect_follows(random_draws("gamma", shape), pgamma, qgamma, shape)
  }
  expect_follows(random_draws("beta", 0.5, 3), pbeta, qbeta, 0.5, 3)
})

test_that("discrete draws follow R's distribution functions", {
  for (mean in c(0.2, 9.9, 10, 300, 1e6, 1e13)) {
    expect_follows(random_draws("poisson", mean), ppois, qpois, mean)
  }
  expect_follows(random_draws("negbin", 6, 0.8), pnbinom, qnbinom, size = 0.8, mu = 6)
  for (trials in c(5, 33, 1e5)) {
    expect_follows(random_draws("binomial", trials, 0.3), pbinom, qbinom, trials, 0.3)
  }
})

test_that("neighbouring streams are uncorrelated, and the same on any number of threads", {
  draws <- cpp_random_draws("normal", 1e4, 0, 0, 1, 1:20, 1, NULL)
  expect_lt(max(abs(cor(draws)[upper.tri(diag(20))])), 0.045)
  expect_identical(cpp_random_draws("normal", 1e4, 0, 0, 1, 1:20, 2, NULL), draws)
})

test_that("an exception in a worker becomes an R error", {
  expect_error(cpp_random_draws("cauchy", 1, 0, 0, 1, 1:4, 2, NULL), "unknown distribution")
})
