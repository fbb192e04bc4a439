# Whether a photo study can be done, and whether its power can be trusted. Each function takes
# scenarios: a table, or one row as a list.

#' The different whales that a study counts on photographing
#' @param x (`data.frame` or `list`) Scenarios.
#' @param n,years (`numeric`) The mean yearly sample, and the last year.
#' @noRd
whales_needed <- function(x, n = x$n, years = x$years) {
  round((1 - x$resight) * (n * (years + 1)))
}

#' The whales that are alive at some time in a study: those of year 0, and all the calves
#' @inheritParams whales_needed
#' @noRd
whales_available <- function(x, years = x$years) {
  rates <- scar_rates(x$survival, x$growth, x$prevalence)
  g <- rates$multiplier
  round(x$population * (1 + rates$birth * ifelse(g == 1, years, (g^years - 1) / (g - 1))))
}

describe_shortage <- function(x, n = x$n, years = x$years) {
  sprintf(
    paste(
      "A study of %s whales a year until year %d cannot be done: it needs %s different whales, and",
      "only about %s will have lived."
    ),
    format_number(n), years, format_number(whales_needed(x, n, years)),
    format_number(whales_available(x, years))
  )
}

#' The share of sightings that repeat a whale, if whales are photographed at random
#' @param scenario (`list`) One scenario, with its `n` and `years`.
#' @noRd
resight_by_chance <- function(scenario) {
  rates <- scar_rates(scenario$survival, scenario$growth, scenario$prevalence)
  sampled <- pmin(scenario$n / (scenario$population * rates$multiplier^(0:scenario$years)), 1)
  known <- Reduce(
    function(known, share) rates$survivors * (known + share * (1 - known)), sampled,
    init = 0, accumulate = TRUE
  )
  mean(known[seq_along(sampled)])
}

#' Roughly the power that chance births and deaths would cost, where they were left out
#'
#' Turnover makes prevalence a random walk, with steps of variance `turnover p (1 - p) / N`. That
#' adds `6 / (5 T)` of it to the variance of the slope, where sampling gives about
#' `12 p (1 - p) (1 / n - 1 / N) / (T (T + 1) (T + 2))`.
#'
#' @param x (`data.frame`) Scenarios, with their `power`.
#' @noRd
power_lost_to_chance <- function(x) {
  rates <- scar_rates(x$survival, x$growth, x$prevalence)
  turnover <- (1 - x$survival) + rates$birth * x$prevalence + (1 - x$reduction) * rates$birth
  whales <- x$population * rates$multiplier^(x$years / 2)
  sampled <- pmin((1 - x$resight) * x$n / whales, 0.99)
  added <- turnover * (x$years + 1) * (x$years + 2) / 10 * sampled / (1 - sampled)
  x$power - stats::pnorm(stats::qnorm(pmin(x$power, 1 - 1e-9)) / sqrt(1 + added))
}

#' Add to scenarios the `distinct` whales that each needs, and whether there are so many
#' @param table (`data.frame`) Scenarios.
#' @noRd
with_feasibility <- function(table) {
  table$distinct <- whales_needed(table)
  table$feasible <- (table$distinct <= whales_available(table)) %in% TRUE
  table
}

#' The doubts about some studies, each told of the first study that raises it
#' @param table (`data.frame`) From `with_feasibility()`.
#' @return A list of cautions: `faults` to warn of, and `remarks`.
#' @noRd
study_doubts <- function(table) {
  planned <- table[!is.na(table$distinct), ]
  impossible <- planned[!planned$feasible, ]
  overstated <- planned[!planned$stochastic & power_lost_to_chance(planned) > 0.01, ]
  crowded <- planned[planned$feasible, ]
  crowded$by_chance <- vapply(scenario_list(crowded), resight_by_chance, 0)
  crowded <- crowded[crowded$by_chance > crowded$resight + 0.15, ]
  tell <- function(rows, text) {
    if (nrow(rows) == 0) {
      return(NULL)
    }
    paste0(text(rows[1, ]), if (nrow(rows) > 1) sprintf(" %d scenarios are like this.", nrow(rows)))
  }
  list(
    faults = c(
      infeasible = tell(impossible, describe_shortage),
      deterministic = tell(overstated, function(x) {
        sprintf(paste(
          "The power of %s whales a year until year %d is overstated, because chance births and",
          "deaths are left out. Use `stochastic = TRUE`."
        ), format_number(x$n), x$years)
      })
    ),
    remarks = c(
      resight = tell(crowded, function(x) {
        sprintf(paste(
          "At %s whales a year until year %d, about %s of sightings will repeat a whale, not %s.",
          "The power holds if a whale counts in every year that it is photographed."
        ), format_number(x$n), x$years, format_percent(x$by_chance), format_percent(x$resight, 3))
      }),
      runs = if (any(table$runs < 1000, na.rm = TRUE)) {
        sprintf(
          "Power comes from only %d simulated runs, so it is rough.", min(table$runs, na.rm = TRUE)
        )
      }
    )
  )
}

#' Make the result of a power analysis, and signal its doubts
#' @param table (`data.frame`) Scenarios and their results.
#' @param settings (`list`) From `scar_settings()`.
#' @inheritParams new_result
#' @noRd
new_scar_studies <- function(table, class, call, seed, settings, ...) {
  table <- with_feasibility(table)
  doubts <- study_doubts(table)
  signal_cautions(doubts$faults)
  for (kind in names(doubts$remarks)) inform_caution(doubts$remarks[[kind]], kind)
  new_result(table, c(class, "scar_table"), call, seed,
    cautious = settings$cautious,
    cautions = merge_cautions(settings$cautions, doubts$faults, doubts$remarks), ...
  )
}
