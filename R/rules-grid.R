# A grid is known by its cells' centres. Gear and rules that come as shapes are put on it here.

#' @param cells (`vector`) The cells' names.
#' @param positions (`data.frame`) Their centres, from `as_positions()`.
#' @inheritParams risk_map
#' @return With these, each cell's `sides` in the units of the positions, whether those `are_exact`,
#'   and the user's units `per_km` on a flat grid.
#' @noRd
new_grid <- function(cells, positions, cell_size, units) {
  km <- km_per_unit(positions)
  steps <- NULL
  if (is.null(cell_size)) {
    points <- in_space(positions)
    nearest <- points[pmax(1, cpp_rules_nearest(points, points, TRUE)), , drop = FALSE]
    cell_size <- stats::median(distance_between(points, nearest))
    if (cell_size == 0) cell_size <- 1
    steps <- lattice_steps(unwrapped(positions), apply(km, 2, stats::median), cell_size)
  }
  check_number(cell_size, above = 0, max = 5000)
  list(
    cells = cells, positions = positions, are_exact = !is.null(steps),
    sides = if (is.null(steps)) cell_size / km else matrix(steps, nrow(km), 2, byrow = TRUE),
    per_km = if (identical(units, "m")) 1000 else 1
  )
}

#' The steps along each axis, if the centres lie on a lattice that is square to the axes
#' @param km (`numeric(2)`) The length of a unit of each axis.
#' @param spacing (`numeric(1)`) The usual distance to the nearest cell, in km.
#' @inheritParams new_grid
#' @noRd
lattice_steps <- function(positions, km, spacing) {
  steps <- km * vapply(positions, function(x) {
    gaps <- diff(sort(unique(x)))
    min(gaps[gaps > 1e-7], Inf)
  }, 0)
  steps[steps > 5 * spacing] <- spacing
  if (all(steps > spacing / 2)) steps / km
}

# For each position, the kilometres in a unit east and in a unit north.
km_per_unit <- function(positions) {
  if (!is_geographic(positions)) {
    return(matrix(1, nrow(positions), 2))
  }
  earth_radius_km * pi / 180 * cbind(pmax(cospi(positions$lat / 180), 1e-3), 1)
}

# Positions in one piece, whatever meridian they cross.
unwrapped <- function(positions) {
  if (is_geographic(positions)) {
    positions$lon <- wrap_longitude(positions$lon, central_longitude(positions$lon))
  }
  positions
}

distance_between <- function(a, b) {
  sqrt(rowSums((a - b)^2))
}

#' The number of the cell that holds each position, or `NA`
#' @param grid (`list`) From `new_grid()`.
#' @inheritParams new_grid
#' @noRd
cells_holding <- function(positions, grid) {
  cell <- cpp_rules_nearest(in_space(grid$positions), in_space(positions), FALSE)
  replace(cell, lies_outside(positions, cell, grid), NA)
}

lies_outside <- function(positions, cell, grid) {
  # A square that may be turned any way reaches 0.71 of its side along an axis.
  reach <- if (grid$are_exact) 0.51 else 0.75
  east <- positions[[1]] - grid$positions[[1]][cell]
  if (is_geographic(positions)) east <- wrap_longitude(east)
  north <- positions[[2]] - grid$positions[[2]][cell]
  pmax(abs(east) / grid$sides[cell, 1], abs(north) / grid$sides[cell, 2]) > reach
}

is_layer <- function(x) {
  inherits(x, c("sf", "sfc", "sfg"))
}

without_shapes <- function(table) {
  table[!vapply(table, inherits, NA, "sfc")]
}

# The positions of a table's rows, or the centres of its polygons.
centres_of <- function(whales, coords, units) {
  if (is_layer(whales)) {
    check_installed("sf", "read an sf layer")
    whales <- sf::st_centroid(sf::st_geometry(whales))
  }
  as_positions(whales, coords, units, "whales")
}

