#' The trend in a series of abundance estimates
#'
#' Fits one yearly rate of growth, allowing for each estimate's error, for what the estimates share,
#' and for real variation between years.
#'
#' The logarithm of the estimate is a straight line in the year, fitted by generalised least
#' squares. Each estimate has the variance `log(1 + cv^2)`. Estimates that come with draws of one
#' length, as from one bootstrap or one posterior, have the covariance of those draws, so an error
#' that all years share does not blur the trend. A further variance between years is as large as it
#' takes to explain the scatter about the line.
#'
#' The interval is that of the t distribution on two fewer degrees of freedom than years, and with
#' equal CVs it is that of [lm()]. But a few estimates can fall in line by luck, so it is never
#' shorter than their own errors make it. `p_decline` is the level at which a one-sided limit just
#' reaches no change. A warning says when the stock has not kept to one rate: fit the recent years
#' alone, with `from`.
#'
#' @param estimates (`data.frame`, `list`, `matrix` or a result) At least three years of one stock:
#'   - a table with `year`, `estimate` and `cv`;
#'   - a result of [recapture_abundance()];
#'   - a result of [estimate_abundance()], [bootstrap_abundance()] or [surface_abundance()] whose
#'     rows are labelled by year;
#'   - a list, named by year, of anything that [pbr()] takes as an abundance;
#'   - a matrix of draws, with a column named for each year.
#' @param from,to (`numeric(1)` or `NULL`) The first and last years to use.
#' @param level (`numeric(1)`) The level of the equal-tailed interval.
#' @return A data frame of class `abundance_trend`, with one row: the yearly `growth`, where 1 is no
#'   change, its `lcl` and `ucl`, `p_decline`, the years `from` and `to`, the `change` between them
#'   (-0.5 is a halving), and `sd_years`, the further SD between years on the log scale. `summary()`
#'   gives that row, `as.data.frame(x, what = "years")` the estimates and the fitted line, and
#'   `plot()` a ggplot. It goes into [project_stock()] as `growth`, and [assess_stock()] as `trend`.
#' @family future
#' @examples
#' surveys <- data.frame(
#'   year = c(2005, 2008, 2011, 2014, 2017, 2020, 2023),
#'   estimate = c(980, 1040, 810, 850, 690, 720, 560), cv = 0.15
#' )
#' trend <- abundance_trend(surveys)
#' trend
#' plot(trend)
#' @export
abundance_trend <- function(estimates, from = NULL, to = NULL, level = 0.95) {
  stop_if_missing(missing(estimates), "estimates")
  check_level(level)
  series <- series_between(as_series(estimates, "estimates"), from, to)
  years <- series$table
  fit <- fit_log_line(years$year, log(years$estimate), log_covariance(series))
  slope <- fit$coefficients[2]
  error <- sqrt(fit$covariance[2, 2])
  limits <- exp(slope + error * trend_quantile(interval_probs(level), fit))
  table <- data.frame(
    growth = exp(slope), lcl = limits[1], ucl = limits[2],
    p_decline = trend_probability(-slope / error, fit), from = min(years$year), to = max(years$year),
    change = expm1(slope * diff(range(years$year))), sd_years = fit$sd_years
  )
  new_result(table, "abundance_trend", match.call(),
    years = years, fit = fit, level = level, joint = !is.null(series$draws),
    cautions = merge_cautions(series$cautions, unsteady_caution(years, fit))
  )
}

#' A series in order of its years, and only those that are asked for
#' @param series (`list`) From `as_series()`.
#' @inheritParams abundance_trend
#' @noRd
series_between <- function(series, from, to) {
  year <- series$table$year
  first <- if (is.null(from)) -Inf else check_number(from)
  last <- if (is.null(to)) Inf else check_number(to)
  kept <- intersect(order(year), which(year >= first & year <= last))
  if (length(kept) < 3) {
    stop_cetastat(c(
      "A trend needs at least three years, but {.arg estimates} has {length(kept)}.",
      i = if (length(kept) < length(year)) "Its years are {min(year)} to {max(year)}: widen
        {.arg from} and {.arg to}."
    ), "argument")
  }
  check_argument(length(kept) <= 1000, length(kept), "of at most 1,000 years", "estimates")
  series$table <- data.frame(series$table[kept, ], row.names = NULL)
  if (!is.null(series$draws)) series$draws <- series$draws[, kept, drop = FALSE]
  series
}

