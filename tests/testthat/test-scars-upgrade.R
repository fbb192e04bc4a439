released <- function(kind) readRDS(test_path("fixtures", "format-1.rds"))[[kind]]$result

test_that("a stored model's warnings become cautions", {
  fit <- released("scar_clm")
  fit$warnings <- "step factor reduced"
  expect_match(word_cautions(cautions_of(fit)["convergence"]), "not have converged: step factor")
  expect_output(print(summary(fit)), "positive means more scars.*step factor")
  expect_match(report_section(fit)$warnings, "step factor")
})

test_that("a stored study is checked for whether it can be done", {
  plan <- released("scar_sample_size")
  expect_true(as.data.frame(plan)$feasible)
  plan$population <- 100
  expect_match(word_cautions(cautions_of(plan)["infeasible"]), "cannot be done")
  expect_match(describe_photo_effort(plan), "^A photo study.*cannot be done")
  expect_output(print(released("scar_power")), "births and deaths are left out")
})
