#' What a result contributes to `write_report()`
#'
#' Each module has a method for each of its results. A method returns `new_section()`, and writes
#' plain text only: the report escapes all of it.
#'
#' @param x (`any`) A result.
#' @param ... (`any`) For the methods that need them, the `labels` of `write_report()`, and all the
#'   `results` that it was given.
#' @noRd
report_section <- function(x, ...) {
  UseMethod("report_section")
}

#' @param title (`character(1)`) The heading.
#' @param finding (`character`) What was found, in paragraphs that a regulator can read. In the
#'   chapter `"summary"`, the first is the verdict.
#' @param figures (`list`) ggplots, named by their captions.
#' @param tables (`list`) Data frames, named by their captions.
#' @param warnings (`character` or `NULL`) What else makes this result doubtful, as finished text.
#' @param notes (`character`) The method's assumptions. They go in the appendix.
#' @param diagnostics (`list`) More ggplots and data frames, named by their captions, that only a
#'   statistician would read. They go in the appendix.
#' @param cautions (`list` or `NULL`) The cautions to show, if they are not those that `x` keeps.
#' @param chapter (`character(1)`) Where it goes: one of the names of `chapter_titles`.
#' @param references (`character`) Whose method it is: names of `report_references`.
#' @param items (`character`) A list that follows the finding.
#' @param doubts (`character`) What could overturn a verdict besides the warnings, for the summary.
#' @param subsections (`list`) Sections that stand under this one.
#' @param parts (`list`) What the result adds to other chapters, each from `new_part()`.
#' @return With these, the cautions in the reader's words: the `warnings`, those of them that are
#'   `serious` since they block, the notes on `reading` files and columns, and as `remarks` all the
#'   other notes.
#' @noRd
new_section <- function(x, title, finding, figures = list(), tables = list(), warnings = NULL,
                        notes = character(), diagnostics = list(), cautions = cautions_of(x),
                        chapter = "further", references = character(), items = character(),
                        doubts = character(), subsections = list(), parts = list()) {
  # A result's methods stand together in the appendix.
  notes <- c(notes, unlist(lapply(parts, `[[`, "notes")))
  references <- c(references, unlist(lapply(parts, `[[`, "references")))
  words <- word_cautions(cautions)
  severity <- caution_field(cautions, "severity")
  is_reading <- caution_field(cautions, "kind") %in% c("read", "columns")
  c(
    mget(setdiff(names(formals()), c("x", "warnings", "cautions", "parts"))),
    list(
      warnings = unique(c(words[severity != "note"], warnings)),
      serious = words[severity %in% c("rule_block", "block")],
      remarks = unique(words[severity == "note" & !is_reading]),
      reading = words[severity == "note" & is_reading], parts = Filter(Negate(is.null), parts),
      is_fallback = FALSE
    ),
    result_info(x)[c("call", "seed", "version")]
  )
}

#' A section with no call of its own: a part of a result, or what another package made
#' @param ... (`any`) Passed to `new_section()`.
#' @param is_fallback (`logical(1)`) Whether it states only the facts that no other result does.
#' @inheritParams new_section
#' @noRd
new_part <- function(chapter, finding = character(), ..., title = "", is_fallback = FALSE) {
  part <- new_section(new_result(list(), NULL), title, finding, ..., chapter = chapter)
  replace(part, "is_fallback", is_fallback)
}

#' Mark something as a statement of a fact that other results may state too
#'
#' The key holds the fact's own numbers, so two stocks or two surveys do not share one. What is not
#' marked belongs to its result, and is left out only if that same result is given again.
#'
#' @param x (`character`, `ggplot`, `data.frame` or `NULL`) Sentences, or an exhibit.
#' @param what (`character(1)`) The kind of fact.
#' @param ... (`any`) The numbers or the text that make it this fact. An exhibit of several facts
#'   has an argument for each, and is left out only if all of them have been stated.
#' @noRd
as_fact <- function(x, what, ...) {
  keys <- vapply(rlang::list2(...), function(values) {
    values <- unname(unlist(values))
    paste(what, rlang::hash(if (is.numeric(values)) sprintf("%.8g", values) else values))
  }, "")
  if (is.null(x) || is.character(x)) {
    return(if (length(x) > 0) rlang::set_names(x, rep(keys, length(x))))
  }
  attr(x, "facts") <- keys
  x
}

#' The size of a stock, as a fact
#' @param stock (`list` or `data.frame`) One `abundance`, with its `cv`, `lcl` and `ucl`.
#' @param level (`numeric(1)`) The level of that interval.
#' @param year (`vector` or `NULL`) The year that it is of.
#' @param counted (`character(1)`) What was counted.
#' @noRd
abundance_fact <- function(stock, level, year, counted = "animals") {
  is_dated <- length(year) > 0 && !is.na(year)
  ends <- c(stock$abundance, stock$lcl, stock$ucl)
  if (isTRUE(stock$abundance >= 100)) ends <- round(ends)
  size <- if (isTRUE(stock$cv == 0)) {
    paste0(format_number(stock$abundance), ", which is taken as exact")
  } else {
    estimate <- format_estimate(ends[1], ends[2], ends[3], level)
    # A whole number was typed or counted, and the reader will look for it as it was.
    if (stock$abundance %% 1 == 0) estimate <- sub("^[^ ]+", format_number(ends[1]), estimate)
    sprintf("%s, with a CV of %s", estimate, format_number(stock$cv, 2))
  }
  text <- sprintf(
    "The number of %s%s is estimated at %s.%s", counted,
    if (is_dated) paste(" in", format_years(year)) else "", size,
    if (is_dated) "" else " The year of this estimate was not given."
  )
  as_fact(text, "abundance", c(stock$abundance, stock$cv))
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
  new_part("further", tables = list(as.data.frame(x)), cautions = cautions_of(x))
}

#' @export
report_section.ggplot <- function(x, ...) {
  new_part("further", figures = list(x))
}
