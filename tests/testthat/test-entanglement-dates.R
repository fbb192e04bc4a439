days_as_text <- function(range) paste(day_as_date(range$first), day_as_date(range$last))

test_that("each precision becomes its closed range of days", {
  ranges <- c(
    "2015-07-15" = "2015-07-15 2015-07-15", "2015/7/5" = "2015-07-05 2015-07-05",
    "15 July 2015" = "2015-07-15 2015-07-15", "1st Aug, 2015" = "2015-08-01 2015-08-01",
    "2015-07-15 23:30" = "2015-07-15 2015-07-15", "2016-02" = "2016-02-01 2016-02-29",
    "Dec 2015" = "2015-12-01 2015-12-31", "2015" = "2015-01-01 2015-12-31",
    "spring 2015" = "2015-03-01 2015-05-31", " Summer  2015" = "2015-06-01 2015-08-31",
    "2015 autumn" = "2015-09-01 2015-11-30", "winter 2016" = "2015-12-01 2016-02-29",
    "winter 2015" = "2014-12-01 2015-02-28", "Unknown" = "NA NA", " " = "NA NA"
  )
  expect_equal(days_as_text(as_day_range(names(ranges), "date")), unname(ranges))
  expect_equal(days_as_text(as_day_range(factor(names(ranges)), "date")), unname(ranges))
  expect_equal(days_as_text(as_day_range(c(2015, NA), "date")), c(ranges[["2015"]], "NA NA"))
})

test_that("a time keeps the day of its own zone", {
  time <- as.POSIXct("2015-07-15 00:30", tz = "Pacific/Auckland")
  expect_equal(days_as_text(as_day_range(time, "date")), "2015-07-15 2015-07-15")
})

test_that("what is not a date is refused, with its row", {
  unreadable <- c(
    "monsoon 2015", "summer", "2015-02-29", "2015-13", "2015-07-00", "03/04/2015", "2011/12",
    "3 summer 2015", "42000", "2015.5", "9999"
  )
  for (text in unreadable) {
    expect_stop(as_day_range(c("2015", text), "date"), "date", sprintf('row 2 is "%s"', text))
  }
})

test_that("a precision widens a date, and given ends win", {
  table <- data.frame(
    date = as.Date("2015-12-10"),
    date_precision = c("day", "Month", "season", "year", "unknown", NA)
  )
  expect_equal(days_as_text(record_day_ranges(table, "x")), c(
    "2015-12-10 2015-12-10", "2015-12-01 2015-12-31", "2015-12-01 2016-02-29",
    "2015-01-01 2015-12-31", "NA NA", "2015-12-10 2015-12-10"
  ))
  table <- data.frame(date = "2015", date_start = c("2014-06", NA), date_end = c("2016", NA))
  expect_equal(
    days_as_text(record_day_ranges(table, "x")), c("2014-06-01 2016-12-31", "2015-01-01 2015-12-31")
  )
  expect_stop(
    record_day_ranges(data.frame(date_start = 2016, date_end = 2015), "x"), "date", "is reversed"
  )
  expect_stop(
    record_day_ranges(data.frame(date = 2016, date_precision = "week"), "x"), "date", '"week"'
  )
})

test_that("years are counted back on the calendar", {
  from <- as.numeric(as.Date(c("2019-01-01", "2020-02-29")))
  expect_equal(format(day_as_date(years_before(from, 10))), c("2009-01-01", "2010-02-28"))
})

test_that("a period is two years or dates", {
  days <- as.numeric(as.Date(c("2008-01-01", "2019-12-31")))
  expect_equal(period_days(c(2008, 2019)), days)
  expect_equal(period_days(2008:2019), days)
  expect_equal(period_days(day_as_date(days)), days)
  expect_equal(period_days(c(2008, NA)), c(days[1], Inf))
  expect_stop(period_days(c(2019, 2008)), "date", "`period` is reversed")
  expect_stop(period_days(c("2008", "now")), "argument", 'not "now"')
  expect_stop(period_days(c(2008, 2010, 2019)), "argument", "two years or dates")
})
