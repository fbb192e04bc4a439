# The deaths and growth that an assessment or a projection was given.

#' The result of `mortality()` among the arguments that were given, if there is one
#' @param given (`list`) The arguments of `assess_stock()` that the user gave.
#' @noRd
given_mortality <- function(given) {
  deaths <- given$entanglements %||% given$abundance
  if (inherits(check_parts(deaths), "entanglement_mortality")) deaths
}

#' The deaths of an assessment, with its abundance, from `new_deaths()`
#' @inheritParams given_mortality
#' @inheritParams mortality
#' @noRd
assessed_deaths <- function(given, n_draws) {
  trend <- read_growth(given$trend, "trend")
  rates <- given_mortality(given)
  if (is.null(rates)) {
    check_argument(
      !inherits(given$abundance, "entanglement_mortality"), given$abundance,
      "the size of the stock, with a result of mortality() as `entanglements`", "abundance"
    )
    stop_if_missing(is.null(given$entanglements), "entanglements")
    read <- read_deaths(
      given$entanglements, given$years, given$fatal, given$detected, given$other_deaths,
      given$stratum, given$species
    )
    stop_if_missing(is.null(given$abundance), "abundance")
    surveyed <- read_surveyed(given$abundance, given$cv, given$region, read)
    return(new_deaths(read, surveyed, trend, n_draws, resolve_seed(given$seed)))
  }
  deaths <- deaths_of(rates)
  own_abundance <- is.null(given$abundance) || inherits(given$abundance, "entanglement_mortality")
  check_not_settled(given, deaths, own_abundance)
  surveyed <- deaths$surveyed
  if (!own_abundance) {
    surveyed <- read_surveyed(given$abundance, given$cv, given$region, deaths)
    # Draws of another number than the deaths' own cannot go with them by position.
    if (!is.null(surveyed[["draws"]]) && length(surveyed$draws) != deaths$n_draws) {
      surveyed$paired <- FALSE
    }
  }
  others <- read_sources(split_sources(given$other_deaths, "other_deaths"))
  read <- join_sources(c(list(deaths), others))
  check_source_names(read$sources$source, "other_deaths")
  new_deaths(read, surveyed, trend, given$n_draws %||% deaths$n_draws, deaths$seed)
}

check_not_settled <- function(given, deaths, own_abundance) {
  settled <- c(
    "years", "fatal", "detected", "stratum", "species",
    if (!all(deaths$sources$gear)) "other_deaths", if (own_abundance) c("cv", "region")
  )
  again <- settled[lengths(given[settled]) > 0]
  if (length(again) > 0) {
    stop_cetastat(c(
      "The deaths are a result of {.fn mortality}, which has already settled {.arg {again}}.",
      i = "{cli::qty(again)}Give {?it/them} to {.fn mortality} alone."
    ), "argument")
  }
}

read_growth <- function(growth, arg = "growth") {
  if (is.numeric(growth) && isTRUE(growth[1] < 0.5) && !"cv" %in% names(growth)[1]) {
    stop_cetastat(c(
      "{.arg {arg}} must be next year's abundance over this year's, not {growth[1]}.",
      i = "For a fall of 2% a year, give 0.98."
    ), "argument")
  }
  if (!is.null(growth)) {
    read_range(growth, "growth", list(above = 0, max = 2), "a result of abundance_trend(), ", arg)
  }
}

#' Read an estimate that may also be a uniform range
#' @param x (`any`) The argument.
#' @param quantity,arg (`character(1)`) What a result must estimate, and its name in messages.
#' @param range (`list`) The range of the values, as for `check_number()`.
#' @param also (`character(1)`) Plain text that starts the list of what it may be.
#' @noRd
read_range <- function(x, quantity, range, also = "", arg = quantity) {
  if (inherits(x, "uncertain")) {
    return(x)
  }
  if (is_range(x)) {
    do.call(check_number, c(list(x, scalar = FALSE, arg = arg), range))
    return(uncertain_range(sort(as.numeric(x))))
  }
  wanted <- paste0(also, "a number, c(low, high), c(estimate = , cv = ) or draws")
  read_uncertain(x, quantity, wanted, arg, range = range)
}
