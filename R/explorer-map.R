# A risk map as the page takes it. `inst/explorer/types.js` describes each part. Positions in a list
# count from 0 there.

#' Numbers as text, in the fewest bytes that hold them exactly
#' @param x (`numeric` or `NULL`) The numbers.
#' @noRd
pack_numbers <- function(x) {
  if (is.null(x)) {
    return(NULL)
  }
  values <- if (all(x == x[1])) x[1] else as.vector(x)
  is_small <- all(values >= 0 & values < 65536 & values == round(values))
  size <- if (is_small) 1 + any(values > 255) else 8
  values <- if (is_small) as.integer(values) else as.double(values)
  bytes <- writeBin(values, raw(), size = size, endian = "little")
  list(length = length(x), size = size, bytes = base64enc::base64encode(bytes))
}

# Cells, periods or fisheries, as a rule may name them.
json_keys <- function(x) {
  if (!is.null(x)) I(if (is.numeric(x) && !is.object(x)) as.vector(x) else as_utf8(x))
}

#' @param has_trawls (`logical(1)`) Whether a rule lengthens trawls.
#' @inheritParams write_explorer
#' @noRd
explorer_map <- function(map, has_trawls) {
  rows <- map$rows
  periods <- unique(rows[["period"]])
  if (!is.null(periods)) periods <- periods[order(period_ranks(periods))]
  fisheries <- unique(rows[["fishery"]])
  position <- function(x, among) if (is.null(x)) integer(nrow(rows)) else match(x, among) - 1
  unless_lines <- function(x) if (!identical(x, rows$lines)) x
  parts <- parts_at_risk(map)
  shares <- draw_part_shares(map, explorer_draws, explorer_seed)
  unit <- line_unit(rows)
  is_numbered <- is.numeric(periods) &&
    (unit == "line-months" || identical(period_unit(rows), "months") && all(periods %in% 1:12))
  list(
    grid = explorer_grid(map$grid), periods = json_keys(periods), fisheries = json_keys(fisheries),
    periodNames = I(if (is_numbered) month.abb[periods] else as_utf8(periods)), unit = unit,
    hasMonths = !is.null(periods) && are_months(periods) && period_unit(rows) %in% c(NA, "months"),
    hasValue = map$cost_unit == "value",
    rows = lapply(FUN = pack_numbers, c(lapply(map$index, `-`, 1), list(
      period = position(rows[["period"]], periods),
      fishery = position(rows[["fishery"]], fisheries), lines = rows$lines, threat = rows$threat,
      groundline = if ("groundline" %in% parts) unless_lines(rows$groundline),
      traps = if (has_trawls) rows$traps, value = unless_lines(rows$value)
    ))),
    whales = pack_numbers(map$whales$estimate), shrunk = lapply(shrunk_whales(map), pack_numbers),
    parts = lapply(unname(parts), function(part) {
      list(name = part, share = part_shares(map)[[part]], draws = pack_numbers(shares[[part]]))
    })
  )
}

# On a flat grid the page draws in the user's units, since those are what a polygon is read in.
explorer_grid <- function(grid) {
  centres <- as.matrix(unwrapped(grid$positions)) * grid$per_km
  sides <- grid$sides * grid$per_km
  frame <- map_frame(grid$positions)
  space <- in_space(grid$positions)
  list(
    cells = json_keys(grid$cells), x = pack_numbers(centres[, 1]), y = pack_numbers(centres[, 2]),
    width = pack_numbers(sides[, 1]), height = pack_numbers(sides[, 2]),
    shapes = if (!is.null(grid$shapes)) lapply(grid$shapes, polygon_list, grid$per_km),
    space = lapply(1:3, function(k) pack_numbers(space[, k])),
    within = pack_numbers(distance_within_cells(grid)),
    globe = if (!is.null(frame$centre)) list(centre = frame$centre, radius = earth_radius_km),
    aspect = frame$aspect, kmPerX = frame$per_x / grid$per_km,
    land = if (is.null(frame$centre)) list() else land_rings(frame$limits)
  )
}

#' A shape as the coordinates of a GeoJSON MultiPolygon
#' @param shape (`sfg`) A polygon, or several.
#' @param scale (`numeric(1)`) What to multiply its coordinates by.
#' @noRd
polygon_list <- function(shape, scale) {
  polygons <- if (inherits(shape, "POLYGON")) list(unclass(shape)) else unclass(shape)
  lapply(polygons, lapply, function(ring) unname(ring) * scale)
}

# The land as far as one can pan. What lies beyond is pressed onto the edge, and left out there.
land_rings <- function(limits) {
  limits <- lapply(limits, function(ends) ends + c(-1, 1) * min(max(2 * diff(ends), 3), 40))
  land <- land_near(limits)
  if (is.null(land)) {
    return(list())
  }
  within <- function(x, ends) round(pmin(pmax(x, ends[1]), ends[2]), 3)
  lapply(unname(split(land, land$piece)), function(piece) {
    ring <- cbind(within(piece$lon, limits[[1]]), within(piece$lat, limits[[2]]))
    is_level <- function(x) c(FALSE, diff(x) == 0) & c(diff(x) == 0, FALSE)
    ring[!is_level(ring[, 1]) & !is_level(ring[, 2]), , drop = FALSE]
  })
}
