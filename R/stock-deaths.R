#' Yearly deaths and the stock that they are set against, with all that it takes to draw them again
#' @param read (`list`) From `read_deaths()`.
#' @param surveyed,trend (`uncertain`) As for `stock_state()`.
#' @param seed (`integer(1)`) From `resolve_seed()`.
#' @inheritParams mortality
#' @return `read`, with the `abundance` among its `inputs`, and with `surveyed`, `growth`,
#'   `n_draws`, `seed`, the kinds of block that were `checked`, and all the `cautions`.
#' @noRd
new_deaths <- function(read, surveyed, trend, n_draws, seed) {
  state <- stock_state(surveyed, trend, read$sources, seed)
  inputs <- read$inputs
  inputs$abundance <- state$abundance
  n_draws <- count_paired_draws(inputs, check_integer(n_draws, min = 2))
  check_peak_memory(100 * (1 + length(inputs)) * n_draws, "The draws", "Lower `n_draws`.")
  used <- c(inputs, list(state$growth))
  deaths <- list(
    sources = read$sources, inputs = inputs, surveyed = surveyed, growth = state$growth,
    n_draws = n_draws, seed = seed,
    checked = unique(c("minimum", state$checked, unlist(lapply(used, `[[`, "checked"))))
  )
  deaths$cautions <- merge_cautions(
    inherited_cautions(used), state$cautions, impossible_deaths_caution(deaths)
  )
  deaths
}

#' The `new_deaths()` that a result keeps
#' @param x (`entanglement_mortality` or `stock_assessment`) The result.
#' @noRd
deaths_of <- function(x) {
  deaths <- result_info(x)$deaths
  sources <- if (is.list(deaths)) deaths$sources
  if (!is.data.frame(sources)) stop_damaged("deaths$sources", "is not a table")
  for (name in union(stats::na.omit(unlist(sources[source_inputs])), "abundance")) {
    check_uncertain(deaths$inputs[[name]], paste0("deaths$inputs$", name))
  }
  deaths
}

source_inputs <- c("cases", "fatal", "detected")

count_paired_draws <- function(inputs, default) {
  given <- Filter(function(input) isTRUE(input[["paired"]]), inputs)
  supplied <- lengths(lapply(given, `[[`, "draws"))
  if (length(unique(supplied)) > 1) {
    stop_cetastat(c(
      "The draws cannot be paired: {.arg {names(supplied)}} have {supplied} of them.",
      i = "Give vectors of one length."
    ), "argument")
  }
  if (length(supplied) > 0) supplied[[1]] else default
}

#' Draw the inputs
#'
#' Abundance is drawn last, so that the deaths are the same whatever they are set against.
#'
#' @param deaths (`list`) From `new_deaths()`.
#' @return Three lists of each input's draws: the `central` ones, and the same moved to the exact
#'   limits that make deaths `low` and `high`. Every decision rests on the `high` ones.
#' @noRd
draw_deaths <- function(deaths) {
  inputs <- deaths$inputs[order(names(deaths$inputs) == "abundance")]
  central <- with_seed(deaths$seed, draw_inputs(inputs, deaths$n_draws))
  brackets <- Map(bracket_draws, inputs, central)
  divides <- names(inputs) %in% c(deaths$sources$detected, "abundance")
  list(
    central = central, low = Map(`[[`, brackets, ifelse(divides, "high", "low")),
    high = Map(`[[`, brackets, ifelse(divides, "low", "high"))
  )
}

estimates_of <- function(deaths) {
  lapply(deaths$inputs, `[[`, "estimate")
}

#' Each source's deaths a year, from values of the inputs
#'
#' A count's upper limit allows for one more case than was seen. The sum of many counts needs that
#' allowance only once (Fay and Feuer 1997), or else the same cases would seem more for being split
#' by source. So each source's allowance is kept apart, and the total takes the largest.
#'
#' @param values (`list`) A number or draws for each input.
#' @param least (`list`) The values of the counts without their allowance.
#' @inheritParams draw_deaths
#' @return Two lists by source, `sure` and `spare`, which add up to its deaths.
#' @noRd
deaths_by_source <- function(deaths, values, least = values) {
  sources <- deaths$sources
  rates <- function(cases, detected) {
    rlang::set_names(nm = sources$source, lapply(seq_len(nrow(sources)), function(i) {
      share <- function(name) if (is.na(name)) 1 else values[[name]]
      # A limit's draws can reach 0 or infinity, and where nothing dies there is nothing to scale.
      without_nan(cases[[i]] * (share(sources$fatal[i]) / (sources$years[i] * share(detected[i]))))
    }))
  }
  sure <- values[sources$cases]
  spare <- as.list(numeric(length(sure)))
  counted <- c("uncertain_count", "uncertain_curves")
  for (i in which(vapply(deaths$inputs[sources$cases], inherits, NA, counted))) {
    spare[[i]] <- pmax(sure[[i]] - least[[sources$cases[i]]], 0)
    sure[[i]] <- sure[[i]] - spare[[i]]
  }
  parts_by <- function(detected) lapply(list(sure = sure, spare = spare), rates, detected)
  parts <- parts_by(sources$detected)
  if (is.null(values[["all_deaths"]])) {
    return(parts)
  }
  # Only what is added for the cases that were not found can be too many.
  found <- parts_by(rep(NA, nrow(sources)))
  room <- pmax(values$all_deaths - total_deaths(found), 0)
  kept <- pmin(without_nan(room / (total_deaths(parts) - total_deaths(found))), 1)
  Map(Map, list(function(all, found) found + without_nan((all - found) * kept)), parts, found) |>
    rlang::set_names(names(parts))
}

