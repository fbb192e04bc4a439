#' Map incidents, ports and their possible duplicates
#'
#' A map for each species, like Figures 3 to 5 of MacLennan et al. Each circle is the reach of a
#' port where whales were reported, including any `buffer_km`, and is heavier the more there were.
#' Each point is an incident record, joined to the ports whose whales it may be.
#'
#' Records that the matching left out are not drawn, and a caption counts those with no position.
#' Lists that straddle the 180th meridian are drawn in one piece.
#'
#' @param x (`incident_matches`) A result of [match_incidents()].
#' @param species (`character(1)` or `NULL`) One species to map, by default all.
#' @param coast (`data.frame` or `NULL`) Land to draw beneath: polygons as columns `lon` (or `long`)
#'   and `lat`, with `group` if there are several. [ggplot2::map_data()] returns such a table.
#'   By default the world's coast is drawn, if the maps package is installed.
#' @param ... (`any`) Must be empty.
#' @return A ggplot.
#' @examples
#' creel <- subset(simulated_incidents, gear == "creel")
#' plot(match_incidents(creel, simulated_interview_whales, period = c(2008, 2019)))
#' @export
plot.incident_matches <- function(x, species = NULL, coast = NULL, ...) {
  x <- upgrade_result(x)
  check_no_dots(...)
  if (!is.null(species)) species <- rows_of_species(summary(x), species, "x")$species
  layers <- match_map_layers(x, species %||% summary(x)$species)
  extent <- rbind(layers$circles[c("lon", "lat")], layers$incidents[c("lon", "lat")],
    layers$ports[c("lon", "lat")]
  )
  at <- ggplot2::aes(.data$lon, .data$lat)
  ggplot2::ggplot(mapping = at) +
    match_map_coast(coast, layers$centre) +
    ggplot2::geom_path(
      ggplot2::aes(group = .data$port, linewidth = .data$whales), layers$circles,
      colour = "grey45"
    ) +
    ggplot2::geom_point(data = layers$ports, shape = 3, size = 1, colour = "grey45") +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$port_lon, yend = .data$port_lat, colour = .data$status),
      layers$links,
      show.legend = FALSE
    ) +
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$status, shape = .data$status), layers$incidents,
      size = 2.2
    ) +
    match_map_scales(max(1, layers$ports$whales)) +
    ggplot2::facet_wrap("species") +
    map_coordinates(map_frame(extent, 1), coast = is.null(coast)) +
    ggplot2::labs(
      x = "Longitude", y = "Latitude", colour = "Incident record", shape = "Incident record",
      linewidth = "Whales reported\nat the port",
      caption = if (layers$unplaced > 0) paste("Records with no position:", layers$unplaced)
    ) +
    theme_cetastat()
}

duplicate_statuses <- c(
  none = "No duplicate", possible = "Possible duplicate", definite = "Definite duplicate"
)

match_map_layers <- function(x, species) {
  chosen <- function(records) records[records$used & records$species %in% species, ]
  placed <- function(records) records[!is.na(records$lat + records$lon), ]
  incidents <- placed(chosen(x$incidents))
  whales <- placed(chosen(x$whales))
  if (nrow(incidents) + nrow(whales) == 0) {
    stop_cetastat("No record has a position, so there is nothing to map.", "empty")
  }
  lon <- c(incidents$lon, whales$lon)
  centre <- central_longitude(lon)
  incidents$lon <- wrap_longitude(incidents$lon, centre)
  whales$lon <- wrap_longitude(whales$lon, centre)
  status <- x$pairs$status[match(incidents$id, x$pairs$report_id)]
  incidents$status <- replace(status, is.na(status), "none")

  port <- do.call(paste, whales[c("species", "lat", "lon", "reach_km")])
  ports <- whales[!duplicated(port), c("species", "lat", "lon", "reach_km")]
  ports$whales <- tabulate(match(port, unique(port)), nrow(ports))
  list(
    incidents = incidents[order(match(incidents$status, names(duplicate_statuses))), ],
    ports = ports, circles = port_circles(ports[!is.na(ports$reach_km), ]),
    links = duplicate_links(x$pairs, incidents, whales), centre = centre,
    unplaced = nrow(chosen(x$incidents)) + nrow(chosen(x$whales)) - length(lon)
  )
}

duplicate_links <- function(pairs, incidents, whales) {
  i <- match(pairs$report_id, incidents$id)
  w <- match(pairs$interview_id, whales$id)
  links <- data.frame(
    pairs[c("species", "status")],
    lon = incidents$lon[i], lat = incidents$lat[i],
    port_lon = whales$lon[w], port_lat = whales$lat[w]
  )
  links[!is.na(i + w), ]
}

# The points at a port's reach on each bearing, by the spherical law of cosines.
port_circles <- function(ports) {
  bearings <- seq(0, 2 * pi, length.out = 49)
  port <- rep(seq_len(nrow(ports)), each = length(bearings))
  bearing <- rep(bearings, nrow(ports))
  from <- ports$lat[port] * pi / 180
  angle <- pmin(ports$reach_km[port] / earth_radius_km, pi)
  sine <- pmax(-1, pmin(1, sin(from) * cos(angle) + cos(from) * sin(angle) * cos(bearing)))
  east <- atan2(sin(bearing) * sin(angle) * cos(from), cos(angle) - sin(from) * sine)
  data.frame(port,
    species = ports$species[port], whales = ports$whales[port],
    lon = ports$lon[port] + east * 180 / pi, lat = asin(sine) * 180 / pi
  )
}

match_map_scales <- function(most_whales) {
  by_status <- function(scale, values) {
    statuses <- names(duplicate_statuses)
    scale(
      values = stats::setNames(values, statuses), limits = statuses,
      labels = unname(duplicate_statuses), guide = ggplot2::guide_legend(order = 1)
    )
  }
  list(
    by_status(ggplot2::scale_colour_manual, plot_colours[c("blue", "orange", "red")]),
    by_status(ggplot2::scale_shape_manual, c(16, 17, 15)),
    ggplot2::scale_linewidth(
      range = c(0.2, 1.2), limits = c(1, max(2, most_whales)),
      breaks = unique(round(seq(1, most_whales, length.out = 3)))
    ),
    ggplot2::scale_x_continuous(labels = wrap_longitude)
  )
}

match_map_coast <- function(coast, centre) {
  if (is.null(coast)) {
    return(NULL)
  }
  coast <- as_table(coast, "lat", c("lon", "long", "group"))
  lon <- if ("long" %in% names(coast)) coast$long else as_table(coast, "lon")$lon
  land <- data.frame(
    lon = as_numbers(lon, "coast$lon", min = -360, max = 360),
    lat = as_degrees(coast$lat, "coast$lat", "lat"), group = coast[["group"]] %||% 1
  )
  # Each polygon moves whole, or one across the far meridian would be torn over the map.
  land$lon <- stats::ave(land$lon, land$group, FUN = function(lon) {
    joined <- wrap_longitude(lon, central_longitude(lon))
    if (diff(range(joined)) < 180) lon <- joined
    lon + wrap_longitude(mean(lon), centre) - mean(lon)
  })
  ggplot2::geom_polygon(
    ggplot2::aes(group = .data$group), land,
    fill = "grey90", colour = "grey70", linewidth = 0.2
  )
}
