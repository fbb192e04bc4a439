withr::local_options(cetastat.threads = 1)

test_that("a plan is made at the estimates, and at their unfavourable limits", {
  scarred <- scar_prevalence(usable_photos())
  resights <- resight_rate(simulated_photos)
  ask <- function(f, prevalence, resight) {
    f(years = 10, survival = 0.97, growth = 1.082, prevalence = prevalence, resight = resight)
  }
  plan <- ask(oregon_sample_size, scarred, resights)
  expect_identical(plan$n, ask(oregon_sample_size, scarred$estimate, resights$rate)$n)
  expect_identical(plan$n_cautious, ask(oregon_sample_size, scarred$lcl, confint(resights)[2])$n)
  expect_gt(plan$n_cautious, plan$n)
  expect_output(print(plan), "lower limit of prevalence")

  exact_power <- function(...) oregon_power(plan$n_cautious, method = "exact", ...)
  power <- ask(exact_power, scarred, resights)
  expect_equal(power$power_cautious, 0.81, tolerance = 0.02)
  ends <- oregon_projection(3, 0.9, 1, prevalence = scarred)
  expect_equal(ends$lcl, scarred$lcl * 0.9^(0:3))
  expect_equal(ends$ucl, scarred$ucl * 0.9^(0:3))
})

test_that("a doubt about the photos reaches every result that is built on them", {
  photos <- usable_photos()
  photos$category[1:2] <- NA
  expect_warning(best <- best_photos(photos), class = "cetastat_warning_missing")
  expect_no_warning(scarred <- scar_prevalence(best))
  for (result in list(
    best, scarred, oregon_projection(2, 0.97, 1, prevalence = scarred),
    oregon_power(50, 2, 0.97, 1, prevalence = scarred),
    oregon_sample_size(0.8, 10, 0.97, 1.082, prevalence = scarred)
  )) {
    expect_match(word_cautions(cautions_of(result)["missing"]), "^Left out 2 photos with no cat")
    expect_match(report_section(result)$warnings, "Left out 2 photos")
  }
  expect_output(print(scarred), "Warning: Left out 2 photos")
})

test_that("a result of the wrong kind or shape is refused", {
  refused <- function(prevalence, message) {
    expect_error(
      oregon_projection(2, 0.97, 1, prevalence = prevalence), message,
      class = "cetastat_error_argument"
    )
  }
  refused(scar_prevalence(usable_photos(), by = "sex"), "one group")
  refused(resight_rate(simulated_photos), "result of scar_prevalence")
  refused(scar_prevalence(toy_photos(id = 1:5)), "0 scarred of 5")
})
