# What an option costs.
#
# A rule costs the same however many obey it, so costs come from the gear after rules that all obey.
# That gear keeps the `fate` of each row's gear of today, as shares, and what was `paid` for it.

#' Record what a rule does to the gear, before it does it
#' @param gear (`list`) From `todays_gear()`.
#' @param price (`numeric`) The price, for all rows or for each.
#' @param moved,removed,modified (`numeric`) The shares of the gear that is now in each row.
#' @noRd
touch_gear <- function(gear, price, moved = 0, removed = 0, modified = 0) {
  shares <- list(moved = moved, removed = removed, modified = modified)
  gear$paid <- gear$paid + vapply(shares, function(share) sum(price * gear$value * share), 0)
  fate <- gear$fate
  still_there <- 1 - fate$moved - fate$removed
  gear$fate <- list(
    moved = fate$moved + still_there * moved, removed = fate$removed + still_there * removed,
    modified = pmax(fate$modified, modified)
  )
  gear
}

price_of <- function(rule) {
  rule$price %||% 0
}

is_priced <- function(rules) {
  !any(vapply(rules, function(rule) is.null(rule$price), NA))
}

#' The lines that an option touches, its cost, and the parts of that cost
#' @param rules (`list`) From `prepare_option()`.
#' @param gear (`list`) The gear after them, at the middle of every range.
#' @param map (`risk_map`) The map.
#' @noRd
option_costs <- function(rules, gear, map) {
  obeyed <- lapply(rules, function(rule) {
    rule$ranges$compliance <- c(1, 1)
    rule
  })
  if (!identical(obeyed, rules)) gear <- apply_rules(lapply(obeyed, rule_at), map)
  fate <- gear$fate
  fate$modified <- fate$modified * (1 - fate$moved - fate$removed)
  total <- function(amount) vapply(fate, function(share) sum(amount * share), 0)
  costs <- if (is_priced(rules)) gear$paid else total(map$rows$value)
  c(
    touched = sum(total(map$rows$lines)), cost = sum(costs),
    rlang::set_names(costs, paste0("cost_", names(costs)))
  )
}

#' The unit of lines that are summed over some rows
#'
#' Periods are known to be months by their names, as "2024-05", or by being all of 1 to 12.
#'
#' @param rows (`data.frame`) A map's rows, or a comparison's `places`.
#' @noRd
line_unit <- function(rows) {
  periods <- tolower(unique(rows[["period"]]))
  if (length(periods) <= 1) {
    return("lines")
  }
  are_months <- setequal(periods, 1:12) || all(periods %in% tolower(c(month.name, month.abb))) ||
    all(grepl("^[0-9]{4}-(0[1-9]|1[0-2])$", periods))
  if (are_months) "line-months" else "line-periods"
}
