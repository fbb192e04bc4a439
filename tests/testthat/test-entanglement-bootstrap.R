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

test_that("limits agree with the reference within Monte Carlo error", {
  for (species in c("minke", "humpback")) {
    reference <- entanglement_case(paste("recipe", species, "region"))
    total <- resampled(reformulate("region", species), n_boot = 50000, seed = 1)[4, ]
    errors <- c(total$lcl, total$ucl) - reference[paste0("bootstrap_seed1_", c("lower", "upper"))]
    expect_lt(max(abs(errors)) / sqrt(total$variance), 0.1)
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
  expect_equal(resampled(interviews = simulated_interviews[157:1, ], n_boot = 1001, seed = 5), expected)
  expect_false(identical(resampled(n_boot = 1001, seed = 6), expected))

  withr::local_seed(1)
  before <- .Random.seed
  resampled(n_boot = 10, seed = 5)
  expect_identical(.Random.seed, before)
  expect_identical(resampled(n_boot = 99), withr::with_seed(1, resampled(n_boot = 99)))
})

test_that("a cluster gives the same result as threads", {
  local_cluster_plan()
  expect_identical(
    resampled(n_boot = 1001, seed = 5, backend = "future"), resampled(n_boot = 1001, seed = 5)
  )
})
