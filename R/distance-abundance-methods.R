#' Read an abundance estimate
#'
#' @param x,object (`abundance_estimate`) From [estimate_abundance()].
#' @param what (`character(1)`) `"individuals"`, `"groups"`, `"size"` or `"encounters"`. A plot
#'   shows one of the first two.
#' @inheritParams detection-methods
#' @return `as.data.frame()` gives a table with a row for each stratum, then each region, then
#'   `"Total"`. A survey of one stratum has no row for it but the total. With several years, each
#'   stratum has a row for each year. So have the regions and the whole, in the years that covered
#'   them. A row without a year in its label, such as `"Total"`, is that of the latest survey.
#'
#' | `what` | Columns after `label` |
#' |---|---|
#' | `"individuals"`, `"groups"` | `density`; `abundance` with `se`, `cv`, `lcl`, `ucl` and `df` |
#' | | `density_se`, `density_lcl`, `density_ucl`; `area`; `scope` (what the row adds up) |
#' | | The CV from each source: `cv_detection`, `cv_encounter`, `cv_size`, `cv_g0` |
#' | | and `cv_multipliers` |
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
  parts <- object[c(abundance_tables, "grouped")]
  parts$cautions <- cautions_of(object)
  parts$heading <- abundance_heading(object)
  structure(parts, class = "summary.abundance_estimate")
}

#' @export
print.summary.abundance_estimate <- function(x, ...) {
  x <- upgrade_summary(x)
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
  print_cautions(cautions_of(x))
  invisible(x)
}

abundance_heading <- function(x) {
  c(
    sprintf("Abundance by distance sampling, with %s intervals", format_percent(x$level, 4)),
    paste("Detection function:", x$detection), x$correction
  )
}

headline_columns <- function(table) {
  table[if (all(is.na(table$area))) {
    c("label", "density", "density_se", "cv", "density_lcl", "density_ucl", "df")
  } else {
    c("label", "density", "abundance", "se", "cv", "lcl", "ucl", "df")
  }]
}
