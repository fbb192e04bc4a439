# Amounts that are all below 1, and successes in a few trials.
family_data <- function() {
  withr::with_seed(2, {
    data <- term_data(80)
    data$mass <- data$fish * rgamma(80, 2, 100)
    data$n <- sample(2:5, 80, TRUE)
    data$yes <- rbinom(80, data$n, 0.4)
    data$site <- sandlance$site[match(data$site, unique(data$site))]
    data
  })
}

family_fit <- function(formula, family, values = list()) {
  made_up_fit(count_spec(formula, family_data(), NULL, family, list(), NULL), values)
}

test_that("a binomial's link is told in odds, and its curve in chances", {
  fit <- family_fit(
    list(fish ~ heat, cbind(yes, n - yes) ~ latent(fish) + (1 | site)), list(yes = "binomial"),
    list(alpha_yes = 2, beta_yes = -1, beta_fish = c(0.5, 0.3))
  )
  expect_match(
    report_section(fit)$finding[1], "Where fish doubles, the odds of yes are multiplied by 4 "
  )
  curve <- plot(fit, "curve")
  expect_equal(curve$data$median, plogis(2 * log(curve$data$prey) - 1))
  expect_equal(curve$labels$y, "Chance of yes in one trial")
  expect_match(plot(fit, "effects")$labels$x, "log odds")
  expect_match(result_info(hotspots(fit, ratio = 2))$heading, "2 times the average odds")
})

test_that("successes are not taken for whales, nor asked to outnumber their trials", {
  fit <- family_fit(cbind(yes, n - yes) ~ (1 | site), "binomial")
  expect_warning(none <- aggregation_probability(fit, by = "site"), "No row has more than 5 trials")
  expect_named(cautions_of(none)["threshold"], "threshold")
  expect_no_warning(some <- aggregation_probability(fit, by = "site", threshold = 4))
  risk <- overlap_risk(some, sandlance, simulated_gear, bandwidth = 20)
  expect_false("expected" %in% names(risk))
})

test_that("small amounts keep their shape, apart from the zeros", {
  mass <- family_data()$mass
  fit <- family_fit(mass ~ (1 | site), "tweedie")
  plot <- plot(fit, "counts")
  expect_equal(plot$labels$x, "Amount")
  expect_equal(plot$data$rows[plot$data$middle < 0], sum(mass == 0))
  expect_equal(weighted.mean(plot$data$middle, plot$data$rows), mean(mass), tolerance = 0.02)

  checks <- predictive_check(fit, seed = 1)
  surveys <- posterior_predict(fit, seed = 1)
  expect_equal(checks$observed, c(mean(mass), var(mass), mean(mass == 0)))
  expect_equal(checks$simulated[1:2], c(median(rowMeans(surveys)), median(apply(surveys, 1, var))))
  skip_if_not_installed("bayesplot")
  expect_error(bayesplot::pp_check(fit, "bars"), "an amount", class = "cetastat_error_argument")
})
