test_that("where whales are even, all that a search gains over its share of the gear is optimism", {
  withr::local_seed(1)
  sea <- transform(true_sea(), whales = 1, threat = 1)
  survey <- surveyed_sea(sea, 0.6, 0, 0)
  spread <- sqrt(log1p(0.6^2))
  draws <- t(survey$whales * matrix(rlnorm(960 * 400, -spread^2 / 2, spread), 960))
  maps <- list(map_of_sea(survey, range = 0, persistence = 0), map_of_sea(survey, draws = draws))
  for (map in maps) {
    outcome <- summary(cheapest_closure(map, 0.4, moved = 0, threads = 1))
    expect_gt(outcome$optimism, 0.18)
    expect_lt(abs(outcome$cut - outcome$cost / sum(sea$lines)), 0.03)
  }
})

test_that("a comparison takes off a closure's optimism on the same whales, and on no others", {
  withr::local_seed(2)
  survey <- surveyed_sea(true_sea(), 0.6, 30, 1)
  closure <- cheapest_closure(map_of_sea(survey), 0.4, threads = 1)
  cells <- close_area(as.data.frame(closure))
  optimism <- summary(closure)$optimism
  expect_gt(optimism, 0.05)
  expect_output(print(closure), "estimates alone say")
  taken_off <- function(sea, ...) {
    table <- option_table(map_of_sea(sea), list(cells, ...), list(closure, ...))
    -unname(vapply(table[c("cut", "lcl", "ucl")], diff, 0))
  }
  expect_equal(taken_off(survey), rep(optimism, 3))
  expect_equal(taken_off(survey, reduce_gear(0.1)), rep(optimism, 3))
  expect_equal(taken_off(transform(survey, whales = 7 * whales)[960:1, ]), rep(optimism, 3))
  expect_equal(taken_off(surveyed_sea(true_sea(), 0.6, 30, 1)), rep(0, 3))
})

test_that("a condition that picks the highest estimates is not credited with their errors", {
  withr::local_seed(3)
  for (sea in list(true_sea(), transform(true_sea(), whales = 1))) {
    runs <- replicate(5, simplify = FALSE, {
      map <- map_of_sea(surveyed_sea(sea, 0.6, 0, 0), range = 0, persistence = 0)
      high <- stats::quantile(map$rows$whales, 0.75)
      listed <- close_area(map$rows[map$rows$whales > high, c("cell", "period")])
      table <- quietly_compared(map, close_area(~ whales > high), listed, n_draws = 20)
      table$cut - true_cuts(sea, listed)
    })
    error <- rowMeans(do.call(cbind, runs))
    expect_lt(abs(error[1]), 0.05)
    expect_gt(error[2], 0.08)
  }
  exact <- close_area(true_sea()[true_sea()$whales > 0.5, c("cell", "period")])
  expect_equal(diff(true_cuts(true_sea(), close_area(~ whales > 0.5), exact)), 0)
})

test_that("a closure that was stored without its optimism is blocked", {
  stored <- stored_results("format-2-decisions.rds")
  options <- without_remarks(compare_rules(stored$risk_map, stored$cheapest_closure, n_draws = 20))
  blocks <- blocks_among(cautions_of(options), "rule_block")
  expect_identical(blocks$optimism$facts$option, "Option 1")
  expect_identical(summary(stored$cheapest_closure)$enough, NA)
})

test_that("a map's promises seldom fail under default settings", {
  skip_on_cran()
  withr::local_seed(1)
  withr::local_options(cetastat.threads = 1)
  expect_true(is_rare(map_worlds[["errors that last"]], good = 0.1, bad = 0.3))
  expect_true(is_rare(map_worlds[["search on a noisy map"]], bad = 0.4))
})
