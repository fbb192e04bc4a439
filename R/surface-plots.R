sighting_layer <- function(points, title = "Count", guide = "legend") {
  if (NROW(points) > 0) {
    list(
      ggplot2::geom_point(
        ggplot2::aes(size = .data$size), points,
        shape = 21, fill = plot_colours[["orange"]], alpha = 0.7, stroke = 0.2
      ),
      ggplot2::scale_size_area(title, max_size = 3, n.breaks = 4, guide = guide)
    )
  }
}

#' @export
plot.density_surface <- function(x, type = "trace", ...) {
  if (is.data.frame(type)) plot(stats::predict(x, type), ...) else plot.zip_fit(x, type, ...)
}

#' @rdname predict.density_surface
#' @export
plot.surface_prediction <- function(x, by = NULL, survey = TRUE, ...) {
  fits <- result_info(x)$fits
  check_no_dots(...)
  check_flag(survey)
  table <- as_table(x, c("density", "cv"), strict = FALSE, arg = "x")
  segments <- spec_of(fits[[1]])$data
  kinds <- function(table) {
    Filter(function(kind) !is.null(place_columns(names(table), kind)), names(coordinate_names))
  }
  kind <- c(intersect(kinds(table), kinds(segments)), kinds(table))[1]
  if (is.na(kind)) {
    stop_cetastat(
      "A map needs {.field longitude} and {.field latitude}, or {.field x} and {.field y}.",
      "column"
    )
  }
  places <- places_in(table, kind)
  layers <- row_groups(table, by %||% layer_column(table, places))
  frame <- map_frame(places, 0, unit = NULL)
  cells <- cbind(
    on_map(places, frame), table[c("density", "cv")],
    layer = as_group_factor(layers$table)[layers$index]
  )
  shapes <- cell_shapes(x, cells, frame, kind)
  frame$limits <- lapply(shapes$corners, grDevices::extendrange, f = 0.03)
  panels <- c("Density", "Uncertainty")
  in_panel <- function(table, k) cbind(table, panel = factor(rep(panels[k], nrow(table)), panels))
  n_layers <- nrow(layers$table)
  has_layers <- n_layers > 1
  beyond <- cells[table[["extrapolated"]] %in% TRUE, ]
  shows_survey <- all(
    survey, !has_layers, length(fits) == 1, kind %in% kinds(segments), nrow(segments) <= 5000
  )
  map_canvas(frame) +
    shapes$draw(in_panel(shapes$table, 1), ggplot2::aes(fill = .data$density)) +
    # A plot has one scale of fill, so the second map is filled from the scale of colour.
    shapes$draw(
      in_panel(shapes$table, 2),
      ggplot2::aes(colour = .data$cv, fill = ggplot2::after_scale(.data$colour))
    ) +
    ggplot2::geom_point(data = in_panel(beyond, 2), shape = 4, size = 0.7, colour = "white") +
    (if (shows_survey) survey_layers(segments, kind, frame, function(x) in_panel(x, 1))) +
    density_scales(fits[[1]], cells$density) +
    map_panels(c("layer"[has_layers], "panel"), 2 * n_layers, frame, together = 1 + has_layers) +
    ggplot2::labs(caption = paste(collapse = "\n", c(
      if (shows_survey) "White dots: the segments that were searched. Orange: what was seen there.",
      if (nrow(beyond) > 0) "White crosses: places or conditions beyond those that were surveyed."
    )))
}

density_scales <- function(surface, density) {
  given <- surface_info(surface)$given
  unit <- density_unit(density, area_metres(spec_of(surface)$data, given))
  bar <- function(order) {
    ggplot2::guide_colourbar(order = order, title.position = "top", barheight = 0.7)
  }
  list(
    ggplot2::scale_fill_viridis_c(
      paste(if (given$response == "groups") "Groups" else "Animals", unit$words),
      trans = "sqrt", limits = c(0, NA), guide = bar(1),
      breaks = function(limits) root_breaks(limits * unit$times) / unit$times,
      labels = function(x) format_breaks(x * unit$times)
    ),
    ggplot2::scale_colour_viridis_c("Coefficient of variation",
      option = "magma", begin = 0.15, end = 0.9, trans = "log10", guide = bar(2),
      breaks = function(ends) unique(signif(ends[1] * (ends[2] / ends[1])^c(0.1, 0.5, 0.9), 2)),
      labels = format_breaks
    )
  )
}

survey_layers <- function(segments, kind, frame, in_panel) {
  points <- in_panel(cbind(on_map(places_in(segments, kind), frame), size = segments$count))
  guide <- ggplot2::guide_legend(title.position = "top", keywidth = 0.6, keyheight = 0.7)
  list(
    ggplot2::geom_point(data = points, size = 0.7, stroke = 0, colour = "white"),
    sighting_layer(points[which(points$size > 0), ], "Number seen", guide)
  )
}

#' The column that tells apart the rows of one place, if a grid has each several times
#' @param table,places (`data.frame`) The prediction, and its positions.
#' @noRd
layer_column <- function(table, places) {
  if (!repeats_places(places, list(seq_len(nrow(places))))) {
    return(NULL)
  }
  place <- rank_rows(places)
  tells_apart <- function(column) {
    x <- table[[column]]
    is.atomic(x) && length(unique(x)) <= most_panels &&
      !anyDuplicated(rank_rows(list(place, match(x, x))))
  }
  Find(tells_apart, union("period", names(table)) |> intersect(names(table))) %||% stop_cetastat(c(
    "The grid has each place several times, and a map can show only one.",
    i = "Name the columns that tell them apart in {.arg by}, or choose some rows."
  ), "argument")
}

