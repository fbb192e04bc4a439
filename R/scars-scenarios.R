# Limits that keep memory small, and each step between two checks for an interrupt short.
scar_limits <- list(years = 1000, pool = 1e8, scenario_years = 2e6, by_chance = 1e7)

check_scar_years <- function(years, scalar = FALSE, arg = caller_arg(years)) {
  check_number(years, min = 1, max = scar_limits$years, whole = TRUE, scalar = scalar, arg = arg)
}

#' Check the settings of a projection or a power analysis, and list them
#' @inheritParams scar_power
#' @return A list of the settings as numbers, and of their `cautions`. For those that were given as
#'   estimates, `cautious` has the end of the interval at which a cut is hardest to see, and
#'   `limits` both ends for `prevalence`. `resight` is `NA` where it is left to chance.
#' @noRd
scar_settings <- function(survival, growth, population, prevalence, reduction, resight = NULL,
                          alpha = 0.05) {
  unknown <- c("population", "prevalence")[c(missing(population), missing(prevalence))]
  if (length(unknown) > 0) {
    stop_cetastat(c(
      "Give this stock's own {.arg {unknown}}, on which the answer depends.",
      i = "{.arg population} is a number of whales, or an estimate of abundance.",
      i = "{.arg prevalence} is the share with scars, or a result of {.fn scar_prevalence}."
    ), "argument")
  }
  stock <- list(
    survival = read_scar_setting(survival, "survival", "fit_recapture"),
    growth = read_scar_setting(growth, "growth", "fit_recapture"),
    population = read_scar_setting(population, "abundance", "fit_recapture", "population")
  )
  survival <- stock$survival$estimate
  growth <- stock$growth$estimate
  population <- if (is_result(population)) max(round(stock$population$estimate), 1) else population
  check_number(survival, above = 0, max = 1, scalar = FALSE)
  check_number(growth, above = 0, scalar = FALSE)
  check_number(population, min = 1, whole = TRUE, scalar = FALSE)
  prevalence <- read_prevalence(prevalence)
  check_number(reduction, min = 0, max = 1, scalar = FALSE)
  resight <- read_scar_setting(resight, "resight", "resight_rate")
  if (!is.null(resight$estimate)) {
    check_number(resight$estimate, min = 0, below = 1, scalar = FALSE, arg = "resight")
  }
  check_number(alpha, above = 0, below = 1, scalar = FALSE)
  check_births(survival, growth)
  list(
    survival = survival, growth = growth, population = population,
    prevalence = prevalence$estimate, resight = resight$estimate %||% NA_real_, alpha = alpha,
    reduction = reduction, limits = prevalence$limits,
    # Scars are diluted by births, which are fewest where survival is high and growth is low.
    cautious = c(
      prevalence = prevalence$limits[1], resight = resight$limits[2],
      survival = stock$survival$limits[2], growth = stock$growth$limits[1]
    ),
    cautions = merge_cautions(
      do.call(c, lapply(unname(stock), `[[`, "cautions")),
      prevalence$cautions, resight$cautions, odd_setting_cautions(survival, growth, alpha)
    )
  )
}

scar_setting_names <- c(
  "survival", "growth", "population", "prevalence", "resight", "alpha", "reduction"
)

check_births <- function(survival, growth) {
  # The margin lets growth = exp(survival - 1), which means no births, pass despite rounding.
  if (1 + log(min(growth)) < max(survival) * (1 - 1e-12)) {
    least <- ceiling(1e4 * exp(max(survival) - 1)) / 1e4
    stop_cetastat(c(
      "{.arg growth} {min(growth)} and {.arg survival} {max(survival)} imply negative births.",
      i = "Deaths alone cannot shrink a population that fast.",
      i = if (min(growth) < 0.5) {
        "It is a multiplier: for {format_percent(min(growth), 3)} a year, give {1 + min(growth)}."
      } else {
        "Lower {.arg survival}, or raise {.arg growth} to {least} or more."
      }
    ), "argument")
  }
}

