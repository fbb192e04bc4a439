assess_against <- function(..., abundance = c(estimate = 1000, cv = 0), seed = 1) {
  without_remarks(assess_stock(abundance, ..., seed = seed))
}
yearly <- function(counts) data.frame(year = 2018 + seq_along(counts), entanglements = counts)
findings <- function(x) toString(assessment_findings(x))

test_that("two lists with a long tail do not clear a stock", {
  x <- assess_stock(c(estimate = 1000, cv = 0.2), chapman(10, 9, 2), 10, 0.8, seed = 1)$outcome
  totals <- 17:5000
  at_least <- phyper(1, 10, totals - 10, 9, lower.tail = FALSE)
  expect_equal(x$p_exceed, at_least[0.08 * totals > x$pbr][1], tolerance = 0.02)
  expect_equal(x$cut, 1 - x$pbr / (0.08 * max(totals[at_least > 0.05])), tolerance = 0.02)
  exact <- chapman(10, 9, 2)
  expect_equal(c(x$lcl, x$ucl), 0.08 * c(exact$lcl, exact$ucl), tolerance = 0.02)
  expect_equal(x$ratio, 0.08 * exact$estimate / x$pbr)
  expect_identical(x$verdict, "uncertain")
})

test_that("the verdict follows the ratio and the chance", {
  verdict <- function(n, ...) assess_example(entanglements = c(estimate = n, cv = 0.3), ...)
  verdicts <- vapply(c(120, 130, 200, 201), function(n) verdict(n)$outcome$verdict, "")
  expect_identical(verdicts, c("within", "uncertain", "uncertain", "exceeds"))
  expect_warning(lax <- verdict(201, max_risk = 0.95), class = "cetastat_warning_percent")
  expect_identical(lax$outcome$verdict, "exceeds")
  expect_match(findings(verdict(100, recovery = 0.1)), "recovery factor of 0.1")
})

test_that("a minimum never clears a stock, however large", {
  dropped <- without_remarks(extrapolate_interviews(
    minke ~ district, simulated_interviews, scottish_districts,
    unsampled = "drop"
  ))
  minima <- list(
    chapman_lower_bound(24, 26), chapman(24, 50, 1:5), without_remarks(chapman(24, 50, 0:5)),
    yearly(rep(0:1, 5)), c(estimate = 0, cv = 0.5), dropped, as.data.frame(dropped),
    dropped[dropped$label == "Total", ], chapman(10, 9, 2)[c("estimate", "variance")],
    chapman(10, 9, 2:4)[c("m2", "estimate", "variance")]
  )
  for (minimum in minima) {
    large <- assess_against(minimum, 10, 0.8, abundance = c(estimate = 1e8, cv = 0))
    expect_identical(large$outcome$verdict, "uncertain")
    expect_match(findings(large), "^These data cannot show.*at least")
    deaths <- without_remarks(mortality(minimum, 10, 0.8, 1e8, 0, n_draws = 1000))
    expect_identical(without_remarks(assess_stock(deaths))$outcome$verdict, "uncertain")
  }
  expect_identical(assess_against(chapman(24, 50, 1:5), 10, 0.8)$outcome$verdict, "exceeds")
})

test_that("yearly counts give a gamma rate, over the share that is found", {
  x <- assess_against(yearly(c(62, 70, 61, 74, 73)), fatal = 0.75, detected = 0.5)$outcome
  expect_equal(x$deaths, 102)
  expect_equal(c(x$lcl, x$ucl), 1.5 * c(poisson.test(340, 5)$conf.int), tolerance = 0.002)
  expect_equal(x$cut, 1 - 10 / (1.5 * qgamma(0.95, 341, 5)), tolerance = 0.001)

  x <- assess_against(yearly(3:1), fatal = 1, detected = c(found = 10, known = 30))$outcome
  over <- function(d) dbeta(d, 10.5, 20.5) * pgamma(10 * d, 6.5, 3, lower.tail = FALSE)
  expect_equal(x$p_exceed, integrate(over, 0, 1)$value, tolerance = 0.02)
})

