# One case of the reference values, as a named vector.
entanglement_case <- function(case) {
  values <- shared_csv("reference", "entanglement_values.csv")
  rows <- values[values$case == case, ]
  stopifnot(nrow(rows) > 0)
  stats::setNames(rows$value, rows$quantity)
}

# The reference cases whose names match a pattern.
entanglement_cases <- function(pattern) {
  cases <- grep(pattern, shared_csv("reference", "entanglement_values.csv")$case, value = TRUE)
  stopifnot(length(cases) > 0)
  unique(cases)
}

numbers_in_case <- function(case) {
  as.numeric(regmatches(case, gregexpr("[0-9.]+", case))[[1]])
}

# Unlike expect_equal(), which averages, this holds each value to the tolerance.
expect_each_near <- function(actual, expected, tolerance = 1e-6) {
  expect_equal(as.list(unname(unlist(actual))), as.list(unname(unlist(expected))),
    tolerance = tolerance
  )
}

table_5_fleet <- data.frame(region = c("E", "N", "W"), vessels = c(345.4, 253.1, 418.9))

simulated_matches <- function(...) {
  known <- data.frame(report_id = c("IH01", "IH02"), interview_id = c("WH01", "WH02"))
  creel <- simulated_incidents[simulated_incidents$gear == "creel", ]
  match_incidents(creel, simulated_interview_whales, known, period = c(2008, 2019), ...)
}

toy_incidents <- function(id = "A", species = "minke", lat = 56, lon = -5, date = "2015-07-15") {
  data.frame(id, species, lat, lon, date)
}

toy_whales <- function(id = 1, species = "minke", lat = 56, lon = -5, radius_km = 15, date = 2015,
                       interview_date = "2019-01-01") {
  data.frame(id, species, lat, lon, radius_km, date, interview_date)
}

toy_fleet <- function() {
  data.frame(
    district = c("Inner", "Outer"), region = "W", jobs = c(150, 250), creel = 80, under10m = 100,
    shellfish_over10m = 10, demersal_over10m = 5
  )
}

every_entanglement_result <- function() {
  minke <- extrapolate_interviews(minke ~ region, simulated_interviews, scottish_districts)
  without_remarks(list(
    chapman = chapman(10, 9, 2), envelope = chapman(simulated_matches()),
    bound = chapman_lower_bound(24, 26), matches = simulated_matches(),
    active = active_vessels(toy_fleet()), extrapolation = minke,
    shares = entanglement_shares(simulated_interview_whales),
    counts = risk_regression(minke ~ depth_m, scottish_districts),
    line = risk_regression(minke ~ depth_m, scottish_districts, "linear"), pbr = pbr(695, 0.5),
    mortality = mortality(minke, 10, 0.82, 695, 0.5, stratum = "W", n_draws = 5000, seed = 1)
  ))
}
