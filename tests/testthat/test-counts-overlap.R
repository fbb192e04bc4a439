test_that("risk is the probability times the density at the site", {
  chances <- aggregation_probability(example_fit("linked"), by = "site")
  density <- gear_density(simulated_gear, 2, "lines")
  risk <- overlap_risk(chances, sandlance, density)
  at_sites <- predict(density, sandlance[match(chances$site, sandlance$site), ])
  expect_identical(risk$site, chances$site)
  expect_equal(risk$risk, chances$probability * at_sites)
  expect_equal(risk$ucl, chances$ucl * at_sites)
  expect_equal(risk$share, risk$risk / sum(risk$risk))
  in_one_call <- overlap_risk(chances, gear = simulated_gear, bandwidth = 2, weights = "lines")
  expect_equal(as.data.frame(in_one_call), as.data.frame(risk))
})

test_that("sites are read as the gear was", {
  gear <- data.frame(east = 1000, north = 0)
  sites <- data.frame(id = 2:1, east = c(3000, 1000), north = 0)
  chances <- data.frame(id = c("1", "2"), probability = 0.5)
  risk <- overlap_risk(
    chances, sites, gear_density(gear, 2, coords = c("east", "north"), units = "m")
  )
  expect_equal(risk$risk, 0.5 * dnorm(0, 0, 2) * dnorm(c(0, 2), 0, 2))
  expect_identical(risk$x, c(1, 3))
  expect_draws(plot(risk))

  both <- data.frame(id = 1:2, lon = 5, lat = 50, easting = c(1, 3), northing = 0)
  expect_equal(overlap_risk(chances, both, data.frame(x = 1, y = 0), 2)$risk, risk$risk)
})

test_that("doubtful positions bring a warning", {
  chances <- data.frame(site = "S1", probability = 0.5)
  expect_warning(
    risk <- overlap_risk(chances, transform(sandlance, lon = -lon), simulated_gear, 2),
    "signs",
    class = "cetastat_warning_overlap"
  )
  expect_identical(risk$share, 0)
  expect_match(report_section(risk)$finding, "No site")
  expect_draws(plot(risk))
  expect_warning(
    overlap_risk(chances, transform(sandlance, site = "S1"), simulated_gear), '"S1"',
    class = "cetastat_warning_coordinates"
  )
})

test_that("bad overlaps are named", {
  chances <- data.frame(site = c("S1", "Z9"), probability = 0.5)
  gear <- gear_density(simulated_gear, 2)
  expect_refusal(overlap_risk(chances, sandlance, gear), "level", 'no position for site "Z9"')
  expect_refusal(overlap_risk(chances, simulated_gear, gear), "column", "It needs site")
  expect_refusal(overlap_risk(chances, gear = gear), "argument", "`sites` must be a table")
  expect_refusal(overlap_risk(chances, sandlance), "argument", "`gear` is missing")
  expect_refusal(overlap_risk(chances[2], sandlance, gear), "column", "names the sites")
  expect_refusal(overlap_risk(chances[1], sandlance, gear), "column", "no column probability")
  expect_refusal(
    overlap_risk(transform(chances, probability = 5), sandlance, gear), "value", "at most 1"
  )
  expect_refusal(overlap_risk(chances, sandlance, gear, bandwidth = 3), "argument", "bandwidth")
  expect_refusal(overlap_risk(chances, sandlance, simulated_gear, sigma = 3), "argument", "sigma")
  expect_refusal(
    overlap_risk(chances, cbind(chances, x = 1, y = 1), gear), "coordinates", "longitude"
  )
})
