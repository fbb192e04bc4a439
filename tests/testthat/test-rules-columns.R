# Three cells in January, February and April, where the risk is `whales * lines`.
monthly_sea <- function(period = c(1, 2, 4)) {
  data.frame(
    cell = c("a1", "a2", "b1"), x = c(0, 10, 20), y = 0, period = rep(period, each = 3),
    whales = c(5, 1, 2, 1, 1, 3, 0.5, 4, 1), lines = c(2, 9, 4, 7, 1, 3, 8, 5, 6)
  )
}

risk_share <- function(rows) with(monthly_sea(), sum((whales * lines)[rows]) / sum(whales * lines))

removal_cut <- function(map, ...) option_table(map, close_area(..., moved = 0))$cut

renamed <- function(table, ...) {
  new <- c(...)
  rlang::set_names(table, replace(names(table), match(new, names(table)), names(new)))
}

test_that("columns are read under their other names, and the map says so", {
  sea <- cbind(monthly_sea(), traps = 11:19, fishery = "pots", value = 9:1)
  whales <- renamed(sea[1:5], Season = "period", density = "whales", Cell.ID = "cell")
  gear <- renamed(sea[-c(2, 3, 5)],
    season = "period", "Vertical lines" = "lines", n_pots = "traps", gear_type = "fishery",
    revenue = "value"
  )
  map <- quiet_map(whales, gear)
  expect_equal(as.data.frame(map)[names(sea)], sea)
  expect_equal(sum(caution_field(cautions_of(map), "type") == "column_matched"), 8)
  by_month <- quiet_map(sea[1:5], renamed(sea[-5], month = "period"))
  expect_equal(removal_cut(by_month, "a1"), risk_share(c(1, 4, 7)))
  expect_equal(removal_cut(by_month, ~ month < 3), risk_share(1:6))
  expect_equal(removal_cut(by_month, data.frame(cell = "a1", Month = 2)), risk_share(4))
})

test_that("a table that cannot settle its meaning is refused", {
  sea <- monthly_sea()
  gear <- sea[c("cell", "period", "lines")]
  refuses <- function(gear, kind, text, whales = sea) {
    expect_stop(quiet_map(whales, gear), kind, text)
  }
  refuses(rbind(cbind(gear, year = 2019), cbind(gear[1, ], year = 2020)), "duplicate", "one year")
  refuses(merge(gear, data.frame(case = c("low", "high"))), "duplicate", "one case")
  refuses(cbind(gear[c(1, 1:9), ], seen = as.Date("2020-01-01") + 0:9), "duplicate", "one seen")
  refuses(merge(gear, data.frame(fishery = c("pots", "Total"))), "duplicate", "rows of totals")
  refuses(renamed(gear, buoys = "lines"), "column", "buoys may be the number of endlines")
  refuses(cbind(renamed(gear, month = "period"), season = 1), "column", "month or season")
  by_month <- monthly_sea(month.abb[c(1, 2, 4)])
  refuses(renamed(gear, quarter = "period"), "periods", "months and quarters", by_month)
  refuses(gear, "column", "only if `whales` has that column", sea[-1])
  quarterly <- quiet_map(renamed(sea, quarter = "period"))
  expect_stop(removal_cut(quarterly, when = "Feb"), "periods", "quarters and months")

  one_season <- quiet_map(sea, cbind(gear, year = rep(2019:2020, c(3, 6))))
  expect_equal(sum(summary(one_season)$lines), sum(gear$lines))
  boats <- quiet_map(sea, merge(gear, data.frame(vessel = 1:2)))
  expect_equal(sum(summary(boats)$lines), 2 * sum(gear$lines))
  expect_match(word_cautions(cautions_of(boats)), '"vessel" are added up', all = FALSE)
  twice <- quiet_map(sea, rbind(gear, gear))
  expect_match(word_cautions(cautions_of(twice)), "9 rows of gear have the same", all = FALSE)
})

test_that("any column that states the whales' error is used", {
  cvs <- function(...) quiet_map(line_of_cells(c(2, 4, 0), ...))$whales$cv
  cv <- c(0.5, 0.25, 0)
  expect_equal(cvs(se = 1), cv)
  expect_equal(cvs(SD = 1), cv)
  expect_equal(cvs(whales_std_error = 1), cv)
  expect_equal(cvs(variance = 4), 2 * cv)
  expect_equal(cvs(cv = 0.3, se = 1), c(0.5, 0.3, 0))
  expect_equal(cvs(upper = c(2, 4, 0) * exp(qnorm(0.975) * sqrt(log1p(cv^2)))), cv)
  expect_stop(cvs(error = 1), "column", "error may be the CV")
})

test_that("totals in cells of different areas become densities", {
  sea <- renamed(line_of_cells(c(2, 6), area = c(1, 3)), abundance = "whales")
  expect_equal(as.data.frame(quiet_map(sea))$share, c(0.5, 0.5))
})

test_that("months and cells match however they are spelt", {
  spellings <- list(
    c(1, 2, 4), c("Jan", "feb", "APR."), month.name[c(1, 2, 4)], c("01", "02", "04")
  )
  gear <- transform(monthly_sea(), cell = toupper(cell))[c("cell", "period", "lines")]
  for (i in seq_along(spellings)) {
    gear$period <- rep(spellings[[i %% 4 + 1]], each = 3)
    map <- quiet_map(monthly_sea(spellings[[i]]), gear)
    rules <- list(
      close_area("A1", c("January", "Feb"), moved = 0), close_area("a1", 1:2, moved = 0),
      close_area(data.frame(cell = "A1", period = c("jan", "2")), moved = 0),
      close_area(~ cell == "A1" & period != "April", moved = 0),
      close_area(~ cell %in% "A1" & period < 3, moved = 0)
    )
    expect_no_warning(options <- suppressMessages(do.call(compare_rules, c(list(map), rules))))
    expect_equal(summary(options)$cut, rep(risk_share(c(1, 4)), 5))
    expect_equal(plot(map, period = "apr")$layers[[1]]$data$value, sapply(7:9, risk_share))
    expect_equal(summary(map)$lines, c(15, 11, 19))
  }
  gear$period <- c("Jan", "January", 1, "Feb", 2, 2, 4, "04", "Apr")
  gear$fishery <- c("Lobster", "Lobster.", "lobster ")
  expect_equal(summary(quiet_map(monthly_sea(), gear))$lines, c(15, 11, 19))
})

test_that("keys that only look alike stay apart", {
  expect_identical(match_keys(c("aB", "ab", "C"), c("Ab", "aB", "c"), "cell"), c(2L, NA, 3L))
  expect_identical(match_keys("Mar", 1:12, "cell"), NA_integer_)
  expect_identical(match_keys("Mar", 1:52, "period"), NA_integer_)
  expect_identical(match_keys(1e5, c("1", "100000"), "cell"), 2L)
  expect_identical(order(period_ranks(factor(c("Fall", "Winter", "Spring")))), c(2L, 3L, 1L))
})

test_that("a search's units match however they are spelt, and two draws are enough to run", {
  sea <- monthly_sea()
  units <- data.frame(cell = c("A1", "B1"), month = c("January", "Apr"), unit = 1)
  draws <- rbind(sea$whales, sea$whales)
  for (map in list(quiet_map(cbind(sea, cv = 0)), quiet_map(sea, draws = draws))) {
    found <- without_remarks(cheapest_closure(map, 0.1, moved = 0, units = units, n_draws = 2))
    expect_equal(summary(found)$cut, risk_share(c(1, 9)))
  }
})
