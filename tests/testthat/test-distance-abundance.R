test_that("strata share the error of the detection function", {
  survey <- tiny_survey()[-6, ]
  fit <- fit_detection(tiny_survey(), 1, formula = ~size)
  abundance <- function(theta) {
    sigma <- exp(theta[1] + theta[2] * survey$size)
    p <- sigma * sqrt(2 * pi) * (pnorm(1 / sigma) - 0.5)
    n <- c(rowsum(survey$size / p, survey$Region.Label)) * c(100 / 18, 300 / 24)
    c(n, sum(n))
  }
  gradient <- central_differences(abundance, coef(fit))
  table <- as.data.frame(estimate_abundance(fit))
  expect_equal(table$abundance, abundance(coef(fit)))
  expect_equal(
    (table$cv_detection * table$abundance)^2, diag(gradient %*% vcov(fit) %*% t(gradient)),
    tolerance = 1e-6
  )
})

test_that("the result is plain data with the promised columns", {
  fit <- fit_detection(porpoise$survey, 1.5)
  result <- estimate_abundance(fit, porpoise$strips, 0.5, level = 0.8)
  expect_identical(unserialize(serialize(result, NULL)), result)
  expect_named(
    as.data.frame(result)[1:8], c("label", "density", "abundance", "se", "cv", "lcl", "ucl", "df")
  )
  expect_output(print(result), "80% intervals.*g\\(0\\) = 0.5.*Total")
  expect_output(print(summary(result)), "strip.*Groups.*Expected group size.*cv_encounter")
})

test_that("the arguments are checked", {
  fit <- fit_detection(tiny_survey(), 1)
  expect_refusal(estimate_abundance(tiny_survey()), "argument", "result of fit_detection")
  expect_refusal(estimate_abundance(fit, convert_units = 0), "argument", "convert_units")
  expect_refusal(estimate_abundance(fit, er_var = "P2"), "argument", "er_var.*\"R2\", \"R3\"")
  expect_refusal(estimate_abundance(fit, er_method = 3), "argument", "er_method")
  expect_refusal(estimate_abundance(fit, level = 95), "argument", "level")
  expect_refusal(as.data.frame(estimate_abundance(fit), what = "pods"), "argument", "what")
})

test_that("single animals give the tables of pairs, at half the size", {
  survey <- porpoise$survey
  survey$distance[survey$Region.Label == survey$Region.Label[1]] <- NA
  with_size <- function(size) {
    survey$size <- ifelse(is.na(survey$distance), NA, size)
    without_remarks(
      estimate_abundance(fit_detection(survey, 1.5), g0 = c(estimate = 0.5, se = 0.1))
    )
  }
  single <- with_size(1)
  pairs <- with_size(2)
  expect_equal(single$groups, pairs$groups)
  expect_equal(single$size, transform(pairs$size, estimate = estimate / 2))
  expect_true(anyNA(single$size$estimate))
})
