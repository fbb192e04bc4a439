expect_refused <- function(code, message) {
  error <- expect_error(code, class = "cetastat_error_argument")
  expect_identical(gsub("\\s+", " ", conditionMessage(error)), message)
}

test_that("limits are allowed themselves only as `min` and `max`", {
  share <- 1
  expect_identical(expect_invisible(check_number(share, min = 1, max = 1)), 1)
  expect_refused(check_number(share, above = 1), "`share` must be a number above 1, not 1.")
  expect_refused(
    check_number(share, min = 0, below = 1),
    "`share` must be a number of at least 0 and below 1, not 1."
  )
  expect_refused(
    check_level(95),
    paste(
      "`level` must be a number above 0 and below 1, not 95.",
      "i It is a share of 1: for 95%, give 0.95."
    )
  )
})

test_that("what is not one finite number is described", {
  found <- list(
    "NA" = NA_real_, "Inf" = Inf, '"1"' = "1", "TRUE" = TRUE, "NULL" = NULL,
    "a numeric vector of length 2" = 1:2, "an object of class data.frame" = cars
  )
  for (text in names(found)) {
    x <- found[[text]]
    expect_refused(check_number(x), sprintf("`x` must be a finite number, not %s.", text))
  }
})

test_that("among several numbers, the first at fault is shown", {
  n <- c(1, 2.5, 3.5)
  expect_identical(check_number(n, scalar = FALSE), n)
  expect_refused(
    check_number(n, whole = TRUE, scalar = FALSE), "`n` must be whole numbers, not 2.5."
  )
  expect_error(check_number(numeric(), scalar = FALSE), "length 0", class = "cetastat_error")
})

test_that("an integer is returned as one, and never overflows", {
  expect_identical(check_integer(2^31 - 1), .Machine$integer.max)
  for (n in c(0, 1.5, 2^31)) expect_error(check_integer(n), "`n`", class = "cetastat_error")
})

test_that("flags, strings, choices and classes are checked", {
  x <- NA
  expect_refused(check_flag(x), "`x` must be TRUE or FALSE, not NA.")
  x <- ""
  expect_refused(check_string(x), '`x` must be one string, not "".')
  x <- "{h}"
  expect_refused(check_choice(x, c("hn", "hr")), '`x` must be one of "hn", "hr", not "{h}".')
  expect_refused(check_class(x, "lm", "a fit"), '`x` must be a fit, not "{h}".')
  expect_identical(check_choice("hr", c("hn", "hr")), "hr")
})

test_that("a missing argument is named", {
  checks <- list(
    function(n) check_number(n), function(n) check_integer(n), function(n) check_string(n),
    function(n) check_choice(n, "a"), function(n) check_class(n, "lm", "a fit")
  )
  for (check in checks) expect_refused(check(), "`n` is missing, and has no default.")
})

test_that("stray arguments are named without being evaluated", {
  expect_silent(check_no_dots())
  expect_refused(check_no_dots(levl = stop(), 2), "Unknown arguments: `levl` and `(unnamed)`.")
})
