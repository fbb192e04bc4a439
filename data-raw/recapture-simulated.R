# Makes `simulated_sightings` and `simulated_whales`. Run from the package's root.
set.seed(2012)
years <- 2012:2023
entry <- rep(years, c(250, rpois(length(years) - 1, 12)))
n <- length(entry)
sex <- sample(c("F", "M"), n, replace = TRUE)
last_year <- entry + rgeom(n, ifelse(sex == "F", 0.06, 0.03))
detection <- plogis(qlogis(0.6) + rnorm(length(years), sd = 0.5))

alive <- outer(entry, years, `<=`) & outer(last_year, years, `>=`)
seen <- alive & runif(length(alive)) < rep(detection, each = n)
as_calf <- entry > years[1] & seen[cbind(seq_len(n), match(entry, years))]
found <- last_year <= max(years) & runif(n) < 1 / 3

known <- rowSums(seen) > 0
id <- sprintf("W%03d", cumsum(known))
simulated_whales <- data.frame(
  id, sex = replace(sex, runif(n) < 0.2, NA), birth = replace(entry, !as_calf, NA),
  death = replace(last_year, !found, NA)
)[known, ]
rownames(simulated_whales) <- NULL
at <- which(seen, arr.ind = TRUE)
simulated_sightings <- data.frame(id = id[at[, 1]], year = years[at[, 2]])

save(simulated_sightings, file = "data/simulated_sightings.rda", compress = "xz", version = 2)
save(simulated_whales, file = "data/simulated_whales.rda", compress = "xz", version = 2)
