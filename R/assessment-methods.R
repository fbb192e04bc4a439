#' Read a stock assessment
#'
#' `print()` gives the findings in words, and `summary()` adds the tables behind them.
#'
#' @param x,object (`stock_assessment`) From [assess_stock()].
#' @param what (`character(1)`) For `as.data.frame()`, the table: see below. For `plot()`, `"cut"`
#'   draws the chance of exceeding PBR against the cut, and `"deaths"` the deaths against PBR. Where
#'   there are any, `"options"` draws their cuts, and `"outlook"` the stock under each.
#' @param row.names,optional,... (`any`) Not used.
#' @return `as.data.frame()` gives one of these tables. `summary()` gives a list of them all, and
#'   `plot()` a ggplot.
#'
#' | `what` | Columns |
#' |---|---|
#' | `"outcome"` | One row: all yearly `deaths` with `lcl` and `ucl`; `pbr`; `ratio`; `verdict` |
#' | | `p_exceed`, the chance that deaths exceed PBR; its Monte Carlo error `mc_se`; `p_exact` |
#' | | `max_risk`, the `cut` and `cut_is_enough`; `gear_deaths` and `other_deaths` |
#' | | deaths as a `percent` of abundance, `limit_percent` and `p_exceed_percent` |
#' | `"pbr"` | Those of [pbr()] |
#' | `"inputs"` | `input`, `estimate`, `cv`, `share`, `cut_if_known` and `ratio_if_known` |
#' | `"sites"` | Those of [sites_to_clear()], if `overlap` was given |
#' | `"photos"` | Those of [scar_sample_size()], if a study was described and a cut is needed |
#' | `"options"` | Those of [compare_rules()], with `p_enough` by this assessment |
#' | | whether each is `enough`, and whether it is `recommended` |
#' | `"outlook"` | The [summary][projection-methods] of the projection, if there is one |
#' | `"surveys"` | With an outlook, those of [trend_power()], and the `label` of each change |
#' @examples
#' assessment <- assess_stock(c(estimate = 695, cv = 0.5), c(estimate = 186, cv = 0.24),
#'   years = 10, fatal = c(dead = 41, known = 50), seed = 1
#' )
#' as.data.frame(assessment)
#' as.data.frame(assessment, what = "inputs")
#' plot(assessment)
#' @name assessment-methods
NULL

assessment_tables <- function(x) {
  x <- upgrade_result(x)
  for (part in intersect(c("options", "outlook"), names(x))) x[[part]] <- summary(x[[part]])
  tables <- x[c("outcome", "pbr", "inputs", "sites", "photos", "options", "outlook", "surveys")]
  lapply(Filter(Negate(is.null), tables), plain_table)
}

#' @rdname assessment-methods
#' @export
as.data.frame.stock_assessment <- function(x, row.names = NULL, optional = FALSE, ...,
                                           what = "outcome") {
  tables <- assessment_tables(x)
  tables[[check_choice(what, names(tables))]]
}

#' @export
print.stock_assessment <- function(x, ...) {
  x <- upgrade_result(x)
  writeLines(c(
    paste("Stock assessment. Verdict:", x$outcome$verdict),
    strwrap(rbind("", assessment_findings(x)), getOption("width"))
  ))
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @rdname assessment-methods
#' @export
summary.stock_assessment <- function(object, ...) {
  object <- upgrade_result(object)
  structure(assessment_tables(object), class = "summary.stock_assessment", assessment = object)
}

#' @export
print.summary.stock_assessment <- function(x, digits = 3, ...) {
  assessment <- print(attr(x, "assessment"))
  tables <- join_parts(assessment_parts(assessment, draw = FALSE), "tables")
  for (caption in names(tables)) {
    writeLines(c("", caption))
    print(tables[[caption]], digits = digits, row.names = FALSE)
  }
  invisible(x)
}

#' @rdname assessment-methods
#' @export
plot.stock_assessment <- function(x, what = "cut", ...) {
  x <- upgrade_result(x)
  check_no_dots(...)
  switch(check_choice(what, c("cut", "deaths", intersect(c("options", "outlook"), names(x)))),
    cut = plot_assessment_cut(x$cuts, x$outcome, x$lower_bound),
    deaths = plot_assessment_deaths(x$quantiles, x$outcome, x$lower_bound),
    options = plot(x$options),
    outlook = plot(x$outlook)
  )
}

plot_assessment_cut <- function(cuts, outcome, minimum) {
  curve <- data.frame(cut = seq(0, 1, length.out = 401))
  curve$risk <- vapply(curve$cut, function(cut) mean(cuts > cut), 0)
  needed <- data.frame(cut = outcome$cut, risk = min(outcome$max_risk, outcome$p_exceed))
  needed <- needed[outcome$cut_is_enough && !is_undecided(outcome), ]
  ggplot2::ggplot(curve, ggplot2::aes(.data$cut, .data$risk)) +
    ggplot2::geom_hline(yintercept = outcome$max_risk, linetype = "dashed") +
    ggplot2::geom_line(colour = plot_colours[["blue"]], linewidth = 0.9) +
    ggplot2::geom_point(data = needed, colour = plot_colours[["red"]], size = 3) +
    ggplot2::scale_x_continuous("Cut in entanglement", labels = format_percent) +
    ggplot2::scale_y_continuous(
      "Chance that deaths exceed PBR",
      labels = format_percent, limits = c(0, 1)
    ) +
    ggplot2::labs(subtitle = paste(
      sprintf("Dashed line: the accepted chance, %s.", format_percent(outcome$max_risk)),
      if (!outcome$cut_is_enough) {
        "No cut in gear is enough."
      } else if (is_undecided(outcome)) {
        "A cut may be needed."
      } else {
        sprintf("Point: the cut needed, %s.", paste0(at_least(minimum), format_cut(outcome$cut)))
      },
      if (minimum) "\nThe deaths are a minimum, so the chances are too."
    )) +
    theme_cetastat()
}

plot_assessment_deaths <- function(deaths, outcome, minimum) {
  plot_against_limits(bars_around(deaths, outcome$pbr), data.frame(limit = outcome$pbr)) +
    ggplot2::expand_limits(x = 0) +
    ggplot2::labs(subtitle = paste(
      sprintf("Dashed line: PBR, %s a year.", format_number(outcome$pbr)),
      if (minimum) "The deaths are a minimum."
    ))
}
