test_that("PBR gives the reference values", {
  for (case in entanglement_cases("^pbr")) {
    limit <- do.call(pbr, as.list(numbers_in_case(case)))
    expect_each_near(limit[c("n_min", "pbr")], entanglement_case(case))
  }
})

test_that("abundance may be named parts or draws", {
  expect_equal(pbr(c(cv = 0.5, estimate = 695))$pbr, pbr(695, 0.5)$pbr)
  expect_each_near(pbr(c(100, 200, 300, 400))[c("n_min", "pbr")], c(160, 1.6))
})

test_that("invalid input is refused", {
  expect_stop(pbr(), "argument", "`abundance` is missing")
  expect_stop(pbr(695), "argument", "`cv` is needed")
  expect_stop(pbr(c(estimate = 695)), "argument", "`cv` is needed")
  expect_stop(pbr(0, 0.5), "argument", "`abundance` must be a number above 0, not 0")
  expect_stop(pbr(695, -1), "argument", "`cv` must be a number of at least 0, not -1")
  expect_stop(pbr(695, Inf), "argument", "not Inf")
  expect_stop(pbr(1:5, 0.5), "argument", "one number when `cv` is given")
  expect_stop(pbr(c(5, -1, 3)), "argument", "must be numbers above 0, not -1")
  expect_stop(pbr(695, 0.5, r_max = 0), "argument", "`r_max` must be a number above 0")
  for (bad in c(0.05, 1.1)) {
    expect_stop(pbr(695, 0.5, recovery = bad), "argument", "at least 0.1 and at most 1")
  }
})
