# A track is a list of straight legs, which on the globe are great circles. Their ends are points of
# `in_space()`, so that one piece of geometry serves degrees and projected positions alike.

#' The legs of the user's effort
#' @inheritParams segment_transects
#' @return `from` and `to`, matrices; each leg's `row` in the `table` of the effort's other columns,
#'   and its `transect`; the `labels` of the transects, and their `keys` in that table; the `kind`
#'   of positions, the `columns` that held them, any `crs`, and the size of their unit in
#'   `metres`. Also each leg's `size` and whether it `is_on` effort, the columns as they were
#'   `given`, and whether the track `is_joined` from waypoints.
#' @noRd
read_track <- function(effort, transect, coords, units) {
  track <- if (inherits(effort, c("sf", "sfc"))) {
    layer_track(effort)
  } else {
    table_track(as_table(effort), coords, units)
  }
  track[c("given", "is_joined")] <- list(track$table, is.null(track$to))
  table <- with_effort_flag(match_survey_table(track$table, effort_description, arg = "effort"))
  table <- with_years(table)
  found <- match(transect_names, bare_name(names(table)), 0L)
  transect <- transect %||% utils::head(names(table)[found], 1)
  if (length(transect) == 0 && is.null(track$to)) {
    stop_cetastat(c(
      "{.arg effort} has no column {.field Transect.Label}, to say which points are joined.",
      i = "Add it, or name the column in {.arg transect}."
    ), "column")
  }
  if (length(transect) == 0) {
    table$Transect.Label <- seq_len(nrow(table))
    transect <- "Transect.Label"
  }
  table <- with_transits_labelled(table, transect)
  groups <- row_groups(table, transect, arg = "effort")
  named_by <- names(groups$table)
  # A line that is flown again in another year is another transect.
  if (length(surveyed_years(table)) > 1 && length(year_column(named_by)) == 0) {
    groups <- row_groups(table, c(named_by, year_column(names(table))), arg = "effort")
    if (anyDuplicated(groups$table[named_by])) named_by <- names(groups$table)
  }
  if (is.null(track$to)) track[c("row", "from", "to")] <- join_waypoints(track$from, groups$index)
  track[c("table", "keys", "transect")] <- list(table, groups$table, groups$index[track$row])
  track$labels <- make.unique(do.call(paste, c(unname(groups$table[named_by]), sep = "-")))
  measure_legs(track)
}

#' A table whose `on_effort` is logical, if it says in any way what was on effort
#' @param table (`data.frame`) The effort's columns.
#' @noRd
with_effort_flag <- function(table) {
  is_on <- on_effort_rows(table)
  # Lengths come from the positions, so an `Effort` of only zeros and ones is a flag.
  effort <- unlist(table[fold_text(names(table)) == "effort"], use.names = FALSE)
  if (is.null(is_on) && setequal(effort, 0:1) && length(effort) == nrow(table)) is_on <- effort == 1
  table$on_effort <- is_on
  table
}

# A row that is off effort often names no transect, but still ends the leg before it.
with_transits_labelled <- function(table, transect) {
  is_off <- table[["on_effort"]] %in% FALSE
  for (column in if (any(is_off) && is.character(transect)) intersect(transect, names(table))) {
    is_blank <- is_off & table[[column]] %in% c(NA, "")
    last <- cummax(seq_along(is_blank) * !is_blank)
    table[[column]] <- table[[column]][pmax(last, which.min(is_blank))]
  }
  table
}

measure_legs <- function(track) {
  is_on <- track$table[["on_effort"]] %||% rep(TRUE, nrow(track$table))
  check_rows(
    is.na(is_on) & seq_along(is_on) %in% track$row, is_on, "on_effort",
    "say of every leg whether it was searched",
    kind = "missing"
  )
  size <- row_lengths(track$to - track$from)
  if (track$kind == "degrees") {
    size <- 2 * earth_radius_km * asin(pmin(1, size / (2 * earth_radius_km)))
  }
  track[c("size", "is_on")] <- list(size, is_on[track$row])
  transect <- match_groups(track$table[names(track$keys)], track$keys)
  check_rows(
    is_on & !transect %in% track$transect[size > 0], track$labels[transect],
    toString(names(track$keys)), "name only transects that have a length",
    "Each needs two different positions. Point transects are segments as they are.", "effort"
  )
  if (!any(track$is_on & size > 0)) stop_cetastat("No leg of {.arg effort} is on effort.", "empty")
  track
}

