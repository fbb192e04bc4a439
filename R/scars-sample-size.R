#' Photo effort that detects a cut in entanglement
#'
#' Given `years`, finds the least number of whales to photograph each year for [scar_power()] to
#' reach `power`. Given `n` instead, finds the fewest years. Every value of each vector argument is
#' paired with every value of the others.
#'
#' Whales come in whole numbers, so power is slightly jagged in `n`. The search bisects, and then
#' checks the sample sizes just below its answer. An answer from simulation moves by about 1% with
#' the seed at 20,000 runs.
#'
#' With chance births and deaths, a study that needs more whales than will have lived is out of
#' reach. Without them the paper's answer is given, with `feasible = FALSE` and a warning.
#'
#' @inheritSection scar_power Chance births and deaths
#' @inheritSection scar_power Studies that cannot be done
#'
#' @param power (`numeric`) The power to reach.
#' @param n (`numeric` or `NULL`) The whales photographed each year. Give `n` or `years`, not both.
#' @param max_years (`numeric(1)`) The longest study to try, when `n` is given.
#' @param method (`character(1)` or `NULL`) `"simulate"` or `"exact"`, as in [scar_power()]. `NULL`
#'   simulates where births and deaths come by chance, and is exact elsewhere. Its `seed` is 1
#'   unless given, so the same question gets the same plan, and it must pass `power` by two
#'   Monte Carlo errors.
#' @param runs (`numeric(1)` or `NULL`) The simulated runs for each study that is tried. `NULL` is
#'   20,000, or 3,000 with `method = "simulate"`.
#' @inheritParams scar_power
#' @return A data frame of class `scar_sample_size`, with the columns of [scar_power()], `target`
#'   (the power asked for) and `reason`. `power` is the power reached. Where the target is out of
#'   reach, `n` or `years` is `NA`, `power` is that of the largest possible study, and `reason` says
#'   why; elsewhere `reason` is `NA`. `summary()` gives the `total` of whales to photograph, and
#'   `plot()` draws the answers against the settings. If `prevalence` or `resight` is a result,
#'   the plan is for its estimate, and `n_cautious` or `years_cautious` is the effort at the lower
#'   limit of prevalence and the upper limit of the resight rate.
#' @family scar power
#' @examples
#' # The paper's humpbacks, off Oregon
#' scar_sample_size(
#'   power = 0.8, years = c(5, 10), survival = 0.97, growth = c(1, 1.082), population = 4469,
#'   prevalence = 0.273, resight = 0.114
#' )
#'
#' # How long must 100 whales a year be photographed?
#' scar_sample_size(
#'   n = 100, survival = 0.97, growth = 1.082, population = 4469, prevalence = 0.273,
#'   reduction = c(1, 0.5)
#' )
#'
#' # A small stock, with the prevalence in its own catalogue. This is simulated, and takes seconds.
#' \donttest{
#' scarred <- scar_prevalence(filter_photos(simulated_photos))
#' scar_sample_size(0.8, 10, 0.96, 1.06, population = 600, prevalence = scarred, threads = 1)
#' }
#' @export
scar_sample_size <- function(power = 0.8, years = NULL, survival, growth, population,
                             prevalence, resight = NULL, alpha = 0.05, reduction = 1,
                             method = NULL, runs = NULL, n = NULL, max_years = 50, seed = NULL,
                             threads = NULL, backend = "threads", stochastic = NULL) {
  check_number(power, above = 0, below = 1, scalar = FALSE)
  if (is.null(years) == is.null(n)) {
    stop_cetastat(
      "Give {.arg years} to find the yearly sample, or {.arg n} to find the years, but not both.",
      "argument"
    )
  }
  if (is.null(n)) check_scar_years(years) else check_integer(n, scalar = FALSE)
  check_scar_years(max_years, scalar = TRUE)
  settings <- scar_settings(survival, growth, population, prevalence, reduction, resight, alpha)
  how <- scar_method(method, runs, seed, stochastic)
  search <- scenario_search(how, max_years, threads, backend)
  plan_studies(power, n, years, settings, how, search, match.call(), max_years)
}

