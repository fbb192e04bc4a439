# Deaths are a list of named sources. Each is some cases over some years, times the share that die,
# over the share that are found.

#' Read everything that deaths are made of
#' @inheritParams mortality
#' @return A list of:
#'   - `inputs`: an `uncertain` for each number that was given, by name. Sources that share a
#'     `fatal` or a `detected` share one input, and so its error.
#'   - `sources`: a row for each `source`, with whether it is `gear`, its number of `years`, the
#'     `first` and `last` of them if they are known, and the names of its inputs `cases`, `fatal`
#'     and `detected`. One that it does not have is `NA`.
#' @noRd
read_deaths <- function(entanglements, years, fatal, detected, other_deaths, stratum, species) {
  stop_if_missing(missing(entanglements), "entanglements")
  given <- list(
    years = if (!missing(years)) years, fatal = if (!missing(fatal)) fatal, detected = detected
  )
  sources <- c(
    split_sources(entanglements, "entanglements", species),
    split_sources(other_deaths, "other_deaths", species)
  )
  check_source_names(names(sources), "entanglements` and `other_deaths")
  read <- join_sources(read_sources(sources, given, stratum, species))
  check_argument(
    is.null(stratum) || length(waters_of(read)) > 0, stratum,
    "NULL unless `entanglements` has strata"
  )
  with_all_deaths(read, detected)
}

#' @param sources (`list`) From `split_sources()`.
#' @param given (`list`) Any of the arguments `years`, `fatal` and `detected`.
#' @inheritParams mortality
#' @noRd
read_sources <- function(sources, given = list(), stratum = NULL, species = NULL) {
  given <- Map(settings_by_source, given, names(given), list(names(sources)))
  sources <- Map(with_settings, sources, names(sources), list(given))
  warn_once({
    is_yearly <- vapply(sources, function(source) is_yearly_table(source$value), NA)
    records <- lapply(sources[is_yearly], function(source) {
      record <- read_record(source, source$years, species)
      check_same_period(record$year, source)
      record
    })
    for (same in split(records, vapply(records, function(record) toString(record$year), ""))) {
      totals <- totals_of_records(same)
      for (name in names(same)) {
        sources[[name]]$cases <- totals[[name]]
        sources[[name]]$is_dead <- sources[[name]]$is_dead || same[[name]]$is_dead
      }
    }
    Map(read_source, sources, names(sources), list(stratum), list(species))
  })
}

#' A source with its own `years`, `fatal` and `detected`, the `keys` that name them, and whether its
#' cases are `is_dead` already
#' @param source (`list`) From `split_sources()`.
#' @param name (`character(1)`) Its name.
#' @param given (`list`) Those three arguments, each from `settings_by_source()`.
#' @noRd
with_settings <- function(source, name, given) {
  source$is_dead <- source$arg != "entanglements"
  # Deaths that are typed are all of a year's, so what is said of all cases is not of them.
  applies <- c(
    years = !source$is_dead, fatal = !source$is_dead,
    detected = !source$is_dead || is.data.frame(source$value)
  )
  for (arg in names(applies)) {
    source[arg] <- list(given[[arg]]$by[[name]] %||% if (applies[[arg]]) given[[arg]]$all)
    source$keys[arg] <- if (length(given[[arg]]$by) > 0) paste0(arg, "$", name) else arg
  }
  # A bycatch estimate knows its years, so one of them cannot be taken for their number.
  is_one_year <- is_dated_takes(source$value) && length(source$years) == 1 &&
    is_calendar_year(source$years)
  if (!is_one_year) source["years"] <- list(read_years(source$years, source$keys[["years"]]))
  source
}

#' @param parts (`list`) Results of `read_deaths()` or `read_source()`.
#' @noRd
join_sources <- function(parts) {
  inputs <- do.call(c, unname(lapply(parts, `[[`, "inputs")))
  sources <- do.call(rbind, unname(lapply(parts, `[[`, "sources")))
  list(inputs = inputs[!duplicated(names(inputs))], sources = sources)
}

# The strata that the sources are of.
waters_of <- function(read) {
  unique(unlist(lapply(read$inputs[read$sources$cases], `[[`, "label"), use.names = FALSE))
}

