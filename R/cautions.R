# A caution is what the reader of a result must know before acting on it. It is data: a `type`, the
# `kind` and `severity` of that type, and the `facts`. It is signalled once, when it arises. The
# result then keeps it, and `new_result()` hands it to every result that is built on that one. It is
# put into words only to be shown, so logic asks for its type, kind or severity.

#' Every type of caution, by name
#'
#' Each module lists its types in `<module>-cautions.R`, as `<module>_caution_types`, and they are
#' found by that name. Results store a type's name and its facts, so to rename either takes a
#' migration. A type is a list of:
#' - `kind`: the end of its condition's class. Types may share a kind, and a user accepts a block by
#'   its kind.
#' - `severity`: one of `caution_severities`.
#' - `text`: what is wrong, for the report's reader, so with no code in it. It is a template for
#'   [cli::pluralize()], in which the facts are variables.
#' - `advice`: what the analyst can do about it, if anything. This template may name arguments.
#' - `check`: for a block, what holds when there is none, as the table of checks words it.
#'
#' @noRd
caution_types <- local({
  types <- NULL
  function() {
    if (is.null(types)) {
      lists <- mget(ls(topenv(), pattern = "_caution_types$"), topenv())
      types <<- do.call(c, unname(lists))
    }
    types
  }
})

# In rising order. A note is worth knowing, and is no R warning. With a doubt the answer may be off,
# but slightly or towards caution. With a block on a rule, a cut may be too large, so the option is
# not enough. With a block, abundance may be too high or deaths too low, so no stock is cleared.
caution_severities <- c("note", "doubt", "rule_block", "block")

#' Make one caution, in silence or with its signal
#' @param type (`character(1)`) One of `caution_types()`.
#' @param ... (`any`) The facts, by name, as small plain vectors.
#' @return Cautions: a list that is named by their kinds, and that `c()` joins.
#' @noRd
caution <- function(type, ...) {
  known <- caution_types()[[type]]
  stopifnot(!is.null(known))
  one <- list(type = type, kind = known$kind, severity = known$severity, facts = list(...))
  stats::setNames(list(one), known$kind)
}

raise_caution <- function(type, ...) {
  signal_cautions(caution(type, ...))
}

#' Tell the analyst of some cautions, and return them for the result to keep
#' @param cautions (`list` or `NULL`) The cautions. Each condition carries its own as `caution`.
#' @noRd
signal_cautions <- function(cautions) {
  cautions <- merge_cautions(cautions)
  for (i in seq_along(cautions)) {
    one <- cautions[i]
    words <- word_cautions(one, advice = TRUE)
    if (one[[1]]$severity == "note") {
      class <- c(paste0("cetastat_message_", names(one)), "cetastat_message")
      cli::cli_inform("{words}", class = class, caution = one)
    } else {
      warn_cetastat("{words}", names(one), caution = one)
    }
  }
  invisible(cautions)
}

#' Make a result, and keep in it each caution that was signalled on the way
#'
#' This is for doubts about a table, which arise deep in the steps that read it.
#'
#' @param code (`expression`) Ends in `new_result()`.
#' @noRd
with_raised_cautions <- function(code) {
  made <- collect_cautions(code)
  set_cautions(made$value, merge_cautions(cautions_of(made$value), made$cautions))
}

#' The `value` of some code, and the `cautions` that it signalled
#' @param code (`expression`) The code.
#' @noRd
collect_cautions <- function(code) {
  raised <- list()
  keep <- function(condition) raised <<- c(raised, condition[["caution"]])
  value <- withCallingHandlers(code, cetastat_warning = keep, cetastat_message = keep)
  list(value = value, cautions = raised)
}

#' The cautions of a result, of an `uncertain`, or of a table from `read_field_data()`
#' @param x (`any`) Anything else has none.
#' @noRd
cautions_of <- function(x) {
  if (inherits(x, "uncertain")) {
    return(merge_cautions(x$cautions))
  }
  if (is.null(attr(x, "cetastat", exact = TRUE))) {
    return(list())
  }
  if (is_result(x)) x <- upgrade_result(x)
  merge_cautions(attr(x, "cetastat", exact = TRUE)[["cautions"]])
}

#' @param cautions (`list`) What `x` is to keep in place of those that it has.
#' @inheritParams cautions_of
#' @noRd
set_cautions <- function(x, cautions) {
  attr(x, "cetastat")$cautions <- cautions
  x
}

#' @param inputs (`list`) What something is built on. Each is as for `cautions_of()`.
#' @noRd
inherited_cautions <- function(inputs) {
  cautions <- NULL
  for (input in inputs) cautions <- c(cautions, cautions_of(input))
  merge_cautions(cautions)
}

#' @param ... (`list` or `NULL`) Cautions, of which each is kept once, at its highest severity.
#' @noRd
merge_cautions <- function(...) {
  all <- c(list(), ...)
  if (length(all) == 0) {
    return(list())
  }
  ranked <- order(-match(caution_field(all, "severity"), caution_severities))
  all[sort(ranked[!duplicated(lapply(all[ranked], `[`, c("type", "facts")))])]
}

#' One field of each of some cautions
#' @param field (`character(1)`) `"type"`, `"kind"` or `"severity"`.
#' @inheritParams signal_cautions
#' @noRd
caution_field <- function(cautions, field) {
  vapply(cautions, `[[`, "", field, USE.NAMES = FALSE)
}