# That of log-normals with these moments, which a draw of 0 does not upset.
log_covariance <- function(series) {
  if (is.null(series$draws)) {
    return(diag(log1p(series$table$cv^2)))
  }
  log1p(stats::cov(series$draws) / tcrossprod(colMeans(series$draws)))
}

#' A line by generalised least squares, with Paule and Mandel's estimate of a further variance
#'
#' That is the variance at which the weighted sum of squares equals its degrees of freedom. In the
#' eigenvectors of the known covariance, each trial is a weighted regression.
#'
#' @param year,y (`numeric`) The years and the log estimates.
#' @param known (`matrix`) The covariance of the errors of `y`.
#' @return A list: the `coefficients` of the line about its `centre` and their `covariance`,
#'   `sd_years`, `df`, and the `scatter` about the line, as a share of what was expected.
#' @noRd
fit_log_line <- function(year, y, known) {
  parts <- eigen(known, symmetric = TRUE)
  x <- crossprod(parts$vectors, cbind(1, year - mean(year)))
  turned <- drop(crossprod(parts$vectors, y))
  df <- length(y) - 2
  fit_at <- function(log_variance) {
    weights <- 1 / (pmax(parts$values, 0) + exp(log_variance))
    fit <- stats::lm.wfit(x, turned, weights, tol = 0)
    list(
      coefficients = unname(fit$coefficients), covariance = chol2inv(qr.R(fit$qr)),
      scatter = sqrt(sum(weights * fit$residuals^2) / df)
    )
  }
  excess <- function(log_variance) fit_at(log_variance)$scatter - 1
  # The least is as good as none, but gives exact counts a finite weight.
  range <- log(c(1e-14, 1 + 2 * stats::var(y)))
  found <- if (excess(range[1]) > 0) stats::uniroot(excess, range, tol = 1e-10)$root
  c(fit_at(found %||% range[1]), list(
    centre = mean(year), df = df, sd_years = if (is.null(found)) 0 else exp(found / 2)
  ))
}

#' The law of the line's error over its standard error: the wider of a normal and a scaled t
#' @param p,q (`numeric`) Probabilities, and one quantile.
#' @param fit (`list`) From `fit_log_line()`.
#' @noRd
trend_quantile <- function(p, fit) {
  sign(p - 0.5) * pmax(abs(stats::qnorm(p)), fit$scatter * abs(stats::qt(p, fit$df)))
}

trend_probability <- function(q, fit) {
  both <- c(stats::pnorm(q), stats::pt(q / fit$scatter, fit$df))
  both[which.min(abs(both - 0.5))]
}

#' The fitted line and its interval in some years
#' @param year (`numeric`) The years.
#' @inheritParams trend_quantile
#' @inheritParams abundance_trend
#' @noRd
trend_line <- function(year, fit, level) {
  x <- cbind(1, year - fit$centre)
  line <- drop(x %*% fit$coefficients)
  reach <- sqrt(rowSums(x %*% fit$covariance * x)) * trend_quantile(interval_probs(level)[2], fit)
  data.frame(fitted = exp(line), lcl = exp(line - reach), ucl = exp(line + reach))
}

# Years that stray from the line together. Under independence, the correlation of neighbouring
# residuals is near -2 / n, with a variance near 1 / n.
unsteady_caution <- function(years, fit) {
  left <- log(years$estimate / trend_line(years$year, fit, 0.5)$fitted)
  left <- left - mean(left)
  n <- length(left)
  correlation <- sum(left[-1] * left[-n]) / sum(left^2)
  if (fit$sd_years > 0 && (correlation + 2 / n) * sqrt(n) > 2) {
    warn_caution(paste(
      "The stock has not kept to one rate: runs of years lie above the line, or below it. The",
      "interval is then too short, and the trend may not be today's. Fit recent years, with `from`."
    ), "unsteady")
  }
}

#' @export
as_uncertain.abundance_trend <- function(x, arg, ...) {
  fit <- result_info(x)$fit
  new_uncertain(exp(fit$coefficients[2]), "trend",
    fit = fit, cv = sqrt(fit$covariance[2, 2]), quantity = "growth", cautions = cautions_of(x)
  )
}

# On one or two degrees of freedom, the tails reach rates that no stock has.
#' @export
draw_uncertain.uncertain_trend <- function(x, n) {
  pmin(x$estimate * exp(x$cv * trend_quantile(stats::runif(n), x$fit)), 2)
}
