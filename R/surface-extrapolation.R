# A surface gives a density anywhere, but the survey supports it only near the transects, and within
# the range of each covariate on them.

#' How far beyond the survey each of some cells lies
#' @param cells (`data.frame`) Rows of a query.
#' @param placed (`data.frame`) The same cells, with their own positions. A prediction's row finds
#'   any row of its query that has the same draws, which may lie elsewhere.
#' @inheritParams surface_columns
#' @return A list of:
#'   - `grade`: for each cell, 0 within the survey; 1 at its edge, where only a position is out of
#'     range; and 2 beyond it, far from any transect or out of the range of another covariate.
#'   - `columns`: the covariates that are out of range in any cell.
#'   - `is_far`: whether any cell is far from the transects. It is missing if positions can't tell.
#' @noRd
outside_survey <- function(surface, cells, re_formula, placed = cells) {
  segments <- spec_of(surface)$data
  columns <- rlang::set_names(surface_columns(surface, re_formula)$numbers)
  outside <- lapply(columns, function(column) {
    limits <- range(as.numeric(segments[[column]]))
    x <- cells[[column]]
    x <- as.numeric(if (is.factor(x)) as.character(x) else x)
    (pmax(limits[1] - x, x - limits[2]) > 1e-9 * diff(limits)) %in% TRUE
  })
  is_far <- far_from_transects(placed, segments, cell_years(surface, cells, re_formula))
  is_position <- fold_text(columns) %in% unlist(coordinate_names)
  grades <- Map(`*`, outside, 2L - is_position)
  list(
    grade = Reduce(pmax, grades, 2L * (is_far %in% TRUE)), columns = names(Filter(any, outside)),
    is_far = any(is_far)
  )
}

#' Whether each cell is far from every segment that was searched in its year
#' @param cells,segments (`data.frame`) The tables. If they share no positions, all is missing.
#' @param years (`character`) From `cell_years()`. A year with no survey is set against them all.
#' @noRd
far_from_transects <- function(cells, segments, years) {
  if (!is.null(segments[["count"]])) segments <- segments[!is.na(segments$count), , drop = FALSE]
  own <- readable_places(cells)
  surveyed <- readable_places(segments)
  kind <- intersect(names(own), names(surveyed))
  is_far <- rep(NA, nrow(cells))
  if (length(kind) == 0) {
    return(is_far)
  }
  flat <- lapply(flat_places(own[[kind[1]]], surveyed[[kind[1]]]), as.matrix)
  segment_years <- as.character(segments[[year_column(names(segments))[1]]])
  for (year in unique(years)) {
    is_then <- if (year %in% segment_years) segment_years %in% year else TRUE
    then <- flat$surveyed[is_then, , drop = FALSE]
    rows <- which(years %in% year)
    is_far[rows] <- is_beyond_reach(flat$own[rows, , drop = FALSE], then, survey_reach(then))
  }
  is_far
}

#' The distance from the nearest segment beyond which water counts as unsurveyed
#'
#' Between parallel lines, a quarter of the water is within an eighth of their spacing of a line. So
#' eight times the lower quartile of that distance, over the survey's convex hull, is the spacing.
#' It needs no labels, and serves zigzags and points too. It is held between a twentieth and a
#' quarter of the side of a square as large as the hull, so that neither a dense stratum nor a wide
#' gap between two blocks decides it. It is at least the distance between neighbouring segments.
#'
#' @param places (`matrix`) The segments' middles, on a plane.
#' @noRd
survey_reach <- function(places) {
  places <- as.matrix(distinct_places(as.data.frame(places)))
  least <- if (nrow(places) > 1) stats::median(neighbour_distances(as.data.frame(places))) else 0
  corners <- places[grDevices::chull(places), , drop = FALSE]
  if (nrow(corners) < 3) {
    return(least)
  }
  # The hull is a fan of triangles about its first corner, which share the points by their areas.
  sides <- sweep(corners[-1, ], 2, corners[1, ])
  from <- sides[-nrow(sides), , drop = FALSE]
  to <- sides[-1, , drop = FALSE]
  areas <- abs(from[, 1] * to[, 2] - from[, 2] * to[, 1]) / 2
  n <- 200
  triangle <- findInterval(stats::ppoints(n) * sum(areas), cumsum(areas), left.open = TRUE) + 1
  out <- sqrt((seq_len(n) * sqrt(2)) %% 1)
  across <- (seq_len(n) * sqrt(3)) %% 1
  points <- out * (across * from[triangle, ] + (1 - across) * to[triangle, ])
  searched <- t(places) - corners[1, ]
  nearest <- apply(points, 1, function(point) sqrt(min(colSums((searched - point)^2))))
  side <- sqrt(sum(areas))
  max(min(8 * stats::quantile(nearest, 0.25, names = FALSE), side / 4), side / 20, least)
}

#' Whether each of some points is further than `reach` from all of some places
#' @param points,places (`matrix`) Two columns.
#' @param reach (`numeric(1)`) The distance.
#' @noRd
is_beyond_reach <- function(points, places, reach) {
  # Places that nearly coincide need measuring only once.
  if (reach > 0) places <- places[!duplicated(round(10 * places / reach)), , drop = FALSE]
  x <- points[, 1]
  y <- points[, 2]
  left <- seq_along(x)
  for (k in seq_len(nrow(places))) {
    left <- left[(x[left] - places[k, 1])^2 + (y[left] - places[k, 2])^2 > reach^2]
  }
  seq_along(x) %in% left
}

#' The cautions for totals that rest on extrapolated cells
#'
#' A tenth of the animals is about what the 20th percentile of a good survey takes off, so more than
#' that beyond the survey blocks. Every grid has an edge, which blocks only if it holds half.
#'
#' @param extrapolated,beyond (`numeric`) The share of each total in cells of grade 1 or 2, and of
#'   grade 2.
#' @param regions (`character`) The totals' labels.
#' @param outside (`list`) From `outside_survey()`.
#' @noRd
extrapolation_cautions <- function(extrapolated, beyond, regions, outside) {
  is_blocked <- beyond > 0.1 | extrapolated > 0.5
  about <- function(type, rows) {
    if (length(rows) > 0) {
      caution(type,
        regions = regions[rows], shares = unname(extrapolated[rows]),
        is_far = isTRUE(outside$is_far), columns = outside$columns
      )
    }
  }
  c(
    about("largely_extrapolated", which(is_blocked)),
    about("partly_extrapolated", which(extrapolated > 0.1 & !is_blocked))
  )
}
