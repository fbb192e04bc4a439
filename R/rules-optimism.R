# A place that was chosen for its high estimates of whales holds fewer than they say, since the
# highest are partly error. A closure that was searched for keeps, as `searched`, those estimates
# and the optimism of its cut, which `src/core/rules/optimism.h` explains. A condition such as
# `~ whales > 2` chooses afresh on each map, so its optimism is found there.

whales_by_place <- function(map) {
  map$rows[intersect(c("cell", "period", "whales"), names(map$rows))]
}

#' How far a map overstates an option's cut, because its places were chosen on that map
#' @param rules (`list`) The option's `gear_rule`s.
#' @param label (`character(1)`) Its label.
#' @param map (`risk_map`) The map that it is tried on.
#' @noRd
optimism_of <- function(rules, label, map) {
  searches <- unique(Filter(Negate(is.null), lapply(rules, `[[`, "searched")))
  by_whales <- Filter(function(rule) "whales" %in% all.vars(rule[["where"]]), rules)
  sum(vapply(by_whales, hot_spot_optimism, 0, label, map), vapply(searches, function(searched) {
    if (is.na(searched$optimism)) raise_caution("closure_optimism_unknown", option = label)
    # One that was read from a file has no estimates to tell its map by.
    is_own_map <- function() is.null(searched[["whales"]]) || has_whales(map, searched$whales)
    if (isTRUE(searched$optimism > 0) && is_own_map()) searched$optimism else 0
  }, 0))
}

#' How much less a rule cuts on shrunk whales than on their estimates
#' @param rule (`gear_rule`) A rule whose place is a condition on the whales.
#' @inheritParams optimism_of
#' @noRd
hot_spot_optimism <- function(rule, label, map) {
  shrunk <- shrunk_whales(map)
  if (is.null(shrunk)) {
    return(0)
  }
  map <- map_in_pieces(map, list(rule))
  # The whole option is prepared too, and raises the same cautions.
  rules <- suppressWarnings(prepare_option(list(rule), map, paste("option", format_values(label))))
  gear <- apply_rules(lapply(rules, rule_at), map)
  cut_on <- function(whales) {
    map$rows$whales <- whales
    sum(part_shares(map)) * (1 - sum(row_risks(gear, map)) / sum(row_risks(todays_gear(map), map)))
  }
  max(cut_on(map$rows$whales) - cut_on(shrunk[map$index$whale]), 0)
}

#' Whether a map has these estimates, but for their unit and the small changes of a new fit
#' @param whales (`data.frame`) From `whales_by_place()`.
#' @inheritParams optimism_of
#' @noRd
has_whales <- function(map, whales) {
  own <- whales_by_place(map)
  keys <- setdiff(intersect(names(own), names(whales)), "whales")
  # Matching a million rows takes seconds, and most often the map has the same ones.
  rows <- if (identical(own[keys], whales[keys])) TRUE else match_groups(own[keys], whales[keys])
  both <- stats::na.omit(cbind(own$whales, whales$whales[rows]))
  isTRUE(sum(abs(proportions(both[, 1]) - proportions(both[, 2]))) < 0.1)
}

#' @param figures (`data.frame`) Each option's figures, from `option_estimate()`.
#' @param optimism (`numeric`) Each one's `optimism_of()`.
#' @noRd
less_optimism <- function(figures, optimism) {
  cuts <- c("cut", "cut_if_removed", "cut_entanglements")
  figures[cuts] <- figures[cuts] - optimism
  figures
}

#' The whales, shrunk towards the mean of their period by empirical Bayes
#'
#' The log estimates vary by their errors and by a true variance, which is found by moments. A
#' posterior mean is not flattered by having been chosen for its size.
#'
#' @inheritParams optimism_of
#' @return A number for each row of whales, or `NULL` if they have no error.
#' @noRd
shrunk_whales <- function(map) {
  whales <- map$whales
  seen <- which(whales$estimate > 0)
  cv <- whales$cv %||% without_nan(apply(whales$draws, 2, function(x) stats::sd(x) / mean(x)))
  if (!any(cv[seen] > 0)) {
    return(NULL)
  }
  noise <- log1p(cv[seen]^2)
  logs <- log(whales$estimate[seen]) + noise / 2
  period <- map$rows[["period"]][match(seen, map$index$whale)] %||% integer(length(seen))
  centre <- stats::ave(logs, period)
  signal <- max(mean((logs - centre)^2) - mean(noise), 0)
  kept <- ifelse(noise > 0, signal / (signal + noise), 1)
  replace(whales$estimate, seen, exp(centre + kept * (logs - centre) + kept * noise / 2))
}
