# Cells of 10 km, from 500 to 560 km east and from 500 to 540 km north.
coarse_sea <- function() {
  sea <- expand.grid(x = 495 + 10 * 1:6, y = 495 + 10 * 1:4)
  cbind(sea, cell = 1:24, whales = exp((sea$x - 500) / 20), lines = 20 + 1:24 %% 5, threat = 1)
}

# The same whales and gear in cells of 2 km.
fine_sea <- function() {
  sea <- merge(coarse_sea(), expand.grid(east = 2 * -2:2, north = 2 * -2:2))
  sea[c("x", "y", "lines")] <- list(sea$x + sea$east, sea$y + sea$north, sea$lines / 25)
  sea
}

in_box <- function(sea, box) sea$x > box[1] & sea$x < box[2] & sea$y > box[3] & sea$y < box[4]

as_polygon <- function(box) do.call(square, as.list(box))

test_that("polygons that overlap within cells act as they do on a finer grid", {
  skip_if_not_installed("sf")
  boxes <- list(c(532, 546, 504, 528), c(538, 554, 512, 534), c(520, 544, 500, 516))
  shapes <- lapply(boxes, as_polygon)
  fine <- fine_sea()
  is_in <- lapply(boxes, in_box, sea = fine)
  closed <- is_in[[1]] | is_in[[2]]
  cut <- function(lines) 1 - sum(fine$whales * lines) / sum(fine$whales * fine$lines)
  options <- compare_rules(quiet_map(coarse_sea()),
    lapply(shapes[1:2], close_area, moved = 0), close_area(c(shapes[[1]], shapes[[2]]), moved = 0),
    list(reduce_gear(0.5, shapes[[1]]), modify_gear(0.8, where = shapes[[3]])),
    c(lapply(shapes[1:2], close_area, decay = 0), list(modify_gear(0.8, where = shapes[[3]]))),
    lapply(shapes[1:2], close_area)
  )
  table <- as.data.frame(options)
  expect_equal(table$cut[1:4], c(
    rep(cut(fine$lines * !closed), 2),
    cut(fine$lines * (1 - 0.5 * is_in[[1]]) * (1 - 0.8 * is_in[[3]])),
    cut(plain_move(fine, closed, decay = 0) * (1 - 0.8 * is_in[[3]]))
  ))
  # Distances are between the centres of cells, which the finer grid knows better.
  expect_lt(abs(table$cut[5] - plain_cut(fine, closed)), 0.005)
  expect_equal(table$lcl, table$cut)
  expect_equal(table$touched[c(1, 4)], c(
    sum(fine$lines[closed]), sum(fine$lines[closed | is_in[[3]]])
  ))
  cells <- as.data.frame(options, what = "cells")
  expect_equal(cells$lines[1:24], as.vector(rowsum(fine$lines * !closed, fine$cell)))
})

test_that("a cut changes smoothly as an edge moves, and follows the finer grid", {
  skip_if_not_installed("sf")
  edges <- c(seq(536, 552, by = 2), 540 - 1e-3, 540 + 1e-3)
  closures <- lapply(edges, function(edge) close_area(square(edge, 570, 490, 550)))
  cuts <- option_table(quiet_map(coarse_sea()), !!!closures)$cut
  fine <- fine_sea()
  expected <- vapply(edges[1:9], function(edge) plain_cut(fine, fine$x > edge), 0)
  expect_lt(max(abs(cuts[1:9] - expected)), 0.015)
  expect_true(all(diff(cuts[1:9]) < 0))
  expect_lt(max(abs(cuts[10:11] - cuts[3])), 1e-4)
})

test_that("a partly closed cell takes its own gear, from half a side away", {
  skip_if_not_installed("sf")
  map <- quiet_map(line_of_cells(c(3, 1), c(8, 4)))
  rule <- function(...) close_area(square(-5, 2.5, -5, 5), ...)
  table <- option_table(map, rule(), rule(reach = 1))
  leaves <- 6 * (4 / 10) / (4 / 10 + 2 / 5)
  expect_equal(table$cut, c(2 * leaves / 28, 0))
  expect_equal(table$stranded, c(0, 0))
})

test_that("a search may close the cells that are at least half covered", {
  skip_if_not_installed("sf")
  map <- quiet_map(line_of_cells(1:4))
  expect_identical(rule_scope(close_area(square(0, 19, -5, 5)), map, "it"), 1:2)
})

