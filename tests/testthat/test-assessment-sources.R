years_of <- function(counts, ...) {
  data.frame(year = 2018 + seq_along(counts), entanglements = counts, ...)
}
assess_sources <- function(abundance, ..., n_draws = 20000) {
  without_remarks(assess_stock(abundance, ..., n_draws = n_draws, seed = 1))
}

test_that("a number of cases is a count, as a table of one row is", {
  stock <- c(estimate = 300, cv = 0.2)
  typed <- assess_sources(stock, 10, 5, 1, detected = 1)$outcome
  table <- assess_sources(stock, years_of(rep(2, 5)), fatal = 1, detected = 1)$outcome
  expect_identical(typed, table)
  expect_identical(typed$verdict, "uncertain")
  expect_equal(typed$p_exact, ppois(10, 5 * typed$pbr), tolerance = 0.03)
  expect_equal(5 * c(typed$lcl, typed$ucl), c(poisson.test(10)$conf.int), tolerance = 0.01)
  expect_true(is_minimum(assess_sources(exactly(1e6), 10, 5, 1)))
  expect_identical(assess_sources(stock, exactly(10), 5, 1)$outcome$verdict, "within")
})

test_that("yearly estimates keep their errors, however those are stated", {
  estimates <- c(400, 420, 410, 390, 405)
  chance <- function(table) {
    assess_sources(c(estimate = 60000, cv = 0.3), table, fatal = 1)$outcome$p_exact
  }
  by_cv <- chance(years_of(estimates, cv = 0.5))
  expect_equal(by_cv, 0.25, tolerance = 0.04)
  reach <- exp(qnorm(0.975) * sqrt(log(1.25)))
  errors <- list(
    list(SE = estimates / 2), list(variance = estimates^2 / 4), list(cv = 0.1, sd = estimates / 2),
    list(lcl = estimates / reach, ucl = estimates * reach)
  )
  for (error in errors) {
    expect_equal(chance(data.frame(year = 2019:2023, estimate = estimates, error)), by_cv)
  }
  for (name in c("CV (%)", "std.error", "upper95", "bycatchSE", "C.V.")) {
    table <- setNames(years_of(estimates, 0.5), c("year", "entanglements", name))
    expect_stop(chance(table), "column", "may state an error")
  }
  expect_stop(chance(data.frame(year = 2019:2023, estimate = estimates)), "column", "no cv")
  expect_stop(chance(years_of(estimates, cv = 50)), "value", "50% is 0.5")
  expect_stop(chance(years_of(estimates, cv = c(NA, 1, 1, 1, 1))), "missing", "row 1")
})

test_that("an estimate from one observed death has a count's tail", {
  table <- years_of(c(0, 0, 30, 0, 0), cv = c(NA, NA, 1, NA, NA))
  x <- assess_sources(exactly(3000), table, fatal = 1)$outcome
  expect_equal(x$ucl, 6 * poisson.test(1)$conf.int[2], tolerance = 0.02)
  unsure <- years_of(c(0, 0, 0, 0, 4), ucl = c(60, 60, 60, 60, 8))
  expect_gt(assess_sources(exactly(1000), unsure, fatal = 1)$outcome$p_exact, 0.5)
  expect_true(is_minimum(assess_sources(exactly(3000), years_of(c(0, 0), cv = 0), fatal = 1)))
})

test_that("bad years widen the interval at least as Student's t does", {
  counts <- c(2, 3, 70, 2, 3)
  x <- assess_sources(exactly(2200), years_of(counts), fatal = 1, detected = 1)$outcome
  expect_identical(x[c("deaths", "verdict")], data.frame(deaths = 16, verdict = "uncertain"))
  expect_gt(x$ucl, t.test(counts)$conf.int[2])
  steady <- c(600, 700, 550, 800, 750)
  x <- assess_sources(exactly(2200), years_of(steady), fatal = 1, detected = 1)$outcome
  expect_equal(c(x$lcl, x$ucl), c(t.test(steady)$conf.int), tolerance = 0.03)
})

test_that("early years of few cases do not hide the last five", {
  deaths <- function(counts) {
    assess_sources(exactly(2000), years_of(counts), fatal = 1, detected = 1)$outcome$deaths
  }
  expect_equal(deaths(c(rep(0:2, 5), 28:32)), 30)
  expect_equal(deaths(c(28:32, rep(0:2, 5))), 165 / 20)
  thin <- expand.grid(year = 2004:2023, source = 1:20)
  thin$deaths <- with(thin, as.numeric((year + 7 * source) %% 20 < ifelse(year > 2018, 8, 2)))
  expect_equal(assess_sources(exactly(2000), thin, 20, detected = 1)$outcome$deaths, 8)
})

