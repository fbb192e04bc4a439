#' Plot posterior predictive checks
#'
#' Overall checks are histograms of each simulated statistic, with the observed value as a line.
#' Checks by group show each observed value on the interval of the simulated ones.
#'
#' @param x (`predictive_check`) From [predictive_check()].
#' @param ... (`any`) Must be empty.
#' @return A ggplot.
#' @examples
#' fit <- zip_fit(sl ~ block + (1 | site), sandlance, n.iter = 500, check = FALSE, seed = 1)
#' plot(predictive_check(fit, seed = 1))
#' @export
plot.predictive_check <- function(x, ...) {
  check_no_dots(...)
  info <- result_info(x)
  checks <- x[is.finite(x$observed) & is.finite(x$lcl + x$ucl), ]
  if (nrow(checks) == 0) {
    stop_cetastat("No statistic is defined, so there is nothing to plot.", "empty")
  }
  picture <- if (length(info$by) == 0) check_histograms else check_ranges
  picture(checks, info) + theme_cetastat()
}

check_panels <- function(checks, scales) {
  list(
    ggplot2::facet_wrap("panel", scales = scales, ncol = min(3, length(unique(checks$statistic)))),
    ggplot2::scale_x_continuous(guide = ggplot2::guide_axis(check.overlap = TRUE))
  )
}

check_histograms <- function(checks, info) {
  panel <- sprintf("%s: %s, p = %.2f", checks$response, checks$statistic, checks$p_value)
  checks$panel <- factor(panel, panel)
  samples <- info$samples$sample[match_groups(checks[1:2], info$samples[1:2])]
  bars <- do.call(rbind, Map(function(values, panel) {
    cbind(statistic_bars(values), panel)
  }, samples, checks$panel))
  ggplot2::ggplot(bars) +
    ggplot2::geom_rect(
      ggplot2::aes(xmin = .data$from, xmax = .data$to, ymin = 0, ymax = .data$share),
      fill = plot_colours[["sky"]], colour = "white", linewidth = 0.1
    ) +
    ggplot2::geom_vline(ggplot2::aes(xintercept = .data$observed), checks, linewidth = 0.8) +
    check_panels(checks, "free") +
    ggplot2::labs(x = "Simulated (bars) and observed (line)", y = "Share of simulated surveys")
}

# A statistic of counts lies on a lattice, so each bar spans a whole number of its steps.
statistic_bars <- function(values) {
  values <- values[is.finite(values)]
  shown <- values[values <= stats::quantile(values, 0.995, type = 1)]
  gaps <- diff(sort(unique(signif(shown, 10))))
  step <- if (length(gaps) > 0) min(gaps) else 0.1
  width <- step * max(1, round(diff(range(shown)) / step / 25))
  start <- min(shown) - step / 2
  counts <- tabulate(1 + floor((shown - start) / width))
  from <- start + width * (seq_along(counts) - 1)
  data.frame(from, to = from + width, share = counts / length(values))
}

check_ranges <- function(checks, info) {
  labels <- group_labels(checks[info$by])
  panel <- paste0(checks$response, ": ", checks$statistic)
  points <- data.frame(
    checks[c("observed", "lcl", "ucl")],
    label = factor(labels, unique(labels)), panel = factor(panel, unique(panel))
  )
  ggplot2::ggplot(points, ggplot2::aes(.data$observed, .data$label)) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$lcl, xmax = .data$ucl),
      colour = plot_colours[["sky"]], linewidth = 1.5
    ) +
    ggplot2::geom_point() +
    ggplot2::scale_y_discrete(limits = rev) +
    check_panels(checks, "free_x") +
    ggplot2::labs(
      x = sprintf("Observed (point), and %s of simulations (bar)", format_percent(info$level, 4)),
      y = toString(info$by)
    )
}

#' bayesplot's predictive checks
#'
#' Simulates surveys and passes them, with the observed counts, to one of the `ppc_` functions of
#' bayesplot. Rows with a missing count are left out.
#'
#' @inheritParams posterior_predict.zip_fit
#' @param type (`character(1)`) The function's name without `ppc_`, such as `"rootogram"`, `"bars"`,
#'   `"stat"` or `"stat_grouped"`.
#' @param draws (`integer(1)` or `NULL`) The number of surveys. By default it is 8 for the types
#'   that draw a panel for each, 50 for the overlays, and otherwise up to 1,000.
#' @param group (`character(1)` or `NULL`) A column of the fitted data, for the grouped types.
#' @param ... (`any`) Passed to the bayesplot function.
#' @return A ggplot.
#' @examplesIf requireNamespace("bayesplot", quietly = TRUE)
#' fit <- zip_fit(whales ~ block + (1 | site), sandlance, n.iter = 200, check = FALSE, seed = 1)
#' bayesplot::pp_check(fit, type = "rootogram", draws = 100)
#' @exportS3Method bayesplot::pp_check
pp_check.zip_fit <- function(object, type = "dens_overlay", response = NULL, draws = ndraws,
                             group = NULL, availability = "new", ..., ndraws = NULL, seed = NULL,
                             threads = NULL) {
  spec <- fit_spec(object)
  check_choice(type, sub("^ppc_", "", as.character(bayesplot::available_ppc())))
  response <- choose_responses(spec, response)
  if (grepl("^(bars|rootogram)", type) && !family_of(spec$responses[[response]])$whole) {
    stop_cetastat(c(
      "{.code type = \"{type}\"} is for whole counts, and {.field {response}} is an amount.",
      i = "Use {.val ecdf_overlay}, which shows the zeros too."
    ), "argument")
  }
  by_panel <- grepl("^(error_)?(hist|dens|freqpoly|boxplot|scatter|binned)(_grouped)?$", type)
  usual <- if (by_panel) 8 else if (grepl("overlay", type)) 50 else 1000
  draws <- draws %||% min(count_draws(object), usual)
  query <- posterior_query(
    object, "count", response,
    availability = availability, draws = draws, seed = seed
  )
  count <- spec$responses[[response]]$count
  query$rows <- which(!is.na(count))
  arguments <- list(y = count[query$rows], yrep = query_table(query, threads), ...)
  if (!is.null(group)) {
    groups <- row_groups(spec$data, group)
    arguments$group <- factor(groups$index, labels = group_labels(groups$table))[query$rows]
  }
  do.call(getExportedValue("bayesplot", paste0("ppc_", type)), arguments)
}
