#' @export
report_section.segmented_survey <- function(x, ...) {
  new_section(x, "Survey effort",
    finding = describe_segments(x), figures = list("The segments and sightings" = plot(x)),
    tables = list("By transect" = summary(x))
  )
}

#' @export
report_section.density_surface <- function(x, ...) {
  section <- report_section.zip_fit(x)
  described <- paste0(describe_surface(x), ".")
  section$title <- "Density surface"
  section$finding <- c(described[1], section$finding)
  section$figures[["Expected counts"]] <- NULL
  is_inflated <- !is.null(spec_of(x)$responses$count$availability)
  section$notes <- c(
    described[-1], section$notes[is_inflated | !startsWith(section$notes, "A zero")],
    "The errors of these corrections are in every estimate, as normal errors on the log scale."
  )
  section
}

total_findings <- function(total) {
  info <- result_info(total)
  rows <- plain_table(total)
  if (nrow(rows) > 5) rows <- rows[rows$label == "Total", ]
  rows <- rows[order(rows$label != "Total"), ]
  rows <- rows[!rows$label %in% info$repeated, ]
  findings <- sprintf(
    "There are %s %s in %s, with a CV of %s. Of them, %s are outside what was surveyed.",
    format_estimate(rows$abundance, rows$lcl, rows$ucl, info$level), info$counted[1],
    ifelse(rows$label == "Total", "the whole grid", rows$label), format_number(rows$cv, 2),
    format_percent(rows$extrapolated)
  )
  if (length(findings) > 0) findings else "The grid has each place at several times, with no total."
}

surface_notes <- c(
  "Estimates are posterior medians. Cells are summed within each draw, so medians do not add up.",
  "Away from the track, density comes from the model: it is as good as the formula."
)

#' @export
report_section.surface_prediction <- function(x, ...) {
  table <- plain_table(x)
  places <- places_in(table, "degrees") %||% places_in(table, "projected")
  by <- if (!is.null(places)) {
    tryCatch(layer_column(table, places), cetastat_error_argument = function(error) NA)
  }
  is_drawn <- !is.null(places) && !anyNA(by)
  total <- suppressMessages(
    suppressWarnings(summary(x, if (is_drawn) by), classes = "cetastat_warning"), "cetastat_message"
  )
  new_section(x, "Where the animals are",
    finding = total_findings(total),
    figures = if (is_drawn) list("Density, and its uncertainty" = plot(x)) else list(),
    tables = list("The mapped cells, summed" = plain_table(total)),
    cautions = cautions_of(total), notes = surface_notes
  )
}

#' @export
report_section.surface_abundance <- function(x, ...) {
  new_section(x, "Abundance from the density surface",
    finding = total_findings(x), figures = list("Abundance" = plot(x)),
    tables = list("Abundance" = plain_table(x)), notes = surface_notes
  )
}

#' @export
report_section.surface_check <- function(x, ...) {
  info <- result_info(x)
  is_counts <- inherits(x, "observed_expected")
  title <- if (is_counts) "Observed and expected counts" else "Residuals along transects"
  new_section(x, title,
    finding = sprintf(
      "In %d of %d %s, the survey differs from the surface by more than chance would explain.",
      length(is_beyond_chance(x$p_value, info$level)), nrow(x), if (is_counts) "classes" else "lags"
    ),
    figures = rlang::set_names(list(plot(x)), title),
    tables = rlang::set_names(list(plain_table(x)), title),
    notes = c(info$heading, "The finding allows for the number of comparisons, by Holm's method.")
  )
}
