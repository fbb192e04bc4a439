# Writes inst/extdata: the field files of one made-up stock of whales, cut from the simulated data
# sets. Run it from the repository root, after the scripts that make those.
for (file in list.files("data", "[.]rda$", full.names = TRUE)) load(file)
dir.create("inst/extdata", showWarnings = FALSE)

# Each file says on its first line that it is simulated, so that no copy can pass for real data.
write_field_file <- function(data, name, title, ...) {
  path <- file.path("inst/extdata", name)
  writeLines(paste("SIMULATED DATA:", title), path)
  data.table::fwrite(data, path, append = TRUE, col.names = TRUE, eol = "\n", ...)
}

counts <- sandlance[c("date", "year", "season", "block", "site", "sl", "whales")]
write_field_file(counts, "counts.csv", "sand lance and whales counted at fixed sites")
write_field_file(unique(sandlance[c("site", "lon", "lat")]), "sites.csv", "the sites' positions")
write_field_file(simulated_gear, "gear.csv", "trap gear and its vertical lines")

survey <- porpoise$survey
survey$Region.Label <- sub("MWB_|_North", "", survey$Region.Label)
write_field_file(survey, "survey.csv", "line transects (km and square km)")

# This file is as a spreadsheet saves it in much of Europe.
interviews <- with(simulated_interviews, data.frame(
  interview = sprintf("%03d", seq_along(region)),
  coast = unname(c(E = "East", N = "North", W = "West")[region]),
  gear_km = round(gear_km, 1), entangled = minke
))
write_field_file(
  interviews, "interviews.csv", "whales entangled in each fisher's gear in ten years",
  sep = ";", dec = ","
)

fleet <- data.frame(coast = c("East", "North", "West"), vessels = c(320, 250, 480))
write_field_file(fleet, "fleet.csv", "active vessels")

entangled <- subset(simulated_interview_whales, species == "minke")
entangled$interview <- sprintf("%03d", match(entangled$interview, simulated_interviews$interview))
write_field_file(
  entangled[c("interview", "outcome")], "entangled.csv", "the whales reported in the interviews"
)

photos <- simulated_photos[c("id", "date", "year", "photo_type", "quality", "category")]
write_field_file(photos, "photos.csv", "photos scored for entanglement scars")

# The ship's survey of the whole shelf, and the gear there: most of it inshore, and in the west.
write_field_file(simulated_survey$effort, "effort.csv", "the waypoints of a ship's transects")
write_field_file(simulated_survey$sightings, "sightings.csv", "the groups seen (distances in km)")
cells <- simulated_survey$grid[names(simulated_survey$grid) != "truth"]
write_field_file(cells, "cells.csv", "a grid over the survey (depth in m, area in square km)")

set.seed(1)
traps <- round(with(cells, 900 * exp(-depth / 110 - (longitude + 69) / 3) * rlnorm(cell, 0, 0.4)))
lines <- ceiling(2 * traps / ifelse(cells$depth < 100, 6, 15))
write_field_file(data.frame(cell = cells$cell, traps, lines), "traps.csv", "trap gear in each cell")
