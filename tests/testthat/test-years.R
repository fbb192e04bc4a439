years_of <- function(x) as_years(x, "year")

test_that("years of two digits pass 2000, and plain labels and future years are left alone", {
  for (short in c(list(c(95, 98, 1)), lapply(c("", "'", "Y"), paste0, c("95", "98", "01")))) {
    expect_message(years <- years_of(short), "1995 to 2001", class = "cetastat_message_columns")
    expect_identical(years, c(1995, 1998, 2001))
  }
  for (plain in list(1:12, 0:99, c(1, 30, 60, 90), 1:3000, seq(2020, 2500, 20), 2000.5)) {
    expect_identical(expect_silent(series_years(plain))$value, as.numeric(plain))
  }
  expect_refusal(years_of(c(1, 5, 60)), "value", "from 5 to 60.*four digits")
  for (slip in c(99, 202, 20233, -999)) {
    expect_refusal(years_of(c(2019, slip, 2021)), "value", paste("row 2 is", slip))
  }
})

test_that("dates, months and seasons are read in every common spelling", {
  dates <- as.Date(c("2021-04-06", "2021-05-21", "2022-10-18"))
  spell <- function(format) withr::with_locale(c(LC_TIME = "C"), format(dates, format))
  days <- list(
    dates, spell("%F"), spell("X%Y.%m.%d"), spell("%d/%m/%Y"), spell("X%m.%d.%Y"),
    spell("%d-%b-%y"), spell("X%Y%m%d"), as.numeric(spell("%Y%m%d")), c(44292, 44337, 44852)
  )
  for (x in days) expect_equal(years_of(x), c(2021, 2021, 2022) + c(95, 140, 290) / 365)
  months <- lapply(c("%b-%y", "%b.%y", "%B %Y", "%Y-%m", "X%Y.%m", "%m/%Y", "%Y%m"), spell)
  for (x in months) expect_equal(years_of(x), c(2021, 2021, 2022) + c(90, 120, 273) / 365)
  seasons <- lapply(c("%d/%d", "%d-20%d", "X%d.%d"), sprintf, 2010:2012, 11:13)
  for (x in c(seasons, list(c("2010", "2011*", "Summer 2012")))) {
    expect_equal(years_of(x), 2010:2012)
  }
})

test_that("labels that do not settle their years are refused", {
  doubtful <- list(
    c("Jun 3", "Jun 17"), c("Jun.10", "Jun.17"), c("Jun.15", "Jun.30", "Jul.15"), c("Jan", "Feb"),
    c("01/02/2020", "03/04/2020"), c("Spring 2019", "Fall 2019"), c(20191, 20192)
  )
  for (x in doubtful) expect_refusal(years_of(x), "value", "must hold years")
  expect_refusal(years_of(c(20210406, 20211345)), "value", "it, row 2 is 20211345")
})

test_that("a decline across 2000 is kept in a trend, in surveys and in yearly deaths", {
  full <- data.frame(year = c(1995, 1998, 2001, 2004), estimate = 1000 * 0.9^(3 * 0:3), cv = 0.1)
  short <- transform(full, year = year %% 100)
  trend <- suppressMessages(abundance_trend(short))
  expect_equal(trend$growth, 0.9)
  expect_true("short_years" %in% caution_field(cautions_of(trend), "type"))
  expect_equal(suppressMessages(read_abundance(short))$estimate, 1000 * 0.9^9)
  deaths <- data.frame(year = c(98, 99, 0, 1), entanglements = 2)
  record_of <- function(table) read_record(list(value = table, input = "deaths"), NULL, NULL)
  expect_equal(suppressMessages(record_of(deaths))$year, 1998:2001)
  deaths$year <- sprintf("2019-%02d", 1:4)
  expect_refusal(record_of(deaths), "value", "each year once")
})

test_that("a year far from the rest of a series is a slip if it is out of order", {
  series <- data.frame(year = 2012:2023, estimate = 500, cv = 0.1)
  expect_refusal(abundance_trend(with_cells(series, "year", 10, 2041)), "value", "row 10 is 2041")
  expect_warning(
    abundance_trend(with_cells(series, "year", 12, 2032)), "2032 lies",
    class = "cetastat_warning_years"
  )
})

test_that("a trend shows fractions of years briefly", {
  dated <- data.frame(year = as.Date("2018-03-03") + 400 * 0:3, estimate = 500, cv = 0.1)
  expect_output(print(abundance_trend(dated)), "From 2018.17 to 2021.45,")
  expect_identical(format_years(2018 + 2:3 / 365), c("2018.005", "2018.008"))
})

test_that("a series may name its columns otherwise, and give standard errors", {
  series <- data.frame(year = 2001:2004, estimate = c(400, 310, 290, 200), cv = 1:4 / 10)
  other <- with(series, data.frame(Yr = year, N.hat = estimate, SE = cv * estimate))
  expect_equal(summary(suppressMessages(abundance_trend(other))), summary(abundance_trend(series)))
  expect_refusal(abundance_trend(series[1:2]), "column", "no cv, se or variance")
})
