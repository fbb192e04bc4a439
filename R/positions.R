# Positions are a data frame of two columns: `lon` and `lat` in degrees, or `x` and `y` in km.
# They keep any doubt about how they were read, for a result to inherit.

coordinate_names <- list(
  degrees = list(c("lon", "long", "longitude"), c("lat", "latitude")),
  projected = list(c("x", "easting"), c("y", "northing"))
)

is_geographic <- function(positions) {
  "lon" %in% names(positions)
}

#' Read the positions of a table's rows
#' @param table (`data.frame` or `sf`) The table.
#' @param arg (`character(1)`) Its name in messages.
#' @inheritParams gear_density
#' @noRd
as_positions <- function(table, coords, units, arg) {
  if (!is.null(units)) check_choice(units, c("degrees", "km", "m"))
  if (inherits(table, c("sf", "sfc"))) {
    return(sf_positions(table, arg))
  }
  table <- as_table(table, arg = arg)
  coords <- coords %||% find_coordinates(names(table), units, arg)
  check_coords(coords)
  table <- as_table(table, coords, strict = FALSE, arg = arg)
  taken <- units %||% units_of_coordinates(coords)
  positions <- read_coordinates(table[coords], taken, paste0(arg, "$", coords))
  is_stated <- !is.null(units) || inherits(table[[coords[1]]], "units")
  if (!is_stated && taken == "km" && may_be_degrees(positions$x, positions$y, coords)) {
    positions <- set_cautions(positions, signal_cautions(degrees_caution(arg, taken)))
  }
  positions
}

check_coords <- function(coords) {
  check_argument(
    is.character(coords) && length(coords) == 2 && !anyNA(coords) && coords[1] != coords[2], coords,
    "the names of two columns, east then north"
  )
}

#' Two columns, east then north, as positions
#' @param columns (`data.frame`) The two.
#' @param units (`character(1)`) `"degrees"`, `"km"` or `"m"`.
#' @param names (`character(2)`) Their names in messages.
#' @noRd
read_coordinates <- function(columns, units, names) {
  if (units == "degrees") {
    return(data.frame(
      lon = as_degrees(columns[[1]], names[1], "lon"),
      lat = as_degrees(columns[[2]], names[2], "lat")
    ))
  }
  per_km <- if (units == "m") 1000 else 1
  limit <- 40000 * per_km # once round the earth
  kilometres <- function(axis) {
    hint <- if (units == "km") 'If the positions are in metres, give units = "m".'
    x <- in_unit(columns[[axis]], 1000 / per_km, arg = names[axis])
    as_numbers(x, names[axis], min = -limit, max = limit, hint = hint) / per_km
  }
  data.frame(x = kilometres(1), y = kilometres(2))
}

#' A plain table that keeps some cautions, and stays plain if there are none
#' @param table (`data.frame`) The table.
#' @param cautions (`list` or `NULL`) The cautions.
#' @noRd
with_cautions <- function(table, cautions) {
  if (length(cautions) > 0) set_cautions(table, cautions) else table
}

degrees_caution <- function(arg, units) {
  caution("positions_like_degrees", table = arg, units = units)
}

find_coordinates <- function(names, units, arg) {
  kinds <- if (is.null(units) || units == "degrees") coordinate_names else coordinate_names[2]
  for (kind in kinds) {
    found <- vapply(kind, function(known) intersect(known, fold_text(names))[1], "")
    if (!anyNA(found)) {
      return(names[match(found, fold_text(names))])
    }
  }
  wanted <- if (length(kinds) == 2) "lon and lat, or x and y" else "x and y"
  stop_cetastat(c(
    "{.arg {arg}} has no columns of positions: {wanted}.",
    i = "Its columns are {.field {names}}. Rename two of them, or name them in {.arg coords}."
  ), "column")
}

units_of_coordinates <- function(coords) {
  is_kind <- function(kind) all(mapply(`%in%`, fold_text(coords), kind))
  if (is_kind(rev(coordinate_names$degrees))) {
    stop_cetastat("{.arg coords} must name the longitude first, then the latitude.", "argument")
  }
  if (!is_kind(coordinate_names$degrees) && !is_kind(coordinate_names$projected)) {
    stop_cetastat(c(
      "The units of {.field {coords}} are not known.",
      i = "Give {.arg units}: {.val degrees}, {.val km} or {.val m}."
    ), "argument")
  }
  if (is_kind(coordinate_names$degrees)) "degrees" else "km"
}

