#' The sightings, each with the segment that it is nearest to
#' @param track (`list`) From `read_track()`.
#' @param pieces (`list`) From `cut_track()`.
#' @param labels (`character`) The segments' labels.
#' @param target (`numeric(1)`) Their length.
#' @inheritParams segment_transects
#' @return The table of observations. Its cautions are signalled.
#' @noRd
assign_sightings <- function(sightings, track, pieces, labels, target, max_distance) {
  read <- read_track_sightings(sightings, track)
  table <- read$table
  is_on <- on_effort_rows(table) %||% rep(NA, nrow(table))
  is_kept <- !is_on %in% FALSE
  if (!all(is_kept)) raise_caution("off_effort_sightings", rows = which(!is_kept))
  keys <- names(track$keys)
  year <- year_column(keys)
  table <- if (length(year) > 0) with_years(table, join = FALSE) else table
  given <- keys[fold_text(keys) %in% fold_text(names(table))]
  # Transects that the sightings' columns can't tell apart are one group, to be searched together.
  group <- if (length(given) > 0) match_groups(track$keys[given], track$keys[given])
  is_labelled <- length(given) > 0 && !anyDuplicated(group)
  if (length(given) > 0 && !is_labelled && identical(setdiff(keys, given), year)) {
    stop_cetastat(c(
      "The same transects were searched in several years, but {.arg sightings} has no years.",
      i = "Give it the column {.field {year}}, or {.field date}."
    ), "unmatched")
  }
  pieces$group <- group[pieces$transect]
  transect <- if (length(given) > 0) {
    own <- as_table(table, given, strict = FALSE)[given]
    found <- match_groups(own, track$keys[given])
    check_rows(
      is.na(found) & is_kept, group_labels(own), toString(given), "name a transect of `effort`",
      "Correct the labels, or remove the sightings that were made off effort.", "unmatched"
    )
    replace(found, is.na(found), 0L)
  }
  near <- nearest_pieces(in_space(read$places), transect, pieces, track$kind, max_distance, target)
  check_places(
    is_kept & (is.na(near$distance) | near$distance > max_distance), format_places(read$places),
    sprintf("Each of `sightings` must lie within %s of a segment.", format_number(max_distance)),
    paste(
      "Check their positions, units and transects, remove those made off effort, or raise",
      "`max_distance`."
    ), "unmatched"
  )
  check_seen_on_effort(read$places, is.na(is_on) & !near$is_abeam, near$distance, track, target)
  if (!is_labelled) rival_caution(near$has_rival & is_kept, setdiff(keys, given))
  if (!any(c("distance", "distbegin") %in% names(table))) {
    table <- with_distances(table, near$distance, target)
  }
  table$object <- table[["object"]] %||% number_sightings(table)
  table$Sample.Label <- labels[pieces$segment[near$piece]]
  table$Transect.Label <- track$labels[pieces$transect[near$piece]]
  first <- intersect(c("object", "Sample.Label", "size", "distance"), names(table))
  table[is_kept, union(first, names(table)), drop = FALSE]
}

#' Stop for sightings that lie beside a stretch that was not searched, and do not say their effort
#'
#' A ship that leaves its line to close on a group is off effort beside a sighting that counts, so
#' the positions cannot settle it.
#'
#' @param places (`data.frame`) The sightings' positions.
#' @param is_doubtful (`logical`) Which do not say, and are beyond the end of what was searched.
#' @param distance (`numeric`) How far each is from what was searched.
#' @inheritParams assign_sightings
#' @noRd
check_seen_on_effort <- function(places, is_doubtful, distance, track, target) {
  if (!all(track$is_on) && any(is_doubtful)) {
    off <- nearest_pieces(
      in_space(places), NULL, some_legs(track, !track$is_on), track$kind,
      max(distance[is_doubtful]), target
    )
    check_places(
      is_doubtful & off$distance < distance - 0.01 * target, format_places(places),
      "A sighting that is nearest to a leg off effort must say whether it counts.",
      "Give `sightings` a column `on_effort`, or remove those that were made off effort.", "effort"
    )
  }
}

#' Sightings that have no distance, with one from their angles or else their positions
#' @param table (`data.frame`) The sightings.
#' @param from_track (`numeric`) How far each position is from the track.
#' @inheritParams assign_sightings
#' @noRd
with_distances <- function(table, from_track, target) {
  if (all(c("radial", "angle") %in% fold_text(names(table)))) {
    return(perpendicular_distances(table, "radial", "angle"))
  }
  from_ship <- grep("^(radial|reticle|bearing|angle)", names(table), TRUE, value = TRUE)
  is_on_track <- nrow(table) >= 5 && mean(from_track < target / 1000, na.rm = TRUE) > 0.75
  if (length(from_ship) > 0 || isTRUE(is_on_track)) {
    stop_cetastat(c(
      "{.arg sightings} has no column {.field distance}, and its positions look like the ship's.",
      x = if (length(from_ship) > 0) "It has {.field {from_ship}}." else "They lie on the track.",
      i = "Give the distance from the line as {.field distance}, or give {.field radial} and
           {.field angle}. In a strip, {.field distance} may be 0.",
      i = "Its columns are {.field {abridge(names(table), 40)}}."
    ), "column")
  }
  raise_caution("distance_from_track")
  replace(table, "distance", list(from_track))
}

