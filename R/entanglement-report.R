two_list_assumptions <- paste(
  "Being on one list is assumed not to change the chance of being on the other. Incidents that",
  "draw attention reach both, and whales that swim off with gear reach neither: both make the",
  "figure too low."
)

#' @export
report_section.chapman_estimate <- function(x, ...) {
  info <- result_info(x)
  envelope <- summary(x)
  findings <- vapply(seq_len(nrow(envelope)), function(i) {
    describe_envelope(envelope[i, ], info$level)
  }, "")
  new_section(x, "Entanglements from two lists", findings,
    figures = list("The estimate at each number of whales on both lists" = plot(x)),
    tables = list("Chapman estimates" = plain_table(x)),
    notes = c(two_list_assumptions, describe_scaled_lists(info$scale)),
    chapter = "deaths", references = "maclennan"
  )
}

describe_envelope <- function(row, level) {
  whales <- whales_of_species(row)
  if (row$m2_max == 0) {
    return(sprintf(
      "With none on both lists, the %s entangled have no estimate. The %s interval starts at %s.",
      whales, format_percent(level, 4), format_number(row$lcl)
    ))
  }
  if (row$m2_min == row$m2_max) {
    return(sprintf(
      "The estimated number of %s entangled is %s.",
      whales, format_estimate(row$estimate_min, row$lcl, row$ucl, level)
    ))
  }
  span <- function(low, high) {
    paste(format_number(low), if (is.finite(high)) paste("to", format_number(high)) else "or more")
  }
  sprintf(
    "With %s on both lists, the estimated number of %s entangled is %s (%s interval %s).",
    span(row$m2_min, row$m2_max), whales, span(row$estimate_min, row$estimate_max),
    format_percent(level, 4), span(row$lcl, row$ucl)
  )
}

whales_of_species <- function(table) {
  species <- table[["species"]]
  if (is.null(species)) "whales" else sprintf("whales (%s)", format_values(species))
}

describe_scaled_lists <- function(scale) {
  if (scale != 1) sprintf("The figures are scaled by %s, taken as exact.", format_number(scale))
}

#' @export
report_section.chapman_bound <- function(x, ...) {
  info <- result_info(x)
  finding <- sprintf(
    "No whale is on both lists. With %s confidence, more than %s %s were entangled.",
    format_percent(info$level, 4), format_number(x$lcl), whales_of_species(x)
  )
  new_section(x, "Lower bound on entanglements", finding,
    tables = list("The two lists and the bound" = plain_table(x)),
    notes = c(two_list_assumptions, describe_scaled_lists(info$scale)),
    chapter = "deaths", references = "maclennan"
  )
}

#' @export
report_section.incident_matches <- function(x, ...) {
  info <- result_info(x)
  lists <- summary(x)
  finding <- sprintf(
    "Of the %s, %d on record and %d from interviews, %s on both lists.",
    whales_of_species(lists), lists$n1, lists$n2,
    ifelse(
      lists$m2_min == lists$m2_max, paste(lists$m2_min, ifelse(lists$m2_min == 1, "is", "are")),
      paste(lists$m2_min, "to", lists$m2_max, "may be")
    )
  )
  placed <- function(records) any(records$used & !is.na(records$lat + records$lon))
  new_section(x, "Whales on both lists", finding,
    figures = if (placed(x$incidents) || placed(x$whales)) {
      list("Incident records, and the reach of ports that reported whales" = plot(x))
    } else {
      list()
    },
    tables = list("The two lists by species" = lists),
    notes = c(
      sprintf(
        paste(
          "A pair is possible if it is of one species, within the vessel's radius plus %s km, and",
          "within %s days. Carcasses drift and whales tow gear, so true duplicates can be missed."
        ),
        format_number(info$buffer_km), format_number(info$slack_days)
      ),
      if (!all(x$whales$used)) "Undated whales were left out, unless definitely paired."
    ),
    chapter = "deaths", references = "maclennan"
  )
}

