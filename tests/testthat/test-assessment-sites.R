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
  expect_warning(cleared <- sites_to_clear(overlap, 0.9), class = "cetastat_warning_weights")
  expect_match(report_section(cleared)$warnings, "not by expected whales")
  cleared <- summary(cleared)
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

overlap_of <- function(aggregations) {
  overlap_risk(aggregations, sandlance, simulated_gear, 2, "lines", threads = 1)
}

test_that("sites are weighed by expected whales, and the interval is from joint draws", {
  fit <- example_fit("linked")
  law <- plain_laws("linked")$whales
  whales <- rowsum(t(law$phi * law$lambda), sandlance$site) / c(table(sandlance$site))
  sources <- list(
    aggregation_probability(fit, by = "site"), hotspots(fit, group = "site"),
    hotspots(fit, c("whales", "sl"), "site")
  )
  for (overlap in lapply(sources, overlap_of)) {
    sites <- sites_to_clear(overlap, 0.7, level = 0.9)
    risk <- whales[overlap$site, ] * overlap$gear_density
    chosen <- overlap$site %in% summary(sites)$site
    removed <- colSums(risk[chosen, ]) / colSums(risk)
    last <- sites[sum(chosen), ]
    expect_equal(last$cumulative, sum(risk[chosen, ]) / sum(risk), tolerance = 0.01)
    expect_equal(c(last$lcl, last$ucl), quantile(removed, c(0.05, 0.95), names = FALSE))
  }
  sure <- match(TRUE, sites$lcl >= 0.7)
  expect_match(describe_clearance(sites), paste0("90% interval.*clear the riskiest ", sure))
  expect_match(readable_clearance(sites)[["Its 90% interval"]][nrow(sites)], "100.0% to 100.0%")
  expect_no_match(describe_clearance(sites_to_clear(overlap, 1)), "fall short")
})

test_that("sorted or selected rows keep their own whales", {
  overlap <- overlap_of(hotspots(example_fit("linked")))
  whole <- as.data.frame(sites_to_clear(overlap, 0.5))
  reversed <- overlap
  reversed[] <- lapply(overlap, rev)
  expect_equal(as.data.frame(sites_to_clear(reversed, 0.5)), whole)
  expect_warning(plain <- sites_to_clear(summary(overlap), 0.5), "no interval")
  expect_equal(as.data.frame(plain), whole[1:5])
})

test_that("cautions reach the clearance from the fit, the response and the assessment", {
  fit <- example_fit("linked")
  attr(fit, "cetastat")$cautions <- c(convergence = "Chains {differ}.")
  for (source in list(hotspots(fit), aggregation_probability(fit, by = "site"))) {
    overlap <- overlap_of(source)
    for (result in list(source, overlap, sites_to_clear(overlap, 0.5))) {
      expect_output(print(result), "Chains {differ}.", fixed = TRUE)
      expect_identical(cautions_of(result), cautions_of(fit))
    }
  }
  expect_identical(report_section(overlap)$warnings, "Chains {differ}.")
  expect_warning(sites_to_clear(overlap_of(hotspots(fit, "sl")), 0.5), "prey")

  assessment <- assess_example()
  assessment$cautions <- c(value = "Doubtful.")
  expect_identical(cautions_of(sites_to_clear(example_overlap, assessment)), assessment$cautions)
})

test_that("clearing is never called enough for a minimum, or beside too many other deaths", {
  described <- function(assessment) describe_clearance(sites_to_clear(example_overlap, assessment))
  least <- without_remarks(assess_example(entanglements = chapman_lower_bound(24, 26)))
  expect_match(described(least), "minimum")
  expect_no_match(described(least), "no site need")
  beyond <- assess_example()
  beyond$outcome[c("cut", "cut_is_enough")] <- list(1, FALSE)
  expect_match(described(beyond), "^No cut in gear is enough")
})

test_that("stored results without expected whales work, with a caution", {
  stored <- lapply(readRDS(test_path("fixtures", "format-1.rds")), `[[`, "result")
  for (overlap in list(stored$overlap_risk, overlap_of(stored$aggregation_probability))) {
    expect_warning(sites <- sites_to_clear(overlap, 0.5), class = "cetastat_warning_weights")
    expect_equal(sites$risk, sort(overlap$risk, decreasing = TRUE))
  }
  expect_output(print(stored$site_clearance), "expected whales", width = 500)
})

test_that("the printed sites point to the functions in which gear moves", {
  expect_output(print(sites_to_clear(example_overlap, 0.5)), "cheapest_closure()", fixed = TRUE)
})