#' @param legs (`logical` or `integer`) The legs to keep.
#' @inheritParams cut_track
#' @noRd
some_legs <- function(track, legs) {
  parts <- c("from", "to", "row", "transect", "size", "is_on")
  replace(track, parts, lapply(track[parts], take_rows, legs))
}

layer_track <- function(effort) {
  layer <- read_layer(effort, "LINESTRING", "effort")
  if (length(layer$geometry) == 0) stop_cetastat("{.arg effort} has no rows.", "empty")
  xy <- sf::st_coordinates(sf::st_cast(layer$geometry, "MULTILINESTRING"))
  points <- in_space(read_places(as.data.frame(xy[, 1:2]), layer$kind))
  check_stretch(layer)
  first <- which(diff(xy[, "L1"]) == 0 & diff(xy[, "L2"]) == 0)
  list(
    table = layer$table, kind = layer$kind, crs = layer$crs, row = xy[first, "L2"],
    from = points[first, , drop = FALSE], to = points[first + 1, , drop = FALSE],
    metres = if (layer$kind == "degrees") 1000 else crs_metres(layer$crs)
  )
}

# Mercator's projection doubles every length at 60 degrees.
check_stretch <- function(layer) {
  if (layer$kind == "degrees" || is.null(layer$crs)) {
    return(NULL)
  }
  some <- layer$geometry[evenly_spaced(length(layer$geometry), 100)]
  true <- sum(sf::st_length(sf_in_degrees(some, "effort")))
  stretch <- -as.numeric((true - sum(sf::st_length(some))) / true)
  if (isTRUE(abs(stretch) > 0.03)) {
    raise_caution("stretched_effort", stretch = stretch)
  }
}

table_track <- function(effort, coords, units) {
  found <- track_columns(names(effort), coords, units)
  effort <- as_table(effort, found$columns, strict = FALSE)
  metres <- if (found$kind == "degrees" || identical(units, "km")) {
    1000
  } else if (identical(units, "m")) {
    1
  } else {
    carried_metres(effort[[found$columns[1]]], arg = found$columns[1])
  }
  ends <- lapply(split(found$columns, seq_along(found$columns) > 2), function(columns) {
    read_places(effort[columns], found$kind, metres)
  })
  if (is.na(metres) && may_be_degrees(ends[[1]]$x, ends[[1]]$y)) {
    raise_caution("effort_like_degrees")
  }
  list(
    table = effort[!names(effort) %in% found$columns], kind = found$kind, columns = found$columns,
    row = seq_len(nrow(effort)), from = in_space(ends[[1]]), metres = metres,
    to = if (length(ends) == 2) in_space(ends[[2]])
  )
}

#' The `columns` of a table's legs, or else of its waypoints, and their `kind`
#' @param names (`character`) Its names.
#' @inheritParams segment_transects
#' @noRd
track_columns <- function(names, coords, units) {
  stated <- if (!is.null(units)) if (units == "degrees") "degrees" else "projected"
  found <- if (is.null(coords)) usual_track_columns(names, stated) else named_track_columns(coords)
  replace(found, "kind", stated %||% found$kind)
}

named_track_columns <- function(coords) {
  check_argument(
    is.character(coords) && length(coords) %in% c(2, 4) && !anyDuplicated(coords), coords,
    "the names of two columns, east then north, or of four: the start and then the end"
  )
  is_degrees <- grepl("lon|lng", fold_text(coords[1]))
  list(columns = coords, kind = if (is_degrees) "degrees" else "projected")
}

