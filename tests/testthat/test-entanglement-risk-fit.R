test_that("count models equal stats::glm()", {
  data <- transform(simulated_interviews, years = 1 + interview %% 10)
  formulas <- c(
    minke ~ depth_m, minke ~ region + poly(gear_km, 2), minke ~ 0 + region + log(depth_m),
    minke + humpback ~ part_time * depth_m
  )
  for (formula in formulas) {
    for (family in c("poisson", "quasipoisson")) {
      peer <- glm(formula, family, data, offset = log(years))
      fit <- risk_regression(
        formula, data,
        family = family, exposure = "years", level = 0.9, interval = "wald"
      )
      table <- as.data.frame(fit)
      expect_each_near(table[2:5], as.vector(coef(summary(peer))), 1e-8)
      expect_equal(vcov(fit), vcov(peer))
      q <- if (family == "poisson") qnorm(0.95) else qt(0.95, df.residual(peer))
      expect_equal(table$ratio_ucl, unname(exp(coef(peer) + q * sqrt(diag(vcov(peer))))))

      at <- transform(data[1, ], region = "W", part_time = FALSE, years = 1)
      at[c("depth_m", "gear_km")] <- lapply(data[c("depth_m", "gear_km")], median)
      covariate <- names(fit$effects)[1]
      curve <- fit$effects[[1]]$curve
      at[[covariate]] <- curve$value[2]
      expect_equal(curve$estimate[2], unname(predict(peer, at, type = "response")))
    }
  }
})

test_that("the dispersion is not floored at 1", {
  data <- data.frame(whales = c(4, 5, 5, 6, 6, 7), depth = 1:6)
  expect_lt(summary(risk_regression(whales ~ depth, data))$dispersion, 0.1)
})

test_that("the linear method equals stats::lm() on the means of districts", {
  means <- aggregate(cbind(minke, depth_m, gear_km) ~ district, simulated_interviews, mean)
  for (formula in c(minke ~ depth_m, minke ~ depth_m + gear_km, minke ~ 0 + depth_m)) {
    peer <- lm(formula, means)
    table <- risk_regression(formula, simulated_interviews, "linear", interval = "wald")$terms
    expect_each_near(table[2:7], c(coef(summary(peer)), confint(peer)), 1e-8)
    expect_equal(table$r_squared[1], summary(peer)$r.squared)
  }
})

test_that("a level with no whale warns", {
  expect_warning(
    risk_regression(humpback ~ region, simulated_interviews),
    class = "cetastat_warning_convergence"
  )
  expect_silent(risk_regression(minke ~ region, simulated_interviews))
})

test_that("a perfect fit has no standard error to give", {
  data <- data.frame(whales = 2, interviews = 4, depth = 1:5)
  for (method in c("glm", "linear")) {
    expect_stop(risk_regression(whales ~ depth, data, method), "estimable", "a perfect fit")
  }
})
