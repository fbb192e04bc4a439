# Makes data/porpoise.rda, the simulated example survey. Run it from the repository root.
source("data-raw/distance-simulate.R")

# How far a survey's counts are from the published means, in their published standard errors.
distance_from_paper <- function(survey) {
  lines <- survey$survey[which(survey$survey$distance <= 1.5), ]
  groups <- c(table(factor(lines$Region.Label, porpoise_strata$label)), sum(survey$strips$groups))
  historic <- survey$historic[which(survey$historic$distance <= 1.5), ]
  esw <- sea_states$sigma * sqrt(2 * pi) * (pnorm(1.5 / sea_states$sigma) - 0.5)
  density <- tabulate(historic$beaufort + 1, 4) / (2 * esw * sea_states$historic_effort)
  transects <- unique(survey$survey[c("Region.Label", "Sample.Label", "Effort", "beaufort")])
  sum(
    ((groups - c(52.43, 27, 1.96, 5.16)) / c(11.6, 8, 1.3, 3.04))^2,
    ((density - sea_states$density) / c(0.039, 0.012, 0.008, 0.016))^2,
    ((rowsum(transects$Effort, transects$beaufort) - sea_states$effort) / c(52, 48, 44, 52))^2
  )
}

set.seed(2019)
surveys <- replicate(2000, simulate_porpoise(), simplify = FALSE)
porpoise <- surveys[[which.min(vapply(surveys, distance_from_paper, 0))]]
save(porpoise, file = "data/porpoise.rda", compress = "xz", version = 3)
