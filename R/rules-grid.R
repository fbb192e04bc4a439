# A grid is known by its cells' centres, and by their polygons if the whales came with them. Gear
# and rules that come as shapes are put on it here.

#' @param cells (`vector`) The cells' names.
#' @param positions (`data.frame`) Their centres, from `as_positions()`.
#' @param polygons (`sfc` or `NULL`) The cells themselves.
#' @inheritParams risk_map
#' @return With these, each cell's `sides` in the units of the positions, whether those `are_exact`,
#'   the user's units `per_km` on a flat grid, and any polygons as `shapes`.
#' @noRd
new_grid <- function(cells, positions, cell_size, units, polygons = NULL) {
  if (!is.null(polygons)) {
    return(polygon_grid(cells, positions, polygons))
  }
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

# A cell's sides are those of the least rectangle about its centre that holds it.
polygon_grid <- function(cells, positions, polygons) {
  shapes <- check_polygons(plane_shapes(polygons, positions, "whales"), "whales")
  boxes <- t(vapply(shapes, sf::st_bbox, numeric(4)))
  centres <- as.matrix(unwrapped(positions))
  list(
    cells = cells, positions = positions, are_exact = TRUE,
    sides = unname(2 * pmax(centres - boxes[, 1:2], boxes[, 3:4] - centres)), per_km = 1,
    shapes = sf::st_sfc(only_polygons(shapes))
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
  if (!is.null(grid$shapes)) {
    held <- positions_held(grid$shapes, positions, grid$positions)
    return(rep(seq_along(held), lengths(held))[match(seq_len(nrow(positions)), unlist(held))])
  }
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

# The polygons of a table's rows, or `NULL`.
polygons_of <- function(whales) {
  if (is_layer(whales) && any(sf::st_dimension(whales) %in% 2)) sf::st_geometry(whales)
}

#' A layer's shapes in the coordinates of a grid
#' @inheritParams plane_shapes
#' @inheritParams cells_holding
#' @noRd
shapes_on_grid <- function(layer, grid, arg) {
  plane_shapes(layer, grid$positions, arg, grid$per_km)
}

grid_shapes <- function(grid) {
  if (!is.null(grid$shapes)) {
    return(grid$shapes)
  }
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
  pieces <- sf::st_intersection(shapes, grid_shapes(grid))
  area <- sf::st_area(pieces)
  is_piece <- area > 0
  row <- attr(pieces, "idx")[is_piece, 1]
  cell <- attr(pieces, "idx")[is_piece, 2]
  area <- area[is_piece]
  covered <- stats::ave(area, row, FUN = sum) / sf::st_area(shapes)[row]
  over <- sort(unique(row[covered < if (grid$are_exact) 0.99 else 0.9]))
  if (length(over) > 0) {
    raise_caution("polygon_off_grid", share = 1 - min(covered), rows = name_first(over, 5))
  }
  if (length(area) > 0) area <- area * km_per_unit(shape_centres(pieces[is_piece], grid))[, 1]
  missed <- setdiff(seq_along(shapes), row)
  if (length(missed) > 0) cell <- c(cell, cells_holding(shape_centres(shapes[missed], grid), grid))
  list(
    row = c(row, missed), cell = cell,
    share = c(area / stats::ave(area, row, FUN = sum), rep(1, length(missed)))
  )
}
