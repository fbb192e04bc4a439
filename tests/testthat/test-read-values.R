test_that("the usual spellings of a number agree", {
  cells <- c("-1234.5", "-1,234.5", "-1.234,5", "-1\u00a0234,5", "\u22121'234.5", "-1.2345E+3")
  for (cell in cells) expect_identical(read_cells(cell), -1234.5)
  expect_identical(read_cells(c("12.0", "+3", "1e3")), c(12L, 3L, 1000L))
  expect_identical(read_cells(c("3000000000", "Inf")), c(3e9, Inf))
  expect_identical(read_cells(c("0,125", "1,250")), c(0.125, 1.25))
  expect_identical(read_cells(c("true", "FALSE")), c(TRUE, FALSE))
})

test_that("a likely code for missing is pointed out", {
  expect_warning(read_cells(c("12", "-999")), "-999", class = "cetastat_warning_cells")
  expect_silent(read_cells(c("-12", "-999")))
})

test_that("the usual spellings of a date agree", {
  cells <- c(
    "2024-09-21", "2024/9/21", "21/09/2024", "9/21/24", "21.09.2024", "21. 9. 2024", "21-Sep-24",
    "21st September 2024", "Sept. 21, 2024", "Saturday, 21 Sep 2024", "2024-09-21 00:00:00",
    "20240921", "45556"
  )
  for (cell in cells) {
    expect_identical(read_cells(cell, name = "date"), as.Date("2024-09-21"), label = cell)
  }
  expect_message(read_cells("45556", name = "Date", quiet = FALSE), "day numbers")
})

test_that("what only resembles a date is left alone", {
  expect_identical(read_cells("45556", name = "updated"), 45556L)
  for (cell in c("2024-09", "12:30", "12 11 10", "N-1-20")) expect_identical(read_cells(cell), cell)
})

test_that("times keep their clock in any time zone", {
  withr::local_timezone("America/New_York")
  cells <- c("2024-03-10 14:30", "10 Mar 2024 2:30 PM", "2024-03-10T16:00:00+01:30")
  expect_identical(read_cells(cells), rep(as.POSIXct("2024-03-10 14:30", "UTC"), 3))
})

test_that("any dash is a minus, but a range is not a number", {
  expect_identical(read_case("dash-minus.csv")$longitude, c(-70.25, -70.5, -69.75))
  expect_identical(read_cells(c("\u20142,5", "\u20101e\u22122", "\u2013")), c(-2.5, -0.01, NA))
  expect_identical(read_cells("3\u20135"), "3\u20135")
  expect_identical(read_cells("2024\u201305\u201303"), as.Date("2024-05-03"))
})

test_that("a unit in every cell or an accountant's minus is read, or else pointed out", {
  expect_message(values <- read_cells(c("14,8 km", "9 km"), name = "effort", quiet = FALSE), "km")
  expect_identical(values, c(14.8, 9))
  expect_identical(read_cells(c("(70.1)", "70.2-", "3"), name = "Longitude"), c(-70.1, -70.2, 3))
  for (cells in list(c("2 km", "300 m"), c("(46.1)", "(20)"))) {
    expect_warning(values <- read_cells(cells, name = "depth"), class = "cetastat_warning_type")
    expect_identical(values, cells)
  }
})
