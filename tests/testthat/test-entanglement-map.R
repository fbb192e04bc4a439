test_that("a circle lies at the port's reach", {
  circle <- port_circles(data.frame(species = "a", whales = 1, lat = 70, lon = 179, reach_km = 300))
  expect_equal(range(haversine_km(70, 179, circle$lat, circle$lon)), c(300, 300))
})

test_that("the map marks duplicates and weighs ports by their whales", {
  layers <- match_map_layers(simulated_matches(), c("humpback", "minke"))
  expect_equal(c(table(layers$incidents$status)), c(definite = 2, none = 26, possible = 6))
  expect_equal(c(sum(layers$ports$whales), max(layers$ports$whales)), c(59, 12))
  expect_equal(nrow(layers$links), 44)
})

test_that("the 180th meridian does not tear the map", {
  matches <- match_incidents(toy_incidents(lon = 179.95), toy_whales(lon = -179.95))
  links <- match_map_layers(matches, "minke")$links
  expect_equal(abs(links$lon - links$port_lon), 0.1)
  expect_draws(plot(matches))
})

test_that("a coast, one species and records with no position draw", {
  coast <- data.frame(long = c(-5, -2, -2), lat = c(56, 56, 59))
  expect_draws(plot(simulated_matches(), species = "Minke", coast = coast))
  for (matches in list(
    match_incidents(toy_incidents(lat = NA), toy_whales(radius_km = NA)),
    match_incidents(toy_incidents(), toy_whales(lat = NA))
  )) {
    expect_draws(plot(matches))
    expect_equal(plot(matches)$labels$caption, "Records with no position: 1")
  }
  unplaced <- match_incidents(toy_incidents(lat = NA), toy_whales(lat = NA))
  expect_stop(plot(unplaced), "empty", "nothing to map")
  expect_length(report_section(unplaced)$figures, 0)
})
