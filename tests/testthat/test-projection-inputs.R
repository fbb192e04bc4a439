test_that("abundance and deaths from the same draws stay paired, by every route", {
  stock <- with_seed(1, rlnorm(300, log(500), 0.5))
  deaths <- mortality(0.04 * stock, 1, 0.5, stock)
  routes <- list(
    list(stock, 0.02 * stock), list(deaths), list(deaths = deaths), list(stock, deaths),
    list(assess_stock(deaths)), list(assess_stock(stock, deaths))
  )
  for (route in routes) {
    # Every run is at its equilibrium only if its deaths are its own.
    x <- do.call(project, c(route, depletion = 0.5, stochastic = FALSE))
    expect_identical(summary(x)$p_decline, 0)
    expect_equal(x$ucl[51], x$ucl[1])
  }
  expect_stop(project(stock, stock[-1], depletion = 0.5), "argument", "`deaths` and `abundance`")
})

test_that("a mortality and an assessment bring their deaths, other deaths and r_max", {
  deaths <- mortality(exactly(80), 10, 0.5, 400, 0, r_max = 0.06, other_deaths = 2, n_draws = 10)
  expected <- 1000 * (1 - c(6, 2) / 400 / 0.06)
  for (x in list(deaths, assess_stock(deaths))) {
    expect_equal(settled(x, cut = 0:1, years = 2000, capacity = 1000), expected)
    expect_equal(settled(x, years = 2000, capacity = 1000, r_max = 0.03), 500)
    expect_stop(project(x, capacity = 1000, other_deaths = 1), "argument", "already settled")
  }
  expect_equal(settled(200, deaths, years = 2000, capacity = 1000), 500)
  expect_stop(project(deaths, 3, capacity = 1000), "argument", "`deaths` must be left out")
})

test_that("a survey brings its own interval", {
  detection <- fit_detection(porpoise$survey, truncation = 1.5)
  stock <- without_remarks(estimate_abundance(detection))
  total <- utils::tail(as.data.frame(stock), 1)
  x <- project(stock, 5, years = 1, depletion = 0.5, n_draws = 20000)
  expect_equal(unlist(x[1, 3:5]), unlist(total[c("abundance", "lcl", "ucl")]), tolerance = 0.03)
})

test_that("deaths that are a minimum never reassure", {
  cases <- data.frame(year = 2019:2023, entanglements = c(1, 0, 1, 0, 1))
  deaths <- without_remarks(mortality(cases, fatal = 0.5, abundance = 900, cv = 0.1, seed = 1))
  routes <- list(
    list(deaths), list(900, deaths), list(without_remarks(assess_stock(deaths))),
    list(900, c(estimate = 0, cv = 0.5))
  )
  for (route in routes) {
    x <- without_remarks(do.call(project, c(route, depletion = 0.4)))
    expect_true(summary(x)$best_case)
    expect_match(printed_text(x), "at best [0-9,]+ unknown unknown at least")
    expect_match(printed_text(x), "cannot show that the stock is safe")
    expect_match(plot(x)$labels$subtitle, "minimum")
    expect_no_match(report_section(x)$finding[1], "under 1%|over 99%|Recovery takes")
  }
  expect_warning(project(deaths, depletion = 0.4), class = "cetastat_warning_best_case")
})

test_that("an assessment that was stored without its inputs is projected from its quantiles", {
  x <- stored_results("format-1.rds")$stock_assessment
  typed <- project(c(estimate = x$pbr$abundance, cv = x$pbr$cv), x$quantiles,
    depletion = 0.5, n_draws = 4000
  )
  stored <- project(x, depletion = 0.5, n_draws = 4000)
  expect_equal(summary(stored)[3:6], summary(typed)[3:6], tolerance = 0.05)
})

test_that("with no capacity there is no chance of recovery, and growth is that of PBR", {
  expect_equal(settled(1000, 30, c(0, 0.5, 1)), 1000 * c(0.99, 1.005, 1.02)^50)
  expect_equal(settled(1000, 30, 0:1, growth = 0.98), 1000 * c(0.98, 1.01)^50)
  expect_warning(settled(1000, 10, growth = 0.98), class = "cetastat_warning_growth")
  expect_warning(settled(1000, 10, growth = 1.04), class = "cetastat_warning_growth")
  x <- expect_silent(project(assess_example(), cut = 0:1))
  expect_true(all(is.na(c(x$p_recovered, unlist(summary(x)[8:10])))))
  expect_match(printed_text(x), "healthy growth is assumed: 2% a year.*no chance of recovery")
  section <- report_section(x)
  expect_match(section$finding[1], "grows, by about 2% a year while it has room")
  expect_no_match(c(section$finding[1], names(section$tables[[1]])), "[Rr]ecover|NA")
  expect_length(section$tables, 1)
  expect_equal(ggplot2::layer_data(plot(x, "chances"))$y, x$p_decline[x$year > 0])
  expect_stop(as.data.frame(x, what = "capacity"), "argument", "years")
})

