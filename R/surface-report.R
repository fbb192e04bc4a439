#' @export
report_section.segmented_survey <- function(x, ...) {
  new_section(x, "Survey effort",
    finding = describe_segments(x), figures = list("The segments and sightings" = plot(x)),
    tables = list("By transect" = summary(x)),
    chapter = "diagnostics", references = "hedley"
  )
}

#' @export
report_section.density_surface <- function(x, ...) {
  section <- report_section.zip_fit(x, ...)
  section[c("chapter", "references")] <- list("diagnostics", surface_references)
  described <- paste0(describe_surface(x), ".")
  section$title <- "Density surface"
  section$finding <- c(described[1], sub("^Counts of count in", "The counts in", section$finding))
  section$figures[["Expected counts"]] <- NULL
  is_map <- startsWith(rlang::names2(section$figures), "The effect of x and y on")
  compass <- ggplot2::labs(x = "Easting (x)", y = "Northing (y)")
  section$figures[is_map] <- lapply(section$figures[is_map], `+`, compass)
  is_inflated <- !is.null(spec_of(x)$responses$count$availability)
  section$notes <- c(
    described[-1], section$notes[is_inflated | !startsWith(section$notes, "A zero")],
    "The errors of these corrections are in every estimate, as normal errors on the log scale."
  )
  section
}

surface_references <- c("hedley", "bravington")

#' The total of a density surface in words, and the table of its parts
#' @param total (`surface_abundance`) The sums.
#' @noRd
total_part <- function(total) {
  info <- result_info(total)
  table <- plain_table(total)
  counted <- sub("individuals", "animals", info$counted[1])
  is_whole <- table$label == "Total" | nrow(table) == 1
  whole <- table[is_whole & !table$label %in% info$repeated, ]
  table$extrapolated <- format_percent(table$extrapolated)
  parts <- table[!is_whole, c("label", "abundance", "cv", "lcl", "ucl", "extrapolated")]
  years <- unname(info$years[parts$label])
  if (any(years != parts$label, na.rm = TRUE)) parts <- cbind(parts[1], year = years, parts[-1])
  finding <- if (nrow(whole) == 1) {
    if (whole$label != "Total") counted <- paste(counted, "in", format_values(whole$label))
    outside <- sprintf(
      "Of the estimated animals, %s are in places or conditions that the survey did not cover.",
      format_percent(whole$extrapolated)
    )
    c(
      abundance_fact(whole, info$level, unname(info$years[whole$label]), counted),
      as_fact(outside, "outside", whole[c("abundance", "cv")])
    )
  } else if (any(is_whole)) {
    "The grid has each place at several times, with no total."
  }
  caption <- sprintf(
    "The number of %s in each part%s", counted,
    if (all(is.na(years))) " (the year was not given)" else ""
  )
  tables <- list(if (nrow(parts) > 0) as_fact(parts, "parts", parts$abundance))
  new_part("size", finding, tables = rlang::set_names(tables, caption))
}

surface_notes <- c(
  "Estimates are posterior medians. Cells are summed within each draw, so medians do not add up.",
  "Away from the track, density comes from the model: it is only as good as the model is."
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
  part <- total_part(total)
  new_section(x, "Where the animals are", c(part$finding, describe_density(x)),
    figures = if (is_drawn) list("Density, and its uncertainty" = plot(x)), tables = part$tables,
    cautions = cautions_of(total), notes = surface_notes,
    chapter = "size", references = surface_references
  )
}

describe_density <- function(prediction) {
  surface <- result_info(prediction)$fits[[1]]
  info <- surface_info(surface)
  density <- range(prediction$density, na.rm = TRUE)
  unit <- density_unit(density, area_metres(spec_of(surface)$data, info$given))
  shown <- format_number(signif(density * unit$times, 2))
  sprintf(
    "From cell to cell, the density runs from %s to %s %s %s.", shown[1], shown[2],
    sub("individuals", "animals", info$given$response), unit$words
  )
}

#' @export
report_section.surface_abundance <- function(x, ...) {
  part <- total_part(x)
  new_section(x, "Abundance from the density surface", part$finding,
    figures = if (nrow(x) > 4) list("Abundance in each part" = plot(x)), tables = part$tables,
    notes = surface_notes,
    chapter = "size", references = surface_references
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
    notes = c(info$heading, "The finding allows for the number of comparisons, by Holm's method."),
    chapter = "diagnostics"
  )
}