test_that("no case found clears a stock only by the exact limit", {
  assess <- function(pbr) {
    assess_against(yearly(0), fatal = 1, detected = 1, abundance = c(estimate = 100 * pbr, cv = 0))
  }
  near <- assess(2.5)
  expect_equal(near$outcome$p_exceed, pgamma(2.5, 0.5, lower.tail = FALSE), tolerance = 0.05)
  expect_equal(near$outcome$p_exact, dpois(0, 2.5), tolerance = 0.05)
  expect_identical(near$outcome$verdict, "uncertain")
  expect_equal(near$outcome$cut, 1 - 2.5 / qgamma(0.95, 1), tolerance = 0.05)
  expect_match(findings(near), "0 to 3.[67].*exceed it is 8")
  expect_identical(assess(3.1)$outcome$verdict, "within")
})

test_that("a handful of draws cannot clear a stock", {
  expect_identical(assess_against(1:40, 10, 0.5)$outcome$verdict, "uncertain")
})

test_that("other deaths count against PBR, and no rule on gear cuts them", {
  x <- assess_example(other_deaths = 4)$outcome
  expect_equal(unlist(x[c("deaths", "gear_deaths", "other_deaths", "ratio")]), c(24, 20, 4, 2.4),
    ignore_attr = TRUE
  )
  expect_equal(x$cut, 1 - 6 / qlnorm(0.95, log(20), sqrt(log(1.09))), tolerance = 0.002)

  strikes <- c(estimate = 4, cv = 0.3)
  cut <- assess_example(other_deaths = strikes)$outcome$cut
  after <- assess_example(
    entanglements = c(estimate = 400 * (1 - cut), cv = 0.3), other_deaths = strikes, seed = 2
  )
  expect_equal(after$outcome$p_exceed, 0.05, tolerance = 0.05)

  for (other in list(11, c(estimate = 8, cv = 0.5))) {
    hopeless <- assess_example(other_deaths = other)
    expect_false(hopeless$outcome$cut_is_enough)
    expect_match(findings(hopeless), "No cut in gear is enough")
    expect_no_match(findings(hopeless), "cut the deaths in gear by")
    expect_draws(plot(hopeless))
  }
})

test_that("inputs are ranked by what knowing them does to the decision, not by their CV", {
  x <- assess_stock(c(estimate = 1000, cv = 0.4), c(estimate = 400, cv = 0.3), 10, 0.5,
    other_deaths = c(estimate = 0.01, cv = 1), seed = 1
  )
  expect_identical(x$inputs$input, c("entanglements", "abundance", "other_deaths", "fatal"))
  clear <- assess_stock(c(estimate = 1e5, cv = 0.4), c(estimate = 400, cv = 0.3), 10, 0.5, seed = 1)
  expect_identical(clear$inputs$input[1], "entanglements")
})

test_that("an assessment of a mortality() has its draws, limits and cautions", {
  stock <- c(estimate = 2000, cv = 0.3)
  arguments <- list(chapman(30, 40, 8), 10, c(dead = 41, known = 50),
    recovery = 0.1, level = 0.9, other_deaths = c(estimate = 0.2, cv = 0.5), n_draws = 999, seed = 3
  )
  deaths <- do.call(mortality, c(arguments, list(abundance = stock)))
  direct <- do.call(assess_stock, c(list(stock), arguments))
  expect_equal(direct$outcome$p_exceed, deaths$p_exceed[1])
  expect_identical(assess_stock(deaths)$outcome, direct$outcome)
  expect_identical(assess_stock(stock, deaths, seed = 9)$outcome, direct$outcome)
  other <- assess_stock(1000:3000, deaths, recovery = 1)
  expect_identical(other$outcome[c("deaths", "lcl", "ucl")], direct$outcome[1:3])
  expect_equal(other$outcome$pbr, pbr(1000:3000, recovery = 1)$pbr)
  expect_stop(assess_stock(stock, deaths, 10, 0.8), "argument", "settled `years` and `fatal`")
  expect_stop(mortality(deaths, 10, 0.8, stock), "argument", "entanglement_mortality")
})

