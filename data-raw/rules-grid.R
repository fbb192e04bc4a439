# Simulates `simulated_grid`: whales and trap gear by month, on a grid off an invented west shore.
set.seed(2021)

cells <- expand.grid(east = 1:10, north = 1:8)
cells <- data.frame(
  cells,
  cell = seq_len(nrow(cells)), longitude = -70.1 + 0.15 * cells$east,
  latitude = 42.95 + 0.1 * cells$north,
  zone = paste(
    ifelse(cells$north > 4, "North", "South"),
    cut(cells$east, c(0, 3, 6, 10), c("inshore", "midshore", "offshore"))
  ),
  habitat = rlnorm(nrow(cells), 0, 0.3), ground = rlnorm(nrow(cells), 0, 0.4)
)
rows <- merge(cells, data.frame(period = 1:12), by = NULL)
summer <- (1 - cospi((rows$period - 1.5) / 6)) / 2

simulated_grid <- with(rows, {
  away <- (east - 8.5 + 4 * summer)^2 + (north - 2 - 4 * summer)^2
  traps <- round(ground * 3000 * exp(-east * (0.12 + 0.15 * summer)) * (0.3 + summer))
  data.frame(
    cell, longitude, latitude, zone, period,
    whales = signif(habitat * (0.02 + exp(-away / 6)) * (1.5 - summer), 2),
    cv = 0.4 + 0.04 * east, traps, lines = round(2 * traps / (4 + 2 * east)),
    threat = 0.3 + 0.05 * east
  )
})
save(simulated_grid, file = "data/simulated_grid.rda", compress = "xz")
