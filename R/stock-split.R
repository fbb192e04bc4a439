# Takes the arguments that describe deaths apart, by source.

#' An argument as a list of sources, each with its `value`, its name as an `input`, and `gear`
#' @param x (`any`) The argument.
#' @param arg (`character(1)`) `"entanglements"`, or `"deaths"` or `"other_deaths"`, which are
#'   deaths a year.
#' @inheritParams mortality
#' @noRd
split_sources <- function(x, arg, species = NULL) {
  gear <- arg != "other_deaths"
  if (!gear && is_none(x)) {
    return(list())
  }
  is_named <- has_source_names(x)
  values <- if (is_named) as.list(x) else rlang::set_names(list(x), if (gear) "gear" else "other")
  if (is_named) check_source_names(names(values), arg)
  do.call(c, unname(Map(function(value, name) {
    input <- if (is_named) paste0(arg, "$", name) else arg
    within <- sources_within(value, arg)
    if (!is.null(within)) {
      return(within)
    }
    whole <- list(value = value, input = input, arg = arg, gear = gear)
    if (is_named_by_year(value)) {
      whole$value <- data.frame(year = names(value), entanglements = as.numeric(value))
      whole$is_tally <- is.table(value)
    }
    if (!is_plain_table(value)) {
      return(rlang::set_names(list(whole), name))
    }
    split_table(whole, name, species)
  }, values, names(values))))
}

is_none <- function(x) {
  length(x) == 0 || (is.numeric(x) && length(x) == 1 && isTRUE(x == 0))
}

is_plain_table <- function(x) {
  is.data.frame(x) && !is_result(x)
}

is_named_by_year <- function(x) {
  is.numeric(x) && is_calendar_year(suppressWarnings(as.numeric(names(x))))
}

has_source_names <- function(x) {
  is_estimate <- any(tolower(names(x)) %in% c("estimate", "cv")) || is_named_by_year(x)
  # Many draws may have names too.
  are_counts <- is.numeric(x) && !is.null(names(x)) && (length(x) < 100 || is.array(x))
  !is_estimate && (rlang::is_bare_list(x) || are_counts)
}

has_column <- function(x, column) {
  is_plain_table(x) && column %in% fold_text(names(x))
}

#' A table as one source, or as one for each value of its column `source`
#' @param whole (`list`) The table as one source.
#' @param name (`character(1)`) Its name as one.
#' @inheritParams mortality
#' @noRd
split_table <- function(whole, name, species) {
  known <- c("source", "gear", "year", "species", "share_of_death", "fatal", "detected")
  table <- as_table(whole$value, optional = known, allow_empty = TRUE, arg = whole$input)
  settings <- intersect(c("fatal", "detected"), names(table))
  if (length(settings) > 0) {
    stop_cetastat(
      "{.arg {whole$input}} has a column {.field {settings[1]}}. Give that as an argument.",
      "column"
    )
  }
  gear <- if ("gear" %in% names(table)) as_gear_flags(table$gear) else rep(whole$gear, nrow(table))
  table$gear <- gear
  parts <- rlang::set_names(list(table), name)
  is_split <- "source" %in% names(table) && nrow(table) > 0
  if (is_split) {
    table <- rows_of_species(table, species, whole$input)
    parts <- split(table, as_levels(table$source, "source"))
    if (!has_column(whole$value, "gear") && whole$gear) {
      check_all_are_gear(names(parts), whole$input)
    }
    # One table was compiled at once, so a source with no case in some of its years had none.
    if ("share_of_death" %in% names(table)) {
      whole$span <- year_numbers(as_table(table, "year", arg = whole$input)$year)$value
    } else {
      check_same_years(parts, whole$input)
    }
  }
  Map(function(part, name) {
    check_rows(part$gear != part$gear[1], part$gear, "gear",
      "be the same for the whole of each `source`", rows = rownames(part)
    )
    whole$gear <- c(part$gear, whole$gear)[1]
    whole$value <- set_cautions(part, cautions_of(whole$value))
    if (is_split) whole$input <- paste0(whole$arg, "$", name)
    whole
  }, parts, names(parts))
}

as_gear_flags <- function(x) {
  known <- c(true = TRUE, yes = TRUE, y = TRUE, `1` = TRUE, false = FALSE, no = FALSE, n = FALSE)
  flags <- unname(c(known, `0` = FALSE)[fold_text(x)])
  check_rows(is.na(flags), x, "gear", "say whether each source is fishing gear, as TRUE or FALSE",
    "If it names the kind of gear, call it `source`."
  )
  flags
}

words_of_other_causes <- c("strike", "strikes", "collision", "whaling", "hunt")

# A rule on gear must not be credited with the deaths that ships cause.
check_all_are_gear <- function(sources, arg) {
  others <- columns_with_words(sources, words_of_other_causes)
  if (length(others) > 0) {
    stop_cetastat(c(
      "{.arg {arg}} has the source {.val {others[1]}}, which seems not to be fishing gear.",
      i = "Add a column {.field gear} of TRUE and FALSE, or give those rows as {.arg other_deaths}."
    ), "column")
  }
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
  if (length(dim(x)) == 1) x <- c(x)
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
