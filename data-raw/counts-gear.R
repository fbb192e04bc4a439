# Simulates `simulated_gear`: trap-pot trawls on three invented fishing grounds among the invented
# sites of `sandlance`, with a thin scatter over the whole bank.
set.seed(2016)

grounds <- data.frame(
  lon = c(-70.27, -70.36, -70.45, -70.33), lat = c(42.14, 42.25, 42.36, 42.27),
  sd_km = c(2.5, 3, 2, 7), trawls = c(260, 130, 60, 150)
)
trawls <- grounds[rep(seq_len(nrow(grounds)), grounds$trawls), ]
n <- nrow(trawls)
sd_degrees <- trawls$sd_km / 111.2
traps <- 3L + rpois(n, 12)

simulated_gear <- data.frame(
  lon = round(rnorm(n, trawls$lon, sd_degrees / cospi(trawls$lat / 180)), 4),
  lat = round(rnorm(n, trawls$lat, sd_degrees), 4),
  traps = traps, lines = 1L + (traps > 12L)
)
save(simulated_gear, file = "data/simulated_gear.rda", compress = "xz")
