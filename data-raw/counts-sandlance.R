# Simulates `sandlance`: the design of the Stellwagen survey, with invented positions, and counts
# from the model of Silva, Wiley and Fay at values near those of their Table 2.
set.seed(2014)

blocks <- data.frame(
  block = c("N", "C", "S"), n_sites = c(16, 14, 14), beta = c(-2.2, -0.3, 1.3),
  lon = c(-70.42, -70.34, -70.28), lat = c(42.41, 42.29, 42.18)
)
sites <- blocks[rep(1:3, blocks$n_sites), ]
number <- sequence(blocks$n_sites)
sites$site <- paste0(sites$block, number)
sites$lon <- round(sites$lon + 0.022 * ((number - 1) %% 4) + rnorm(44, 0, 0.002), 4)
sites$lat <- round(sites$lat - 0.016 * ((number - 1) %/% 4) + rnorm(44, 0, 0.002), 4)
sites$depth <- round(runif(44, 22, 42), 1)
sites$site_sl <- rnorm(44, 0, 1.1)
sites$site_whales <- rnorm(44, 0, 0.7)

cruises <- data.frame(
  date = as.Date(c("2014-09-22", "2015-05-26", "2015-10-20", "2016-09-15", "2018-05-24")),
  year = c(2014L, 2015L, 2015L, 2016L, 2018L),
  season = c("fall", "spring", "fall", "fall", "spring"),
  year_sl = c(0.15, 0.4, 0.4, 0.95, -1.4), year_whales = c(-0.3, 0.3, 0.3, -0.3, 0.8)
)
visits <- merge(sites, cruises, by = NULL)
visits <- visits[sort(sample(nrow(visits), 170)), ]

draw_counts <- function(eta, phi) {
  rbinom(length(eta), 1, phi[visits$season]) * rpois(length(eta), exp(eta))
}
eta_sl <- with(visits, beta + site_sl + year_sl)
visits$sl <- draw_counts(eta_sl, c(fall = 0.45, spring = 0.35))
visits$whales <- draw_counts(
  with(visits, 0.4 * eta_sl + site_whales + year_whales), c(fall = 0.55, spring = 0.5)
)

sandlance <- visits[
  c("date", "year", "season", "block", "site", "lon", "lat", "depth", "sl", "whales")
]
rownames(sandlance) <- NULL
save(sandlance, file = "data/sandlance.rda", compress = "xz")
