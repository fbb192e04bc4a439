test_that("conditions have their classes, and users' braces stay text", {
  site <- "{stop()}"
  error <- expect_error(stop_cetastat("No {site}.", "site"), "No {stop()}.", fixed = TRUE)
  expect_identical(class(error)[1:2], c("cetastat_error_site", "cetastat_error"))
  warning <- expect_warning(warn_cetastat("No {site}.", "site"), "No {stop()}.", fixed = TRUE)
  expect_identical(class(warning)[1:2], c("cetastat_warning_site", "cetastat_warning"))
})

test_that("an error is attributed to the call that the user wrote", {
  call_of <- function(code) conditionCall(expect_error(code, class = "cetastat_error"))
  expect_identical(call_of(sites_to_clear(cars, 0.5)), quote(sites_to_clear(cars, 0.5)))
  sites <- sites_to_clear(example_overlap, 0.5)
  expect_identical(call_of(plot(sites, 1)), quote(plot(sites, 1)))
})

test_that("an error under do.call() names the function, and holds no data", {
  for (f in list(sites_to_clear, "sites_to_clear")) {
    error <- expect_error(do.call(f, list(cars, cut = 0.5)), class = "cetastat_error_column")
    expect_identical(conditionCall(error), quote(sites_to_clear(`<value>`, cut = 0.5)))
  }
})

test_that("a repeated warning is given once", {
  expect_identical(capture_warnings(warn_once(for (x in c("a", "b", "a")) warning(x))), c("a", "b"))
})

test_that("the first five bad rows are shown, by the user's numbers", {
  expect_silent(check_rows(c(FALSE, NA), 1:2, "n", "be odd"))
  error <- expect_error(
    check_rows(1:8 > 1, letters[1:8], "n", "be {odd}", "Try {again}.", "odd", rows = 11:18),
    class = "cetastat_error_odd"
  )
  expect_match(
    gsub("\\s+", " ", conditionMessage(error)),
    'must be \\{odd\\}.*it, row 12 is "b",.*row 16 is "f" \\(7 rows in all\\).*Try \\{again\\}'
  )
})

test_that("an absent package is named, with how to get it", {
  expect_silent(check_installed("stats", "count"))
  expect_error(
    check_installed("no.such.package", "count"), 'install.packages("no.such.package")',
    fixed = TRUE, class = "cetastat_error_package"
  )
})
