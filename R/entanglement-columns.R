# The columns of the tables that the estimators of entanglement take, for `match_table()`.

species_column <- list(species = list(
  means = "the species", also = c("spp", "sp", "species name", "species code", "common name")
))

whale_count_column <- list(count = list(
  means = "the number of whales in a row",
  also = c(count_names(c("whales", "animals", "cases")), "frequency", "freq", "n"),
  perhaps = c("number", "total")
))

# Positions go by `position_names`, which may hold several at once.
incident_columns <- c(species_column, whale_count_column, list(
  id = list(means = "the name of a record", also = c("record id", "case id", "incident id")),
  date = list(
    means = "the date of an entanglement", also = c("incident date", "entanglement date")
  ),
  date_start = list(
    means = "the earliest date of an entanglement",
    also = c("start date", "date from", "earliest date", "date min", "min date")
  ),
  date_end = list(
    means = "the latest date of an entanglement",
    also = c("end date", "date to", "latest date", "date max", "max date")
  ),
  date_precision = list(
    means = "how well a date is known", also = c("date accuracy", "date resolution")
  )
))

interview_whale_columns <- c(incident_columns, list(
  radius_km = list(
    means = "how far from its port a vessel fishes, in km",
    also = c("range km", "fishing radius km"), perhaps = c("radius", "range")
  ),
  interview_date = list(
    means = "the date of the interview", also = c("date of interview", "date interviewed")
  )
))

outcome_columns <- list(
  outcome = list(means = "what became of a whale", also = "fate"),
  gear_part = list(means = "the part of the gear", also = "part of gear")
)

interview_count_column <- list(interviews = list(
  means = "the number of interviews in a row",
  also = c(count_names(c("interviews", "respondents")), "sample size"), perhaps = "n"
))

interview_columns <- c(species_column, list(
  interview = list(
    means = "the name of an interview", also = c("interview id", "respondent", "respondent id")
  )
))

fleet_columns <- list(vessels = list(
  means = "the number of active vessels", required = TRUE,
  also = c(count_names(c("vessels", "boats", "active vessels")), "fleet size"),
  perhaps = c("registered", "active", "count", "n")
))

#' `match_table()` for the columns that the user has not already given a meaning
#' @param named (`character`) The columns that a formula or an argument names. They keep their
#'   names.
#' @inheritParams match_table
#' @noRd
match_other_columns <- function(data, columns, named, arg) {
  named <- setdiff(named, names(columns))
  others <- match_table(data[!names(data) %in% named], columns, arg = arg)
  kept <- intersect(named, names(data))
  others[kept] <- data[kept]
  others
}
