#' Cut transects into segments
#'
#' Cuts the lines that were searched into segments of nearly one length, and gives each sighting to
#' the nearest segment of its transect. The result is what [fit_surface()] takes.
#'
#' Each unbroken stretch of a transect is cut into equal parts, as near to `length` as can be, so
#' that no sliver is left. No segment spans a gap. A good `length` is twice the truncation distance.
#'
#' @section Effort:
#' `effort` is one of these.
#' * **Waypoints**: rows in the order travelled, with `Transect.Label`, and `longitude` and
#'   `latitude` or `x` and `y`.
#' * **Legs**: a row for each straight leg, with `x_start`, `y_start`, `x_end` and `y_end`, or
#'   `lon_start` and so on.
#' * An **sf** layer of lines.
#'
#' A segment takes the other columns of the leg at its middle. A leg has those of its first
#' waypoint. Lengths come from the positions, and replace any `Effort`.
#'
#' Every leg counts as searched, unless a column `on_effort` (or `effort`) marks it as `FALSE`, 0 or
#' `"off"`. Keep the waypoints at which effort stopped: without them, the gap is joined up and
#' counts as searched. The same column in `sightings` leaves out those made off effort.
#'
#' A track that cannot be right is an error: one with a position far from the rest, with waypoints
#' out of order, or with rows that were pasted twice. Degrees may be written with minutes and a
#' hemisphere, as in `N21:30.00` or `68.85W`.
#'
#' If `effort` has a `year` or `date` and covers several years, a line that is flown again is
#' another transect in each year, with the year in its label. The sightings then need a `year` or
#' `date` too.
#'
#' @section Units:
#' With longitude and latitude, legs are great circles, and `length`, `Effort`, `x` and `y` are in
#' kilometres. `x` and `y` are on an equal-area projection about the survey's middle, which the
#' column `crs` names, and on which [predict()][predict.density_surface] puts a grid. Projected
#' positions keep their own unit, and are used if a table has both kinds. A `length` or
#' `max_distance` from the units package is converted, if the unit of the positions is known.
#'
#' @param effort (`data.frame` or `sf`) The lines searched: see Effort.
#' @param sightings (`data.frame`, `sf` or `NULL`) A row for each sighting, with its position, and
#'   best with its transect too. Without `object`, `size` or `distance`, these are the row's number,
#'   1, and the distance to the track, for which the positions must be the animals'. Other names are
#'   matched as by [fit_detection()], and `radial` and `angle` read as by [as_flatfile()].
#' @param length (`numeric(1)`) The length of a segment.
#' @param transect (`character` or `NULL`) The columns that name a transect. By default
#'   `Transect.Label`, `transect` or `Sample.Label`; with none, each leg or line is a transect.
#' @param by (`character` or `NULL`) Columns at whose change a segment must end, such as the sea
#'   state in a detection function.
#' @param max_distance (`numeric(1)`) A sighting further than this from any segment is an error.
#' @param coords (`character` or `NULL`) The columns of `effort` that hold positions: east and
#'   north, and for legs then those of the end.
#' @param units (`character(1)` or `NULL`) `"degrees"`, `"km"` or `"m"`, if their names do not tell.
#' @param check (`logical(1)`) Whether to refuse a track or a `length` that looks impossible.
#' @param x,object (`segmented_survey`) The result.
#' @param ... (`any`) Must be empty.
#' @return A `segmented_survey`: a list of two tables, with the columns of the dsm package.
#'   * `segments`: `Sample.Label`, `Transect.Label`, `Effort`, and the position of the middle.
#'   * `observations`: the sightings, with `object`, `Sample.Label`, `size` and `distance`.
#'
#'   `as.data.frame()` gives the segments, `summary()` the totals by transect, and `plot()` a map.
#' @examples
#' survey <- segment_transects(simulated_survey$effort, simulated_survey$sightings, length = 10)
#' survey
#' head(survey$segments)
#' plot(survey)
#' @export
segment_transects <- function(effort, sightings = NULL, length, transect = NULL, by = NULL,
                              max_distance = 2 * length, coords = NULL, units = NULL,
                              check = TRUE) {
  stop_if_missing(missing(effort), "effort")
  stop_if_missing(missing(length), "length")
  check_flag(check)
  if (!is.null(units)) check_choice(units, c("degrees", "km", "m"))
  read <- collect_cautions(read_track(effort, transect, coords, units))
  track <- read$value
  target <- check_number(in_unit(length, track$metres), above = 0, arg = "length")
  max_distance <- in_unit(max_distance, track$metres)
  check_number(max_distance, above = 0)
  if (check) check_track(track)
  if (check && track$metres %in% 1000 && !inherits(length, "units")) {
    check_length_in_km(track, target)
  }
  cut <- cut_track(track, target, by)
  segments <- segment_table(track, cut$segments)
  is_empty <- is.null(sightings) || (is.data.frame(sightings) && nrow(sightings) == 0)
  seen <- collect_cautions(if (is_empty) {
    data.frame(
      object = integer(), Sample.Label = character(), size = numeric(), distance = numeric()
    )
  } else {
    assign_sightings(sightings, track, cut$pieces, segments$Sample.Label, target, max_distance)
  })
  new_result(
    list(segments = segments, observations = seen$value), "segmented_survey", match.call(),
    kind = track$kind, from = list(effort, sightings), cautions = c(read$cautions, seen$cautions),
    pieces = c(lapply(cut$pieces[c("from", "to")], from_space, track$kind), cut$pieces["segment"])
  )
}

