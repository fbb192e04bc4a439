# Format 2 had one source of deaths in gear and one of other deaths, no checks, and no year for an
# abundance.

#' @export
upgrade_from_2.entanglement_mortality <- function(x) {
  info <- attr(x, "cetastat")
  deaths <- deaths_from_2(info$inputs, info$years, info$n_draws, info$seed)
  info[c("inputs", "years", "n_draws")] <- NULL
  info$cautions <- c(minima_from_2(info$cautions), deaths$cautions)
  info$cautions <- info$cautions[!duplicated(info$cautions)]
  info$deaths <- deaths
  x$p_exact <- NA_real_
  attr(x, "cetastat") <- info
  x
}

#' @export
upgrade_from_2.stock_assessment <- function(x) {
  info <- attr(x, "cetastat")
  outcome <- x$outcome
  inputs <- x$death_inputs
  if (is.null(inputs)) inputs <- inputs_from_quantiles(x)
  paired <- lapply(Filter(function(input) isTRUE(input$paired), inputs), `[[`, "draws")
  deaths <- deaths_from_2(inputs, x$years, c(lengths(paired), 100000L)[[1]], info$seed)
  growth <- x$future$growth
  if (is.numeric(growth)) {
    growth <- structure(list(estimate = growth, cv = 0), class = c("uncertain_fixed", "uncertain"))
  }
  if (!is.null(growth)) deaths$growth <- uncertain_from_2(growth)
  if (!is.null(x$future)) x$future$growth <- NULL
  if (!is.null(x$surveys)) x$surveys$sd_years <- 0
  # The verdict rests on its inputs alone, and not on its sites, options, photos or outlook.
  is_own <- minima_from_2(info$cautions) %in% deaths$cautions |
    names(info$cautions) %in% c("percent", "stored")
  for (i in which(!is_own & !is.null(x$death_inputs))) {
    if (info$cautions[[i]]$severity == "block") info$cautions[[i]]$severity <- "doubt"
  }
  is_falling <- isTRUE(growth$estimate < 1)
  info$cautions <- c(minima_from_2(info$cautions), deaths$cautions, stored_caution(
    if (is_falling) "block" else "doubt",
    "This assessment was saved by a version that did not check the stock's trend or the age of its",
    "abundance, and that could ask for too small a cut. Run it again before acting on it."
  ))
  info$cautions <- info$cautions[!duplicated(info$cautions)]
  info$deaths <- deaths
  x$sources <- sources_from_2(deaths, outcome)
  x$outcome[c("p_exact_percent", "cut_all", "cut_gear_alone")] <- NA_real_
  x[c("accepted", "listed")] <- list(character(), FALSE)
  x[c("years", "region", "stratum", "lower_bound", "death_inputs")] <- NULL
  attr(x, "cetastat") <- info
  x
}

stored_caution <- function(severity, ..., kind = "stored") {
  one <- list(
    type = "stored_words", kind = kind, severity = severity, facts = list(words = paste(...))
  )
  stats::setNames(list(one), kind)
}

# A minimum had several kinds, and is now known by one.
minima_from_2 <- function(cautions) {
  for (i in seq_along(cautions)) {
    if (any(grepl("chances are minima", cautions[[i]]$facts$words, fixed = TRUE))) {
      names(cautions)[i] <- cautions[[i]]$kind <- "minimum"
    }
  }
  cautions
}

#' @param x (`uncertain`) An estimate of format 2, whose fields were not fixed.
#' @noRd
uncertain_from_2 <- function(x) {
  kind <- class(x)
  x <- unclass(x)
  if (kind[1] == "uncertain_count") x[c("weight", "df")] <- list(1, Inf)
  if (kind[1] == "uncertain_interviews") x$df <- x$all_df
  if (kind[1] == "uncertain_trend") {
    x[c("sd_years", "walk")] <- list(0, list(sd = 0, weight = 1, reach = 0))
  }
  cautions <- minima_from_2(c(list(), x$cautions))
  if (isTRUE(x$minimum) && !"minimum" %in% names(cautions)) {
    cautions <- c(cautions, stored_minimum("Some entanglements were left out"))
  }
  fields <- list(
    estimate = x$estimate, cv = x$cv, quantity = x$quantity, label = x$label, year = NULL,
    years = x$years, bare = isTRUE(x$bare),
    counts = if (isTRUE(x$found_only)) "found" else if (isTRUE(x$corrected)) "all",
    limits = x$limits, own_limits = x$own_limits, origin = if (isTRUE(x$paired)) "given",
    series = NULL, checked = character(), cautions = cautions
  )
  parameters <- c(
    "ends", "draws", "paired", "yes", "no", "weight", "df", "slopes", "variance", "n1", "n2", "m2",
    "scale", "sd_years", "walk"
  )
  structure(c(fields, x[intersect(parameters, names(x))]), class = kind)
}

stored_minimum <- function(reason) {
  words <- paste0(reason, ", so the deaths and chances are minima.")
  stored_caution("block", words, kind = "minimum")
}

