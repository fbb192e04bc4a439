# Limits that keep memory small, and each step between two checks for an interrupt short.
scar_limits <- list(years = 1000, pool = 1e8, scenario_years = 2e6)

check_scar_years <- function(years, scalar = FALSE, arg = caller_arg(years)) {
  check_number(years, min = 1, max = scar_limits$years, whole = TRUE, scalar = scalar, arg = arg)
}

#' Check the arguments that describe the whales
#' @inheritParams project_scars
#' @noRd
check_scar_population <- function(survival, growth, population, prevalence, reduction) {
  check_number(survival, above = 0, max = 1, scalar = FALSE)
  check_number(growth, above = 0, scalar = FALSE)
  check_number(population, min = 1, whole = TRUE, scalar = FALSE)
  check_number(prevalence, above = 0, below = 1, scalar = FALSE)
  check_number(reduction, min = 0, max = 1, scalar = FALSE)
  # The margin lets growth = exp(survival - 1), which means no births, pass despite rounding.
  if (1 + log(min(growth)) < max(survival) * (1 - 1e-12)) {
    least <- ceiling(1e4 * exp(max(survival) - 1)) / 1e4
    stop_cetastat(c(
      "{.arg growth} {min(growth)} and {.arg survival} {max(survival)} imply negative births.",
      i = "Deaths alone cannot shrink a population that fast.",
      i = "Lower {.arg survival}, or raise {.arg growth} to {least} or more."
    ), "argument")
  }
}

#' Check the settings that `scar_power()` and `scar_sample_size()` share, and list them
#' @inheritParams scar_power
#' @noRd
scar_settings <- function(survival, growth, population, prevalence, resight, alpha, reduction) {
  check_scar_population(survival, growth, population, prevalence, reduction)
  check_number(resight, min = 0, below = 1, scalar = FALSE)
  check_number(alpha, above = 0, below = 1, scalar = FALSE)
  list(
    survival = survival, growth = growth, population = population, prevalence = prevalence,
    resight = resight, alpha = alpha, reduction = reduction
  )
}

#' Check how power is to be computed, and list it
#' @inheritParams scar_power
#' @return `method`, `runs` and `seed`. The exact method has no runs and takes no seed.
#' @noRd
scar_method <- function(method, runs, seed) {
  check_choice(method, c("simulate", "exact"))
  runs <- check_integer(runs)
  if (method == "simulate" || !is.null(seed)) seed <- resolve_seed(seed)
  if (method == "exact") {
    return(list(method = method, runs = NA_integer_, seed = NULL))
  }
  list(method = method, runs = runs, seed = seed)
}

#' Every combination of some settings, with the first varying fastest
#' @param settings (`list`) Named vectors.
#' @param years (`numeric`) The lengths of study, which set the memory that a scenario takes.
#' @noRd
cross_scenarios <- function(settings, years) {
  count <- prod(lengths(settings))
  most <- floor(scar_limits$scenario_years / (max(years) + 1))
  if (count > most) {
    stop_cetastat(c(
      "The arguments cross to {format_number(count)} scenarios, and one call takes at most
       {format_number(most)} of this length.",
      i = "Every value of each argument is paired with every value of the others. Give fewer."
    ), "size")
  }
  expand.grid(lapply(settings, as.vector), KEEP.OUT.ATTRS = FALSE)
}

#' The rows of a table of scenarios as lists, each with the number of its random stream
#' @param scenarios (`data.frame`) From `cross_scenarios()`.
#' @noRd
scenario_list <- function(scenarios) {
  .mapply(list, c(scenarios, list(stream = seq_len(nrow(scenarios)))), NULL)
}

#' A scenario as the C++ core takes it
#' @param scenario (`list`) One value of each setting.
#' @param n (`numeric`) The whales photographed: one number, or one a year from year 0.
#' @param years (`numeric(1)`) The last year.
#' @noRd
scar_study <- function(scenario, n = scenario$n, years = scenario$years) {
  path <- project_scenario(scenario, years)
  photographed <- rep_len(as.numeric(n), years + 1)
  check_scar_sample(photographed, path$whales, scenario)
  list(
    whales = path$whales, scarred = path$scarred, photographed = photographed,
    kept = round((1 - scenario$resight) * sum(photographed)),
    critical = stats::qnorm(scenario$alpha / 2, lower.tail = FALSE), stream = scenario$stream
  )
}

check_scar_sample <- function(photographed, whales, scenario) {
  if (any(photographed > whales)) {
    at <- which.max(photographed > whales)
    stop_cetastat(c(
      "{.arg n} is {format_number(photographed[at])}, but year {at - 1} has only
       {format_number(whales[at])} whales.",
      i = "That is with {.arg population} {format_number(scenario$population)} and {.arg growth}
           {scenario$growth}. A whale is sampled at most once a year, so lower {.arg n}."
    ), "argument")
  }
  if (sum(photographed) > scar_limits$pool) {
    stop_cetastat(c(
      "{.arg n} adds up to {format_number(sum(photographed))} whales over the years, and the most
       that can be computed is {format_number(scar_limits$pool)}.",
      i = "Lower {.arg n} or {.arg years}."
    ), "size")
  }
}
