#' The checked settings of a photo study, or `NULL` if none is asked for
#' @inheritParams assess_stock
#' @noRd
photo_study <- function(prevalence, survival, growth, photo_years, power, alpha, resight) {
  given <- lengths(list(prevalence = prevalence, survival = survival, growth = growth)) > 0
  if (!any(given)) {
    return(NULL)
  }
  if (!all(given)) {
    stop_cetastat("The photo effort needs {.arg {names(given)[!given]}} too.", "argument")
  }
  if (inherits(prevalence, "scar_prevalence")) {
    check_argument(nrow(prevalence) == 1, prevalence, "of one group, made without `by`")
    prevalence <- prevalence$estimate
  }
  if (inherits(resight, "resight_rate")) resight <- resight$rate
  study <- list(
    power = power, survival = survival, growth = growth, prevalence = prevalence,
    resight = resight, alpha = alpha
  )
  for (name in names(study)) check_number(study[[name]], arg = name)
  check_number(power, above = 0, below = 1)
  check_scar_years(photo_years)
  # Checked now, since no study is planned if it turns out that no cut is needed.
  scar_settings(survival, growth, population = 1, prevalence, resight, alpha, reduction = 1)
  c(study, list(years = sort(unique(photo_years))))
}

#' The photo effort that would show a cut, or `NULL` if there is no study or no cut to show
#' @param study (`list` or `NULL`) From `photo_study()`.
#' @param stock (`list`) The estimates of `abundance` and of the `fatal` fraction, the `cut`, and
#'   whether that is only a `minimum`.
#' @inheritParams cetastat-parallel
#' @noRd
photo_effort <- function(study, stock, seed, threads) {
  if (is.null(study) || stock$cut == 0) {
    return(NULL)
  }
  plan <- list(population = max(round(stock$abundance), 1), reduction = stock$cut)
  do.call("scar_sample_size", c(study, plan, list(threads = threads)))
}

describe_photo_effort <- function(photos) {
  reached <- !is.na(photos$n)
  chance <- format_percent(photos$target[1], 3)
  efforts <- sprintf(
    "%s whales a year until year %d", format_number(photos$n[reached]), photos$years[reached]
  )
  paste(collapse = " ", c(
    if (any(reached)) {
      sprintf(
        "For scars to show that cut with a chance of %s, photograph %s, starting in the year %s.",
        chance, paste(efforts, collapse = ", or "), "that it takes effect (year 0)"
      )
    },
    sprintf(
      "A photo study that ends in year %d cannot show the cut. %s",
      photos$years[!reached], photos$reason[!reached]
    )
  ))
}

readable_photo_effort <- function(photos) {
  list(
    "Last year" = photos$years, "Whales a year" = photos$n,
    "Chance of detection" = format_percent(photos$power), Scarred = photos$prevalence,
    Survival = photos$survival, Growth = format_number(photos$growth, 5)
  )
}
