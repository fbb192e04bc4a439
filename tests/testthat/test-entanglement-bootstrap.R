resampled <- function(formula = minke ~ region, interviews = simulated_interviews,
                      fleet = table_5_fleet, ..., threads = 1) {
  without_remarks(as.data.frame(
    extrapolate_interviews(formula, interviews, fleet, "bootstrap", ..., threads = threads)
  ))
}

resampled_rates <- function(interviews, whales, n = 40000) {
  units <- data.frame(stratum = factor("a"), interviews, whales)
  resample_interview_blocks(1L, unit_kinds(units, "a"), n, n, 1L, 1L, NULL)[[1]][, 1]
}

bootstrap_reference <- function(species) {
  reference <- entanglement_case(paste("recipe", species, "region"))
  reference[paste0("bootstrap_seed1_", c("lower", "upper"))]
}

test_that("minke limits agree with the reference within Monte Carlo error", {
  total <- resampled(n_boot = 50000, seed = 1)[4, ]
  expect_each_near(total[c("lcl", "ucl")], bootstrap_reference("minke"), 0.015)
})

# Nine whales give a lumpy distribution, whose quantiles jump by 4 between seeds. So limits are
# compared by their exact tail probabilities.
test_that("humpback limits, and the reference's, cut off the right tails", {
  draws <- expand.grid(north = 0:20, west_two = 0:12, west_one = 0:15)
  chance <- with(draws, {
    dbinom(north, 41, 5 / 42) * dbinom(west_two, 71, 1 / 72) *
      dbinom(west_one, 71 - west_two, 2 / 71)
  })
  totals <- with(draws, north * 253.1 / 41 + (2 * west_two + west_one) * 418.9 / 71)
  ours <- resampled(humpback ~ region, seed = 1)[4, ]
  for (limits in list(c(ours$lcl, ours$ucl), bootstrap_reference("humpback"))) {
    below <- vapply(limits, function(limit) sum(chance[totals < limit - 1e-6]), 0)
    up_to <- vapply(limits, function(limit) sum(chance[totals < limit + 1e-6]), 0)
    expect_true(all(below < c(0.025, 0.975) + 0.005 & up_to > c(0.025, 0.975) - 0.005))
  }
})

test_that("replicates have the distribution of s - 1 units drawn with replacement", {
  interviews <- c(1, 1, 3, 5)
  whales <- c(0, 0, 2, 1)
  picks <- as.matrix(expand.grid(1:4, 1:4, 1:4))
  exact <- rowSums(matrix(whales[picks], 64)) / rowSums(matrix(interviews[picks], 64))
  values <- unique(exact)
  counts <- tabulate(match(resampled_rates(interviews, whales), values), length(values))
  expect_equal(sum(counts), 40000)
  expect_gt(chisq.test(counts, p = tabulate(match(exact, values)) / 64)$p.value, 0.001)
})

test_that("their variance is that of eq. 7, or Poisson for one unit", {
  whales <- rep(0:3, c(400, 60, 30, 10))
  expect_equal(var(resampled_rates(1, whales)) / (var(whales) / 500), 1, tolerance = 0.03)
  lone <- 4 * resampled_rates(4, 6)
  expect_each_near(c(mean(lone), var(lone)), c(6, 6), 0.03)
})

test_that("the finite population correction shrinks the limits towards the estimate", {
  plain <- resampled(n_boot = 999, seed = 1)[1:3, ]
  corrected <- resampled(n_boot = 999, seed = 1, fpc = TRUE)[1:3, ]
  expect_equal(
    corrected$ucl - plain$estimate,
    (plain$ucl - plain$estimate) * sqrt(1 - plain$interviews / plain$vessels)
  )
})

test_that("the seed alone decides the result", {
  expected <- resampled(n_boot = 1001, seed = 5)
  expect_identical(resampled(n_boot = 1001, seed = 5, threads = 2), expected)
  reversed <- simulated_interviews[157:1, ]
  expect_equal(resampled(interviews = reversed, n_boot = 1001, seed = 5), expected)
  expect_false(identical(resampled(n_boot = 1001, seed = 6), expected))

  withr::local_seed(1)
  before <- .Random.seed
  resampled(n_boot = 10, seed = 5)
  expect_identical(.Random.seed, before)
  expect_identical(resampled(n_boot = 99), withr::with_seed(1, resampled(n_boot = 99)))
})

test_that("replicates that would not fit in memory are refused", {
  withr::local_options(cetastat.max_bytes = 1e6)
  expect_stop(resampled(n_boot = 1e6), "memory", "Lower `n_boot`")
})

test_that("a cluster gives the same result as threads", {
  local_cluster_plan()
  expect_identical(
    resampled(n_boot = 1001, seed = 5, backend = "future"), resampled(n_boot = 1001, seed = 5)
  )
})
