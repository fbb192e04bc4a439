test_that("sites are mapped where they have positions, and are dots otherwise", {
  fit <- example_fit("linked")
  hot <- hotspots(fit, "sl")
  map <- plot(hot)
  points <- ggplot2::layer_data(map, 1)
  expect_setequal(round(points$x, 4), sandlance$lon)
  expect_draws(map)
  for (dots in list(plot(hot, map = FALSE), plot(hotspots(fit, "sl", "year")))) {
    expect_false(inherits(dots$coordinates, "CoordFixed"))
    expect_draws(dots)
  }
  expect_draws(plot(aggregation_probability(fit)))
  expect_refusal(plot(hotspots(fit, "sl", "year"), map = TRUE), "argument", "`sites`")
  expect_refusal(plot(hot, labels = -1), "argument", "`labels`")
})

test_that("sites that repeat get a panel for each repeat", {
  chances <- aggregation_probability(example_fit("linked"), by = c("site", "season"))
  for (plot in list(plot(chances), plot(overlap_risk(chances, gear = simulated_gear)))) {
    expect_identical(ggplot2::ggplot_build(plot)$layout$layout$panel, factor(c("fall", "spring")))
  }
  expect_match(plot(chances, map = FALSE)$labels$caption, "highest 60")
})

test_that("a map across the 180th meridian is in one piece, with its boundary", {
  gear <- data.frame(lon = c(179.9, -179.9), lat = -17)
  map <- plot(gear_density(gear, 5), boundary = data.frame(lon = c(179.5, -179.5), lat = -17.2))
  expect_lt(diff(range(ggplot2::layer_data(map, 1)$x)), 2)
  expect_equal(diff(ggplot2::layer_data(map, 2)$x), 1)
  expect_draws(map)
})

test_that("names are moved apart, and stay on the map", {
  expect_equal(spread_out(c(0, 0, 50, 50, 80), c(0, 100)), c(2.75, 8.25, 47.25, 52.75, 80))
})