usual_track_columns <- function(names, stated) {
  words <- list(c("start", "end"), c("begin", "end"), c("from", "to"), 0:1, 1:2, c("", "end"), "")
  for (ends in words) {
    for (kind in union(stated, c("projected", if (is.null(stated)) "degrees"))) {
      columns <- unlist(lapply(ends, place_columns, names = names, kind = kind))
      if (length(columns) == 2 * length(ends)) {
        return(list(columns = columns, kind = kind))
      }
    }
  }
  stop_cetastat(c(
    "{.arg effort} has no columns of positions.",
    i = "Give waypoints as {.field longitude} and {.field latitude}, or {.field x} and {.field y};
         or legs as {.field x_start} and so on; or name them in {.arg coords}.",
    i = "Its columns are {.field {abridge(names, 40)}}."
  ), "column")
}

# A transect that comes again in a log was left and resumed, and the way between was not searched.
# If that would leave a point alone, the rows are instead in no order of transect.
join_waypoints <- function(points, transect) {
  rows <- if (all(rle(transect)$lengths > 1)) seq_along(transect) else order(transect)
  first <- which(diff(transect[rows]) == 0)
  list(rows[first], points[rows[first], , drop = FALSE], points[rows[first + 1], , drop = FALSE])
}

row_lengths <- function(x) {
  sqrt(rowSums(x^2))
}

#' Cut a track into segments of nearly one length
#'
#' A run is a stretch of a transect with no gap and no change in the `by` columns. It is cut into
#' equal parts, so that no sliver is left.
#'
#' @param track (`list`) From `read_track()`.
#' @param target (`numeric(1)`) The length wanted.
#' @inheritParams segment_transects
#' @return The `segments`: each one's `effort`, `transect`, `middle`, and the `row` of the effort
#'   there. And the `pieces` of legs that they are made of: `from`, `to`, `segment` and `transect`.
#' @noRd
cut_track <- function(track, target, by) {
  on_globe <- track$kind == "degrees"
  legs <- intersect(order(track$transect), which(track$size > 0 & track$is_on))
  from <- track$from[legs, , drop = FALSE]
  to <- track$to[legs, , drop = FALSE]
  size <- track$size[legs]
  transect <- track$transect[legs]
  condition <- row_groups(track$table, by, arg = "effort")$index[track$row[legs]]
  gap <- row_lengths(from[-1, , drop = FALSE] - to[-length(legs), , drop = FALSE])
  is_first <- c(TRUE, diff(transect) != 0 | diff(condition) != 0 | gap > 0.01 * target)

  # Every place is now a distance along all the legs, laid end to end.
  leg_start <- cumsum(size) - size
  run_size <- c(rowsum(size, cumsum(is_first)))
  n <- pmax(1, round(run_size / target))
  check_peak_memory(600 * sum(n), "The segments", "Raise `length`, and check its unit.")
  effort <- rep(run_size / n, n)
  start <- rep(leg_start[is_first], n) + (sequence(n) - 1) * effort
  point_at <- function(along, leg) {
    share <- (along - leg_start[leg]) / size[leg]
    weight <- function(share, angle = size[leg] / earth_radius_km) {
      if (on_globe) sin(share * angle) / sin(angle) else share
    }
    weight(1 - share) * from[leg, , drop = FALSE] + weight(share) * to[leg, , drop = FALSE]
  }

  breaks <- sort(c(leg_start, start, sum(size)))
  kept <- which(diff(breaks) > 1e-12 * sum(size))
  within <- (breaks[kept] + breaks[kept + 1]) / 2
  piece_leg <- findInterval(within, leg_start)
  middle_leg <- findInterval(start + effort / 2, leg_start)
  list(
    segments = list(
      effort = effort, transect = transect[middle_leg], row = track$row[legs[middle_leg]],
      middle = point_at(start + effort / 2, middle_leg)
    ),
    pieces = list(
      from = point_at(breaks[kept], piece_leg), to = point_at(breaks[kept + 1], piece_leg),
      segment = findInterval(within, start), transect = transect[piece_leg]
    )
  )
}
