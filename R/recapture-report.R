#' @export
report_section.recapture_abundance <- function(x, ...) {
  table <- plain_table(x)
  table$occasion <- format_years(table$occasion)
  new_section(x, "Abundance from photo-identification",
    finding = abundance_findings(x), figures = list("Animals alive, and those seen" = plot(x)),
    tables = list("Abundance" = table), notes = recapture_notes(result_info(x)$open)
  )
}

#' @export
report_section.deaths_by_cause <- function(x, ...) {
  new_section(x, "Deaths by cause",
    finding = describe_split(x), figures = list("Deaths a year, by cause" = plot(x)),
    tables = list("Deaths a year" = plain_table(x)),
    notes = c(
      word_cautions(caution("carcasses_alike")),
      "Natural deaths do not count against the limit. Leaving for good counts as dying."
    )
  )
}

#' @export
report_section.recapture_check <- function(x, ...) {
  defined <- sum(!is.na(x$p_value))
  poor <- x$statistic[is_poor_check(x)]
  new_section(x, "Does the mark-recapture model fit?",
    finding = c(
      sprintf(
        "Histories simulated from the model resemble the observed ones in %d of %d checks.",
        defined - length(poor), defined
      ),
      if (length(poor) > 0) sprintf("They differ in: %s.", toString(poor))
    ),
    figures = if (defined > 0) list("Observed and simulated statistics" = plot(x)) else list(),
    tables = list("Posterior predictive checks" = plain_table(x)[-1]),
    notes = "A check fails if under 5% of simulations reach the observed value, from either side."
  )
}

#' @export
report_section.detected_share <- function(x, ...) {
  new_section(x, "Deaths that are found",
    finding = describe_detected(x), figures = list("The share of deaths found" = plot(x)),
    notes = "The deaths are from every cause, and include animals that left for good."
  )
}

#' @export
report_section.capture_histories <- function(x, ...) {
  counts <- summary(x)
  counts$occasion <- format_years(counts$occasion)
  new_section(x, "Capture histories",
    finding = describe_histories(upgrade_result(x)),
    figures = list("Animals identified on each occasion" = plot(x)),
    tables = list("Sightings by occasion" = counts),
    notes = "An animal counts once on an occasion, however often it was seen then."
  )
}

#' @export
report_section.recapture_fit <- function(x, ...) {
  spec <- recapture_spec_of(x)
  abundance <- recapture_abundance(x)
  nodes <- kept_nodes(x)
  has_survival <- sum(nodes$stem == "survival") == nrow(abundance) - 1
  survival <- if (has_survival) as_uncertain(x, "x", quantity = "survival")
  new_section(x, "Abundance from photo-identification",
    finding = c(
      abundance_findings(abundance),
      if (has_survival) {
        sprintf("Yearly survival averaged %s.", format_estimate(
          survival$estimate, survival$limits[1], survival$limits[2], 0.95
        ))
      },
      describe_histories(spec$histories)[1]
    ),
    figures = c(
      list("Animals alive, and those seen" = plot(abundance)),
      if (has_survival) list("Survival" = plot(x, "survival"))
    ),
    tables = list("Abundance" = plain_table(abundance)),
    diagnostics = list("Posterior estimates" = readable_posterior(x)),
    cautions = checked_cautions(x),
    notes = c(trimws(describe_recapture(x)), recapture_notes(spec$open))
  )
}
