scar_projection_note <- paste(
  "Scars never fade, calves have none, scars do not change survival, and no whale enters or leaves",
  "the population. Before the cut, new scars just balanced the dilution by births."
)

scar_power_notes <- c(
  scar_projection_note,
  paste(
    "Whales are photographed at random, one season a year, starting in the year of the cut. A",
    "change is detected when a logistic regression of scar on year finds a trend (Derville et al.)."
  )
)

scar_photo_note <- paste(
  "Scars show only the entanglements that a whale survived, on the parts that were photographed.",
  "They give a lower limit on entanglement."
)

#' `"3"`, or `"3 to 5"` if the values differ
#' @param x (`numeric`) The values.
#' @param format (`function`) Writes them.
#' @noRd
format_span <- function(x, format = format_number) {
  paste(unique(format(range(x))), collapse = " to ")
}

#' @export
report_section.scar_projection <- function(x, ...) {
  ends <- summary(x)
  new_section(x, "Projected scarring",
    finding = sprintf(
      "With entanglement cut by %s, the share of whales with scars goes from %s to %s by year %s.",
      format_span(ends$reduction, format_percent), bracket_span(ends$initial_prevalence),
      bracket_span(ends$prevalence), format_span(ends$year)
    ),
    figures = list("The population and its scars, by year" = plot(x)),
    tables = list("Each scenario's rates and last year" = ends), notes = scar_projection_note,
    chapter = "monitoring", references = "derville"
  )
}

bracket_span <- function(shares) {
  ends <- unique(format_percent(range(shares), 3))
  if (length(ends) == 1) ends else paste("between", ends[1], "and", ends[2])
}

#' @export
report_section.scar_power <- function(x, ...) {
  table <- scenario_table(x)
  new_section(x, "Power to detect a cut in entanglement",
    finding = c(sprintf(
      "Photographing %s whales a year, in %s seasons, detects a cut of %s with a chance of %s.",
      format_span(table$n), format_span(table$years + 1),
      format_span(table$reduction, format_percent), format_span(table$power, format_percent)
    ), if (!all(table$feasible)) "Not every such study can be done: there are too few whales."),
    figures = if (nrow(table) > 1) list("Power, with a line at 80%" = plot(x)) else list(),
    tables = list("Power in each scenario" = table),
    notes = c(scar_power_notes, study_assumptions(x)),
    chapter = "monitoring", references = "derville"
  )
}

#' @export
report_section.scar_sample_size <- function(x, ...) {
  table <- scenario_table(x)
  reached <- table[table$feasible, ]
  finding <- if (nrow(reached) == 0) {
    "No study that was tried can be done and detects the cut with the power asked for."
  } else {
    sprintf(
      "To detect a cut of %s with a chance of %s, photograph %s whales a year, in %s seasons.",
      format_span(reached$reduction, format_percent), format_span(reached$target, format_percent),
      format_span(reached$n), format_span(reached$years + 1)
    )
  }
  unreachable <- which(!is.na(table$reason))
  new_section(x, "Photo effort to detect a cut in entanglement",
    finding = c(finding, if (nrow(reached) > 1) "The table gives the effort for each scenario."),
    figures = if (nrow(reached) > 1) list("The least effort that is enough" = plot(x)) else list(),
    tables = list("Effort in each scenario" = table[names(table) != "reason"]),
    warnings = sprintf("Scenario %d is out of reach. %s", unreachable, table$reason[unreachable]),
    notes = c(scar_power_notes, study_assumptions(x)),
    chapter = "monitoring", references = "derville"
  )
}

#' @export
report_section.scar_best_photos <- function(x, ...) {
  photos <- result_photos(x)
  new_section(x, "Scored photos",
    finding = sprintf(
      "Of the %s best photos of %s whales, %s show a likely or most likely entanglement.",
      format_number(nrow(photos)), format_number(nlevels(photos$id)),
      format_number(sum(photos$category <= 2))
    ),
    figures = list("Photos by year and type" = plot(x)),
    tables = list("Photos by Wall category and type" = summary(x)), notes = scar_photo_note,
    chapter = "monitoring", references = "derville"
  )
}

