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
#' @param warnings (`character` or `NULL`) What else makes this result doubtful, as finished text.
#' @param notes (`character`) The method's assumptions.
#' @param diagnostics (`list`) More ggplots and data frames, named by their captions, that only a
#'   statistician would read. They go in the appendix.
#' @param cautions (`list` or `NULL`) The cautions to show, if they are not those that `x` keeps.
#' @return With these, the cautions in the reader's words: the `warnings`, those of them that are
#'   `serious` since they block, and the `remarks`, which are the cautions that are only notes.
#' @noRd
new_section <- function(x, title, finding, figures = list(), tables = list(), warnings = NULL,
                        notes = character(), diagnostics = list(), cautions = cautions_of(x)) {
  words <- word_cautions(cautions)
  severity <- caution_field(cautions, "severity")
  c(
    list(
      title = title, finding = finding, figures = figures, tables = tables,
      warnings = unique(c(words[severity != "note"], warnings)),
      serious = words[severity %in% c("rule_block", "block")],
      remarks = unique(words[severity == "note"]), notes = notes, diagnostics = diagnostics
    ),
    result_info(x)[c("call", "seed", "version")]
  )
}

#' @export
report_section.default <- function(x, ...) {
  stop_cetastat(c(
    "A report cannot show {describe_value(x)}.",
    i = if (inherits(x, "zip_model")) {
      "Give its draws, from {.fn zip_samples}."
    } else {
      "Give results of cetastat, data frames, ggplots or strings."
    }
  ), "argument")
}

#' @export
report_section.data.frame <- function(x, ...) {
  foreign_section("", tables = list(as.data.frame(x)), cautions = cautions_of(x))
}

#' @export
report_section.ggplot <- function(x, ...) {
  foreign_section("", figures = list(x))
}

# For what another package made, which has no call or seed of ours.
foreign_section <- function(title, ...) {
  new_section(new_result(list(), NULL), title, character(), ...)
}
