#' @export
report_section.detection_fit <- function(x, ..., labels = NULL) {
  x <- upgrade_result(x)
  p <- covered_estimates(x)[1, ]
  gof <- detection_gof(x)
  coefficients <- as.data.frame(x)
  coefficients$term <- coefficient_words(coefficients$term, labels)
  new_section(x, "Detection",
    finding = sprintf(
      "Observers saw an estimated %s (SE %s) of the groups at distances from %s to %s. %s",
      format_percent(p$estimate), format_percent(p$se), format_number(x$model$left),
      paste(c(format_number(x$model$right), stats::na.omit(x[["distance_unit"]])), collapse = " "),
      sprintf("That rests on %s sightings.", format_number(nrow(x$sightings)))
    ),
    figures = list(
      "The distances of the sightings, and the fitted chance of detection" = plot(x),
      "Fitted against observed distances: a good fit follows the line" = plot(x, type = "qq")
    ),
    tables = Filter(nrow, list("Coefficients" = coefficients, "Test of fit" = gof)),
    warnings = if (isTRUE(gof$p_value < 0.05)) {
      p <- if (gof$p_value < 0.001) "under 0.001" else format_number(gof$p_value, 2)
      sprintf("The model fits poorly: the P-value of its test of fit is %s.", p)
    },
    notes = c(paste0("The model is a ", describe_detection(x), "."), distance_assumptions),
    chapter = "diagnostics", references = "buckland"
  )
}

distance_assumptions <- c(
  "Transects are placed without regard to where the animals are.",
  "Distances are measured without error, and before animals react to the observers."
)

#' @export
report_section.detection_comparison <- function(x, ..., labels = NULL) {
  table <- plain_table(x)
  table$description <- formula_words(table$description, labels)
  new_section(x, "Choice of detection function",
    finding = sprintf(
      "Of %d models, the best by AIC is %s: a %s.", nrow(x), x$model[1], table$description[1]
    ),
    tables = list("Models, best first" = table),
    warnings = sprintf("%s did not converge.", x$model[!x$converged]),
    notes = "Models within 2 of the lowest AIC have similar support.",
    chapter = "diagnostics", references = "buckland"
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
    ),
    chapter = "size", references = "zerbini"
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
    finding = abundance_finding(x, quantity, total, limits),
    figures = if (nrow(table) > 1) list("Estimates by stratum and in total" = plot(x)),
    tables = c(
      list("Animals by stratum" = if (nrow(table) > 1) stratum_rows(x, table[-nrow(table), ])),
      if (x$grouped) list("Groups" = stratum_rows(x, x$groups), "Expected group size" = x$size),
      list("Effort and encounters" = x$encounters)
    ),
    notes = c(
      abundance_notes(x$detection, x$correction), "Intervals are log-normal."
    ),
    chapter = "size", references = "buckland"
  )
}

#' @export
report_section.abundance_bootstrap <- function(x, ...) {
  x <- upgrade_result(x)
  table <- bootstrap_intervals(x)
  total <- table[nrow(table), ]
  quantity <- headline_quantity(x$estimate)
  n_usable <- sum(is.na(x$failure))
  quantities <- plain_table(summary(x))
  quantities$quantity <- chartr("_", " ", quantities$quantity)
  new_section(x, "Abundance, by bootstrap",
    finding = abundance_finding(x, quantity, total, total[c("lcl", "ucl")]),
    figures = as.list(
      if (n_usable > 0) list("The replicates, with the estimate and its interval" = plot(x))
    ),
    tables = list("Animals by stratum" = if (nrow(table) > 1) dated_rows(x, table[-nrow(table), ])),
    diagnostics = list("Every quantity of the bootstrap" = quantities),
    notes = c(
      abundance_notes(x$detection, c(describe_chosen_models(x[["chosen"]]), x$correction)),
      sprintf("Intervals come from %s replicates of the survey.", format_number(n_usable))
    ),
    chapter = "size", references = "buckland"
  )
}

#' @param x (`abundance_estimate` or `abundance_bootstrap`) The result.
#' @param quantity (`character(1)`) From `headline_quantity()`.
#' @param total,limits (`data.frame`) The last row of its table, and the two ends of that interval.
#' @noRd
abundance_finding <- function(x, quantity, total, limits) {
  stock <- list(abundance = total[[quantity]], cv = total$cv, lcl = limits[[1]], ucl = limits[[2]])
  counted <- "animals"
  if (quantity == "density") {
    unit <- density_unit(stock$abundance)
    stock[-2] <- lapply(stock[-2], `*`, unit$times)
    counted <- paste(counted, unit$words)
  }
  if (total$label != "Total") counted <- sprintf("%s (%s)", counted, format_values(total$label))
  abundance_fact(stock, x$level, row_year(x, total$label), counted)
}

# An estimate does not keep its unit of area, so a density is shown only where there is no number.
stratum_rows <- function(x, table) {
  table <- headline_columns(table)
  dated_rows(x, table[names(table) != "density" | !"abundance" %in% names(table)])
}

dated_rows <- function(x, table) {
  years <- x[["years"]]$year[match(table$label, x[["years"]]$label)]
  if (is.null(years)) table else cbind(table[1], year = years, table[-1])
}

abundance_notes <- function(detection, correction) {
  c(
    paste0("The detection function is a ", detection, "."), paste0(correction, "."),
    distance_assumptions
  )
}

#' @export
report_section.double_observer_fit <- function(x, ...) {
  section <- report_section.detection_fit(x, ...)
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
