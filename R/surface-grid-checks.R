# A grid in other units, or on another projection, gives a map that looks well and a total that is
# wrong by any amount. Tables do not say their units, so these checks read them from the numbers.

#' Stop for a grid whose positions or areas can't be like the survey's
#' @param cells (`data.frame`) The grid.
#' @param area (`numeric` or `NULL`) Its areas, if they are to be checked.
#' @param is_ours (`logical(1)`) Whether its `x` and `y` are known to agree with any degrees.
#' @param arg (`character(1)`) Its name in messages.
#' @inheritParams surface_columns
#' @noRd
check_grid <- function(surface, cells, area, is_ours, arg) {
  segments <- spec_of(surface)$data
  used <- surface_columns(surface)$numbers
  surveyed <- readable_places(segments)
  own <- readable_places(cells)
  shared <- intersect(names(own), names(surveyed))
  can_compare <- length(shared) == 2 & !is_ours
  is_used <- function(kind) any(place_columns(names(segments), kind) %in% used)
  for (kind in Filter(is_used, shared)) {
    flat <- flat_places(own[[kind]], surveyed[[kind]])
    check_near_survey(flat$own, flat$surveyed, own[[kind]], arg)
    if (kind == "projected" && can_compare) {
      check_projection(own$projected, implied_places(own$degrees, surveyed), 0.05, segments, arg)
    }
  }
  if (length(shared) > 0 && !is.null(area)) {
    flat <- flat_places(own[[shared[1]]], surveyed[[shared[1]]])
    check_cell_areas(flat$own, flat$surveyed, area, surface_info(surface)$covered, arg)
  }
}

# A table's positions, by kind. Those that the model does not use may be anything, even missing.
readable_places <- function(table) {
  Filter(Negate(is.null), lapply(rlang::set_names(names(coordinate_names)), function(kind) {
    tryCatch(places_in(table, kind), cetastat_error = function(error) NULL)
  }))
}

# Both sets of places on one plane.
flat_places <- function(own, surveyed) {
  both <- list(own = own, surveyed = surveyed)
  if (is_geographic(own)) lapply(both, project_places, equal_area_crs(surveyed)) else both
}

place_span <- function(places) {
  sqrt(diff(range(places[[1]]))^2 + diff(range(places[[2]]))^2)
}

# How far each place is outside the survey's box, in lengths of its diagonal.
beyond_survey <- function(own, surveyed) {
  gaps <- Map(function(x, known) pmax(min(known) - x, x - max(known), 0), own, surveyed)
  sqrt(gaps[[1]]^2 + gaps[[2]]^2) / place_span(surveyed)
}

check_near_survey <- function(own, surveyed, shown, arg) {
  beyond <- beyond_survey(own, surveyed)
  # Kilometres taken for metres huddle at the origin, which may be inside the survey.
  span <- place_span(own) / place_span(surveyed)
  is_shrunk <- nrow(own) > 2 && span > 1e-4 && span < 5e-3 &&
    min(beyond_survey(1000 * own, surveyed)) == 0
  stop_misplaced(
    beyond > 3 | all(beyond > 0.5) | is_shrunk, shown, arg, "lie in or near the survey",
    sprintf(
      "The segments are %s across, in their unit, and %s.", format_number(place_span(surveyed)),
      if (is_shrunk) "the grid about a thousandth of that" else "these cells are far from them"
    )
  )
}

#' Where the segments' own degrees and projected positions say that some places are
#'
#' Over one survey any projection is nearly a quadratic of another.
#'
#' @param degrees (`data.frame`) The places.
#' @param surveyed (`list`) The segments' `degrees` and `projected` positions.
#' @return `x` and `y`, which are missing beyond the survey. `NULL` if the segments can't tell.
#' @noRd
implied_places <- function(degrees, surveyed) {
  flat <- flat_places(degrees, surveyed$degrees)
  span <- place_span(flat$surveyed)
  terms <- lapply(flat, function(at) with(at / span, cbind(1, x, y, x^2, x * y, y^2)))
  if (!all(is.finite(terms$surveyed)) || kappa(terms$surveyed, exact = TRUE) > 1e4) {
    return(NULL)
  }
  fit <- stats::lm.fit(terms$surveyed, as.matrix(surveyed$projected))
  if (max(abs(fit$residuals)) < 0.005 * place_span(surveyed$projected)) {
    implied <- as.data.frame(terms$own %*% fit$coefficients)
    implied[beyond_survey(flat$own, flat$surveyed) > 0, ] <- NA
    implied
  }
}

#' @param own,implied (`data.frame` or `NULL`) The grid's `x` and `y`, and what they should be.
#' @param tolerance (`numeric(1)`) How far they may differ, as a share of the survey's span.
#' @noRd
check_projection <- function(own, implied, tolerance, segments, arg) {
  surveyed <- if (!is.null(own) && !is.null(implied)) places_in(segments, "projected")
  if (!is.null(surveyed)) {
    stop_misplaced(
      row_lengths(as.matrix(own - implied)) > tolerance * place_span(surveyed), own, arg,
      "be on the projection of the segments",
      "Their longitude and latitude would put these cells elsewhere."
    )
  }
}

stop_misplaced <- function(bad, places, arg, must, why) {
  check_places(
    bad, format_places(places), sprintf("The cells of `%s` must %s.", arg, must),
    c(why, "Give them the units and the projection of the segments.", unchecked_grid_hint),
    c("coordinates", "units")
  )
}

unchecked_grid_hint <-
  "If the grid is right, give check = FALSE to predict() or surface_abundance()."

# The cells' areas and spacing give the area of the survey's square, of which a survey searches
# neither a millionth nor a thousand times over. Square metres and kilometres differ by a million.
check_cell_areas <- function(own, surveyed, area, covered, arg) {
  own <- distinct_places(own)
  if (nrow(own) < 30 || !any(area > 0)) {
    return(invisible())
  }
  spacing <- stats::quantile(neighbour_distances(own), 0.25, names = FALSE)
  square <- stats::median(area[area > 0]) * (place_span(surveyed) / spacing)^2 / 2
  share <- covered / square
  check_places(
    area > 0 & square > 0 & (share < 5e-6 | share > 1000), signif(area, 6),
    sprintf("The areas of `%s` must be in the unit of the area searched.", arg),
    c(sprintf(
      "By them, the survey searched %s times its own extent. Check them, and `convert_units`.",
      format_number(share, 2)
    ), unchecked_grid_hint), "units"
  )
}
