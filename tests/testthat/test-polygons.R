skip_if_not_installed("sf")

table_case <- function(name) test_path("fixtures", "tables", name)

test_that("cells that come as polygons hold the gear that is in them", {
  blocks <- sf::st_read(table_case("unequal-blocks.geojson"), quiet = TRUE)
  gear <- data.frame(
    lon = c(-124.1, -124.22, -124.3, -124.58), lat = c(40.1, 40.1, 40.2, 40.38), lines = 2^(0:3)
  )
  points <- sf::st_as_sf(gear, coords = 1:2, crs = 4326)
  expected <- rowsum(gear$lines, blocks$cell[unlist(sf::st_within(points, blocks))])[, 1]
  for (given in list(gear, points)) {
    for (cells in list(blocks, sf::st_transform(blocks, 32610))) {
      rows <- as.data.frame(quiet_map(cells, given))
      expect_equal(rlang::set_names(rows$lines, rows$cell), expected[c("near1", "far")])
    }
  }
  expect_stop(quiet_map(blocks, with_cells(gear, "lon", 4, -124.61)), "unknown", "row 4")
  map <- quiet_map(blocks, gear)
  west <- close_area(square(-125, -124.5, 39, 41, 4326), moved = 0)
  expect_equal(option_table(map, west)$cut, 14 / 4 / (10 + 14))
  area <- sf::st_sf(lines = 4, geometry = square(-124.5, -124.1, 40, 40.2, 4326))
  expect_equal(as.data.frame(quiet_map(blocks, area))$lines, c(1, 3))
  expect_draws(plot(without_remarks(compare_rules(map, close_area("far"))), "map"))
})

test_that("a table of corners is a polygon, also across the 180th meridian", {
  cells <- expand.grid(lon = seq(175.1, 185, by = 0.5), lat = seq(26.1, 30, by = 0.5))
  cells <- transform(cells, whales = seq_along(lon), lines = 1)
  overlap <- function(x, from, to) pmax(0, pmin(x + 0.25, to) - pmax(x - 0.25, from)) / 0.5
  expected <- with(cells, weighted.mean(overlap(lon, 178, 182) * overlap(lat, 27, 29), whales))
  map <- quiet_map(cells)
  cut_in <- function(where) without_remarks(option_table(map, close_area(where, moved = 0))$cut)
  corners <- read.csv(table_case("corner-table.csv"))
  expect_equal(cut_in(corners), expected)
  expect_equal(cut_in(transform(corners, Lon = Lon %% 360)), expected)
  expect_equal(cut_in(transform(corners, Lon = c(-178, -178, 178, 178, -178))[-5, ]), expected)
  expect_equal(cut_in(square(-182, -178, 27, 29, 4326)), expected)
  atlantic <- transform(corners, Lon = c(10, 10, -10, -10, 10))
  expect_equal(cut_in(rbind(cbind(corners, polygon = 1), cbind(atlantic, polygon = 2))), expected)
  expect_equal(cut_in(square(-180, 180, -90, 90, 4326)), 1)
  expect_stop(close_area(corners[c(1, 3, 2, 4), ]), "coordinates", "edges cross")
  expect_stop(close_area(corners[1:2, ]), "coordinates", "no area")
  expect_stop(close_area(cells[1:2]), "coordinates", "If the rows are cells")
  expect_stop(close_area(cbind(corners, month = 3)), "column", "every period")
})

test_that("a region's edge along a parallel stays on it, and no cell is in two neighbours", {
  cells <- expand.grid(longitude = seq(-70, -66, by = 0.5), latitude = seq(42, 44, by = 0.125))
  regions <- function(...) polygon_regions(c(...), cells)
  north <- square(-76, -60, 43, 50, 4326)
  expect_setequal(regions(north)[[1]], which(cells$latitude >= 43))
  expect_setequal(regions(north, square(-76, -60, 35, 43, 4326))[[2]], which(cells$latitude < 43))
  expect_setequal(regions(square(-67.9, 180, 0, 60, 4326))[[1]], which(cells$longitude > -68))
  in_utm <- sf::st_transform(square(-69.2, -67.2, 42.3, 43.7, 4326), 32619)
  points <- sf::st_transform(sf::st_as_sf(cells, coords = 1:2, crs = 4326), 32619)
  expect_setequal(regions(in_utm)[[1]], sf::st_intersects(in_utm, points)[[1]])
})