segment_table <- function(track, segments) {
  label <- track$labels[segments$transect]
  places <- from_space(segments$middle, track$kind)
  table <- data.frame(
    Sample.Label = paste(label, sequence(rle(segments$transect)$lengths), sep = "-"),
    Transect.Label = label, Effort = segments$effort
  )
  table <- with_places_of(table, places, track$kind)
  crs <- track$crs
  if (track$kind == "degrees") {
    crs <- equal_area_crs(places)
    table[c("x", "y")] <- project_places(places, crs)
  }
  replaced <- c(fold_text(names(table)), unlist(coordinate_names), "crs")
  carried <- track$table[segments$row, !fold_text(names(track$table)) %in% replaced, drop = FALSE]
  table <- cbind(table, carried, row.names = NULL)
  table$crs <- crs
  # The lengths are now in the unit of the positions, whatever the log's own `Effort` was in.
  table$Effort.unit <- if (is.null(crs) && !is.na(track$metres)) length_unit_name(track$metres)
  table
}

length_unit_name <- function(metres) {
  c("km", "m", "nmi", "ft", "mi")[match(signif(metres, 5), c(1000, 1, 1852, 0.3048, 1609.3))]
}

describe_segments <- function(x) {
  effort <- x$segments$Effort
  unit <- if (result_info(x)$kind == "degrees") " km" else ""
  as.character(cli::pluralize(
    "{format_number(sum(effort))}{unit} of effort on {length(unique(x$segments$Transect.Label))} ",
    "transect{?s}, in {length(effort)} segment{?s} of {format_number(min(effort))} to ",
    "{format_number(max(effort))}{unit}, with {length(unique(x$observations$object))} sighting{?s}."
  ))
}

#' @export
print.segmented_survey <- function(x, ...) {
  writeLines(strwrap(describe_segments(x), getOption("width")))
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @export
as.data.frame.segmented_survey <- function(x, ...) {
  upgrade_result(x)$segments
}

#' @rdname segment_transects
#' @export
summary.segmented_survey <- function(object, ...) {
  segments <- upgrade_result(object)$segments
  check_no_dots(...)
  labels <- unique(segments$Transect.Label)
  transect <- match(segments$Transect.Label, labels)
  seen <- object$observations$Sample.Label[!duplicated(object$observations$object)]
  data.frame(
    Transect.Label = labels, segments = tabulate(transect),
    Effort = c(rowsum(segments$Effort, transect)),
    sightings = tabulate(transect[match(seen, segments$Sample.Label)], length(labels))
  )
}

#' @rdname segment_transects
#' @export
plot.segmented_survey <- function(x, ...) {
  info <- result_info(x)
  check_no_dots(...)
  pieces <- info$pieces
  seen <- places_in(x$observations, info$kind)
  frame <- map_frame(rbind(pieces$from, pieces$to, seen), 0, unit = NULL)
  lines <- cbind(
    on_map(pieces$from, frame),
    end = on_map(pieces$to, frame), is_odd = pieces$segment %% 2 == 1
  )
  map_canvas(frame) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$end.x, yend = .data$end.y, colour = .data$is_odd), lines,
      show.legend = FALSE
    ) +
    ggplot2::scale_colour_manual(values = c("grey70", "grey20")) +
    sighting_layer(
      if (!is.null(seen)) cbind(on_map(seen, frame), size = x$observations$size), "Group size"
    ) +
    ggplot2::labs(caption = "Segments are light and dark in turn.")
}
