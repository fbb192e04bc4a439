test_that("a range of duplicates gives the reference envelope", {
  envelope <- summary(chapman(10, 9, 2:4))
  expect_each_near(
    envelope[c("estimate_min", "estimate_max", "lcl", "ucl")],
    entanglement_case("envelope 10 9 2 4")
  )
})

test_that("no duplicate gives no estimate and the exact interval, whatever the method", {
  for (interval in c("exact", "wald", "lognormal", "bootstrap")) {
    expect_message(fit <- chapman(24, 26, 0, interval), class = "cetastat_message_unmatched")
    expect_each_near(fit[c("estimate", "variance", "lcl", "ucl")], c(NA, NA, 195, Inf))
  }
})

test_that("approximate intervals warn when the data contradict them", {
  expect_warning(chapman(10, 9, 2, "wald"), "already known", class = "cetastat_warning_interval")
  for (interval in c("wald", "lognormal", "bootstrap")) {
    expect_warning(chapman(12, 4, 4, interval), "variance", class = "cetastat_warning_interval")
    expect_silent(chapman(948, 421, 167, interval))
  }
  expect_silent(chapman(12, 4, 4))
})

test_that("scale multiplies a bound", {
  expect_equal(chapman_lower_bound(24, 26, scale = 2)$lcl, 466)
})

test_that("matches supply the counts of each species", {
  matches <- simulated_matches(undated = "drop")
  expect_equal(
    chapman(matches, species = " Humpback")[-1], as.data.frame(chapman(10, 9, 2))
  )
  expect_equal(chapman_lower_bound(matches, species = "minke")$lcl, 233)
  expect_warning(bound <- chapman_lower_bound(matches), class = "cetastat_warning_duplicates")
  expect_equal(bound$species, "minke")
  expect_stop(chapman_lower_bound(simulated_matches()), "argument", "whose lists may overlap")
  expect_stop(chapman(matches, species = "fin"), "argument", '"humpback", "minke", not "fin"')
  expect_stop(chapman(matches, "wald"), "argument", "already holds the other counts")
})

test_that("a species on one list only is left out aloud", {
  matches <- match_incidents(toy_incidents(1:2, c("minke", "fin")), toy_whales())
  expect_warning(suppressMessages(chapman(matches)), "fin", class = "cetastat_warning_empty")
  expect_stop(chapman(matches, species = "fin"), "empty", 'A list is empty for "fin"')
})

test_that("invalid counts and settings are refused", {
  for (bad in list(NA, Inf, -1, 2.5, "9")) {
    expect_stop(chapman(10, bad, 2), "argument", "`n2` must be a whole number of at least 0")
    expect_stop(chapman(10, 9, bad), "argument", "`m2` must be whole numbers of at least 0")
    expect_stop(chapman_lower_bound(bad, 9), "argument", "`n1` must be a whole number")
  }
  expect_stop(chapman(0, 9, 0), "argument", "`n1` is 0: a list is empty")
  expect_stop(chapman_lower_bound(9, 0), "argument", "`n2` is 0: a list is empty")
  expect_stop(chapman(10, 9, 10), "argument", "more duplicates than the shorter list holds (9)")
  expect_stop(chapman(10, 9), "argument", "`m2` is missing")
  expect_stop(chapman(10), "argument", "`n2` is missing")
  expect_stop(chapman(10, 9, 2, level = 95), "argument", "above 0 and below 1, not 95")
  expect_stop(chapman(10, 9, 2, scale = 0), "argument", "`scale` must be a number above 0")
  expect_stop(chapman(10, 9, 2, "score"), "argument", "`interval` must be one of")
  expect_stop(chapman_lower_bound(10, 9, "eq3"), "argument", "`method` must be one of")
})

test_that("random lists give ordered, finite limits or a classed error", {
  withr::local_seed(2)
  fits <- lapply(1:120, function(i) {
    n <- floor(10^runif(3, -0.3, c(5, 5, 2)))
    interval <- sample(c("exact", "wald", "lognormal", "bootstrap"), 1)
    result_or_null(as.data.frame(chapman(n[1], n[2], n[3], interval, level = runif(1))))
  })
  fits <- do.call(rbind, fits)
  expect_gt(nrow(fits), 50)
  expect_true(all(is.finite(fits$lcl) & fits$lcl <= fits$ucl))
  expect_equal(is.finite(fits$estimate + fits$variance + fits$ucl), fits$m2 > 0)
})

test_that("results bound together keep an envelope for each pair of lists", {
  parts <- list(chapman(10, 9, 2:3), chapman(20, 9, 3))
  expect_equal(summary(do.call(rbind, parts)), do.call(rbind, lapply(parts, summary)))
})

test_that("lists whose total may be too low block, and others do not", {
  blocks <- function(x) {
    cautions <- cautions_of(without_remarks(x))
    as.character(names(cautions)[caution_field(cautions, "severity") == "block"])
  }
  expect_equal(blocks(chapman(30, 8, 8)), "lists")
  expect_equal(blocks(chapman_lower_bound(24, 26)), "minimum")
  expect_equal(blocks(chapman(simulated_matches(undated = "drop"))), "minimum")
  for (clean in list(c(30, 8, 7), c(30, 2, 2), c(10, 9, 2))) {
    expect_length(blocks(do.call(chapman, as.list(clean))), 0)
  }
  expect_length(blocks(chapman(30, 8, 2:8)), 0)
  expect_length(blocks(chapman(simulated_matches())), 0)
})
