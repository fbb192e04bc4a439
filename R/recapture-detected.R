#' The share of deaths that are found
#'
#' Sets the carcasses found against the deaths that a mark-recapture fit estimates. The result is
#' the `detected` of [mortality()] and [assess_stock()], which also take the fit itself.
#'
#' In each draw the share is Beta(found + 1/2, deaths - found + 1/2). The deaths are from every
#' cause, and include animals that left for good. So the share suits entanglements only if those
#' that gear kills are as likely to be found as any other. The deaths that it scales up to are held
#' to the fit's deaths from all causes in the same years.
#'
#' @param found (`numeric(1)` or `NULL`) The carcasses found in those intervals, identified or not.
#'   By default they are the known deaths of the histories, against the deaths of marked animals.
#' @param occasion (`vector` or `NULL`) The occasions at which the intervals start. By default, all
#'   from the first survey to the last.
#' @inheritParams recapture_abundance
#' @inheritParams cetastat-parallel
#' @return A one-row data frame of class `detected_share`: `found`, `deaths` (the median), and the
#'   `share` (the median) with its `lcl` and `ucl`. `plot()` shows its distribution.
#' @family mark-recapture
#' @examples
#' histories <- capture_histories(simulated_sightings, animals = simulated_whales)
#' fit <- fit_recapture(histories, seed = 1)
#' found <- detected_share(fit)
#' found
#' mortality(6, years = 10, fatal = 1, abundance = fit, detected = found, n_draws = 10000, seed = 1)
#' @export
detected_share <- function(fit, found = NULL, occasion = NULL, level = 0.95,
                           seed = result_info(fit)$seed) {
  histories <- recapture_spec_of(fit)$histories
  check_level(level)
  deaths <- recapture_draws(fit, "deaths")
  occasions <- session_table(histories)
  surveys <- which(occasions$surveyed)
  rows <- occasion_rows(occasion, occasions[seq_len(ncol(deaths)), ])
  if (is.null(occasion)) rows <- seq(min(surveys), max(surveys) - 1)
  by_interval <- deaths[, rows, drop = FALSE]
  deaths <- rowSums(by_interval)
  cautions <- NULL
  if (is.null(found)) {
    found <- sum(summary(histories)$known_deaths[rows])
    if (found == 0) {
      stop_cetastat(c(
        "The histories have no known death in those intervals.",
        i = "Give the carcasses as {.arg found}, or a {.field death} in the table of animals."
      ), "argument")
    }
    marked <- result_info(fit)$marked
    deaths <- round(
      deaths * if (marked$cv > 0) c(recapture_draws(fit, "marked")) else marked$estimate
    )
  } else {
    cautions <- excess_found_caution(check_integer(found, min = 0), deaths)
  }
  seed <- resolve_seed(seed)
  draws <- with_seed(seed, stats::rbeta(length(deaths), found + 0.5, pmax(deaths - found, 0) + 0.5))
  share <- summarise_draws(cbind(draws), level)
  table <- data.frame(
    found, deaths = stats::median(deaths), share = share$estimate, lcl = share$lcl, ucl = share$ucl
  )
  new_result(table, "detected_share", match.call(), seed,
    draws = draws, level = level, span = format_years(occasions$occasion[range(rows) + 0:1]),
    origin = origin_of_fit(fit), deaths = unname(by_interval),
    intervals = data.frame(start = occasions$time[rows], years = diff(occasions$time)[rows]),
    from = list(checked_fit(fit)), cautions = cautions
  )
}

excess_found_caution <- function(found, deaths) {
  chance <- mean(found > deaths)
  if (chance > 0.05) raise_caution("excess_found", found = found, chance = chance)
}

#' @export
as_uncertain.detected_share <- function(x, arg, ...) {
  info <- result_info(x)
  uncertain_draws(info$draws,
    paired = FALSE, quantity = "detected", origin = info$origin, checked = "convergence",
    cautions = c(cautions_of(x), caution("found_of_all_causes"))
  )
}

#' A fit's deaths a year from all causes, or `NULL` if its intervals do not cover the period
#' @param x (`detected_share`) The share of those deaths that were found.
#' @param period (`numeric(2)`) The first and last years of some cases, or `NA`.
#' @param years (`numeric(1)`) Their number. If they are not known, each draw takes its worst run of
#'   that many.
#' @noRd
yearly_deaths_of_fit <- function(x, period, years) {
  info <- result_info(x)
  start <- floor(info$intervals$start)
  # The last year of a fit starts no interval.
  if (length(start) == 0 || isTRUE(period[1] < min(start) || period[2] > max(start) + 1)) {
    return(NULL)
  }
  firsts <- start[start == min(start) | start + years <= max(start) + 1]
  if (!anyNA(period)) {
    firsts <- period[1]
    years <- diff(period) + 1
  }
  runs <- Filter(any, lapply(firsts, function(first) start >= first & start < first + years))
  rates <- lapply(runs, function(run) {
    rowSums(info$deaths[, run, drop = FALSE]) / sum(info$intervals$years[run])
  })
  if (length(rates) > 0) uncertain_draws(do.call(pmax, rates), FALSE, origin = info$origin)
}

describe_detected <- function(x) {
  info <- result_info(x)
  sprintf(
    "Between %s and %s, %s of about %s deaths were found: %s (%s interval %s to %s).",
    info$span[1], info$span[2], format_number(x$found), format_number(round(x$deaths)),
    format_percent(x$share), format_percent(info$level, 4), format_percent(x$lcl),
    format_percent(x$ucl)
  )
}

#' @export
print.detected_share <- function(x, ...) {
  writeLines(strwrap(describe_detected(x), getOption("width")))
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @export
as.data.frame.detected_share <- function(x, ...) {
  plain_table(x)
}

#' @export
summary.detected_share <- function(object, ...) {
  plain_table(object)
}

#' @export
`[.detected_share` <- function(x, ...) {
  keep_if_whole(NextMethod(), x)
}

#' @export
plot.detected_share <- function(x, ...) {
  check_no_dots(...)
  ggplot2::ggplot(data.frame(share = 100 * result_info(x)$draws), ggplot2::aes(.data$share)) +
    ggplot2::geom_density(fill = plot_colours[["sky"]], colour = NA) +
    ggplot2::geom_vline(xintercept = 100 * c(x$lcl, x$ucl), linetype = "dashed") +
    ggplot2::expand_limits(x = 0) +
    ggplot2::labs(x = "Deaths that are found (%), with the interval", y = "Posterior density") +
    theme_cetastat()
}
