# The arguments of `pbr()`, `mortality()` and `assess_stock()`, each read as a `new_uncertain()`.

#' Read an abundance, whose CV may come in an argument of its own
#' @inheritParams mortality
#' @noRd
read_abundance <- function(abundance, cv = NULL, region = NULL, stratum = NULL, years = NULL) {
  stop_if_missing(missing(abundance), "abundance")
  cautions <- NULL
  if (!is.null(cv)) {
    check_argument(!is_result(abundance), cv, "NULL when `abundance` has its own")
    check_argument(
      is.numeric(abundance) && length(abundance) == 1, abundance, "one number when `cv` is given"
    )
    cautions <- check_cv(cv)
  }
  stock <- read_uncertain(abundance, "abundance",
    "a result of estimate_abundance() or bootstrap_abundance(), c(estimate = , cv = ) or a vector
    of draws", "abundance",
    region = region, stratum = stratum, range = list(above = 0), years = years
  )
  check_argument(
    is.null(region) || !is.null(stock$label), region,
    "NULL unless `abundance` is a result with strata"
  )
  if (is.null(cv)) stock else uncertain_lognormal(stock$estimate, cv[[1]], cautions = cautions)
}

#' Read everything that deaths are made of
#' @inheritParams mortality
#' @return A list of the `inputs`, without those that were not given, and the `years`.
#' @noRd
read_deaths <- function(entanglements, years, fatal, detected, other_deaths, stratum, species) {
  years <- if (!missing(years) && !is.null(years)) check_number(years, above = 0)
  cases <- read_uncertain(entanglements, "entanglements",
    "an estimate of entanglements, a table of yearly counts, a number, c(estimate = , cv = ) or a
    vector of draws", "entanglements",
    stratum = stratum, species = species, range = list(min = 0), years = years
  )
  check_argument(
    is.null(stratum) || !is.null(cases$label), stratum, "NULL unless `entanglements` has strata"
  )
  stop_if_missing(is.null(years %||% cases$years), "years")
  check_argument(
    is.null(years) || is.null(cases$years) || years == cases$years, years,
    sprintf("left out, or the %d years of the table", cases$years)
  )
  years <- years %||% cases$years
  cases <- doubt_zero_with_cv(cases)
  inputs <- list(entanglements = cases, fatal = read_share(fatal, "fatal", years, species))
  if (!is.null(detected)) {
    inputs$detected <- read_detected(detected, cases, years)
  } else if (isTRUE(cases$found_only)) {
    inputs$entanglements <- as_minimum(
      cases, "Without `detected`, only the cases that were found are counted", inform_caution
    )
  }
  inputs$other_deaths <- read_other_deaths(other_deaths, years)
  list(inputs = inputs, years = years)
}

#' The inputs of deaths, with the abundance of the same waters
#' @param read (`list`) From `read_deaths()`.
#' @inheritParams mortality
#' @noRd
with_abundance <- function(read, abundance, cv, region) {
  inputs <- read$inputs
  inputs$abundance <- read_abundance(abundance, cv, region, inputs$entanglements$label, read$years)
  inputs
}

doubt_zero_with_cv <- function(x) {
  if (!is_zero_with_cv(x)) {
    return(x)
  }
  as_minimum(x, "A CV says nothing of how far above 0 the truth is", warn_caution)
}

is_zero_with_cv <- function(x) {
  inherits(x, "uncertain_lognormal") && x$estimate == 0
}

read_other_deaths <- function(other_deaths, years) {
  if (is.null(other_deaths)) {
    return(NULL)
  }
  other <- read_uncertain(other_deaths, "other_deaths",
    "deaths a year: a number, c(estimate = , cv = ) or a vector of draws", "other_deaths",
    range = list(min = 0), years = years
  )
  if (other$estimate > 0 || other$cv > 0) other
}

read_detected <- function(detected, cases, years) {
  share <- read_share(detected, "detected", years)
  if (any(c(share$estimate, share$draws) == 0)) {
    stop_cetastat("{.arg detected} must be above 0, or deaths have no limit.", "argument")
  }
  if (isTRUE(cases$corrected) && share$estimate < 1) {
    share$cautions <- c(share$cautions, warn_caution(paste(
      "The estimate of entanglements already corrects for missed cases, and `detected` corrects it",
      "again. Keep it only for cases that neither records nor interviews could ever reach."
    ), "detected"))
  }
  share
}

#' Read a share of cases
#' @param x (`any`) The argument.
#' @param arg (`character(1)`) Its name: `"fatal"` or `"detected"`.
#' @inheritParams mortality
#' @noRd
read_share <- function(x, arg, years = NULL, species = NULL) {
  stop_if_missing(missing(x), arg)
  forms <- list(c("dead", "known"), c("dead", "alive"), c("estimate", "cv"), "estimate")
  if (arg == "detected") forms <- c(list(c("found", "known"), c("found", "missed")), forms)
  parts <- named_parts(x, forms, arg)
  if (!is.null(parts$cv)) {
    return(estimated_share(parts$estimate, parts$cv, arg))
  }
  if (!is.null(parts) && is.null(parts$estimate)) {
    return(counted_share(parts, arg))
  }
  wanted <- sprintf("a fraction from 0 to 1, c(%s = , known = ) or draws", forms[[1]][1])
  check_argument(!(is.numeric(x) && length(x) == 2 && isTRUE(any(x > 1))), x, wanted, arg)
  read_uncertain(x, arg, wanted, arg,
    species = species, range = list(min = 0, max = 1), years = years
  )
}

counted_share <- function(counts, arg, ...) {
  for (part in names(counts)) {
    check_number(counts[[part]], min = 0, whole = TRUE, arg = sprintf('%s["%s"]', arg, part))
  }
  kind <- intersect(names(counts), c("dead", "found"))
  yes <- counts[[kind]]
  known <- counts$known %||% sum(unlist(counts))
  if (yes > known) {
    stop_cetastat(
      "{.arg {arg}} is an impossible fraction: {yes} {kind} of {known} known outcome{?s}.",
      "argument"
    )
  }
  if (known == 0) stop_cetastat("{.arg {arg}} has no outcomes: none is known.", "argument")
  uncertain_share(yes, known - yes, ...)
}

# As if counted, among as many cases as would give that CV.
estimated_share <- function(estimate, cv, arg) {
  check_number(estimate, min = 0, max = 1, arg = arg)
  check_number(cv, min = 0, arg = paste0(arg, '["cv"]'))
  if (cv == 0) {
    return(new_uncertain(estimate))
  }
  if (estimate == 0) {
    stop_cetastat(c(
      "{.arg {arg}} is a share of 0, and a CV says nothing of how far above 0 the truth is.",
      i = "Give the counts that it came from."
    ), "argument")
  }
  known <- (1 - estimate) / (estimate * cv^2)
  if (known <= 1) {
    stop_cetastat(c(
      "{.arg {arg}} is a share of {estimate}, which cannot have a CV as large as {cv}.",
      i = "A CV is not a percentage: 20% is 0.2."
    ), "argument")
  }
  uncertain_share(known * estimate, known * (1 - estimate))
}
