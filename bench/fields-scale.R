# CPU time of a sweep, and peak memory, for fields of more and more nodes, with two rows a node.
# Each runs one chain in a fresh process, so that its memory (Linux) is its own.
sweep_at <- function(side) {
  library(cetastat)
  options(cli.progress_show_after = Inf)
  source("bench/helpers/measure.R")
  set.seed(1)
  axis <- seq(1000, 2000, length.out = side)
  mesh <- fmesher::fm_rcdt_2d_inla(lattice = fmesher::fm_lattice_2d(axis, axis), extend = FALSE)
  rows <- data.frame(x = runif(2 * side^2, 1000, 2000), y = runif(2 * side^2, 1000, 2000))
  rows$n <- rpois(nrow(rows), exp(1 + sin(rows$x / 90) * cos(rows$y / 120)))
  before <- peak_mb()
  model <- zip_model(n ~ field(x, y, mesh = mesh), rows, NULL, n.chains = 1, n.adapt = 40, seed = 1)
  n_sweeps <- ceiling(5e5 / mesh$n)
  setting_up <- cpu_seconds(update(model, 1))
  seconds <- cpu_seconds(update(model, 1 + n_sweeps)) - setting_up
  data.frame(nodes = mesh$n, ms = 1000 * seconds / n_sweeps, mb = peak_mb() - before)
}

table <- do.call(rbind, lapply(c(14, 45, 142), function(side) callr::r(sweep_at, list(side))))
power <- function(x) c(NA, diff(log(x)) / diff(log(table$nodes)))
print(transform(table, power_of_ms = power(ms), power_of_mb = power(mb)), digits = 3)
