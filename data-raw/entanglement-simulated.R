# Made-up interviews, whales and incidents whose totals are those that MacLennan et al. print. No
# random numbers are used. Run from the repository root, after entanglement-published.R:
# Rscript data-raw/entanglement-simulated.R

load("data/scottish_districts.rda")
districts <- scottish_districts[scottish_districts$interviews > 0, ]
ports <- data.frame(
  district = districts$district, lat = round(54.6 + 0.4 * seq_len(nrow(districts)), 1), lon = -5
)

# Minke whales fill a district's first interviews and humpbacks its last. No whole counts give the
# printed variances, and these come nearest.
minke <- list(
  Campbeltown = c(4, 2, 2, 1, 1), Eyemouth = 1, Fraserburgh = 1, Lochinver = 2, Oban = c(2, 1),
  Orkney = c(4, 2, 1, 1), Peterhead = 1, Portree = c(4, 2, 2, 1, 1, 1, 1), Scrabster = c(2, 2),
  Shetland = c(2, 1), Stornoway = 2, Ullapool = c(2, 1)
)
humpback <- list(
  Campbeltown = 2, Orkney = c(1, 1), Portree = c(1, 1), Scrabster = 1, Shetland = c(1, 1)
)

interview_district <- function(d) {
  k <- districts$interviews[d]
  name <- districts$district[d]
  padded <- function(counts) as.integer(c(counts, rep(0, k - length(counts))))
  around_mean <- c(rep(c(0.8, 1.2), k %/% 2), rep(1, k %% 2))
  data.frame(
    district = name, region = districts$region[d], lat = ports$lat[d], lon = ports$lon[d],
    radius_km = 15, interview_date = as.Date("2019-01-01"),
    depth_m = districts$depth_m[d] * around_mean, gear_km = districts$gear_km[d] * around_mean,
    part_time = FALSE, minke = padded(minke[[name]]), humpback = rev(padded(humpback[[name]]))
  )
}

simulated_interviews <- do.call(rbind, lapply(seq_len(nrow(districts)), interview_district))
row <- seq_len(nrow(simulated_interviews))
simulated_interviews <- data.frame(interview = row, simulated_interviews)
simulated_interviews$part_time <- row %% 4 == 0

recall <- function(species, prefix, date, dead, gear_parts) {
  from <- simulated_interviews[rep(row, simulated_interviews[[species]]), ]
  j <- seq_len(nrow(from))
  data.frame(
    id = sprintf("%s%02d", prefix, j), species,
    from[c("interview", "district", "region", "lat", "lon", "radius_km", "interview_date")],
    date, outcome = ifelse(j <= dead, "dead", "alive"),
    gear_part = rep(c("ground line", "vertical line", "unknown"), gear_parts), row.names = NULL
  )
}

simulated_interview_whales <- rbind(
  recall("minke", "WM", c(paste("summer", 2010 + 1:26 %% 8), rep(NA, 24)), 41, c(31, 7, 12)),
  recall("humpback", "WH", c(paste0(2008 + 1:2, "-07-15"), 2008 + 3:9), 3, c(3, 2, 4))
)

# The first incidents are at the ports named, and the rest far offshore.
record <- function(species, prefix, date, at_ports, gear = "creel") {
  port <- match(at_ports[seq_along(date)], ports$district)
  data.frame(
    id = sprintf("%s%02d", prefix, seq_along(date)), species,
    lat = ifelse(is.na(port), 58, ports$lat[port]), lon = ifelse(is.na(port), -9, ports$lon[port]),
    date = as.Date(date), gear
  )
}

simulated_incidents <- rbind(
  record(
    "minke", "IM", paste0(c(2010 + 1:24 %% 8, rep(2005, 4)), "-10-15"),
    rep(c("Portree", "Stornoway", "Campbeltown"), c(3, 3, 2))
  ),
  record(
    "humpback", "IH", paste0(c(2008 + 1:10, rep(2005, 6), 2014), "-07-15"), rep("Campbeltown", 2),
    gear = rep(c("creel", "aquaculture"), c(16, 1))
  )
)

for (name in c("simulated_interviews", "simulated_interview_whales", "simulated_incidents")) {
  save(list = name, file = file.path("data", paste0(name, ".rda")), compress = "bzip2")
}
