#' Plot the smooths, series and fields of a count fit
#'
#' Each term's own part of the linear predictor, in a panel of its own. An effect of 0.7 doubles the
#' expected count, or for a binomial the odds. What reaches a predator through its prey is in the
#' prey's panels.
#'
#' * A smooth of one variable, `ar1()` or `rw()` is a curve: its median, in bands of 50% and 95%.
#'   The rug marks the data.
#' * A field or a smooth of two variables is a map of its median, dotted where the 95% interval
#'   excludes zero. Places further from the data than a tenth of the map are left blank. A map is to
#'   scale, unless it is a `t2()` of variables that are not named as coordinates.
#' * Each level of `by`, and each time of a field, has its own panel, up to 24. A smooth of three
#'   variables is mapped at six values of the third.
#' * Random slopes are drawn only when `terms` names them, with a panel for each level.
#'
#' The intervals hold point by point, and come from at most 1,000 evenly spaced draws.
#'
#' @inheritParams predictive_check
#' @param terms (`character` or `NULL`) The terms, by label, as `"s(depth)"` or `"field(x, y)"`, or
#'   by a variable, as `"depth"`. By default, every smooth, series and field.
#' @param response (`character` or `NULL`) The responses. By default, all.
#' @return A ggplot. Its `data` has each point's `panel`, its `x` (and on a map its `y`), and the
#'   quantiles `lcl`, `lower`, `median`, `upper` and `ucl`.
#' @seealso [plot.zip_fit()] for random intercepts, and [fitted.zip_fit()] for whole predictions.
#' @examplesIf requireNamespace("mgcv", quietly = TRUE)
#' formula <- sl ~ block + s(depth, k = 5) + ar1(year)
#' fit <- zip_fit(formula, sandlance, n.chains = 2, n.iter = 250, check = FALSE, seed = 1)
#' plot_effects(fit)
#' plot_effects(fit, "depth")
#' @export
plot_effects <- function(fit, terms = NULL, response = NULL) {
  spec <- fit_spec(fit)
  draw_effects(fit, choose_effects(spec, terms, all_responses(spec, response)))
}

# The most panels of one term.
most_panels <- 24

#' The terms that the user means, each with the name of its `response`
#' @param response (`character`) Checked responses.
#' @inheritParams plot_effects
#' @inheritParams choose_responses
#' @noRd
choose_effects <- function(spec, terms, response) {
  known <- Filter(function(term) term$response %in% response, drawable_terms(spec))
  labels <- unique(vapply(known, `[[`, "", "label"))
  if (is.null(terms)) {
    chosen <- Filter(function(term) term$kind != "slope", known)
    if (length(chosen) == 0) {
      stop_cetastat(c(
        "There is no smooth, series or field to draw for {.field {response}}.",
        i = if (length(labels) > 0) "For random slopes, give {.arg terms}: {.val {labels}}.",
        i = "For random intercepts, use {.code plot(fit, \"effects\")}."
      ), "argument")
    }
    return(chosen)
  }
  check_argument(is.character(terms) && length(terms) > 0, terms, "labels of terms, or NULL")
  squeeze <- function(text) gsub(" ", "", text, fixed = TRUE)
  aliases <- lapply(known, function(term) {
    squeeze(c(term$label, sub("[)]:.*", ")", term$label), term$columns))
  })
  unknown <- terms[!squeeze(terms) %in% unlist(aliases)]
  if (length(unknown) > 0) {
    stop_cetastat(c(
      "{.arg terms} has {.val {unknown}}, but there is no such term for {.field {response}}.",
      i = if (length(labels) > 0) "Choose from {.val {labels}}."
    ), "argument")
  }
  known[vapply(aliases, function(names) any(names %in% squeeze(terms)), NA)]
}

# A smooth of factors alone has no axis to be drawn along.
drawable_terms <- function(spec) {
  as.list(map_terms(spec, function(term, response) {
    has_axis <- is.null(term$smooth) || !all(term$smooth$term %in% names(term$factors))
    if (has_axis && !is.null(kind_of(term)$grid)) list(c(term, response = response$name))
  }))
}