test_that("a calendar year is no number of years, and the years covered are printed", {
  expect_stop(assess_sources(exactly(300), 10, 2024, 1), "argument", "`2020:2024`")
  expect_stop(assess_sources(exactly(300), 10, c(2020, 2024), 1), "argument", "every one")
  x <- assess_sources(exactly(300), 10, 2020:2024, 1)
  expect_equal(x$outcome$deaths, 2)
  expect_match(printed_text(x), "covers 5 years from 2020 to 2024")
  expect_stop(assess_sources(exactly(300), years_of(1:5), 2001:2005, 1), "argument", "the table")
})

test_that("named numbers are sources or years, and a few unnamed ones are refused", {
  deaths <- function(cases, ...) assess_sources(exactly(300), cases, ..., fatal = 1)$outcome$deaths
  expect_equal(deaths(c(gillnet = 3, trawl = 1), 1), 4)
  expect_equal(deaths(exactly(0), 1, other_deaths = c(strikes = 3, whaling = 1)), 4)
  expect_equal(deaths(table(c(2020, 2020, 2021, 2022))), 4 / 3)
  expect_equal(deaths(table(c(2020, 2020, 2022)), 2020:2024), 3 / 5)
  expect_equal(deaths(table(paste0("v", 1:100)), 5, n_draws = 100), 20)
  expect_stop(deaths(c(3, 1), 1), "argument", "c(gillnet = 3, trawl = 1)")
  expect_stop(deaths(c(gillnet = 3, trawl = 1, total = 4), 1), "argument", '"total" is no source')
  expect_stop(deaths(c(mean = 3, se = 1), 1), "argument", "are no source")
  expect_stop(deaths(list(a = 1, 2), 1), "argument", "needs a name")
  expect_stop(deaths(list(a = 1), 1, other_deaths = list(a = 1)), "argument", 'named "a"')
  expect_stop(deaths(list(a = 1), list(b = 1)), "argument", 'The sources are "a"')
  expect_stop(deaths(list(a = 1, b = 1), list(a = 1)), "argument", "`years$b` is missing")
})

test_that("each source has its own settings, error, share and cut", {
  x <- assess_sources(exactly(1000),
    list(gillnet = c(estimate = 60, cv = 0.3), pots = years_of(rep(2, 5))), 5,
    list(gillnet = 1, pots = 0.75),
    detected = list(pots = 0.5), other_deaths = list(strikes = 2)
  )
  sources <- as.data.frame(x, what = "sources")
  expect_identical(sources$gear, c(TRUE, TRUE, FALSE))
  expect_equal(sources$deaths, c(12, 3, 2))
  expect_equal(sources$share_of_pbr, c(1.2, 0.3, 0.2))
  expect_identical(sources$category, c("I", "II", NA))
  expect_equal(sources$ucl, c(qlnorm(0.975, log(12), sqrt(log(1.09))), 0.3 * qgamma(0.975, 11), 2),
    tolerance = 0.01
  )
  withr::local_seed(1)
  gillnet <- rlnorm(1e5, log(12), sqrt(log(1.09)))
  pots <- 0.3 * rgamma(1e5, 11)
  expect_equal(mean(gillnet * (1 - sources$cut[1]) + pots + 2 > 10), 0.05, tolerance = 0.1)
  expect_equal(mean((gillnet + pots) * (1 - x$outcome$cut) + 2 > 10), 0.05, tolerance = 0.1)
  expect_identical(sources$cut[2:3], c(NA_real_, NA))
  expect_match(printed_text(summary(x)), 'there are 12 from "gillnet", 3 from "pots"')
})

test_that("a share that sources have in common is one error, not many that cancel", {
  ucl <- function(cases) {
    assess_sources(exactly(1000), cases, 1, c(dead = 2, known = 10))$outcome$ucl
  }
  expect_equal(ucl(list(a = exactly(5), b = exactly(5))), ucl(exactly(10)))
})

test_that("cases are no more for being split by source, nor fewer when bad years are shared", {
  ucl <- function(counts) {
    cases <- data.frame(year = 2019:2023, source = rep(letters[1:10], each = 5), deaths = counts)
    assess_sources(exactly(1000), cases, detected = 1)$outcome$ucl
  }
  expect_equal(ucl(1), poisson.test(50)$conf.int[2] / 5, tolerance = 0.02)
  expect_lt(ucl(0), 2 * poisson.test(0)$conf.int[2] / 5)
  expect_gt(ucl(c(0, 0, 2, 0, 1)), t.test(c(0, 0, 20, 0, 10))$conf.int[2])
  by_chance <- withr::with_seed(1, rpois(50, 1))
  pooled <- years_of(rowSums(matrix(by_chance, 5)))
  pooled <- assess_sources(exactly(1000), pooled, fatal = 1, detected = 1)$outcome$ucl
  expect_equal(ucl(by_chance), pooled, tolerance = 0.1)
})

