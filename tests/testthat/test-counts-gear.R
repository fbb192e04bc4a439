test_that("the density on a plane is a sum of normal densities", {
  withr::local_seed(1)
  gear <- data.frame(x = rnorm(203, 0, 5), y = rnorm(203, 0, 30), traps = rpois(203, 5))
  places <- data.frame(x = rnorm(50, 0, 5), y = rnorm(50, 0, 40))
  expected <- mapply(function(x, y) {
    sum(gear$traps * dnorm(gear$x, x, 2) * dnorm(gear$y, y, 2))
  }, places$x, places$y)
  expect_equal(predict(gear_density(gear, 2, "traps"), places, threads = 2), expected)
  metres <- gear_density(1000 * gear, 2, gear$traps, units = "m")
  expect_equal(predict(metres, 1000 * places), expected)
})

test_that("the bandwidth is in km at any latitude, and across the 180th meridian", {
  km <- 180 / pi / 6371.0088
  for (lat in c(0, 42, -75)) {
    density <- gear_density(data.frame(lon = 180, lat = lat), 3)
    places <- data.frame(lon = c(180, -180 + 3 * km / cospi(lat / 180)), lat = lat + c(3 * km, 0))
    expect_equal(
      predict(density, places), rep(dnorm(0, 0, 3) * dnorm(3, 0, 3), 2),
      tolerance = 1e-5
    )
    expect_lte(max(abs(as.data.frame(density)$lon)), 180)
  }
})

test_that("the grid adds up to the gear", {
  density <- gear_density(simulated_gear, weights = "traps")
  grid <- as.data.frame(density)
  step <- vapply(grid[1:2], function(x) diff(unique(x))[1], 0) * 6371.0088 * pi / 180
  expect_equal(
    sum(grid$density * cospi(grid$lat / 180)) * prod(step), sum(simulated_gear$traps),
    tolerance = 1e-3
  )
  expect_equal(summary(density)$peak_density, max(grid$density))
  expect_output(print(density), "traps at 600 positions")
})

test_that("the default bandwidth is Scott's rule", {
  gear <- expand.grid(x = c(-3, 3), y = c(-3, 3))
  expect_equal(gear_density(gear)$bandwidth, 3 * 4^(-1 / 6))
})

test_that("bad gear is named", {
  gear <- simulated_gear
  expect_refusal(gear_density(), "argument", "`gear` is missing")
  expect_refusal(gear_density(gear, 0), "argument", "`bandwidth`")
  expect_refusal(gear_density(gear[1, ]), "value", "one place")
  expect_refusal(gear_density(gear, 2, "pots"), "column", "no column pots")
  expect_refusal(gear_density(gear, 2, 1:3), "argument", "each row of gear")
  expect_refusal(gear_density(gear, 2, -gear$traps), "value", "weights.*row 1")
  expect_refusal(gear_density(gear, 2, 0 * gear$traps), "value", "zero in every row")
})
