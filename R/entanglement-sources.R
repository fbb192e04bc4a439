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
    split_sources(entanglements, "entanglements", given$years, species),
    split_sources(other_deaths, "other_deaths", given$years, species)
  )
  check_source_names(names(sources), "entanglements` and `other_deaths")
  read <- join_sources(read_sources(sources, given, stratum, species))
  read$inputs <- with_shared_years(read$inputs)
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
  more <- list(given = given, stratum = stratum, species = species)
  warn_once(Map(read_source, sources, names(sources), MoreArgs = more))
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

#' @param source (`list`) From `split_sources()`.
#' @param name (`character(1)`) Its name.
#' @param given (`list`) `years`, `fatal` and `detected`, each from `settings_by_source()`.
#' @inheritParams mortality
#' @return As for `read_deaths()`.
#' @noRd
read_source <- function(source, name, given, stratum, species) {
  is_other <- source$arg != "entanglements"
  is_table <- is.data.frame(source$value)
  is_dead <- is_other || has_column(source$value, "deaths")
  # Deaths that are typed are all of a year's, so what is said of all cases is not of them.
  applies <- c(years = !is_other, fatal = !is_other, detected = !is_other || is_table)
  value <- function(arg) given[[arg]]$by[[name]] %||% if (applies[[arg]]) given[[arg]]$all
  input <- function(arg) if (length(given[[arg]]$by) > 0) paste0(arg, "$", name) else arg

  years <- read_years(value("years"), input("years"))
  cases <- read_uncertain(source$value, if (is_other) "deaths" else "entanglements",
    "an estimate, a table of years or cases, a number, c(estimate = , cv = ) or a vector of draws",
    source$input,
    stratum = stratum, species = species, range = list(min = 0), years = count_years(years)
  )
  years <- years %||% if (is_other && !is_table) 1
  period <- period_of(cases, years, input("years"))
  if (cases$bare && (!is_other || !is.null(value("detected")))) {
    cases <- uncertain_count(cases$estimate, counts = "found", year = cases$year)
  }
  inputs <- list(cases = doubt_zero_with_cv(cases))
  if (!is_dead || !is.null(value("fatal"))) {
    stop_if_missing(is.null(value("fatal")), input("fatal"))
    inputs$fatal <- read_share(value("fatal"), "fatal", period$years, species, input("fatal"))
    check_argument(
      !is_dead || is_other || inputs$fatal$estimate == 1, value("fatal"),
      "left out, or a list by source, where a table counts deaths already", "fatal"
    )
  }
  if (!is.null(value("detected"))) {
    inputs$detected <- read_detected(value("detected"), cases, period$years, input("detected"))
  } else if (identical(cases$counts, "found")) {
    inputs$cases <- add_cautions(inputs$cases, raise_caution("minimum_found"))
  }
  keys <- c(cases = source$input, fatal = input("fatal"), detected = input("detected"))
  keys[!names(keys) %in% names(inputs)] <- NA
  list(
    inputs = rlang::set_names(inputs, keys[names(inputs)]),
    sources = data.frame(source = name, gear = source$gear, period, as.list(keys))
  )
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

count_years <- function(years) {
  if (is_calendar_year(years)) length(years) else years
}

#' The number of `years` of some cases, and the `first` and `last` of them if those are known
#' @param cases (`uncertain`) The cases.
#' @inheritParams read_years
#' @noRd
period_of <- function(cases, years, arg) {
  own <- cases$years
  stop_if_missing(is.null(years %||% own), arg)
  if (!is.null(own) && !is.null(years)) {
    are_dated <- is_calendar_year(own) && is_calendar_year(years)
    check_argument(
      if (are_dated) setequal(own, years) else count_years(own) == count_years(years), years,
      sprintf("left out, or the %d years of the table", count_years(own)), arg
    )
  }
  n <- count_years(own %||% years)
  dated <- Find(is_calendar_year, list(own, years, cases$year - c(ceiling(n) - 1, 0))) %||% NA_real_
  list(years = n, first = min(dated), last = max(dated))
}

doubt_zero_with_cv <- function(x) {
  is_zero <- inherits(x, "uncertain_lognormal") && x$estimate == 0
  add_cautions(x, if (is_zero) raise_caution("minimum_zero"))
}
