test_that("each number has its own digits, and its whole part in full", {
  expect_identical(
    format_number(c(a = 17234.6, b = 0.35449, c = 2, d = 1e6, e = NA)),
    c("17,235", "0.354", "2", "1,000,000", "NA")
  )
  expect_identical(format_number(numeric()), character())
  expect_identical(format_percent(c(0.273, 0.0012, 1)), c("27%", "0.12%", "100%"))
})

test_that("a sentence does not depend on the user's decimal mark", {
  withr::local_options(OutDec = ",")
  expect_identical(expect_silent(format_number(1234.56, 5)), "1,234.6")
})

test_that("an interval states its level in full", {
  expect_identical(format_estimate(3.14159, 2, 4500, 0.975), "3.14 (97.5% interval 2 to 4,500)")
  expect_equal(interval_probs(0.9), c(0.05, 0.95))
})
