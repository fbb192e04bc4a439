#' The partial effect of each term that is in one variable, as one table
#' @param sandwich (`list`) From `whale_sandwich()`.
#' @inheritParams describe_gam
#' @noRd
partial_effects <- function(fit, rows, sandwich, level) {
  none <- data.frame(
    term = character(), variable = character(), value = numeric(), label = character(),
    estimate = numeric(), se = numeric(), lcl = numeric(), ucl = numeric()
  )
  terms <- Filter(function(term) length(term$variable) == 1, gam_terms(fit, rows))
  do.call(rbind, c(list(none), lapply(terms, partial_effect, fit, rows, sandwich, level)))
}

#' Each term's `label`, `variable`s and `columns`, and the `by` values that switch it on
#' @inheritParams describe_gam
#' @noRd
gam_terms <- function(fit, rows) {
  labels <- attr(fit$pterms, "term.labels")
  parametric <- lapply(labels, function(label) {
    columns <- which(fit$assign == match(label, labels))
    list(label = label, variable = gam_term_columns(label, rows), columns = columns)
  })
  smooths <- lapply(fit$smooth, function(smooth) {
    list(
      label = smooth$label, variable = gam_term_columns(smooth$term, rows),
      columns = smooth$first.para:smooth$last.para,
      by = if (smooth$by %in% names(rows)) stats::setNames(list(smooth$by.level %||% 1), smooth$by)
    )
  })
  # A smooth by an expression cannot be switched on through a column.
  plain_by <- vapply(fit$smooth, function(smooth) smooth$by %in% c("NA", names(rows)), TRUE)
  c(smooths[plain_by], parametric)
}

gam_term_columns <- function(labels, rows) {
  intersect(unlist(lapply(labels, function(label) all.vars(str2lang(label)))), names(rows))
}

partial_effect <- function(term, fit, rows, sandwich, level) {
  x <- rows[[term$variable]]
  values <- sort(unique(x))
  # A term such as factor(year) can be evaluated only at the values that were fitted.
  continuous <- is.numeric(x) && !term$variable %in% gam_term_columns(names(fit$xlevels), rows)
  if (continuous) {
    between <- seq(min(x), max(x), length.out = 60)
    values <- sort(unique(c(if (length(values) <= 60) values, between)))
  }
  grid <- gam_grid(fit, rows, term, values)
  # rank(year) has a value only at the fitted years, and a running total only in its own rows.
  if (is.null(grid)) {
    values <- sort(unique(x))
    grid <- gam_grid(fit, rows, term, values)
  }
  if (is.null(grid)) {
    return(NULL)
  }
  predicted <- stats::predict(fit, grid, type = "terms", se.fit = TRUE)
  effect <- scar_coefficients(predicted$fit[, term$label], predicted$se.fit[, term$label], level)
  contrasts <- stats::predict(fit, grid, type = "lpmatrix")
  contrasts[, -term$columns] <- 0
  effect[c("lcl", "ucl")] <- sandwich_limits(contrasts, effect$estimate, sandwich, level)
  data.frame(
    term = term$label, variable = term$variable,
    value = if (continuous) values else NA_real_,
    label = if (continuous) NA_character_ else as.character(values),
    effect[c("estimate", "se", "lcl", "ucl")]
  )
}

#' @export
plot.scar_gam <- function(x, ...) {
  x <- upgrade_result(x)
  effects <- x$effects
  if (nrow(effects) == 0) stop_cetastat("The model has no term in one variable to plot.", "empty")
  effects$term <- factor(effects$term, unique(effects$term))
  curves <- effects[is.na(effects$label), ]
  levels <- effects[!is.na(effects$label), ]

  # Facets cannot mix discrete and continuous axes, so levels stand at positions beyond any curve.
  beyond <- 10 * ceiling(max(abs(curves$value), 1)) + 10 * nrow(levels)
  levels$value <- beyond + seq_len(nrow(levels)) + 2 * as.integer(levels$term)
  breaks <- function(limits) if (limits[1] > beyond / 2) levels$value else pretty(limits, 4)
  labels <- function(at) ifelse(at %in% levels$value, levels$label[match(at, levels$value)], at)

  blue <- plot_colours[["blue"]]
  ggplot2::ggplot(
    mapping = ggplot2::aes(.data$value, .data$estimate, ymin = .data$lcl, ymax = .data$ucl)
  ) +
    ggplot2::geom_hline(yintercept = 0, linetype = "dashed", colour = "grey40") +
    ggplot2::geom_ribbon(data = curves, fill = blue, alpha = 0.2) +
    ggplot2::geom_line(data = curves, colour = blue) +
    ggplot2::geom_blank(ggplot2::aes(.data$value - 0.5), levels) +
    ggplot2::geom_blank(ggplot2::aes(.data$value + 0.5), levels) +
    ggplot2::geom_pointrange(data = levels, colour = blue, size = 0.3) +
    ggplot2::facet_wrap("term", scales = "free_x", strip.position = "bottom") +
    ggplot2::scale_x_continuous(breaks = breaks, labels = labels) +
    ggplot2::labs(x = NULL, y = "Partial effect\n(positive means more scars)") +
    theme_cetastat() +
    ggplot2::theme(
      axis.text.x = ggplot2::element_text(angle = 35, hjust = 1), strip.placement = "outside",
      strip.background = ggplot2::element_blank()
    )
}
