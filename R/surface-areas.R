# The area that each segment covers, and the unit that it is in.

#' The `area` that each segment covers, and `cautions` on its units
#' @param platforms (`list`) From `read_platforms()`.
#' @inheritParams search_model
#' @noRd
covered_areas <- function(segments, platforms, given) {
  n <- length(platforms$platforms)
  factor <- check_number(given$convert_units, above = 0, scalar = FALSE, arg = "convert_units")
  check_argument(
    length(factor) %in% c(1, n), factor, "one number, or one for each of `detection`",
    "convert_units"
  )
  factor <- rep_len(factor, n)
  if (!is.null(given$segment_area)) {
    area <- by_segment(given$segment_area, segments, "segment_area",
      above = 0, side = area_metres(segments, given)
    )
    is_plain <- !inherits(column_or_values(given$segment_area, segments), "units")
    return(list(area = if (is_plain) area * factor[platforms$of_segment] else area))
  }
  effort <- as_numbers(as_table(segments, "Effort")$Effort, "Effort",
    above = 0, hint = "Give each segment its length, or each point its visits, or remove the rows."
  )
  widths <- Map(function(detection, factor, k) {
    covered_width(detection, factor, effort[platforms$of_segment == k], segments, given)
  }, platforms$platforms, factor, seq_len(n))
  list(
    area = effort * vapply(widths, `[[`, 0, "width")[platforms$of_segment],
    cautions = do.call(c, lapply(widths, `[[`, "caution"))
  )
}

#' The area that one platform covers for a unit of effort, and any `caution` about its units
#' @param detection (`detection_fit` or `NULL`) Its detection function, or `NULL` for strips.
#' @param factor (`numeric(1)`) Its `convert_units`.
#' @param effort (`numeric`) The effort of its segments.
#' @inheritParams covered_areas
#' @noRd
covered_width <- function(detection, factor, effort, segments, given) {
  if (is.null(detection) && is.null(given$strip_width)) {
    stop_cetastat("Strips need {.arg strip_width} or {.arg segment_area}.", "argument")
  }
  model <- detection$model %||% list(transect = "line", left = 0, right = given$strip_width / 2)
  stated <- distance_metres(detection, given$observations) / effort_metres(segments)
  if (factor == 1 && !is.na(stated)) factor <- stated
  caution <- if (!is.null(detection)) resolve_convert_units(factor, detection)$cautions
  if (model$transect == "point") check_point_factor(factor, model, detection, caution)
  is_doubted <- is.null(caution) && model$transect == "line" && factor == 1
  if (is_doubted) caution <- width_caution(model$right, stats::median(effort))
  list(width = covered_per_effort(model, factor), caution = caution)
}

width_caution <- function(right, effort) {
  if (isTRUE(right > 20 * effort || effort > 500 * right)) {
    caution("unlike_segment_units", width = right, effort = effort)
  }
}

#' Stop for a factor that can only be one between areas, as dsm takes it
#'
#' Units of length in use are at most as far apart as feet and nautical miles. Square metres and
#' hectares are further.
#'
#' @param factor (`numeric(1)`) The points' `convert_units`.
#' @param model,detection (`list`) Their model and fit.
#' @param caution (`list` or `NULL`) Any doubt of the factor, from the units that the data state.
#' @noRd
check_point_factor <- function(factor, model, detection, caution) {
  is_confirmed <- is.null(caution) && !is.na(fitted_metres(detection, "area"))
  if (!is_confirmed && abs(log(factor)) > log(7000)) {
    stop_cetastat(c(
      "With {.code convert_units = {factor}}, a visit to a point covers an area of
       {signif(covered_per_effort(model, factor), 3)}, which cannot be right.",
      i = "For points it converts a distance, where dsm's converts an area. Give its square root,
           {signif(sqrt(factor), 6)}, or give the areas as {.arg segment_area}."
    ), "units")
  }
}

# These give the size of a unit in metres, as `in_unit()` takes it, or NA if nothing states it.

effort_metres <- function(segments) {
  if ("Effort.unit" %in% names(segments)) {
    return(stated_metres(segments, "effort"))
  }
  crs_metres(as.character(segments[["crs"]][1]))
}

distance_metres <- function(detection, observations) {
  fitted <- fitted_metres(detection)
  if (is.na(fitted)) stated_metres(observations, "distance") else fitted
}

strip_metres <- function(segments, observations, convert_units) {
  own <- stated_metres(observations, "distance")
  if (is.na(own) && isTRUE(all(convert_units == 1))) effort_metres(segments) else own
}

# A `convert_units` leads to a unit that only the user knows, except on our own projection.
area_metres <- function(segments, given) {
  side <- effort_metres(segments)
  if (!side %in% 1000 && any(given$convert_units != 1)) side <- NA_real_
  own <- column_or_values(given$segment_area, segments)
  if (is.na(side)) carried_metres(own, TRUE, "segment_area") else side
}
