#' @export
report_section.detection_fit <- function(x, ...) {
  x <- upgrade_result(x)
  p <- covered_estimates(x)[1, ]
  gof <- detection_gof(x)
  new_section(x, "Detection",
    finding = sprintf(
      "Observers saw an estimated %s (SE %s) of the groups at distances from %s to %s. %s",
      format_percent(p$estimate), format_percent(p$se), format_number(x$model$left),
      format_number(x$model$right),
      sprintf("That rests on %s sightings.", format_number(nrow(x$sightings)))
    ),
    figures = list(
      "The distances of the sightings, and the fitted chance of detection" = plot(x),
      "Fitted against observed distances: a good fit follows the line" = plot(x, type = "qq")
    ),
    tables = Filter(nrow, list("Coefficients" = as.data.frame(x), "Test of fit" = gof)),
    warnings = if (isTRUE(gof$p_value < 0.05)) {
      paste0("The model fits poorly. ", describe_gof(gof), ".")
    },
    notes = c(paste0("The model is a ", describe_detection(x), "."), distance_assumptions)
  )
}

distance_assumptions <- c(
  "Transects are placed without regard to where the animals are.",
  "Distances are measured without error, and before animals react to the observers."
)

#' @export
report_section.detection_comparison <- function(x, ...) {
  new_section(x, "Choice of detection function",
    finding = sprintf(
      "Of %d models, the best by AIC is %s: a %s.", nrow(x), x$model[1], x$description[1]
    ),
    tables = list("Models, best first" = plain_table(x)),
    warnings = sprintf("%s did not converge.", x$model[!x$converged]),
    notes = "Models within 2 of the lowest AIC have similar support."
  )
}

#' @export
report_section.g0_estimate <- function(x, ...) {
  table <- as.data.frame(x)
  average <- table[nrow(table), ]
  new_section(x, "Animals missed on the trackline",
    finding = sprintf(
      "In the conditions of this survey, the chance of seeing a group on the trackline was %s.",
      format_estimate(x$estimate, average$lcl, average$ucl, x$level)
    ),
    figures = list("The chance of seeing a group on the trackline, by state" = plot(x)),
    tables = list("g(0), historic density and effort, by state" = table),
    notes = c(
      sprintf("True density is taken not to vary with %s in the historic survey.", x$by),
      "No group on the trackline is missed in the best state. If some are, abundance is too low."
    )
  )
}

#' @export
report_section.abundance_estimate <- function(x, ...) {
  x <- upgrade_result(x)
  table <- as.data.frame(x)
  total <- table[nrow(table), ]
  quantity <- headline_quantity(table)
  limits <- total[paste0(if (quantity == "density") "density_", c("lcl", "ucl"))]
  new_section(x, "Abundance",
    finding = abundance_finding(quantity, total[[quantity]], limits, total$cv, x$level),
    figures = list("Estimates by stratum and in total" = plot(x)),
    tables = c(
      list("Individuals" = headline_columns(table)),
      if (x$grouped) list("Groups" = headline_columns(x$groups), "Expected group size" = x$size),
      list("Effort and encounters" = x$encounters)
    ),
    notes = c(
      abundance_notes(x$detection, x$correction), "Intervals are log-normal."
    )
  )
}

#' @export
report_section.abundance_bootstrap <- function(x, ...) {
  x <- upgrade_result(x)
  table <- bootstrap_intervals(x)
  total <- table[nrow(table), ]
  quantity <- headline_quantity(x$estimate)
  n_usable <- sum(is.na(x$failure))
  new_section(x, "Abundance, by bootstrap",
    finding = abundance_finding(
      quantity, total[[quantity]], total[c("lcl", "ucl")], total$cv, x$level
    ),
    figures = as.list(
      if (n_usable > 0) list("The replicates, with the estimate and its interval" = plot(x))
    ),
    tables = list("Individuals" = table),
    diagnostics = list("Every quantity of the bootstrap" = plain_table(summary(x))),
    notes = c(
      abundance_notes(x$detection, c(describe_chosen_models(x[["chosen"]]), x$correction)),
      sprintf("Intervals come from %s replicates of the survey.", format_number(n_usable))
    )
  )
}

abundance_finding <- function(quantity, estimate, limits, cv, level) {
  sprintf(
    "The %s is estimated at %s, with a CV of %s.",
    if (quantity == "density") "number of animals per unit of area" else "number of animals",
    format_estimate(estimate, limits[[1]], limits[[2]], level), format_number(cv, 2)
  )
}

abundance_notes <- function(detection, correction) {
  c(
    paste0("The detection function is a ", detection, "."), paste0(correction, "."),
    distance_assumptions
  )
}

#' @export
report_section.double_observer_fit <- function(x, ...) {
  section <- report_section.detection_fit(x)
  section$finding <- paste(section$finding, describe_trackline(x))
  caption <- "The share of one observer's groups that the other saw, and its fitted chance"
  section$figures[[caption]] <- plot(x, type = "conditional")
  section$tables[["Groups, by who saw them"]] <- history_table(x)
  section$tables[["The chance of detection at distance 0"]] <- trackline_table(x)
  section$notes <- c(
    section$notes, "Duplicates are matched without error.",
    paste(
      "Given the covariates, the observers see groups independently",
      if (is.null(x[["distances"]])) "at every distance." else "at distance 0.",
      "If not, abundance is too low. So it is if animals stay under water and that is ignored."
    )
  )
  section
}