#' How to draw cells: as their own polygons, or else as tiles that meet
#' @param x (`surface_prediction`) The prediction.
#' @param cells (`data.frame`) Their centres on the map, and their values.
#' @param frame (`list`) From `map_frame()`.
#' @param kind (`character(1)`) The kind of positions on the map.
#' @return A `table`, a function that will `draw` it with a mapping, and the `corners` of it all.
#' @noRd
cell_shapes <- function(x, cells, frame, kind) {
  geometry <- if (inherits(x, "sf") && nrow(x) <= 20000) sf::st_geometry(x)
  if (!is.null(geometry) && all(sf::st_dimension(geometry) == 2)) {
    if (kind == "degrees") geometry <- sf_in_degrees(geometry, "x")
    xy <- as.data.frame(sf::st_coordinates(sf::st_cast(geometry, "MULTIPOLYGON")))
    table <- cbind(on_map(xy, frame), cells[xy$L3, -(1:2)], part = rank_rows(xy[4:5]), ring = xy$L1)
    draw <- function(table, mapping) {
      mapping[c("group", "subgroup")] <- ggplot2::aes(group = .data$part, subgroup = .data$ring)
      ggplot2::geom_polygon(mapping, table, linewidth = 0)
    }
    return(list(table = table, draw = draw, corners = table[1:2]))
  }
  size <- tile_size(distinct_places(cells[1:2]), frame$aspect)
  list(
    table = cells,
    draw = function(table, mapping) {
      ggplot2::geom_tile(mapping, table, width = size[1], height = size[2], linewidth = 0)
    },
    corners = list2DF(Map(function(x, side) range(x) + c(-side, side) / 2, cells[1:2], size))
  )
}

tile_size <- function(places, aspect) {
  lines <- lapply(places, function(x) sort(unique(signif(x, 7))))
  if (min(lengths(lines)) > 1 && prod(lengths(lines)) <= 20 * nrow(places)) {
    return(vapply(lines, function(x) stats::median(diff(x)), 0))
  }
  spacing <- stats::median(neighbour_distances(list2DF(Map(`*`, places, c(1, aspect)))))
  (if (is.finite(spacing)) 1.15 * spacing else 1) / c(1, aspect)
}

#' @rdname surface_abundance
#' @export
plot.surface_abundance <- function(x, ...) {
  info <- result_info(x)
  check_no_dots(...)
  table <- plain_table(x)
  title <- if (info$counted[1] == "groups") "Groups" else "Animals"
  blue <- plot_colours[["blue"]]
  if (nrow(table) == 1) {
    return(
      ggplot2::ggplot(data.frame(total = info$draws[, table$label]), ggplot2::aes(.data$total)) +
        ggplot2::geom_histogram(bins = 50, fill = blue, alpha = 0.6) +
        ggplot2::geom_vline(
          xintercept = unlist(table[c("lcl", "abundance", "ucl")]), linetype = c(2, 1, 2)
        ) +
        ggplot2::scale_x_log10(labels = format_number) +
        ggplot2::labs(x = paste(title, "(median and interval)"), y = "Posterior draws") +
        theme_cetastat()
    )
  }
  table <- table[!table$label %in% info$repeated | table$label != "Total", ]
  ggplot2::ggplot(table, ggplot2::aes(factor(.data$label, .data$label), .data$abundance)) +
    ggplot2::geom_pointrange(ggplot2::aes(ymin = .data$lcl, ymax = .data$ucl), colour = blue) +
    ggplot2::scale_x_discrete(NULL, guide = ggplot2::guide_axis(check.overlap = TRUE)) +
    ggplot2::scale_y_continuous(title, limits = c(0, NA), labels = format_number) +
    theme_cetastat()
}

#' @rdname observed_expected
#' @export
plot.observed_expected <- function(x, ...) {
  level <- result_info(x)$level
  check_no_dots(...)
  table <- plain_table(x)
  table$row <- factor(seq_len(nrow(table)), rev(seq_len(nrow(table))))
  table$covariate <- factor(table$covariate, unique(table$covariate))
  ggplot2::ggplot(table, ggplot2::aes(.data$expected, .data$row)) +
    ggplot2::geom_pointrange(
      ggplot2::aes(xmin = .data$lcl, xmax = .data$ucl, colour = "Expected"),
      shape = 3, size = 0.3
    ) +
    ggplot2::geom_point(ggplot2::aes(.data$observed, colour = "Observed"), size = 2) +
    ggplot2::facet_wrap("covariate", scales = "free_y", ncol = 2) +
    ggplot2::scale_y_discrete(NULL, labels = rlang::set_names(table$class, table$row)) +
    scale_levels(2, "colour", name = NULL) +
    ggplot2::labs(
      x = sprintf("Total count, and where %s of surveys would put it", format_percent(level, 4))
    ) +
    theme_cetastat()
}

#' @rdname observed_expected
#' @export
plot.residual_correlation <- function(x, ...) {
  check_no_dots(...)
  ggplot2::ggplot(plain_table(x), ggplot2::aes(.data$lag, .data$correlation)) +
    ggplot2::geom_crossbar(
      ggplot2::aes(y = 0, ymin = .data$lcl, ymax = .data$ucl),
      fill = "grey88", colour = NA, width = 1
    ) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey40") +
    ggplot2::geom_point(colour = plot_colours[["blue"]], size = 2) +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    ggplot2::labs(
      x = "Segments apart", y = "Correlation of residuals",
      caption = "Grey: what chance would give."
    ) +
    theme_cetastat()
}
