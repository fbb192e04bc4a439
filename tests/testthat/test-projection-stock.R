test_that("a stock settles at its closed-form equilibrium", {
  withr::local_seed(1)
  for (i in 1:10) {
    r <- runif(1, 0.03, 0.12)
    theta <- runif(1, 0.5, 4)
    gear <- runif(1, 0, 0.5) * r * 400
    other <- runif(1, 0, 0.2) * r * 400
    cut <- c(0, runif(1), 1)
    rate <- (gear * (1 - cut) + other) / 400
    found <- settled(400, gear, cut, 6000, 1500, r_max = r, theta = theta, other_deaths = other)
    expect_equal(found, 1500 * (1 - rate / r)^(1 / theta), tolerance = 1e-6)
  }
  # A constant number leaves the upper root of r N (1 - N / K) = D, or nothing.
  constant <- function(deaths) settled(600, deaths, 0, 3000, 1000, removals = "number")
  expect_equal(constant(7), 500 * (1 + sqrt(1 - 4 * 7 / 40)))
  expect_identical(constant(11), 0)
})

test_that("every year, chance and time to recovery equals a loop in R", {
  withr::local_seed(2)
  stock <- rlnorm(500, log(400), 0.3)
  deaths <- rgamma(500, 6, 0.7)
  cut <- runif(500, 0.3, 0.9)
  depletion <- runif(500, 0.3, 0.45)
  x <- project(stock, deaths, cut, 80, depletion = depletion, stochastic = FALSE, level = 0.8)
  paths <- matrix(stock, 500, 81)
  for (t in 1:80) {
    paths[, t + 1] <- paths[, t] *
      (1 + 0.04 * (1 - paths[, t] * depletion / stock) - (1 - cut) * deaths / stock)
  }
  limits <- apply(rbind(paths, paths), 2, quantile, c(0.5, 0.1, 0.9), names = FALSE)
  recovered <- paths > stock / depletion / 2 & paths >= stock
  expect_equal(x$year, 0:80)
  expect_equal(rbind(x$abundance, x$lcl, x$ucl), limits)
  expect_equal(x$p_decline, colMeans(paths < stock))
  expect_equal(x$p_recovered, colMeans(recovered))
  expect_equal(summary(x)$years_to_recovery, which(colMeans(recovered) >= 0.5)[1] - 1)
})

test_that("Wade's base case gives the figures of a plain simulation", {
  recovered <- function(cv, percentile) {
    rule <- pbr_removals(cv, recovery = 1, percentile = percentile)
    summary(project(3000,
      capacity = 10000, years = 100, removals = rule, stochastic = FALSE, n_draws = 4000
    ))$p_recovered
  }
  found <- mapply(recovered, c(0.2, 0.8, 0.2, 0.8), c(0.2, 0.2, 0.5, 0.5))
  expect_lt(max(abs(found - c(0.91, 0.99, 0.05, 0.30))), 0.025)
  expect_match(printed_text(pbr_removals(0.2)), "every 4 years")
})

test_that("a year's chance births and deaths are Poisson counts", {
  x <- project(10000, 100, years = 1, depletion = 0.5, survival = 0.9, n_draws = 20000)
  births <- 10000 * (0.1 + 0.02)
  deaths <- 10000 * 0.1 + 100
  expected <- 10100 + qnorm(c(0.5, 0.025, 0.975)) * sqrt(births + deaths)
  expect_lt(max(abs(unlist(x[2, c("abundance", "lcl", "ucl")]) - expected)), 3)
  # A handful can die out though it grows on average, and then stays gone.
  few <- project(3, 0, years = 100, capacity = 100)
  expect_identical(few$lcl[101], 0)
  expect_gt(few$ucl[101], 20)
})

test_that("options share their draws, whatever the threads and the other options", {
  run <- function(cut, ...) {
    project(c(estimate = 500, cv = 0.3), c(estimate = 12, cv = 0.4), cut,
      depletion = c(0.2, 0.6), years = 30, sd_growth = 0.05, ...
    )
  }
  withr::local_seed(3)
  before <- .Random.seed
  all <- run(c(a = 0, b = 0.02, c = 0.5, d = 0.5))
  expect_identical(.Random.seed, before)
  expect_identical(all$ucl, run(c(a = 0, b = 0.02, c = 0.5, d = 0.5), threads = 2)$ucl)
  expect_identical(all$lcl[all$label == "d"], run(0.5)$lcl)
  expect_identical(all$lcl[all$label == "d"], all$lcl[all$label == "c"])
  expect_false(is.unsorted(summary(all)$abundance))
  expect_false(identical(all$ucl, run(c(0, 0.02, 0.5, 0.5), seed = 2)$ucl))
})

