# The verdict and the status of one stock among many.

#' @param limit (`list`) Its row of the `limits` of `read_region()`.
#' @param sources (`data.frame`) Its rows of `new_stock_sources()`.
#' @param normals (`list`) From `shared_normals()`.
#' @param settings (`list`) The `max_risk`, `level` and `accepted` of `assess_stocks()`.
#' @param blocks (`list`) The blocks on every stock.
#' @return A list: its `outcome` and its `sources`, each as a list of columns, and its `cautions`.
#' @noRd
judge_stock <- function(limit, sources, normals, settings, blocks) {
  draws <- draw_stock_deaths(sources, normals)
  outcome <- stock_deaths(sources, draws, settings$level)
  outcome$ratio <- outcome$deaths / limit$pbr
  conflicts <- limit$conflicts
  cautions <- c(conflicts$cautions, stock_blocks(limit, sources))
  if (is.na(outcome$ratio)) {
    verdict <- list(
      p_exact = NA_real_, verdict = "undetermined",
      reason = or_else(limit$reason, "The deaths are not known.")
    )
  } else {
    total <- list(sure = list(draws), spare = list(0))
    chance_at <- function(pbr) chance_over(new_standard(total, pbr))
    chance <- chance_at(limit$pbr)
    is_moot <- conflicts$lowest == limit$pbr || !is_acceptable(chance, settings$max_risk)
    if (!is_moot && !is_acceptable(chance_at(conflicts$lowest), settings$max_risk)) {
      cautions <- c(cautions, caution("lower_pbr", pbr = conflicts$lowest))
    }
    blocks <- c(blocks_among(cautions), blocks)
    blocks <- blocks[!names(blocks) %in% names(settings$accepted)]
    verdict <- stock_verdict(outcome, limit$pbr, chance, settings$max_risk, blocks)
    if (length(conflicts$cautions) > 0) {
      verdict$reason <- paste(verdict$reason, "The figures for its limit conflict.")
    }
  }
  share <- known_deaths(sources$deaths, sources$minimum) / limit$pbr
  status <- list(
    strategic = is_strategic(outcome$ratio, limit$listed),
    zero_goal = stock_zero_goal(sources, limit$pbr)
  )
  list(
    outcome = c(outcome, verdict, status), cautions = cautions,
    sources = c(sources, list(share_of_pbr = share, category = replace(
      fishery_category(share, sources$gear %in% TRUE), !sources$is_fishery, NA
    )))
  )
}

# One number if every source is exact. A source with a CV is log-normal about its deaths.
draw_stock_deaths <- function(sources, normals) {
  is_drawn <- varies(sources)
  sd <- sqrt(log1p(sources$cv[is_drawn]^2))
  total <- sum(sources$deaths[!is_drawn])
  for (i in seq_along(sd)) total <- total + sources$deaths[is_drawn][i] * exp(sd[i] * normals[[i]])
  total
}

# To know only that deaths are at least 0 is to know nothing.
known_deaths <- function(deaths, minimum) {
  replace(deaths, minimum & deaths == 0, NA)
}

#' @param draws (`numeric`) From `draw_stock_deaths()`.
#' @inheritParams judge_stock
#' @inheritParams assess_stocks
#' @noRd
stock_deaths <- function(sources, draws, level) {
  total <- function(column, on = TRUE) {
    known_deaths(sum(sources[[column]][on]), any(sources$minimum[on]))
  }
  limits <- c(NA_real_, NA_real_)
  if (length(draws) > 1) limits <- stats::quantile(draws, interval_probs(level), names = FALSE)
  list(
    deaths = total("deaths"), least_deaths = sum(sources$least_deaths),
    minimum = any(sources$minimum), lcl = limits[1], ucl = limits[2],
    gear_deaths = if (anyNA(sources$gear)) NA_real_ else total("deaths", sources$gear)
  )
}

# A minimum can show that the goal is missed, and deaths of all causes that it is met.
stock_zero_goal <- function(sources, pbr) {
  may_be_gear <- !sources$gear %in% FALSE
  meets <- function(on) meets_zero_goal(sum(sources$deaths[on]) / pbr)
  if (isFALSE(meets(sources$gear %in% TRUE))) {
    return(FALSE)
  }
  if (isTRUE(meets(may_be_gear)) && !any(sources$minimum[may_be_gear])) TRUE else NA
}

stock_blocks <- function(limit, sources) {
  year <- limit$year[!is.na(limit$year)]
  no_cv <- is.infinite(sources$cv) & sources$deaths > 0
  c(
    if (any(sources$minimum)) caution("minimum_stated", sources = sources$source[sources$minimum]),
    if (any(no_cv)) caution("unknown_cv", sources = sources$source[no_cv]),
    if (!any(sources$minimum) && limit$stated_deaths > 1.05 * sum(sources$deaths) + 0.05) {
      caution("deaths_left_out", stated = limit$stated_deaths, listed = sum(sources$deaths))
    },
    age_cautions(year, year, sources[!is.na(sources$last), ]),
    if (isTRUE(is_high_r_max(limit$r_max))) caution("high_r_max", r_max = limit$r_max)
  )
}

#' @param outcome (`list`) From `stock_deaths()`, with the `ratio`.
#' @inheritParams verdict_from
#' @inheritParams compare_deaths
#' @noRd
stock_verdict <- function(outcome, pbr, chance, max_risk, blocks) {
  verdict <- verdict_from(outcome$least_deaths / pbr, chance, max_risk, blocks)
  of_chance <- if (is_over(outcome$ratio, 1)) {
    "The range of the deaths spans PBR."
  } else if (!is.na(outcome$ucl)) {
    sprintf(
      "The chance that deaths exceed PBR is %s.", describe_exceedance(chance, outcome$minimum)
    )
  } else {
    "The deaths, which have no stated error, are no more than PBR."
  }
  reason <- switch(verdict,
    exceeds = "The deaths exceed PBR.",
    within = of_chance,
    uncertain = c(if (!is_acceptable(chance, max_risk)) of_chance, brief_blocks(blocks))
  )
  list(p_exact = chance, verdict = verdict, reason = paste(reason, collapse = " "))
}

brief_blocks <- function(blocks) {
  words <- unname(c(
    minimum = "The deaths are only a minimum.", unknown_cv = "The error of the deaths is unknown.",
    old_abundance = "The survey is over eight years older than the deaths.",
    old_deaths = "A record of deaths ends over eight years before the other data.",
    conflict = "The table also gives a lower PBR, by which the stock is not cleared."
  )[names(blocks)])
  replace(words, is.na(words), word_cautions(blocks[is.na(words)]))
}