sf_in_degrees <- function(layer, arg) {
  check_installed("sf", "read an sf layer")
  geometry <- sf::st_geometry(layer)
  if (length(geometry) == 0) stop_cetastat("{.arg {arg}} has no rows.", "empty")
  if (is.na(sf::st_crs(geometry))) {
    stop_cetastat(c(
      "{.arg {arg}} has no coordinate reference system.",
      i = "Give it one with {.fn sf::st_set_crs}."
    ), "coordinates")
  }
  # Unlike EPSG:4326, this has the longitude first whatever sf::st_axis_order() says.
  sf::st_transform(geometry, "OGC:CRS84")
}

# A layer does not record the setting under which it was made.
warn_axis_order <- function(layer, arg) {
  if (sf::st_axis_order() && isTRUE(sf::st_crs(layer)$yx)) {
    raise_caution("north_first", table = arg)
  }
}

sf_positions <- function(layer, arg) {
  geometry <- sf_in_degrees(layer, arg)
  type <- as.character(sf::st_geometry_type(geometry))
  check_rows(
    type != "POINT", type, paste0(arg, "$geometry"), "hold points",
    "sf::st_centroid() or sf::st_cast() makes points of other shapes.", "coordinates"
  )
  cautions <- warn_axis_order(layer, arg)
  xy <- sf::st_coordinates(sf::st_cast(geometry, "POINT"))
  positions <- as_positions(data.frame(lon = xy[, 1], lat = xy[, 2]), NULL, NULL, arg)
  with_cautions(positions, cautions)
}

#' A boundary as positions along lines, numbered in the column `line`
#' @param like (`data.frame`) Positions of the kind that it must have.
#' @inheritParams gear_density
#' @noRd
as_boundary <- function(boundary, like, coords = NULL, units = NULL) {
  if (is.null(boundary)) {
    return(NULL)
  }
  if (inherits(boundary, c("sf", "sfc"))) {
    geometry <- sf_in_degrees(boundary, "boundary")
    lines <- tryCatch(sf::st_cast(geometry, "MULTILINESTRING"), error = function(error) {
      stop_cetastat("{.arg boundary} must hold polygons or lines.", "coordinates", parent = error)
    })
    warn_axis_order(boundary, "boundary")
    xy <- sf::st_coordinates(lines)
    boundary <- data.frame(lon = xy[, "X"], lat = xy[, "Y"], group = paste(xy[, "L1"], xy[, "L2"]))
    coords <- units <- NULL
  }
  path <- matching_positions(boundary, like, coords, units, "boundary")
  group <- boundary[["group"]] %||% 1L
  cbind(path, line = match(group, group))
}

#' The positions of a second table, which must be of the same kind as the first's
#' @inheritParams as_boundary
#' @inheritParams as_positions
#' @noRd
matching_positions <- function(table, like, coords, units, arg) {
  has_xy <- vapply(coordinate_names$projected, function(x) any(x %in% fold_text(names(table))), NA)
  if (all(has_xy) && !is_geographic(like)) units <- units %||% "km"
  # An x and y of unstated units that come this far are refused below.
  positions <- suppressWarnings(as_positions(table, coords, units, arg), "cetastat_warning_units")
  if (is_geographic(positions) != is_geographic(like)) {
    kinds <- c("projected coordinates", "longitude and latitude")[1 + is_geographic(like)]
    stop_cetastat(c(
      "{.arg {arg}} must be in {kinds}, like the positions that it is used with.",
      i = "If an x and y are degrees, give {.code units = \"degrees\"} where they are read.",
      i = "An sf layer counts as longitude and latitude, whatever its projection."
    ), "coordinates")
  }
  positions
}

#' Positions as points in space, in km
#' @param positions (`data.frame`) From `as_positions()`.
#' @noRd
in_space <- function(positions) {
  if (!is_geographic(positions)) {
    return(cbind(positions$x, positions$y, 0))
  }
  lon <- positions$lon / 180
  lat <- positions$lat / 180
  earth_radius_km * cbind(cospi(lat) * cospi(lon), cospi(lat) * sinpi(lon), sinpi(lat))
}