# Numbers of our own would hide a table that was pasted twice.
number_sightings <- function(table) {
  is_repeat <- duplicated(table)
  check_places(
    is_repeat & sum(is_repeat) >= max(5, nrow(table) / 3), rep("a copy", nrow(table)),
    "The rows of `sightings` must be different sightings.",
    "Remove rows that were pasted twice, or name each group in a column `object`.", "value"
  )
  seq_len(nrow(table))
}

# The sightings' `table`, and their `places` of the track's kind.
read_track_sightings <- function(sightings, track) {
  matched <- function(table) {
    plain_table(match_survey_table(table, track_sighting_description, arg = "sightings"))
  }
  if (inherits(sightings, c("sf", "sfc"))) {
    layer <- read_layer(sightings, "POINT", "sightings")
    points <- layer$geometry
    if (track$kind == "degrees") {
      points <- sf_in_degrees(points, "sightings")
    } else if (!is.null(track$crs) && !is.null(layer$crs)) {
      points <- sf::st_transform(points, track$crs)
    }
    places <- read_places(as.data.frame(sf::st_coordinates(points)), track$kind)
    return(list(table = matched(with_places_of(layer$table, places, track$kind)), places = places))
  }
  table <- matched(sightings)
  own <- if (length(track$columns) == 2 && all(track$columns %in% names(table))) track$columns
  columns <- own %||% place_columns(names(table), track$kind)
  if (is.null(columns)) {
    stop_cetastat(c(
      "{.arg sightings} needs positions like those of {.arg effort}:
       {.field {usual_positions[[track$kind]]}}.",
      i = "Its columns are {.field {abridge(names(table), 40)}}."
    ), "column")
  }
  places <- read_places(table[columns], track$kind, track$metres)
  list(table = with_places_of(table, places, track$kind), places = places)
}

#' For each point: the nearest `piece` within reach, its `distance`, whether it `is_abeam`, and
#' whether it `has_rival`, a piece of another transect that lies abeam and nearly as near
#'
#' Pieces are sorted along one axis, so that a point is measured only against those beside it.
#'
#' @param points (`matrix`) From `in_space()`.
#' @param transect (`integer` or `NULL`) Each one's `group` of the pieces, if that is known.
#' @param kind (`character(1)`) The kind of positions.
#' @inheritParams assign_sightings
#' @noRd
nearest_pieces <- function(points, transect, pieces, kind, max_distance, target) {
  middle <- (pieces$from + pieces$to) / 2
  axis <- which.max(apply(middle, 2, function(x) diff(range(x))))
  reach <- max_distance + max(row_lengths(pieces$to - pieces$from))
  apart <- if (is.null(transect)) 0 else diff(range(middle[, axis], points[, axis])) + 2 * reach
  key <- middle[, axis] + apart * (pieces[["group"]] %||% 0)
  sorted <- order(key)
  own <- points[, axis] + apart * (transect %||% 0)
  before <- findInterval(own - reach, key[sorted])
  n <- findInterval(own + reach, key[sorted]) - before

  near <- data.frame(
    piece = rep(NA_integer_, nrow(points)), distance = NA_real_, is_abeam = FALSE, has_rival = FALSE
  )
  for (rows in split(which(n > 0), cumsum(as.numeric(n[n > 0])) %/% (chunk_cells / 10))) {
    point <- rep(rows, n[rows])
    piece <- sorted[sequence(n[rows], before[rows] + 1L)]
    foot <- foot_on_pieces(points[point, , drop = FALSE], pieces, piece, kind)
    best <- order(point, foot$distance)
    best <- best[!duplicated(point[best])]
    each <- rep(best, n[rows])
    is_rival <- foot$is_abeam & pieces$transect[piece] != pieces$transect[piece[each]] &
      foot$distance < foot$distance[each] + 0.02 * target
    near[rows, ] <- list(
      piece[best], foot$distance[best], foot$is_abeam[best], rows %in% point[is_rival]
    )
  }
  near
}

foot_on_pieces <- function(points, pieces, piece, kind) {
  from <- pieces$from[piece, , drop = FALSE]
  along <- pieces$to[piece, , drop = FALSE] - from
  share <- rowSums((points - from) * along) / pmax(rowSums(along^2), 1e-300)
  foot <- from + pmin(pmax(share, 0), 1) * along
  if (kind == "degrees") foot <- foot * earth_radius_km / row_lengths(foot)
  list(distance = row_lengths(points - foot), is_abeam = share >= 0 & share <= 1)
}

rival_caution <- function(has_rival, keys) {
  if (!any(has_rival)) {
    return(NULL)
  }
  found <- caution("rival_transects", rows = which(has_rival), columns = keys)
  if (mean(has_rival) > 0.5) {
    stop_cetastat(c(
      "{word_cautions(found, advice = TRUE)}",
      i = "Repeat surveys of a line can't be told apart."
    ), "unmatched")
  }
  signal_cautions(found)
}
