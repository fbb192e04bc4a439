test_that("what write.table() writes comes back, with any separator", {
  expected <- data.frame(site = c("A1", "A2", "A3"), count = c(3L, 0L, 7L))
  expect_identical(read_case("row-names.tsv"), expected)
  written <- function(data, ...) capture.output(utils::write.table(data, ...))
  for (sep in c(" ", field_separators)) {
    expect_identical(read_typed(written(expected, sep = sep)), expected)
    expect_identical(read_typed(written(expected[2], sep = sep)), expected[2])
    expect_identical(read_typed(written(expected[3:1, ], sep = sep))$count, c(7L, 0L, 3L))
  }
  expect_identical(read_typed(written(expected, sep = "\t", quote = FALSE)), expected)
  named <- data.frame(expected, row.names = c("x", "y", "z"))
  expect_identical(read_typed(written(named)), data.frame(row_name = c("x", "y", "z"), expected))
})

test_that("a decimal comma in every row, or a title, is not a sign of row names", {
  expect_error(read_typed(c("id,depth", "1,2,5", "2,3,5")), class = "cetastat_error_file")
  expect_named(read_typed(c('"Cruise","May"', '"site","n","m"', '"a",1,2')), c("site", "n", "m"))
})

test_that("a file may have no header, and the warning says how to read it", {
  expect_identical(read_case("no-header.csv", header = FALSE), data.frame(
    column_1 = c("A1", "A2", "A3"), column_2 = c(3L, 0L, 7L), column_3 = c(0.5, 1.25, 2.5)
  ))
  expect_warning(read_case("no-header.csv"), "header = FALSE", class = "cetastat_warning_header")
  expect_warning(read_typed(c("a,,1", "b,2,3")), class = "cetastat_warning_header")
  expect_identical(
    read_typed(c("Title", "a,1"), skip = 1, header = FALSE, types = c(column_2 = "text")),
    data.frame(column_1 = "a", column_2 = "1")
  )
  expect_error(read_typed("a,1", header = NA), "header", class = "cetastat_error_argument")
})
