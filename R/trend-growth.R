# A stock's present growth, as an assessment or a projection takes it from a series.

#' @export
as_uncertain.abundance_trend <- function(x, arg, ...) {
  info <- result_info(x)
  cautions <- cautions_of(x)
  growth <- uncertain_growth(list(table = info$years, covariance = info$covariance))
  if (length(growth$cautions) > 0) cautions <- cautions[names(cautions) != "unsteady"]
  add_cautions(growth, cautions)
}

#' The growth of a series: that of its last ten years, where the whole's is outside their middle 80%
#' @param series (`list`) From `new_series()`.
#' @return `NULL` if it has only one year.
#' @noRd
uncertain_growth <- function(series) {
  series <- some_years(series, order(series$table$year))
  year <- series$table$year
  n <- length(year)
  if (n < 2) {
    return(NULL)
  }
  slope <- series_slope(series)
  # Surveys may be further apart than ten years.
  recent <- which(year > year[n] - 10 | seq_len(n) >= n - 1)
  cautions <- NULL
  if (length(recent) < n) {
    lately <- series_slope(some_years(series, recent))
    if (abs(mixture_probability(slope$best, lately$normals) - 0.5) > 0.4) {
      slope <- lately
      cautions <- raise_caution("recent_trend", from = year[recent[1]], to = year[n])
    }
  }
  new_uncertain(exp(slope$best), "trend",
    slopes = slope$normals, cv = slope$sd, quantity = "growth",
    limits = exp(mixture_limits(slope$normals, 0.95)),
    year = if (is_calendar_year(year)) floor(year[n]), cautions = cautions
  )
}

# The `best` slope of the logarithms, its `sd`, and the `normals` whose mixture is its distribution.
series_slope <- function(series) {
  table <- series$table
  fit <- if (nrow(table) > 2) {
    fit_log_line(table$year, log(table$estimate), series$covariance)
  } else {
    # Two years say nothing of any further variance.
    line <- weighted_lines(table$year - mean(table$year), log(table$estimate), series$covariance)
    list(best = line(1e-14), mixture = c(line(1e-14), weight = 1))
  }
  list(
    best = fit$best$slope, sd = sqrt(fit$best$slope_variance), normals = slope_normals(fit$mixture)
  )
}

# On one or two degrees of freedom, the tails reach rates that no stock has.
#' @export
draw_uncertain.uncertain_trend <- function(x, n) {
  drawn <- sample.int(length(x$slopes$weight), n, replace = TRUE, prob = x$slopes$weight)
  pmin(stats::rlnorm(n, x$slopes$mean[drawn], x$slopes$sd[drawn]), 2)
}
