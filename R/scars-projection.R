#' Project a population and its scars after a cut in entanglement
#'
#' Follows the model of Derville et al.: scars never fade, calves have none, and scars do not change
#' survival. Until year 0, new scars just balance the dilution by births. From then on the chance of
#' a new scar is cut by `reduction`, so prevalence falls. Nothing here is random.
#'
#' With `g = 1 + log(growth)` and `q = survival / g`, the population in year `t` is
#' `population * g^t`, and the birth rate is `g - survival`. Before the cut, an unscarred whale
#' gains a scar in a year with chance `h = p (1 - q) / (1 - q p)`, where `p` is `prevalence`. Each
#' year prevalence is diluted to `u = q p`, and then rises to `u + (1 - reduction) h (1 - u)`.
#'
#' @param years (`numeric(1)`) The last year, at most 1,000. The cut is made in year 0.
#' @param survival (`numeric` or `recapture_fit`) Yearly survival, above 0 and at most 1, or its
#'   average in a result of [fit_recapture()].
#' @param growth (`numeric` or `recapture_fit`) Growth rate, 1 for a stable population. As in the
#'   paper, the population is multiplied by `1 + log(growth)` a year, so 1.082 gives 7.9%. For 8.2%,
#'   use `exp(0.082)`. A fit gives the log-linear trend of its abundance.
#' @param population (`numeric` or a result) The number of whales in year 0, or any estimate of
#'   abundance.
#' @param prevalence (`numeric` or `scar_prevalence`) The share of whales with scars in year 0, or
#'   one row from [scar_prevalence()].
#' @param reduction (`numeric`) The share by which entanglement is cut: 1 ends it, as in the paper,
#'   and 0 changes nothing.
#' @return A data frame of class `scar_projection`, with a row for each year of each combination of
#'   the arguments: `survival`, `growth`, `initial_population`, `initial_prevalence`, `reduction`,
#'   `year`, `population` and `prevalence`; and `whales` and `scarred`, the whole numbers that
#'   [scar_power()] samples from. `summary()` gives a row a scenario, with its `birth_rate` and
#'   `scarring_rate` (`h`). `plot()` draws population and prevalence by year. If `prevalence` is a
#'   result, `lcl` and `ucl` follow the two ends of its interval.
#' @family scar power
#' @examples
#' projection <- project_scars(10,
#'   survival = c(0.95, 0.97), growth = c(1, 1.082), population = 4469, prevalence = 0.273
#' )
#' summary(projection)
#' plot(projection)
#' @export
project_scars <- function(years, survival, growth, population, prevalence, reduction = 1) {
  check_scar_years(years, scalar = TRUE)
  settings <- scar_settings(survival, growth, population, prevalence, reduction)
  scenarios <- cross_scenarios(settings[setdiff(scar_setting_names, c("resight", "alpha"))], years)
  paths <- lapply(scenario_list(scenarios), function(scenario) {
    ends <- lapply(settings$limits, function(limit) {
      project_scenario(replace(scenario, "prevalence", limit), years)$prevalence
    })
    c(project_scenario(scenario, years), stats::setNames(ends, c("lcl", "ucl")[seq_along(ends)]))
  })
  names(scenarios) <- sub("^(population|prevalence)$", "initial_\\1", names(scenarios))
  projection <- data.frame(
    scenarios[rep(seq_along(paths), each = years + 1), ],
    year = 0:years, data.table::rbindlist(paths), row.names = NULL
  )
  new_result(projection, c("scar_projection", "scar_table"), match.call(),
    cautions = settings$cautions
  )
}

#' The yearly rates that a scenario implies before the cut
#' @param survival,growth,prevalence (`numeric`) As in `project_scars()`.
#' @noRd
scar_rates <- function(survival, growth, prevalence) {
  multiplier <- 1 + log(growth)
  survivors <- pmin(survival / multiplier, 1)
  list(
    multiplier = multiplier, survivors = survivors, birth = pmax(multiplier - survival, 0),
    scarring = prevalence * (1 - survivors) / (1 - survivors * prevalence)
  )
}

#' The population and its scars in years 0 to `years`
#' @param scenario (`list`) One value of each argument of `project_scars()`.
#' @param years (`numeric(1)`) The last year.
#' @noRd
project_scenario <- function(scenario, years) {
  rates <- scar_rates(scenario$survival, scenario$growth, scenario$prevalence)
  population <- scenario$population * rates$multiplier^(0:years)
  if (population[years + 1] > 1e100) {
    stop_cetastat(c(
      "The population passes 1e100 whales in year {which.max(population > 1e100) - 1}.",
      i = "Lower {.arg growth}, {.arg population} or {.arg years}."
    ), "argument")
  }
  scarring <- (1 - scenario$reduction) * rates$scarring
  prevalence <- rep(scenario$prevalence, years + 1)
  # Without a cut it is constant, and rounding error must not tip half a whale one way or the other.
  if (scenario$reduction > 0) {
    for (year in seq_len(years)) {
      diluted <- rates$survivors * prevalence[year]
      prevalence[year + 1] <- diluted + scarring * (1 - diluted)
    }
  }
  list(
    population = population, prevalence = prevalence,
    whales = round(population), scarred = round(population * prevalence)
  )
}

projection_settings <- function(table) {
  varying_settings(table, c("population", "prevalence"))
}

#' @export
summary.scar_projection <- function(object, ...) {
  table <- scenario_table(object)
  scenario <- scenario_labels(table, projection_settings(table))
  last <- table[first_in_group(list(scenario), list(-table$year)), ]
  rates <- scar_rates(last$survival, last$growth, last$initial_prevalence)
  data.frame(
    last[c("survival", "growth", "initial_population", "initial_prevalence", "reduction")],
    birth_rate = rates$birth, scarring_rate = rates$scarring,
    last[intersect(c("year", "population", "prevalence", "lcl", "ucl"), names(last))],
    row.names = NULL
  )
}

#' @export
plot.scar_projection <- function(x, ...) {
  table <- scenario_table(x)
  # Scenarios with the same population share a colour, so that no line hides one of another colour.
  settings <- projection_settings(table)
  dashed <- setdiff(settings, c("growth", "initial_population"))
  if (setequal(dashed, settings) || nlevels(scenario_labels(table, dashed)) > 4) dashed <- NULL
  lines <- data.frame(
    year = table$year, colour = scenario_labels(table, setdiff(settings, dashed)),
    dash = scenario_labels(table, dashed), value = c(table$population, 100 * table$prevalence),
    quantity = rep(c("Whales", "Whales with scars (%)"), each = nrow(table))
  )
  guide <- function(levels) if (nlevels(levels) > 1) "legend" else "none"
  ggplot2::ggplot(lines, ggplot2::aes(.data$year, .data$value)) +
    ggplot2::geom_line(ggplot2::aes(colour = .data$colour, linetype = .data$dash)) +
    ggplot2::facet_wrap("quantity", scales = "free_y") +
    ggplot2::expand_limits(y = 0) +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    ggplot2::scale_linetype(guide = guide(lines$dash)) +
    scale_levels(nlevels(lines$colour), "colour", guide = guide(lines$colour)) +
    ggplot2::labs(x = "Years since the cut", y = NULL, colour = NULL, linetype = NULL) +
    theme_cetastat()
}