test_that("yearly counts are not taken for draws, and a bad table is explained", {
  counts <- c(60, 70, 55, 80, 75)
  expect_stop(mortality(counts, 5, 0.75, 900), "argument", "data.frame(year = , entanglements")
  expect_stop(assess_example(other_deaths = counts), "argument", "`other_deaths` has")
  expect_stop(mortality(rep(counts, 8), 40, 0.75, 900, 0), "argument", "has only 40 numbers")
  expect_warning(mortality(rep(counts, 8), 6, 0.75, 900, 0), class = "cetastat_warning_draws")
  expect_silent(mortality(rep(counts, 20), 5, 0.75, 900, 0))

  deaths <- function(table, ...) {
    mortality(table, ..., fatal = 1, abundance = exactly(900), detected = 1)
  }
  expect_stop(deaths(yearly(counts), 4), "argument", "the 5 years of the table")
  expect_stop(deaths(yearly(counts)[c(1, 1), ]), "value", "each year once")
  expect_stop(deaths(yearly(c(1, NA))), "missing", "row 2")
  expect_stop(deaths(data.frame(year = 1, cases = 2)), "column", "entanglements")
  expect_message(gaps <- deaths(yearly(counts)[-2, ]), "no row for 1 year")
  expect_equal(gaps$estimate[1], 270 / 4)
  expect_message(deaths(yearly(c(2, 3, 90))), class = "cetastat_message_dispersion")
  both <- rbind(cbind(yearly(counts), species = "Minke"), cbind(yearly(1), species = "Fin"))
  expect_equal(deaths(both, species = "minke")$estimate[1], 68)
})

test_that("correcting twice for missed cases is a caution", {
  interviews <- extrapolate_interviews(minke ~ region, simulated_interviews, scottish_districts)
  for (estimate in list(chapman(10, 9, 2), interviews)) {
    expect_warning(
      x <- assess_example(entanglements = estimate, detected = 0.5, n_draws = 1000),
      class = "cetastat_warning_detected"
    )
    expect_true("detected" %in% names(cautions_of(x)))
  }
  expect_stop(assess_example(detected = 0), "argument", "above 0")
  expect_stop(assess_example(detected = 36), "argument", "for 36%, give 0.36")
})

test_that("a stratum finds its abundance in any case, or asks for a region", {
  abundance <- estimate_abundance(fit_detection(porpoise$survey, truncation = 1.5))
  interviews <- data.frame(
    label = c("mwb_ south", "Sound", "Total"), estimate = 100, variance = 400, weight = 5
  )
  assess <- function(table, ...) assess_stock(abundance, table, 10, 0.5, ..., n_draws = 500)
  region <- function(...) deaths_of(assess(...))$surveyed$label
  expect_identical(region(interviews, stratum = "MWB_SOUTH"), "MWB_South")
  expect_identical(region(interviews[1, ]), "MWB_South")
  expect_stop(assess(interviews, stratum = "Sound"), "argument", "`region`")
  expect_stop(mortality(interviews[2, ], 10, 0.5, abundance), "argument", "`region`")
  expect_identical(region(interviews, stratum = "Sound", region = "total"), "Total")
})

test_that("results of format 1 are never cleared on a tail that may be too short", {
  stored <- readRDS(test_path("fixtures", "format-1.rds"))
  old <- stored$stock_assessment$result
  expect_equal(as.data.frame(old)$ratio, old$outcome$deaths / old$outcome$pbr)
  old$outcome[c("deaths", "p_exceed", "cut")] <- list(0.1, 0, 0)
  expect_identical(as.data.frame(old)$verdict, "uncertain")
  expect_draws(plot(old))

  deaths <- stored$entanglement_mortality$result
  expect_equal(assess_stock(deaths)$outcome$p_exceed, deaths$p_exceed[1])
  attr(deaths, "cetastat")$inputs$entanglements <- list(
    estimate = 1, distribution = "lognormal", cv = 0.3, note = NULL
  )
  expect_identical(assess_stock(deaths)$outcome$verdict, "uncertain")
})
