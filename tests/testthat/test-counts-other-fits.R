test_that("update() and kfold() on other fits say what to do instead", {
  stored <- c(stored_results("format-2.rds"), stored_results("format-2-decisions.rds"))
  for (kind in setdiff(names(other_fits), "scar_gam")) {
    fit <- stored[[kind]]
    expect_stop(update(fit, . ~ 1), "argument", sprintf("Call `%s()` again", other_fits[[kind]]))
    expect_stop(kfold(fit, K = 2), "argument", sprintf("not a <%s>", kind))
  }
  expect_true(all(other_fits %in% getNamespaceExports("cetastat")))
  expect_stop(kfold(stored$detection_fit), "argument", "AIC()")
  expect_stop(kfold(stored$recapture_fit), "argument", "loo()")
  expect_stop(kfold(stored$zip_model), "argument", "zip_samples()")
})
