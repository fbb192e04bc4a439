#' The chance that surveys would detect a trend
#'
#' For planning: how often a regression of log estimates on the year would find a steady change.
#'
#' Surveys are in years 0, `every`, `2 * every` and so on, up to `years`. The power is that of the
#' two-sided t test of [lm()]: with \eqn{n} surveys in years \eqn{t}, it has \eqn{n - 2} degrees of
#' freedom and the non-centrality
#' \deqn{b \sqrt{\sum (t - \bar t)^2 / (\log(1 + CV^2) + s^2)}}{
#'   b sqrt(sum((t - mean(t))^2) / (log(1 + CV^2) + s^2))}
#' for the slope `b = log(1 + change) / years`, and the SD between years `s`.
#'
#' No stock keeps exactly to its trend, so without `sd_years` the power is the most that it could
#' be. That matters most for precise surveys. North Atlantic right whales, whose estimates have a CV
#' near 1%, had an `sd_years` of 0.05 from 2015 to 2024.
#'
#' @param cv (`numeric`) The CV of each survey's estimate.
#' @param years (`numeric`) The years over which the change comes about.
#' @param change (`numeric`) The whole change over those years: -0.5 is a halving, and 1 a doubling.
#' @param every (`numeric`) The years from one survey to the next.
#' @param alpha (`numeric`) The level of the test.
#' @param sd_years (`numeric` or `abundance_trend`) The SD of the true stock about its trend, on the
#'   log scale. A result of [abundance_trend()] gives its own, or that of its last ten years where
#'   their trend differs from the whole.
#' @return A data frame of class `trend_power`, with a row for each combination of the arguments,
#'   and its number of `surveys` and `power`. Fewer than three surveys allow no test, and have a
#'   `power` of `NA`. `summary()` gives the plain table, and `plot()` a ggplot.
#' @references Gerrodette, T. (1987) A power analysis for detecting trends. *Ecology* 68, 1364-1372.
#' @family future
#' @examples
#' trend_power(cv = 0.3, years = 15, change = -0.5, every = c(1, 5))
#' trend_power(cv = 0.02, years = 15, change = -0.06, sd_years = c(0, 0.05))
#' plot(trend_power(cv = c(0.1, 0.3), years = 6:30, change = -0.5, every = c(1, 3)))
#' @export
trend_power <- function(cv, years, change, every = 1, alpha = 0.05, sd_years = 0) {
  check_number(cv, above = 0, scalar = FALSE)
  check_number(years, above = 0, max = 10000, scalar = FALSE)
  check_number(change, scalar = FALSE)
  check_argument(all(change > -1), min(change), "above -1, as -0.5 is for a halving", "change")
  check_number(every, above = 0, scalar = FALSE)
  check_number(alpha, above = 0, below = 1, scalar = FALSE)
  trend <- if (inherits(sd_years, "abundance_trend")) as_uncertain(sd_years, "sd_years")
  sd_years <- check_number(trend$sd_years %||% sd_years, min = 0, scalar = FALSE, arg = "sd_years")
  settings <- lapply(mget(names(formals())), as.numeric)
  check_peak_memory(
    200 * prod(lengths(settings)), "The combinations", "Give fewer values of each argument."
  )
  plans <- expand.grid(settings, KEEP.OUT.ATTRS = FALSE)
  plans$surveys <- floor(plans$years / plans$every + 1e-9) + 1
  testable <- plans$surveys >= 3
  if (!any(testable)) {
    stop_cetastat(c(
      "A test of a trend needs at least three surveys.",
      i = "Make {.arg years} at least twice {.arg every}."
    ), "argument")
  }
  plans$power <- replace(rep(NA_real_, nrow(plans)), testable, slope_power(plans[testable, ]))
  plans <- plans[order(names(plans) == "sd_years")]
  new_result(plans, "trend_power", match.call(), from = list(trend), cautions = c(
    check_cv(max(cv), "cv"), if (!all(testable)) raise_caution("untestable_plans")
  ))
}

slope_power <- function(plans) {
  n <- plans$surveys
  spread <- plans$every^2 * n * (n^2 - 1) / 12
  variance <- log1p(plans$cv^2) + plans$sd_years^2
  shift <- abs(log1p(plans$change)) / plans$years * sqrt(spread / variance)
  # The square of t is F, whose non-central law R computes well at far larger shifts.
  critical <- stats::qf(plans$alpha, 1, n - 2, lower.tail = FALSE)
  1 - stats::pf(critical, 1, n - 2, ncp = pmin(shift^2, 1e6))
}

#' @export
as.data.frame.trend_power <- function(x, ...) {
  plain_table(x)
}

#' @export
`[.trend_power` <- function(x, ...) {
  plain_table(x)[...]
}

#' @export
summary.trend_power <- function(object, ...) {
  plain_table(object)
}

#' @export
print.trend_power <- function(x, digits = 3, ...) {
  plans <- plain_table(x)
  heading <- "The chance that surveys detect a change"
  print_headed_table(plans, heading, describe_steady(plans), digits)
  print_cautions(cautions_of(x))
  invisible(x)
}

describe_steady <- function(plans) {
  if (any(plans$sd_years == 0)) {
    paste(
      "With no variation between years, the chance is the most that it could be. Real stocks have",
      "good and bad years, which hide a trend."
    )
  }
}

trend_plan_names <- c(
  years = "Years", cv = "CV", change = "Change", every = "Years between surveys",
  alpha = "Level of the test", sd_years = "SD between years"
)

# Years run along x if they vary. The next setting that varies gives the colours, and any others the
# panels.
#' @export
plot.trend_power <- function(x, ...) {
  check_no_dots(...)
  plans <- plain_table(x)
  plans <- plans[!is.na(plans$power), ]
  varied <- Filter(function(name) length(unique(plans[[name]])) > 1, names(trend_plan_names))
  along <- c(varied, "years")[1]
  labelled <- function(name) {
    values <- sort(unique(plans[[name]]))
    factor(plans[[name]], values, paste0(trend_plan_names[[name]], ": ", values))
  }
  others <- lapply(varied[-1], labelled)
  data <- data.frame(x = plans[[along]], power = plans$power, line = c(others, "")[[1]])
  if (length(others) > 1) data$panel <- interaction(others[-1], sep = "\n")
  ggplot2::ggplot(data, ggplot2::aes(.data$x, .data$power, colour = .data$line)) +
    list(
      if (anyDuplicated(data[-(1:2)])) ggplot2::geom_line(linewidth = 0.9),
      if (length(others) > 1) ggplot2::facet_wrap("panel")
    ) +
    ggplot2::geom_point(size = 1.2) +
    scale_levels(length(unique(data$line)), "colour",
      name = NULL, guide = if (length(others) > 0) "legend" else "none"
    ) +
    ggplot2::scale_y_continuous("Chance of detection", labels = format_percent, limits = c(0, 1)) +
    ggplot2::labs(
      x = trend_plan_names[[along]],
      caption = if (all(plans$sd_years == 0)) "At most: good and bad years would lower it."
    ) +
    theme_cetastat()
}

trend_power_note <- paste(
  "The chance of detecting a trend is that of a two-sided test of log estimates against the year.",
  "It takes each year's departure from the trend to be independent of the last."
)

readable_trend_power <- function(plans) {
  plans$change <- format_percent(plans$change)
  table <- rlang::set_names(plans[names(trend_plan_names)], trend_plan_names)
  table[["Chance of detection"]] <- ifelse(
    is.na(plans$power), "No test", describe_exceedance(plans$power)
  )
  table
}
