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
#' | | `p_exact`, the chance that deaths exceed PBR, by which the stock is judged; `max_risk` |
#' | | `p_exceed`, the same chance without exact limits, and its Monte Carlo error `mc_se` |
#' | | the `cut` and `cut_is_enough`; `cut_all` and `cut_gear_alone` |
#' | | `gear_deaths` and `other_deaths` |
#' | | deaths as a `percent` of abundance; `limit_percent`; `p_exact_percent`; `p_exceed_percent` |
#' | | `strategic`, if deaths exceed PBR or the stock is `listed` |
#' | | `zero_goal`, if the deaths in gear are at most a tenth of PBR; `NA` if a minimum is |
#' | `"checks"` | Each `kind` of `check`; its `status`; the `reason` for which it was accepted |
#' | `"sources"` | Each `source`; whether it is `gear`; its `deaths` with `lcl` and `ucl` |
#' | | its `share_of_pbr`; whether it is a `minimum`; its `category` in the US List of Fisheries |
#' | | the `cut` in it alone that would be enough, if any would; its `years`, `first` and `last` |
#' | `"pbr"` | Those of [pbr()] |
#' | `"inputs"` | `input`, `estimate`, `cv`, `share`, `cut_if_known` and `ratio_if_known` |
#' | `"photos"` | Those of [scar_sample_size()], if a study was described and a cut is needed |
#' | `"options"` | Those of [compare_rules()], with `p_enough` by this assessment |
#' | | whether each is `enough`, and whether it is `recommended` |
#' | `"outlook"` | The [summary][projection-methods] of the projection, if there is one |
#' | `"surveys"` | With an outlook, those of [trend_power()], and the `label` of each change |
#'
#' A `status` is `"passed"`, `"failed"`, `"not checked"` or `"accepted"`. `strategic`, `zero_goal`
#' and `category` follow from the estimates alone, as in US law. The verdict says how sure those
#' are.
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
  x <- open_assessment(x)
  for (part in intersect(c("options", "outlook"), names(x))) x[[part]] <- summary(x[[part]])
  x$checks <- checks_table(x)
  tables <- Filter(is.data.frame, unclass(x))
  lapply(tables, plain_table)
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
  x <- open_assessment(x)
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
  object <- open_assessment(object)
  structure(assessment_tables(object), class = "summary.stock_assessment", assessment = object)
}

#' @export
print.summary.stock_assessment <- function(x, digits = 3, ...) {
  assessment <- print(attr(x, "assessment"))
  tables <- readable_assessment(assessment)
  for (caption in names(tables)) {
    writeLines(c("", caption))
    print(tables[[caption]], digits = digits, row.names = FALSE)
  }
  invisible(x)
}

#' @rdname assessment-methods
#' @export
plot.stock_assessment <- function(x, what = "cut", ...) {
  x <- open_assessment(x)
  check_no_dots(...)
  switch(check_choice(what, c("cut", "deaths", intersect(c("options", "outlook"), names(x)))),
    cut = plot_assessment_cut(x$cuts, x$outcome, is_minimum(x)),
    deaths = plot_assessment_deaths(x$quantiles, x$outcome, is_minimum(x)),
    options = plot(x$options),
    outlook = plot(x$outlook)
  )
}

plot_assessment_cut <- function(cuts, outcome, minimum) {
  curve <- data.frame(cut = seq(0, 1, length.out = 401))
  curve$risk <- vapply(curve$cut, function(cut) mean(cuts > cut), 0)
  is_undecided <- outcome$cut == 0 && outcome$verdict != "within"
  needed <- data.frame(cut = outcome$cut, risk = min(outcome$max_risk, stated_chance(outcome)))
  needed <- needed[outcome$cut_is_enough && !is_undecided, ]
  ggplot2::ggplot(curve, ggplot2::aes(.data$cut, .data$risk)) +
    ggplot2::geom_hline(yintercept = outcome$max_risk, linetype = "dashed") +
    ggplot2::geom_line(colour = plot_colours[["blue"]], linewidth = 0.9) +
    ggplot2::geom_point(data = needed, colour = plot_colours[["red"]], size = 3) +
    ggplot2::scale_x_continuous("Cut in the deaths in gear", labels = format_percent) +
    ggplot2::scale_y_continuous(
      "Chance that deaths exceed PBR",
      labels = format_percent, limits = c(0, 1)
    ) +
    ggplot2::labs(subtitle = paste(
      sprintf("Dashed line: the accepted chance, %s.", format_percent(outcome$max_risk)),
      if (!outcome$cut_is_enough) {
        "No cut in gear is enough."
      } else if (is_undecided) {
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
