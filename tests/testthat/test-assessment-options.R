# Against `assess_example()`, which needs a cut of 69%.
example_options <- function(...) {
  grid <- data.frame(cell = 1:4, x = 1:4, y = 0, whales = c(6, 2, 1.9, 0.1), cv = 0, lines = 100)
  map <- risk_map(grid, grid, share = c(endline = 1), covers = 1)
  without_remarks(compare_rules(map, ..., seed = 1, threads = 1))
}

four_options <- function() {
  example_options(
    fewer = reduce_gear(0.3, price = 2), ropeless = modify_gear(c(0.85, 0.95), price = 2),
    core = close_area(~ x < 3, moved = 0, price = 3), edge = close_area(~ x == 4)
  )
}

test_that("the chance of being enough is that of the log-normal deaths", {
  standard <- standard_of(assess_example())
  within <- function(cut) plnorm(10 / (1 - cut), log(20), sqrt(log1p(0.09)))
  cuts <- c(0.4, 0.6)
  expect_equal(1 - chance_over(standard, cuts), mean(within(cuts)), tolerance = 0.01)
  expect_equal(chance_over(standard, needed_cut(standard)), 0.05)
  expect_identical(chance_over(standard), assess_example()$outcome$p_exact)
  expect_gt(chance_over(standard, -0.2), chance_over(standard))
})

test_that("the cheapest option that is enough is recommended, and each is projected", {
  x <- assess_example(options = four_options(), depletion = 0.4)
  options <- as.data.frame(x, what = "options")
  expect_identical(options$enough, c(FALSE, TRUE, TRUE, FALSE))
  expect_identical(options$label[options$recommended], "core")
  expect_identical(x$outcome, assess_example()$outcome)
  outlook <- as.data.frame(x, what = "outlook")
  expect_identical(outlook$label[order(outlook$abundance)], c(
    "edge", "No new rule", "fewer", "core", "ropeless"
  ))
  expect_identical(summary(project_stock(x, seed = 1, threads = 1)), outlook)
  plans <- as.data.frame(x, what = "surveys")
  change <- x$outlook$abundance[x$outlook$label == "core" & x$outlook$year == 15] / 1000 - 1
  expected <- trend_power(0.2, 15, change, c(1, 5), sd_years = 0.05)
  expect_equal(plans$power[plans$label == "core"], expected$power)

  questions <- paste(
    "Is there a problem", "Which rule is enough", 'is "core"', 'risk rises: "edge"',
    "What does it cost", "What happens to the stock", "How would we know",
    sep = ".*"
  )
  x <- unserialize(serialize(x, NULL))
  expect_match(printed_text(summary(x)), questions)
  expect_true("worse" %in% names(cautions_of(x)))
  expect_setequal(ggplot2::layer_data(plot(x, "options"), 3)$x, options$cut)
})

test_that("no option is enough from a minimum, a stock in decline, or too many other deaths", {
  options <- example_options(ban = reduce_gear(1))
  cases <- data.frame(year = 2014:2023, entanglements = 40)
  doubtful <- without_remarks(list(
    assess_example(entanglements = cases, options = options),
    assess_example(other_deaths = 11, options = options),
    assess_example(trend = 0.97, options = options)
  ))
  for (x in doubtful) {
    expect_false(any(summary(x)$options[c("enough", "recommended")] == TRUE))
    expect_match(printed_text(x), "Which rule is enough\\? No option")
  }
  expect_true(summary(doubtful[[1]])$outlook$best_case[1])
  expect_true("best_case" %in% names(cautions_of(doubtful[[1]])))
})

test_that("it says when nothing is needed, nothing is enough, or enough does not save the stock", {
  says <- function(text, cut, ...) {
    options <- example_options(nothing = list(), rule = reduce_gear(cut))
    x <- without_remarks(assess_example(options = options, depletion = 0.3, ...))
    expect_identical(summary(x$outlook)$label, c("nothing", "rule"))
    expect_match(printed_text(x), text)
  }
  says("No new rule is needed", 0.5, entanglements = c(estimate = 20, cv = 0.3))
  says('No option is shown to reach .* The strongest option, "rule"', 0.5)
  says("probably declines even so", 0.8, trend = 0.96, accept = c(decline = "Known"))
})

test_that("a capacity alone projects the stock as it is, and only rules are options", {
  x <- assess_example(capacity = 4000)
  expect_named(summary(x), c("outcome", "pbr", "sources", "inputs", "outlook", "surveys", "checks"))
  expect_named(as.data.frame(project(x, depletion = 0.5), what = "capacity")[2], "depletion")
  expect_stop(assess_example(options = 0.5), "argument", "compare_rules()")
  expect_stop(assess_example(trend = -0.02), "argument", "`trend`")
  expect_stop(project(x, 5), "argument", "already settled `deaths`")
})
