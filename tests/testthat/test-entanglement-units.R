by_district <- function(species, ...) {
  extrapolate_interviews(
    reformulate("district", species), scottish_districts, scottish_districts,
    n_interviews = "interviews", ...
  )
}

test_that("districts without interviews are dropped or pooled as in the reference", {
  for (species in c("minke", "humpback")) {
    dropped <- without_remarks(by_district(species, unsampled = "drop"))
    pooled <- without_remarks(by_district(species, unsampled = "pool", parent = "region"))
    expect_each_near(
      c(dropped$estimate[16], pooled$estimate[16]), entanglement_case(paste("districts", species))
    )
    expect_equal(pooled$vessels[16], 1122)
    printed <- stats::na.omit(scottish_districts[[paste0(species, "_estimate")]])
    expect_lt(max(abs(dropped$estimate[1:15] - printed)), 0.06)
  }
})

test_that("unsampled strata are named, with the vessels lost", {
  named <- '"Ayr", "Kinlochbervie", "Mallaig" (104.5 of 1,122 vessels)'
  expect_stop(by_district("minke"), "unsampled", named)
  dropped <- cautions_of(without_remarks(by_district("minke", unsampled = "drop")))["minimum"]
  expect_match(word_cautions(dropped), named, fixed = TRUE)
  expect_equal(caution_field(dropped, "severity"), "block")
  expect_stop(
    by_district("minke", unsampled = "pool", parent = "district"), "unsampled",
    'no rate to borrow in "Ayr"'
  )
})

test_that("a stratum with neither vessels nor interviews is ignored", {
  fleet <- rbind(table_5_fleet, list("S", 0))
  expect_silent(fit <- extrapolate_interviews(minke ~ region, simulated_interviews, fleet))
  expect_equal(fit$label, c("E", "N", "W", "Total"))
})

test_that("one unit gets a clumped variance, a Poisson one that blocks, or an error", {
  interviews <- data.frame(area = c("a", "b", "b"), whales = c(2, 1, 4))
  fleet <- data.frame(area = c("a", "b"), vessels = 10)
  expect_warning(
    fit <- extrapolate_interviews(whales ~ area, interviews, fleet),
    class = "cetastat_warning_single"
  )
  expect_equal(fit$var_whales[1:2], c(5, 9))
  expect_equal(caution_field(cautions_of(fit), "severity"), "doubt")
  poisson <- without_remarks(
    extrapolate_interviews(whales ~ area, interviews, fleet, single = "poisson")
  )
  expect_equal(poisson$var_whales[1:2], c(2, 9))
  expect_equal(caution_field(cautions_of(poisson), "severity"), "block")
  resampled <- without_remarks(
    extrapolate_interviews(whales ~ area, interviews, fleet, "bootstrap", n_boot = 20)
  )
  expect_true("single_unit_resampled" %in% caution_field(cautions_of(resampled), "type"))
  expect_stop(
    extrapolate_interviews(whales ~ area, interviews, fleet, single = "error"), "single", 'in "a"'
  )
})

test_that("the interval of one unit covers clumped counts, which the Poisson one does not", {
  counts <- data.frame(area = sprintf("%03d", 0:400), whales = 0:400, vessels = 1)
  least_coverage <- function(...) {
    limits <- without_remarks(extrapolate_interviews(whales ~ area, counts, counts, ...))[1:401, ]
    min(outer(c(0.3, 1, 3, 4, 8, 21, 40), c(1.01, 2, 5, 10), Vectorize(function(mean, clumping) {
      chance <- dnbinom(counts$whales, mean / (clumping - 1), mu = mean)
      sum(chance[limits$lcl <= mean & mean <= limits$ucl])
    })))
  }
  expect_gt(least_coverage(), 0.95)
  expect_lt(least_coverage(single = "poisson"), 0.6)
})

test_that("the cautions of the user's tables reach each estimate", {
  doubted <- function(x) set_cautions(x, caution("large_cv", cv = 20, arg = "cv"))
  results <- without_remarks(list(
    extrapolate_interviews(minke ~ region, doubted(simulated_interviews), table_5_fleet),
    extrapolate_interviews(minke ~ region, simulated_interviews, doubted(table_5_fleet)),
    active_vessels(doubted(toy_fleet())), entanglement_shares(doubted(simulated_interview_whales)),
    chapman(match_incidents(doubted(toy_incidents()), toy_whales())),
    risk_regression(minke ~ depth_m, doubted(scottish_districts)),
    scar_prevalence(filter_photos(doubted(simulated_photos)))
  ))
  for (result in results) expect_true("percent" %in% names(cautions_of(result)))
})

test_that("rows of totals are sub-strata, and sub-strata nest in strata", {
  nested <- function(interviews, ...) {
    as.data.frame(extrapolate_interviews(minke ~ region, interviews, table_5_fleet, ...))
  }
  expected <- nested(simulated_interviews, substrata = "district")
  expect_equal(nested(scottish_districts, n_interviews = "interviews"), expected)
  numbered <- simulated_interviews
  numbered$district <- ave(numbered$district, numbered$region, FUN = function(x) match(x, x))
  expect_equal(nested(numbered, substrata = "district"), expected)
  expect_stop(nested(stats::na.omit(scottish_districts)), "rows", "n_interviews")
})

test_that("the degrees of freedom are Satterthwaite's, and fewer where whales are clumped", {
  by_units <- function(...) {
    extrapolate_interviews(minke ~ region, simulated_interviews, table_5_fleet, ...,
      substrata = "district"
    )
  }
  fit <- by_units()
  sizes <- with(simulated_interviews, table(region, district))
  df <- unname(rowSums(sizes)^2 / rowSums(sizes^2) - 1)
  expect_equal(fit$df, c(df, fit$variance[4]^2 / sum(fit$variance[1:3]^2 / df)))
  expect_warning(known <- by_units("gamma"), "too narrow", class = "cetastat_warning_interval")
  expect_true(all(fit$lcl < known$lcl & fit$ucl > known$ucl))

  df_of <- function(whales, ...) {
    extrapolate_interviews(whales ~ 1, data.frame(whales), data.frame(vessels = 50), ...)$df
  }
  expect_equal(df_of(rep(0:1, c(40, 6))), 45)
  expect_lt(df_of(rep(c(0, 1, 12), c(40, 5, 1))), 3)
  expect_equal(df_of(rep(1, 6)), 5)
  expect_equal(df_of(1:50, fpc = TRUE), Inf)
})

test_that("a total from sub-strata that format 1 stored has a caution", {
  stored <- readRDS(test_path("fixtures", "format-1.rds"))$interview_extrapolation$result
  expect_length(cautions_of(stored), 0)
  attr(stored, "cetastat")$call <- 'extrapolate_interviews(formula = n ~ 1, substrata = "port")'
  expect_match(word_cautions(cautions_of(stored)), "too narrow")
})

test_that("the interval covers when the few reports hide how clumped whales are", {
  withr::local_seed(1)
  fleet <- data.frame(vessels = 500)
  covered <- replicate(150, {
    interviews <- data.frame(whales = rnbinom(100, 0.08 / 4, mu = 0.08))
    fit <- without_remarks(extrapolate_interviews(whales ~ 1, interviews, fleet))
    fit$lcl <= 40 && 40 <= fit$ucl
  })
  expect_gt(mean(covered), 0.92)
})
