#' Estimate density and abundance
#'
#' Joins line or point transects, strip counts and a correction for animals missed on the trackline
#' into estimates by stratum, by region and in total, as Zerbini et al. did for harbour porpoises.
#' Without strips or g(0), the estimates and standard errors are those of the Distance package.
#'
#' @section Estimates:
#' A sighting of size \eqn{s} and detection probability \eqn{p} stands for \eqn{s / p} animals. A
#' stratum's density is the sum of those, plus any strip counts, over the area that transects and
#' strips covered together, divided by g(0). Transects without sightings keep their effort.
#'
#' Strata are added up, so they must be different places. You are warned of strata that look like
#' repeat surveys: those with the same `Area` that share most of their transect labels.
#'
#' @section Variance:
#' The variance adds that of the detection function, that of the encounter rate between transects
#' and between strips, and that of g(0). Strata share the first, and share the last when they have
#' the same `g0`. Intervals are log-normal, with Satterthwaite's degrees of freedom.
#'
#' Those intervals cover too seldom where a stratum has two to nine transects or strips, or g(0)
#' rests on as few. There the limits are wider than `cv` and `df` imply, and than Distance's: each
#' source of error has its own Student's t, and the encounter rate varies at least as a Poisson
#' count does. A stratum in which nothing was seen has limits of 0, and a warning.
#'
#' A stratum of one transect has no spread to measure. As in Distance its abundance is then taken
#' as Poisson, which understates the variance when little of the stratum was covered, so you are
#' warned. `er_method = 1` takes the number of sightings as Poisson instead. A lone strip's count is
#' taken as Poisson.
#'
#' @param detection (`detection_fit`) From [fit_detection()], on data with `Sample.Label` and
#'   `Effort`.
#' @param strips (`data.frame` or `NULL`) Places searched completely, such as narrow inlets, a row
#'   each: `Region.Label`, `Sample.Label`, `Covered` (the area searched, in the unit of `Area`) and
#'   `count` (individuals). `Effort` and `groups` are optional. A stratum that has no transects
#'   takes its `Area` from here.
#' @param g0 (`numeric`, `g0_estimate`, `list` or `NULL`) The chance of seeing a group on the
#'   trackline, above 0 and at most 1: a number, `c(estimate = , se = )`, a result of
#'   [estimate_g0()], or a list of those named by stratum. Identical entries of a list are taken to
#'   be one estimate, whose error their strata share. By default it is 1. Both numbers are
#'   proportions, not percentages, so `se` is at most 0.5.
#' @param convert_units (`numeric(1)` or `NULL`) For lines, the factor that turns distance times
#'   effort into the unit of `Area`: 0.001 for metres, km and square km. For points, the factor that
#'   turns distance into the side of that unit: 0.01 for metres and hectares. By default it follows
#'   from the data's columns `distance.unit`, `Effort.unit` and `Area.unit`, and without them is 1.
#' @param regions (`character` or `NULL`) The region or stock of every stratum, named by stratum.
#'   Each region gets a subtotal.
#' @param er_var (`character(1)` or `NULL`) The estimator of the encounter rate's variance, as
#'   Distance names them: `"R2"` (the default) or `"R3"` for lines, `"P2"` (the default) or `"P3"`
#'   for points.
#' @param er_method (`integer(1)`) 2 measures the spread of the transects' estimated abundance. 1
#'   measures the spread of their numbers of sightings, and adds the variance of mean group size.
#' @param level (`numeric(1)`) The level of the intervals.
#' @return An `abundance_estimate`. See [abundance-methods] for its tables and plot.
#' @seealso [bootstrap_abundance()] for intervals by resampling.
#' @examples
#' detection <- fit_detection(porpoise$survey, truncation = 1.5)
#' abundance <- estimate_abundance(
#'   detection,
#'   strips = porpoise$strips, g0 = c(estimate = 0.53, se = 0.06), regions = porpoise$regions
#' )
#' abundance
#' as.data.frame(abundance, what = "groups")
#' @export
estimate_abundance <- function(detection, strips = NULL, g0 = NULL, convert_units = NULL,
                               regions = NULL, er_var = NULL, er_method = 2, level = 0.95) {
  stop_if_missing(missing(detection), "detection")
  layout <- survey_layout(detection, strips, convert_units, regions)
  correction <- trackline_correction(g0, layout$strata$label)
  er_var <- resolve_er_var(er_var, detection$model)
  check_number(er_method, min = 1, max = 2, whole = TRUE)
  check_level(level)
  cautions <- c(layout$cautions, if (er_method == 2) lone_transect_caution(layout))
  signal_cautions(cautions)

  detection <- unclass(detection) # Each `$` on a classed list looks for a method first.
  size <- detection$sightings$size
  strips <- layout$strips
  g0 <- correction$by_stratum
  estimate <- function(size, count) {
    strata <- stratum_abundance(detection, layout, size, count, er_var, er_method)
    table <- abundance_table(detection, layout, strata, correction, level)
    list(by_stratum = strata$estimate / g0, table = table)
  }
  individuals <- estimate(size, strips$count)
  singly <- all(size == 1) && identical(strips$count, strips$groups)
  groups <- if (singly) individuals else estimate(rep(1, length(size)), strips$groups)
  result <- list(
    individuals = individuals$table, groups = groups$table,
    size = if (singly) {
      single_size_table(groups$table)
    } else {
      group_size_table(detection, layout, individuals$by_stratum, groups$by_stratum, g0, er_var)
    },
    encounters = survey_encounters(detection, layout, er_var),
    g0 = stats::setNames(g0, layout$strata$label), level = level,
    grouped = detection$grouped || any(strips$count > strips$groups, na.rm = TRUE),
    detection = describe_detection(detection),
    cautions = merge_cautions(detection$cautions, cautions)
  )
  new_result(result, "abundance_estimate", match.call())
}

