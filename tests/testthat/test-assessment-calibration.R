test_that("of every kind of input, few clear a stock at its limit, and the interval covers", {
  skip_on_cran()
  withr::local_seed(1)
  stocks <- lapply(abundance_kinds, function(kind) without_remarks(kind()))
  run <- function(kind, ratio = 1) assess_simulated(sample(stocks, 1)[[1]], kind, ratio)
  for (kind in names(entanglement_kinds)) {
    expect_true(is_rare(function() run(kind)[["within"]]), label = paste(kind, "clears seldom"))
    expect_true(is_rare(function() !run(kind)[["covered"]]), label = paste(kind, "covers"))
  }
  kinds <- rep(names(entanglement_kinds), 3)
  cleared <- vapply(kinds, function(kind) run(kind, 0.1)[["within"]], NA)
  expect_gt(mean(cleared), 0.5)
})