#' A layer's shapes in the coordinates of a grid, as plane figures
#'
#' So an edge along a parallel stays on it, as a regulation means it to. A layer with no coordinate
#' reference system is in the grid's own units, and a projected one is in that of a flat grid.
#'
#' @param layer (`sf`, `sfc` or `sfg`) The layer.
#' @param arg (`character(1)`) Its name in messages.
#' @inheritParams cells_holding
#' @noRd
shapes_on_grid <- function(layer, grid, arg) {
  check_installed("sf", "read an sf layer")
  shapes <- sf::st_zm(sf::st_geometry(layer))
  crs <- sf::st_crs(shapes)
  is_projected <- isFALSE(sf::st_is_longlat(shapes))
  if (is_geographic(grid$positions)) {
    shapes <- shapes_in_degrees(shapes, grid, is_projected, arg)
  } else if (is.na(crs) || is_projected) {
    per_km <- if (is.na(crs)) grid$per_km else if (crs$units_gdal == "metre") 1000 else 1
    shapes <- sf::st_set_crs(shapes, NA) / per_km
  } else {
    stop_cetastat(c(
      "{.arg {arg}} is in longitude and latitude, but the whales are on a flat grid.",
      i = "Put it in the grid's projection with {.fn sf::st_transform}."
    ), "coordinates")
  }
  sf::st_make_valid(shapes)
}

shapes_in_degrees <- function(shapes, grid, is_projected, arg) {
  if (is_projected && all(sf::st_dimension(shapes) %in% 2)) {
    shapes <- sf::st_segmentize(shapes, max(diff(sf::st_bbox(shapes), lag = 2)) / 50)
  }
  if (!is.na(sf::st_crs(shapes))) shapes <- sf::st_set_crs(sf_in_degrees(shapes, arg), NA)
  lon <- c(unwrapped(grid$positions)$lon, sf::st_bbox(shapes)[["xmax"]])
  if (all(abs(lon) <= 180, na.rm = TRUE)) {
    return(shapes)
  }
  centre <- central_longitude(grid$positions$lon)
  wrap <- function(xy) {
    is_lon <- seq_len(length(xy) / 2)
    replace(xy, is_lon, wrap_longitude(xy[is_lon], centre))
  }
  sf::st_sfc(rapply(unclass(shapes), wrap, how = "replace"))
}

check_polygons <- function(shapes, arg) {
  type <- as.character(sf::st_geometry_type(shapes))
  check_rows(
    !sf::st_dimension(shapes) %in% 2, type, paste0(arg, "$geometry"), "hold polygons with an area",
    "sf::st_buffer() makes polygons of points or lines.", "coordinates"
  )
  shapes
}

cell_squares <- function(grid) {
  centres <- as.matrix(unwrapped(grid$positions))
  corners <- cbind(c(-1, 1, 1, -1, -1), c(-1, -1, 1, 1, -1)) / 2
  sf::st_sfc(lapply(seq_along(grid$cells), function(i) {
    ring <- rep(centres[i, ], each = 5) + corners * rep(grid$sides[i, ], each = 5)
    # sf::st_polygon() would spend most of the time checking the ring.
    `class<-`(list(ring), c("XY", "POLYGON", "sfg"))
  }))
}

shape_centres <- function(shapes, grid) {
  xy <- sf::st_coordinates(sf::st_centroid(shapes))
  units <- if (is_geographic(grid$positions)) "degrees" else "km"
  read_coordinates(list(xy[, 1], xy[, 2]), units, rep("gear$geometry", 2))
}

#' Spread polygons over the cells that they overlap, by area
#' @param shapes (`sfc`) From `shapes_on_grid()`.
#' @inheritParams cells_holding
#' @return For each piece, the polygon's `row`, the `cell` and its `share`.
#' @noRd
spread_polygons <- function(shapes, grid) {
  check_polygons(shapes, "gear")
  pieces <- sf::st_intersection(shapes, cell_squares(grid))
  area <- sf::st_area(pieces)
  row <- attr(pieces, "idx")[area > 0, 1]
  cell <- attr(pieces, "idx")[area > 0, 2]
  area <- area[area > 0]
  covered <- stats::ave(area, row, FUN = sum) / sf::st_area(shapes)[row]
  over <- sort(unique(row[covered < if (grid$are_exact) 0.99 else 0.9]))
  if (length(over) > 0) {
    raise_caution("polygon_off_grid", share = 1 - min(covered), rows = name_first(over, 5))
  }
  area <- area * km_per_unit(grid$positions)[cell, 1]
  missed <- setdiff(seq_along(shapes), row)
  if (length(missed) > 0) cell <- c(cell, cells_holding(shape_centres(shapes[missed], grid), grid))
  list(
    row = c(row, missed), cell = cell,
    share = c(area / stats::ave(area, row, FUN = sum), rep(1, length(missed)))
  )
}
