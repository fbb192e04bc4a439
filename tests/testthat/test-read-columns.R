test_that("the spellings of missing are known, and can be replaced", {
  expect_identical(read_cells(c("1", "nd", "N/A", "-", "NaN", "#N/A")), c(1L, rep(NA, 5)))
  expect_message(read_cells(c("NA", "NP"), quiet = FALSE), '"NA" as missing')
  expect_identical(read_cells(c("NA", "ND", ""), na = character()), c("NA", "ND", NA))
  expect_identical(read_cells(c("1", "-999"), na = "-999"), c(1L, NA))
  expect_warning(read <- read_cells(c("1", "#DIV/0!")), "line 3", class = "cetastat_warning_cells")
  expect_identical(read, c(1L, NA))
})

test_that("identifiers stay as they were typed", {
  for (cells in list(c("007", "12"), c("44E3", "45E4"), "12345678901234567", c("F", "T"))) {
    expect_identical(read_cells(cells), cells)
  }
  expect_identical(read_cells(c("1.1", "1.10"), name = "Sample.Label"), c("1.1", "1.10"))
  expect_identical(read_cells(c("1.1", "1.10"), name = "distance"), c(1.1, 1.1))
  expect_message(read_cells(c("045", "180"), quiet = FALSE), "For numbers")
})

test_that("`types` sets a type, or names the cells that do not fit it", {
  expect_identical(read_cells(c("045", "180"), types = c(X = "number")), c(45L, 180L))
  expect_identical(
    read_typed(c("a,b", "1,2"), types = c("text", b = "number")), data.frame(a = "1", b = 2L)
  )
  expect_error(
    read_cells(c("1", "two"), types = c(x = "number")), 'line 3 has "two"',
    class = "cetastat_error_type"
  )
  expect_error(read_cells("1", types = c(y = "text")), '"y"', class = "cetastat_error_column")
})

test_that("a few stray cells keep their column as text, with a warning", {
  strays <- list(
    c("1", "2", "about 3"), c("1.5", "2.5", "3,5"), c("13/01/2024", "14/01/2024", "01/15/2024"),
    c("2023-02-27", "2023-02-28", "2023-02-29")
  )
  for (cells in strays) {
    expect_warning(values <- read_cells(cells), "line\\s4", class = "cetastat_warning_type")
    expect_identical(values, cells)
  }
})

test_that("an ambiguous number needs `decimal`, or a column that shows it", {
  expect_error(
    read_cells(c("12", "1,234")), 'line 3 has "1,234".*decimal', class = "cetastat_error_ambiguous"
  )
  expect_error(read_typed(c("a;b", "1.234;2")), "decimal", class = "cetastat_error_ambiguous")
  expect_identical(read_cells("1,234", decimal = "."), 1234L)
  expect_identical(read_cells("1,234", decimal = ","), 1.234)
  expect_identical(read_cells("1.234"), 1.234)
  expect_message(data <- read_typed(c("a;b", "1.234;2,5"), quiet = FALSE), "read as 1234")
  expect_identical(data$a, 1234L)
  expect_identical(read_typed(c("a,b", '"1,234",2.5'))$a, 1234L)
})

test_that("an ambiguous date needs `date_order`, or a column that shows it", {
  expect_error(read_cells("01/02/2024"), "date_order", class = "cetastat_error_ambiguous")
  expect_identical(read_cells("01/02/2024", date_order = "dmy"), as.Date("2024-02-01"))
  expect_identical(read_cells("01/02/2024", date_order = "mdy"), as.Date("2024-01-02"))
  expect_identical(read_cells("24/02/01", date_order = "ymd"), as.Date("2024-02-01"))
  expect_identical(read_cells("02/02/2024"), as.Date("2024-02-02"))
  expect_identical(read_typed(c("a,b", "01/02/2024,01/30/2024"))$a, as.Date("2024-01-02"))
  expect_error(
    read_typed(c("a,b,c", "01/02/2024,01/30/2024,30/01/2024")), class = "cetastat_error_ambiguous"
  )
})