#' @param parts (`list`) From `deaths_by_source()`.
#' @param on (`logical` or `integer`) The sources to add up.
#' @noRd
total_deaths <- function(parts, on = TRUE) {
  Reduce(`+`, parts$sure[on], 0) + Reduce(pmax, parts$spare[on], 0)
}

#' The deaths by source on each side of `draw_deaths()`, and at the `estimate`
#' @param draws (`list`) From `draw_deaths()`.
#' @inheritParams draw_deaths
#' @noRd
deaths_by_side <- function(deaths, draws) {
  c(
    lapply(draws, deaths_by_source, deaths = deaths, least = draws$low),
    list(estimate = deaths_by_source(deaths, estimates_of(deaths)))
  )
}

#' The estimate of some sources' deaths, and its exact limits
#' @param sides (`list`) From `deaths_by_side()`.
#' @param per (`list`) What to divide each side by.
#' @inheritParams total_deaths
#' @inheritParams mortality
#' @noRd
summarise_deaths <- function(sides, level, on = TRUE, per = list()) {
  total <- function(side) without_nan(total_deaths(sides[[side]], on) / (per[[side]] %||% 1))
  at <- function(side, p) stats::quantile(total(side), p, names = FALSE)
  probs <- interval_probs(level)
  data.frame(
    estimate = total("estimate"), median = at("central", 0.5), lcl = at("low", probs[1]),
    ucl = at("high", probs[2])
  )
}

#' Deaths against PBR, and as a percentage of abundance against its limit: the table of
#' `mortality()`
#' @param pbr (`numeric(1)`) The PBR.
#' @inheritParams deaths_by_side
#' @inheritParams summarise_deaths
#' @inheritParams mortality
#' @noRd
compare_deaths <- function(deaths, draws, sides, pbr, limit_percent, level) {
  against <- function(quantity, limit, per = list()) {
    chance <- function(side) chance_over(new_standard(sides[[side]], limit * (per[[side]] %||% 1)))
    p_exceed <- chance("central")
    data.frame(quantity, summarise_deaths(sides, level, per = per), limit, p_exceed,
      mc_se = sqrt(p_exceed * (1 - p_exceed) / deaths$n_draws), p_exact = chance("high")
    )
  }
  values <- c(draws, list(estimate = estimates_of(deaths)))
  hundredths <- lapply(values, function(side) side$abundance / 100)
  rbind(against("deaths", pbr), against("percent", limit_percent, hundredths))
}

check_limit_percent <- function(limit_percent) {
  check_number(limit_percent, above = 0, max = 100)
}

describe_death_inputs <- function(deaths) {
  estimates <- estimates_of(deaths)
  value <- function(input, format, text) {
    if (!is.na(input)) sprintf(text, format(estimates[[input]]))
  }
  label <- function(input) paste0("", sprintf(" (%s)", deaths$inputs[[input]]$label))
  sources <- vapply(split(deaths$sources, seq_len(nrow(deaths$sources))), function(one) {
    paste0(
      value(one$cases, format_number, if (is.na(one$fatal)) "%s deaths" else "%s entanglements"),
      label(one$cases), if (nrow(deaths$sources) > 1) sprintf(" (%s)", one$source), " in ",
      describe_period(one), value(one$detected, format_percent, ", as %s of all cases"),
      value(one$fatal, format_percent, ", %s fatal")
    )
  }, "")
  paste0(
    "From ", paste(sources, collapse = "; "), if (length(sources) > 1) ";" else ",",
    value("abundance", format_number, " and an abundance of %s"), label("abundance"),
    sprintf(" in %s", deaths$inputs$abundance$year), "."
  )
}

#' The years that some sources cover, in words
#' @param sources (`data.frame`) Rows of those from `read_deaths()`.
#' @noRd
describe_period <- function(sources) {
  number <- paste(format_number(sources$years), ifelse(sources$years == 1, "year", "years"))
  dated <- sprintf("%s from %s to %s", number, sources$first, sources$last)
  dated <- ifelse(sources$first == sources$last, sources$last, dated)
  ifelse(is.na(sources$last), number, dated)
}
