test_that("percentages are read as shares, and the message says so", {
  expect_message(cv <- read_cells(c("15%", "7.5 %", "0", "nd"), quiet = FALSE), "15%.* is 0.15")
  expect_identical(cv, c(0.15, 0.075, 0, NA))
  expect_identical(read_cells(c("\u22122,5\u00a0%", "120%")), c(-0.025, 1.2))
  expect_identical(read_cells("15%", types = c(x = "text")), "15%")
  expect_identical(read_cells(c("15%", "3"), name = "notes"), c("15%", "3"))
})

test_that("one currency is read as numbers, and the message says so", {
  cells <- c("$735", "$1,200.50", "-$3", "$ -4", "12")
  expect_message(value <- read_cells(cells, quiet = FALSE), "without the currency")
  expect_identical(value, c(735, 1200.5, -3, -4, 12))
  for (cell in c("1.234,5 \u20ac", "\u00a31,234.5", "NZ$1234.5", "1 234,5 kr", "USD 1234.5")) {
    expect_identical(read_cells(cell), 1234.5)
  }
  expect_identical(read_cells(c("CAD1", "CAD2")), c("CAD1", "CAD2"))
})

test_that("amounts that can be read in two ways are refused", {
  for (cells in list(c("15%", "15"), c("0.2", "15%"), c("$5", "\u20ac5"), c("$5", "5%"))) {
    expect_refusal(read_cells(cells), "ambiguous", "line 2 has .*line 3 has .*types")
  }
  expect_refusal(read_cells("\u20ac1.234"), "ambiguous", "decimal")
  expect_identical(read_cells("\u20ac1.234", decimal = ","), 1234L)
  expect_warning(read_cells(c("15%", "20%", "<5%")), "line 4", class = "cetastat_warning_type")
})

test_that("amounts count as values in finding the header, the units and a total", {
  lines <- c("Landings,2024", "port,value", ",$", "Oban,$735", "Wick,$20", "Total,$755")
  expect_warning(data <- read_typed(lines, skip = 1), "totals", class = "cetastat_warning_rows")
  expect_identical(data$value, c(735L, 20L))
  expect_named(read_typed(c("mean,2.5%,97.5%", "2,1,3", "5,4,6")), c("mean", "2.5%", "97.5%"))
})

test_that("an analysis advises the reader only for cells that it makes numbers of", {
  advice <- function(x) tryCatch(as_numbers(x, "cv"), cetastat_error_type = conditionMessage)
  for (x in list(c("15%", NA), factor("$1,735"), c("0,5", "nd"))) {
    expect_match(advice(x), "read_field_data")
  }
  for (x in list(c("15%", "15"), c("$5", "\u20ac5"), c("3", "about 4"), TRUE, Sys.Date(), "")) {
    expect_match(advice(x), "Correct the cells[.]$")
  }
})
