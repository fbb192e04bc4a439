test_that("conditions have their classes, and users' braces stay text", {
  site <- "{stop()}"
  error <- expect_error(stop_cetastat("No {site}.", "site"), "No {stop()}.", fixed = TRUE)
  expect_identical(class(error)[1:2], c("cetastat_error_site", "cetastat_error"))
  warning <- expect_warning(warn_cetastat("No {site}.", "site"), "No {stop()}.", fixed = TRUE)
  expect_identical(class(warning)[1:2], c("cetastat_warning_site", "cetastat_warning"))
})

test_that("an error is attributed to the call that the user wrote", {
  call_of <- function(code) conditionCall(expect_error(code, class = "cetastat_error"))
  expect_identical(call_of(abundance_trend(cars, 1)), quote(abundance_trend(cars, 1)))
  plans <- trend_power(0.2, 10, -0.5)
  expect_identical(call_of(plot(plans, 1)), quote(plot(plans, 1)))
})

test_that("an error under do.call() names the function, and holds no data", {
  for (f in list(abundance_trend, "abundance_trend")) {
    error <- expect_error(do.call(f, list(cars, from = 1)), class = "cetastat_error_column")
    expect_identical(conditionCall(error), quote(abundance_trend(`<value>`, from = 1)))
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

test_that("a suggested package that is older than DESCRIPTION asks is refused", {
  least <- c(fmesher = "0.3.0", ordinal = "2023.12-4", sf = "0.0")
  expect_identical(vapply(names(least), least_version, ""), least)
  local_stand_in("least_version", function(package) "99.1")
  expect_refusal(check_installed("stats", "count"), "package", "Version 99.1 or later of the stats")
})
