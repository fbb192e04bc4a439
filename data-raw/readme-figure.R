# Draws the README's map, from the simulated survey and gear.
library(cetastat)

formulas <- list(
  sl ~ 0 + block + (1 | site) + (1 | year),
  whales ~ 0 + latent(sl) + (1 | site) + (1 | year)
)
fit <- zip_fit(formulas, sandlance, availability = ~season, seed = 1)
aggregations <- aggregation_probability(fit, "whales", "site", threshold = 3, seed = 1)
sites <- unique(sandlance[c("site", "lon", "lat")])
risk <- overlap_risk(aggregations, sites, gear_density(simulated_gear, bandwidth = 2))

map <- plot(risk) + ggplot2::labs(caption = "Simulated data")
ggplot2::ggsave("man/figures/README-risk.png", map, width = 4.6, height = 4.2, dpi = 100)
