#' Everything that was searched: line or point transects and strips, by stratum and region
#'
#' @inheritParams estimate_abundance
#' @return A list of `strata` (those of `split_years()`, with the area `covered`), the `fits` of
#'   `read_detections()`, all their `transects` and the `strips` (each with `stratum`, `label`,
#'   `effort`, `covered`, `groups` and `count`), `repeats`, the `rows` of a table of results, a
#'   `description`, the `inputs` whose cautions a result inherits, and its own `cautions`.
#' @noRd
survey_layout <- function(detection, strips, convert_units, regions, er_var, sample_fraction,
                          stratification, total_area) {
  if (!is.null(stratification)) {
    check_choice(stratification, c("geographical", "effort_sum", "replicate"))
  }
  stated <- identical(stratification, "geographical")
  surveys <- read_detections(detection, convert_units, er_var, sample_fraction)
  strips <- read_strips(strips, surveys$fits[[1]])
  total_area <- in_unit(total_area, fitted_metres(surveys$fits[[1]], "area"), area = TRUE)
  layout <- yearly_layout(surveys$fits, join_strips(surveys$strata, strips), !stated)
  by_stratum <- function(from_transects, from_strips = from_transects) {
    units <- Map(c, layout$transects[c("stratum", from_transects)],
      layout$strips[c("stratum", from_strips)]
    )
    sum_by_class(units[[2]], units[[1]], nrow(layout$strata))
  }
  strata <- layout$strata <- lean_table(layout$strata, covered = by_stratum("covered"))
  region <- if (!is.null(regions)) stratum_regions(strata$name, regions)
  repeats <- read_repeats(layout, stratification, region, total_area)
  present <- if (is.null(repeats)) latest_surveys(layout, stated) else all_surveys(strata, repeats)
  strata <- lean_table(c(strata[c("label", "year")], present[c("place", "latest")]))
  inputs <- lapply(layout$fits, function(fit) fit$candidates[[1]])
  inherited <- inherited_cautions(inputs)
  overlaid <- by_stratum("footprint", "covered") > 10 * layout$strata$area
  about <- function(type, where) if (any(where)) caution(type, strata = strata$label[where])
  c(layout, list(
    repeats = repeats, rows = table_rows(strata, region, repeats$weight),
    description = c(describe_fraction(sample_fraction), describe_repeats(repeats)),
    inputs = c(inputs, list(strips)),
    cautions = c(
      inherited[names(inherited) == "detection"], surveys$cautions, present$cautions,
      shared_transects_caution(layout, !is.null(stratification)),
      about("searched_over_area", overlaid %in% TRUE),
      about("stratum_unseen", by_stratum("count") == 0)
    )
  ))
}

#' The `strata`, `fits`, `transects` and `strips`, with a stratum for each year of each place
#' @param fits (`list`) From `read_detections()`.
#' @param joined (`list`) From `join_strips()`.
#' @inheritParams split_years
#' @noRd
yearly_layout <- function(fits, joined, by_label) {
  units <- c(lapply(fits, function(fit) fit$survey$transects), list(joined$strips))
  all <- function(column) unlist(lapply(units, `[[`, column))
  yearly <- split_years(joined$strata, all("stratum"), all("year"), by_label)
  part <- rep(seq_along(units), vapply(units, nrow, 0L))
  for (i in seq_along(units)) units[[i]]$stratum <- yearly$stratum[part == i]
  for (i in seq_along(fits)) fits[[i]]$survey$transects <- units[[i]]
  list(
    strata = yearly$strata, fits = fits, transects = stack_tables(units[seq_along(fits)]),
    strips = units[[length(units)]]
  )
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
  groups = numeric(), count = numeric(), year = numeric()
))

#' A table of strips, in the units of a detection function's survey
#' @param fit (`list`) That function.
#' @inheritParams estimate_abundance
#' @noRd
read_strips <- function(strips, fit) {
  if (is.null(strips)) {
    return(NULL)
  }
  strips <- match_survey_table(
    strips, strip_description, c("Region.Label", "Sample.Label", "Covered", "count"), TRUE
  )
  parts <- c(Area = "area", Covered = "area", Effort = "effort")
  for (column in intersect(names(parts), names(strips))) {
    strips[[column]] <- in_unit(
      strips[[column]], fitted_metres(fit, parts[[column]]), parts[[column]] == "area",
      paste0("strips$", column)
    )
  }
  strips
}

#' Check a table of strips, and add its strata after those of the transects
#' @noRd
join_strips <- function(strata, strips) {
  if (NROW(strips) == 0) {
    return(list(strata = strata, strips = no_strips))
  }
  stratum <- stratum_labels(strips)
  label <- survey_labels(strips$Sample.Label, "Sample.Label")
  year <- survey_years(strips) %||% rep(NA_real_, nrow(strips))
  strip <- rank_rows(list(as.integer(stratum), match(year, sort(year), 0L), as.integer(label)))
  check_rows(
    strip %in% strip[duplicated(strip)], label, "Sample.Label",
    "name each strip of a stratum once", "Add up the counts and areas of a strip's visits."
  )
  strata <- join_strata(strata, levels(stratum), stratum_areas(strips, stratum, TRUE), "strips")
  table <- lean_table(c(
    list(stratum = match(stratum, strata$label), label = as.character(label)),
    strip_measures(strips), list(year = year)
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