test_that("a stock that only passes through the recovered level has not recovered", {
  x <- summary(project(800, 40, capacity = 1000, stochastic = FALSE))
  expect_identical(c(x$p_decline, x$p_recovered, x$years_to_recovery), c(1, 0, NA))
  steady <- summary(project(750, 7.5, capacity = 1000, stochastic = FALSE))
  expect_identical(c(steady$p_decline, steady$years_to_recovery), c(0, 0))
})

test_that("a declining stock has not recovered, however near its capacity it stays", {
  x <- project(950, 12, capacity = 1000, stochastic = FALSE)
  expect_gt(min(x$abundance), 700)
  expect_identical(c(unique(x$p_recovered), summary(x)$years_to_recovery), c(0, NA))
  mixed <- project(c(estimate = 800, cv = 0.1), c(estimate = 7, cv = 0.4), capacity = 1000)
  expect_gt(min(unlist(summary(mixed)[projected_chances])), 0.3)
  expect_lte(max(mixed$p_decline + mixed$p_recovered), 1 + 1e-12)
})

test_that("good and bad years add up as a random walk, which chance births are part of", {
  spread <- function(...) {
    x <- project(2000, 0, years = 25, growth = 1, sd_growth = 0.02, n_draws = 10000, ...)
    log(x$ucl[26] / x$lcl[26])
  }
  expected <- 2 * qnorm(0.975) * 0.02 * sqrt(25)
  expect_equal(spread(stochastic = FALSE), expected, tolerance = 0.03)
  # Chance births and deaths alone give half of that variance.
  expect_equal(spread(survival = 0.8), expected, tolerance = 0.03)
})

test_that("a series gives the SD of its steps, and the error that they give its slope", {
  withr::local_seed(1)
  year <- c(1:12, 15, 20)
  walks <- apply(matrix(rnorm(20 * 5000, 0, 0.04), 20), 2, cumsum)[year, ]
  expect_equal(0.04 * walk_reach(year), sd(coef(lm(walks ~ year))[2, ]), tolerance = 0.03)
  steps <- walk_steps(new_series(year, exp(walks[, 1]), 0 * year))
  squares <- deviance(lm(diff(walks[, 1]) ~ 0 + diff(year), weights = 1 / diff(year)))
  expect_equal(sum(steps$weight * steps$sd^2), squares / (14 - 4), tolerance = 0.01)
})

test_that("the interval holds the future of stocks that have good and bad years", {
  withr::local_seed(1)
  covered <- rowMeans(replicate(40, {
    size <- 1e5 * exp(cumsum(rnorm(30, -0.01, 0.04)))
    series <- data.frame(year = 1:10, estimate = size[1:10] * rlnorm(10, 0, 0.02), cv = 0.02)
    vapply(list(0, NULL), function(sd) {
      x <- summary(without_remarks(project(series, 0, years = 20, n_draws = 300, sd_growth = sd)))
      x$lcl < size[30] && size[30] < x$ucl
    }, NA)
  }))
  expect_lt(covered[1], 0.7)
  expect_gt(covered[2], 0.85)
})

test_that("observed growth has today's deaths in it, and a cut adds those that it prevents", {
  expect_warning(
    found <- settled(400, 8, c(0, 0.5, 1), 20, 4000, growth = 0.97),
    "observed to fall by 3%", class = "cetastat_warning_growth"
  )
  expect_equal(found, 400 * c(0.97, 0.98, 0.99)^20)
  # Shrinking brings no relief, and growing stops at capacity.
  found <- without_remarks(settled(400, 16, c(0, 1), 2000, depletion = 0.5, growth = 0.99))
  expect_equal(log(found), log(c(400 * 0.99^2000, 800)))
  expect_equal(without_remarks(settled(400, 8, 1, 100, depletion = 1, growth = 1)), 408)
  expect_no_warning(settled(400, 8, depletion = 0.25, growth = 1.01))
})

test_that("a trend brings its uncertainty and its cautions", {
  surveys <- data.frame(year = 1:12, estimate = 500 * 0.99^(1:12), cv = 0.15)
  trend <- abundance_trend(surveys)
  x <- project(400, 12,
    years = 1, depletion = 0.5, growth = trend, stochastic = FALSE, n_draws = 20000
  )
  expect_equal(c(x$lcl[2], x$ucl[2]) / 400, c(trend$lcl, trend$ucl), tolerance = 1e-3)
  expect_equal(x$p_decline[2], trend$p_decline, tolerance = 0.02)
  doubtful <- without_remarks(abundance_trend(transform(surveys, cv = 15)))
  x <- without_remarks(project(400, 12, depletion = 0.5, growth = doubtful))
  expect_true("percent" %in% names(cautions_of(x)))
})