#' @param source (`list`) From `with_settings()`, with its `cases` if it was a yearly table.
#' @inheritParams with_settings
#' @inheritParams mortality
#' @return As for `read_deaths()`.
#' @noRd
read_source <- function(source, name, stratum, species) {
  is_other <- source$arg != "entanglements"
  keys <- c(cases = source$input, source$keys)
  cases <- source[["cases"]] %||% read_uncertain(source$value,
    if (is_other) "deaths" else "entanglements",
    "an estimate, a table of years or cases, a number, c(estimate = , cv = ) or a vector of draws",
    source$input,
    stratum = stratum, species = species, range = list(min = 0), years = count_years(source$years),
    period = source$years
  )
  years <- cases$years %||% source$years %||% if (is_other) 1
  stop_if_missing(is.null(years), keys[["years"]])
  n_years <- count_years(years)
  dated <- Find(is_calendar_year, list(years, cases$year - c(ceiling(n_years) - 1, 0)))
  if (cases$bare && (!is_other || !is.null(source$detected))) {
    cases <- uncertain_count(cases$estimate, counts = "found")
  }
  inputs <- list(cases = doubt_zero_with_cv(cases))
  inputs$fatal <- read_fatal(source, n_years, species)
  if (!is.null(source$detected)) {
    inputs$detected <- read_detected(source$detected, cases, n_years, keys[["detected"]])
  } else if (identical(cases$counts, "found")) {
    inputs$cases <- add_cautions(inputs$cases, raise_caution("minimum_found"))
  }
  keys <- replace(keys[source_inputs], !source_inputs %in% names(inputs), NA)
  list(inputs = rlang::set_names(inputs, keys[names(inputs)]), sources = list2DF(c(
    list(
      source = name, gear = source$gear, years = as.numeric(n_years),
      first = min(dated %||% NA_real_), last = max(dated %||% NA_real_)
    ),
    as.list(keys)
  )))
}

#' The share of a source's cases that die, or `NULL` if they are deaths already
#' @inheritParams read_source
#' @inheritParams read_share
#' @noRd
read_fatal <- function(source, years, species) {
  if (is.null(source$fatal)) {
    stop_if_missing(!source$is_dead && !is_dated_takes(source$value), source$keys[["fatal"]])
    return(NULL)
  }
  fatal <- read_share(source$fatal, "fatal", years, species, source$keys[["fatal"]])
  check_argument(
    !source$is_dead || source$arg != "entanglements" || fatal$estimate == 1, source$fatal,
    "left out, or a list by source, where a table counts deaths already", "fatal"
  )
  fatal
}

#' @param years (`any`) A number of years, or the calendar years.
#' @param arg (`character(1)`) Its name in messages.
#' @noRd
read_years <- function(years, arg) {
  if (is.null(years)) {
    return(NULL)
  }
  check_number(years, above = 0, scalar = length(years) == 1, arg = arg)
  is_count <- length(years) == 1 && years <= 100
  if (!is_count && !(length(years) > 1 && is_calendar_year(years) && all(diff(years) == 1))) {
    stop_cetastat(c(
      "{.arg {arg}} is {abridge(years)}, which is not how many years the cases cover.",
      i = "Give their number, such as 5, or every one of them, such as {.code 2020:2024}."
    ), "argument")
  }
  as.numeric(years)
}

#' Stop if a table's years are not those that were given for it
#' @param year (`numeric`) Its years.
#' @inheritParams read_source
#' @noRd
check_same_period <- function(year, source) {
  years <- source$years
  are_dated <- is_calendar_year(year) && is_calendar_year(years)
  check_argument(
    is.null(years) || if (are_dated) setequal(year, years) else length(year) == count_years(years),
    years, sprintf("left out, or the %d years of the table", length(year)), source$keys[["years"]]
  )
}

doubt_zero_with_cv <- function(x) {
  is_zero <- inherits(x, "uncertain_lognormal") && x$estimate == 0
  add_cautions(x, if (is_zero) raise_caution("minimum_zero"))
}

#' @param cases (`uncertain`) The cases that it is a share of.
#' @inheritParams read_share
#' @noRd
read_detected <- function(x, cases, years, arg) {
  share <- read_share(x, "detected", years, arg = arg)
  if (any(c(share$estimate, share[["draws"]]) == 0)) {
    stop_cetastat("{.arg {arg}} must be above 0, or deaths have no limit.", "argument")
  }
  is_twice <- identical(cases$counts, "all") && share$estimate < 1
  add_cautions(share, if (is_twice) raise_caution("corrected_twice"))
}

#' @export
as_uncertain.data.frame <- function(x, arg, ..., quantity, stratum = NULL, species = NULL) {
  if (is_result(x)) {
    return(NULL)
  }
  read <- if (quantity == "abundance") {
    uncertain_surveys(x, arg)
  } else if (quantity != "entanglements") {
    return(NULL)
  } else if ("weight" %in% fold_text(names(x))) {
    uncertain_interviews(x, arg, stratum)
  } else {
    uncertain_two_lists(x, arg, species)
  }
  add_cautions(read, cautions_of(x))
}