test_that("a failed check makes the future a best case, unless it is a decline or is accepted", {
  cases <- data.frame(year = 2020:2024, entanglements = 3)
  assess <- function(year, ...) {
    without_remarks(assess_stock(c(estimate = 700, cv = 0.2, year = year), cases,
      fatal = 1, detected = 0.5, depletion = 0.4, n_draws = 1000, seed = 1, threads = 1, ...
    ))
  }
  old <- assess(2005)
  expect_true(summary(old$outlook)$best_case)
  expect_match(printed_text(old), "A check of the data has failed, so this cannot show")
  expect_no_match(printed_text(old), "hold its own|Recovery takes|decline is under")
  expect_identical(unique(old$surveys$label), "A halving")
  sound <- list(
    assess(2024), assess(2024, trend = 0.97), assess(2005, accept = c(old_abundance = "Known"))
  )
  for (x in sound) expect_false(summary(x$outlook)$best_case)
})

test_that("the future under a cut that has failed a check says so", {
  # The closure's gear has nowhere to go within its reach.
  grid <- data.frame(cell = 1:4, x = 1:4, y = 0, whales = c(6, 2, 1.9, 0.1), cv = 0, lines = 100)
  x <- without_remarks({
    map <- risk_map(grid, grid, share = c(endline = 1), covers = 1)
    options <- compare_rules(map,
      a = reduce_gear(0.9), b = close_area(~ x < 3, reach = 0.5), seed = 1, threads = 1
    )
    project(assess_example(), cut = options)
  })
  expect_identical(grepl("failed a check", describe_outcomes(x, c("a", "b"))), c(FALSE, TRUE))
  expect_match(printed_text(x), 'The cut of "b" has failed a check')
})

test_that("a stock that rose and then fell is projected from its fall, by every route", {
  for (peak in c(2011, 2015)) {
    corners <- data.frame(year = c(1990, peak, 2024), estimate = c(270, 516, 346), cv = 0.02)
    yearly <- approx(corners$year, log(corners$estimate), 1990:2024)
    yearly <- data.frame(year = yearly$x, estimate = exp(yearly$y), cv = 0.02)
    # That is 74 from a peak in 2011, and 38 from one in 2015.
    expected <- 346 * (346 / 516)^(50 / (2024 - peak))
    for (series in list(corners, yearly)) {
      routes <- without_remarks(list(
        project(346, 10, growth = abundance_trend(series), n_draws = 2000),
        project(series, 10, depletion = c(0.2, 0.8), n_draws = 2000),
        assess_stock(exactly(346), exactly(100), 10, 1,
          trend = abundance_trend(series), n_draws = 1000, seed = 1, threads = 1
        )$outlook
      ))
      for (x in routes) expect_equal(summary(x)$abundance, expected, tolerance = 0.15)
    }
  }
})

test_that("cuts are labelled, in every form", {
  labels <- function(cut) names(read_cuts(cut)$cuts)
  expect_identical(labels(c(0, 0.255, ropeless = 0.9)), c("No cut", "Cut of 25.5%", "ropeless"))
  expect_identical(labels(c(0.5, 0.5)), c("Cut of 50%", "Cut of 50% 1"))
  expect_identical(labels(cbind(a = 1:3 / 4, b = 0)), c("a", "b"))
  expect_identical(labels(list(worse = -0.2, c(0.1, 0.2, 0.3))), c("worse", "Cut of 20%"))
  expect_length(labels(0:100 / 100), 101)
  expect_length(labels(rep(c(0.2, 0.4), 50)), 1)
})

test_that("bad input is refused by name", {
  refuses <- function(text, ...) {
    arguments <- utils::modifyList(list(abundance = 500, deaths = 5, depletion = 0.5), list(...))
    expect_stop(do.call(project, arguments), "argument", text)
  }
  refuses("`abundance` is missing", abundance = NULL)
  refuses("`deaths` is missing", deaths = NULL)
  refuses("`deaths` must be", deaths = -1)
  refuses("`deaths` must be", deaths = chapman(30, 30, 15))
  refuses("`sd_growth` must be", sd_growth = -1)
  refuses("Give one of", capacity = 1000)
  refuses("for 30%, give 0.3", depletion = c(30, 60))
  refuses("for 50%, give 0.5", cut = 50)
  refuses("`cut` must be", cut = c(estimate = 0.5, cv = 0.2))
  refuses("`cut` must be", cut = NA_real_)
  refuses("`cut` must be", cut = "half")
  refuses("give 0.98", growth = -0.02)
  refuses("`growth` must be", growth = pbr(500, 0.1))
  refuses("`removals` must be", removals = "pbr")
  refuses("`years` must be", years = 0)
  expect_stop(pbr_removals(-1), "argument", "`cv`")
  expect_warning(project(500, 5, capacity = 300), class = "cetastat_warning_capacity")
})
