# Whether a photo study can be done, and whether its power can be trusted. Each function takes
# scenarios: a table, or one row as a list.

#' The different whales that a study counts on photographing
#' @param x (`data.frame` or `list`) Scenarios.
#' @param n,years (`numeric`) The mean yearly sample, and the last year.
#' @noRd
whales_needed <- function(x, n = x$n, years = x$years) {
  round((1 - x$resight) * (n * (years + 1)))
}

#' The share of sightings that repeat a whale: that given, or else that of chance
#' @inheritParams resight_by_chance
#' @noRd
resight_share <- function(scenario, n, years) {
  if (is.na(scenario$resight)) resight_by_chance(scenario, n, years) else scenario$resight
}

#' Scenarios with the resight rate that each one's study is taken to have
#' @param table (`data.frame`) Scenarios.
#' @param efforts (`list` or `numeric`) The `n` of each: one number, or one a year from year 0.
#' @noRd
with_resight_shares <- function(table, efforts = table$n) {
  open <- which(is.na(table$resight) & !is.na(table$n + table$years))
  shares <- Map(resight_by_chance, scenario_list(table[open, ]), efforts[open])
  table$resight[open] <- as.numeric(shares)
  table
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
  paste0(shortage_words(n, years, whales_needed(x, n, years), whales_available(x, years)), ".")
}

#' The share of sightings that repeat a whale, if whales are photographed at random
#' @param scenario (`list`) One scenario.
#' @param n (`numeric`) The whales photographed: one number, or one a year from year 0.
#' @param years (`numeric(1)`) The last year.
#' @noRd
resight_by_chance <- function(scenario, n = scenario$n, years = scenario$years) {
  n <- rep_len(n, years + 1)
  rates <- scar_rates(scenario$survival, scenario$growth, scenario$prevalence)
  sampled <- pmin(n / (scenario$population * rates$multiplier^(0:years)), 1)
  known <- Reduce(
    function(known, share) rates$survivors * (known + share * (1 - known)), sampled,
    init = 0, accumulate = TRUE
  )
  stats::weighted.mean(known[seq_along(n)], n)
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

overstates_power <- function(x) {
  !x$stochastic & power_lost_to_chance(x) > 0.01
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
#' @noRd
study_doubts <- function(table) {
  planned <- table[!is.na(table$distinct), ]
  impossible <- planned[!planned$feasible, ]
  overstated <- planned[overstates_power(planned), ]
  crowded <- planned[planned$feasible, ]
  crowded$by_chance <- vapply(scenario_list(crowded), resight_by_chance, 0)
  crowded <- crowded[crowded$by_chance > crowded$resight + 0.15, ]
  tell <- function(type, rows, ...) {
    if (nrow(rows) > 0) {
      caution(type, n = rows$n[1], years = rows$years[1], ..., scenarios = nrow(rows))
    }
  }
  c(
    tell("study_infeasible", impossible,
      needed = impossible$distinct[1], available = whales_available(impossible)[1]
    ),
    tell("study_without_chance", overstated),
    tell("study_repeats_whales", crowded,
      by_chance = crowded$by_chance[1], resight = crowded$resight[1]
    ),
    if (any(table$runs < 1000, na.rm = TRUE)) {
      caution("study_few_runs", runs = min(table$runs, na.rm = TRUE))
    }
  )
}

#' Make the result of a power analysis, and signal its doubts
#' @param table (`data.frame`) Scenarios and their results.
#' @param settings (`list`) From `scar_settings()`.
#' @inheritParams new_result
#' @inheritParams with_resight_shares
#' @noRd
new_scar_studies <- function(table, class, call, seed, settings, ..., efforts = table$n) {
  studies <- with_feasibility(with_resight_shares(table, efforts))
  # A rate that follows from the effort is no setting, so the table keeps its `NA`.
  table[c("distinct", "feasible")] <- studies[c("distinct", "feasible")]
  new_result(table, c(class, "scar_table"), call, seed,
    cautious = settings$cautious,
    cautions = merge_cautions(settings$cautions, signal_cautions(study_doubts(studies))), ...
  )
}
