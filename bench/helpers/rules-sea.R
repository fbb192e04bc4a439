# A made-up sea of 5 km cells by month, for bench/rules-*.R: whales in drifting patches, and gear
# that thins out from the west shore.
simulate_sea <- function(n_cells, cv = 0.5) {
  set.seed(1)
  side <- ceiling(sqrt(n_cells))
  cell <- rep(seq_len(n_cells), 12)
  period <- rep(1:12, each = n_cells)
  east <- (cell - 1) %% side
  north <- (cell - 1) %/% side
  patches <- sin(east / 9 + period / 2) + sin(north / 7 - period / 3) + sin((east + north) / 17)
  sea <- data.frame(
    cell, longitude = -70 + east / 16, latitude = 38 + north / 22, period,
    whales = exp(patches + rnorm(12 * n_cells, 0, 0.3)),
    lines = 100 * exp(-2 * east / side + cospi(period / 6) / 2 + rnorm(n_cells, 0, 0.7)[cell]),
    threat = 0.3 + 0.5 * east / side
  )
  sea$cv <- cv
  sea
}
