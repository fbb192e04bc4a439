example_detection <- fit_detection(porpoise$survey, truncation = 1.5)
assess_survey <- function(abundance, ..., entanglements = c(estimate = 300, cv = 0.3)) {
  assess_stock(abundance, entanglements, years = 10, fatal = 0.5, ..., seed = 1)
}

test_that("an estimate gives its total, or the row asked for", {
  abundance <- estimate_abundance(example_detection)
  rows <- as.data.frame(abundance)
  limit <- function(label) with(rows[rows$label == label, ], pbr(abundance, cv)$pbr)
  expect_equal(assess_survey(abundance)$outcome$pbr, limit("Total"))
  expect_equal(assess_survey(abundance, region = "MWB_South")$outcome$pbr, limit("MWB_South"))
  south <- data.frame(label = "MWB_South", estimate = 100, variance = 400, weight = 5)
  expect_equal(
    assess_survey(abundance, entanglements = south, stratum = "MWB_South")$outcome$pbr,
    limit("MWB_South")
  )
  expect_error(assess_survey(abundance, region = "West"), "MWB_North", class = "cetastat_error")
  expect_error(assess_survey(abundance, cv = 0.2), "its own", class = "cetastat_error_argument")
})

test_that("a bootstrap gives the 0.2 quantile of its replicates, and keeps all draws of deaths", {
  boot <- bootstrap_abundance(example_detection, n_boot = 50, seed = 1, threads = 1)
  totals <- subset(as.data.frame(boot), label == "Total")$abundance
  outcome <- assess_survey(boot)$outcome
  expect_equal(outcome$pbr, unname(quantile(totals, 0.2)) * 0.02 * 0.5)
  chance <- function(limit) plnorm(limit, log(15), sqrt(log(1.09)), lower.tail = FALSE)
  expect_equal(outcome$p_exceed, chance(outcome$pbr), tolerance = 0.005)
  expect_equal(outcome$p_exceed_percent, mean(chance(totals / 100)), tolerance = 0.005)
})

test_that("doubts about the inputs are carried into the assessment", {
  survey <- porpoise$survey
  south <- survey$Region.Label == "MWB_South"
  survey[south, c("Sample.Label", "Effort")] <- list(1L, 300)
  abundance <- suppressWarnings(estimate_abundance(fit_detection(survey, truncation = 1.5)))
  cautions <- cautions_of(assess_survey(abundance, entanglements = chapman_lower_bound(24, 26)))
  expect_match(toString(word_cautions(cautions)), "minim.*one transect")
})

test_that("what is not an abundance is explained", {
  densities <- fit_detection(porpoise$survey[names(porpoise$survey) != "Area"], truncation = 1.5)
  expect_error(assess_survey(estimate_abundance(densities)), "Area", class = "cetastat_error")
  expect_error(assess_survey(example_detection), "estimate_abundance", class = "cetastat_error")
  expect_error(assess_survey(900, cv = 0.2, region = "North"), "region", class = "cetastat_error")
})

test_that("a photo study takes our results, and is checked even when no cut is needed", {
  photos <- filter_photos(simulated_photos)
  prevalence <- scar_prevalence(photos)
  resight <- resight_rate(photos)
  study <- photo_study(prevalence, 0.97, 1, 5, 0.8, 0.05, resight)
  expect_identical(c(study$prevalence, study$resight), c(prevalence$estimate, resight$rate))

  plan <- function(...) assess_example(entanglements = exactly(1), ...)
  expect_null(plan(prevalence = 0.3, survival = 0.97, growth = 1)$photos)
  expect_error(plan(prevalence = 0.3), "survival.*growth", class = "cetastat_error_argument")
  expect_error(
    plan(prevalence = 30, survival = 0.97, growth = 1), "prevalence",
    class = "cetastat_error_argument"
  )
  expect_error(
    plan(prevalence = scar_prevalence(photos, by = "sex"), survival = 0.97, growth = 1),
    "one group",
    class = "cetastat_error_argument"
  )
})
