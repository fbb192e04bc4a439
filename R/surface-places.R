# A survey in longitude and latitude is modelled in kilometres, on Lambert's azimuthal equal-area
# projection about its middle. The column `crs` names the projection of `x` and `y`: unlike an
# attribute, it survives the joins by which users add covariates.

#' The names of a table's columns of positions, east then north, or `NULL`
#' @param names (`character`) All of its names.
#' @param kind (`character(1)`) `"degrees"` or `"projected"`.
#' @param word (`character(1)`) What they must have before or after them, as in `x_start`.
#' @noRd
place_columns <- function(names, kind, word = "") {
  plain <- gsub("[._]", "", fold_text(names))
  found <- vapply(coordinate_names[[kind]], function(axis) {
    names[match(c(paste0(axis, word), paste0(word, axis)), plain, 0L)][1]
  }, "")
  if (!anyNA(found)) found
}

usual_positions <- list(degrees = c("longitude", "latitude"), projected = c("x", "y"))

#' Two columns of positions, as `lon` and `lat` or as `x` and `y` in their own unit
#' @param columns (`data.frame`) The columns.
#' @param metres (`numeric(1)`) The size of that unit, for columns that carry one.
#' @inheritParams place_columns
#' @noRd
read_places <- function(columns, kind, metres = carried_metres(columns[[1]])) {
  if (kind == "degrees") {
    return(read_coordinates(columns, kind, names(columns)))
  }
  read <- function(x, name) as_numbers(in_unit(x, metres, arg = name), name)
  rlang::set_names(list2DF(Map(read, columns, names(columns))), c("x", "y"))
}

#' A table's positions of one kind, or `NULL` if it has none
#' @param table (`data.frame`) The table.
#' @inheritParams place_columns
#' @noRd
places_in <- function(table, kind) {
  columns <- place_columns(names(table), kind)
  if (!is.null(columns)) read_places(table[columns], kind)
}

#' A table with positions of one kind, unless it has them already
#' @param places (`data.frame` or `matrix`) The positions.
#' @param like (`character`) The names of a table whose spelling they are to have.
#' @inheritParams places_in
#' @noRd
with_places_of <- function(table, places, kind, like = character()) {
  if (is.null(place_columns(names(table), kind))) {
    columns <- place_columns(like, kind) %||% usual_positions[[kind]]
    table[columns] <- list(unname(places[, 1]), unname(places[, 2]))
  }
  table
}

#' The reverse of `in_space()`
#' @param points (`matrix`) Three columns.
#' @inheritParams place_columns
#' @noRd
from_space <- function(points, kind) {
  if (kind == "projected") {
    return(data.frame(x = points[, 1], y = points[, 2]))
  }
  level <- sqrt(points[, 1]^2 + points[, 2]^2)
  data.frame(lon = atan2(points[, 2], points[, 1]), lat = atan2(points[, 3], level)) * 180 / pi
}

equal_area_crs <- function(places) {
  centre <- from_space(t(colMeans(in_space(places))), "degrees")
  sprintf(equal_area_format, centre$lon, centre$lat)
}

#' Longitudes and latitudes on such a projection (Snyder 1987, equations 24-2 and 22-4, 22-5)
#' @param places (`data.frame`) `lon` and `lat`.
#' @param crs (`character(1)`) From `equal_area_crs()`.
#' @noRd
project_places <- function(places, crs) {
  centre <- crs_centre(crs) / 180
  east <- places$lon / 180 - centre[1]
  lat <- places$lat / 180
  along <- cospi(lat) * cospi(east)
  scale <- earth_radius_km *
    sqrt(2 / (1 + sinpi(centre[2]) * sinpi(lat) + cospi(centre[2]) * along))
  data.frame(
    x = scale * cospi(lat) * sinpi(east),
    y = scale * (cospi(centre[2]) * sinpi(lat) - sinpi(centre[2]) * along)
  )
}