#' Cross checked settings, solve each scenario, and make the result
#' @param settings (`list`) From `scar_settings()`.
#' @param how (`list`) From `scar_method()`.
#' @param search (`function`) Takes a list of scenarios, and gives the answer to each.
#' @param call (`call` or `NULL`) The user's call.
#' @inheritParams scar_sample_size
#' @noRd
plan_studies <- function(power, n, years, settings, how, search, call, max_years = NULL) {
  unknown <- if (is.null(n)) "n" else "years"
  effort <- list(n = n %||% NA_real_, years = years %||% NA_real_)
  scenarios <- cross_scenarios(
    c(effort, settings[scar_setting_names], list(target = power)), years %||% max_years
  )
  solve <- function(rows, methods) {
    if (is.null(how$method)) {
      # Two Monte Carlo errors to spare, so that luck in the simulation does not shorten the plan.
      spare <- 2 * methods$stochastic * sqrt(rows$target * (1 - rows$target) / how$runs)
      rows$target <- pmin(rows$target + spare, 1)
    }
    data.table::rbindlist(search(scenario_list(cbind(rows, methods))))
  }
  table <- solve_with_chance(function(methods) {
    answers <- solve(scenarios, methods)
    table <- cbind(scenarios, power_columns(answers$power, methods, reason = answers$reason))
    table[[unknown]] <- as.numeric(answers$least)
    if (length(settings$cautious) > 0) {
      cautious <- solve(cautious_scenarios(scenarios, settings), methods)
      table[[paste0(unknown, "_cautious")]] <- as.numeric(cautious$least)
    }
    table
  }, how, scenarios$population)
  seed <- if (any(table$method == "simulate")) how$seed
  new_scar_studies(table, "scar_sample_size", call, seed, settings, unknown = unknown)
}

scenario_search <- function(how, max_years, threads, backend) {
  function(scenarios) {
    map_tasks(scenarios, search_scenarios,
      seed = how$seed, max_years = max_years, threads = threads, backend = backend,
      label = "Searching"
    )
  }
}

#' Solve each scenario for whichever of `n` and `years` it lacks
#'
#' All the studies tried for a scenario use its one stream, so that simulated power is nearly as
#' smooth in `n` as the truth.
#'
#' @param scenarios (`list`) From `scenario_list()`.
#' @param seed (`integer(1)` or `NULL`) The seed of any simulation.
#' @param max_years (`numeric(1)`) The longest study to try.
#' @inheritParams study_power
#' @noRd
search_scenarios <- function(scenarios, seed, max_years, threads, progress) {
  lapply(seq_along(scenarios), function(i) {
    scenario <- scenarios[[i]]
    how <- list(method = scenario$method, runs = scenario$runs, seed = seed)
    report <- if (!is.null(progress)) function(share) progress((i - 1) / length(scenarios))
    power_at <- function(n = scenario$n, years = scenario$years) {
      unlist(study_power(Map(scar_study, list(scenario), n, years), how, threads, report))
    }
    if (i > 1 && !is.null(report)) report()
    if (is.na(scenario$n)) {
      least_sample(scenario, power_at)
    } else {
      fewest_years(scenario, power_at, max_years)
    }
  })
}

least_sample <- function(scenario, power_at) {
  whales <- project_scenario(scenario, scenario$years)$whales
  if (min(whales) < 1) {
    return(out_of_reach(0, sprintf("No whale is left in year %d.", which.max(whales < 1) - 1)))
  }
  largest <- min(whales, floor(scar_limits$pool / length(whales)))
  if (is_withheld(scenario, n = largest)) {
    most <- floor(whales_available(scenario) / ((1 - scenario$resight) * length(whales)))
    power <- if (most >= 1) power_at(most) else 0
    if (power >= scenario$target) {
      largest <- most
    } else if (power_at(largest) >= scenario$target) {
      return(too_few_whales(scenario, most, power))
    }
  }
  bisect_sample(scenario$target, largest, largest == min(whales), power_at)
}

