# Simulates `simulated_survey`: north-south lines over an invented shelf, with whales on its slope.
set.seed(2004)

km_a_degree <- 6371.0088 * pi / 180
depth_at <- function(lon, lat) {
  offshore <- (44 - lat) / 2 + 0.13 * sin(2.2 * (lon + 69)) - 0.05 * (lon + 67.5)
  round(30 + 260 * plogis(5 * (offshore - 0.5)))
}
mean_size <- 1.6
whales_a_km2 <- function(depth) 0.075 * exp(-((depth - 140) / 55)^2 / 2)

grid <- expand.grid(longitude = -69 + (1:24 - 0.5) / 8, latitude = 42 + (1:20 - 0.5) / 10)
grid <- within(data.frame(cell = seq_len(nrow(grid)), grid), {
  depth <- depth_at(longitude, latitude)
  zone <- ifelse(longitude < -67.5, "West", "East")
  area <- round(km_a_degree^2 * cospi(latitude / 180) / 80, 2)
  truth <- round(area * whales_a_km2(depth), 3)
})[c("cell", "longitude", "latitude", "depth", "zone", "area", "truth")]

lines <- 10
step <- 2 / 22
effort <- expand.grid(latitude = 42 + 0:22 * step, longitude = -69 + (seq_len(lines) - 0.5) * 0.3)
effort <- with(effort, data.frame(
  Transect.Label = rep(sprintf("T%02d", seq_len(lines)), each = 23), longitude,
  latitude = round(latitude, 4), depth = depth_at(longitude, latitude + step / 2),
  beaufort = rep(sample(0:4, lines * 23, TRUE), each = 6)[seq_len(lines * 23)]
))

legs <- effort[effort$latitude < 44, ]
width <- 4
groups <- 2 * width * step * km_a_degree * whales_a_km2(legs$depth) / mean_size
near <- legs[rep(seq_len(nrow(legs)), rpois(nrow(legs), groups)), ]
across <- runif(nrow(near), -width, width)
latitude <- near$latitude + runif(nrow(near), 0, step)
sightings <- data.frame(
  Transect.Label = near$Transect.Label,
  longitude = round(near$longitude + across / (km_a_degree * cospi(latitude / 180)), 4),
  latitude = round(latitude, 4), distance = round(abs(across), 2),
  size = 1L + rpois(nrow(near), mean_size - 1), beaufort = near$beaufort
)
sightings <- sightings[runif(nrow(near)) < exp(-(across / (2.4 * 0.82^near$beaufort))^2 / 2), ]
sightings <- data.frame(object = seq_len(nrow(sightings)), sightings, row.names = NULL)

simulated_survey <- list(effort = effort, sightings = sightings, grid = grid)
save(simulated_survey, file = "data/simulated_survey.rda", compress = "xz")