#' What `new_deaths()` makes, with a block for each input that format 2 misread
#' @param inputs (`list`) Each an `uncertain` of format 2.
#' @param years,n_draws,seed (`numeric(1)`) As they were stored.
#' @noRd
deaths_from_2 <- function(inputs, years, n_draws, seed) {
  inputs <- lapply(inputs, uncertain_from_2)
  has_other <- !is.null(inputs$other_deaths)
  sources <- data.frame(
    source = c("gear", "other"), gear = c(TRUE, FALSE), years = c(years, 1), first = NA_real_,
    last = NA_real_, cases = c("entanglements", "other_deaths"), fatal = c("fatal", NA),
    detected = c(if (is.null(inputs$detected)) NA_character_ else "detected", NA)
  )[c(TRUE, has_other), ]
  cases <- inputs$entanglements
  faults <- c(
    if (cases$bare) "A number of cases was saved as exact.",
    if (inherits(cases, "uncertain_count")) "A yearly table was saved without any stated error.",
    if ("occasion" %in% names(inputs$abundance$cautions)) "A fit was saved without its trend.",
    if (years > 100) "A calendar year was saved as the number of years.",
    if (any(vapply(inputs, function(x) isTRUE(x[["paired"]]) && length(x$draws) < 100, NA))) {
      "A few numbers were saved as draws."
    }
  )
  for (fault in faults) {
    cases$cautions <- c(cases$cautions, stored_caution("block", fault, "Run it again."))
  }
  inputs$entanglements <- cases
  list(
    sources = sources, inputs = inputs, surveyed = inputs$abundance, growth = NULL,
    n_draws = n_draws, seed = seed, checked = "minimum",
    cautions = do.call(c, unname(lapply(inputs, `[[`, "cautions")))
  )
}

# An assessment that was stored without its inputs has only the quantiles of all its deaths.
inputs_from_quantiles <- function(x) {
  input <- function(distribution, estimate, cv, ...) {
    class <- c(paste0("uncertain_", distribution), "uncertain")
    structure(list(estimate = estimate, cv = cv, ...), class = class)
  }
  part <- function(deaths, years, ...) {
    draws <- years * x$quantiles * if (x$outcome$deaths > 0) deaths / x$outcome$deaths else 1
    cv <- if (all(draws == draws[1])) 0 else stats::sd(draws) / mean(draws)
    input("draws", years * deaths, cv, draws = draws, paired = FALSE, ...)
  }
  inputs <- list(
    entanglements = part(x$outcome$gear_deaths, x$years,
      minimum = x$lower_bound, label = x$stratum
    ),
    fatal = input("fixed", 1, 0),
    abundance = input("lognormal", x$pbr$abundance, x$pbr$cv, label = x$region)
  )
  if (x$outcome$other_deaths > 0) inputs$other_deaths <- part(x$outcome$other_deaths, 1)
  inputs
}

sources_from_2 <- function(deaths, outcome) {
  sources <- deaths$sources
  each <- ifelse(sources$gear, outcome$gear_deaths, outcome$other_deaths)
  share <- ifelse(each == 0, 0, each / outcome$pbr)
  if_alone <- function(value) if (nrow(sources) == 1) value else NA_real_
  category <- c("III", "II", "I")[1 + (share > 0.1) + (share >= 0.5)]
  data.frame(
    sources[c("source", "gear")], deaths = each, lcl = if_alone(outcome$lcl),
    ucl = if_alone(outcome$ucl), share_of_pbr = share,
    minimum = sources$gear & "minimum" %in% names(deaths$inputs$entanglements$cautions),
    category = ifelse(sources$gear, category, NA_character_),
    cut = ifelse(sources$gear & outcome$cut_is_enough, outcome$cut, NA_real_),
    sources[c("years", "first", "last")]
  )
}

#' @export
upgrade_from_2.site_clearance <- function(x) {
  info <- attr(x, "cetastat")
  attr(x, "cetastat")$heading <- c(info$doubt, paste(
    sprintf("The sites to clear of gear for a cut of %s%%,", ceiling(round(100 * info$cut, 6))),
    "if that gear vanished. Gear that moves makes the cut smaller."
  ))
  x
}

#' @export
upgrade_from_2.trend_power <- function(x) {
  x$sd_years <- 0
  x
}

#' @export
upgrade_from_2.stock_projection <- function(x) {
  info <- attr(x, "cetastat")
  info$sd_growth <- 0
  if (any(x$p_recovered > 0 & x$p_decline > 0)) {
    info$cautions <- c(info$cautions, stored_caution(
      "doubt", "This projection was saved by a version that could count a declining stock as",
      "recovered. Run it again for the chance of recovery."
    ))
  }
  attr(x, "cetastat") <- info
  x
}

#' @export
upgrade_from_2.abundance_trend <- function(x) {
  cv <- attr(x, "cetastat")$years$cv
  attr(x, "cetastat")$covariance <- diag(log1p(cv^2), length(cv))
  x
}

#' @export
upgrade_from_2.recapture_abundance <- function(x) {
  info <- attr(x, "cetastat")
  surveys <- which(info$occasions$surveyed)
  if (info$open && length(surveys) > 1) {
    draws <- pmax(unname(info$draws[, surveys]), 0.5)
    means <- colMeans(draws)
    attr(x, "cetastat")$series <- list(
      table = data.frame(
        year = info$occasions$time[surveys], estimate = apply(draws, 2, stats::median),
        cv = apply(draws, 2, stats::sd) / means
      ),
      covariance = log1p(stats::cov(draws) / tcrossprod(means)), joint = TRUE, cautions = list()
    )
  }
  x
}
