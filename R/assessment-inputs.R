#' The arguments that a function was given, less any that a wrapper passed on without a value
#' @param args (`character`) The names of its arguments.
#' @param frame (`environment`) Its frame.
#' @noRd
given_arguments <- function(args, frame) {
  mget(Filter(function(arg) !eval(call("missing", as.name(arg)), frame), args), frame)
}

#' The result of `mortality()` among the arguments that were given, if there is one
#' @param given (`list`) The arguments of `assess_stock()` that the user gave.
#' @noRd
given_mortality <- function(given) {
  deaths <- given$entanglements %||% given$abundance
  if (inherits(check_parts(deaths), "entanglement_mortality")) deaths
}

#' The limits and level of an assessment: those given, else those of its deaths, else the defaults
#' @param defaults (`list`) The four arguments as they stand.
#' @inheritParams given_mortality
#' @noRd
assessment_settings <- function(given, defaults) {
  rates <- given_mortality(given)
  settings <- defaults
  if (!is.null(rates)) {
    info <- result_info(rates)
    kept <- c(info$pbr[c("r_max", "recovery")], limit_percent = rates$limit[2], level = info$level)
    left_out <- setdiff(names(kept), names(given))
    settings[left_out] <- kept[left_out]
  }
  settings
}

#' The deaths of an assessment, with its abundance, as an `uncertain_deaths()`
#' @inheritParams given_mortality
#' @inheritParams mortality
#' @noRd
assessed_deaths <- function(given, n_draws) {
  rates <- given_mortality(given)
  if (is.null(rates)) {
    check_argument(
      !inherits(given$abundance, "entanglement_mortality"), given$abundance,
      "the size of the stock, with a result of mortality() as `entanglements`", "abundance"
    )
    for (arg in c("entanglements", "fatal")) stop_if_missing(is.null(given[[arg]]), arg)
    read <- read_deaths(
      given$entanglements, given$years, given$fatal, given$detected, given$other_deaths,
      given$stratum, given$species
    )
    stop_if_missing(is.null(given$abundance), "abundance")
    inputs <- with_abundance(read, given$abundance, given$cv, given$region)
    return(uncertain_deaths(inputs, read$years, n_draws, resolve_seed(given$seed)))
  }
  deaths <- result_info(rates)
  own_abundance <- is.null(given$abundance) || identical(given$abundance, rates)
  check_not_settled(given, deaths, own_abundance)
  deaths$inputs$other_deaths <- deaths$inputs$other_deaths %||%
    read_other_deaths(given$other_deaths, deaths$years)
  if (!own_abundance) {
    deaths$inputs <- with_abundance(deaths, given$abundance, given$cv, given$region)
    deaths$inputs$abundance$paired <- FALSE
  }
  uncertain_deaths(deaths$inputs, deaths$years, given$n_draws %||% deaths$n_draws, deaths$seed)
}

check_not_settled <- function(given, deaths, own_abundance) {
  settled <- c(
    "years", "fatal", "detected", "stratum", "species",
    intersect("other_deaths", names(deaths$inputs)), if (own_abundance) c("cv", "region")
  )
  again <- settled[lengths(given[settled]) > 0]
  if (length(again) > 0) {
    stop_cetastat(c(
      "The deaths are a result of {.fn mortality}, which has already settled {.arg {again}}.",
      i = "{cli::qty(again)}Give {?it/them} to {.fn mortality} alone."
    ), "argument")
  }
}
