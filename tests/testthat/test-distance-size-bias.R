test_that("large groups that are seen further off do not inflate the default abundance", {
  withr::local_seed(1)
  ratios <- replicate(20, {
    survey <- world_survey(10000, 2024, size_effect = 0.3)
    total <- function(...) {
      total_row(estimate_abundance(without_remarks(fit_detection(survey, 2, ...))))$abundance
    }
    c(default = total(), plain = total(formula = ~1)) / 10000
  })
  expect_equal(mean(ratios["default", ]), 1, tolerance = 0.04)
  expect_gt(mean(ratios["plain", ]), 1.06)
})

test_that("the choice is stated and resampled, and a model that ignores size blocks", {
  survey <- withr::with_seed(1, world_survey(10000, 2024, size_effect = 0.3))
  expect_message(fit <- fit_detection(survey, 2), "log\\(size\\)", class = "cetastat_message_size")
  expect_identical(coef(fit), coef(expect_silent(fit_detection(survey, 2, formula = ~ log(size)))))
  boot <- bootstrap_total(bootstrap_abundance(fit, n_boot = 200, seed = 1, threads = 1))
  expect_equal(boot$abundance, total_row(estimate_abundance(fit))$abundance, tolerance = 0.02)
  for (model in list(list(formula = ~1), list(key = "unif", adjustment = "cos", nadj = 1))) {
    expect_warning(
      plain <- do.call(fit_detection, c(list(survey, 2), model)),
      class = "cetastat_warning_size_bias"
    )
    expect_identical(blocking_kinds(estimate_abundance(plain)), "size_bias")
  }
  expect_identical(blocking_kinds(compare_detection(plain, fit)), character())
})
