# The tables of a density surface, as `match_survey_table()` takes them.

year_description <- list(
  year = list(means = "the year", also = c("yr", "survey year", "field year")),
  date = list(means = "the date", also = c("survey date", "start date", "date time", "timestamp"))
)

effort_description <- c(year_description, scope_description["on_effort"])

fraction_columns <- flatfile_description[c("Sample.Fraction", "Sample.Fraction.SE")]

sighting_description <- c(
  flatfile_description[c("object", "size", "distance", "distbegin", "distend", "detected")],
  fraction_columns, scope_description,
  list(Sample.Label = list(means = "the segment", also = "segment id"))
)

track_sighting_description <- c(
  sighting_description[names(sighting_description) != "Sample.Label"], year_description,
  list(Sample.Label = list(means = "the transect"), Transect.Label = list(means = "the transect"))
)
track_sighting_description$size$default <- 1

segment_description <- c(effort_description, fraction_columns, list(
  Sample.Label = sighting_description$Sample.Label,
  Effort = list(means = "the segment's length", also = "segment length"),
  Region.Label = list(means = "the stratum"), ddfobj = list(means = "the detection function")
))

# The names of the column that tells an effort log's transects apart, with the likeliest first.
transect_names <- c("transectlabel", "transect", "samplelabel", "transectid", "lineid")
