test_that("a wrapper may pass on arguments that it was not given", {
  wrapper <- function(abundance, entanglements, years, fatal, recovery = 0.1, detected = NULL) {
    assess_stock(abundance, entanglements, years, fatal,
      recovery = recovery, detected = detected, n_draws = 1000, seed = 1
    )
  }
  stock <- c(estimate = 1000, cv = 0)
  cases <- data.frame(year = 1:5, entanglements = c(60, 70, 55, 80, 75))
  direct <- wrapper(stock, cases, fatal = 0.75, detected = 1)
  expect_equal(direct$outcome[c("deaths", "pbr")], data.frame(deaths = 51, pbr = 2))

  deaths <- mortality(cases, fatal = 0.75, abundance = stock, detected = 1, seed = 1)
  expect_equal(wrapper(deaths)$outcome, direct$outcome)
  expect_equal(wrapper(stock, deaths)$outcome, direct$outcome)
  expect_error(wrapper(deaths, stock), "as `entanglements`", class = "cetastat_error_argument")
  expect_error(wrapper(stock, cases), "fatal", class = "cetastat_error_argument")
})

test_that("a percentage of abundance has the limits that the abundance has", {
  survey <- porpoise$survey
  detection <- fit_detection(
    survey[survey$Sample.Label %in% unique(survey$Sample.Label[!is.na(survey$distance)])[1:3], ],
    truncation = 1.5
  ) |> without_remarks()
  estimate <- without_remarks(estimate_abundance(detection))
  bootstrap <- without_remarks(bootstrap_abundance(detection, n_boot = 200, seed = 1, threads = 1))
  percent_limits <- function(abundance) {
    deaths <- mortality(exactly(10), 1, 1, abundance, n_draws = 20000, seed = 1)
    c(deaths$lcl[2], deaths$ucl[2])
  }
  total <- utils::tail(as.data.frame(estimate), 1)
  expect_gt(total$ucl, 1.05 * lognormal_limits(total$abundance, total$cv, total$df, 0.95)$ucl)
  expect_equal(percent_limits(estimate), 1000 / c(total$ucl, total$lcl), tolerance = 0.01)
  total <- utils::tail(total_statistics(bootstrap, "abundance", 0.95), 1)
  expect_equal(percent_limits(bootstrap), 1000 / c(total$UCL, total$LCL), tolerance = 0.01)
})

test_that("replicates that reach 0 keep their lower tail", {
  draws <- rep(0:4, each = 200)
  wide <- widen_draws(draws, 2, list(lcl = 0, ucl = 8, level = 0.95, df = 3))
  expect_equal(wide[1:400], draws[1:400])
  expect_equal(stats::quantile(wide, 0.975, names = FALSE), 8, tolerance = 0.02)
})

test_that("no plot or table clears a stock that its verdict does not", {
  none <- data.frame(year = 1:2, entanglements = 0)
  assess <- function(...) {
    without_remarks(assess_stock(c(estimate = 300, cv = 0.2), none, fatal = 1, ..., seed = 1))
  }
  minimum <- assess()
  expect_identical(minimum$outcome[c("cut", "verdict")], data.frame(cut = 0, verdict = "uncertain"))
  expect_match(plot(minimum)$labels$subtitle, "A cut may be needed")
  expect_match(plot(minimum, "deaths")$labels$subtitle, "minimum")
  expect_match(printed_text(summary(minimum)), "Chance of exceeding it .* unknown")

  deaths <- mortality(chapman_lower_bound(24, 26), 10, 0.8, 1e5, 0, n_draws = 100)
  expect_match(report_section(deaths)$finding[1:2], "at least .* is unknown")
})

test_that("no input is said to matter when other deaths settle the question", {
  x <- assess_example(other_deaths = c(estimate = 30, cv = 0.1))
  expect_match(toString(assessment_findings(x)), "even if any one input were known")
  expect_output(print(summary(x)), "None is enough")
})

test_that("a share of 0 with a CV is not taken for a certain 0", {
  expect_error(
    mortality(exactly(300), 10, c(estimate = 0, cv = 0.5), 1000), "counts",
    class = "cetastat_error_argument"
  )
})

test_that("stored deaths from input that is doubted today cannot clear a stock", {
  stored <- readRDS(test_path("fixtures", "format-1.rds"))$entanglement_mortality$result
  years <- attr(stored, "cetastat")$years
  misread <- list(
    list(estimate = 0, distribution = "lognormal", cv = 0.2, note = character()),
    list(estimate = 5, distribution = "draws", draws = seq_len(years), note = character())
  )
  for (cases in misread) {
    attr(stored, "cetastat")$inputs$entanglements <- cases
    x <- without_remarks(assess_stock(c(estimate = 1e6, cv = 0), stored, max_risk = 0.2))
    expect_identical(x$outcome$verdict, "uncertain")
    expect_match(word_cautions(cautions_of(stored)), "was saved", all = FALSE)
  }
})
