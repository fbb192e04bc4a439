test_that("a summary names the levels, and takes other quantiles", {
  fit <- zip_samples(quick_model(availability = ~season), n.iter = 100, check = FALSE)
  table <- summary(fit, c("phi_sl", "year_sl[4]"), probs = 0.1)
  expect_named(table, c("level", "mean", "sd", "10%", "Rhat", "n.eff", "ess_tail"))
  expect_identical(table$level, c("fall", "spring", "2018"))
  expect_equal(table["phi_sl[2]", "10%"], unname(quantile(as.matrix(fit)[, "phi_sl[2]"], 0.1)))
  expect_output(print(fit), "2 chains of 100 draws.*phi_sl\\[2\\] +spring.*96 more nodes")
  expect_error(summary(fit, "phi"), "phi_sl", class = "cetastat_error_argument")
})

test_that("one draw, or nodes by row alone, can be summarised", {
  model <- quick_model(n.chains = 1)
  expect_true(all(is.na(summary(zip_samples(model, n.iter = 1, check = FALSE))$Rhat)))
  expect_output(print(zip_samples(model, "z_sl", n.iter = 50)), "z_sl\\[20\\].*150 more")
})

test_that("a summary answers to the parts of coda's, and stays a table", {
  fit <- short_fit(
    formula = sl ~ block + (1 | year), data = sandlance, thin = 2,
    variable.names = c("beta_sl", "var_year_sl", "z_sl[1:6]")
  )
  plain <- coda::as.mcmc.list(lapply(fit, identity))
  expected <- summary(plain)
  found <- summary(fit)
  for (part in names(expected)) expect_equal(found[[part]], expected[[part]], label = part)
  expect_equal(found$statistics, expected$statistics)
  expect_equal(found[3:2, ]$quantiles, expected$quantiles[3:2, ])
  expect_equal(summary(fit, "var_year_sl")$statistics, summary(plain[, "var_year_sl"])$statistics)
  expect_equal(
    summary(fit, quantiles = c(0.1, 0.9))$quantiles, summary(plain, c(0.1, 0.9))$quantiles
  )
  expect_named(found, c("level", "mean", "sd", "2.5%", "50%", "97.5%", "Rhat", "n.eff", "ess_tail"))
  expect_identical(found$mean, unname(found$statistics[, "Mean"]))
  expect_identical(found[["beta_sl[2]", "sd"]], found[2:3]$sd[2])
  expect_null(found$nothing)
})