#' One picture of some terms
#'
#' ggplot2 fixes an aspect only where panels share their axes. Where they can't, every panel has one
#' shape, and each map's limits are widened to that shape.
#'
#' @param terms (`list`) From `choose_effects()`.
#' @inheritParams plot_effects
#' @noRd
draw_effects <- function(fit, terms) {
  parts <- lapply(terms, effect_panels, fit)
  panels <- do.call(c, lapply(parts, `[[`, "panels"))
  titles <- make.unique(vapply(panels, `[[`, "", "title"), sep = " ")
  stack <- function(part) {
    tables <- Map(function(one, title) {
      if (!is.null(one[[part]])) cbind(panel = factor(title, titles), one[[part]])
    }, panels, titles)
    do.call(rbind, c(tables, make.row.names = FALSE))
  }
  points <- stack("points")
  is_map <- !is.na(points$y)
  effect <- effect_title(spec_of(fit), vapply(terms, `[[`, "", "response"))
  notes <- c(
    if (!all(is_map)) paste0("Curves: ", band_note, "."),
    if (any(is_map)) "Maps: median, dotted where the 95% interval excludes zero.",
    unlist(lapply(parts, `[[`, "note"))
  )
  ggplot2::ggplot(points, ggplot2::aes(.data$x)) +
    curve_layers(points[!is_map, ], stack("rug")) +
    surface_layers(points[is_map, ], effect) +
    ggplot2::scale_x_continuous(
      breaks = effect_breaks, guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::labs(caption = paste(notes, collapse = "\n")) +
    theme_cetastat() +
    effect_layout(panels, titles, effect)
}

# Years have no halves.
effect_breaks <- function(limits) {
  if (diff(limits) > 2) whole_breaks(limits) else pretty(limits)
}

#' A term's `panels`, and a `note` if some are left out
#' @param term (`list`) From `choose_effects()`.
#' @inheritParams plot_effects
#' @noRd
effect_panels <- function(term, fit) {
  spec <- spec_of(fit)
  values <- kind_of(term)$read(term, spec$data)
  n_numbers <- max(1, length(setdiff(term$smooth$term, names(term$factors))))
  is_surface <- term$kind == "field" || n_numbers > 1
  grid <- term_grid(spec, term, if (is_surface) min(40, floor(3e4^(1 / n_numbers))) else 100)
  varies <- vapply(grid, function(x) any(x != x[1]), NA)
  is_number <- vapply(grid, is.numeric, NA) & !names(grid) %in% term[["group"]]$columns
  axes <- utils::head(names(grid)[varies & is_number], 2)
  others <- setdiff(names(grid)[varies | !is_number], axes)
  slices <- row_groups(grid, if (length(others) > 0) others)
  n <- nrow(slices$table)
  shown <- evenly_spaced(n, if (n_numbers > 2) 6 else most_panels)
  # A panel shows its own rows, unless its neighbours in time or along a smooth inform it too.
  is_pooled <- length(others) == 0 || n_numbers > 2 || identical(term[["dynamics"]], "ar1")
  slice_of_row <- if (!is_pooled) match_groups(values[others], slices$table)
  aspect <- if (length(axes) == 2) true_aspect(term, values[axes])
  panels <- lapply(shown, function(slice) {
    at <- grid[slices$index == slice, , drop = FALSE]
    seen <- unique(values[if (is_pooled) TRUE else slice_of_row %in% slice, axes, drop = FALSE])
    panel <- if (length(axes) == 2) {
      surface_panel(fit, term, at, seen, aspect)
    } else {
      curve_panel(fit, term, at, seen)
    }
    title <- panel_title(term, axes, slices$table[slice, , drop = FALSE])
    c(panel, list(axes = axes, aspect = aspect, title = title))
  })
  is_cut <- length(shown) < n && n_numbers <= 2
  note <- sprintf("%s: %d of the %d panels of %s.", term$response, length(shown), n, term$label)
  list(panels = panels, note = note[is_cut])
}

panel_title <- function(term, axes, slice) {
  per_unit <- setdiff(term$smooth$by, c("NA", axes, names(slice)))
  levels <- vapply(slice, function(x) {
    if (is.numeric(x) && x != round(x)) format(x, digits = 4) else as.character(x)
  }, "")
  paste(collapse = "\n", c(
    sprintf("%s: %s over %s", term$response, term$kind, paste(axes, collapse = " and ")),
    sprintf("for each unit of %s", per_unit), sprintf("%s: %s", names(slice), levels)
  ))
}

effect_bands <- function(fit, term, at) {
  draws <- evenly_spaced(count_draws(fit), 1000)
  as_bands(do.call(rbind, lapply(chunks_of(nrow(at), length(draws)), function(rows) {
    effect <- term_effect(fit, term$response, term, at[rows, , drop = FALSE], draws)
    column_quantiles(effect, unname(band_probs))
  })))
}

#' A panel's `points`, and for a curve its `rug`
#' @param at (`data.frame`) Its part of the term's grid.
#' @param seen (`data.frame`) The data's values along its axes.
#' @inheritParams effect_panels
#' @noRd
curve_panel <- function(fit, term, at, seen) {
  marks <- sort(seen[[1]])
  list(
    points = data.frame(
      x = at[[names(seen)]], y = NA_real_, width = NA_real_, height = NA_real_,
      effect_bands(fit, term, at)
    ),
    rug = data.frame(x = marks[evenly_spaced(length(marks), 2000)])
  )
}

surface_panel <- function(fit, term, at, seen, aspect) {
  places <- at[names(seen)]
  steps <- vapply(places, ggplot2::resolution, 0, zero = FALSE)
  near <- is_near_data(places, seen, steps, aspect)
  list(points = data.frame(
    x = places[near, 1], y = places[near, 2], width = steps[[1]], height = steps[[2]],
    effect_bands(fit, term, at[near, , drop = FALSE])
  ))
}

#' Whether each place is within a tenth of the map's longer side of a cell that has data
#' @param places (`data.frame`) The centres of the cells.
#' @param steps (`numeric(2)`) The sides of a cell.
#' @param aspect (`numeric(1)` or `NULL`) From `true_aspect()`.
#' @inheritParams curve_panel
#' @noRd
is_near_data <- function(places, seen, steps, aspect) {
  sides <- vapply(places, function(x) diff(range(x)), 0) + steps
  units <- if (is.null(aspect)) sides else max(sides * c(1, aspect)) / c(1, aspect)
  cells <- unique(list2DF(Map(function(x, centres, step) {
    centres[1] + step * round((x - centres[1]) / step)
  }, seen, places, steps)))
  squares <- Map(function(a, b, unit) (outer(a, b, `-`) / unit)^2, places, cells, units)
  rowSums(squares[[1]] + squares[[2]] <= 0.1^2) > 0
}

#' The length of a unit up a map against a unit across it, or `NULL` if they don't compare
#' @param places (`data.frame`) The term's two variables.
#' @inheritParams effect_panels
#' @noRd
true_aspect <- function(term, places) {
  if (are_degrees(places) && is.null(term[["units"]])) {
    is_latitude <- startsWith(fold_text(names(places)), "lat")
    shrink <- max(0.05, cospi(mean(range(places[is_latitude])) / 180))
    return(if (is_latitude[2]) 1 / shrink else shrink)
  }
  are_coordinates <- all(fold_text(names(places)) %in% unlist(coordinate_names))
  if (term$kind == "field" || isTRUE(term$is_isotropic) || are_coordinates) 1
}

curve_layers <- function(points, rug) {
  if (nrow(points) == 0) {
    return(NULL)
  }
  blue <- plot_colours[["blue"]]
  ribbon <- function(ends) ggplot2::geom_ribbon(ends, points, fill = blue, alpha = 0.2)
  list(
    ggplot2::geom_hline(
      ggplot2::aes(yintercept = 0), unique(points["panel"]),
      linetype = "dashed", colour = "grey40"
    ),
    ribbon(ggplot2::aes(ymin = .data$lcl, ymax = .data$ucl)),
    ribbon(ggplot2::aes(ymin = .data$lower, ymax = .data$upper)),
    ggplot2::geom_line(ggplot2::aes(y = .data$median), points, colour = blue, linewidth = 0.9),
    ggplot2::geom_rug(data = rug, colour = "grey30", linewidth = 0.2)
  )
}

# Rectangles, because a raster has one size of cell for all panels.
surface_layers <- function(points, effect) {
  if (nrow(points) == 0) {
    return(NULL)
  }
  cells <- ggplot2::aes(
    xmin = .data$x - .data$width / 2, xmax = .data$x + .data$width / 2,
    ymin = .data$y - .data$height / 2, ymax = .data$y + .data$height / 2,
    fill = .data$median, colour = .data$median
  )
  list(
    ggplot2::geom_rect(cells, points, linewidth = 0.2),
    ggplot2::geom_point(
      ggplot2::aes(y = .data$y), points[points$lcl > 0 | points$ucl < 0, ],
      size = 0.35, stroke = 0
    ),
    ggplot2::scale_fill_gradient2(
      paste(strwrap(effect, 14), collapse = "\n"),
      low = plot_colours[["blue"]], mid = "grey92", high = plot_colours[["orange"]],
      limits = c(-1, 1) * max(abs(points$median), 1e-12), aesthetics = c("fill", "colour")
    )
  )
}

#' The facets, the axes' titles, and what keeps maps to scale
#' @param panels (`list`) From `effect_panels()`.
#' @param titles (`character`) One for each.
#' @param effect (`character(1)`) From `effect_title()`.
#' @noRd
effect_layout <- function(panels, titles, effect) {
  axes <- unique(lapply(panels, `[[`, "axes"))
  aspects <- lapply(panels, `[[`, "aspect")
  is_curve <- lengths(axes) == 1
  if (length(axes) == 1 && length(unique(aspects)) == 1) {
    return(list(
      ggplot2::facet_wrap("panel"), ggplot2::labs(x = axes[[1]][1], y = c(axes[[1]], effect)[2]),
      if (!is.null(aspects[[1]])) ggplot2::coord_fixed(aspects[[1]])
    ))
  }
  upward <- c(effect, "On a map, its second variable")
  to_scale <- lengths(aspects) > 0
  corners <- do.call(rbind, Map(function(one, title) {
    cbind(panel = factor(title, titles), square_around(one$points, one$aspect))
  }, panels[to_scale], titles[to_scale]))
  list(
    ggplot2::facet_wrap("panel", scales = if (all(is_curve)) "free_x" else "free"),
    ggplot2::labs(
      x = "The panel's first variable",
      y = paste(upward[c(any(is_curve), !all(is_curve))], collapse = "\n")
    ),
    if (any(to_scale)) ggplot2::geom_blank(ggplot2::aes(y = .data$y), corners),
    if (any(to_scale)) ggplot2::theme(aspect.ratio = 1)
  )
}

# Two opposite corners of the least square on the ground that holds a map's cells.
square_around <- function(points, aspect) {
  side <- max(
    diff(range(points$x)) + points$width, aspect * (diff(range(points$y)) + points$height)
  )
  half <- c(-side, side) / 2
  data.frame(x = mean(range(points$x)) + half, y = mean(range(points$y)) + half / aspect)
}

#' A figure for each term as it was written, named by its caption, of those that the fit kept
#' @inheritParams plot_effects
#' @noRd
effect_figures <- function(fit, labels = NULL) {
  terms <- Filter(function(term) term$kind != "slope", drawable_terms(spec_of(fit)))
  captions <- vapply(terms, function(term) {
    variables <- term_words(sub("[)]:.*", ")", term$label), labels)
    sprintf("The effect of %s on %s", variables, relabel(term$response, labels))
  }, "")
  lapply(split(terms, factor(captions, unique(captions))), function(some) {
    if_kept(draw_effects(fit, some))
  })
}
