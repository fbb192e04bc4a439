# Against a PBR of 10.
assess_exactly <- function(gear, ...) {
  assess_example(entanglements = lapply(20 * gear, exactly), n_draws = 100, ...)
}

test_that("each threshold falls on the side that the law puts it", {
  categories <- function(...) as.data.frame(assess_exactly(c(...)), what = "sources")$category
  expect_identical(categories(a = 5, b = 4.99, c = 0.101, d = 0.1), c("I", "II", "II", "III"))
  expect_identical(categories(a = 0.1, b = 0.2, c = 0.7), rep("III", 3))
  expect_identical(categories(a = 0.1, b = 0.2, c = 0.71), c("III", "II", "II"))
  status <- function(...) unlist(as.data.frame(assess_exactly(...))[c("strategic", "zero_goal")])
  expect_equal(status(c(a = 1), other_deaths = 9), c(strategic = FALSE, zero_goal = TRUE))
  expect_equal(status(c(a = 1.01), other_deaths = 9), c(strategic = TRUE, zero_goal = FALSE))
})

test_that("print and the report give the status, and the percentage limit beside PBR", {
  x <- assess_exactly(c(nets = 6, pots = 0.5), listed = TRUE, limit_percent = 1.7)
  for (text in list(printed_text(x), report_text(x))) {
    expect_match(text, "strategic, since it is listed")
    expect_match(text, "do not meet the zero mortality rate goal")
    expect_match(text, "nets.+ in category I; .+pots.+ in category II[.]")
    expect_match(text, "0.65% of (the )?abundance.* limit of 1.7%(, or| would allow) 17 a year")
  }
  expect_equal(pbr(44261, 0.139, recovery = 0.1, limit_percent = 1.7)$percent_limit, 752.437)
})

test_that("a minimum is never said to meet the goal", {
  assess_found <- function(n) without_remarks(assess_example(entanglements = n, n_draws = 100))
  expect_identical(as.data.frame(assess_found(1))$zero_goal, NA)
  expect_false(as.data.frame(assess_found(100))$zero_goal)
  text <- printed_text(assess_found(1))
  expect_match(text, "cannot show whether deaths in gear meet")
  expect_match(text, "category III or a more serious one")
})

test_that("a share of time takes that share of each limit, and makes a projection a best case", {
  expect_equal(pbr(1000, 0, share_of_time = 0.25)$pbr, 2.5)
  expect_stop(pbr(1000, 0, share_of_time = 25), "argument", "for 25%, give 0.25")
  x <- assess_exactly(c(nets = 3), share_of_time = 0.25)
  expect_equal(unlist(x$outcome[c("pbr", "limit_percent")]), c(pbr = 2.5, limit_percent = 0.25))
  expect_identical(x$outcome$verdict, "exceeds")
  expect_warning(
    future <- project_stock(x, years = 2, n_draws = 20, threads = 1), "other waters"
  )
  expect_true(summary(future)$best_case)
})

test_that("a PBR of format 3 is for all of the stock's waters", {
  stored <- stored_results("format-3.rds")
  expect_equal(as.data.frame(stored$pbr_limit)$share_of_time, 1)
  expect_equal(as.data.frame(stored$stock_assessment, what = "pbr")$share_of_time, 1)
})

test_that("the deaths are drawn once, and not before the settings are checked", {
  draw <- draw_deaths
  n_drawn <- 0
  local_stand_in("draw_deaths", function(deaths) {
    n_drawn <<- n_drawn + 1
    draw(deaths)
  })
  expect_stop(assess_example(level = 95), "argument", "`level`")
  expect_stop(mortality(exactly(9), 1, 1, 300, 0, limit_percent = 0), "argument", "`limit_percent`")
  expect_equal(n_drawn, 0)
  map <- without_remarks(risk_map(simulated_grid, simulated_grid, range = 30))
  options <- without_remarks(compare_rules(map, reduce_deaths(0.5), n_draws = 100, threads = 1))
  without_remarks(assess_example(options = options, n_draws = 100))
  expect_equal(n_drawn, 1)
})
