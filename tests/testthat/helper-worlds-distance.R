# Known worlds for line transects: a true stock, its field file, and the calls that a user makes.

# One survey of 30 lines in 20,000 square km, as a flat file. Animals are spread unevenly between
# lines. Detection is half-normal, with a scale that grows as group size to the power `size_effect`.
world_survey <- function(animals, year, size_effect = 0) {
  area <- 20000
  lines <- data.frame(Region.Label = "Shelf", Area = area, year, Sample.Label = 1:30, Effort = 70)
  width <- 3
  mean_size <- 2.5
  covered <- 2 * width * lines$Effort / area
  groups <- stats::rpois(30, animals / mean_size * covered * stats::rgamma(30, 10, 10))
  n <- sum(groups)
  present <- data.frame(
    Sample.Label = rep(lines$Sample.Label, groups), distance = round(stats::runif(n, 0, width), 3),
    size = 1 + stats::rnbinom(n, size = 1, mu = mean_size - 1)
  )
  scale <- 0.9 * (present$size / 2)^size_effect
  seen <- stats::runif(n) < exp(-present$distance^2 / (2 * scale^2))
  merge(lines, present[seen, ], all.x = TRUE)
}

distance_world <- function(truth, survey) {
  detection <- fit_detection(as_field_file(survey), truncation = 2)
  list(abundance = estimate_abundance(detection), truth = truth)
}

# Each gives an `abundance` under default settings, and the `truth` in 2024.
distance_worlds <- list(
  clean = function() distance_world(2500, world_survey(2500, 2024)),
  "repeat surveys" = function() {
    surveys <- Map(world_survey, c(10000, 5000, 2500), c(2016, 2020, 2024))
    distance_world(2500, do.call(rbind, surveys))
  },
  "large groups" = function() distance_world(2500, world_survey(2500, 2024, size_effect = 0.3))
)