#' @export
report_section.scar_status <- function(x, ...) {
  unit <- status_unit(x)
  new_section(x, "Entanglement status",
    finding = sprintf(
      "Of %s %s, %s have status E3 or E4, which means likely entangled.",
      format_number(nrow(x)), tolower(unit), format_number(sum(x$status >= "E3"))
    ),
    figures = stats::setNames(list(plot(x)), paste(unit, "by status")),
    tables = stats::setNames(list(summary(x)), paste(unit, "by status and photo type")),
    notes = c(scar_photo_note, "The codes are those of Robbins and Mattila."),
    chapter = "monitoring", references = "derville"
  )
}

#' @export
report_section.resight_rate <- function(x, ...) {
  new_section(x, "Resightings",
    finding = sprintf(
      "%s whales make up %s yearly sightings, so %s of those repeat a whale (95%% interval %s).",
      format_number(x$whales), format_number(x$whale_years), format_percent(x$rate, 3),
      format_span(resight_limits(x, 0.95), format_percent)
    ),
    tables = list("Whales by the number of years in which they were seen" = summary(x)),
    chapter = "monitoring", references = "derville"
  )
}

#' @export
report_section.scar_prevalence <- function(x, ..., labels = NULL) {
  words <- summary(x)
  new_section(x, "Prevalence of entanglement scars",
    finding = if (nrow(x) <= 6) {
      sprintf(
        "%s: %s have scars of %s. That is %s (%s interval %s to %s).",
        relabel(words$label, labels), words$whales, scarred_label(x), format_percent(x$estimate),
        format_percent(result_info(x)$level, 4), format_percent(x$lcl), format_percent(x$ucl)
      )
    } else {
      sprintf(
        "Across %d groups, %s of whales are of %s.",
        nrow(x), format_span(x$estimate, format_percent), scarred_label(x)
      )
    },
    figures = if (nrow(x) > 1) list("Prevalence by group" = plot(x)) else list(),
    tables = list("Scarred whales among those scored" = if (nrow(x) > 6) as.data.frame(x)),
    notes = c(scar_photo_note, sprintf(
      "Each whale takes its strongest score within a group. The intervals are %s intervals.",
      prevalence_interval_name(x)
    )),
    chapter = "monitoring", references = "derville"
  )
}

#' @export
report_section.scar_model <- function(x, ..., labels = NULL) {
  x <- upgrade_result(x)
  effects <- scarring_effects(x)
  effects$term <- coefficient_words(effects$term, labels)
  all_tests <- replace(x$tests, "term", list(coefficient_words(x$tests$term, labels)))
  clear <- effects[effects$scarring %in% c("more", "less"), ]
  tests <- stats::na.omit(all_tests[c("term", "p_value")])
  drawn <- if (inherits(x, "scar_clm")) nrow(x$tests) else nrow(x$effects)
  tables <- list()
  if (nrow(effects) > 0) tables[[scarring_effects_title]] <- effects
  if (nrow(x$tests) > 0) tables[[scar_tests_title(x)]] <- all_tests
  new_section(x, "What scarring varies with",
    finding = c(
      sprintf("The model was fitted to %s %s.", format_number(nrow(x$data)), scar_model_unit(x)),
      sprintf(
        "There is %s that scarring varies with %s (p = %s).",
        ifelse(tests$p_value <= 1 - x$level, "evidence", "no clear evidence"), tests$term,
        format_number(tests$p_value, 2)
      ),
      sprintf("Other things equal, %s goes with %s scarring.", clear$term, clear$scarring)
    ),
    figures = if (drawn > 0) list("The effect of each term" = plot(x)) else list(),
    # The last line of the description is about the signs that the analyst sees.
    tables = tables, notes = c(utils::head(describe_scar_model(x), -1), scar_photo_note),
    chapter = "monitoring", references = "derville"
  )
}
