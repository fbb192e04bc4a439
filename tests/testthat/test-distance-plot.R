test_that("the bars and the average curve enclose the same area", {
  for (transect in c("line", "point")) {
    fit <- fit_detection(porpoise$historic, 1.5, formula = ~ beaufort + Effort, transect = transect)
    plot <- plot(fit)
    bars <- ggplot2::layer_data(plot, 1)
    curve <- ggplot2::layer_data(plot, 2)
    power <- if (transect == "line") 1 else 2
    p <- summary(fit)$covered$estimate[1]
    expect_equal(sum(bars$ymax * (bars$xmax^power - bars$xmin^power)) / 1.5^power, p)
    expect_equal(weighted.mean(curve$y, curve$x^(power - 1)), p, tolerance = 0.01)
    expect_equal(nrow(ggplot2::layer_data(plot, 3)), nobs(fit))
  }
})

test_that("every plot draws", {
  fit <- fit_detection(porpoise$survey, 1.5, formula = ~ beaufort + Effort)
  binned <- fit_detection(porpoise$historic, cutpoints = 0:3 / 2)
  expect_draws(plot(fit, by = "beaufort", breaks = c(0, 0.5, 1.5)))
  expect_draws(plot(fit, by = "Effort", breaks = 4))
  expect_draws(plot(fit, type = "qq"))
  expect_draws(plot(binned, type = "qq"))
  expect_draws(plot(estimate_abundance(fit, regions = porpoise$regions), what = "groups"))
  expect_draws(plot(estimate_abundance(binned)))
  expect_draws(plot(estimate_g0(porpoise$historic, porpoise$survey)))
  expect_draws(plot(bootstrap_abundance(fit, n_boot = 50, seed = 1, threads = 1)))

  expect_refusal(plot(fit, by = "size"), "argument", "`by` must be one of")
  expect_refusal(plot(fit, breaks = c(0, 1)), "argument", "rise from 0 to 1.5")
  expect_refusal(plot(binned, breaks = 5), "argument", "binned")
})
