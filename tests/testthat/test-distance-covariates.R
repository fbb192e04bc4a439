test_that("a factor gives the fits of its levels apart", {
  historic <- porpoise$historic
  apart <- vapply(0:3, function(b) coef(fit_detection(historic[historic$beaufort == b, ], 1.5)), 0)
  together <- function(formula) unname(coef(fit_detection(historic, 1.5, formula = formula)))
  expect_equal(together(~ 0 + factor(beaufort)), apart)
  expect_equal(together(~ factor(beaufort)), c(apart[1], apart[-1] - apart[1]))
})

test_that("the units and coding of covariates do not matter", {
  survey <- porpoise$historic
  loglik <- function(formula) c(logLik(fit_detection(survey, 1.5, "hr", formula)))
  expect_equal(loglik(~ I(2e9 + 1e6 * beaufort)), loglik(~beaufort))
  expect_equal(loglik(~ poly(beaufort, 3)), loglik(~ ordered(beaufort)))
  survey$day <- as.Date("2019-07-01") + survey$beaufort
  expect_equal(loglik(~day), loglik(~ scale(beaufort)))
})

test_that("text becomes a factor in C order, without levels that truncation empties", {
  survey <- tiny_survey()
  survey$observer <- c("b", "Z", "far", "b", "Z", NA, "b", "Z", "b", "Z", "b")
  fit <- fit_detection(survey, 0.8, formula = ~observer)
  expect_named(coef(fit), c("scale:(Intercept)", "scale:observerb"))
  survey$observer <- structure(factor(survey$observer, c("far", "b", "Z")), label = "Who")
  class(survey$observer) <- c("labelled", "factor")
  expect_named(coef(fit_detection(survey, 0.8, formula = ~observer))[2], "scale:observerZ")
})

test_that("predictions hold on one new row, and need nothing of the workspace", {
  make <- function() {
    ballast <- runif(1e5)
    degree <- 2
    is_group <- function(size) size > 1
    fit_detection(porpoise$historic, 1.5,
      formula = ~ poly(beaufort, degree) + scale(size) + factor(is_group(size))
    )
  }
  saved <- serialize(make(), NULL)
  expect_lt(length(saved), 2e5)
  fit <- unserialize(saved)
  row <- as.integer(names(fitted(fit))[200])
  expect_equal(predict(fit, porpoise$historic[row, ])$estimate, fitted(fit)[[200]])
})

test_that("faults in covariates are named", {
  survey <- cbind(tiny_survey(), sea = c(1, 2, 1, 2, NA, NA, 1, 2, 1, 2, 1), boat = "Tern")
  fit <- function(formula, ...) fit_detection(survey, 1, formula = formula, ...)
  expect_refusal(fit(~sea), "missing", "sea.*row 5 is NA\\.")
  expect_refusal(fit(~swell), "column", "no column swell")
  expect_refusal(fit(~pi), "column", "no column pi")
  expect_refusal(fit(~boat), "aliased", "boat is aliased")
  expect_refusal(fit(~ Area + Region.Label), "aliased", "Region.LabelB is aliased")
  expect_refusal(
    fit(~ log(size - 1)), "value", "log\\(size - 1\\) must be finite.*row 1 is -Inf"
  )
  expect_refusal(fit(~ unheard_of(size)), "formula", "cannot be evaluated")
  expect_refusal(fit(~distance), "formula", "cannot use `distance`")
  expect_refusal(fit(~ (1 | boat)), "formula", "cannot use `\\|`")
  expect_refusal(fit(~0), "formula", "a scale")
  expect_refusal(fit(distance ~ size), "argument", "one-sided")
  expect_refusal(fit(~size, key = "unif"), "formula", "uniform key has no scale")

  by_stratum <- fit(~ Region.Label + size)
  new <- function(...) predict(by_stratum, data.frame(...))
  expect_refusal(new(Region.Label = "C", size = 1), "value", "Region.Label.*row 1 is \"C\"")
  expect_refusal(new(Region.Label = "A", size = "big"), "type", "size")
  expect_refusal(new(size = 1), "column", "newdata.*no column Region.Label")
})
