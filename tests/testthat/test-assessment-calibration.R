test_that("a stock at its limit is seldom cleared, and one far below it usually is", {
  skip_on_cran()
  withr::local_seed(1)
  stocks <- lapply(abundance_kinds, function(kind) without_remarks(kind()))
  rates <- function(ratio, runs) {
    vapply(names(entanglement_kinds), function(kind) {
      rowMeans(vapply(rep_len(stocks, runs), assess_simulated, logical(4), kind, ratio))
    }, numeric(4))
  }
  at_limit <- rates(1, 28)
  expect_lte(mean(at_limit["within", ]), 0.05)
  expect_lte(max(at_limit["within", ]), qbinom(0.9995, 28, 0.05) / 28)
  expect_gte(mean(at_limit["honest", ]), 0.94)
  expect_gt(mean(rates(0.1, 3)["within", ]), 0.5)
})
