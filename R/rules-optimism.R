# A place that was chosen for its high estimates of whales holds fewer than they say, since the
# highest are partly error. A closure that was searched for keeps, as `searched`, those estimates
# and the optimism of its cut, which `src/core/rules/optimism.h` explains. A condition such as
# `~ whales > 2` chooses afresh on each map, so its optimism is found there. Nothing says how a
# drawn place was chosen, so its cut stands, but it must be enough on `shrunk_whales()` too.

whales_by_place <- function(map) {
  map$rows[intersect(c("cell", "period", "whales"), names(map$rows))]
}

is_by_whales <- function(rule) {
  "whales" %in% all.vars(rule[["where"]])
}

#' Whether an option has a place that may have been drawn round high estimates, with no allowance
#' @inheritParams optimism_of
#' @noRd
is_hand_drawn <- function(rules, map) {
  any(vapply(rules, FUN.VALUE = NA, function(rule) {
    is_allowed_for <- is_by_whales(rule) || !is.null(rule[["searched"]])
    !is.null(rule[["where"]]) && !is_allowed_for && !names_zones(rule$where, map)
  }))
}

#' Whether a place is a condition that turns only on periods, fisheries and the names of zones
#' @param where (`any`) A rule's place.
#' @inheritParams optimism_of
#' @noRd
names_zones <- function(where, map) {
  if (!rlang::is_formula(where)) {
    return(FALSE)
  }
  used <- map$rows[intersect(all.vars(where), names(map$rows))]
  # A column with a name for each cell makes a list of cells.
  is_zone <- vapply(used, FUN.VALUE = NA, function(x) {
    (is.character(x) || is.factor(x)) && length(unique(x)) < length(unique(map$index$cell))
  })
  zones <- used[is_zone | names(used) %in% c("period", "fishery")]
  if (length(zones) == 0) {
    return(FALSE)
  }
  is_in <- evaluate_on_rows(where[[2]], environment(where), map, "where")
  zone <- number_rows(zones)
  identical(is_in, is_in[match(zone, zone)])
}

#' How far a map overstates an option's cut, because its places were chosen on that map
#' @param rules (`list`) The option's `gear_rule`s.
#' @param label (`character(1)`) Its label.
#' @param map (`risk_map`) The map that it is tried on.
#' @param shrunk (`list`) Its `shrunk_whales()`, which are evaluated only if they are needed.
#' @noRd
optimism_of <- function(rules, label, map, shrunk = shrunk_whales(map)) {
  searches <- unique(Filter(Negate(is.null), lapply(rules, `[[`, "searched")))
  by_whales <- Filter(is_by_whales, rules)
  of_conditions <- vapply(by_whales, hot_spot_optimism, 0, label, map, shrunk)
  sum(of_conditions, vapply(searches, function(searched) {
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
hot_spot_optimism <- function(rule, label, map, shrunk) {
  map <- map_in_pieces(map, list(rule))
  # The whole option is prepared too, and raises the same cautions.
  rules <- suppressWarnings(prepare_option(list(rule), map, paste("option", format_values(label))))
  gear <- apply_rules(lapply(rules, rule_at), map)
  max(cut_in_risk(gear, map) - shrunk_cut(gear, map, shrunk), 0)
}

#' The lowest cut in mapped risk on the `shrunk_whales()`, or `Inf` if there are none
#' @inheritParams row_risks
#' @inheritParams optimism_of
#' @noRd
shrunk_cut <- function(gear, map, shrunk) {
  min(Inf, vapply(shrunk, FUN.VALUE = 0, function(whales) {
    map$rows$whales <- whales[map$index$whale]
    cut_in_risk(gear, map)
  }))
}

#' Note how far the estimates may flatter an option, unless that is lost in rounding its cut
#' @param by (`numeric(1)`) Its cut in mapped risk, less its `shrunk_cut()`.
#' @inheritParams optimism_of
#' @noRd
raise_flattery <- function(label, by) {
  if (isTRUE(by >= 0.005)) raise_caution("place_may_flatter", option = label, by = by)
}

#' A comparison with a block on each option that reaches the standard only by its flattery
#' @inheritParams choose_options
#' @noRd
with_flattery_blocks <- function(x, standard) {
  cautions <- cautions_of(x)
  types <- caution_field(cautions, "type")
  blocks <- lapply(unname(cautions[types == "place_may_flatter"]), function(note) {
    label <- note$facts$option
    fair <- list(
      effects = x$effects[label], table = x$table[x$table$label == label, ], level = x$level,
      credit = x$credit
    )
    face_value <- fair$table$p_enough
    fair$effects[[1]] <- lapply(fair$effects[[1]], function(effect) {
      effect$draws <- effect$draws - effect$is_mapped * effect$covered * note$facts$by
      effect
    })
    chance <- credit_options(fair, standard)$table$p_enough
    passes <- is_acceptable(1 - c(face_value, chance), standard$max_risk)
    turns <- isTRUE(fair$table$credited && passes[1] && !passes[2])
    if (turns) caution("place_flatters", option = label, chance = chance)
  })
  # A block from another standard says nothing of this one.
  set_cautions(x, c(cautions[types != "place_flatters"], signal_cautions(do.call(c, blocks))))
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
