test_that("the simulated lists give the reference counts and envelope", {
  cases <- list(
    "recipe minke match keep" = c("minke", "keep"), "recipe minke match drop" = c("minke", "drop"),
    "recipe humpback match" = c("humpback", "keep")
  )
  for (case in names(cases)) {
    matches <- simulated_matches(undated = cases[[case]][2])
    envelope <- summary(without_remarks(chapman(matches, species = cases[[case]][1])))
    found <- merge(summary(matches), envelope)
    names(found) <- sub("^lcl", "envelope_lower", sub("^ucl", "envelope_upper", names(found)))
    reference <- entanglement_case(case)
    expect_each_near(found[names(reference)], reference)
  }
})

test_that("the summary gives the paper's Table 2", {
  lists <- summary(simulated_matches())
  expect_equal(lists[c("species", "n1", "outside", "n2")], scottish_lists[c(1:3, 5)])
  expect_equal(lists$minimum[1], 23)
})

test_that("distance is on the great circle, and the radius and buffer add", {
  km <- entanglement_case("distance 56 -5 57 -6")[["km"]]
  far <- toy_incidents(lat = 57, lon = -6)
  expect_equal(match_incidents(far, toy_whales(), buffer_km = 113)$pairs$distance_km, km)
  expect_equal(nrow(match_incidents(far, toy_whales(), buffer_km = 112)$pairs), 0)
})

test_that("the tests hold at their edges", {
  pairs <- function(reports, interviews = toy_whales(), ...) {
    nrow(match_incidents(reports, interviews, ...)$pairs)
  }
  expect_equal(pairs(toy_incidents(species = " MINKE\u00a0")), 1)
  expect_equal(pairs(toy_incidents(species = "fin")), 0)
  expect_equal(pairs(toy_incidents(), toy_whales(radius_km = 0)), 1)
  expect_equal(pairs(toy_incidents(lon = 179.99), toy_whales(lon = -179.99)), 1)
  expect_equal(pairs(toy_incidents(lat = 89.99, lon = 0), toy_whales(lat = 89.99, lon = 180)), 1)
  expect_equal(pairs(toy_incidents(lat = NA)), 1)
  expect_equal(pairs(toy_incidents(lat = -56, lon = 175), toy_whales(radius_km = NA)), 1)
  expect_equal(pairs(toy_incidents(date = NA), period = c(2008, 2019)), 1)
  expect_equal(pairs(toy_incidents(date = "2015-12-31")), 1)
  expect_equal(pairs(toy_incidents(date = "2016-01-03"), slack_days = 2), 0)
  expect_equal(pairs(toy_incidents(date = "2016-01-03"), slack_days = 3), 1)
  expect_equal(pairs(toy_incidents(), toy_whales(date = NA), recall_years = 3), 0)
  expect_equal(pairs(toy_incidents(), period = c(2016, 2019)), 0)
})

test_that("m2_max is a maximum matching, not a greedy one", {
  excluded <- data.frame(report_id = "B", interview_id = 2)
  matches <- match_incidents(toy_incidents(c("A", "B")), toy_whales(1:2), excluded = excluded)
  pairs <- as.data.frame(matches)
  expect_equal(paste(pairs$report_id, pairs$interview_id), c("A 1", "B 1", "A 2"))
  expect_equal(pairs$counted, c(FALSE, TRUE, TRUE))
})

test_that("one augmenting path may run through every record", {
  n <- 200000L
  chosen <- cpp_entanglement_matching(c(1:n, 1:n, n + 1L), c(1:n, 1:n + 1L, 1L))
  expect_equal(sum(chosen), n + 1)
})

test_that("doubtful definite pairs warn, and free no record for other pairs", {
  pair <- data.frame(report_id = "A", interview_id = 1)
  reports <- toy_incidents(c("A", "B"), date = c("2005", "2015"))
  expect_warning(
    kept <- match_incidents(reports, toy_whales(), pair), "still counted",
    class = "cetastat_warning_pair"
  )
  expect_equal(kept$pairs$status, "definite")
  expect_warning(
    lost <- match_incidents(reports, toy_whales(), pair, period = c(2008, 2019)), "outside",
    class = "cetastat_warning_pair"
  )
  expect_equal(summary(lost)$m2_max, 0)
})