test_that("the west coast's humpbacks count for their shares of a death", {
  cases <- with(shared_csv("data", "west_coast_humpback_cases.csv"), data.frame(
    year = Year, source = Interaction.Type, share_of_death = MSI.Value,
    gear = Interaction.Type != "VESSEL STRIKE"
  ))
  whole <- assess_sources(exactly(5000), cases, n_draws = 500)
  expect_equal(unlist(whole$outcome[c("deaths", "other_deaths")]), c(18.45, 2), ignore_attr = TRUE)
  expect_true(all(as.data.frame(whole, what = "sources")$minimum))
  yearly <- function(rows) {
    years_of(c(tapply(cases$share_of_death[rows], factor(cases$year[rows], 2018:2022), sum,
      default = 0
    )))
  }
  apart <- assess_sources(exactly(5000), list(gear = yearly(cases$gear)),
    fatal = 1, other_deaths = list(strikes = yearly(!cases$gear)), detected = 1
  )
  expect_equal(as.data.frame(apart, what = "sources")$deaths, c(16.45, 2))
  expect_identical(apart$outcome$verdict, "within")
})

test_that("a table of sources that could be read two ways is refused", {
  cases <- data.frame(year = c(2020, 2021, 2020), source = c("a", "a", "b"), deaths = 1)
  assess <- function(table, ...) assess_sources(exactly(1000), table, ...)
  expect_stop(assess(cases), "value", 'source "b" has no row for 2021')
  expect_stop(assess(cases[1:2, ], fatal = 0.5), "argument", "counts deaths already")
  expect_stop(assess(cbind(cases[1:2, ], detected = 0.5)), "column", "as an argument")
  expect_stop(assess(cbind(cases[1:2, ], gear = c(TRUE, FALSE))), "value", "whole of each")
  expect_stop(assess(cbind(cases[1:2, ], gear = "pots")), "value", "call it `source`")
  expect_stop(assess(transform(cases[1:2, ], source = "Ship strike")), "column", "seems not")
  strikes <- cbind(rbind(cases, list(2021, "b", 1)), gear = c("yes", "Yes", "no", "no"))
  expect_equal(assess(strikes)$outcome$other_deaths, 1)
  expect_stop(assess(cbind(cases[1:2, ], serious_injuries = 9)), "column", "alone would be counted")
  expect_error(assess(data.frame(year = paste(2020, c("spring", "autumn")), deaths = 1)), "year")
  by_case <- data.frame(year = c(2020, 2022), share_of_death = 0.75)
  expect_equal(assess(by_case)$outcome$deaths, 0.5)
  expect_equal(assess(by_case, years = 2020:2024)$outcome$deaths, 0.3)
  expect_equal(assess(by_case, years = 5)$outcome$deaths, 0.3)
  expect_equal(assess(by_case[0, ], years = 5)$outcome$deaths, 0)
  expect_stop(assess(cbind(by_case, n = 20)), "column", "alone would be counted")
  long <- data.frame(year = c("2004", "2023"), share_of_death = 1)
  expect_equal(assess(list(pots = by_case, nets = long))$outcome$deaths, 0.5 + 0.1)
  expect_equal(assess(long, 2004:2023, other_deaths = by_case)$outcome$other_deaths, 0.5)
})

test_that("when other deaths alone pass PBR, two cuts say what would do", {
  x <- assess_sources(exactly(1000), exactly(40), 1, 1, other_deaths = 60)
  expect_equal(
    x$outcome[c("cut_is_enough", "cut_all", "cut_gear_alone")],
    data.frame(cut_is_enough = FALSE, cut_all = 0.9, cut_gear_alone = 0.75)
  )
  expect_match(printed_text(x), "Every source would need a cut of 90%.* cut them by 75%")
})

test_that("for every kind of input, the needed cut clears the stock, and a smaller one does not", {
  withr::local_seed(2)
  for (kind in names(entanglement_kinds)) {
    field <- without_remarks(entanglement_kinds[[kind]](30))
    if (is.null(field$fatal) || length(field$fatal) > 1) next
    field$truth <- NULL
    assess <- function(cut) {
      field$fatal <- field$fatal * (1 - cut)
      do.call(assess_sources, c(list(exactly(1000), n_draws = 2000), field))$outcome
    }
    before <- assess(0)
    if (!before$cut_is_enough || before$cut == 0) next
    expect_lte(assess(before$cut)$p_exact, 0.05, label = kind)
    expect_gt(assess(before$cut - 0.005)$p_exact, 0.05, label = kind)
  }
})
