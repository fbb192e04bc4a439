# The total of some years, and its distribution.
#
# Each observed trip with a take is an event of that size. With a weight w, which is the unobserved
# effort over the observed, it stands for a geometric number of unseen events, whose mean is w and
# variance w (1 + w). The unseen takes are the gamma with the mean and variance of their sum. The
# upper limit adds one event that was missed, with the largest weight (Fay and Feuer 1997).

#' All that is known of the takes in some years
#' @param x (`bycatch_estimate`) The estimate.
#' @param years (`numeric`) The years.
#' @return A list of the takes `observed`; the `estimate`, its `cv` and its `cv_rate`; the `mean`
#'   and `variance` of the unseen takes, by the events; the `weight` of an event that was missed,
#'   and its `usual` and cautious `size`; the CV of errors that scale the whole, `outer_cv`; and a
#'   model's `draws` of the unseen takes.
#' @noRd
bycatch_total <- function(x, years) {
  target <- which(x$cells$year %in% years)
  cells <- x$cells[target, ]
  total <- if (is.null(x$model)) ratio_total(x, target) else model_total(x, years)
  events <- weighted_events(x, total$weights)
  observed <- sum(cells$observed)
  outer_cv <- joint_cv(c(effort_cv_of(cells), total$borrowed_cv))
  variances <- total$variances %||% events$variances
  cvs <- joint_cv(list(ratio_or_na(sqrt(variances), rep(total$estimate, 2)), outer_cv))
  list(
    observed = observed, estimate = total$estimate, cv = cvs[1], cv_rate = cvs[2],
    mean = sum(events$size * events$weight),
    variance = max(sum(events$size^2 * events$weight * (1 + events$weight)), events$variances[1]),
    weight = max(total$weights, total$least_weight), usual = x$usual_size,
    size = if (is.null(x$group_size)) {
      missed_size(max(events$size, 0), length(events$size), x$usual_size)
    } else {
      max(x$group_size, usual_size(events$size))
    },
    outer_cv = outer_cv, draws = total$draws
  )
}

# The CV of a product of independent factors.
joint_cv <- function(cvs) {
  sqrt(Reduce(`*`, lapply(cvs, function(cv) 1 + cv^2), 1) - 1)
}

# The errors of borrowed rates are taken to go the same way.
ratio_total <- function(x, target) {
  cells <- x$cells[target, ]
  estimates <- ifelse(is.na(cells$estimate), cells$observed, cells$estimate)
  share <- function(amounts) without_nan(sum(amounts[!is.na(cells$pool)]) / sum(amounts))
  list(
    estimate = sum(estimates), weights = ratio_weights(x, target),
    borrowed_cv = x$cv_between * max(share(estimates), share(cells$effort))
  )
}

# One method gives the effort of every stratum and year, so their errors are taken to go together.
effort_cv_of <- function(cells) {
  estimates <- replace(cells$estimate, is.na(cells$estimate), 0)
  if (sum(estimates) > 0) stats::weighted.mean(cells$effort_cv, estimates) else max(cells$effort_cv)
}

#' The `size` and `weight` of each event, and the ratio estimator's two `variances`
#'
#' Those are the variance of the total, in which (X / x)^2 (1 - f) is w (1 + w), and the same
#' without the 1 - f. A trip that spans cells is one event and one sampling unit.
#'
#' @param weights (`numeric`) The weight of each cell.
#' @inheritParams bycatch_total
#' @noRd
weighted_events <- function(x, weights) {
  used <- which(weights > 0)
  first <- cumsum(x$cells$trips) - x$cells$trips + 1
  parts <- vctrs::vec_slice(x$parts, sequence(x$cells$trips[used], first[used]))
  w <- weights[parts$cell]
  scatter <- function(scale) sum(by_trip(scale * parts$residual, parts$trip)^2)
  took <- parts$take > 0
  size <- by_trip(parts$take[took], parts$trip[took])
  weight <- by_trip((w * parts$take)[took], parts$trip[took]) / size
  list(
    size = size[size > 0], weight = weight[size > 0],
    variances = c(scatter(sqrt(w * (1 + w))), scatter(1 + w))
  )
}

# The size of the event that a taken animal is in, on average.
usual_size <- function(sizes) {
  max(1, sum(sizes^2) / sum(sizes), na.rm = TRUE)
}

#' The size of the event that the upper limit allows for
#'
#' Twenty events or fewer may not show the large groups, so it is then twice the largest, and it
#' falls towards the largest as events grow many. Other years and strata set a floor, by their usual
#' size. These keep the limit's level on fleets drawn from real trips: see
#' `bench/bycatch-coverage.R`.
#'
#' @param largest,n (`numeric`) The largest of the events, and their number.
#' @param usual (`numeric(1)`) The `usual_size()` of the events in all years.
#' @noRd
missed_size <- function(largest, n, usual) {
  pmax(3, 2 * usual, largest * (1 + pmin(1, 20 / n)))
}

