test_that("the reader, photos and incidents read a plain date alike", {
  withr::local_seed(1)
  dates <- as.Date("1900-01-01") + sample(50000, 200)
  month <- month.name[as.POSIXlt(dates)$mon + 1]
  spellings <- list(
    format(dates), format(dates, "%Y/%m/%d"), format(dates, "%Y-%m-%dT00:00:00Z"),
    paste(format(dates, "%d"), month, format(dates, "%Y")),
    paste(substr(month, 1, 3), format(dates, "%d, %Y"))
  )
  for (text in spellings) {
    expect_identical(read_cells(text), dates)
    expect_identical(as_dates(text), dates)
    expect_identical(day_as_date(as_day_range(text, "date")$last), dates)
  }
})

test_that("without an order, a date that needs one is not guessed", {
  doubtful <- c("03/04/2015", "21-Sep-24", "2015-02-29", "2015-07", "2015-07-155", "", NA)
  expect_identical(as_dates(doubtful), rep(as.Date(NA), 7))
  expect_true(is.na(parse_day_ranges("2015-07-15 to 2015-08-01")$first))
})

test_that("a time keeps the day on which it was written", {
  times <- c("2015-07-15T23:30:00-05:00", "2015-07-15 23:30 PDT", "2015-7-15_001")
  expect_identical(as_dates(times), rep(as.Date("2015-07-15"), 3))
  expect_identical(day_as_date(as_day_range(times[1], "date")$first), as.Date("2015-07-15"))
})
