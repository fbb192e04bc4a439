# A polygon applies to the share of each cell that it covers. So an option's polygons cut the cells
# into pieces, of which each is wholly inside or outside every polygon, and the rules act on a map
# that has a row for each piece. A piece has its cell's centre, whales and threat.

#' A map whose rows are the pieces that an option's polygons make
#' @param map (`risk_map`) The map.
#' @param rules (`list`) The `gear_rule`s.
#' @return The map, with the `whole` map, each piece's `origin` among its rows, the `layers` of
#'   polygons, and for each layer whether each piece is `inside` it, and which cells it `covers`.
#' @noRd
map_in_pieces <- function(map, rules) {
  layers <- unique(Filter(is_layer, lapply(rules, `[[`, "where")))
  pieces <- list(whole = map, origin = seq_len(nrow(map$rows)), layers = layers)
  if (length(layers) > 0) {
    parts <- cut_cells(layers, map$grid)
    of_row <- split(seq_along(parts$cell), parts$cell)[map$index$cell]
    part <- unlist(of_row, use.names = FALSE)
    pieces$origin <- rep(pieces$origin, lengths(of_row))
    pieces$inside <- lapply(parts$inside, `[`, part)
    pieces$covers <- lapply(parts$inside, function(is_in) parts$cell[is_in])
    map$index <- lapply(map$index, `[`, pieces$origin)
    map$rows <- keep_share(take_table_rows(map$rows, pieces$origin), parts$share[part])
  }
  map$pieces <- pieces
  map
}

#' The pieces that a rule applies to
#' @param map (`risk_map`) From `map_in_pieces()`.
#' @inheritParams rule_scope
#' @noRd
piece_scope <- function(rule, map, owner) {
  pieces <- map$pieces
  if (!is_layer(rule$where)) {
    return(which(pieces$origin %in% rule_scope(rule, pieces$whole, owner)))
  }
  k <- Position(function(layer) identical(layer, rule$where), pieces$layers)
  rows <- rule_scope(rule, pieces$whole, owner, pieces$covers[[k]])
  which(pieces$inside[[k]] & pieces$origin %in% rows)
}

#' Add up the pieces of each row
#' @param x (`numeric`) A number for each piece.
#' @inheritParams piece_scope
#' @noRd
sum_pieces <- function(x, map) {
  origin <- map$pieces$origin
  if (length(origin) == max(origin)) x else as.vector(rowsum(x, origin))
}

#' Cut the cells of a grid along the edges of some layers of polygons
#' @param layers (`list`) The layers.
#' @inheritParams cells_holding
#' @return For each piece, its `cell` and its `share` of that cell, and for each layer whether it is
#'   `inside`.
#' @noRd
cut_cells <- function(layers, grid) {
  areas <- lapply(layers, polygon_area, grid)
  shapes <- grid_shapes(grid)
  cell <- seq_along(shapes)
  inside <- list()
  for (area in areas) {
    held <- unlist(sf::st_contains(area, shapes))
    crossed <- setdiff(unlist(sf::st_intersects(area, shapes)), held)
    whole <- setdiff(seq_along(shapes), crossed)
    overlay <- function(operation, least) {
      parts <- operation(shapes[crossed], area)
      from <- crossed[attr(parts, "idx")[, 1]]
      kept <- sf::st_area(parts) > least * sf::st_area(shapes[from])
      list(shapes = only_polygons(parts[kept]), from = from[kept])
    }
    # Rounded coordinates leave slivers along a cell's side. One that stayed open would take in all
    # the gear that has nowhere else to go.
    sides <- list(overlay(sf::st_intersection, 1e-7), overlay(sf::st_difference, 1e-3))
    from <- c(whole, sides[[1]]$from, sides[[2]]$from)
    is_in <- c(whole %in% held, rep(c(TRUE, FALSE), lengths(lapply(sides, `[[`, "from"))))
    inside <- c(lapply(inside, `[`, from), list(is_in))
    shapes <- sf::st_sfc(c(unclass(shapes)[whole], sides[[1]]$shapes, sides[[2]]$shapes))
    cell <- cell[from]
  }
  size <- sf::st_area(shapes)
  list(cell = cell, share = size / as.vector(rowsum(size, cell))[cell], inside = inside)
}

#' All that a rule's polygons cover, as one shape on the grid
#' @inheritParams shapes_on_grid
#' @noRd
polygon_area <- function(layer, grid) {
  shapes <- check_polygons(shapes_on_grid(layer, grid, "where"), "where")
  sf::st_union(sf::st_sfc(only_polygons(shapes)))
}

#' The numbers of the cells that a layer's polygons cover at least half of
#' @inheritParams shapes_on_grid
#' @noRd
cells_within <- function(layer, grid) {
  parts <- cut_cells(list(layer), grid)
  parts$cell[parts$inside[[1]] & parts$share > 0.5 - 1e-7]
}

#' Where an option closes the fishing, for its map
#' @param rules (`list`) From `prepare_option()`.
#' @inheritParams piece_scope
#' @return Whether each row of the whole map is `closed` other than by a polygon, and for each
#'   closure by `polygons`, their `edges` and the `periods` that they close.
#' @noRd
closed_areas <- function(rules, map) {
  rules <- Filter(function(rule) rule$kind == "close", rules)
  has_polygons <- !vapply(rules, function(rule) is.null(rule$polygons), NA)
  rows <- map$pieces$origin[unlist(lapply(rules[!has_polygons], `[[`, "rows"))]
  list(
    closed = in_rows(map$pieces$whole$rows, rows),
    polygons = lapply(rules[has_polygons], function(rule) {
      list(
        edges = polygon_edges(polygon_area(rule$polygons, map$grid)),
        periods = unique(map$rows[["period"]][rule$rows])
      )
    })
  )
}

polygon_edges <- function(area) {
  points <- sf::st_coordinates(sf::st_cast(sf::st_boundary(area), "MULTILINESTRING"))
  from <- which(diff(points[, "L1"]) == 0)
  data.frame(
    x = points[from, "X"], y = points[from, "Y"],
    xend = points[from + 1, "X"], yend = points[from + 1, "Y"], row.names = NULL
  )
}
