#' The one-row table of an assessment
#' @param deaths (`uncertain_deaths`) The deaths.
#' @param compared (`list`) From `compare_deaths()`.
#' @param cuts (`numeric`) From `cuts_by_draw()`.
#' @inheritParams assess_stock
#' @noRd
assessment_outcome <- function(deaths, compared, cuts, max_risk) {
  yearly <- compared$table[1, ]
  percent <- compared$table[2, ]
  cut <- high_quantile(cuts, max_risk)
  outcome <- data.frame(
    deaths = yearly$estimate, lcl = yearly$lcl, ucl = yearly$ucl, pbr = yearly$limit,
    p_exceed = yearly$p_exceed, mc_se = yearly$mc_se, max_risk, cut = min(cut, 1),
    percent = percent$estimate, limit_percent = percent$limit, p_exceed_percent = percent$p_exceed,
    gear_deaths = deaths$estimates$gear, other_deaths = deaths$estimates$other_deaths %||% 0,
    cut_is_enough = cut <= 1, p_exact = exact_chance(compared)
  )
  with_verdict(outcome, deaths$minimum)
}

# The truth is one more draw, so of very few draws, none above PBR is no evidence.
exact_chance <- function(compared) {
  draws <- compared$draws$deaths
  n <- length(draws)
  chance <- max(compared$p_exact, compared$table$p_exceed[1])
  if (n < 100 && any(draws != draws[1])) (n * chance + 1) / (n + 1) else chance
}

# A minimum can show that a stock is in trouble, but never that it is safe.
with_verdict <- function(outcome, minimum) {
  outcome$ratio <- over_pbr(outcome$deaths, outcome$pbr)
  outcome$verdict <- if (outcome$ratio > 1) {
    "exceeds"
  } else if (!minimum && isTRUE(outcome$p_exact <= outcome$max_risk)) {
    "within"
  } else {
    "uncertain"
  }
  outcome
}

# The draws ask for no cut, but are not evidence enough to clear the stock.
is_undecided <- function(outcome) {
  outcome$cut == 0 && outcome$verdict != "within"
}

over_pbr <- function(deaths, pbr) {
  if (deaths == 0) 0 else deaths / pbr
}

#' The cut in gear that each draw needs: `Inf` where other deaths alone pass PBR
#' @param draws (`data.frame`) From `with_death_rates()`.
#' @param pbr (`numeric(1)`) The PBR.
#' @noRd
cuts_by_draw <- function(draws, pbr) {
  room <- pbr - (draws$other_deaths %||% 0)
  cuts <- replace(1 - room / draws$gear, room < 0, Inf)
  replace(cuts, draws$deaths <= pbr, 0)
}

# The type 1 quantile is one of the draws, so the cut is 0 exactly when the risk is already met.
high_quantile <- function(values, max_risk) {
  stats::quantile(values, 1 - max_risk, type = 1, names = FALSE)
}

#' The inputs, in order of what knowing each would do to the decision
#' @param draws (`data.frame`) From `draw_deaths()`.
#' @param limit (`data.frame`) From `pbr_table()`.
#' @inheritParams assessment_outcome
#' @noRd
input_importance <- function(deaths, draws, limit, max_risk) {
  if_known <- function(input) {
    draws[[input]] <- deaths$estimates[[input]]
    draws <- with_death_rates(draws, deaths$years)
    if (input == "abundance") {
      limit <- pbr_table(new_uncertain(limit$abundance), limit$r_max, limit$recovery)
    }
    data.frame(
      cut_if_known = high_quantile(cuts_by_draw(draws, limit$pbr), max_risk),
      ratio_if_known = over_pbr(high_quantile(draws$deaths, max_risk), limit$pbr)
    )
  }
  inputs <- names(deaths$inputs)
  cv <- vapply(deaths$inputs, `[[`, 0, "cv")
  table <- data.frame(
    input = inputs, estimate = unlist(deaths$estimates[inputs]), cv,
    share = if (any(cv > 0)) proportions(log1p(cv^2)) else 0,
    do.call(rbind, lapply(inputs, if_known))
  )
  table <- table[order(cv == 0, table$cut_if_known, table$ratio_if_known), ]
  table$cut_if_known <- pmin(table$cut_if_known, 1)
  rownames(table) <- NULL
  table
}
