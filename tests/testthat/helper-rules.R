# Whales and gear at random places on a plane, with a row for each cell, period and fishery.
random_sea <- function(n_cells, periods = 1, fisheries = "pots") {
  cells <- data.frame(x = runif(n_cells, 500, 600), y = runif(n_cells, 500, 600))
  sea <- merge(cbind(cell = seq_len(n_cells), cells), data.frame(period = seq_len(periods)))
  sea$whales <- rlnorm(nrow(sea))
  sea <- merge(sea, data.frame(fishery = fisheries))
  n <- nrow(sea)
  cbind(sea, lines = rlnorm(n, 3), traps = rlnorm(n, 5), threat = runif(n, 0.3, 1))
}

# Cells 10 km apart in a line.
line_of_cells <- function(whales, lines = 1, ...) {
  data.frame(cell = seq_along(whales), x = 10 * (seq_along(whales) - 1), y = 0, whales, lines, ...)
}

quiet_map <- function(whales, gear = whales, ...) without_remarks(risk_map(whales, gear, ...))

# The table of a comparison.
option_table <- function(map, ..., seed = 1) {
  as.data.frame(without_remarks(compare_rules(map, ..., seed = seed, threads = 1)))
}

# A column of `sea` after a closure, from the matrix of all pairs.
plain_move <- function(sea, closed, column = "lines", moved = 1, decay = 1, reach = Inf,
                       distance = as.matrix(dist(sea[c("x", "y")]))) {
  layer <- paste(sea$period, sea$fishery, rep("", nrow(sea)))
  pull <- outer(layer, layer, "==") * (distance <= reach) / pmax(distance, 1e-9)^decay
  pull <- t(t(pull) * sea$lines * !closed)
  goes <- closed & rowSums(pull) > 0
  arrives <- colSums((pull * sea[[column]] / rowSums(pull))[goes, , drop = FALSE])
  unname(sea[[column]] * (1 - closed) + moved * arrives)
}

plain_cut <- function(sea, closed, column = "lines", ...) {
  rate <- sea$whales * sea$threat
  1 - sum(rate * plain_move(sea, closed, column, ...)) / sum(rate * sea[[column]])
}

square <- function(west, east, south, north, crs = sf::NA_crs_) {
  sf::st_as_sfc(sf::st_bbox(c(xmin = west, xmax = east, ymin = south, ymax = north), crs = crs))
}