test_that("maps outline a polygon, or the closed cells, in the periods that are closed", {
  skip_if_not_installed("sf")
  options <- without_remarks(compare_rules(quiet_map(merge(coarse_sea(), data.frame(period = 1:2))),
    polygon = close_area(square(532, 546, 504, 528), 1), cells = close_area(~ x > 540, 2),
    rope = modify_gear(0.5)
  ))
  outlines <- function(...) {
    edges <- plot(options, "map", ...)$layers[[2]]$data
    length <- abs(edges$xend - edges$x) + abs(edges$yend - edges$y)
    as.vector(tapply(length, edges[c("label", "panel")], sum, default = 0))
  }
  expect_equal(outlines(), c(76, 120, 0))
  expect_equal(outlines(2:1), c(0, 120, 0, 76, 0, 0))
  expect_draws(plot(options, "map", 1:2))
})

test_that("a misspelt value gets a warning even when another matches", {
  map <- quiet_map(cbind(simulated_grid, fishery = "pots"))
  zones <- c("South ofshore", "North inshore")
  cells <- c(simulated_grid$cell[1], 999)
  try_rule <- function(...) compare_rules(map, reduce_gear(0.5, ...), n_draws = 2)
  expect_named_absent <- function(label, ...) {
    expect_warning(try_rule(...), label, class = "cetastat_warning_level")
  }
  expect_named_absent("South ofshore", ~ zone %in% c("South ofshore", "North inshore"))
  expect_named_absent("South ofshore", ~ latitude > 0 & !(zone %in% zones))
  expect_named_absent("South ofshore", ~ "South ofshore" == zone | period == 2)
  expect_named_absent("post", ~ fishery != "post")
  expect_named_absent("13", ~ period %in% 12:13)
  expect_named_absent("999", cells)
  expect_named_absent("999", data.frame(cell = cells))
  expect_named_absent("13", data.frame(cell = cells[1], period = 12:13))
  expect_named_absent("13", when = 12:13)
  expect_named_absent("nest", fishery = c("pots", "nest"))
  expect_no_warning(try_rule(~ tolower(zone) == "north inshore" | lines == -1 | cell == period))
  expect_no_warning(try_rule(~ vapply(zone, function(one) one == zone[1], NA)))
  expect_no_warning(try_rule(~TRUE))
})

test_that("periods in only one table block the rules, as they can overstate a cut", {
  sea <- merge(line_of_cells(1:2), data.frame(period = 1:2))
  sea[c("whales", "lines")] <- list(c(1, 1, 3, 3), c(3, 3, 1, 1))
  cut <- function(map, when) option_table(map, reduce_gear(1, when = when))$cut
  expect_equal(cut(quiet_map(sea), 1), 0.5)
  maps <- list(quiet_map(line_of_cells(c(2, 2)), sea), quiet_map(sea, line_of_cells(1:2, 2)))
  for (k in 1:2) {
    expect_equal(cut(maps[[k]], k), 0.75)
    expect_identical(cautions_of(maps[[k]])$whale_periods$severity, "rule_block")
  }
  expect_null(cautions_of(quiet_map(line_of_cells(1:2), sea[1:2, ]))$whale_periods)
})

test_that("gear with nowhere to go blocks its own option, unless it is a speck", {
  options <- without_remarks(compare_rules(quiet_map(simulated_grid),
    far = close_area(~ grepl("inshore", zone)),
    near = close_area(~ grepl("inshore", zone), reach = 10), n_draws = 2
  ))
  expect_equal(round(as.data.frame(options)$cut, 2), c(-1.43, 0.21))
  stranded <- cautions_of(options)[names(cautions_of(options)) == "stranded"]
  expect_identical(caution_field(stranded, "severity"), "rule_block")
  expect_identical(stranded[[1]]$facts$option, "near")
  speck <- quiet_map(line_of_cells(3:1, c(0.1 + 0.2 - 0.3, 1, 1)))
  expect_no_warning(compare_rules(speck, close_area(1:2, reach = 10)))
})

test_that("gear is stranded although it has no endlines, or rounding leaves a sliver open", {
  ropeless <- quiet_map(line_of_cells(1:2, 0:1, traps = 5), share = c(groundline = 1))
  expect_warning(
    compare_rules(ropeless, close_area(1, reach = 5)), "no endlines",
    class = "cetastat_warning_stranded"
  )
  skip_if_not_installed("sf")
  expect_warning(
    compare_rules(quiet_map(coarse_sea()), close_area(square(500.003, 560, 500, 540))),
    class = "cetastat_warning_stranded"
  )
})