#' What an sf layer holds: its plain `table`, `geometry`, the `kind` of its positions, and its
#' `crs` as text, or `NULL` if it has none
#' @param layer (`sf` or `sfc`) The layer. One in degrees is put on WGS 84.
#' @param types (`character`) The shapes allowed.
#' @param arg (`character(1)`) Its name in messages.
#' @noRd
read_layer <- function(layer, types, arg) {
  check_installed("sf", "read an sf layer")
  geometry <- sf::st_zm(sf::st_geometry(layer))
  type <- replace(as.character(sf::st_geometry_type(geometry)), sf::st_is_empty(geometry), "empty")
  check_rows(
    !sub("^MULTI(?!POINT)", "", type, perl = TRUE) %in% types, type, paste0(arg, "$geometry"),
    paste("hold", paste(types, collapse = " or ")), kind = "coordinates"
  )
  in_degrees <- isTRUE(sf::st_is_longlat(geometry))
  crs <- sf::st_crs(geometry)
  table <- if (inherits(layer, "sf")) sf::st_drop_geometry(layer)
  list(
    table = as.data.frame(table %||% list2DF(nrow = length(geometry))),
    geometry = if (in_degrees) sf_in_degrees(geometry, arg) else geometry,
    kind = if (in_degrees) "degrees" else "projected",
    crs = if (!is.na(crs)) if (is.na(crs$srid)) crs$proj4string else crs$srid,
    cautions = warn_axis_order(layer, arg)
  )
}

# A shape is so small a part of the globe that its centre is the same however it is found.
layer_centres <- function(geometry) {
  suppressWarnings(sf::st_centroid(geometry))
}

#' Segments as a plain table, whose `x` and `y` are on one projection
#' @param segments (`data.frame` or `sf`) The user's.
#' @param needs_xy (`logical(1)`) Whether a formula uses `x` or `y`.
#' @noRd
placed_segments <- function(segments, needs_xy) {
  if (inherits(segments, "sf")) {
    layer <- read_layer(segments, c("POINT", "LINESTRING", "POLYGON"), "segments")
    centres <- sf::st_coordinates(layer_centres(layer$geometry))
    segments <- with_places_of(layer$table, centres, layer$kind)
    if (layer$kind == "projected" && length(segments) > length(layer$table)) {
      segments$crs <- layer$crs
    }
  }
  segments <- match_survey_table(segments, segment_description, "Sample.Label")
  check_all_on_effort(segments)
  if (inherits(segments[["Effort"]], "units")) {
    segments[c("Effort", "Effort.unit")] <-
      with_unit_columns(segments["Effort"])[c("Effort", "Effort.unit")]
  }
  has <- function(kind) !is.null(place_columns(names(segments), kind))
  crs <- as.character(segments[["crs"]])
  is_mixed <- length(unique(crs)) > 1
  if (has("degrees") && (is_mixed || (needs_xy && !has("projected")))) {
    places <- places_in(segments, "degrees")
    segments$crs <- equal_area_crs(places)
    segments[c("x", "y")] <- project_places(places, segments$crs[1])
  } else if (is_mixed) {
    check_rows(
      !crs %in% crs[1], crs, "crs", "name one projection",
      "Put all the effort on one projection before it is cut into segments.", "coordinates"
    )
  }
  segments
}

#' The distances from up to 50 of some distinct places to their nearest neighbours
#' @param places (`data.frame`) Two columns, in one unit.
#' @noRd
neighbour_distances <- function(places) {
  vapply(evenly_spaced(nrow(places), 50), function(i) {
    sqrt(min((places[[1]][-i] - places[[1]][i])^2 + (places[[2]][-i] - places[[2]][i])^2, Inf))
  }, 0)
}

distinct_places <- function(places) {
  places[!duplicated(rank_rows(places)), , drop = FALSE]
}

format_places <- function(places) {
  sprintf("at (%s, %s)", signif(places[[1]], 6), signif(places[[2]], 6))
}
