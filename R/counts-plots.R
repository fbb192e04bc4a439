#' Plot a count fit
#'
#' | `type` | Shows | Arguments | In Silva, Wiley and Fay |
#' |---|---|---|---|
#' | `"trace"` | each chain's draws, thinned to at most 1,000 | `params` | |
#' | `"density"` | each chain's posterior density | `params` | |
#' | `"intervals"` | medians with 50% and 95% intervals | `params` | Figure 3C |
#' | `"counts"` | histograms of the raw counts | `response`, `by` | Figure 1 |
#' | `"abundance"` | the expected count of each group | `response`, `by` | Figure 3 |
#' | `"effects"` | the effects of a random term | `response`, `group`, `by` | Figure 4 |
#' | `"curve"` | a predator's expected count against its prey's | `response`, `prey` | |
#'
#' `"abundance"` and `"curve"` show `lambda`, the expected count when animals are available.
#' `"abundance"` averages it over each group's rows, with the random terms that are not in `by` set
#' to zero. Smooths and fields are always kept. With two columns in `by`, dashed lines mark the
#' medians by the first alone. `"curve"` holds the predator's other terms and both offsets at their
#' means, and its random effects at zero. Its points are the medians for the fitted rows, random
#' effects included. For a binomial it shows the chance in one trial.
#'
#' `"effects"` shows each level's effect as [hotspots()] defines it. For smooths, series and fields,
#' see [plot_effects()].
#'
#' @param x (`zip_fit`) From [zip_fit()] or [zip_samples()].
#' @param type (`character(1)`) The picture.
#' @param params (`character` or `NULL`) Stems or nodes. By default, those that `print()` shows: the
#'   first 16 of them for traces and densities, and the coefficients for intervals.
#' @param response (`character` or `NULL`) The responses. By default all that apply, or for
#'   `"curve"` the last predator.
#' @param by (`character` or `NULL`) Columns of the data. The first gives the colours, and by
#'   default is the model's first factor. `"abundance"` adds the random term with the fewest levels.
#' @param group (`character(1)` or `NULL`) The random term. By default, the first.
#' @param prey (`character(1)` or `NULL`) One of the predator's prey. By default, the first.
#' @param ... (`any`) Must be empty.
#' @inheritParams cetastat-parallel
#' @return A ggplot.
#' @examples
#' formulas <- list(sl ~ block + (1 | site) + (1 | year), whales ~ latent(sl) + (1 | site))
#' fit <- zip_fit(formulas, sandlance, n.iter = 250, check = FALSE, seed = 1)
#' plot(fit, params = "alpha_whales")
#' plot(fit, "abundance", by = c("block", "year"))
#' plot(fit, "curve")
#' @export
plot.zip_fit <- function(x, type = "trace", params = NULL, response = NULL, by = NULL, group = NULL,
                         prey = NULL, ..., threads = NULL) {
  check_no_dots(...)
  pictures <- list(
    trace = plot_traces, density = plot_densities, intervals = plot_node_intervals,
    counts = plot_raw_counts, abundance = plot_group_abundance, effects = plot_random_effects,
    curve = plot_prey_curve
  )
  check_choice(type, names(pictures))
  fit_spec(x)
  given <- list(params = params, response = response, by = by, group = group, prey = prey)
  takes <- names(formals(pictures[[type]]))[-1]
  unused <- setdiff(names(Filter(Negate(is.null), given)), takes)
  if (length(unused) > 0) {
    stop_cetastat(c(
      "{.code type = \"{type}\"} does not use {.arg {unused}}.",
      i = "It takes {.arg {setdiff(takes, 'threads')}}."
    ), "argument")
  }
  rlang::exec(pictures[[type]], x, !!!c(given, list(threads = threads))[takes]) + theme_cetastat()
}
