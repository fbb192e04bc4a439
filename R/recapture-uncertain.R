# How a mark-recapture fit enters other analyses. Draws stay in the fit's order, so that those of
# two quantities from one fit stay paired.

#' @export
as_uncertain.recapture_fit <- function(x, arg, ..., quantity = "abundance") {
  switch(quantity,
    detected = as_uncertain(detected_share(x), arg),
    survival = uncertain_rate(mean_survival(x), quantity, checked_cautions(x)),
    as_uncertain(recapture_abundance(x), arg, quantity = quantity)
  )
}

#' @export
as_uncertain.recapture_abundance <- function(x, arg, ..., quantity = "abundance") {
  if (quantity == "growth") {
    series <- as_series(x, arg)
    check_argument(nrow(series$table) > 1, x, "of two occasions or more", arg)
    years <- series$table$year - mean(series$table$year)
    slopes <- drop(log(series$draws) %*% years) / sum(years^2)
    return(uncertain_rate(exp(slopes), quantity, series$cautions))
  }
  rows <- abundance_rows(x)
  last <- last_surveyed(rows$occasions)
  draws <- rows$draws[, last]
  occasion <- rows$occasions[last, ]
  if (!isTRUE(stats::median(draws) > 0)) {
    stop_cetastat("{.arg {arg}} is 0 on occasion {occasion$occasion}.", "argument")
  }
  caution <- if (quantity == "abundance" && (occasion$is_first || occasion$is_last)) {
    inform_caution(sprintf(paste(
      "The abundance is that of %s, the %s occasion, which is among the least sure in any",
      "mark-recapture model. recapture_abundance(fit, occasion = ) takes another."
    ), as.character(occasion$occasion), if (occasion$is_last) "last" else "first"), "occasion")
  }
  uncertain_draws(draws,
    paired = FALSE, quantity = "abundance", cautions = c(cautions_of(x), caution)
  )
}

uncertain_rate <- function(draws, quantity, cautions) {
  limits <- stats::quantile(draws, interval_probs(0.95), names = FALSE)
  uncertain_draws(draws, paired = FALSE, quantity = quantity, limits = limits, cautions = cautions)
}

# The yearly survival that would leave as many alive over the whole study.
mean_survival <- function(fit) {
  years <- diff(recapture_spec_of(fit)$histories$occasions$time)
  exp(drop(log(recapture_draws(fit, "survival")) %*% years) / sum(years))
}

#' @export
as_series.recapture_fit <- function(x, arg) {
  as_series(recapture_abundance(x), arg)
}

#' @export
as_series.recapture_abundance <- function(x, arg) {
  if (!result_info(x)$open) {
    stop_cetastat(c(
      "{.arg {arg}} is of a closed population, which has no trend.",
      i = "Fit it with {.code open = TRUE}, or give a list of closed fits, named by their years."
    ), "argument")
  }
  rows <- abundance_rows(x)
  # Outside the surveys, abundance comes from the priors alone.
  surveys <- which(rows$occasions$surveyed)
  kept <- if (length(surveys) > 0) seq(min(surveys), max(surveys)) else TRUE
  draws <- rows$draws[, kept, drop = FALSE]
  estimates <- summarise_draws(draws, 0.95)
  new_series(rows$occasions$time[kept], estimates$estimate, estimates$cv, draws, cautions_of(x))
}
