#' Show a mark-recapture fit
#'
#' | `type` | Shows |
#' |---|---|
#' | `"abundance"` | the animals alive on each occasion, above those that were seen |
#' | `"survival"`, `"detection"`, `"entries"`, `"deaths"`, `"present"` | that node, against time |
#' | `"trace"`, `"density"`, `"intervals"` | the draws of `params`, as in [plot.zip_fit()] |
#'
#' @param x (`recapture_fit`) From [fit_recapture()].
#' @param type (`character(1)`) The picture. With `params`, it is by default `"trace"`.
#' @param params (`character` or `NULL`) Stems or nodes. By default, the coefficients and variances.
#' @param ... (`any`) Must be empty.
#' @return A ggplot.
#' @family mark-recapture
#' @examples
#' histories <- capture_histories(simulated_sightings)
#' fit <- fit_recapture(histories, detection = ~ (1 | occasion), seed = 1)
#' plot(fit)
#' plot(fit, "detection")
#' @export
plot.recapture_fit <- function(x, type = if (is.null(params)) "abundance" else "trace",
                               params = NULL, ...) {
  check_no_dots(...)
  of_draws <- list(trace = plot_traces, density = plot_densities, intervals = plot_node_intervals)
  titles <- c(
    abundance = "Animals alive", survival = "Yearly survival", detection = "Chance of being seen",
    entries = "Animals entering", deaths = "Deaths before the next occasion",
    present = "Residents present"
  )
  check_choice(type, c(names(titles), names(of_draws)))
  if (type %in% names(of_draws)) {
    return(of_draws[[type]](x, params) + theme_cetastat())
  }
  check_argument(is.null(params), params, sprintf('NULL for type = "%s"', type))
  if (type == "abundance") {
    return(plot(recapture_abundance(x)))
  }
  histories <- recapture_spec_of(x)$histories
  occasions <- if (type == "detection") histories$occasions else session_table(histories)
  table <- summarise_draws(recapture_draws(x, type), 0.95)
  table$time <- occasions$time[seq_len(nrow(table))]
  # The first entries are the starting stock.
  shown <- switch(type, entries = -1, detection = occasions$surveyed, TRUE)
  occasion_plot(table[shown, ], occasions, titles[[type]], 0.95)
}

#' Estimates and their intervals against time
#' @param table (`data.frame`) `time`, `estimate`, `lcl` and `ucl`.
#' @param title (`character(1)`) What they are of.
#' @param level (`numeric(1)`) The level of the intervals.
#' @inheritParams occasion_axis
#' @noRd
occasion_plot <- function(table, occasions, title, level) {
  blue <- plot_colours[["blue"]]
  ggplot2::ggplot(table, ggplot2::aes(.data$time, .data$estimate)) +
    ggplot2::geom_linerange(ggplot2::aes(ymin = .data$lcl, ymax = .data$ucl), colour = blue) +
    ggplot2::geom_point(colour = blue) +
    occasion_axis(occasions) +
    ggplot2::labs(y = sprintf("%s (%s interval)", title, format_percent(level, 4))) +
    theme_cetastat()
}

recapture_spec_of <- function(fit, arg = caller_arg(fit)) {
  check_class(fit, "recapture_fit", "a fit from fit_recapture()", arg)
  result_info(fit)$spec
}

#' The draws of every node of some stems, as draws by nodes, chain after chain
#' @param fit (`recapture_fit`) The fit.
#' @param stems (`character`) The stems.
#' @noRd
recapture_draws <- function(fit, stems) {
  spec <- recapture_spec_of(fit)
  absent <- setdiff(stems, spec$parameters$stem)
  if (length(absent) > 0) {
    model <- if (spec$open) "model without sessions" else "closed population"
    stop_cetastat("A {model} has no {.field {absent}}.", "argument")
  }
  needed <- which(spec$parameters$stem %in% stems)
  do.call(cbind, lapply(kept_columns(fit, needed)[needed], column_draws, fit))
}

summarise_draws <- function(draws, level) {
  ends <- column_quantiles(draws, c(0.5, interval_probs(level)))
  data.frame(
    estimate = ends[, 1], cv = apply(draws, 2, stats::sd) / colMeans(draws), lcl = ends[, 2],
    ucl = ends[, 3]
  )
}

#' @export
print.recapture_fit <- function(x, ...) {
  nodes <- kept_nodes(x)
  counts <- nodes$name[nodes$stem == "N"]
  shown <- c(
    nodes$name[!nodes$role %in% c("effect", "derived")], utils::head(counts, 1),
    if (recapture_spec_of(x)$open) utils::tail(counts, 1)
  )
  writeLines(c(describe_recapture(x), describe_chains(x), ""))
  table <- summary(x, params = if (length(shown) > 0) shown else utils::head(nodes$name, 20))
  print(table, ...)
  hidden <- nrow(nodes) - nrow(table)
  if (hidden > 0) writeLines(c("", cli::pluralize("summary() shows {hidden} more node{?s}.")))
  print_cautions(checked_cautions(x))
  invisible(x)
}

describe_recapture <- function(fit) {
  spec <- recapture_spec_of(fit)
  histories <- spec$histories
  has <- function(stem) stem %in% spec$parameters$stem
  marked <- result_info(fit)$marked$estimate
  c(
    sprintf(
      "%s population, from %s animals seen on %s", if (spec$open) "Open" else "Closed",
      format_number(nrow(histories$animals)),
      describe_occasions(histories, histories$occasions$surveyed)
    ),
    sprintf("  %s", c(
      spec$text,
      if (has("trap")) "detection changes just after a sighting",
      if (has("transient")) "some newcomers are transients, and only the residents are counted",
      if (has("leave")) "residents may be away for a whole session",
      if (has("stay_away")) "one that is away has its own chance of staying so",
      if (any(spec$engine$births > 0)) "entries are at least the births that were counted",
      sprintf("age stops at %d, which is also that of any unknown birth", spec$adult_age),
      if (marked < 1) sprintf("numbers allow for %s being marked", format_percent(marked))
    ))
  )
}

#' @export
effect_of_role.recapture_fit <- function(fit) {
  c(
    beta = "fixed", var = "ran_pars", effect = "ran_vals", marked = "auxiliary",
    derived = "derived", rlang::set_names(departures$effect, rownames(departures))
  )
}

recapture_notes <- function(open) {
  c(
    "Marks are taken to last and to be matched without error.",
    "Animals that never visit the surveyed waters are not counted.",
    if (open) "Leaving for good counts as dying. The first and last occasions are the least sure.",
    if (!open) "No animal is taken to have entered or died during the study."
  )
}
