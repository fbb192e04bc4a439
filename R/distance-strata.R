#' Everything that was searched: line or point transects and strips, by stratum and region
#'
#' @inheritParams estimate_abundance
#' @return A list of `strata` (`label`; `area`, `NA` if unknown; `covered`), the `fits` of
#'   `read_detections()`, all their `transects` and the `strips` (each with `stratum`, `label`,
#'   `effort`, `covered`, `groups` and `count`), `repeats`, the `rows` of a table of results, a
#'   `description`, and `cautions`.
#' @noRd
survey_layout <- function(detection, strips, convert_units, regions, er_var, sample_fraction,
                          stratification, total_area) {
  surveys <- read_detections(detection, convert_units, er_var, sample_fraction)
  transects <- stack_tables(lapply(surveys$fits, function(fit) fit$survey$transects))
  joined <- join_strips(surveys$strata, strips)
  strips <- joined$strips
  by_stratum <- function(from_transects, from_strips) {
    stratum <- c(transects$stratum, strips$stratum)
    sum_by_class(c(from_transects, from_strips), stratum, nrow(joined$strata))
  }
  strata <- lean_table(joined$strata, covered = by_stratum(transects$covered, strips$covered))
  layout <- list(strata = strata, fits = surveys$fits, transects = transects, strips = strips)
  repeats <- read_repeats(layout, stratification, regions, total_area)
  doubts <- from_fits(layout, "cautions")
  c(layout, list(
    repeats = repeats, rows = table_rows(strata$label, regions, repeats$weight),
    description = c(describe_fraction(sample_fraction), describe_repeats(repeats)),
    cautions = merge_cautions(
      doubts[names(doubts) == "convergence"], surveys$cautions,
      units_caution(strata, by_stratum(transects$footprint, strips$covered)),
      if (is.null(repeats)) repeats_caution(strata, transects, strips),
      unseen_caution(strata, which(by_stratum(transects$count, strips$count) > 0))
    )
  ))
}

#' `"line"` or `"point"`, for each fit
#' @param layout (`list`) From `survey_layout()`.
#' @noRd
transect_methods <- function(layout) {
  vapply(layout$fits, function(fit) fit$model$transect, "")
}

#' The strata in which some fit's transects, or the strips, are so many
#' @param k (`integer`) The numbers to look for.
#' @param strips (`logical(1)`) Whether to look at strips.
#' @inheritParams transect_methods
#' @noRd
strata_with <- function(layout, k, strips = TRUE) {
  units <- c(lapply(layout$fits, function(fit) fit$survey$transects), list(layout$strips)[strips])
  found <- lapply(units, function(units) tabulate(units$stratum, nrow(layout$strata)) %in% k)
  layout$strata$label[Reduce(`|`, found)]
}

no_strips <- list2DF(list(
  stratum = integer(), label = character(), effort = numeric(), covered = numeric(),
  groups = numeric(), count = numeric()
))

#' Check a table of strips, and add its strata after those of the transects
#' @noRd
join_strips <- function(strata, strips) {
  if (!is.null(strips)) {
    strips <- as_table(strips,
      required = c("Region.Label", "Sample.Label", "Covered", "count"),
      optional = c("Area", "Effort", "groups"), allow_empty = TRUE
    )
  }
  if (NROW(strips) == 0) {
    return(list(strata = strata, strips = no_strips))
  }
  stratum <- stratum_labels(strips)
  label <- survey_labels(strips$Sample.Label, "Sample.Label")
  strip <- rank_rows(list(as.integer(stratum), as.integer(label)))
  check_rows(
    strip %in% strip[duplicated(strip)], label, "Sample.Label",
    "name each strip of a stratum once", "Add up the counts and areas of a strip's visits."
  )
  strata <- join_strata(strata, levels(stratum), stratum_areas(strips, stratum, TRUE), "strips")
  table <- lean_table(c(
    list(stratum = match(stratum, strata$label), label = as.character(label)),
    strip_measures(strips)
  ))
  list(strata = strata, strips = table[order(strip), ])
}

strip_measures <- function(strips) {
  count <- as_numbers(strips$count, "count", min = 0)
  effort <- groups <- rep(NA_real_, nrow(strips))
  if ("Effort" %in% names(strips)) effort <- as_numbers(strips$Effort, "Effort", above = 0)
  if ("groups" %in% names(strips)) {
    groups <- as_numbers(strips$groups, "groups", min = 0)
    check_rows(
      groups > count | (groups == 0 & count > 0), groups, "groups",
      "be at most `count`, and 0 only where `count` is 0"
    )
  }
  list(
    effort = effort, covered = as_numbers(strips$Covered, "Covered", above = 0), groups = groups,
    count = count
  )
}

#' Add the strata of strips, or of a further survey
#' @param labels,areas (`character`, `numeric`) Those strata.
#' @param arg (`character(1)`) Where they come from.
#' @noRd
join_strata <- function(strata, labels, areas, arg) {
  label <- union(strata$label, labels)
  if (length(label) > 1 && "Total" %in% label) {
    stop_cetastat(c(
      "Column {.field Region.Label} must not name one of several strata {.val Total}.",
      i = "Name the strata of both the survey and {.arg {arg}}."
    ), "value")
  }
  if (length(label) > nrow(strata)) warn_similar_levels(label, "Region.Label")
  known <- strata$area[match(label, strata$label)]
  given <- areas[match(label, labels)]
  clash <- which(abs(known - given) > 1e-9 * known)[1]
  if (!is.na(clash)) {
    stop_cetastat(c(
      "Column {.field Area} must have one value for each stratum.",
      x = "{.val {label[clash]}} has {known[clash]} in the survey, and {given[clash]} in
           {.arg {arg}}.",
      i = "Give the whole stratum's area in both, or leave it out of {.arg {arg}}."
    ), "value")
  }
  area <- ifelse(is.na(known), given, known)
  check_areas_complete(area, label)
  lean_table(list(label = label, area = area))
}

#' @param footprint (`numeric`) The ground searched in each stratum.
#' @noRd
units_caution <- function(strata, footprint) {
  suspect <- which(footprint > 10 * strata$area)
  if (length(suspect) > 0) {
    c(units = sprintf(
      "The area searched is over ten times the Area of %s. Check convert_units and the units.",
      quoted_labels(strata$label[suspect])
    ))
  }
}

#' @param seen_in (`integer`) The strata in which anything was seen.
#' @noRd
unseen_caution <- function(strata, seen_in) {
  if (!all(seq_len(nrow(strata)) %in% seen_in)) {
    c(no_sightings = sprintf(
      "Nothing was seen in %s. The estimate and limits of 0 there do not show that it is empty.",
      quoted_labels(strata$label[-seen_in])
    ))
  }
}

quoted_labels <- function(labels) {
  toString(c(format_values(utils::head(labels, 5)), if (length(labels) > 5) "and others"))
}
