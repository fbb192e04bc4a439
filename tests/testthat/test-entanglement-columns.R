interviewed <- data.frame(
  interview = 1:8, region = rep(c("E", "W"), each = 4), depth = c(2, 4, 3, 6, 5, 9, 8, 7),
  whales = c(0, 1, 1, 2, 1, 3, 2, 0)
)
active <- data.frame(region = c("E", "W"), vessels = c(40, 80))

fleet_total <- function(interviews = interviewed, fleet = active, ...) {
  table <- without_remarks(extrapolate_interviews(whales ~ region, interviews, fleet, ...))
  table$estimate[table$label == "Total"]
}

test_that("a fleet is added up over its parts, and never over years or species", {
  expect_equal(fleet_total(fleet = data.frame(region = c("E", "W"), N.Boats = c(40, 80))), 160)
  expect_equal(fleet_total(fleet = merge(active, data.frame(size = c("small", "large")))), 320)
  expect_stop(fleet_total(fleet = merge(active, list(Year = 1:2))), "duplicate", "one Year")
  expect_stop(fleet_total(fleet = merge(active, list(species = 1:2))), "duplicate", "one species")
})

test_that("no interview counts twice, and no row of totals counts as one interview", {
  long <- merge(interviewed, data.frame(species = c("minke", "humpback")))
  expect_stop(fleet_total(long), "rows", "one row for each interview")
  expect_stop(fleet_total(long[-1]), "rows", "once for each species")
  expect_stop(risk_regression(whales ~ depth, long), "rows", "one row for each interview")
  expect_equal(fleet_total(transform(interviewed, interview = 1:4)), 160)
  named <- transform(interviewed[-1], species = ifelse(whales > 0, "minke", NA))
  expect_equal(fleet_total(named), 160)

  totals <- cbind(interviewed[-1], respondents = c(1, 5, 2, 2, 3, 9, 4, 4))
  expect_stop(fleet_total(totals), "rows", "n_interviews")
  expect_equal(fleet_total(totals, n_interviews = "respondents"), 40 * 4 / 10 + 80 * 6 / 20)
  expect_equal(
    coef(without_remarks(risk_regression(whales ~ depth, totals))),
    coef(glm(whales ~ depth + offset(log(respondents)), poisson, totals)),
    tolerance = 1e-6
  )
})

test_that("a tally of outcomes counts its whales, by species", {
  tally <- data.frame(
    Spp = c("minke", "minke", "minke", "humpback"), fate = c("dead", "alive", "unknown", "alive"),
    n = c(21, 4, 3, 6)
  )
  shares <- without_remarks(entanglement_shares(tally))
  dead <- shares[shares$species == "minke" & shares$category == "dead", ]
  expect_equal(unlist(dead[c("x", "n", "unknown")]), c(x = 21, n = 25, unknown = 3))
  expect_equal(c(dead$lcl, dead$ucl), as.vector(binom.test(21, 25)$conf.int))
  expect_length(cautions_of(shares), 3)
})

test_that("a record's range of dates is read under other names, and a record is one whale", {
  whales <- toy_whales(date = "2015-07-15")
  reports <- toy_incidents(date = "2015-01-01")
  n_pairs <- function(reports) nrow(without_remarks(match_incidents(reports, whales))$pairs)
  expect_equal(n_pairs(reports), 0)
  expect_equal(n_pairs(cbind(reports, "End date" = "2015-12-31")), 1)
  expect_equal(n_pairs(cbind(reports, date_accuracy = "year", n_whales = 1)), 1)
  expect_stop(n_pairs(cbind(reports, n_whales = 2)), "rows", "each row is one whale")
})
