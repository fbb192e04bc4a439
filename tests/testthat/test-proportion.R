test_that("intervals are those of prop.test() and binom.test(), at the edges too", {
  for (x in c(0, 1, 7, 12)) {
    ours <- function(interval) unname(unlist(proportion_estimate(x, 12, interval, 0.9)[-1]))
    wilson <- suppressWarnings(prop.test(x, 12, conf.level = 0.9, correct = FALSE))
    expect_equal(ours("wilson"), as.vector(wilson$conf.int))
    expect_equal(ours("exact"), as.vector(binom.test(x, 12, conf.level = 0.9)$conf.int))
    expect_true(all(ours("wald") >= 0 & ours("wald") <= 1))
  }
})

test_that("no trial gives no estimate", {
  for (interval in c("exact", "jeffreys", "wilson", "wald")) {
    table <- expect_silent(proportion_estimate(c(0, 1), c(0, 2), interval, 0.95))
    expect_identical(unlist(table[1, ], use.names = FALSE), rep(NA_real_, 3))
    expect_false(anyNA(table[2, ]))
  }
})
