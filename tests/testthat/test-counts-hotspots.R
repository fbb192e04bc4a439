test_that("the paper's site probabilities match the reference", {
  fit <- example_fit("paper")
  reference <- shared_csv("reference", "counts_sites.csv")
  hot <- hotspots(fit, "sl", "site")
  expect_identical(hot$site, reference$site)
  expect_lt(max(abs(hot$probability - reference$hotspot)), 0.05)
  for (availability in c("new", "fitted")) {
    for (threshold in c(3, 5)) {
      found <- aggregation_probability(fit, "whales", "site", threshold, availability)
      expected <- reference[[sprintf("over%d_%s", threshold, availability)]]
      expect_lt(max(abs(found$probability - expected)), 0.015)
    }
  }
})

test_that("hot-spots count the draws, alone and jointly", {
  fit <- example_fit("linked")
  prey <- stem_draws(fit, "site_sl")
  own <- stem_draws(fit, "site_whales")
  total <- own + c(stem_draws(fit, "alpha_whales")) * prey
  expect_equal(hotspots(fit)$probability, colMeans(own > 0))
  expect_equal(hotspots(fit, "sl", ratio = 2)$probability, colMeans(exp(prey) > 2))
  expect_equal(hotspots(fit, c("sl", "whales"))$probability, colMeans(prey > 0 & own > 0))
  expect_equal(hotspots(fit, total = TRUE)$probability, colMeans(total > 0))
  expect_identical(hotspots(fit, "sl", "year")$year, c(2014L, 2015L, 2016L, 2018L))
})

test_that("a nested term is found by any of its names", {
  fit <- example_fit("chain")
  for (group in c("site", "block:site", "site:block", "block.site")) {
    hot <- hotspots(fit, "plankton", group)
    expect_named(hot, c("block", "site", "probability"))
    expect_equal(hot$probability, colMeans(stem_draws(fit, "block.site_plankton") > 0))
  }
})

test_that("a predator without a term of its own has its prey's hot-spots in total", {
  fit <- short_fit(formula = list(sl ~ (1 | site), whales ~ latent(sl)), data = sandlance)
  expect_refusal(hotspots(fit), "argument", "no random term in the formula for whales")
  passed <- c(stem_draws(fit, "alpha_whales")) * stem_draws(fit, "site_sl")
  expect_equal(hotspots(fit, total = TRUE)$probability, colMeans(passed > 0))
})

test_that("aggregation probabilities equal a plain computation", {
  for_each_law(function(fit, response, law) {
    by_block <- function(chances) t(rowsum(t(chances), sandlance$block) / c(table(sandlance$block)))
    for (threshold in c(0, 5.5, 50, 51, 200)) {
      expected <- unname(by_block(plain_exceedance(law, floor(threshold))))
      found <- aggregation_probability(fit, response, "block", threshold)
      expect_lt(max(abs(found$probability - colMeans(expected))), 1e-9)
      expect_lt(max(abs(found$ucl - apply(expected, 2, quantile, 0.975))), 1e-9)
    }
    expect_equal(
      aggregation_probability(fit, response, threshold = 2, availability = "fitted")$probability,
      mean(plain_exceedance(law, 2, plain_fitted_availability(law)))
    )
  })
})

test_that("tails are right for counts, means and sizes of any magnitude", {
  data <- data.frame(n = 1:4, log_mean = 0)
  for (size in c(Inf, 0.01, 1, 37.5, 1e5)) {
    fit <- short_fit(
      formula = n ~ offset(log_mean), data = data, availability = NULL, n.chains = 1, n.iter = 1,
      family = if (is.finite(size)) "negbin" else "poisson"
    )
    fit <- with_values(fit, beta_n = 0)
    if (is.finite(size)) fit <- with_values(fit, size_n = size)
    for (threshold in c(1, 50, 51, 900, 1e5, 1e7)) {
      means <- c(1e-40, 1e-3, threshold * c(0.1, 0.6, 0.9, 0.999, 1, 1.1, 1.5, 10), 450, 1e40)
      rows <- data.frame(id = seq_along(means), log_mean = log(means))
      found <- aggregation_probability(fit, "n", "id", threshold, newdata = rows)$probability
      expect_lt(max(abs(found - pnbinom(threshold, size, mu = means, lower.tail = FALSE))), 1e-7)
    }
  }
})

test_that("a joint aggregation multiplies the chances within each draw", {
  laws <- plain_laws("linked")
  joint <- aggregation_probability(
    example_fit("linked"), c("sl", "whales"), NULL, c(whales = 1, sl = 4)
  )
  expect_equal(
    joint$probability, mean(plain_exceedance(laws$sl, 4) * plain_exceedance(laws$whales, 1))
  )
  expect_output(print(joint), "more than 4 sl and more than 1 whales")
})

test_that("bad requests are named", {
  fit <- example_fit("linked")
  expect_refusal(hotspots(fit, "sl", "block"), "argument", '"block".*"site" and "year"')
  expect_refusal(hotspots(fit, ratio = 0), "argument", "`ratio`")
  expect_refusal(hotspots(example_fit("chain"), c("whales", "sl"), "year"), "argument", "of sl")
  expect_refusal(hotspots(example_fit("partial")), "not_kept", "site_whales")
  expect_refusal(aggregation_probability(fit, by = "boat"), "column", "no column boat")
  expect_refusal(aggregation_probability(fit, threshold = -1), "argument", "`threshold`")
  expect_refusal(aggregation_probability(fit, threshold = 1:2), "argument", "one number")
  expect_refusal(aggregation_probability(fit, threshold = c(sl = 2)), "argument", "each of whales")
  expect_refusal(
    aggregation_probability(fit, c("sl", "whales"), threshold = c(sl = 2)), "argument", "sl, whales"
  )
})
