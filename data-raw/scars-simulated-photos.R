# Simulates data/simulated_photos.rda: a catalogue with the columns of the Oregon one, and none of
# its whales. Run from the repository root.
set.seed(2021, kind = "Mersenne-Twister", normal.kind = "Inversion", sample.kind = "Rejection")

n_whales <- 400
male <- runif(n_whales) < 0.55
whales <- data.frame(
  id = sprintf("SIM%04d", seq_len(n_whales)),
  sex = ifelse(runif(n_whales) < 0.5, ifelse(male, "M", "F"), NA),
  scarring = 0.9 * male + rnorm(n_whales, sd = 1.3)
)

seen <- whales[rep(seq_len(n_whales), 1 + rpois(n_whales, 0.15)), ]
seen$year <- sample(2016:2023, nrow(seen), replace = TRUE, prob = c(2, 4, 6, 4, 3, 2, 3, 4))
seen$date <- as.Date(paste0(seen$year, "-05-01")) + sample(0:180, nrow(seen), replace = TRUE)
seen$lat <- round(runif(nrow(seen), 41.7, 46.4), 3)
seen$lon <- round(runif(nrow(seen), -125, -124.2), 3)

# How often a sighting yields each view, and how well that view shows scars.
views <- data.frame(
  photo_type = c("dorsal", "fluke", "forward", "perpendicular", "perpendicular", "ventral"),
  side = c(NA, NA, "L", "L", "R", NA),
  chance = c(0.5, 0.95, 0.1, 0.25, 0.2, 0.45), shows = c(0, -0.3, 1.2, 1.6, 1.6, 0.4)
)
photos <- merge(seen, views, by = NULL)
photos <- photos[runif(nrow(photos)) < photos$chance, ]
photos <- photos[order(photos$date, photos$id, method = "radix"), ]
n <- nrow(photos)

photos$quality <- sample(1:4, n, replace = TRUE, prob = c(0.22, 0.44, 0.3, 0.04))
usable <- photos$quality < 4
evidence <- photos$scarring + photos$shows - 0.06 * (photos$year - 2020)^2 + rnorm(n)
photos$category <- ifelse(usable, 4L - findInterval(evidence, c(1.5, 2.6, 3.5)), NA)

regions <- c(
  dorsal_peduncle = "LR", ventral_peduncle = "LR", left_flank = "L", right_flank = "R",
  left_fluke = "L", right_fluke = "R"
)
for (region in names(regions)) {
  in_view <- photos$side %in% strsplit(regions[[region]], "")[[1]]
  visible <- usable & in_view & (region == "dorsal_peduncle" | runif(n) < 0.75)
  score <- findInterval(photos$scarring + rnorm(n), c(0.3, 1.1, 1.9, 2.8, 3.8))
  photos[[region]] <- ifelse(visible, score, NA)
}

simulated_photos <- data.frame(
  photo = seq_len(n),
  photos[c(
    "id", "date", "year", "lon", "lat", "sex", "photo_type", "side", "quality", "category",
    names(regions)
  )],
  row.names = NULL
)
dir.create("data", showWarnings = FALSE)
save(simulated_photos, file = "data/simulated_photos.rda", compress = "xz", version = 2)
