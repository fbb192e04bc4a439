#' What a result contributes to `write_report()`
#'
#' Each module has a method for each of its results. A method returns `new_section()`, and writes
#' plain text only: the report escapes all of it.
#'
#' @param x (`any`) A result.
#' @noRd
report_section <- function(x, ...) {
  UseMethod("report_section")
}

#' @param title (`character(1)`) The heading.
#' @param finding (`character`) What was found, in sentences that a regulator can read.
#' @param figures (`list`) ggplots, named by their captions.
#' @param tables (`list`) Data frames, named by their captions.
#' @param warnings (`character`) What makes this result doubtful: by default, its cautions.
#' @param notes (`character`) The method's assumptions.
#' @param diagnostics (`list`) More ggplots and data frames, named by their captions, that only a
#'   statistician would read. They go in the appendix.
#' @noRd
new_section <- function(x, title, finding, figures = list(), tables = list(),
                        warnings = cautions_of(x), notes = character(), diagnostics = list()) {
  c(
    list(
      title = title, finding = finding, figures = figures, tables = tables,
      warnings = unname(warnings), notes = notes, diagnostics = diagnostics
    ),
    result_info(x)[c("call", "seed", "version")]
  )
}
