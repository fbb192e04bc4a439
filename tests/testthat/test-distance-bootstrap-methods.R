test_that("the summary has the paper's tables", {
  g0 <- estimate_g0(porpoise$historic, porpoise$survey, truncation = 1.5)
  boot <- bootstrap_abundance(
    fit_detection(porpoise$survey, 1.5), porpoise$strips, g0,
    n_boot = 100, seed = 1, threads = 1
  )
  table <- summary(boot, level = 0.9)
  x <- total_row(boot)$abundance
  expect_equal(
    unlist(table[table$label == "Total" & table$quantity == "abundance", 4:9]),
    c(
      Median = median(x), Mean = mean(x), SE = sd(x), CV = sd(x) / mean(x), Min = min(x),
      Max = max(x)
    )
  )
  total <- table[table$label == "Total" & table$quantity == "abundance", ]
  expect_true(total$LCL <= quantile(x, 0.05) + 1e-9 && total$UCL >= quantile(x, 0.95) - 1e-9)
  parts <- as.data.frame(boot, what = "parts")
  expect_equal(
    unlist(table[table$part == "strip" & table$quantity == "effort", c("LCL", "UCL")]),
    quantile(parts$effort[parts$part == "strip"], c(0.05, 0.95)),
    ignore_attr = TRUE
  )
  expect_equal(table$quantity[table$part == "strip"], c(
    "covered_area", "effort", "groups", "encounter_rate", "mean_size", "group_density",
    "individuals", "individual_density"
  ))
  expect_equal(
    table$quantity[table$part == "g0"],
    c(paste0(rep(c("D_", "g0_", "effort_"), each = 4), 0:3), "g0")
  )
  expect_output(print(table), "90% intervals.*Inlets_North: strips.*Total: g\\(0\\)")
  expect_output(print(table[1:2, c("label", "Mean")]), "MWB_North")
  expect_s3_class(as.data.frame(table), "data.frame", exact = TRUE)
  expect_identical(unserialize(serialize(boot, NULL)), boot)
})

test_that("one replicate of one stratum keeps its shape", {
  boot <- bootstrap_abundance(fit_detection(porpoise$historic, 1.5), n_boot = 1, threads = 1)
  expect_equal(nrow(as.data.frame(boot)), 1)
  expect_equal(nrow(as.data.frame(boot, what = "g0")), 0)
  expect_output(print(summary(boot)), "Individuals: density")
})
