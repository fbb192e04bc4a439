test_that("the paper's shares come with exact intervals", {
  shares <- entanglement_shares(simulated_interview_whales)
  rows <- shares[shares$category %in% c("dead", "ground line"), ]
  expect_equal(paste(rows$species, rows$x, rows$n, rows$unknown), c(
    "humpback 3 9 0", "humpback 3 5 4", "minke 41 50 0", "minke 31 38 12"
  ))
  exact <- mapply(function(x, n) binom.test(x, n)$conf.int, rows$x, rows$n)
  expect_equal(rbind(rows$lcl, rows$ucl), exact)
})

test_that("Jeffreys' interval is the quantiles of its Beta, closed at 0 and 1", {
  whales <- data.frame(fate = factor(rep(c("dead", "alive"), c(3, 6)), c("dead", "alive", "lost")))
  shares <- entanglement_shares(whales, "fate", interval = "jeffreys", level = 0.9)
  expect_equal(c(shares$lcl[1], shares$ucl[1]), qbeta(c(0.05, 0.95), 3.5, 6.5))
  expect_equal(c(shares$lcl[3], shares$ucl[3]), c(0, qbeta(0.95, 0.5, 9.5)))
})

test_that("spellings are merged, and unknown cases set aside", {
  whales <- data.frame(
    Species = c("Minke", "minke ", "minke", "minke", "fin"),
    OUTCOME = c("Dead", " dead", "?", NA, "")
  )
  shares <- entanglement_shares(whales, unknown = "?")
  expect_equal(with(shares, paste(species, x, n, unknown)), c("fin 0 0 1", "minke 2 2 2"))
  expect_equal(shares$estimate, c(NA, 1))
})

test_that("invalid tables are refused", {
  expect_stop(entanglement_shares(simulated_incidents), "column", "outcome and gear_part")
  expect_stop(entanglement_shares(data.frame(outcome = NA)), "missing", "none is known")
  expect_stop(
    entanglement_shares(data.frame(species = NA, outcome = "dead")), "missing", "missing species"
  )
  expect_stop(entanglement_shares(simulated_interview_whales, 1), "argument", "`variables`")
})

test_that("random tables give shares that add to 1, or a classed error", {
  withr::local_seed(8)
  totals <- unlist(lapply(1:60, function(i) {
    n <- sample(6, 1)
    whales <- data.frame(
      species = sample(c("a", "B"), n, replace = TRUE),
      outcome = sample(c("dead", "{x}", "unknown", NA), n, replace = TRUE)
    )
    shares <- result_or_null(entanglement_shares(whales))
    if (!is.null(shares)) with(shares[shares$n > 0, ], tapply(estimate, species, sum))
  }))
  expect_gt(length(totals), 30)
  expect_equal(range(totals), c(1, 1))
})

test_that("the default interval covers every share of a few whales", {
  for (n in c(2, 9)) {
    dead <- rep(0:n, each = n)
    whales <- data.frame(species = dead, outcome = ifelse(seq_len(n) <= dead, "dead", "alive"))
    limits <- subset(entanglement_shares(whales), category == "dead")
    coverage <- vapply(ppoints(200), function(truth) {
      sum(dbinom(limits$x, n, truth)[limits$lcl <= truth & truth <= limits$ucl])
    }, 0)
    expect_gte(min(coverage), 0.95)
  }
})
