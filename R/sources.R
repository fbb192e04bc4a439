# What a result must provide to be a source of deaths, beyond its `as_uncertain()`.

check_source_names <- function(names, arg) {
  not_sources <- c(
    names(stated_errors), "total", "all", "sum", "mean", "median", "low", "high", "min", "max",
    "year", "years", "dead", "alive", "known", "found"
  )
  odd <- names[fold_text(names) %in% not_sources | grepl("^[0-9.]+%$", names)]
  problem <- if (length(names) == 0 || !all(nzchar(names))) {
    "Each source in `{arg}` needs a name, as in {.code list(gillnet = , pots = )}."
  } else if (anyDuplicated(names)) {
    "Two sources in `{arg}` are named {.val {names[anyDuplicated(names)]}}."
  } else if (length(odd) > 0) {
    c(
      "The names in `{arg}` are read as sources, which are added up, but {.val {odd}} {?is/are}
       no source.",
      i = "Leave out any total, and give an estimate as {.code c(estimate = , cv = )}."
    )
  }
  if (!is.null(problem)) stop_cetastat(problem, "argument")
}

#' The sources that a result holds, as `split_sources()` returns them, or `NULL` if it is just one
#' @param x (`any`) What was given as deaths.
#' @param arg (`character(1)`) The argument that it came in.
#' @noRd
sources_within <- function(x, arg) {
  UseMethod("sources_within")
}

#' @export
sources_within.default <- function(x, arg) {
  NULL
}

#' Whether a result estimates takes by calendar year, and so needs no `years` and no `fatal`
#' @inheritParams sources_within
#' @noRd
is_dated_takes <- function(x) {
  UseMethod("is_dated_takes")
}

#' @export
is_dated_takes.default <- function(x) {
  FALSE
}
