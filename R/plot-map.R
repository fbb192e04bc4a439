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
  centred <- ggplot2::element_text(hjust = 0.5)
  ggplot2::ggplot(mapping = ggplot2::aes(.data$x, .data$y)) +
    map_coordinates(frame) +
    ggplot2::scale_x_continuous(
      breaks = inner_breaks, guide = ggplot2::guide_axis(check.overlap = TRUE),
      labels = function(x) format_breaks(if (in_degrees) wrap_longitude(x) else x)
    ) +
    ggplot2::scale_y_continuous(breaks = inner_breaks, labels = format_breaks) +
    ggplot2::labs(x = titles[1], y = titles[2]) +
    theme_cetastat() +
    # A map may be narrower than these lines, which then need the room on both sides of it.
    ggplot2::theme(plot.subtitle = centred, plot.caption = centred)
}

# A label at the very edge of a map would run into that of the next.
inner_breaks <- function(limits) {
  inner <- grDevices::extendrange(limits, f = -0.07)
  breaks <- pretty(inner, 3, min.n = 3)
  breaks[breaks >= inner[1] & breaks <= inner[2]]
}

#' Maps side by side, as large as they can be on a square page
#' @param by (`character`) The columns that tell the maps apart.
#' @param n (`integer(1)`) The number of maps.
#' @param frame (`list`) From `map_frame()`.
#' @param together (`integer(1)`) How many belong together, and so must share a row.
#' @noRd
map_panels <- function(by, n, frame, together = 1) {
  shape <- frame$aspect * diff(frame$limits[[2]]) / diff(frame$limits[[1]])
  across <- seq(together, n, together)
  # The side of the page that each choice would need, in widths of a map.
  side <- pmax(across, 1.1 * shape * ceiling(n / across) + 0.3)
  labeller <- ggplot2::label_wrap_gen(76 / min(side), multi_line = FALSE)
  list(
    ggplot2::facet_wrap(by, ncol = across[which.min(side)], labeller = labeller),
    if (n > 1) legends_beneath()
  )
}

# There they take none of the maps' width.
legends_beneath <- function() {
  ggplot2::theme(legend.position = "bottom", legend.key.width = ggplot2::unit(1.8, "lines"))
}

# On a scale of square roots, even steps would crowd together at the top.
root_breaks <- function(limits) {
  top <- max(abs(limits), 1e-300)
  step <- 10^floor(log10(top))
  top <- step * floor(top / step)
  c(0, signif(top / 4, 1), top)
}
