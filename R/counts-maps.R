#' Maps of hot-spots, aggregations, gear and risk
#'
#' Hot-spots and aggregations are mapped where the sites' positions are known, as in Figures 5 and 6
#' of Silva, Wiley and Fay, and are otherwise a dot plot. The map of risk draws each site over the
#' density of gear, and names the riskiest.
#'
#' @param x (`hotspots`, `aggregation_probability`, `gear_density` or `overlap_risk`) The result.
#' @param sites (`data.frame`, `sf` or `NULL`) The sites' names and positions, as for
#'   [overlap_risk()]. By default, the longitudes and latitudes in the data, if each site has one.
#' @param map (`logical(1)` or `NULL`) Whether to draw a map. By default, if positions are known.
#' @param labels (`integer(1)`) The number of sites to name on a map, from the highest.
#' @param ... (`any`) Must be empty.
#' @inheritParams gear_density
#' @return A ggplot.
#' @examples
#' fit <- zip_fit(sl ~ block + (1 | site), sandlance, n.iter = 500, check = FALSE, seed = 1)
#' outline <- data.frame(
#'   lon = c(-70.5, -70.2, -70.15, -70.4, -70.5), lat = c(42.45, 42.45, 42.1, 42.1, 42.45)
#' )
#' plot(hotspots(fit), boundary = outline)
#' plot(hotspots(fit), map = FALSE)
#' @name count-maps
NULL

#' @rdname count-maps
#' @export
plot.hotspots <- function(x, sites = NULL, boundary = NULL, map = NULL, labels = 5, coords = NULL,
                          units = NULL, ...) {
  check_no_dots(...)
  info <- result_info(x)
  sites <- sites %||% info$sites
  map <- check_flag(map %||% !is.null(sites), "map")
  title <- paste("Chance", if (inherits(x, "hotspots")) "that" else "of", info$event)
  if (!map) {
    return(probability_dots(plain_table(x), info$by, title))
  }
  check_class(sites, "data.frame", "a table of the sites' names and positions")
  groups <- x[setdiff(info$by, c("lon", "lat"))]
  located <- locate_groups(groups, sites, as_positions(sites, coords, units, "sites"))
  boundary <- as_boundary(boundary, located, if (all(coords %in% names(boundary))) coords, units)
  frame <- map_frame(rbind(located, boundary[1:2]))
  points <- site_points(located, groups, x$probability, frame)
  map_canvas(frame) +
    boundary_layer(boundary, frame) +
    ggplot2::geom_point(ggplot2::aes(fill = .data$value), points, shape = 21, size = 3) +
    site_names(points, labels, frame) +
    ggplot2::scale_fill_viridis_c(
      wrap_lines(title, 18),
      limits = c(0, if (inherits(x, "hotspots")) 1 else NA), labels = format_percent, n.breaks = 3
    ) +
    site_panels(points, frame)
}

#' @rdname count-maps
#' @export
plot.aggregation_probability <- plot.hotspots

#' @rdname count-maps
#' @export
plot.gear_density <- function(x, boundary = NULL, ...) {
  x <- upgrade_result(x)
  check_no_dots(...)
  gear_map(x, gear_boundary(x, boundary), x$positions)$plot
}

#' @rdname count-maps
#' @export
plot.overlap_risk <- function(x, boundary = NULL, labels = 3, ...) {
  check_no_dots(...)
  info <- result_info(x)
  located <- x[names(info$gear$positions)]
  map <- gear_map(info$gear, gear_boundary(info$gear, boundary), located)
  points <- site_points(located, x[info$by], x$risk, map$frame)
  map$plot +
    ggplot2::geom_point(data = points, size = 0.5) +
    ggplot2::geom_point(
      ggplot2::aes(size = .data$value), points,
      shape = 21, fill = plot_colours[["orange"]], alpha = 0.85
    ) +
    site_names(points, labels, map$frame) +
    ggplot2::scale_size_area("Relative risk",
      max_size = 5.5, limits = c(0, max(x$risk, 1e-12)), labels = format_breaks
    ) +
    site_panels(points, map$frame)
}