#' Quantiles of a total
#' @param total (`list`) From `bycatch_total()`.
#' @param scores (`numeric`) The normal scores of the quantiles.
#' @param side (`character(1)`) `"low"`, `"central"` or `"high"`, as for `draw_deaths()`.
#' @noRd
total_quantiles <- function(total, scores, side) {
  at <- function(scores) total$observed + unseen_quantiles(total, stats::pnorm(scores), side)
  quantiles <- at(scores)
  if (total$outer_cv == 0) {
    return(quantiles)
  }
  # Independent errors add in squares on the log scale. The added 1 lets the median be 0.
  middle <- log1p(at(0))
  reach <- sqrt((log1p(quantiles) - middle)^2 + scores^2 * log1p(total$outer_cv^2))
  pmax(expm1(middle + sign(scores) * reach), total$observed)
}

# A model may have too little scatter, or miss a rise. So its upper limit is never below what the
# events of those very years allow.
unseen_quantiles <- function(total, p, side) {
  added <- c(low = 0, central = 0.5, high = 1)[[side]]
  size <- if (side == "high") total$size else total$usual
  mean <- total$mean + added * size * total$weight
  variance <- total$variance + added * size^2 * total$weight * (1 + total$weight)
  scale <- ifelse(mean > 0, variance / mean, 1)
  by_events <- stats::qgamma(p, mean / scale, scale = scale)
  if (is.null(total$draws)) {
    return(by_events)
  }
  by_model <- stats::quantile(total$draws, p, names = FALSE)
  if (side == "high") pmax(by_model, by_events) else by_model
}

#' The limits of a total, in whole animals
#' @inheritParams total_quantiles
#' @inheritParams estimate_bycatch
#' @noRd
total_limits <- function(total, level) {
  score <- stats::qnorm(interval_probs(level)[2])
  whole <- function(x) total$observed + round(x - total$observed)
  c(
    lcl = min(whole(total_quantiles(total, -score, "low")), total$estimate),
    ucl = max(whole(total_quantiles(total, score, "high")), total$estimate)
  )
}

#' A row for the yearly mean of each of some periods
#'
#' A year with fishing and no rate at all has no estimate, and is left out of a mean. A minimum has
#' no upper limit.
#'
#' @param periods (`list`) The years of each.
#' @inheritParams bycatch_total
#' @noRd
bycatch_table <- function(x, periods) {
  linked <- years_linked(x)
  stack_tables(lapply(periods, function(years) {
    cells <- x$cells[x$cells$year %in% years, ]
    known <- estimated_years(x, years)
    total <- bycatch_total(x, if (length(known) > 0) known else years)
    limits <- total_limits(total, x$level) / max(length(known), 1)
    is_minimum <- any(has_no_rate(x, cells))
    list(
      year = max(years), observed = sum(cells$observed),
      coverage = ratio_or_na(sum(cells$watched), sum(cells$effort)),
      estimate = ratio_or_na(total$estimate, length(known)), cv = total$cv, lcl = limits[["lcl"]],
      ucl = if (is_minimum) Inf else limits[["ucl"]], cv_rate = total$cv_rate,
      cv_shared = max(total$outer_cv, total$cv * sqrt(linked)), effort = sum(cells$effort),
      unobserved = without_nan(unobserved_share(x, cells)), minimum = is_minimum
    )
  }))
}

# A cautious share of the variance that years have in common: all of a model's, or else the largest
# share of a year's effort whose rate is borrowed.
years_linked <- function(x) {
  if (!is.null(x$model)) {
    return(1)
  }
  year <- match(x$cells$year, unique(x$cells$year))
  effort <- function(on) sum_by_class(x$cells$effort * on, year, max(year))
  max(without_nan(effort(!is.na(x$cells$pool)) / effort(TRUE)))
}

has_no_rate <- function(x, cells) {
  is.null(x$model) & is.na(cells$estimate)
}

estimated_years <- function(x, years) {
  cells <- x$cells[x$cells$year %in% years, ]
  lacking <- has_no_rate(x, cells)
  setdiff(years, setdiff(cells$year[lacking], cells$year[!lacking & cells$effort > 0]))
}

# The share of effort whose rate is borrowed. A model borrows across strata by design, so for it
# only whole years count.
unobserved_share <- function(x, cells) {
  is_borrowed <- cells$watched == 0
  if (!is.null(x$model)) is_borrowed <- !cells$year %in% cells$year[!is_borrowed]
  sum(cells$effort[is_borrowed]) / sum(cells$effort)
}
