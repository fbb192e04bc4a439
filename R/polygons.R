# What a polygon holds, for every module. Shapes become plane figures in the coordinates of the
# positions that they are used with, so an edge along a parallel stays on it, as a regulation means
# it to. On the sphere it would bend towards the pole.

is_layer <- function(x) {
  inherits(x, c("sf", "sfc", "sfg"))
}

#' A layer's shapes as plane figures, in the coordinates of some positions
#'
#' A layer with no coordinate reference system is in the positions' own, and so is a projected one
#' if the positions are on a plane.
#'
#' @param layer (`sf`, `sfc` or `sfg`) The layer.
#' @param positions (`data.frame`) As from `as_positions()`.
#' @param arg (`character(1)`) The layer's name in messages.
#' @param per_km (`numeric(1)`) On a plane, the units in a kilometre of a layer that states none.
#' @noRd
plane_shapes <- function(layer, positions, arg, per_km = 1) {
  check_installed("sf", "read an sf layer")
  shapes <- sf::st_zm(sf::st_geometry(layer))
  crs <- sf::st_crs(shapes)
  # Of the shapes themselves, sf would warn that longitudes beyond 180 degrees may be invalid.
  is_projected <- isFALSE(sf::st_is_longlat(crs))
  if (is_geographic(positions)) {
    # An edge that is straight in a projection is a curve in degrees.
    if (is_projected && all(sf::st_dimension(shapes) %in% 2)) {
      shapes <- sf::st_segmentize(shapes, max(diff(sf::st_bbox(shapes), lag = 2)) / 200)
    }
    if (!is.na(crs)) shapes <- sf::st_sfc(lapply(sf_in_degrees(shapes, arg), with_corners))
    return(shapes_about(shapes, central_longitude(positions$lon)))
  }
  if (!is.na(crs) && !is_projected) {
    stop_cetastat(c(
      "{.arg {arg}} is in longitude and latitude, but the whales are on a flat grid.",
      i = "Put it in the grid's projection with {.fn sf::st_transform}."
    ), "coordinates")
  }
  if (is_projected) per_km <- if (crs$units_gdal == "metre") 1000 else 1
  sf::st_make_valid(sf::st_set_crs(shapes, NA) / per_km)
}

#' Shapes in degrees, with longitudes within 180 degrees of a centre
#' @param shapes (`sfc`) The shapes.
#' @inheritParams wrap_longitude
#' @noRd
shapes_about <- function(shapes, centre) {
  reach <- function(shape) max(abs(sf::st_bbox(shape)[c("xmin", "xmax")] - centre))
  if (!isTRUE(reach(shapes) > 90)) {
    return(sf::st_make_valid(shapes))
  }
  shapes <- sf::st_make_valid(sf::st_sfc(lapply(shapes, turn_shape, centre)))
  # What sticks out at one side comes in at the other.
  window <- sf::st_as_sfc(sf::st_bbox(
    c(xmin = centre - 180, xmax = centre + 180, ymin = -90, ymax = 90)
  ))
  for (i in which(vapply(shapes, reach, 0) > 180)) {
    copies <- c(shapes[i] - c(360, 0), shapes[i], shapes[i] + c(360, 0))
    shapes[i] <- sf::st_union(sf::st_sfc(only_polygons(sf::st_intersection(copies, window))))
  }
  shapes
}

#' A shape in one piece, moved by whole turns to lie nearest a longitude
#' @param part (`list`, `matrix` or `numeric`) A shape, one of its rings, or a point.
#' @inheritParams wrap_longitude
#' @noRd
turn_shape <- function(part, centre) {
  if (is.list(part)) {
    # Holes go with the outer ring.
    if (length(part) > 1 && is.matrix(part[[1]])) {
      centre <- mean(range(turn_shape(part[[1]], centre)[, 1]))
    }
    part[] <- lapply(part, turn_shape, centre)
    return(part)
  }
  is_lon <- seq_len(length(part) / 2)
  lon <- joined_longitudes(part[is_lon])
  replace(part, is_lon, lon - 360 * round((mean(range(lon)) - centre) / 360))
}

