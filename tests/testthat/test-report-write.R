test_that("a file is replaced only when asked, and nothing is left beside it", {
  folder <- withr::local_tempdir()
  file <- file.path(folder, "report.html")
  writeLines("last year's", file)
  expect_error(write_report(cars, file = file), "overwrite", class = "cetastat_error_exists")
  expect_identical(readLines(file), "last year's")
  expect_identical(expect_invisible(write_report(cars, file = file, overwrite = TRUE)), file)
  expect_identical(readLines(file, 1), "<!DOCTYPE html>")
  expect_identical(list.files(folder, all.files = TRUE, no.. = TRUE), "report.html")
})

test_that("a failure leaves the old file, the folder and the graphics devices as they were", {
  folder <- withr::local_tempdir()
  file <- file.path(folder, "report.html")
  writeLines("last year's", file)
  devices <- grDevices::dev.list()
  broken <- ggplot2::ggplot(cars, ggplot2::aes(speed, no_such_column)) + ggplot2::geom_point()
  expect_error(write_report(cars, broken, file = file, overwrite = TRUE), "no_such_column")
  expect_identical(readLines(file), "last year's")
  expect_identical(grDevices::dev.list(), devices)

  dir.create(file.path(folder, "taken"))
  expect_error(write_whole_file("x", file.path(folder, "taken")), class = "cetastat_error_file")
  expect_setequal(list.files(folder, all.files = TRUE, no.. = TRUE), c("report.html", "taken"))
})

test_that("lists are opened, and names become headings", {
  page <- report_text(list(First = cars, list(cars)), Last = cars)
  expect_match(page, "<h2>First</h2>.*<h2>Table</h2>.*<h2>Last</h2>")
})

test_that("bad arguments are named", {
  file <- withr::local_tempfile()
  expect_error(write_report(cars, file), "file =", class = "cetastat_error_argument")
  expect_error(write_report(file = file), "at least one", class = "cetastat_error_argument")
  expect_error(write_report(lm(cars), file = file), "class lm", class = "cetastat_error_argument")
  expect_error(write_report(cars, file = file, title = 1), "title", class = "cetastat_error")
  expect_error(write_report(cars, file = tempdir()), "folder", class = "cetastat_error_file")
  expect_error(
    write_report(cars, file = file.path(file, "a.html")), "does not exist",
    class = "cetastat_error_file"
  )
  expect_false(file.exists(file))
})
