survey <- square_survey()
grid <- survey$grid
blocks_of <- function(x, ...) {
  cautions <- cautions_of(without_remarks(as_uncertain(x, "abundance", ...)))
  names(cautions)[caution_field(cautions, "severity") == "block"]
}

test_that("water far from the transects blocks the rows that hold it, and no others", {
  surface <- small_surface(count ~ x, n.iter = 500)
  both <- rbind(grid, transform(grid, y = y + 200))
  expect_warning(
    total <- surface_abundance(surface, both, list(surveyed = ~ y < 100)), "far from any transect",
    class = "cetastat_warning_extrapolation"
  )
  expect_equal(total$extrapolated, c(0, 0.5))
  expect_identical(blocks_of(total), "extrapolation")
  expect_length(blocks_of(total, region = "surveyed"), 0)

  map <- without_remarks(predict(surface, both))
  expect_identical(map$extrapolated, both$y > 100)
  expect_identical(blocks_of(map), "extrapolation")
  expect_identical(blocks_of(map["abundance"]), "extrapolation")
  expect_length(blocks_of(map[!map$extrapolated, ]), 0)

  expect_message(total <- surface_abundance(surface, both[1:8, -2]), "was not checked")
  expect_false("extrapolation" %in% as_uncertain(total, "abundance")$checked)
})

test_that("the usual designs cover their region, and a gap between blocks is not covered", {
  cells <- as.matrix(expand.grid(x = seq(1, 99, 2), y = seq(1, 99, 2)))
  far <- function(places) {
    places <- as.matrix(places)
    mean(is_beyond_reach(cells, places, survey_reach(places)))
  }
  lines <- function(x) expand.grid(x = x, y = seq(2.5, 97.5, 5))
  along <- seq(0, 100, 0.5)
  expect_equal(far(lines(seq(12.5, 87.5, 25))), 0)
  expect_equal(far(expand.grid(seq(10, 90, 20), seq(10, 90, 20))), 0)
  expect_lt(far(cbind(along, 200 * abs((along / 25) %% 1 - 0.5))), 0.05)
  expect_lt(far(lines(c(seq(2.5, 47.5, 5), 62.5, 87.5))), 0.05)
  expect_gt(far(lines(c(2, 7, 12, 88, 93, 98))), 0.25)
  expect_gt(far(lines(50)), 0.8)
})

test_that("a block on the detection function or on the chains reaches the stock's size", {
  spike <- data.frame(distance = c(rep(0, 30), 1e-9))
  failed <- cautions_of(without_remarks(fit_detection(spike, 1)))
  detection <- set_cautions(fit_detection(survey$observations, 2), failed)
  surface <- window(small_surface(detection = detection, n.iter = 500))
  for (result in list(surface_abundance(surface, grid), predict(surface, grid))) {
    expect_identical(cautions_of(pbr(result))[names(failed)], failed)
  }
  expect_gt(length(failed), 0)

  short <- small_surface(n.iter = 20)
  expect_identical(blocks_of(without_remarks(surface_abundance(short, grid))), "convergence")
  expect_identical(blocks_of(without_remarks(predict(short, grid))), "convergence")
})

test_that("a refit keeps the cautions of its segments", {
  stretched <- caution("stretched_effort", stretch = 0.4)
  surface <- small_surface(segments = set_cautions(survey$segments, stretched))
  expect_identical(cautions_of(update(surface, . ~ . - y))["coordinates"], stretched)
})