test_that("dropping undated whales spares those definitely paired", {
  matches <- match_incidents(
    toy_incidents(), toy_whales(1:3, date = c(NA, NA, 2015)), data.frame("A", 1),
    undated = "drop"
  )
  expect_each_near(summary(matches)[c("n2", "undated", "m2_min")], c(2, 2, 1))
})

test_that("random lists give the pairs and matching that brute force does", {
  withr::local_seed(3)
  random_list <- function(n, spread) {
    some_missing <- function(x) replace(x, runif(n) < 0.04, NA)
    start <- as.Date("2010-01-01") + sample(1500, n, replace = TRUE)
    data.frame(
      id = seq_len(n), species = sample(c("minke", "fin"), n, replace = TRUE),
      lat = some_missing(runif(n, 89 - spread, 89)), lon = runif(n, -180, 180),
      date_start = start, date_end = start + sample(c(0, 30, 365), n, replace = TRUE)
    )
  }
  on_sphere <- function(x) {
    cbind(cospi(x$lat / 180) * cbind(cospi(x$lon / 180), sinpi(x$lon / 180)), sinpi(x$lat / 180))
  }
  for (i in 1:25) {
    spread <- sample(c(1, 20, 170), 1)
    a <- random_list(sample(150, 1), spread)
    b <- random_list(sample(150, 1), spread)
    b$radius_km <- replace(rexp(nrow(b), 1 / (30 * spread)), runif(nrow(b)) < 0.04, NA)
    km <- 6371.0088 * acos(tcrossprod(on_sphere(a), on_sphere(b)))
    near <- km <= b$radius_km[col(km)] + 5
    possible <- outer(a$species, b$species, "==") & (is.na(near) | near) &
      outer(a$date_start - 7, b$date_end, "<=") & outer(a$date_end + 7, b$date_start, ">=")

    pairs <- match_incidents(a, b, buffer_km = 5, slack_days = 7)$pairs
    expect_equal(
      paste(pairs$report_id, pairs$interview_id), paste(row(km)[possible], col(km)[possible])
    )
    # Edmonds: the rank of a matrix with random numbers at the pairs is the largest matching.
    counted <- pairs[pairs$counted, ]
    expect_equal(nrow(counted), sum(svd(possible * runif(length(km), 1, 2), 0, 0)$d > 1e-10))
    expect_equal(anyDuplicated(counted$report_id) + anyDuplicated(counted$interview_id), 0)
  }
})

test_that("spoilt records give a result or a classed error", {
  withr::local_seed(4)
  spoilers <- list(NA, "", "{x}", -1, Inf, 1e300, "2015", TRUE, "\u00e9")
  made <- vapply(1:80, function(i) {
    lists <- list(toy_incidents(1:3), toy_whales(1:3))
    side <- sample(2, 1)
    column <- sample(names(lists[[side]]), 1)
    lists[[side]] <- with_cells(lists[[side]], column, sample(3, 1), sample(spoilers, 1)[[1]])
    matches <- result_or_null(do.call(match_incidents, lists))
    !is.null(matches) && expect_true(all(is.finite(as.matrix(summary(matches)[-1]))))
  }, TRUE)
  expect_gt(sum(made), 10)
})

test_that("invalid settings are refused", {
  matching <- function(...) match_incidents(toy_incidents(1:3), toy_whales(1:3), ...)
  expect_stop(matching(buffer_km = -1), "argument", "`buffer_km` must be a number of at least 0")
  expect_stop(matching(slack_days = Inf), "argument", "`slack_days` must be a number")
  expect_stop(matching(recall_years = 0), "argument", "`recall_years` must be a whole number")
  expect_stop(matching(undated = "omit"), "argument", "`undated` must be one of")
  expect_stop(matching(max_pairs = 8), "size", "more than 8 possible pairs")
  expect_equal(nrow(matching(max_pairs = 9)$pairs), 9)
})