#' @param severity (`character`) The severities that count.
#' @inheritParams signal_cautions
#' @noRd
blocks_among <- function(cautions, severity = "block") {
  cautions[caution_field(cautions, "severity") %in% severity]
}

#' Cautions about something that the decision leans on less
#' @param to (`character(1)`) The highest severity that they keep.
#' @inheritParams signal_cautions
#' @noRd
soften_cautions <- function(cautions, to) {
  lapply(cautions, function(one) {
    one$severity <- caution_severities[min(match(c(one$severity, to), caution_severities))]
    one
  })
}

#' Cautions in words: for the report's reader or, with the advice, for the analyst
#' @param advice (`logical(1)`) Whether to add the advice.
#' @inheritParams signal_cautions
#' @noRd
word_cautions <- function(cautions, advice = FALSE) {
  types <- caution_types()
  vapply(cautions, USE.NAMES = FALSE, FUN.VALUE = "", function(one) {
    type <- types[[one$type]]
    facts <- list2env(one$facts, parent = topenv())
    words <- vapply(c(type$text, if (advice) type$advice), function(template) {
      as.character(cli::pluralize(gsub("\\s+", " ", template), .envir = facts))
    }, "")
    trimws(paste(words, collapse = " "))
  })
}

# Notes on how files and tables were read were told at the time, and are left to the report.
print_cautions <- function(cautions) {
  cautions <- cautions[!names(cautions) %in% c("read", "columns")]
  if (length(cautions) > 0) {
    lead <- ifelse(caution_field(cautions, "severity") == "note", "Note:", "Warning:")
    words <- paste(lead, word_cautions(cautions, advice = TRUE))
    kinds <- unique(names(blocks_among(cautions, c("block", "rule_block"))))
    help <- if (length(kinds) > 0) sprintf("See ?blocks, under %s.", format_some_labels(kinds))
    writeLines(c("", strwrap(c(words, help), getOption("width"), exdent = 2)))
  }
}

shared_caution_types <- list(
  large_cv = list(
    kind = "percent", severity = "doubt",
    text = "A CV was given as {format_number(cv)}, which is {format_percent(cv)}.",
    advice = "If `{arg}` is meant to be {format_number(cv)}%, give {format_number(cv / 100)}."
  ),
  column_matched = list(
    kind = "columns", severity = "note", text = "Column {format_values(found)} is taken as {means}."
  ),
  column_assumed = list(
    kind = "columns", severity = "note",
    text = "The table has no column for {means}, which is taken to be {format_values(default)}.",
    advice = "To give it, name it `{column}`."
  ),
  short_years = list(
    kind = "columns", severity = "note",
    text = "Column {column} has years of two digits, which are taken as {span[1]} to {span[2]}."
  ),
  lone_years = list(
    kind = "years", severity = "doubt",
    text = "{toString(format_years(years))} {cli::qty(length(years))}{?lies/lie} far from the other
            years, and so {?has/have} much weight in any trend.",
    advice = "Check for a slip in typing."
  ),
  unidentified = list(
    kind = "unidentified", severity = "doubt",
    text = "{n} row{?s} that name{?s/} no animal for certain {?is/are} left out:
            {toString(format_values(names))}.",
    advice = "If such a name is one animal's own, give it another."
  ),
  similar_levels = list(
    kind = "levels", severity = "doubt",
    text = "Column {column} has levels that differ only in case, spaces or punctuation:
            {toString(format_values(levels))}. They are kept apart.",
    advice = "If they are the same, spell them alike."
  ),
  numbers_as_text = list(
    kind = "type", severity = "doubt",
    text = "{column} is treated as a set of categories, although most of it is numbers. Row {row} is
            {format_values(value)}.",
    advice = "If it is a measurement, correct that."
  ),
  positions_like_degrees = list(
    kind = "units", severity = "doubt",
    text = "The positions of the {table_in_words(table)} look like longitude and latitude, but are
            taken as {units}. If they are degrees, every distance is wrong.",
    advice = "For `{table}`, give units = \"degrees\" if so, and units = \"{units}\" if not."
  ),
  north_first = list(
    kind = "coordinates", severity = "doubt",
    text = "The first coordinate of the {table_in_words(table)} is taken as north. If it is east,
            every position is wrong.",
    advice = "That is because sf::st_axis_order() is TRUE. If `{table}` has east first, call
              sf::st_axis_order(FALSE)."
  ),
  absent_years = list(
    kind = "years", severity = "note",
    text = "The table has no row for {n} year{?s} between {span[1]} and {span[2]}, which
            {cli::qty(n)}{?is/are} left out.",
    advice = "A year with no case needs a row with 0."
  ),
  few_given_draws = few_draws_type(
    "An input has only {n} draw{?s}, too few to show how high or low it could be.",
    "If the numbers in `{arg}` are not draws of one number, give them as a table."
  )
)

#' The table that an argument holds, in the reader's words
#' @param arg (`character(1)`) The argument. Most are named for what they hold.
#' @noRd
table_in_words <- function(arg) {
  switch(arg, newdata = "grid", where = "rule's area", positions = "sites", arg)
}

# A block that the user has accepted needs no warning.
without_accepted_warnings <- function(accepted, code) {
  withCallingHandlers(code, cetastat_warning = function(warning) {
    kinds <- names(blocks_among(warning[["caution"]], c("block", "rule_block")))
    if (any(kinds %in% names(accepted))) invokeRestart("muffleWarning")
  })
}
