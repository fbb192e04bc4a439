# The columns of Distance's flat file, which the reader of exports and the analyses share.

with_unit_endings <- function(names, units = c("m", "km", "nm", "nmi", "ft")) {
  c(outer(names, units, paste))
}

perpendicular_names <- c("perp dist", "perp distance", "perpendicular distance")

flatfile_description <- list(
  Region.Label = list(means = "the stratum", also = c("stratum", "strata", "region")),
  Area = list(
    means = "the stratum's area", also = c("stratum area", "region area"),
    perhaps = with_unit_endings("area", c("km2", "sq km", "nm2", "nmi2", "ha", "m2"))
  ),
  Sample.Label = list(means = "the transect", also = c("transect", "transect id")),
  Effort = list(means = "the effort", also = c("transect length", "line length")),
  Sample.Fraction = list(means = "the share that was searched"),
  Sample.Fraction.SE = list(means = "the standard error of the share that was searched"),
  object = list(means = "the name of the sighting"),
  distance = list(
    means = "the distance from the line or point", also = perpendicular_names,
    perhaps = c(
      "dist", "perp", "pdist",
      with_unit_endings(c("distance", "dist", "perp", "pdist", perpendicular_names))
    )
  ),
  distbegin = list(means = "the near end of the sighting's bin"),
  distend = list(means = "the far end of the sighting's bin"),
  size = list(
    means = "the group size",
    also = c(
      paste(c("group", "grp", "cluster", "school", "pod", "best"), "size"), "best", "best estimate",
      "count", "animals", "individuals", "n animals", "number of animals", "n individuals"
    ),
    perhaps = c("n", "number", "num", "total", "cluster", "gs", "whales", "adults", "high", "low")
  ),
  detected = list(means = "whether the group was seen", also = "seen")
)

flatfile_columns <- names(flatfile_description)
