test_that("sites are in order of risk, and no more are cleared than the cut needs", {
  sites <- sites_to_clear(example_overlap, 0.7)
  expect_equal(as.data.frame(sites), data.frame(
    site = c("b", "d", "a", "c"), risk = c(6, 3, 1, 0), share = c(0.6, 0.3, 0.1, 0),
    cumulative = c(0.6, 0.9, 1, 1), clear = c(TRUE, TRUE, FALSE, FALSE)
  ))
  cleared <- function(cut) nrow(summary(sites_to_clear(example_overlap, cut)))
  expect_identical(vapply(c(0, 0.01, 0.6, 0.9, 1), cleared, 0L), c(0L, 1L, 1L, 2L, 3L))
})

test_that("no smaller set of sites reaches the cut", {
  withr::local_seed(1)
  subsets <- as.matrix(expand.grid(rep(list(0:1), 7)))
  for (cut in runif(20)) {
    risk <- rexp(7)
    fewest <- min(rowSums(subsets)[subsets %*% risk >= cut * sum(risk)])
    expect_equal(sum(sites_to_clear(data.frame(site = 1:7, risk), cut)$clear), fewest)
  }
})

test_that("an assessment supplies the cut, and the output states the assumptions", {
  assessment <- assess_example(overlap = example_overlap)
  sites <- sites_to_clear(example_overlap, assessment)
  expect_identical(as.data.frame(sites), as.data.frame(assessment, what = "sites"))
  for (result in list(sites, assessment)) {
    expect_output(print(result), "proportional to the overlap.*removed, not moved", width = 500)
  }
  expect_draws(plot(sites))
})

test_that("a result of overlap_risk() gives its sites, however they are named", {
  sites <- data.frame(block = c("N", "S", "S"), site = c(1, 1, 2), x = c(0, 50, 100), y = 0)
  chances <- data.frame(sites[1:2], probability = c(0.1, 0.4, 0.5))
  overlap <- overlap_risk(chances, sites, sites[c(1, 2, 2, 3), ], bandwidth = 1, threads = 1)
  cleared <- summary(sites_to_clear(overlap, 0.9))
  expect_identical(cleared[["block:site"]], c("S:1", "S:2"))
  expect_equal(cleared$share, c(8, 5) / 14)
})

test_that("bad input is named", {
  clear <- function(...) sites_to_clear(data.frame(...), 0.5)
  expect_error(sites_to_clear(example_overlap, 50), "cut", class = "cetastat_error_argument")
  expect_error(clear(site = "a"), "risk", class = "cetastat_error_column")
  expect_error(clear(risk = 1, area = "a"), "first column", class = "cetastat_error_column")
  expect_error(clear(site = c("a", "a"), risk = 1), "row 2", class = "cetastat_error_value")
  expect_error(clear(site = "a", risk = -1), "row 1 is -1", class = "cetastat_error_value")
  expect_error(clear(site = "a", risk = 0), "No site", class = "cetastat_error_value")
})
