#' The checked settings of a photo study, or `NULL` if none is asked for
#' @inheritParams assess_stock
#' @return The list of `scar_settings()`, with `power` and `years`.
#' @noRd
photo_study <- function(prevalence, survival, growth, photo_years, power, alpha, resight) {
  given <- lengths(list(prevalence = prevalence, survival = survival, growth = growth)) > 0
  if (!any(given)) {
    return(NULL)
  }
  if (!all(given)) {
    stop_cetastat("The photo effort needs {.arg {names(given)[!given]}} too.", "argument")
  }
  check_number(power, above = 0, below = 1)
  check_scar_years(photo_years)
  # Checked now, since no study is planned if it turns out that no cut is needed.
  study <- scar_settings(survival, growth, 1, prevalence, 1, resight, alpha)
  given <- setdiff(scar_setting_names, if (is.null(resight)) "resight")
  for (name in given) check_number(study[[name]], arg = name)
  c(study, list(power = power, years = sort(unique(photo_years))))
}

#' The photo effort that would show a cut, or `NULL` if there is no study or no cut to show
#' @param study (`list` or `NULL`) From `photo_study()`.
#' @param stock (`list`) From `photographed_stock()`.
#' @inheritParams cetastat-parallel
#' @noRd
photo_effort <- function(study, stock, seed, threads) {
  if (is.null(study) || !isTRUE(stock$cut > 0)) {
    return(NULL)
  }
  reduction <- if (isTRUE(stock$scars > 0.005)) min(stock$cut, stock$scars) else stock$cut
  study[c("population", "reduction")] <- list(max(round(stock$abundance), 1), min(reduction, 1))
  how <- scar_method(NULL, NULL, seed, stochastic = TRUE)
  reason <- if (stock$fatal >= 0.95) {
    sprintf(
      "%s of entanglements kill, and only survivors carry scars.", format_percent(stock$fatal, 3)
    )
  } else if (isTRUE(stock$scars <= 0.005)) {
    sprintf(
      "Option %s is not known to leave fewer survivors of entanglement, so scars may even rise.",
      format_values(stock$option)
    )
  }
  if (!is.null(reason)) {
    reason <- paste(reason, "Count the deaths instead.")
    search <- function(scenarios) lapply(scenarios, function(each) out_of_reach(NA_real_, reason))
  } else {
    study$cautions <- merge_cautions(study$cautions, photo_plan_cautions(study, stock))
    search <- scenario_search(how, NULL, threads, "threads")
  }
  plan_studies(study$power, NULL, study$years, study, how, search, call = NULL)
}

#' An assessment's `abundance`, the `fatal` fraction over all its gear, its `cut`, and whether that
#' is only a `minimum`. With options, also the leading `option` and its cut in `scars`.
#' @inheritParams open_assessment
#' @noRd
photographed_stock <- function(x) {
  deaths <- deaths_of(x)
  in_gear <- function(values) total_deaths(deaths_by_source(deaths, values), deaths$sources$gear)
  estimates <- estimates_of(deaths)
  estimates$all_deaths <- NULL
  # With no case at all, the sources count alike.
  estimates[deaths$sources$cases] <- lapply(estimates[deaths$sources$cases], max, 1e-9)
  all_fatal <- replace(estimates, stats::na.omit(deaths$sources$fatal), 1)
  fatal <- in_gear(estimates) / in_gear(all_fatal)
  lead <- if (!is.null(x$options)) leading_option(x$options)
  list(
    abundance = x$pbr$abundance, fatal = fatal, cut = x$outcome$cut, minimum = is_minimum(x),
    # Scars are on those that are entangled and do not die.
    option = lead$label, scars = (lead$cut_entanglements - fatal * lead$cut) / (1 - fatal)
  )
}

#' What the rest of an assessment says against its photo plan
#'
#' A prevalence `p` is kept up by `p` new scars for each birth. Each of those stands for
#' `fatal / (1 - fatal)` deaths, which cannot add up to more than all the deaths in the stock.
#'
#' @inheritParams photo_effort
#' @noRd
photo_plan_cautions <- function(study, stock) {
  scars <- study$prevalence * scar_rates(study$survival, study$growth, study$prevalence)$birth
  deaths <- scars * stock$fatal / (1 - stock$fatal)
  c(
    if (deaths > 1 - study$survival) {
      raise_caution("photo_plan_scars",
        fatal = stock$fatal, deaths = deaths, survival = study$survival
      )
    },
    if (stock$minimum) raise_caution("photo_plan_minimum")
  )
}

describe_photo_effort <- function(photos) {
  photos <- as.data.frame(photos)
  planned <- photos[photos$feasible, ]
  failed <- photos[!photos$feasible, ]
  efforts <- sprintf("%s whales a year until year %d", format_number(planned$n), planned$years)
  cautious <- planned[["n_cautious"]]
  paste(collapse = " ", c(
    if (nrow(planned) > 0) {
      sprintf(
        "For scars to show a cut of %s in entanglements with a chance of %s, photograph %s, %s.",
        format_cut(photos$reduction[1]), format_percent(photos$target[1], 3),
        paste(efforts, collapse = ", or "), "starting in the year that it takes effect (year 0)"
      )
    },
    if (length(cautious) > 0) {
      sprintf(
        "At the unfavourable limits of the photo estimates, the study until year %d %s.",
        planned$years, ifelse(
          is.na(cautious), "is out of reach", paste("needs", format_number(cautious), "a year")
        )
      )
    },
    vapply(unique(failed$reason), function(reason) {
      years <- paste(failed$years[failed$reason == reason], collapse = " or ")
      sprintf("A photo study that ends in year %s cannot show the cut. %s", years, reason)
    }, "")
  ))
}

readable_photo_effort <- function(photos) {
  photos <- as.data.frame(photos)
  photos[!photos$feasible, c("n", "distinct", "power")] <- NA
  list2DF(Filter(Negate(is.null), list(
    "Last year" = photos$years, "Whales a year" = photos$n,
    "Whales a year, at worst" = photos[["n_cautious"]], "Different whales" = photos$distinct,
    "Chance of detection" = ifelse(photos$feasible, format_percent(photos$power), "No plan"),
    Scarred = photos$prevalence, Survival = photos$survival,
    Growth = format_number(photos$growth, 5)
  )))
}
