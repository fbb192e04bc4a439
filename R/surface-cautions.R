extrapolation_block <- list(
  kind = "extrapolation", severity = "block",
  check = "The abundance is of waters that were surveyed"
)
units_block <- list(
  kind = "units", severity = "block", check = "Distances, effort and areas are in units that agree"
)

surface_caution_types <- list(
  # The track and its sightings.
  effort_like_degrees = c(units_block,
    text = "The positions of the effort look like longitude and latitude, but are taken as km. If
            they are degrees, every length is too short, and abundance is far too high.",
    advice = "Give units = \"degrees\" if so, and units = \"km\" if not."
  ),
  stretched_effort = list(
    kind = "coordinates", severity = "block", check = "The map's projection keeps lengths true",
    text = "The projection of the effort changes its lengths by {format_percent(stretch)}, and so
            the effort and abundance.",
    advice = "Give it in longitude and latitude, with sf::st_transform(effort, 4326)."
  ),
  rival_transects = list(
    kind = "unmatched", severity = "doubt",
    text = "{sightings_in(rows)} as near to one transect as to another.",
    advice = "Give them the column {toString(columns)}."
  ),
  distance_from_track = list(
    kind = "distance", severity = "note",
    text = "The sightings have no distance, so it is taken from their positions to the track. That
            is right only if those are the animals' positions, and not the ship's."
  ),
  off_effort_sightings = list(
    kind = "effort", severity = "note",
    text = "{sightings_in(rows)} marked as off effort, and so left out."
  ),
  # The fit.
  unlike_segment_units = c(units_block,
    text = "Sightings count out to {format_number(width)}, and a typical segment is
            {format_number(effort)} long. If those are in different units, abundance is wrong.",
    advice = "Give convert_units, such as 0.001 for metres and kilometres."
  ),
  unmeasured_on_segments = list(
    kind = "missing", severity = "doubt",
    text = "{sightings_in(rows)} counted with no distance, as if at distances like the rest. That
            raises abundance by {format_percent(rise)}."
  ),
  many_unmeasured_on_segments = list(
    kind = "unmeasured", severity = "block", check = "Most sightings have a distance",
    text = "{format_percent(share)} of the sightings on the segments have no distance. If they were
            further off than the rest, abundance is too high.",
    advice = "Give their distances, or leave them out for an estimate that errs low."
  ),
  prey_errors_outside = list(
    kind = "independent", severity = "note",
    text = "The animals that were counted are also the prey in this model, so the errors of
            detection are added after the fit. They are then the same percentage in every cell."
  ),
  detection_error_outside = list(
    kind = "independent", severity = "note",
    text = "Detection differs from one sighting to the next, so each group is scaled up by its own
            chance of being seen. The error of that chance is added after the fit, and is the same
            percentage in every cell."
  ),
  yearly_levels = list(
    kind = "years", severity = "note",
    text = "The survey covers {length(years)} year{?s} ({name_first(years, 6)}). They share one map,
            and each has its own level of density.",
    advice = "The formula gains {term}. For one level in all, give pool_years = TRUE."
  ),
  # Maps and totals. A caution with `regions` is about those rows alone, and has their `shares`.
  latest_year_mapped = list(
    kind = "years", severity = "note",
    text = "The estimates are for {year}, the latest year of the survey.",
    advice = "For another, give the grid a column `{column}`."
  ),
  pooled_surface_years = list(
    kind = "years", severity = "block", check = "The abundance is that of one year",
    text = "The abundance in {format_some_labels(regions)} is an average over the surveys of
            {name_first(years, 6)}. If the stock has fallen, it is too high for today.",
    advice = "Fit the surface with a level for each year, and sum the cells of one year."
  ),
  partly_extrapolated = list(
    kind = "extrapolation", severity = "doubt",
    text = "Of the estimate, {describe_extrapolation(shares, regions, is_far, columns)}. The data
            say little there."
  ),
  largely_extrapolated = c(extrapolation_block,
    text = "Of the estimate, {describe_extrapolation(shares, regions, is_far, columns)}. The data
            say little there, so abundance may be too high.",
    advice = "predict() marks those cells as `extrapolated`. Leave them out of the grid, to count
              only what was surveyed."
  ),
  unplaced_cells = list(
    kind = "coverage", severity = "note",
    text = "Whether the cells lie near the transects was not checked.",
    advice = "Give the segments and the grid positions of one kind."
  ),
  repeated_places = list(
    kind = "layers", severity = "doubt",
    text = "The grid has each place several times in {format_some_labels(regions)}, so the total
            there counts animals more than once.",
    advice = "If those are times, read each alone, with `by`."
  ),
  heavy_tail = list(
    kind = "heavy_tail", severity = "doubt",
    text = "The abundance in {format_some_labels(regions)} has a small chance of being enormous, so
            its mean and its CV are not to be trusted. The median and the interval are the better
            guide.",
    advice = "A term may run wild where there are few sightings: map the CV, and try a simpler
              formula or a smaller grid."
  ),
  # Checks.
  surface_misfit = list(
    kind = "fit", severity = "doubt",
    text = "The density model does not match the counts that were seen where
            {name_first(paste(covariates, 'is', classes), 6)}.",
    advice = "Its formula, or that of detection, may lack a term."
  ),
  correlated_segments = list(
    kind = "correlation", severity = "doubt",
    text = "Nearby segments of a transect are more alike than the model allows (a correlation of
            {format_number(correlation, 2)} at a lag of {lag}), so the intervals are too short.",
    advice = "Give the surface more detail or a field(), or cut longer segments."
  )
)

# The subject and verb of a sentence about the sightings in some rows.
sightings_in <- function(rows) {
  words <- if (length(rows) == 1) "The sighting in row %s is" else "The sightings in rows %s are"
  sprintf(words, name_first(rows, 10))
}

#' Where some shares of totals lie, as a clause
#' @param shares (`numeric`) The share of each of the `regions`.
#' @param regions (`character`) Their labels.
#' @param is_far (`logical(1)`) Whether any cell is far from the transects.
#' @param columns (`character`) The covariates that are out of range in any cell.
#' @noRd
describe_extrapolation <- function(shares, regions, is_far, columns) {
  named <- ifelse(regions == "Total", "the whole grid", format_values(regions))
  ranges <- paste("outside the surveyed range of", paste(columns, collapse = " or "))
  where <- c(if (is_far) "far from any transect", if (length(columns) > 0) ranges)
  parts <- name_first(paste(format_percent(shares), "in", named), 6)
  paste(parts, "lies", paste(where, collapse = " or "))
}

#' The cautions that bear on one region of a surface's totals
#' @param cautions (`list`) Those of all the regions.
#' @param label (`character(1)` or `NULL`) The region. `NULL` keeps those that name no region.
#' @noRd
cautions_in_region <- function(cautions, label) {
  narrowed <- lapply(cautions, function(one) {
    if (!one$type %in% names(surface_caution_types) || is.null(one$facts[["regions"]])) {
      return(one)
    }
    at <- which(one$facts$regions %in% label)
    by_region <- intersect(c("regions", "shares"), names(one$facts))
    one$facts[by_region] <- lapply(one$facts[by_region], `[`, at)
    if (length(at) > 0) one
  })
  Filter(Negate(is.null), narrowed)
}