#' Warn of settings that are in range, but were most likely meant in another way
#' @inheritParams scar_power
#' @noRd
odd_setting_cautions <- function(survival, growth, alpha) {
  c(
    if (max(growth) > 1.15) raise_caution("scar_growth_too_fast", growth = max(growth)),
    if (min(survival) < 0.5) raise_caution("scar_survival_too_low", survival = min(survival)),
    if (max(alpha) >= 0.5) raise_caution("scar_alpha_too_high", alpha = max(alpha))
  )
}

#' Check how power is to be computed, and list it
#' @inheritParams scar_sample_size
#' @return `method`, `runs`, `seed` and `stochastic`. The exact method takes no seed.
#' @noRd
scar_method <- function(method, runs, seed, stochastic) {
  if (!is.null(method)) check_choice(method, c("simulate", "exact"))
  if (!is.null(stochastic)) check_flag(stochastic)
  runs <- runs %||% if (is.null(method)) 20000 else 3000
  runs <- check_integer(runs)
  if (is.null(method)) seed <- seed %||% 1
  if (!identical(method, "exact") || !is.null(seed)) seed <- resolve_seed(seed)
  if (!identical(method, "exact")) {
    return(list(method = method, runs = runs, seed = seed, stochastic = stochastic))
  }
  if (isTRUE(stochastic)) {
    stop_cetastat(c(
      "The exact method leaves out chance births and deaths.",
      i = "With {.code stochastic = TRUE}, use {.code method = \"simulate\"}."
    ), "argument")
  }
  list(method = method, runs = NA_integer_, seed = NULL, stochastic = FALSE)
}

#' How the power of each scenario is computed: its `method`, `runs` and `stochastic`
#' @param how (`list`) From `scar_method()`.
#' @param population (`numeric`) The whales in year 0 of each.
#' @noRd
scenario_methods <- function(how, population) {
  stochastic <- rep_len(how$stochastic %||% (population < 4000), length(population))
  method <- how$method %||% ifelse(stochastic, "simulate", "exact")
  data.frame(method, runs = ifelse(method == "exact", NA_integer_, how$runs), stochastic)
}

#' Solve scenarios, and again with chance births and deaths for any whose power they would cut
#' @param solve (`function`) Takes a result of `scenario_methods()`, and gives the scenarios with
#'   their `n`, `years` and `power`.
#' @inheritParams scenario_methods
#' @noRd
solve_with_chance <- function(solve, how, population) {
  table <- solve(scenario_methods(how, population))
  if (!is.null(how$stochastic)) {
    return(table)
  }
  studies <- with_feasibility(with_resight_shares(table))
  overstated <- studies$feasible & overstates_power(studies)
  how$stochastic <- table$stochastic | overstated
  if (any(overstated)) solve(scenario_methods(how, population)) else table
}

#' Scenarios with each estimated setting at the unfavourable end of its interval
#' @param scenarios (`data.frame`) From `cross_scenarios()`.
#' @param settings (`list`) From `scar_settings()`.
#' @noRd
cautious_scenarios <- function(scenarios, settings) {
  scenarios[names(settings$cautious)] <- as.list(settings$cautious)
  scenarios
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
#' @param scenario (`list`) One value of each setting, and `stochastic`.
#' @param n (`numeric`) The whales photographed: one number, or one a year from year 0.
#' @param years (`numeric(1)`) The last year.
#' @noRd
scar_study <- function(scenario, n = scenario$n, years = scenario$years) {
  path <- project_scenario(scenario, years)
  photographed <- rep_len(as.numeric(n), years + 1)
  check_scar_sample(photographed, path$whales, scenario)
  list(
    whales = path$whales, scarred = path$scarred, photographed = photographed,
    kept = round((1 - resight_share(scenario, photographed, years)) * sum(photographed)),
    critical = stats::qnorm(scenario$alpha / 2, lower.tail = FALSE), stream = scenario$stream,
    rates = if (scenario$stochastic && max(path$whales) <= scar_limits$by_chance) {
      chance_rates(scenario)
    }
  )
}

chance_rates <- function(scenario) {
  rates <- scar_rates(scenario$survival, scenario$growth, scenario$prevalence)
  list(
    death = 1 - scenario$survival, birth = rates$birth,
    scarring = (1 - scenario$reduction) * rates$scarring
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