#' @param largest (`numeric(1)`) The largest yearly sample to try.
#' @param is_census (`logical(1)`) Whether that is every whale in some year.
#' @inheritParams least_of_neighbours
#' @noRd
bisect_sample <- function(target, largest, is_census, power_at) {
  short <- 0
  enough <- min(32, largest)
  while ((power <- power_at(enough)) < target) {
    if (enough == largest) {
      return(out_of_reach(power, sprintf(
        "Even %s whales a year, %s, give a power of only %s.", format_number(largest),
        if (is_census) "the most possible" else "the most that can be computed",
        format_shortfall(power, target)
      )))
    }
    short <- enough
    enough <- min(4 * enough, largest)
  }
  while (enough - short > 1) {
    middle <- (short + enough) %/% 2
    if (power_at(middle) >= target) enough <- middle else short <- middle
  }
  least_of_neighbours(enough, target, power_at)
}

#' @param scenario (`list`) One value of each setting.
#' @param most,power (`numeric(1)`) The largest yearly sample of different whales, and its power.
#' @noRd
too_few_whales <- function(scenario, most, power) {
  out_of_reach(power, sprintf(
    "It cannot be done: only about %s whales will have lived, and %s a year give a power of %s.",
    format_number(whales_available(scenario)), format_number(most),
    format_shortfall(power, scenario$target)
  ))
}

# Without chance the calculation is the paper's, whose answer is given with a warning. A study
# whose repeats are left to chance never needs more whales than there are.
is_withheld <- function(scenario, n = scenario$n, years = scenario$years) {
  scenario$stochastic && !is.na(scenario$resight) &&
    whales_needed(scenario, n, years) > whales_available(scenario, years)
}

#' Step down from a sample that is enough, until a whole window of smaller ones falls short
#' @param enough (`numeric(1)`) A yearly sample that reaches `target`.
#' @param target (`numeric(1)`) The power to reach.
#' @param power_at (`function`) Gives the power of each of some yearly samples.
#' @noRd
least_of_neighbours <- function(enough, target, power_at) {
  window <- min(5 + enough %/% 250, 20)
  repeat {
    nearby <- max(1, enough - window):enough
    power <- power_at(nearby)
    first <- which.max(power >= target)
    if (nearby[first] == enough) {
      return(within_reach(enough, power[first]))
    }
    enough <- nearby[first]
  }
}

fewest_years <- function(scenario, power_at, max_years) {
  whales <- scenario$population * (1 + log(scenario$growth))^seq_len(max_years)
  # Year 1 is always tried, so that a sample which is never possible is an error.
  longest <- max(1, sum(round(whales) >= scenario$n))
  reached <- NULL
  possible <- 0
  for (years in seq_len(longest)) {
    power <- power_at(years = years)
    if (is_withheld(scenario, years = years)) {
      if (power >= scenario$target) reached <- reached %||% years
    } else if (power >= scenario$target) {
      return(within_reach(years, power))
    } else {
      possible <- power
    }
  }
  if (!is.null(reached)) {
    return(out_of_reach(possible, describe_shortage(scenario, years = reached)))
  }
  out_of_reach(power, sprintf(
    "After year %d the power is only %s, and %s.", longest,
    format_shortfall(power, scenario$target),
    if (longest == max_years) "max_years ends the search" else "too few whales are left to sample"
  ))
}

within_reach <- function(least, power) {
  list(least = least, power = power, reason = NA_character_)
}

out_of_reach <- function(power, reason) {
  list(least = NA_real_, power = power, reason = reason)
}

#' A power that falls short, with enough digits not to read as the target
#' @param power,target (`numeric(1)`) The two powers.
#' @noRd
format_shortfall <- function(power, target) {
  format(round(power, if (round(power, 2) < target) 2 else 6), scientific = FALSE)
}
