withr::local_options(cetastat.threads = 1)

test_that("a stock with chance births and deaths has the power of whales followed one by one", {
  withr::local_seed(1)
  stock <- list(
    n = 60, years = 6, survival = 0.85, growth = 1.05, population = 80, prevalence = 0.4,
    resight = 0.1, reduction = 0.5
  )
  power <- function(...) {
    without_remarks(do.call(oregon_power, c(stock, runs = 2e4, seed = 1, ...)))$power
  }
  followed <- mean(replicate(1500, do.call(follow_whales, stock)))
  expect_lt(abs(power() - followed), 0.035)
  expect_gt(abs(power(stochastic = FALSE) - followed), 0.06)
})

test_that("chance changes nothing where there is next to none", {
  power <- function(...) oregon_power(165, 5, 0.97, 1.082, 2e4, seed = 1, ...)$power
  expect_equal(power(stochastic = TRUE, runs = 4e4), power(method = "exact"), tolerance = 0.012)
  # Nobody is born or dies, so only the sampling is left.
  still <- function(...) {
    without_remarks(oregon_power(list(c(30, 0, 45)), 2, 1, 1, 90, 0.3, 0, 0.3, seed = 1, ...))
  }
  expect_equal(still(runs = 1e5)$power, still(method = "exact")$power, tolerance = 0.03)
})

test_that("a small stock gets a larger sample, and the exact method says what it lacks", {
  ask <- function(...) {
    suppressMessages(
      oregon_sample_size(0.8, 10, 0.95, 1.082, 400, reduction = 0.6, runs = 5000, ...)
    )
  }
  plan <- ask()
  expect_warning(exact <- ask(method = "exact"), class = "cetastat_warning_deterministic")
  expect_gt(plan$n, exact$n)
  expect_identical(ask()$n, plan$n)
  expect_output(print(exact), "births and deaths are left out.*overstated")
  expect_error(ask(method = "exact", stochastic = TRUE), class = "cetastat_error_argument")
})

test_that("a study that needs more whales than will have lived is no plan", {
  plan <- oregon_sample_size(0.8, 5, 0.97, 1.082, 372, runs = 2000)
  expect_identical(plan$n, NA_real_)
  # The 372, and 237 calves in five years.
  expect_match(plan$reason, "cannot be done.*only about 609 whales will have lived")
  expect_lt(plan$power, 0.8)
  by_years <- oregon_sample_size(
    n = 130, survival = 0.97, growth = 1.082, population = 372,
    max_years = 7, runs = 2000
  )
  expect_match(by_years$reason, "cannot be done")

  expect_warning(
    power <- oregon_power(134, 5, 0.97, 1.082, 372, seed = 1), "712 different",
    class = "cetastat_warning_infeasible"
  )
  expect_false(power$feasible)
  expect_match(report_section(power)$warnings, "cannot be done")
  paper <- without_remarks(oregon_sample_size(0.8, 5, 0.97, 1))
  expect_false(paper$feasible)
  expect_match(report_section(paper)$finding, "No study")
})

test_that("a sample that is much of the stock is told of its repeats", {
  # A fifth of 200 lasting whales a year: 200 (1 - 0.8^5) of the 200 sightings are new.
  expect_message(
    oregon_power(40, 4, 1, 1, 200, seed = 1), "about 33% of", class = "cetastat_message_resight"
  )
})

test_that("settings that were meant in another way are refused, or warned of", {
  project <- function(...) oregon_projection(2, ...)
  expect_warning(fast <- project(0.97, 8.2), "give 1.082", class = "cetastat_warning_percent")
  expect_output(print(fast), "faster than whales can breed")
  expect_error(project(0.97, 0.082), "give 1.082", class = "cetastat_error_argument")
  expect_warning(project(0.03, 1), "give 0.97", class = "cetastat_warning_percent")
  expect_warning(oregon_power(9, 2, 0.97, 1, alpha = 0.95), class = "cetastat_warning_percent")
  for (name in c("survival", "prevalence", "resight", "alpha", "reduction", "power")) {
    arguments <- utils::modifyList(
      list(years = 2, survival = 0.97, growth = 1), stats::setNames(list(5), name)
    )
    expect_error(do.call(oregon_sample_size, arguments), paste0(name, ".*give 0.05"))
  }
})

test_that("a plan needs its own stock's figures", {
  expect_stop(project_scars(5, 0.97, 1.05), "argument", "`population` and `prevalence`")
  expect_stop(scar_power(50, 5, 0.97, 1.05, 900), "argument", "own `prevalence`")
  expect_stop(scar_sample_size(0.8, 5, 0.97, 1, prevalence = 0.3), "argument", "own `population`")
})

test_that("by default, sightings repeat as often as chance has them in this stock", {
  # Of 200 lasting whales, 40 a year for five years find 200 (1 - 0.8^5).
  expect_silent(even <- scar_power(40, 4, 1, 1, 200, 0.3, seed = 1))
  expect_equal(even$distinct, round(200 * (1 - 0.8^5)))
  expect_equal(scar_power(list(c(100, 0, 50)), 2, 1, 1, 200, 0.3, seed = 1)$distinct, 125)
  expect_output(print(even), "as often as they would by chance")

  plan <- scar_sample_size(0.8, c(2, 10), 0.95, 1.082, 400, 0.3, runs = 2000)
  expect_equal(plan$feasible, c(FALSE, TRUE))
  withr::local_seed(1)
  expect_gt(mean(replicate(300, follow_whales(plan$n[2], 10, 0.95, 1.082, 400, 0.3, 0))), 0.8)
})

test_that("a large stock has chance births and deaths where they cost power", {
  power <- function(...) {
    suppressMessages(scar_power(c(50, 2000), 10, 0.8, 1, 5000, 0.3, 0.6, 0.05, 0.2, seed = 1, ...))
  }
  expect_equal(power()$stochastic, c(FALSE, TRUE))
  expect_warning(power(stochastic = FALSE), class = "cetastat_warning_deterministic")
})
