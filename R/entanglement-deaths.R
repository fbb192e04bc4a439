#' Yearly deaths, as a `new_uncertain()` that holds all it takes to draw them again
#' @param inputs (`list`) `entanglements`, `fatal`, `abundance`, and perhaps `detected` and
#'   `other_deaths`, each an `uncertain`.
#' @param seed (`integer(1)`) From `resolve_seed()`.
#' @inheritParams mortality
#' @noRd
uncertain_deaths <- function(inputs, years, n_draws, seed) {
  n_draws <- count_paired_draws(inputs, check_integer(n_draws, min = 2))
  check_peak_memory(320 * n_draws, "The draws", "Lower `n_draws`.")
  estimates <- with_death_rates(lapply(inputs, `[[`, "estimate"), years)
  new_uncertain(estimates$deaths, "deaths",
    inputs = inputs, estimates = estimates, years = years, n_draws = n_draws, seed = seed,
    quantity = "deaths", minimum = isTRUE(inputs$entanglements$minimum), cv = NA_real_,
    cautions = inherited_cautions(inputs)
  )
}

#' @export
as_uncertain.entanglement_mortality <- function(x, arg, ...) {
  info <- result_info(x)
  uncertain_deaths(info$inputs, info$years, info$n_draws, info$seed)
}

count_paired_draws <- function(inputs, default) {
  supplied <- lengths(lapply(Filter(function(input) isTRUE(input$paired), inputs), `[[`, "draws"))
  if (length(unique(supplied)) > 1) {
    stop_cetastat(c(
      "The draws cannot be paired: {.arg {names(supplied)}} have {supplied} of them.",
      i = "Give vectors of one length."
    ), "argument")
  }
  if (length(supplied) > 0) supplied[[1]] else default
}

#' Draw the inputs, and the deaths that they make
#'
#' Abundance is drawn last, so that the deaths are the same whatever they are set against.
#'
#' @param deaths (`uncertain_deaths`) The deaths.
#' @return A data frame with a column for each input, `gear`, `deaths` and `percent`.
#' @noRd
draw_deaths <- function(deaths) {
  inputs <- deaths$inputs[order(names(deaths$inputs) == "abundance")]
  draws <- with_seed(deaths$seed, lapply(inputs, draw_uncertain, deaths$n_draws))
  with_death_rates(draws, deaths$years)
}

with_death_rates <- function(values, years) {
  values <- as.list(values)
  gear <- values$entanglements * values$fatal / (years * (values$detected %||% 1))
  # A limit's draws can reach 0 or infinity, and where nothing dies there is nothing to scale.
  values$gear <- replace(gear, is.nan(gear), 0)
  values$deaths <- values$gear + (values$other_deaths %||% 0)
  values$percent <- replace(100 * values$deaths / values$abundance, values$deaths == 0, 0)
  list2DF(values)
}

#' The draws again, with every input at its `bracket_draws()`
#' @param draws (`data.frame`) From `draw_deaths()`.
#' @inheritParams draw_deaths
#' @return A list of tables like `draws`: `exact`, for `low` and `high` deaths; `shown`, the same
#'   but moving only the inputs that bring their own interval; and the `highest` deaths.
#' @noRd
bracket_deaths <- function(deaths, draws) {
  inputs <- deaths$inputs
  brackets <- Map(function(input, name) {
    bracket <- bracket_draws(input, draws[[name]])
    divides <- name %in% c("detected", "abundance")
    if (divides) list(low = bracket$high, high = bracket$low) else bracket
  }, inputs, names(inputs))
  at_side <- function(side, moved = names(inputs)) {
    draws[moved] <- lapply(brackets[moved], function(bracket) bracket[[side]] %||% bracket$high)
    with_death_rates(draws, deaths$years)
  }
  own <- names(Filter(function(input) isTRUE(input$own_interval), inputs))
  sides <- c(low = "low", high = "high")
  exact <- lapply(sides, at_side)
  goes_higher <- any(vapply(brackets, function(bracket) "highest" %in% names(bracket), NA))
  list(
    exact = exact, shown = lapply(sides, at_side, own),
    highest = if (goes_higher) at_side("highest") else exact$high
  )
}

#' Deaths against PBR, and as a percentage of abundance against its limit
#' @param pbr (`numeric(1)`) The PBR.
#' @inheritParams draw_deaths
#' @inheritParams mortality
#' @return A list: the `table` of [mortality()], its `cautions`, the `draws`, and `p_exact`, the
#'   chance of passing PBR by the exact limits.
#' @noRd
compare_deaths <- function(deaths, pbr, limit_percent, level) {
  check_number(limit_percent, above = 0, max = 100)
  check_level(level)
  draws <- draw_deaths(deaths)
  brackets <- bracket_deaths(deaths, draws)
  limits_of <- function(sides, quantity) {
    values <- lapply(sides, `[[`, quantity)
    unname(mapply(stats::quantile, values, interval_probs(level), names = FALSE))
  }
  against <- function(quantity, limit) {
    shown <- limits_of(brackets$shown, quantity)
    p_exceed <- mean(draws[[quantity]] > limit)
    data.frame(quantity,
      estimate = deaths$estimates[[quantity]], median = stats::median(draws[[quantity]]),
      lcl = shown[1], ucl = shown[2], limit, p_exceed,
      mc_se = sqrt(p_exceed * (1 - p_exceed) / nrow(draws))
    )
  }
  table <- rbind(against("deaths", pbr), against("percent", limit_percent))
  # No interval of a minimum holds the truth, and an exact one would seem to.
  short <- if (!deaths$minimum) {
    short_interval_caution(table[1, ], limits_of(brackets$exact, "deaths"))
  }
  list(
    table = table, cautions = merge_cautions(deaths$cautions, short), draws = draws,
    p_exact = mean(brackets$highest$deaths > pbr)
  )
}

short_interval_caution <- function(row, exact) {
  if (diff(exact) > 1.08 * (row$ucl - row$lcl)) {
    warn_caution(sprintf(
      "With so few cases, the interval of deaths may be too short. The exact one is %s to %s.",
      format_number(exact[1]), format_number(exact[2])
    ), "few_cases")
  }
}

describe_death_inputs <- function(inputs, years) {
  value <- function(input, format, text) {
    if (!is.null(inputs[[input]])) sprintf(text, format(inputs[[input]]$estimate))
  }
  label <- function(input) paste0("", sprintf(" (%s)", inputs[[input]]$label))
  paste0(
    value("entanglements", format_number, "From %s entanglements"), label("entanglements"),
    " in ", format_number(years), if (years == 1) " year" else " years",
    value("detected", format_percent, ", as %s of all cases"),
    value("fatal", format_percent, ", %s fatal"),
    value("other_deaths", format_number, ", other deaths of %s a year"),
    value("abundance", format_number, ", and an abundance of %s"), label("abundance"), "."
  )
}
