# Known worlds for a density surface. Each simulates a true stock and its survey, writes the field
# files, and makes the documented calls with default settings. The sea is 100 km wide, and deepens
# from west to east. Groups of whales are a Poisson process that is densest in deep water.

world_depth <- function(x) 50 + 2 * x

# The groups of a stock with about `animals` whales, between `south` and `north` km.
world_groups <- function(animals, south = 0, north = 100) {
  n <- stats::rpois(1, animals / 2)
  data.frame(
    x = 100 * log1p(stats::runif(n) * expm1(1)), y = stats::runif(n, south, north),
    size = 1 + stats::rpois(n, 1)
  )
}

# One year's flights along eight lines from west to east, over the southern 100 km. Detection is
# half-normal with a scale of 1 km.
world_flights <- function(groups, year) {
  lines <- (seq_len(8) - 0.5) * 12.5
  legs <- expand.grid(x_start = seq(0, 90, 10), line = seq_along(lines))
  nearest <- pmin(ceiling(groups$y / 12.5), 8)
  distance <- abs(groups$y - lines[nearest])
  seen <- stats::runif(nrow(groups)) < exp(-distance^2 / 2)
  list(
    effort = data.frame(
      year = year, Transect.Label = LETTERS[legs$line], x_start = legs$x_start,
      y_start = lines[legs$line], x_end = legs$x_start + 10, y_end = lines[legs$line],
      depth = world_depth(legs$x_start + 5)
    ),
    sightings = data.frame(year = year, Transect.Label = LETTERS[nearest], groups, distance)[seen, ]
  )
}

# The world of some `stocks`, which are tables of groups named by year, in a sea `north` km long.
surface_world <- function(stocks, north = 100) {
  flights <- unname(Map(world_flights, stocks, as.numeric(names(stocks))))
  field_file <- function(name) as_field_file(do.call(rbind, lapply(flights, `[[`, name)))
  cells <- expand.grid(x = seq(5, 95, 10), y = seq(5, north, 10))
  grid <- as_field_file(data.frame(cells, depth = world_depth(cells$x), area = 100))

  survey <- segment_transects(field_file("effort"), field_file("sightings"), length = 10)
  detection <- fit_detection(survey$observations, truncation = 2.5)
  surface <- fit_surface(count ~ depth, detection, survey)
  list(abundance = surface_abundance(surface, grid), truth = sum(stocks[["2024"]]$size))
}

surface_worlds <- list(
  "clean surface" = function() surface_world(list("2024" = world_groups(2000))),
  "surface of three years" = function() {
    surface_world(lapply(c("2016" = 8000, "2020" = 4000, "2024" = 2000), world_groups))
  },
  "unsurveyed water" = function() {
    groups <- rbind(world_groups(2000), world_groups(100, south = 100, north = 200))
    surface_world(list("2024" = groups), north = 200)
  }
)
