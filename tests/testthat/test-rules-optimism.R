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
  for (sea in list(true_sea(), transform(true_sea(), whales = 1), emptier_sea())) {
    runs <- replicate(5, simplify = FALSE, {
      map <- map_of_sea(surveyed_sea(sea, 0.6, 0, 0), range = 0, persistence = 0)
      high <- stats::quantile(map$rows$whales, 0.9)
      listed <- close_area(map$rows[map$rows$whales > high, c("cell", "period")])
      table <- quietly_compared(map, close_area(~ whales > high), listed, n_draws = 20)
      table$cut - true_cuts(sea, listed)
    })
    error <- rowMeans(do.call(cbind, runs))
    expect_lt(abs(error[1]), 0.03)
    expect_gt(error[2], 0.08)
  }
  exact <- close_area(true_sea()[true_sea()$whales > 0.5, c("cell", "period")])
  expect_equal(diff(true_cuts(true_sea(), close_area(~ whales > 0.5), exact)), 0)
})

test_that("shrinking leaves exact whales alone, and does not depend on their unit or order", {
  withr::local_seed(4)
  for (n in c(1, 2, 20, 960)) {
    sea <- surveyed_sea(emptier_sea(), 0.6, 0, 0)[seq_len(n), ]
    sea$cv <- c(0.5, stats::runif(n - 1, 0, 3) * stats::rbinom(n - 1, 1, 0.7))
    shrunk <- function(sea) {
      map <- without_remarks(map_of_sea(sea, range = 0, persistence = 0, cell_size = 10))
      shrunk_whales(map)[[1]][map$index$whale][order(map$rows$period, map$rows$cell)]
    }
    sea <- sea[order(sea$period, sea$cell), ]
    expect_true(all(is.finite(shrunk(sea)) & shrunk(sea) > 0))
    expect_equal(shrunk(sea)[sea$cv == 0], sea$whales[sea$cv == 0])
    expect_equal(shrunk(transform(sea, whales = 1e9 * whales)[n:1, ]), 1e9 * shrunk(sea))
  }
})

# The true whales are even, so the highest quarter of the estimates hold a quarter of the risk.
even_sea_survey <- function() {
  survey <- withr::with_seed(5, surveyed_sea(transform(true_sea(), whales = 1), 0.6, 0, 1))
  means <- stats::ave(survey$whales, survey$cell)
  survey$id <- paste("no.", survey$cell)
  transform(survey, lines = 10, threat = 1, is_hot = means > stats::quantile(means, 0.75))
}

test_that("a place drawn round errors keeps its cut, but is not enough however it is written", {
  survey <- even_sea_survey()
  hot <- unique(survey$cell[survey$is_hot])
  map <- map_of_sea(survey, range = 0, persistence = 1)
  keep <- map$rows$cell %in% hot
  places <- list(
    hot, data.frame(cell = hot), ~ cell %in% hot, ~is_hot, ~ id %in% paste("no.", hot),
    ~ period > 0 & keep
  )
  options <- lapply(places, close_area, moved = 0)
  expect_equal(true_cuts(transform(survey, whales = 1), !!!options), rep(0.25, 6))
  table <- option_table(map, !!!options, needed = 0.3)
  expect_equal(table$cut, rep(sum(survey$whales[survey$is_hot]) / sum(survey$whales), 6))
  expect_true(all(table$p_enough > 0.95))
  expect_false(any(table$enough))
  expect_true(all(option_table(map, !!!options, needed = 0.1)$enough))
  expect_warning(
    expect_message(compare_rules(map, options[[1]], needed = 0.3, seed = 1), "too high by about"),
    "only if the estimates",
    class = "cetastat_warning_optimism"
  )
  expect_no_condition(compare_rules(map, close_area(~ zone == "South offshore", moved = 0)))
})

test_that("each assessment judges a drawn place afresh, and may accept it", {
  survey <- even_sea_survey()
  map <- map_of_sea(survey, range = 0, persistence = 1)
  hot <- close_area(unique(survey$cell[survey$is_hot]), moved = 0)
  options <- without_remarks(compare_rules(map, hot = hot, needed = 0.3, seed = 1))
  # PBR is 10, and each 20 entanglements are a death a year.
  needing <- function(cut, ...) {
    without_remarks(assess_example(entanglements = exactly(200 / (1 - cut)), ...))
  }
  status <- function(x) with(as.data.frame(x, what = "checks"), status[kind == "optimism"])
  blocked <- needing(0.3, options = without_remarks(compare_rules(map, hot = hot, seed = 1)))
  expect_false(blocked$options$table$enough)
  expect_identical(status(blocked), "failed")
  easier <- needing(0.1, options = options)
  expect_true(easier$options$table$enough)
  expect_identical(status(easier), character())
  accepted <- needing(0.3, options = options, accept = c(optimism = "It is in law."))
  expect_true(accepted$options$table$enough)
  expect_identical(status(accepted), "accepted")
  expect_false(option_table(map, later = hot, needed = accepted)$enough)
  expect_match(printed_text(blocked), "at face value its chance of being enough is")
  # Another option that takes the same label is not held to the first one's errors.
  another <- compare_rules(map, hot = reduce_gear(0.31), needed = blocked)
  expect_true(another$table$enough)
  expect_no_match(printed_text(another), "face value|failed a check")
})

test_that("places where a survey happened to see no whales are not taken to be safe", {
  withr::local_seed(6)
  sea <- transform(true_sea(), whales = stats::rpois(960, 0.3), lines = 10, threat = 1, cv = NULL)
  is_enough_on <- function(...) {
    map <- without_remarks(map_of_sea(transform(sea, ...), range = 0, persistence = 0))
    option_table(map, close_area(~ whales > 0, moved = 0), reduce_gear(0.5), needed = 0.4)$enough
  }
  expect_identical(is_enough_on(se = sqrt(sea$whales)), c(FALSE, TRUE))
  expect_identical(is_enough_on(cv = ifelse(sea$whales > 0, 1, NA)), c(FALSE, TRUE))
  expect_identical(is_enough_on(cv = ifelse(sea$whales > 0, 1, 0)), c(TRUE, TRUE))
  expect_warning(map_of_sea(transform(sea, cv = 1)), "is 0 where 7[0-9]% of the gear")
})

test_that("an error that all cells share flatters no place", {
  sea <- true_sea()
  draws <- outer(stats::qlnorm(stats::ppoints(200), 0, 0.6), sea$whales)
  high <- close_area(~ whales > 0.5)
  listed <- close_area(sea[sea$whales > 0.5, c("cell", "period")])
  truth <- true_cuts(sea, listed)
  table <- option_table(map_of_sea(sea, draws = draws), high, listed, needed = truth - 0.01)
  expect_equal(table$cut, c(truth, truth))
  expect_true(all(table$enough))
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
  expect_true(is_rare(map_worlds[["hot spots, separate errors"]], bad = 0.4))
  expect_true(is_rare(map_worlds[["hot spots of risk, each cell's error"]]))
})
