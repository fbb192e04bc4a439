# The stock as it was in the last year of the deaths, and where it is heading.

#' Read the abundance of the same waters as some deaths. Which year's is used is not yet settled.
#' @inheritParams new_deaths
#' @inheritParams mortality
#' @noRd
read_surveyed <- function(abundance, cv, region, read) {
  withCallingHandlers(
    read_abundance(abundance, cv, region, waters_of(read)),
    cetastat_message = function(note) {
      types <- caution_field(note[["caution"]], "type")
      if (any(types %in% types_of_latest)) rlang::cnd_muffle(note)
    }
  )
}

#' The stock to set some deaths against
#' @param surveyed (`uncertain`) From `read_abundance()`.
#' @param trend (`uncertain` or `NULL`) From `read_growth()`, in place of the abundance's own.
#' @param sources (`data.frame`) From `read_deaths()`.
#' @param seed (`integer(1)`) From `resolve_seed()`.
#' @return A list: the `abundance`, the `growth` if it is known, the kinds of block that were
#'   `checked`, and the `cautions` that arise here.
#' @noRd
stock_state <- function(surveyed, trend, sources, seed) {
  own <- if (!is.null(surveyed$series)) uncertain_growth(surveyed$series)
  growth <- trend %||% own
  dated <- sources[!is.na(sources$last), ]
  year <- if (nrow(dated) > 0) max(dated$last)
  abundance <- in_year_of_deaths(surveyed, year)
  age <- year - abundance$year
  # A trend that is given does not undo a decline that the stock's own series shows.
  cautions <- decline_caution(trend) %||% decline_caution(own)
  # A trend vouches for the years up to its own. One with no year vouches for none.
  known <- c(abundance$year, if (length(age) > 0) growth$year)
  cautions <- c(cautions, signal_cautions(age_cautions(known, surveyed$year, dated)))
  if (isTRUE(age > 0) && !is.null(growth)) {
    abundance <- carried_forward(abundance, growth, year, seed)
  }
  checked <- c(
    if (!is.null(growth)) "decline", if (length(age) > 0) c("old_abundance", "old_deaths")
  )
  list(abundance = abundance, growth = growth, checked = checked, cautions = cautions)
}

#' The blocks on an abundance, or on a record of deaths, that is too old for the other
#' @param known (`numeric` or `NULL`) The years in which the size of the stock is known.
#' @param surveyed (`numeric(1)` or `NULL`) The year of its latest survey.
#' @param dated (`data.frame`) Each `source` of deaths that has a `last` year.
#' @noRd
age_cautions <- function(known, surveyed, dated) {
  year <- max(dated$last, -Inf)
  latest <- max(year, surveyed)
  is_stale <- latest - dated$last > most_years_old
  c(
    if (length(known) > 0 && year - max(known) > most_years_old) {
      caution("old_abundance", known = max(known), year = year)
    },
    if (any(is_stale)) {
      caution("old_deaths",
        sources = dated$source[is_stale], last = max(dated$last[is_stale]), year = latest
      )
    }
  )
}

#' The stock in the year of the deaths, if its series shows that it was smaller then
#'
#' @param year (`numeric(1)` or `NULL`) The last year of the deaths.
#' @inheritParams stock_state
#' @noRd
in_year_of_deaths <- function(surveyed, year) {
  table <- surveyed$series$table
  before <- which(floor(c(numeric(), table$year)) <= year)
  if (length(before) == 0 || is.null(surveyed$year)) {
    return(surveyed)
  }
  row <- table[before[which.max(table$year[before])], ]
  is_same <- floor(row$year) == floor(surveyed$year)
  if (is_same || row$estimate >= surveyed$estimate || year - row$year > most_years_old) {
    return(surveyed)
  }
  uncertain_lognormal(row$estimate, row$cv,
    year = floor(row$year), checked = surveyed$checked, cautions = c(
      surveyed$cautions[!caution_field(surveyed$cautions, "type") %in% types_of_latest],
      raise_caution("smaller_abundance", year = floor(row$year), other = surveyed$year)
    )
  )
}

# The cautions that say which year's abundance is used.
types_of_latest <- c("latest_survey", "end_occasion")

# Draw by draw, and never upward.
carried_forward <- function(abundance, growth, year, seed) {
  # The deaths are drawn under this very seed, and must not follow these draws.
  seed <- with_seed(seed, resolve_seed(NULL))
  draws <- with_seed(seed, draw_inputs(list(abundance = abundance, growth = growth), 4000))
  left <- pmin(draws$growth, 1)^(year - abundance$year)
  if (all(left == 1)) {
    return(abundance)
  }
  estimate <- abundance$estimate * stats::median(left)
  cautions <- c(abundance$cautions, raise_caution("carried_forward",
    from = abundance$year, to = year, was = abundance$estimate, is = estimate
  ))
  kept <- c(abundance[c("label", "checked")], list(year = year, cautions = cautions))
  if (growth$cv == 0 && !inherits(abundance, "uncertain_draws")) {
    return(do.call(uncertain_lognormal, c(list(estimate, abundance$cv), kept)))
  }
  do.call(uncertain_draws, c(list(draws$abundance * left, FALSE, estimate = estimate), kept))
}

decline_caution <- function(growth) {
  if (is.null(growth)) {
    return(NULL)
  }
  chance <- if (inherits(growth, "uncertain_trend")) {
    mixture_probability(0, growth$slopes)
  } else {
    mean(with_seed(1, draw_uncertain(growth, 10000)) < 1)
  }
  if (chance >= 0.9) raise_caution("decline", growth = growth$estimate, chance = chance)
}
