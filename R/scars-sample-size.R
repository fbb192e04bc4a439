#' Photo effort that detects a cut in entanglement
#'
#' Given `years`, finds the least number of whales to photograph each year for [scar_power()] to
#' reach `power`. Given `n` instead, finds the fewest years. Every value of each vector argument is
#' paired with every value of the others.
#'
#' Whales come in whole numbers, so power is slightly jagged in `n`. The search bisects, and then
#' checks the sample sizes just below its answer. The exact method is the default here, because the
#' answer from simulation moves by a few percent with the seed unless `runs` is large.
#'
#' @param power (`numeric`) The power to reach.
#' @param n (`numeric` or `NULL`) The whales photographed each year. Give `n` or `years`, not both.
#' @param max_years (`numeric(1)`) The longest study to try, when `n` is given.
#' @inheritParams scar_power
#' @return A data frame of class `scar_sample_size`, with the columns of [scar_power()], `target`
#'   (the power asked for) and `reason`. `power` is the power reached. Where the target is out of
#'   reach, `n` or `years` is `NA`, `power` is that of the largest possible study, and `reason` says
#'   why; elsewhere `reason` is `NA`. `summary()` gives the `total` of whales to photograph, and
#'   `plot()` draws the answers against the settings.
#' @family scar power
#' @examples
#' scar_sample_size(power = 0.8, years = c(2, 5, 10), survival = 0.97, growth = c(1, 1.082))
#'
#' # How long must 100 whales a year be photographed?
#' scar_sample_size(n = 100, survival = 0.97, growth = 1.082, reduction = c(1, 0.5))
#' @export
scar_sample_size <- function(power = 0.8, years = NULL, survival, growth, population = 4469,
                             prevalence = 0.273, resight = 0.114, alpha = 0.05, reduction = 1,
                             method = "exact", runs = 3000, n = NULL, max_years = 50, seed = NULL,
                             threads = NULL, backend = "threads") {
  check_number(power, above = 0, below = 1, scalar = FALSE)
  if (is.null(years) == is.null(n)) {
    stop_cetastat(
      "Give {.arg years} to find the yearly sample, or {.arg n} to find the years, but not both.",
      "argument"
    )
  }
  unknown <- if (is.null(n)) "n" else "years"
  if (unknown == "n") check_scar_years(years) else check_integer(n, scalar = FALSE)
  check_scar_years(max_years, scalar = TRUE)
  settings <- scar_settings(survival, growth, population, prevalence, resight, alpha, reduction)
  how <- scar_method(method, runs, seed)

  effort <- list(n = n %||% NA_real_, years = years %||% NA_real_)
  scenarios <- cross_scenarios(c(effort, settings, list(target = power)), years %||% max_years)
  answers <- data.table::rbindlist(map_tasks(scenario_list(scenarios), search_scenarios,
    how = how, max_years = max_years, threads = threads, backend = backend, label = "Searching"
  ))
  scenarios[[unknown]] <- as.numeric(answers$least)
  new_result(
    cbind(scenarios, power_columns(answers$power, how), reason = answers$reason),
    c("scar_sample_size", "scar_table"), match.call(), how$seed,
    unknown = unknown
  )
}

#' Solve each scenario for whichever of `n` and `years` it lacks
#'
#' All the studies tried for a scenario use its one stream, so that simulated power is nearly as
#' smooth in `n` as the truth.
#'
#' @param scenarios (`list`) From `scenario_list()`.
#' @param max_years (`numeric(1)`) The longest study to try.
#' @inheritParams study_power
#' @noRd
search_scenarios <- function(scenarios, how, max_years, threads, progress) {
  lapply(seq_along(scenarios), function(i) {
    scenario <- scenarios[[i]]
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
  short <- 0
  enough <- min(32, largest)
  while ((power <- power_at(enough)) < scenario$target) {
    if (enough == largest) {
      return(out_of_reach(power, sprintf(
        "Even %s whales a year, %s, give a power of only %s.", format_number(largest),
        if (largest == min(whales)) "the most possible" else "the most that can be computed",
        format_shortfall(power, scenario$target)
      )))
    }
    short <- enough
    enough <- min(4 * enough, largest)
  }
  while (enough - short > 1) {
    middle <- (short + enough) %/% 2
    if (power_at(middle) >= scenario$target) enough <- middle else short <- middle
  }
  least_of_neighbours(enough, scenario$target, power_at)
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
  for (years in seq_len(longest)) {
    power <- power_at(years = years)
    if (power >= scenario$target) {
      return(within_reach(years, power))
    }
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
