#' The sightings, each with the segment that it is nearest to
#' @param track (`list`) From `read_track()`.
#' @param pieces (`list`) From `cut_track()`.
#' @param labels (`character`) The segments' labels.
#' @param target (`numeric(1)`) Their length.
#' @inheritParams segment_transects
#' @return The `observations`, and `cautions`.
#' @noRd
assign_sightings <- function(sightings, track, pieces, labels, target, max_distance) {
  read <- read_track_sightings(sightings, track)
  table <- read$table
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
      is.na(found), group_labels(own), toString(given), "name a transect of `effort`",
      "Correct the labels, or remove the sightings that were made off effort.", "unmatched"
    )
    found
  }
  near <- nearest_pieces(in_space(read$places), transect, pieces, track$kind, max_distance, target)
  check_places(
    is.na(near$distance) | near$distance > max_distance, format_places(read$places),
    sprintf("Each of `sightings` must lie within %s of a segment.", format_number(max_distance)),
    paste(
      "Check their positions, units and transects, remove those made off effort, or raise",
      "`max_distance`."
    ), "unmatched"
  )
  rivals <- if (!is_labelled) rival_caution(near$has_rival, setdiff(keys, given))
  cautions <- c(read$cautions, rivals)
  if (!any(c("distance", "distbegin") %in% names(table))) {
    table$distance <- near$distance
    cautions <- c(cautions, raise_caution("distance_from_track"))
  }
  table$object <- table[["object"]] %||% seq_len(nrow(table))
  table$size <- table[["size"]] %||% 1
  table$Sample.Label <- labels[pieces$segment[near$piece]]
  table$Transect.Label <- track$labels[pieces$transect[near$piece]]
  first <- intersect(c("object", "Sample.Label", "size", "distance"), names(table))
  list(observations = table[union(first, names(table))], cautions = cautions)
}

# The sightings' `table`, and their `places` of the track's kind.
read_track_sightings <- function(sightings, track) {
  known <- c("object", "size", "distance", "distbegin", "Sample.Label", "Transect.Label")
  if (inherits(sightings, c("sf", "sfc"))) {
    layer <- read_layer(sightings, "POINT", "sightings")
    points <- layer$geometry
    if (track$kind == "degrees") {
      points <- sf_in_degrees(points, "sightings")
    } else if (!is.null(track$crs) && !is.null(layer$crs)) {
      points <- sf::st_transform(points, track$crs)
    }
    places <- read_places(as.data.frame(sf::st_coordinates(points)), track$kind)
    table <- as_table(with_places_of(layer$table, places, track$kind), optional = known)
    return(list(table = table, places = places, cautions = layer$cautions))
  }
  table <- as_table(sightings, optional = known)
  own <- if (length(track$columns) == 2 && all(track$columns %in% names(table))) track$columns
  columns <- own %||% place_columns(names(table), track$kind)
  if (is.null(columns)) {
    stop_cetastat(c(
      "{.arg sightings} needs positions like those of {.arg effort}:
       {.field {usual_positions[[track$kind]]}}.",
      i = "Its columns are {.field {abridge(names(table), 40)}}."
    ), "column")
  }
  places <- read_places(table[columns], track$kind)
  list(table = with_places_of(table, places, track$kind), places = places)
}

#' For each point: the nearest `piece` within reach, its `distance`, and whether it `has_rival`, a
#' piece of another transect that lies abeam and as good as equally near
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

  near <- data.frame(piece = rep(NA_integer_, nrow(points)), distance = NA_real_, has_rival = FALSE)
  for (rows in split(which(n > 0), cumsum(as.numeric(n[n > 0])) %/% (chunk_cells / 10))) {
    point <- rep(rows, n[rows])
    piece <- sorted[sequence(n[rows], before[rows] + 1L)]
    foot <- foot_on_pieces(points[point, , drop = FALSE], pieces, piece, kind)
    best <- order(point, foot$distance)
    best <- best[!duplicated(point[best])]
    each <- rep(best, n[rows])
    is_rival <- foot$is_abeam & pieces$transect[piece] != pieces$transect[piece[each]] &
      foot$distance < foot$distance[each] + 0.02 * target
    near[rows, ] <- list(piece[best], foot$distance[best], rows %in% point[is_rival])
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
