# A simulator of surveys like that of Zerbini et al., for the example data and for the benchmark of
# coverage. Efforts, densities and group sizes are the means in their bootstrap tables. Areas, the
# numbers of transects and the detection scales are made up.

sea_states <- data.frame(
  beaufort = 0:3,
  density = c(0.209, 0.116, 0.057, 0.051), # of groups, as estimated from the historic survey
  effort = c(361, 350, 376, 310),
  historic_effort = c(320, 1900, 1960, 430),
  sigma = c(0.60, 0.55, 0.50, 0.45)
)
sea_states$g0 <- sea_states$density / sea_states$density[1]
average_g0 <- weighted.mean(sea_states$g0, sea_states$effort)

porpoise_strata <- data.frame(
  label = c("MWB_North", "MWB_South", "Inlets_North"), area = c(11000, 5500, 2000),
  effort = c(918.5, 364, 73.9), transects = c(90, 48, 14), mean_size = c(1.51, 1.52, 1.15),
  density = c(0.042, 0.049, 0.022) / average_g0 # of groups, seen or not
)
porpoise_truth <- with(porpoise_strata, setNames(area * density * mean_size, label))

# `total` in `n` unequal parts.
split_unevenly <- function(total, n) {
  parts <- rgamma(n, 3)
  total * parts / sum(parts)
}

# Groups are clumped: each place has its own density, with the given mean.
count_groups <- function(expected) {
  rnbinom(length(expected), mu = expected, size = 1.5)
}

# A flat file from transects that have `Effort` and `beaufort`. Groups lie out to 2 km.
simulate_lines <- function(transects, density, mean_size) {
  on <- rep(seq_len(nrow(transects)), count_groups(density * 2 * 2 * transects$Effort))
  state <- sea_states[transects$beaufort[on] + 1, ]
  distance <- runif(length(on), 0, 2)
  seen <- runif(length(on)) < state$g0 * exp(-distance^2 / (2 * state$sigma^2))
  empty <- setdiff(seq_len(nrow(transects)), on[seen])
  flat <- transects[c(on[seen], empty), ]
  flat$distance <- c(round(distance[seen], 3), rep(NA, length(empty)))
  flat$size <- c(1 + rpois(sum(seen), mean_size - 1), rep(NA, length(empty)))
  flat[order(flat$Sample.Label), ]
}

simulate_stratum <- function(stratum, scale) {
  n <- stratum$transects * scale
  transects <- data.frame(
    Region.Label = stratum$label, Area = stratum$area, Sample.Label = seq_len(n),
    Effort = round(split_unevenly(stratum$effort * scale, n), 2),
    beaufort = sample(sea_states$beaufort, n, replace = TRUE, prob = sea_states$effort)
  )
  simulate_lines(transects, stratum$density, stratum$mean_size)
}

simulate_inlets <- function(stratum, scale) {
  covered <- split_unevenly(213.8 * scale, 16 * scale)
  groups <- count_groups(covered * stratum$density * average_g0)
  data.frame(
    Region.Label = stratum$label, Sample.Label = paste("inlet", seq_along(covered)),
    Covered = round(covered, 2), Effort = round(covered * 128.2 / 213.8, 2), groups = groups,
    count = groups + rpois(length(groups), groups * (stratum$mean_size - 1))
  )
}

simulate_historic <- function(scale) {
  n <- round(sea_states$historic_effort / 8) * scale
  transects <- data.frame(
    Region.Label = "Historic", Sample.Label = seq_len(sum(n)),
    Effort = round(unlist(Map(split_unevenly, sea_states$historic_effort * scale, n)), 2),
    beaufort = rep(sea_states$beaufort, n)
  )
  simulate_lines(transects, sea_states$density[1], 1.5)
}

# `scale` multiplies all effort.
simulate_porpoise <- function(scale = 1) {
  strata <- split(porpoise_strata, seq_len(nrow(porpoise_strata)))
  tables <- list(
    survey = do.call(rbind, lapply(strata, simulate_stratum, scale)),
    strips = simulate_inlets(strata[[3]], scale), historic = simulate_historic(scale)
  )
  c(lapply(tables, `rownames<-`, NULL), list(
    regions = c(MWB_North = "North", Inlets_North = "North", MWB_South = "South"),
    truth = porpoise_truth
  ))
}
