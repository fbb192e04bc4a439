test_that("columns may be set apart by spaces", {
  expected <- data.frame(
    site = c("A1", "A2", "A3"), count = c(3L, 0L, 7L), depth = c(20.5, 31, 18.25)
  )
  expect_identical(read_case("spaces.txt"), expected)
  expect_identical(read_case("spaces.txt", sep = " "), expected)
  lines <- c("site count depth", "A1 3 20,5", " A2   0 31 ", "A3 7 18,25")
  for (title in c("Spring cruise", "# Counts of the spring cruise")) {
    expect_identical(plain_table(read_typed(c(title, lines))), expected)
  }
  expect_identical(read_typed(capture.output(print(expected))), expected)
  expect_identical(unname(read_typed(lines[-1], header = FALSE)), unname(expected))
})

test_that("a cell may hold spaces, in quotes or between wider gaps", {
  expected <- data.frame(port = c("North Minch", "Skye"), n = 1:2)
  expect_identical(read_typed(c("port n", '"North Minch" 1', "Skye 2")), expected)
  expect_identical(read_typed(c("port         n", "North Minch  1", "Skye         2")), expected)
})

test_that("a short row among spaces is refused", {
  expect_error(
    read_typed(c("site n depth", "a 1 2", "b   3", "c 4 5")), "line 3",
    class = "cetastat_error_file"
  )
})

test_that("spaces within cells do not make columns", {
  expect_named(read_typed(c("common name", "minke whale", "fin whale")), "common name")
  expect_named(read_typed(c("site", "Station 1", "Station 2")), "site")
  expect_named(read_typed(c("date", "3 May 2024", "4 May 2024")), "date")
  expect_named(read_typed(c("Spring cruise", "a, b", "1, 2")), c("a", "b"))
  expect_named(read_typed(c("date time,n", "2024-05-03 10:00,3")), c("date time", "n"))
})
