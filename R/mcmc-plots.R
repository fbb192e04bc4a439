# Pictures of the draws of any fit by MCMC.

#' The nodes to plot, with a `label` that has the level's name, and a `caption` if some are left out
#' @param fit (`zip_fit`) The fit.
#' @param params (`character` or `NULL`) The user's choice.
#' @param most (`integer(1)`) The most to show by default.
#' @param roles (`character` or `NULL`) The roles to show by default, if the fit has any of them.
#' @noRd
plotted_nodes <- function(fit, params, most, roles = NULL) {
  nodes <- kept_nodes(fit, params)
  roles <- roles %||% setdiff(nodes$role, c("effect", "row", "derived"))
  caption <- NULL
  if (is.null(params)) {
    if (any(nodes$role %in% roles)) nodes <- nodes[nodes$role %in% roles, ]
    if (nrow(nodes) > most) {
      caption <- sprintf("The first %d of %d parameters.", most, nrow(nodes))
    }
    nodes <- utils::head(nodes, most)
  }
  label <- trimws(paste(nodes$name, nodes$level))
  list(column = nodes$column, label = factor(label, label), caption = caption)
}

#' Each chain of each node as a few points, bound into one table
#' @param nodes (`list`) From `plotted_nodes()`.
#' @param points (`function`) Turns one chain's draws of one node into a data frame.
#' @inheritParams plotted_nodes
#' @noRd
chain_lines <- function(fit, nodes, points) {
  cases <- expand.grid(chain = seq_along(fit), node = seq_along(nodes$column))
  lines <- do.call(rbind, Map(function(chain, node) {
    draws <- .subset(fit[[chain]], TRUE, nodes$column[node])
    cbind(points(draws), chain = factor(chain, seq_along(fit)), node = nodes$label[node])
  }, cases$chain, cases$node))
  ggplot2::ggplot(lines, ggplot2::aes(.data$x, .data$y, colour = .data$chain)) +
    ggplot2::facet_wrap("node", scales = "free", ncol = min(3, length(nodes$column))) +
    ggplot2::scale_x_continuous(n.breaks = 4, guide = ggplot2::guide_axis(check.overlap = TRUE)) +
    scale_levels(length(fit), "colour") +
    ggplot2::guides(colour = ggplot2::guide_legend(override.aes = list(linewidth = 1, alpha = 1))) +
    ggplot2::labs(colour = "Chain", caption = nodes$caption)
}

check_several_draws <- function(fit) {
  if (nrow(fit[[1]]) < 2) {
    stop_cetastat("This picture needs at least two draws in each chain.", "argument")
  }
}

plot_traces <- function(fit, params) {
  check_several_draws(fit)
  iterations <- c(stats::time(fit))
  shown <- seq(1, length(iterations), by = ceiling(length(iterations) / 1000))
  thinned <- function(draws) data.frame(x = iterations[shown], y = draws[shown])
  chain_lines(fit, plotted_nodes(fit, params, 16), thinned) +
    ggplot2::geom_line(linewidth = 0.2, alpha = 0.7) +
    ggplot2::labs(x = "Iteration", y = "Value")
}

plot_densities <- function(fit, params) {
  check_several_draws(fit)
  smoothed <- function(draws) {
    # The far tail of a variance would squeeze the rest into a spike.
    ends <- stats::quantile(draws, c(0.002, 0.998), names = FALSE)
    ends[2] <- min(ends[2], stats::median(draws) + 8 * max(stats::IQR(draws), 1))
    as.data.frame(stats::density(draws, n = 200, from = ends[1], to = ends[2])[c("x", "y")])
  }
  chain_lines(fit, plotted_nodes(fit, params, 16), smoothed) +
    ggplot2::geom_line() +
    ggplot2::labs(x = "Value", y = "Posterior density")
}

band_probs <- c(lcl = 0.025, lower = 0.25, median = 0.5, upper = 0.75, ucl = 0.975)
band_note <- "median, with 50% and 95% intervals"

as_bands <- function(quantiles) {
  rlang::set_names(as.data.frame(quantiles), names(band_probs))
}

#' The bands of some quantities, one at a time
#' @param numbers (`integer`) The quantities.
#' @param draws (`function`) Gives the draws of one.
#' @param ... (`any`) Passed to `draws`.
#' @noRd
bands_of <- function(numbers, draws, ...) {
  as_bands(t(vapply(numbers, function(number) {
    stats::quantile(draws(number, ...), band_probs, names = FALSE)
  }, unname(band_probs))))
}

#' Medians with thick 50% and thin 95% intervals, one under another
#' @param bands (`data.frame`) From `as_bands()`, with a `label` and perhaps a `colour`.
#' @param dodge (`logical(1)`) Whether several colours share a label.
#' @noRd
band_plot <- function(bands, dodge = FALSE) {
  position <- if (dodge) ggplot2::position_dodge2(0.6, reverse = TRUE) else "identity"
  if (is.null(bands$colour)) bands$colour <- factor("")
  range <- function(ends, width) {
    ggplot2::geom_linerange(ends, linewidth = width, position = position)
  }
  if_legible <- function(labels) if (length(labels) <= 80) labels
  ggplot2::ggplot(bands, ggplot2::aes(.data$median, .data$label, colour = .data$colour)) +
    range(ggplot2::aes(xmin = .data$lcl, xmax = .data$ucl), 0.4) +
    range(ggplot2::aes(xmin = .data$lower, xmax = .data$upper), 1.2) +
    ggplot2::geom_point(size = 1.8, position = position) +
    ggplot2::scale_y_discrete(limits = rev, breaks = if_legible) +
    scale_levels(nlevels(bands$colour), "colour", guide = level_guide(bands$colour))
}

level_guide <- function(colour) {
  if (nlevels(colour) %in% 2:most_colours) "legend" else "none"
}

zero_line <- function() {
  ggplot2::geom_vline(xintercept = 0, linetype = "dashed", colour = "grey40")
}

plot_node_intervals <- function(fit, params) {
  nodes <- plotted_nodes(fit, params, 60, c("alpha", "beta", "gamma"))
  band_plot(cbind(bands_of(nodes$column, column_draws, fit), label = nodes$label)) +
    zero_line() +
    ggplot2::labs(x = paste0("Value (", band_note, ")"), y = NULL, caption = nodes$caption)
}
