# Known worlds for a map of risk, whose truth is `simulated_grid`. Each simulates one survey, makes
# the documented calls with default settings, and returns TRUE if the package's promise failed.

true_sea <- function() cetastat::simulated_grid

# Standard normal errors for the rows of a sea. Their correlation is exp(-2 (distance / range)^2)
# between cells, times `persistence` between periods.
map_errors <- function(sea, range, persistence) {
  cells <- sea[!duplicated(sea$cell), ]
  km <- 111.2 * cbind(cells$longitude * cospi(mean(cells$latitude) / 180), cells$latitude)
  correlation <- exp(-2 * (as.matrix(stats::dist(km)) / max(range, 1e-6))^2)
  root <- chol(correlation + diag(1e-8, nrow(cells)))
  fields <- crossprod(root, matrix(stats::rnorm(nrow(cells) * (1 + max(sea$period))), nrow(cells)))
  cell <- match(sea$cell, cells$cell)
  sqrt(persistence) * fields[cell, 1] + sqrt(1 - persistence) * fields[cbind(cell, 1 + sea$period)]
}

# The sea as a survey with unbiased log-normal errors finds it.
surveyed_sea <- function(sea, cv, range, persistence) {
  spread <- sqrt(log1p(cv^2))
  sea$whales <- sea$whales * exp(spread * map_errors(sea, range, persistence) - spread^2 / 2)
  sea$cv <- cv
  sea
}

map_of_sea <- function(sea, ...) risk_map(sea, sea, share = c(endline = 1), covers = 1, ...)

quietly_compared <- function(map, ...) {
  as.data.frame(suppressMessages(
    suppressWarnings(compare_rules(map, ...), classes = "cetastat_warning")
  ))
}

true_cuts <- function(sea, ...) {
  sea$cv <- 0
  quietly_compared(map_of_sea(sea), ..., n_draws = 2)$cut
}

# Whether each option's 95% interval misses its true cut.
intervals_miss <- function(options, range, persistence, sea = true_sea()) {
  table <- quietly_compared(map_of_sea(surveyed_sea(sea, 0.6, range, persistence)), !!!options)
  truth <- true_cuts(sea, !!!options)
  truth < table$lcl | truth > table$ucl
}

# Whether a closure that is called enough for a cut of 40% truly falls short.
search_falls_short <- function(range, persistence, sea = true_sea(), ...) {
  map <- map_of_sea(surveyed_sea(sea, 0.6, range, persistence), ...)
  closure <- suppressWarnings(cheapest_closure(map, 0.4), classes = "cetastat_warning")
  summary(closure)$enough && true_cuts(sea, close_area(as.data.frame(closure))) < 0.4
}

# Whether closing the highest tenth of the estimates is called enough for a point more than it cuts,
# as a list of cells and as a condition.
hot_spots_fall_short <- function(range, persistence, sea = true_sea()) {
  survey <- surveyed_sea(sea, 0.6, range, persistence)
  high <- stats::quantile(survey$whales, 0.9)
  listed <- close_area(survey[survey$whales > high, c("cell", "period")])
  map <- map_of_sea(survey, range = range, persistence = persistence)
  needed <- max(true_cuts(sea, listed), 0) + 0.01
  any(quietly_compared(map, listed, close_area(~ whales > high), needed = needed)$enough)
}

# The same for the fifth of the cells that seem to have most risk in the year, closed all year.
risky_cells_fall_short <- function(range, persistence, sea = true_sea()) {
  survey <- surveyed_sea(sea, 0.6, range, persistence)
  risk <- tapply(survey$whales * survey$lines * survey$threat, survey$cell, sum)
  listed <- close_area(names(risk)[risk > stats::quantile(risk, 0.8)], moved = 0)
  map <- map_of_sea(survey, range = range, persistence = persistence)
  quietly_compared(map, listed, needed = true_cuts(sea, listed) + 0.01)$enough
}

# Much of a real map is nearly empty, so its logs have a long lower tail.
emptier_sea <- function(sea = true_sea()) {
  sea$whales <- exp(-4 * stats::rnorm(nrow(sea))^2)
  sea
}

map_worlds <- list(
  "errors that last" = function() {
    intervals_miss(list(close_area(~ zone == "South offshore")), range = 30, persistence = 1)
  },
  "search on a noisy map" = function() search_falls_short(range = 30, persistence = 1),
  "hot spots, errors that last" = function() hot_spots_fall_short(range = 30, persistence = 1),
  "hot spots, separate errors" = function() hot_spots_fall_short(range = 0, persistence = 0),
  "hot spots, much empty water" = function() hot_spots_fall_short(0, 0, emptier_sea()),
  "hot spots of risk, errors that last" = function() risky_cells_fall_short(30, 1),
  "hot spots of risk, each cell's error" = function() risky_cells_fall_short(0, 1),
  "hot spots of risk, errors that half last" = function() risky_cells_fall_short(0, 0.5)
)
