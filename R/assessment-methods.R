#' Read a stock assessment
#'
#' `print()` gives the findings in words, and `summary()` adds the tables behind them.
#'
#' @param x,object (`stock_assessment`) From [assess_stock()].
#' @param what (`character(1)`) For `as.data.frame()`, the table: see below. For `plot()`, `"cut"`
#'   draws the chance of exceeding PBR against the cut, and `"deaths"` the deaths against PBR.
#' @param row.names,optional,... (`any`) Not used.
#' @return `as.data.frame()` gives one of these tables. `summary()` gives a list of them all, and
#'   `plot()` a ggplot.
#'
#' | `what` | Columns |
#' |---|---|
#' | `"outcome"` | One row: yearly `deaths` with `lcl` and `ucl`; `pbr`; `max_risk` and the `cut` |
#' | | `p_exceed`, the chance that deaths exceed PBR, and its Monte Carlo error `mc_se` |
#' | | deaths as a `percent` of abundance, `limit_percent` and `p_exceed_percent` |
#' | `"pbr"` | Those of [pbr()] |
#' | `"inputs"` | `input`, `estimate`, `cv`, `share` and `cut_if_known`, largest share first |
#' | `"sites"` | Those of [sites_to_clear()], if `overlap` was given |
#' | `"photos"` | Those of [scar_sample_size()], if a study was described and a cut is needed |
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
  tables <- Filter(Negate(is.null), x[c("outcome", "pbr", "inputs", "sites", "photos")])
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
  x <- upgrade_result(x)
  paragraphs <- c(assessment_findings(x), sprintf("Warning: %s", x$cautions))
  writeLines(c("Stock assessment", strwrap(rbind("", paragraphs), getOption("width"))))
  invisible(x)
}

#' @rdname assessment-methods
#' @export
summary.stock_assessment <- function(object, ...) {
  structure(assessment_tables(object), class = "summary.stock_assessment", assessment = object)
}

#' @export
print.summary.stock_assessment <- function(x, digits = 3, ...) {
  print(attr(x, "assessment"))
  tables <- readable_assessment_tables(attr(x, "assessment"))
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
  switch(check_choice(what, c("cut", "deaths")),
    cut = plot_assessment_cut(x$quantiles, x$outcome),
    deaths = plot_assessment_deaths(x$quantiles, x$outcome)
  ) + theme_cetastat()
}

plot_assessment_cut <- function(deaths, outcome) {
  curve <- data.frame(cut = seq(0, 1, length.out = 401))
  curve$risk <- vapply(curve$cut, function(cut) mean((1 - cut) * deaths > outcome$pbr), 0)
  needed <- data.frame(cut = outcome$cut, risk = min(outcome$max_risk, outcome$p_exceed))
  ggplot2::ggplot(curve, ggplot2::aes(.data$cut, .data$risk)) +
    ggplot2::geom_hline(yintercept = outcome$max_risk, linetype = "dashed") +
    ggplot2::geom_line(colour = plot_colours[["blue"]], linewidth = 0.9) +
    ggplot2::geom_point(data = needed, colour = plot_colours[["red"]], size = 3) +
    ggplot2::scale_x_continuous("Cut in entanglement", labels = format_percent) +
    ggplot2::scale_y_continuous(
      "Chance that deaths exceed PBR",
      labels = format_percent, limits = c(0, 1)
    ) +
    ggplot2::labs(subtitle = sprintf(
      "Dashed line: the accepted chance, %s. Point: the cut needed, %s.",
      format_percent(outcome$max_risk), format_cut(outcome$cut)
    ))
}

plot_assessment_deaths <- function(deaths, outcome) {
  sides <- c("Within PBR", "Over PBR")
  side <- factor(sides[1 + (deaths > outcome$pbr)], sides)
  data <- data.frame(deaths, side, chance = 1 / length(deaths))
  ggplot2::ggplot(data, ggplot2::aes(.data$deaths, fill = .data$side, weight = .data$chance)) +
    ggplot2::geom_histogram(
      binwidth = max(deaths, outcome$pbr, 1e-6) / 50, boundary = outcome$pbr, closed = "right"
    ) +
    ggplot2::geom_vline(xintercept = outcome$pbr, linetype = "dashed") +
    ggplot2::expand_limits(x = 0) +
    scale_levels(2, "fill", name = NULL, limits = sides) +
    ggplot2::scale_y_continuous("Chance", labels = format_percent) +
    ggplot2::labs(
      x = "Deaths in gear a year",
      subtitle = sprintf("Dashed line: PBR, %s a year.", format_number(outcome$pbr))
    )
}