#' The longitudes of a ring, with no jump where it crosses the 180th meridian
#'
#' An edge goes the short way round. But a wide box that ends at the meridian, as one for all water
#' east of some longitude does, is as it was written, and so is a ring about a pole.
#'
#' @inheritParams wrap_longitude
#' @noRd
joined_longitudes <- function(lon) {
  step <- diff(lon)
  ends_there <- abs(lon[-1]) == 180 | abs(lon[-length(lon)]) == 180
  turns <- round(step / 360) * !(abs(step) == 360 | ends_there & abs(step) <= 270)
  if (sum(turns) == 0) lon - 360 * cumsum(c(0, turns)) else lon
}

check_polygons <- function(shapes, arg) {
  type <- as.character(sf::st_geometry_type(shapes))
  check_rows(
    !sf::st_dimension(shapes) %in% 2, type, paste0(arg, "$geometry"), "hold polygons with an area",
    "sf::st_buffer() makes polygons of points or lines.", "coordinates"
  )
  shapes
}

# A list of shapes, without the lines and points that an overlay leaves where edges touch.
only_polygons <- function(shapes) {
  lapply(shapes, function(shape) {
    if (!inherits(shape, "GEOMETRYCOLLECTION")) {
      return(shape)
    }
    sf::st_union(sf::st_collection_extract(sf::st_sfc(shape), "POLYGON"))[[1]]
  })
}

#' For each polygon, the numbers of the positions that it holds
#'
#' A position on an edge that two polygons share is in the one to its east or north, and not in
#' both.
#'
#' @param shapes (`sfc`) From `plane_shapes()`.
#' @param like (`data.frame`) The positions that `plane_shapes()` was given.
#' @inheritParams plane_shapes
#' @noRd
positions_held <- function(shapes, positions, like = positions) {
  if (is_geographic(like)) {
    positions$lon <- wrap_longitude(positions$lon, central_longitude(like$lon))
  }
  held <- function(rows, nudge) {
    points <- data.frame(positions[[1]][rows] + nudge, positions[[2]][rows] + nudge / pi)
    lapply(sf::st_intersects(shapes, sf::st_as_sf(points, coords = 1:2)), function(i) rows[i])
  }
  inside <- held(seq_len(nrow(positions)), 1e-8)
  rest <- setdiff(seq_len(nrow(positions)), unlist(inside))
  if (length(rest) == 0) inside else Map(c, inside, held(rest, 0))
}

#' The polygons of a table of corners, in order round each
#' @param table (`data.frame`) Positions, and perhaps the `group` that tells polygons apart.
#' @inheritParams plane_shapes
#' @noRd
corner_polygons <- function(table, arg) {
  check_installed("sf", "make a polygon of its corners")
  coords <- find_coordinates(names(table), NULL, arg)
  in_degrees <- units_of_coordinates(coords) == "degrees"
  corners <- if (in_degrees) as_positions(table, coords, NULL, arg)
  # Numbers stay as they were written, which tells 180 to 280 degrees from 180 to -80.
  if (!in_degrees || all(vapply(table[coords], is.numeric, NA))) {
    corners <- list2DF(Map(as_numbers, table[coords], paste0(arg, "$", coords)))
  }
  group <- as_levels(table[["group"]] %||% rep(1, nrow(table)), paste0(arg, "$group"))
  shapes <- sf::st_sfc(unname(lapply(split(seq_along(group), group), function(rows) {
    ring <- unname(as.matrix(corners[c(rows, rows[1]), ]))
    if (in_degrees) ring[, 1] <- joined_longitudes(ring[, 1])
    sf::st_polygon(list(ring))
  })))
  if (!isTRUE(all(sf::st_is_valid(shapes)))) {
    stop_cetastat(c(
      "The positions in {.arg {arg}} are not the corners of a polygon: its edges cross, or it has no
       area.",
      i = "List the corners in order round it, and tell polygons apart by a {.field group}.",
      i = "If the rows are cells, name them in a column {.field cell}."
    ), "coordinates")
  }
  if (in_degrees) sf::st_set_crs(shapes, "OGC:CRS84") else shapes
}

# Recent versions of sf keep a box round the world as a ring of two points at the South Pole, which
# has no meaning on a plane.
with_corners <- function(shape) {
  is_world <- inherits(shape, "POLYGON") && identical(c(unlist(shape)), c(0, 0, -90, -90))
  if (!is_world) {
    return(shape)
  }
  sf::st_polygon(list(cbind(c(-180, 180, 180, -180, -180), c(-90, -90, 90, 90, -90))))
}
