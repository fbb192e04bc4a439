test_that("rows with a missing covariate are dropped and counted", {
  data <- with_cells(simulated_interviews, "depth_m", 1:2, NA)
  expect_message(
    fit <- risk_regression(minke ~ poly(depth_m, 2), data), "2 rows",
    class = "cetastat_message_dropped"
  )
  expect_each_near(summary(fit)[c("n", "dropped")], c(155, 2))
  expect_equal(coef(fit), coef(risk_regression(minke ~ poly(depth_m, 2), data[-(1:2), ])))
  expect_equal(summary(risk_regression(minke ~ depth_m, scottish_districts))$dropped, 0)
})

test_that("an offset replaces the default exposure", {
  expect_equal(
    coef(risk_regression(minke ~ depth_m + offset(log(interviews)), scottish_districts)),
    coef(risk_regression(minke ~ depth_m, scottish_districts))
  )
})

test_that("a formula may use a dot, the caller's constants and any case", {
  degree <- 2
  expect_length(coef(risk_regression(Minke ~ poly(Depth_m, degree), scottish_districts)), 3)
  west <- "W"
  expect_length(coef(risk_regression(minke ~ I(region == west), scottish_districts)), 2)
  expect_named(
    coef(risk_regression(minke ~ ., simulated_interviews[c("minke", "gear_km")])),
    c("(Intercept)", "gear_km")
  )
})

test_that("`by` names the points of a line", {
  expect_equal(
    summary(risk_regression(minke ~ depth_m, scottish_districts, "linear", by = "region"))$n, 3
  )
  expect_equal(summary(risk_regression(minke ~ depth_m, scottish_districts[-1], "linear"))$n, 15)
})

test_that("what has no slope, and faulty data, are refused", {
  refuses <- function(kind, message, formula = minke ~ depth_m, data = simulated_interviews, ...) {
    expect_stop(risk_regression(formula, data, ...), kind, message)
  }
  spoilt <- function(column, value) with_cells(simulated_interviews, column, 3, value)
  for (method in c("glm", "linear")) {
    refuses("estimable", "no residual degrees", data = scottish_districts[5:6, ], method = method)
    refuses("estimable", '"radius_km" is constant or collinear', minke ~ radius_km, method = method)
    refuses("estimable", "collinear", minke ~ depth_m + I(2 * depth_m), method = method)
    refuses("estimable", "only zeros", 0 * minke ~ depth_m, method = method)
  }
  refuses("estimable", "region is constant", minke ~ region, simulated_interviews[1:12, ])
  refuses("missing", "a missing count is not a zero", data = spoilt("minke", NA))
  refuses("value", "row 3 is 0.5", data = spoilt("minke", 0.5))
  refuses("value", "row 3 is Inf", data = spoilt("depth_m", Inf))
  refuses("type", 'row 3 is "deep"', data = spoilt("depth_m", "deep"))
  refuses("value", "must be finite", minke ~ log(depth_m), spoilt("depth_m", 0))
  refuses("value", "numbers above 0", data = spoilt("gear_km", 0), exposure = "gear_km")
  refuses("value", "be the log of an exposure", minke ~ gear_km + offset(depth_m))
  refuses("column", "has no column soak", minke ~ soak)
  refuses("column", "no column district", data = simulated_interviews[-2], method = "linear")
  refuses("argument", "with a covariate", minke ~ 1)
  refuses("argument", "no random effect", minke ~ depth_m + (1 | district))
  refuses("argument", "`by` must be NULL", by = "district")
  refuses("argument", "has an offset", minke ~ depth_m + offset(log(gear_km)), exposure = "gear_km")
  refuses("formula", "cannot be evaluated", minke ~ nonesuch(depth_m))
})
