# Takes the arguments that describe deaths apart, by source.

#' An argument as a list of sources, each with its `value`, its name as an `input`, and `gear`
#' @param x (`any`) The argument.
#' @param arg (`character(1)`) `"entanglements"`, or `"deaths"` or `"other_deaths"`, which are deaths
#'   a year.
#' @inheritParams mortality
#' @noRd
split_sources <- function(x, arg, years = NULL, species = NULL) {
  gear <- arg != "other_deaths"
  if (!gear && (is.null(x) || (is.numeric(x) && length(x) == 1 && isTRUE(x == 0)))) {
    return(list())
  }
  is_named <- has_source_names(x)
  values <- if (is_named) as.list(x) else rlang::set_names(list(x), if (gear) "gear" else "other")
  if (is_named) check_source_names(names(values), arg)
  values <- lapply(values, yearly_if_named)
  span <- case_span(values, years)
  do.call(c, unname(Map(function(value, name) {
    input <- if (is_named) paste0(arg, "$", name) else arg
    whole <- list(value = value, input = input, arg = arg, gear = gear)
    if (!is_plain_table(value)) {
      return(rlang::set_names(list(whole), name))
    }
    split_table(whole, name, span, species)
  }, values, names(values))))
}

is_plain_table <- function(x) {
  is.data.frame(x) && !is_result(x)
}

is_named_by_year <- function(x) {
  is.numeric(x) && is_calendar_year(suppressWarnings(as.numeric(names(x))))
}

yearly_if_named <- function(x) {
  if (is_named_by_year(x)) data.frame(year = names(x), entanglements = as.numeric(x)) else x
}

has_source_names <- function(x) {
  is_estimate <- any(tolower(names(x)) %in% c("estimate", "cv")) || is_named_by_year(x)
  is_few <- is.numeric(x) && length(x) < 100 && !is.null(names(x))
  !is_estimate && (rlang::is_bare_list(x) || is_few)
}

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

has_column <- function(x, column) {
  is_plain_table(x) && column %in% fold_text(names(x))
}

# A table of cases has no row for a year without one, so it covers every year that any such does.
case_span <- function(values, years) {
  tables <- Filter(function(x) has_column(x, "share_of_death"), values)
  found <- unlist(lapply(tables, function(x) {
    as_numbers(as_table(x, "year", arg = "entanglements")$year, "year", whole = TRUE,
      min = calendar_years[1], max = calendar_years[2]
    )
  }))
  if (length(found) == 0 || (length(years) > 1 && is_calendar_year(years))) {
    return(years)
  }
  # A number of years may be more than those with a case. They are taken to end with the last.
  n <- if (rlang::is_scalar_integerish(years) && isTRUE(years <= 100)) years else 0
  seq(min(found, max(found) - n + 1), max(found))
}

#' A table as one source, or as one for each value of its column `source`
#' @param whole (`list`) The table as one source.
#' @param name (`character(1)`) Its name as one.
#' @param span (`numeric`) From `case_span()`.
#' @inheritParams mortality
#' @noRd
split_table <- function(whole, name, span, species) {
  known <- c("source", "gear", "year", "species", "share_of_death", "fatal", "detected")
  table <- as_table(whole$value, optional = known, arg = whole$input)
  settings <- intersect(c("fatal", "detected"), names(table))
  if (length(settings) > 0) {
    stop_cetastat(
      "{.arg {whole$input}} has a column {.field {settings[1]}}. Give that as an argument.", "column"
    )
  }
  kept <- cautions_of(whole$value)
  is_cases <- "share_of_death" %in% names(table)
  is_split <- "source" %in% names(table)
  if (is_cases || is_split) table <- rows_of_species(table, species, whole$input)
  parts <- rlang::set_names(list(table), name)
  if (is_split) parts <- split(table, as_levels(table$source, "source"))
  if (is_split && !is_cases) check_same_years(parts, whole$input)
  Map(function(part, name) {
    source <- whole
    if (is_split) source$input <- paste0(whole$arg, "$", name)
    if (is.logical(part[["gear"]])) {
      check_rows(
        is.na(part$gear) | part$gear != part$gear[1], part$gear, "gear",
        "be TRUE or FALSE for the whole of each `source`", rows = rownames(part)
      )
      source$gear <- part$gear[1]
    }
    source$value <- set_cautions(if (is_cases) cases_by_year(part, span) else part, kept)
    source
  }, parts, names(parts))
}

check_same_years <- function(parts, arg) {
  years <- lapply(parts, function(part) as.character(part[["year"]]))
  lacking <- Filter(length, lapply(years, setdiff, x = unlist(years)))
  if (length(lacking) > 0) {
    stop_cetastat(c(
      "In {.arg {arg}}, source {.val {names(lacking)[1]}} has no row for {lacking[[1]]}.",
      i = "Add a row with 0 for a year with no case. If nobody looked, give the sources as a list
           of tables."
    ), "value")
  }
}

#' `years`, `fatal` or `detected`, as a list of that for `all` and those `by` source
#' @param x (`any`) The argument.
#' @param arg (`character(1)`) Its name.
#' @param sources (`character`) The sources' names.
#' @noRd
settings_by_source <- function(x, arg, sources) {
  is_share <- any(tolower(names(x)) %in% unlist(share_forms))
  is_by_source <- !is.object(x) && !is_share &&
    (is.list(x) || (!is.null(names(x)) && (length(sources) > 1 || any(names(x) %in% sources))))
  if (!is_by_source) {
    return(list(all = x, by = list()))
  }
  unknown <- rlang::names2(x)[!rlang::names2(x) %in% sources | duplicated(rlang::names2(x))]
  if (length(unknown) > 0) {
    stop_cetastat(c(
      "{.arg {arg}} must name each source at most once, and has {.val {unknown}}.",
      i = "The sources are {.val {abridge(sources, 20)}}."
    ), "argument")
  }
  list(all = NULL, by = as.list(x))
}