#' A map of gear around some positions
#' @param density (`gear_density`) The gear.
#' @param boundary (`data.frame` or `NULL`) From `as_boundary()`.
#' @param positions (`data.frame`) What the map must show.
#' @return The `plot` and its `frame`.
#' @noRd
gear_map <- function(density, boundary, positions) {
  frame <- map_frame(rbind(positions, boundary[1:2]), 2 * density$bandwidth)
  grid <- rlang::set_names(density_grid(density, frame, 150), c("x", "y", "density"))
  unit <- density_unit(grid$density, 1000)
  plot <- map_canvas(frame) +
    ggplot2::geom_raster(ggplot2::aes(fill = .data$density), grid, interpolate = TRUE) +
    boundary_layer(boundary, frame) +
    ggplot2::scale_fill_gradient(
      paste0(upper_first(density$unit), "\n", unit$words),
      labels = function(x) format_breaks(x * unit$times),
      low = "white", high = plot_colours[["sky"]], limits = c(0, max(grid$density, 1e-12))
    )
  list(plot = plot, frame = frame)
}

boundary_layer <- function(boundary, frame) {
  if (!is.null(boundary)) {
    path <- cbind(on_map(boundary, frame), line = boundary$line)
    ggplot2::geom_path(ggplot2::aes(group = .data$line), path, colour = "grey25")
  }
}

#' Sites on a map, the highest last so that it is drawn on top
#'
#' Where sites repeat, as by site and year, the columns that vary at one place make the panels.
#'
#' @param located (`data.frame`) The positions.
#' @param groups (`data.frame`) The groups' columns.
#' @param value (`numeric`) What is mapped.
#' @param frame (`list`) From `map_frame()`.
#' @noRd
site_points <- function(located, groups, value, frame) {
  place <- rank_rows(located)
  varies <- vapply(groups, function(x) any(x != x[match(place, place)], na.rm = TRUE), NA)
  if (all(varies)) varies[] <- FALSE
  points <- cbind(on_map(located, frame), value,
    label = group_labels(groups[!varies]), panel = as_group_factor(groups[varies])
  )
  points[order(value), ]
}

site_panels <- function(points, frame) {
  n <- length(unique(points$panel))
  if (n > 1) map_panels("panel", n, frame)
}

#' The names of the highest sites, on leaders, since sites are often closer than a name is wide
#' @param points (`data.frame`) From `site_points()`.
#' @param labels (`integer(1)`) How many to name.
#' @inheritParams site_points
#' @noRd
site_names <- function(points, labels, frame) {
  check_number(labels, min = 0, whole = TRUE)
  named <- utils::tail(points[points$value > 0, ], labels)
  if (nrow(named) == 0) {
    return(NULL)
  }
  named <- named[order(named$y), ]
  across <- frame$limits[[1]]
  named$name_x <- named$x + 0.3 * diff(across) * ifelse(named$x < mean(across), 1, -1)
  named$name_y <- spread_out(named$y, frame$limits[[2]])
  list(
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$name_x, yend = .data$name_y), named,
      linewidth = 0.25, colour = "grey30"
    ),
    ggplot2::geom_label(
      ggplot2::aes(.data$name_x, .data$name_y, label = .data$label), named,
      size = 2.8, label.padding = ggplot2::unit(0.12, "lines")
    )
  )
}

# Rising values, moved apart by a line of text and kept within the limits.
spread_out <- function(y, limits) {
  gap <- diff(limits) * min(0.055, 1 / (length(y) + 1))
  steps <- gap * seq_along(y)
  bases <- stats::isoreg(y - steps)$yf
  steps + pmin(pmax(bases, limits[1] - gap / 2), limits[2] - gap / 2 - max(steps))
}

probability_dots <- function(table, by, title) {
  most <- 60
  shown <- table[utils::head(order(-table$probability), most), , drop = FALSE]
  labels <- make.unique(group_labels(shown[by]))
  points <- data.frame(shown[setdiff(names(shown), by)], label = factor(labels, rev(labels)))
  ggplot2::ggplot(points, ggplot2::aes(.data$probability, .data$label)) +
    list(if ("lcl" %in% names(points)) {
      ggplot2::geom_linerange(
        ggplot2::aes(xmin = .data$lcl, xmax = .data$ucl),
        colour = plot_colours[["sky"]]
      )
    }) +
    ggplot2::geom_point(colour = plot_colours[["blue"]]) +
    ggplot2::scale_x_continuous(limits = c(0, NA), labels = format_percent) +
    ggplot2::labs(
      x = title, y = toString(by),
      caption = if (nrow(table) > most) sprintf("The highest %d of %d", most, nrow(table))
    ) +
    theme_cetastat()
}