#' @export
report_section.active_vessels <- function(x, ...) {
  total <- summary(x)
  finding <- sprintf(
    "About %s of %s registered creel vessels are active.",
    format_number(total$vessels), format_number(total$registered)
  )
  new_section(x, "Active vessels", finding,
    figures = list("Jobs predicted from the register against jobs reported" = plot(x)),
    tables = list("Active vessels by district" = plain_table(x)),
    notes = "Creel vessels are assumed to be idle as often as the other vessels of their district.",
    chapter = "deaths", references = "maclennan"
  )
}

#' @export
report_section.interview_extrapolation <- function(x, ...) {
  info <- result_info(x)
  total <- x[nrow(x), ]
  estimate <- if (is.na(total$lcl)) {
    format_number(total$estimate)
  } else {
    format_estimate(total$estimate, total$lcl, total$ucl, info$level)
  }
  finding <- sprintf(
    "The whales (%s) reported in %s interviews number %s. For all %s vessels, the estimate is %s.",
    format_values(info$response), format_number(total$interviews), format_number(total$whales),
    format_number(total$vessels), estimate
  )
  table <- plain_table(x)
  shown <- !names(table) %in% c("var_whales", "weight", "variance", "df")
  new_section(x, "Entanglements from interviews", finding,
    figures = list("Estimated entanglements by stratum" = plot(x)),
    tables = list("Interviews and estimates by stratum" = table[shown]),
    diagnostics = list("The variance of each stratum" = table[c(1, which(!shown))]),
    notes = paste(
      "The interval covers sampling error only. The vessels are taken as known, the fishers as a",
      "random sample, and their memories as complete."
    ),
    chapter = "deaths", references = "maclennan"
  )
}

#' @export
report_section.entanglement_shares <- function(x, ..., labels = NULL) {
  known <- x[x$n > 0, ]
  group <- paste(known[["species"]], known$variable)
  top <- known[known$x == stats::ave(known$x, group, FUN = max), ]
  finding <- sprintf(
    'Of %d %s whose %s is known, "%s" accounts for %d: %s (%s interval %s to %s).',
    top$n, whales_of_species(top), relabel(top$variable, labels), top$category, top$x,
    format_percent(top$estimate),
    format_percent(result_info(x)$level, 4), format_percent(top$lcl), format_percent(top$ucl)
  )
  # The finding says all that there is to say of two categories, if no case is unknown.
  has_more <- nrow(x) > 2 || any(x$unknown > 0)
  new_section(x, "How whales were entangled", finding,
    figures = list("Shares of the known cases" = if (has_more) plot(x)),
    tables = list("Whales by category" = if (has_more) plain_table(x)),
    notes = "Cases of unknown category are assumed to be like the known ones.",
    chapter = "deaths", references = "maclennan"
  )
}

#' @export
report_section.risk_regression <- function(x, ..., labels = NULL) {
  info <- result_info(x)
  slopes <- x$terms[x$terms$term != "(Intercept)", ]
  effect <- if (x$fit$method == "linear") {
    paste("changes by", format_estimate(slopes$estimate, slopes$lcl, slopes$ucl, info$level))
  } else {
    ratio <- format_estimate(slopes$rate_ratio, slopes$ratio_lcl, slopes$ratio_ucl, info$level)
    paste("is multiplied by", ratio)
  }
  finding <- sprintf(
    "For each unit of %s, the rate of whales (%s) per %s %s. %s",
    coefficient_words(slopes$term, labels), relabel(info$response, labels), info$unit, effect,
    ifelse(
      slopes$lcl > 0 | slopes$ucl < 0, "The data point to an effect.",
      "The data are consistent with no effect."
    )
  )
  covariates <- names(x$effects)
  figures <- relabel_titles(lapply(covariates, plot, x = x), covariates, labels)
  terms <- replace(x$terms, "term", list(coefficient_words(x$terms$term, labels)))
  new_section(x, "What goes with entanglement", finding,
    figures = stats::setNames(figures, paste("Rate against", relabel(covariates, labels))),
    tables = list(Coefficients = terms, Fit = x$fit),
    notes = "Ways of fishing tend to go together, so an association does not show a cause.",
    chapter = "risk", references = "maclennan"
  )
}