lone_transect_caution <- function(layout) {
  n <- nrow(layout$strata)
  lone <- tabulate(layout$transects$stratum, n) == 1
  if (any(lone)) {
    c(one_transect = paste(
      sprintf("There is only one transect in %s,", quoted_labels(layout$strata$label[lone])),
      "so the variance of the encounter rate is assumed, and may be far too small.",
      "er_method = 1 takes the number of sightings as Poisson, which is safer."
    ))
  }
}

#' The transects with the groups and individuals seen on each, in the columns that strips have
#' @noRd
counted_transects <- function(detection, transects) {
  sightings <- detection$sightings
  n <- nrow(transects)
  lean_table(transects,
    groups = as.numeric(tabulate(sightings$transect, n)),
    count = sum_by_class(sightings$size, sightings$transect, n)
  )
}

survey_encounters <- function(detection, layout, er_var) {
  transects <- counted_transects(detection, layout$transects)
  table <- encounter_table(transects, detection$model$transect, layout, er_var)
  if (nrow(layout$strips) == 0) {
    return(table)
  }
  table <- rbind(table, encounter_table(layout$strips, "strip", layout, "R2"))
  lean_table(lapply(table, `[`, order(match(table$label, layout$rows$label))))
}

#' Read an abundance estimate
#'
#' @param x,object (`abundance_estimate`) From [estimate_abundance()].
#' @param what (`character(1)`) `"individuals"`, `"groups"`, `"size"` or `"encounters"`. A plot
#'   shows one of the first two.
#' @inheritParams detection-methods
#' @return `as.data.frame()` gives a table with a row for each stratum, then each region, then
#'   `"Total"`. A survey of one stratum has no row for it but the total.
#'
#' | `what` | Columns after `label` |
#' |---|---|
#' | `"individuals"`, `"groups"` | `density`; `abundance` with `se`, `cv`, `lcl`, `ucl` and `df` |
#' | | `density_se`, `density_lcl`, `density_ucl`; `area`; `scope` (stratum, region or total) |
#' | | The CV from each source: `cv_detection`, `cv_encounter`, `cv_size`, `cv_g0` |
#' | `"size"` | The expected group size: `estimate`, `se`, `cv` |
#' | `"encounters"` | `method`, `covered_area`, `effort`, `samples`, `groups`, `individuals` |
#' | | `encounter_rate` (groups over effort; strata are weighted by area) and its `se` |
#'
#' Without areas, `abundance`, `se`, `lcl` and `ucl` are `NA`. So are groups and sizes wherever
#' strips have no `groups`. `summary()` gives a list of the four tables, and `plot()` a ggplot.
#' @examples
#' abundance <- estimate_abundance(fit_detection(porpoise$survey, truncation = 1.5))
#' summary(abundance)
#' plot(abundance)
#' @name abundance-methods
NULL

abundance_tables <- c("individuals", "groups", "size", "encounters")

#' @rdname abundance-methods
#' @export
as.data.frame.abundance_estimate <- function(x, row.names = NULL, optional = FALSE, ...,
                                             what = "individuals") {
  x <- upgrade_result(x)
  x[[check_choice(what, abundance_tables)]]
}

#' @rdname abundance-methods
#' @export
summary.abundance_estimate <- function(object, ...) {
  object <- upgrade_result(object)
  parts <- object[c(abundance_tables, "grouped", "cautions")]
  parts$heading <- abundance_heading(object)
  structure(parts, class = "summary.abundance_estimate")
}

#' @export
print.summary.abundance_estimate <- function(x, ...) {
  writeLines(x$heading)
  print_survey_table(x$encounters, "Effort and encounters")
  if (x$grouped) {
    print_survey_table(headline_columns(x$groups), "Groups")
    print_survey_table(x$size, "Expected group size")
  }
  print_survey_table(headline_columns(x$individuals), "Individuals")
  sources <- x$individuals[startsWith(names(x$individuals), "cv_")]
  sources <- sources[colSums(sources, na.rm = TRUE) > 0]
  print_survey_table(cbind(x$individuals["label"], sources), "Sources of the CV")
  print_cautions(x$cautions)
  invisible(x)
}

#' @export
print.abundance_estimate <- function(x, ...) {
  x <- upgrade_result(x)
  writeLines(abundance_heading(x))
  print_survey_table(headline_columns(x$individuals), "Individuals")
  print_cautions(x$cautions)
  invisible(x)
}

abundance_heading <- function(x) {
  c(
    sprintf("Abundance by distance sampling, with %s intervals", format_percent(x$level, 4)),
    paste("Detection function:", x$detection), describe_correction(x$g0)
  )
}

headline_columns <- function(table) {
  table[if (all(is.na(table$area))) {
    c("label", "density", "density_se", "cv", "density_lcl", "density_ucl", "df")
  } else {
    c("label", "density", "abundance", "se", "cv", "lcl", "ucl", "df")
  }]
}
