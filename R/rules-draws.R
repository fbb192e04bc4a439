# The draws of an option's cut.
#
# Whales do not respond to gear, so the gear is worked out once, and each draw is a dot product. The
# risk that an option saves is a sum of terms: fixed weights on the whales, times a factor for each
# draw. A range in a rule that shifts gear adds terms, by interpolation between runs at its nodes.

#' An option's rules with their rows, in an order that does not depend on how they were listed
#' @param rules (`list`) The `gear_rule`s.
#' @inheritParams piece_scope
#' @noRd
prepare_option <- function(rules, map, owner) {
  scopes <- lapply(rules, piece_scope, map, owner)
  is_costed <- "modify" %in% vapply(rules, `[[`, "", "kind")
  settings <- c(
    "kind", "ranges", "decay", "reach", "traps", "endlines", "part", "prevents", "price"
  )
  rules <- Map(function(rule, scope) {
    c(
      unclass(rule)[intersect(settings, names(rule))],
      list(rows = scope, is_costed = is_costed, polygons = if (is_layer(rule$where)) rule$where)
    )
  }, rules, scopes)
  # Where rules of one kind compete for the same gear, the dearest takes it.
  rules[order(-vapply(rules, price_of, 0), vapply(rules, rlang::hash, ""), method = "radix")]
}

# The name of the draw that each of a rule's uncertain arguments takes.
range_keys <- function(rule) {
  ranges <- Filter(function(range) range[1] < range[2], rule$ranges)
  vapply(rlang::set_names(names(ranges)), function(name) {
    paste(c(rule$kind, rule$part, name, ranges[[name]]), collapse = " ")
  }, "")
}

#' A rule with values in place of its ranges
#' @param rule (`list`) From `prepare_option()`.
#' @param position (`function`) Gives for a key how far along its range the value is, from 0 to 1.
#' @noRd
rule_at <- function(rule, position = function(key) 0.5) {
  keys <- range_keys(rule)
  c(rule, Map(function(range, name) {
    range[1] + if (name %in% names(keys)) diff(range) * position(keys[[name]]) else 0
  }, rule$ranges, names(rule$ranges)))
}

# A seed of a key's own, so that its draws do not depend on what else is drawn.
keyed_seed <- function(key, seed) {
  Reduce(function(sum, code) (131 * sum + code) %% 2147483647, utf8ToInt(key), seed)
}

# Uniform draws, one in each of `n_draws` equal steps.
draw_range <- function(key, n_draws, seed) {
  with_seed(keyed_seed(key, seed), (sample.int(n_draws) - 0.5) / n_draws)
}

#' The positions at which to run each uncertain range of the rules that shift gear
#'
#' Risk is linear in a range, and two nodes are exact, unless two rules share it or it changes the
#' lines by which closed gear is shared out. A parabola through three nodes is then used.
#'
#' @inheritParams prepare_option
#' @noRd
range_nodes <- function(rules, owner) {
  closes <- vapply(rules, `[[`, "", "kind") == "close"
  keys <- lapply(rules, range_keys)
  others <- unlist(keys[!closes])
  curved <- if (any(closes)) others else others[duplicated(others)]
  nodes <- lapply(rlang::set_names(unique(as.character(unlist(keys)))), function(key) {
    if (key %in% curved) c(0, 0.5, 1) else c(0, 1)
  })
  if (prod(lengths(nodes)) > 250) {
    stop_cetastat(c(
      "The rules of {owner} that remove or move gear have {length(nodes)} different ranges, which
       are too many to combine.",
      i = "Give some as one number, or give rules of one kind the same range."
    ), "size")
  }
  nodes
}

