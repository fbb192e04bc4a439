# Rules on a made-up sea of 12 months, with 1,000 draws of the whales. Each size runs in a fresh
# process on two threads, and times are elapsed seconds. Plain R does the same closure with a matrix
# of all pairs of cells and one of all draws, a month at a time.
# Usage: Rscript bench/rules-speed.R [cells ...]
time_size <- function(n_cells) {
  library(cetastat)
  options(cli.progress_show_after = Inf, cetastat.threads = 2)
  source("bench/helpers/measure.R")
  source("bench/helpers/rules-sea.R")
  elapsed <- function(code) system.time(quietly(code))[["elapsed"]]
  sea <- simulate_sea(n_cells)
  sea$closed <- sea$latitude < quantile(sea$latitude, 0.25)
  option <- function(...) compare_rules(map, close_area(~closed, ...), n_draws = 1000, seed = 1)
  search <- function(...) cheapest_closure(map, 0.3, 0.8, ..., n_draws = 1000, seed = 1)
  times <- c(
    map = elapsed(map <- risk_map(sea, sea, range = 0, persistence = 0)),
    option = elapsed(ours <- option()),
    option_50km = elapsed(option(reach = 50)),
    search = if (n_cells <= 1e4) elapsed(search()) else NA,
    search_50km = elapsed(search(reach = 50)), search_still = elapsed(search(moved = 0))
  )
  peak <- peak_mb()

  plain_month <- function(month) {
    radians <- month[c("longitude", "latitude")] * pi / 180
    from <- radians[month$closed, ]
    to <- radians[!month$closed, ]
    half <- sin(outer(from[[2]], to[[2]], `-`) / 2)^2 +
      outer(cos(from[[2]]), cos(to[[2]])) * sin(outer(from[[1]], to[[1]], `-`) / 2)^2
    pull <- rep(month$lines[!month$closed], each = nrow(from)) / asin(sqrt(half))
    after <- month$lines * !month$closed
    arrives <- (month$lines[month$closed] / rowSums(pull)) %*% pull
    after[!month$closed] <- after[!month$closed] + arrives
    spread <- sqrt(log1p(month$cv^2))
    whales <- matrix(
      rlnorm(1000 * nrow(month), log(month$whales) - spread^2 / 2, spread), ncol = 1000
    )
    crossprod(whales, month$threat * cbind(month$lines, after))
  }
  plain <- NA
  if (n_cells <= 1e4) {
    plain <- elapsed(risks <- Reduce(`+`, lapply(split(sea, sea$period), plain_month)))
    stopifnot(abs(1 - mean(risks[, 2] / risks[, 1]) - as.data.frame(ours)$cut) < 0.005)
  }
  # On exact whales, the gap to the bound is the search's own, and none of it is optimism.
  sea$cv <- 0
  still <- quietly(cheapest_closure(risk_map(sea, sea), 0.3, moved = 0))
  gap <- with(summary(still), 100 * (cost / bound - 1))
  data.frame(cells = n_cells, t(times), plain_r = plain, percent_over_bound = gap, peak_mb = peak)
}

sizes <- if (length(commandArgs(TRUE)) > 0) as.numeric(commandArgs(TRUE)) else c(1e3, 1e4, 1e5)
options(width = 140)
print(do.call(rbind, lapply(sizes, function(n) callr::r(time_size, list(n)))), digits = 3)
