uncertain_entanglements <- function(x, stratum = NULL, species = NULL) {
  read_deaths(x, 10, 1, NULL, 0, stratum, species)$inputs$entanglements
}
uncertain_fatal <- function(x, species = NULL) read_share(x, "fatal", species = species)

test_that("an extrapolation is gamma, even with no whale reported", {
  humpback <- extrapolate_interviews(humpback ~ region, simulated_interviews, table_5_fleet)
  east <- withr::with_seed(1, draw_uncertain(uncertain_entanglements(humpback, "E"), 5))
  expect_equal(east, withr::with_seed(1, rgamma(5, shape = 0.5, scale = 345.4 / 43)))
  expect_equal(uncertain_entanglements(humpback)$estimate, humpback$estimate[4])
  west <- humpback[3, ]
  draws <- function(df) {
    withr::with_seed(1, draw_uncertain(uncertain_entanglements(replace(west, "df", df)), 1e5))
  }
  expect_equal(var(draws(Inf)), west$variance + (418.9 / 72)^2 / 2, tolerance = 0.03)
  expect_equal(mean(draws(3) > quantile(draws(Inf), 0.95)), pt(qnorm(0.05), 3), tolerance = 0.03)
  expect_output(print(mortality(west, 10, 0.3, 272, 0, n_draws = 10)), "23.3 entanglements .W.")
  expect_stop(uncertain_entanglements(humpback, "S"), "argument", '"Total", not "S"')
  expect_stop(uncertain_entanglements(exactly(100), "W"), "argument", "`stratum` must be NULL")
})

test_that("vessels left out of an extrapolation are still mentioned", {
  minke <- without_remarks(extrapolate_interviews(
    minke ~ district, simulated_interviews, scottish_districts,
    unsampled = "drop"
  ))
  expect_output(print(mortality(minke, 10, 0.8, 695, 0, n_draws = 10)), "Kinlochbervie")
})

test_that("two lists are read from any of their results, and a bound is fixed", {
  humpback <- uncertain_entanglements(chapman(10, 9, 2))
  expect_equal(humpback$estimate, 107 / 3)
  expect_equal(uncertain_entanglements(simulated_matches(), species = "humpback"), humpback)
  expect_equal(uncertain_entanglements(chapman(10, 9, 2:4)[1, ]), humpback)
  expect_warning(
    least <- uncertain_entanglements(chapman(10, 9, 2:4)),
    class = "cetastat_warning_minimum"
  )
  expect_equal(least$estimate, 21)
  bound <- uncertain_entanglements(chapman_lower_bound(24, 26))
  expect_equal(draw_uncertain(bound, 2), c(233, 233))
  expect_true(is_minimum(bound))
  expect_stop(
    without_remarks(uncertain_entanglements(chapman(24, 26, 0))), "argument", "has no estimate"
  )
  expect_stop(
    without_remarks(uncertain_entanglements(simulated_matches())), "argument", "several species"
  )
})

test_that("the fatal fraction may be counts or shares", {
  expected <- uncertain_fatal(c(dead = 41, alive = 9))
  shares <- entanglement_shares(simulated_interview_whales)
  expect_equal(uncertain_fatal(c(known = 50, Dead = 41)), expected)
  expect_equal(uncertain_fatal(shares, "minke"), expected)
  expect_stop(uncertain_fatal(shares), "argument", "several species")
  expect_stop(
    uncertain_fatal(entanglement_shares(simulated_interview_whales, "gear_part")), "argument",
    'no category "dead"'
  )
})

test_that("impossible inputs are refused", {
  expect_stop(uncertain_fatal(1.2), "argument", "at least 0 and at most 1, not 1.2")
  expect_stop(uncertain_fatal(c(41, 50)), "argument", "c(dead = , known = )")
  expect_stop(uncertain_fatal(c(dead = 41)), "argument", 'its names are "dead"')
  expect_stop(uncertain_fatal(c(dead = 51, known = 50)), "argument", "an impossible fraction")
  expect_stop(uncertain_fatal(c(dead = 0, alive = 0)), "argument", "has no outcomes")
  expect_stop(uncertain_fatal(c(dead = 0.5, alive = 2)), "argument", "a whole number")
  expect_stop(uncertain_entanglements(c(1, Inf, 2)), "argument", "at least 0, not Inf")
  expect_stop(uncertain_entanglements(c(estimate = 9, cv = -1)), "argument", "not -1")
  expect_stop(read_abundance(c(estimate = 9, se = 1)), "argument", "c(estimate = , cv = )")
  expect_stop(read_abundance("695"), "argument", "a vector of draws")
})

test_that("an unnamed estimate and CV are not taken for draws", {
  expect_stop(read_abundance(c(695, 0.5)), "argument", "c(estimate = , cv = )")
})

test_that("two lists are drawn from the hypergeometric confidence distribution", {
  withr::local_seed(1)
  for (lists in list(c(10, 9, 2), c(24, 50, 1), c(4, 4, 4), c(3000, 2000, 40))) {
    estimate <- chapman(lists[1], lists[2], lists[3], scale = 2)
    draws <- draw_uncertain(uncertain_entanglements(estimate[1, ]), 20000) / 2
    totals <- unique(quantile(draws, c(0, 0.1, 0.5, 0.9, 0.99), type = 1, names = FALSE))
    expected <- phyper(lists[3] - 1, lists[1], totals - lists[1], lists[2], lower.tail = FALSE)
    expect_lt(max(abs(colMeans(outer(draws, totals, ">=")) - expected)), 0.01)
    expect_gte(min(draws), estimate$observed)
    limits <- c(
      two_list_quantile(0.025, lists[1], lists[2], lists[3], upper = FALSE),
      two_list_quantile(0.975, lists[1], lists[2], lists[3])
    )
    expect_equal(2 * limits, c(estimate$lcl, estimate$ucl))
  }
})

test_that("a share with a CV has that estimate and nearly that CV", {
  share <- read_share(c(estimate = 0.36, cv = 0.1), "detected")
  draws <- withr::with_seed(1, draw_uncertain(share, 1e5))
  expect_equal(c(share$estimate, sd(draws) / mean(draws)), c(0.36, 0.1), tolerance = 0.01)
  expect_stop(uncertain_fatal(c(estimate = 0.8, cv = 20)), "argument", "not a percentage")
})
