withr::local_options(cetastat.threads = 1)

test_that("sample sizes match the reference", {
  reference <- shared_csv("reference", "scar_sample_size.csv")
  ours <- without_remarks(oregon_sample_size(0.8, c(2, 5, 10), c(0.95, 0.97), c(1, 1.041, 1.082)))
  ours <- merge(reference, ours)
  expect_equal(nrow(ours), 18)
  expect_identical(is.na(ours$n), is.na(ours$n80))
  expect_true(all(abs(ours$n - ours$n80) <= pmax(1, 0.005 * ours$n80), na.rm = TRUE))

  for (row in which(!is.na(reference$n80))) {
    at <- without_remarks(
      with(reference[row, ], oregon_power(n80, years, survival, growth, runs = 4e4, seed = row))
    )
    expect_lt(abs(at$power - 0.805), 0.005 + 4 * at$mc_se)
  }
})

test_that("the answer is the least sample that reaches the target", {
  every <- oregon_power(1:90, 4, 0.9, 1.1, method = "exact")$power
  targets <- seq(0.06, 0.7, 0.04)
  ours <- oregon_sample_size(targets, 4, 0.9, 1.1)
  expect_equal(ours$n, vapply(targets, function(target) which(every >= target)[1], 0))
  expect_equal(ours$power, every[ours$n])
  expect_equal(ours$target, targets)
  expect_true(all(is.na(ours$reason)))
})

test_that("simulation finds nearly the same sample, on any number of threads", {
  search <- function(...) {
    oregon_sample_size(0.8, 5, 0.97, 1.082, method = "simulate", runs = 1e5, seed = 1, ...)$n
  }
  expect_lte(abs(search() - 167), 2)
  expect_identical(search(threads = 2), search())
})

test_that("the answer is the fewest years that reach the target", {
  every <- oregon_power(100, 1:10, 0.97, 1.082, method = "exact")$power
  ours <- oregon_sample_size(c(0.05, 0.5, 0.8), n = 100, survival = 0.97, growth = 1.082)
  expect_equal(ours$years, c(1, which(every >= 0.5)[1], which(every >= 0.8)[1]))
})

test_that("a target out of reach is NA with the reason", {
  ours <- oregon_sample_size(0.8, 2, 0.97, 1)
  expect_identical(ours$n, NA_real_)
  expect_match(ours$reason, "Even 4,469 whales a year, the most possible.*0.16")
  expect_match(oregon_sample_size(0.8, 20, 0.5, 0.7, 10)$reason, "No whale is left in year 7")
  vast <- oregon_sample_size(0.8, 1, 1, 1, 1e12, alpha = 1e-9, method = "simulate", runs = 5)
  expect_match(vast$reason, "most that can be computed")

  short <- oregon_sample_size(n = 10, survival = 0.97, growth = 1, max_years = 3)
  expect_identical(short$years, NA_real_)
  expect_match(short$reason, "After year 3 .* max_years")
  shrinking <- oregon_sample_size(n = 90, survival = 0.9, growth = 0.95, population = 100)
  expect_match(shrinking$reason, "After year 2 .* too few whales")
  expect_equal(format_shortfall(0.7991, 0.8), "0.7991")
})

test_that("bad questions are refused", {
  ask <- function(...) oregon_sample_size(..., survival = 0.97, growth = 1)
  expect_error(ask(), "Give `years`", class = "cetastat_error_argument")
  expect_error(ask(years = 5, n = 10), "not both", class = "cetastat_error_argument")
  expect_error(ask(power = 1, years = 5), "`power`", class = "cetastat_error_argument")
  expect_error(ask(n = 0.5), "`n`", class = "cetastat_error_argument")
  expect_error(ask(n = 5, max_years = 0), "`max_years`", class = "cetastat_error_argument")
  expect_error(ask(n = 5000), "year 0 has only", class = "cetastat_error_argument")
})

test_that("random questions give an answer, a reason or a classed error", {
  withr::local_seed(1)
  pick <- function(...) sample(list(...), 1)[[1]]
  answers <- do.call(rbind, replicate(40, simplify = FALSE, result_or_null(do.call(
    oregon_sample_size,
    c(pick(list(years = pick(1, 4)), list(n = pick(1, 40))), list(
      power = runif(1), survival = pick(0.3, 0.9, 1), growth = pick(0.95, 1, 2), max_years = 6,
      population = pick(1, 50, 900), reduction = pick(0, 0.5, 1), method = pick("simulate", "exact")
    ))
  ))))
  expect_gt(nrow(answers), 20)
  expect_identical(answers$power >= answers$target, is.na(answers$reason))
  expect_identical(is.na(answers$n + answers$years), !is.na(answers$reason))
})
