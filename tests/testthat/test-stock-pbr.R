test_that("PBR gives the reference values", {
  for (case in entanglement_cases("^pbr")) {
    limit <- do.call(pbr, as.list(numbers_in_case(case)))
    expect_each_near(limit[c("n_min", "pbr")], entanglement_case(case))
  }
})

test_that("abundance may be named parts or draws", {
  expect_equal(pbr(c(cv = 0.5, estimate = 695))$pbr, pbr(695, 0.5)$pbr)
  expect_each_near(pbr(100:400)[c("n_min", "pbr")], c(160, 1.6))
})

test_that("invalid input is refused", {
  expect_stop(pbr(), "argument", "`abundance` is missing")
  expect_stop(pbr(695), "argument", "`cv` is needed")
  expect_stop(pbr(c(estimate = 695)), "argument", "`cv` is needed")
  expect_stop(pbr(0, 0.5), "argument", "`abundance` must be a number above 0, not 0")
  expect_stop(pbr(695, -1), "argument", "`cv` must be a number of at least 0, not -1")
  expect_stop(pbr(695, Inf), "argument", "not Inf")
  expect_stop(pbr(1:5, 0.5), "argument", "one number for each `cv`")
  expect_stop(pbr(c(5, -1, 3)), "argument", "must be numbers above 0, not -1")
  expect_stop(pbr(695, 0.5, r_max = 0), "argument", "`r_max` must be a number above 0")
  for (bad in c(0.05, 1.1)) {
    expect_stop(pbr(695, 0.5, recovery = bad), "argument", "at least 0.1 and at most 1")
  }
})

test_that("a percentage is not taken for a share", {
  expect_stop(pbr(695, 0.5, r_max = 4), "argument", "for 4%, give 0.04")
  expect_stop(pbr(695, 0.5, r_max = 1), "argument", "below 1")
  expect_stop(pbr(695, 0.5, recovery = 50), "argument", "for 50%, give 0.5")
  expect_warning(pbr(695, 0.5, r_max = 0.4), "40% a year", class = "cetastat_warning_percent")
  expect_warning(limit <- pbr(695, 50), "give 0.5", class = "cetastat_warning_percent")
  expect_named(cautions_of(limit), "percent")
  expect_warning(pbr(c(estimate = 695, cv = 3.1)), class = "cetastat_warning_percent")
  expect_silent(pbr(695, 3))
})

test_that("an abundance result gives its total or a region, and a bootstrap its replicates", {
  example_detection <- fit_detection(porpoise$survey, truncation = 1.5)
  abundance <- estimate_abundance(example_detection)
  rows <- as.data.frame(abundance)
  rows <- rows[match(c("MWB_North", "MWB_South", "Total"), rows$label), ]
  expect_equal(pbr(abundance)$pbr, pbr(rows$abundance[3], rows$cv[3])$pbr)
  expect_equal(pbr(abundance, region = "mwb_north ")$pbr, pbr(rows$abundance[1], rows$cv[1])$pbr)
  boot <- without_remarks(bootstrap_abundance(example_detection, n_boot = 50, seed = 1))
  totals <- subset(as.data.frame(boot), label == "Total")$abundance
  expect_equal(pbr(boot)$n_min, unname(quantile(totals, 0.2)))
  expect_equal(mortality(exactly(100), 10, 0.5, boot)$limit[1], pbr(boot)$pbr)
  expect_stop(pbr(chapman(10, 9, 2)), "argument", "not an object of class chapman_estimate")
})
