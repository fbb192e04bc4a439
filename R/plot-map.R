#' The rectangle around some positions
#' @param positions (`data.frame`) From `as_positions()`.
#' @param margin (`numeric(1)`) The least room around them, in km.
#' @param unit (`character(1)` or `NULL`) That of positions that are not degrees, if it is known.
#' @return The `limits` of each axis; the `aspect` of a unit north to a unit east; the length of the
#'   second, `per_x`, and its `unit`; and for degrees the `centre` that longitudes are wrapped
#'   about, so that the 180th meridian tears nothing.
#' @noRd
map_frame <- function(positions, margin = 0.5, unit = "km") {
  km <- c(1, 1)
  centre <- NULL
  if (is_geographic(positions)) {
    unit <- "km"
    centre <- central_longitude(positions$lon)
    positions$lon <- wrap_longitude(positions$lon, centre)
    km <- earth_radius_km * pi / 180 * c(max(0.05, cospi(mean(range(positions$lat)) / 180)), 1)
  }
  ranges <- lapply(positions, range)
  sides <- vapply(ranges, diff, 0) * km
  # A narrow survey is widened, to leave room for the axis's labels.
  room <- pmax(margin, 0.06 * max(sides), (0.7 * max(sides) - sides) / 2) / km
  limits <- Map(function(ends, room) ends + c(-room, room), ranges, room)
  if (!is.null(centre)) {
    limits$lon <- pmin(pmax(limits$lon, centre - 180), centre + 180)
    limits$lat <- pmin(pmax(limits$lat, -90), 90)
  }
  list(limits = limits, aspect = km[2] / km[1], per_x = km[1], unit = unit, centre = centre)
}

on_map <- function(positions, frame) {
  x <- positions[[1]]
  if (!is.null(frame$centre)) x <- wrap_longitude(x, frame$centre)
  data.frame(x, y = positions[[2]])
}

map_canvas <- function(frame) {
  in_degrees <- !is.null(frame$centre)
  titles <- paste0(c("Easting", "Northing"), sprintf(" (%s)", frame$unit))
  if (in_degrees) titles <- c("Longitude", "Latitude")
  ggplot2::ggplot(mapping = ggplot2::aes(.data$x, .data$y)) +
    map_coordinates(frame) +
    ggplot2::scale_x_continuous(
      n.breaks = 4, labels = if (in_degrees) wrap_longitude else ggplot2::waiver()
    ) +
    ggplot2::labs(x = titles[1], y = titles[2]) +
    theme_cetastat()
}
