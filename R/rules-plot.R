#' @rdname rules-methods
#' @export
plot.risk_map <- function(x, period = NULL, ...) {
  check_no_dots(...)
  rows <- as.data.frame(x)
  tiles <- cell_tiles(rows$share, x$index$cell, rows[["period"]], period, x$grid)
  tile_map(tiles, x$grid, if (!is.null(period)) "panel") +
    ggplot2::scale_fill_viridis_c(
      "Share of\nall risk",
      option = "magma", direction = -1, trans = "sqrt", limits = c(0, NA), breaks = root_breaks,
      labels = format_percent
    )
}

#' The sum of a value in each cell: for each of some periods, or over them all
#' @param value,cell,periods (`vector`) Each row's value, the number of its cell, and its period.
#' @param shown (`vector` or `NULL`) The periods to keep apart.
#' @param grid (`list`) From `new_grid()`.
#' @noRd
cell_tiles <- function(value, cell, periods, shown, grid) {
  panel <- rep(1L, length(cell))
  if (!is.null(shown)) {
    shown <- unique(shown)
    is_known <- is.atomic(shown) && length(shown) > 0 && !is.null(periods) &&
      !anyNA(match_keys(shown, unique(periods), "period"))
    check_argument(is_known, shown, "NULL, or periods that the map has", "period")
    panel <- match_keys(periods, shown, "period")
  }
  rows <- which(!is.na(panel))
  tile <- number_rows(list(cell[rows], panel[rows]))
  first <- rows[!duplicated(tile)]
  titles <- paste("Period", shown)
  centres <- unwrapped(grid$positions)
  data.frame(
    x = centres[[1]][cell[first]], y = centres[[2]][cell[first]],
    width = grid$sides[cell[first], 1], height = grid$sides[cell[first], 2],
    panel = factor(titles[panel[first]], titles), value = as.vector(rowsum(value[rows], tile))
  )
}

#' @param tiles (`data.frame`) From `cell_tiles()`.
#' @param by (`character` or `NULL`) What makes the panels: the option's `label`, the period's
#'   `panel`, or both.
#' @inheritParams cell_tiles
#' @noRd
tile_map <- function(tiles, grid, by) {
  frame <- map_frame(grid$positions, max(grid$sides * km_per_unit(grid$positions)) / 2)
  # Room in the south, so that the scale bar hides no cell.
  frame$limits[[2]] <- grDevices::extendrange(frame$limits[[2]], f = c(0.08, 0))
  panels <- if (length(by) == 1) {
    map_panels(by, nlevels(tiles[[by]]), frame)
  } else if (length(by) == 2) {
    titles <- ggplot2::labeller(
      .rows = ggplot2::label_wrap_gen(18),
      .cols = ggplot2::label_wrap_gen(60 / nlevels(tiles$panel))
    )
    list(
      ggplot2::facet_grid(label ~ panel, labeller = titles), legends_beneath(),
      ggplot2::theme(strip.text.y = ggplot2::element_text(angle = 0))
    )
  }
  map_canvas(frame) +
    panels +
    ggplot2::geom_tile(
      ggplot2::aes(fill = .data$value, width = .data$width, height = .data$height), tiles
    ) +
    ggplot2::theme(
      panel.grid = ggplot2::element_blank(), panel.background = ggplot2::element_rect("grey85")
    )
}

#' @rdname rules-methods
#' @export
plot.rule_comparison <- function(x, what = "cut", period = NULL, ...) {
  x <- upgrade_result(x)
  check_no_dots(...)
  if (check_choice(what, c("cut", "cost", "map")) == "map") {
    check_has_map(x)
    return(change_map(x, period, c("label", if (!is.null(period)) "panel")))
  }
  table <- x$table
  # Prices and amounts of gear cannot share an axis.
  by_price <- all(table$priced)
  if (!by_price && any(table$priced & table$touched > 0)) {
    table$cost <- table$touched
    x$cost_unit <- line_unit(x$places)
  }
  table$label <- factor(table$label, if (what == "cut") rev(table$label) else table$label)
  ranges <- ggplot2::aes(xmin = .data$lcl, xmax = .data$ucl)
  layers <- if (what == "cut") {
    list(
      ggplot2::aes(y = .data$label),
      ggplot2::scale_y_discrete(NULL, labels = function(x) wrap_lines(x, 36)),
      ggplot2::geom_pointrange(ranges, colour = plot_colours[["blue"]])
    )
  } else {
    list(
      ggplot2::aes(y = .data$cost, colour = .data$label), ggplot2::geom_pointrange(ranges),
      scale_levels(nrow(table), "colour", name = "Option"), cost_axis(x$cost_unit, by_price)
    )
  }
  ggplot2::ggplot(table, ggplot2::aes(.data$cut)) + cut_axis(x$needed, describe_cut_in(x)) + layers
}

cost_axis <- function(unit, by_price = FALSE) {
  title <- if (by_price) "Cost, at the prices given" else sprintf("Gear touched (%s)", unit)
  ggplot2::scale_y_continuous(title, labels = format_number, limits = c(0, NA))
}

cut_axis <- function(needed, what = "risk") {
  is_marked <- !is.null(needed) && length(needed$blocks) == 0 && needed$cut <= 1
  list(
    ggplot2::geom_vline(xintercept = 0, colour = "grey60"),
    if (is_marked) ggplot2::geom_vline(xintercept = needed$cut, linetype = "dashed"),
    ggplot2::scale_x_continuous(paste("Cut in", what), labels = format_percent),
    ggplot2::labs(subtitle = if (is_marked) {
      sprintf("Dashed line: the cut needed, %s.", format_cut(needed$cut))
    } else if (!is.null(needed)) {
      "The assessment cannot say what cut is enough."
    }),
    theme_cetastat()
  )
}