#' The terms of the risk that an option saves
#' @param estimate (`list`) The gear after the option, at the middle of every range.
#' @param position (`function`) Gives the draws of a key's position.
#' @inheritParams prepare_option
#' @return A list with, for each term, its `part`, its `row`s of whales, their `weight`, and its
#'   `factor` in each draw.
#' @noRd
saving_terms <- function(rules, estimate, map, position, owner) {
  modifies <- vapply(rules, `[[`, "", "kind") == "modify"
  nodes <- range_nodes(rules[!modifies], owner)
  runs <- if (length(nodes) > 0) asplit(as.matrix(expand.grid(nodes)), 1) else list(NULL)
  check_peak_memory(
    150 * length(runs) * nrow(map$rows), "The runs of the rules", "Give fewer of them a range."
  )
  changes <- lapply(rules[modifies], rule_at, position)
  do.call(c, lapply(runs, function(run) {
    at_run <- lapply(rules[!modifies], rule_at, function(key) run[[key]])
    gear <- if (is.null(run)) estimate else apply_rules(at_run, map)
    # Lagrange's polynomial for this run's node, in each range
    factor <- Reduce(`*`, lapply(names(nodes), function(key) {
      others <- setdiff(nodes[[key]], run[[key]])
      Reduce(`*`, lapply(others, function(node) (position(key) - node) / (run[[key]] - node)))
    }), 1)
    do.call(c, lapply(unname(parts_at_risk(map)), part_terms, gear, factor, changes, map))
  }))
}

# One term for the gear that has gone, and one for each set of rows that has the same modifications.
part_terms <- function(part, gear, factor, changes, map) {
  after <- gear[[gear_parts[[part]]]] * gear$threat[[part]]
  gone <- risk_term(map, part, todays_weights(map, part) - after, factor)
  changes <- Filter(function(rule) part %in% rule$part, changes)
  if (length(changes) == 0) {
    return(list(gone))
  }
  applies <- lapply(changes, function(rule) in_rows(gear, rule$rows))
  touched <- which(Reduce(`|`, applies))
  sets <- unname(split(touched, rank_rows(applies)[touched]))
  c(list(gone), lapply(sets, function(rows) {
    left <- Reduce(`*`, lapply(changes[vapply(applies, `[`, NA, rows[1])], risk_left))
    risk_term(map, part, after[rows], factor * (1 - left), rows)
  }))
}

todays_weights <- function(map, part) {
  map$rows[[gear_parts[[part]]]] * map$rows$threat
}

risk_term <- function(map, part, weight, factor = 1, rows = seq_along(weight)) {
  counts <- weight != 0
  list(part = part, row = map$index$whale[rows[counts]], weight = weight[counts], factor = factor)
}

#' The cut of each option in each draw, from one pass over the whales
#' @param terms (`list`) For each option, from `saving_terms()`.
#' @inheritParams whale_sampler
#' @inheritParams cetastat-parallel
#' @return A matrix of draws by options.
#' @noRd
draw_cuts <- function(terms, map, n_draws, seed, threads, half = NULL) {
  today <- lapply(parts_at_risk(map), function(part) {
    risk_term(map, part, todays_weights(map, part))
  })
  all <- c(today, do.call(c, unname(terms)))
  count_rule_draws(n_draws, map, length(all))
  totals <- cpp_rules_totals(
    whale_sampler(map, n_draws, seed, half), unname(all), resolve_threads(threads),
    progress_reporter("Drawing whales")
  )
  if (!all(is.finite(totals))) stop_damaged("whales$draws", "has values that are not finite")
  shares <- draw_part_shares(map, n_draws, seed)
  option <- c(rep(0, length(today)), rep(seq_along(terms), lengths(terms)))
  cuts <- matrix(0, n_draws, length(terms), dimnames = list(NULL, names(terms)))
  for (k in which(option > 0)) {
    before <- totals[, match(all[[k]]$part, names(today))]
    saved <- ifelse(before > 0, totals[, k] / before, 0)
    cuts[, option[k]] <- cuts[, option[k]] + shares[[all[[k]]$part]] * all[[k]]$factor * saved
  }
  pmin(cuts, 1)
}
