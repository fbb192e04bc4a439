test_that("the paper's checks match the reference", {
  reference <- shared_csv("reference", "counts_checks.csv")
  for (availability in c("new", "fitted")) {
    checks <- predictive_check(example_fit("paper"), availability = availability, seed = 1)
    both <- merge(checks, reference[reference$availability == availability, ])
    expect_identical(nrow(both), 6L)
    expect_lt(max(abs(both$p_value - both$p_at_most)), 0.025)
  }
})

test_that("checks are those of the simulated counts", {
  fit <- example_fit("linked")
  counts <- posterior_predict(fit, response = "sl", seed = 3)
  checks <- predictive_check(fit, response = "sl", level = 0.8, seed = 3)
  statistics <- function(y) c(mean(y), var(y), mean(y == 0))
  simulated <- apply(counts, 1, statistics)
  observed <- statistics(sandlance$sl)
  expect_identical(checks$statistic, c("mean", "variance", "zeros"))
  expect_equal(checks$observed, observed)
  expect_equal(checks$p_value, rowMeans(simulated <= observed + 1e-10))
  expect_equal(checks$p_at_least, rowMeans(simulated >= observed - 1e-10))
  expect_equal(checks$ucl, apply(simulated, 1, quantile, 0.9, names = FALSE))
})

test_that("the user's statistics see the same surveys, by group, without the missing counts", {
  fit <- example_fit("chain")
  check <- function(statistics, ...) {
    as.data.frame(predictive_check(fit, c("block", "year"), statistics = statistics, seed = 1, ...))
  }
  built_in <- check(c("mean", "variance", "zeros"), draws = 100, threads = 2)
  own <- check(list(mean = mean, variance = var, zeros = function(y) mean(y == 0)), draws = 100)
  expect_equal(own, built_in)
  means <- aggregate(whales ~ year + block, food_chain_data(), mean)
  expect_equal(subset(own, response == "whales" & statistic == "mean")$observed, means$whales)
  expect_identical(check(list(top = max, "zeros"), draws = 5)$statistic[1:2], c("top", "zeros"))
  expect_identical(predictive_check(example_fit("offset"), statistics = max)$statistic, "max")
})

test_that("a group of one row has no variance, and one with no count has no row", {
  data <- transform(food_chain_data()[28:32, ], id = 1:5)
  checks <- predictive_check(short_fit(formula = whales ~ 1, data = data), "id")
  expect_identical(unique(checks$id), c(1L, 2L, 4L, 5L))
  expect_identical(is.na(checks$p_value), checks$statistic == "variance")
  expect_identical(summary(checks)$min_p[2], NA_real_)
  expect_draws(plot(checks))
})

test_that("a model without zero inflation fails the check of zeros", {
  checks <- predictive_check(short_fit(formula = sl ~ 1, data = sandlance, availability = NULL))
  expect_identical(summary(checks)$poor, c(0L, 1L, 1L))
  expect_match(report_section(checks)$warnings, "the variance of sl, the zeros of sl")
})

test_that("bad checks are named", {
  fit <- example_fit("linked")
  check <- function(statistics) predictive_check(fit, statistics = statistics)
  expect_refusal(predictive_check(fit, "boat"), "column", "no column boat")
  expect_refusal(check("median"), "argument", '`statistics` must be one of.*"median"')
  expect_refusal(check(list(max)), "argument", "a name of its own")
  expect_refusal(check(list("mean", mean = max)), "argument", "a name of its own")
  expect_refusal(check(3), "argument", "`statistics`")
  expect_refusal(check(list(ends = range)), "statistic", '"ends" must turn')
})