#' A map of each option's change in risk, on a square-root scale so that small rises show
#' @param tried (`list`) From `try_options()`.
#' @inheritParams rules-methods
#' @inheritParams tile_map
#' @noRd
change_map <- function(tried, period, by) {
  labels <- names(tried$after)
  tiles <- do.call(rbind, lapply(labels, function(label) {
    change <- (tried$after[[label]]$risk - tried$today$risk) / sum(tried$today$risk)
    tiles <- cell_tiles(change, tried$cell, tried$places[["period"]], period, tried$grid)
    cbind(tiles, label = factor(label, labels))
  }))
  edges <- do.call(rbind, lapply(labels, function(label) {
    edges <- closure_edges(tried$after[[label]], tried, period)
    cbind(edges, label = factor(rep(label, nrow(edges)), labels))
  }))
  most <- max(abs(tiles$value), 1e-6)
  steps <- seq(-1, 1, by = 0.05)
  shades <- grDevices::colorRampPalette(c(plot_colours[["blue"]], "white", plot_colours[["red"]]))
  tile_map(tiles, tried$grid, by) +
    ggplot2::scale_fill_gradientn(
      "Change, as a share\nof all risk today",
      colours = shades(length(steps)), values = (1 + steps * abs(steps)) / 2,
      limits = c(-most, most), breaks = c(-1, 0, 1) * max(root_breaks(most)),
      labels = format_percent
    ) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend), edges,
      linewidth = min(0.5, 25 / sqrt(length(tried$grid$cells))), lineend = "square"
    ) +
    ggplot2::labs(subtitle = paste0(
      "Risk falls in blue and rises in orange.", if (nrow(edges) > 0) " Closures are outlined."
    ))
}

#' The segments that outline an option's closures in each panel
#' @param after (`list`) The option's part of `tried$after`.
#' @inheritParams change_map
#' @noRd
closure_edges <- function(after, tried, period) {
  shown <- unique(period)
  titles <- paste("Period", shown)
  do.call(rbind, lapply(seq_along(titles), function(k) {
    is_shown <- function(periods) {
      if (is.null(shown)) TRUE else match_keys(periods, shown, "period") %in% k
    }
    cells <- unique(tried$cell[after$closed & is_shown(tried$places[["period"]])])
    polygons <- Filter(function(one) any(is_shown(one$periods)), after$polygons)
    edges <- do.call(rbind, c(list(cell_edges(cells, tried$grid)), lapply(polygons, `[[`, "edges")))
    cbind(edges, panel = factor(rep(titles[k], nrow(edges)), titles))
  }))
}

#' The sides of some cells that have none of those cells beyond them
#' @param cells (`integer`) The cells' numbers.
#' @inheritParams cell_tiles
#' @noRd
cell_edges <- function(cells, grid) {
  if (!is.null(grid$shapes) && length(cells) > 0) {
    return(polygon_edges(sf::st_union(grid$shapes[cells])))
  }
  cell <- rep(cells, each = 4)
  steps <- cbind(c(1, -1, 0, 0), c(0, 0, 1, -1))[rep(1:4, length(cells)), , drop = FALSE]
  sides <- grid$sides[cell, , drop = FALSE]
  centres <- as.matrix(unwrapped(grid$positions))[cell, , drop = FALSE]
  middle <- centres + steps * sides / 2
  along <- steps[, 2:1, drop = FALSE] * sides / 2
  edges <- as.data.frame(unname(cbind(middle - along, middle + along)))
  names(edges) <- c("x", "y", "xend", "yend")
  if (length(cells) == 0) {
    return(edges)
  }
  edges[!cells_holding(as.data.frame(centres + steps * sides), grid) %in% cells, ]
}

#' @rdname rules-methods
#' @export
plot.cheapest_closure <- function(x, what = "map", period = NULL, ...) {
  x <- upgrade_result(x)
  check_no_dots(...)
  tried <- x$tried
  if (check_choice(what, c("map", "curve")) == "curve") {
    return(plot_cost_curve(x$curve, x$outcome, tried, !is.null(x$price)))
  }
  periods <- tried$places[["period"]]
  # Without periods asked for, those with any closure are shown, if there is room.
  closed <- unique(periods[x$is_closed])
  if (length(closed) > 1) closed <- closed[order(period_ranks(closed), method = "radix")]
  period <- period %||% if (length(closed) %in% 1:12) closed
  change_map(tried, period, if (!is.null(period)) "panel")
}

plot_cost_curve <- function(curve, outcome, tried, by_price) {
  kinds <- c("Closures found", "Bound, if gear vanished")
  lines <- data.frame(
    cut = curve$cut, cost = c(curve$cost, curve$bound),
    kind = factor(rep(kinds, each = nrow(curve)), kinds)
  )
  ggplot2::ggplot(mapping = ggplot2::aes(.data$cut, .data$cost)) +
    cut_axis(tried$needed) +
    ggplot2::geom_line(ggplot2::aes(colour = .data$kind), lines, linewidth = 0.8) +
    ggplot2::geom_pointrange(ggplot2::aes(xmin = .data$lcl, xmax = .data$ucl), outcome) +
    scale_levels(2, "colour", name = NULL) +
    cost_axis(tried$cost_unit, by_price) +
    ggplot2::labs(caption = "The point is the chosen closure, with its interval.")
}
