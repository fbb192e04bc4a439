#' Which rule is enough, and what does it cost?
#'
#' Tries each option on a map of risk, or against an assessment. It gives the cut with its interval,
#' the chance that this is enough, the gear that is moved and removed, and the cost.
#'
#' For endlines and for groundlines, the cut is the share of today's risk that the rules remove.
#' Those two cuts are averaged, weighted by the map's `share`, to give the cut in mapped risk. That
#' is multiplied by the share of deaths that the map `covers`, to give the cut in deaths in gear. If
#' the map lacks `share` or `covers`, only the cut in mapped risk is given, and no option on it is
#' called enough.
#'
#' The column `cut` uses the estimate of the whales, and the middle of every range. The interval and
#' the chances come from draws of the whales, of `share` and of the rules' ranges. All options have
#' the same draws, and the amount of gear is taken as known.
#'
#' A negative cut means that risk rises. A closure can do that, by moving gear to where whales are
#' denser, and the result then says so, even if other rules of the option hide it.
#'
#' An option whose rules all have a `price` costs the sum of each price times the gear that its rule
#' touches. Any other option's cost is only the amount of gear that it touches, or the `value` of
#' that gear. [gear-rules] has the details.
#'
#' @section Which option is enough:
#' For an assessment, `p_enough` is the chance that deaths are within PBR after the option. An
#' option is `enough` if that chance is at least `1 - max_risk`, or 95% when `needed` is a number.
#' While a check of the assessment fails, no option is enough, and the true chance may be lower than
#' `p_enough`.
#'
#' Nor is an option enough if its own cut may be too large. That is so when closed gear has nowhere
#' to go, when the whales come with no error, or when the gear has periods and the whales have none.
#' The last two do not affect a rule that acts alike everywhere. [blocks] lists all such cases, and
#' says when `accept` in [assess_stock()] may lift them.
#'
#' The highest estimates of whales are partly error, so a place that is drawn round them cuts less
#' than it seems to. An option whose place is an outline, a list of cells, or a condition on numbers
#' such as latitude must therefore also be enough on estimates that are shrunk to allow for their
#' error. Its cut is shown as the estimates give it, with a note of how much too high that may be. A
#' condition on the names of zones is taken as fixed in advance.
#'
#' Of the options that are enough, the cheapest is `recommended` if they all have prices, or if they
#' are all rules of one kind. Otherwise they are only listed.
#'
#' @param map (`risk_map` or `stock_assessment`) From [risk_map()]. Rules from [reduce_deaths()]
#'   need none, so give their assessment in its place.
#' @param ... (`gear_rule` or `list`) The options, named by their labels. Each is a
#'   [rule][gear-rules], or a list of rules that act together. `list()` is no change. Splice in a
#'   list of options with `!!!`.
#' @param needed (`numeric(1)`, `stock_assessment` or `NULL`) The cut that is needed, from 0 to 1,
#'   or a result of [assess_stock()], whose cautions are kept.
#' @param level (`numeric(1)`) The level of the equal-tailed interval.
#' @param n_draws (`integer(1)` or `NULL`) The number of draws. By default it is 1,000, or all that
#'   the map stores if those are more.
#' @inheritParams cetastat-parallel
#' @return A `rule_comparison`: see [rules-methods] for its tables and plots.
#' @family gear rules
#' @examples
#' map <- risk_map(simulated_grid, simulated_grid, share = c(endline = 1), covers = 0.9)
#' options <- compare_rules(map,
#'   offshore = close_area(~ zone == "South offshore"),
#'   ropeless = modify_gear(c(0.8, 0.9), when = 5:10, compliance = 0.9),
#'   package = list(reduce_gear(0.2), lengthen_trawls(15), modify_gear(c(0.2, 0.4))),
#'   needed = 0.5, seed = 1
#' )
#' options
#' plot(options)
#' plot(options, "map")
#' @export
compare_rules <- function(map, ..., needed = NULL, level = 0.95, n_draws = NULL, seed = NULL,
                          threads = NULL) {
  given <- options_given(map, rlang::list2(...), sys.call(), parent.frame())
  options <- read_options(given$options)
  map <- NULL
  if (has_standard(given$map)) {
    check_argument(is.null(needed), needed, "left out when an assessment stands for the map")
    needed <- given$map
  } else {
    map <- open_map(given$map)
  }
  check_options_apply(options, map)
  standard <- if (!is.null(needed)) read_needed(needed, "needed")
  check_level(level)
  n_draws <- if (is.null(map)) {
    check_integer(n_draws %||% 1000, min = 2, max = 1e7, arg = "n_draws")
  } else {
    count_rule_draws(n_draws, map, length(options))
  }
  seed <- resolve_seed(seed)
  unstated <- if (!is.null(map)) unstated_in(credit_of(map))
  # A closure is tried afresh here, so the cautions of its search are not this result's.
  is_inherited <- function(rule) !inherits(rule, "cheapest_closure") && !is_direct(rule)
  compared <- with_raised_cautions(new_result(
    try_options(options, map, standard, level, n_draws, seed, threads), "rule_comparison",
    match.call(), seed,
    from = c(list(map), Filter(is_inherited, flatten_rules(options))),
    cautions = c(
      cautions_of_standard(needed), cautions_of_effects(options),
      if (length(unstated) > 0) caution("unstated_credit", args = unstated)
    )
  ))
  choose_options(compared, standard)
}

#' Stop for a rule that can't be tried as the option has it
#' @param map (`risk_map` or `NULL`) The map.
#' @inheritParams try_options
#' @noRd
check_options_apply <- function(options, map) {
  is_part <- inherits(map$covers, "uncertain") && map$covers$estimate < 1
  on_map <- Filter(function(rules) !all(vapply(rules, is_direct, NA)), options)
  for (label in names(on_map)) {
    if (is.null(map)) {
      stop_cetastat(c(
        "Option {.val {label}} has a rule on gear, which needs a map.",
        i = "Give a {.fn risk_map} first, and the assessment as {.arg needed}."
      ), "argument")
    }
    if (is_part && any(lengths(lapply(on_map[[label]], `[[`, "source")) > 0)) {
      stop_cetastat(c(
        "Option {.val {label}} cuts a named source and the mapped gear, which may be the same.",
        i = "Give {.fn risk_map} the names of the sources that it {.arg covers}."
      ), "argument")
    }
  }
}

# A doubt about one rule's effect is about its own option alone.
cautions_of_effects <- function(options) {
  do.call(c, unname(Map(function(rules, label) {
    lapply(inherited_cautions(Filter(is_direct, rules)), function(one) {
      one$facts$option <- label
      one
    })
  }, options, names(options))))
}

# R takes an option named "m" or "ma" for `map`, which leaves the map among the options.
options_given <- function(map, options, call, frame) {
  stop_if_missing(missing(map), "map")
  typed <- names(match.call(function(...) NULL, call, envir = frame))
  label <- intersect(c("m", "ma", "map"), typed)
  at <- Position(function(x) inherits(x, "risk_map") || has_standard(x), options)
  if (length(label) == 0 || is.na(at)) {
    return(list(map = map, options = options))
  }
  list(map = options[[at]], options = c(rlang::set_names(list(map), label[1]), options[-at]))
}

#' @param options (`list`) What the user gave.
#' @return For each label, a list of rules.
#' @noRd
read_options <- function(options) {
  if (length(options) == 0) {
    stop_cetastat("Give at least one option, such as {.code less = reduce_gear(0.2)}.", "argument")
  }
  labels <- rlang::names2(options)
  labels[labels == ""] <- paste("Option", which(labels == ""))
  if (anyDuplicated(labels)) {
    stop_cetastat("Two options are named {.val {labels[anyDuplicated(labels)]}}.", "argument")
  }
  Map(function(label, option) {
    lapply(flatten_rules(option), function(rule) {
      upgrade_result(check_class(rule, "gear_rule", "a rule or a list of rules", label))
    })
  }, labels, options)
}

#' The standard that options are held to
#' @param needed (`any`) A number or an assessment.
#' @param arg (`character(1)`) Its name in messages.
#' @noRd
read_needed <- function(needed, arg) {
  if (!has_standard(needed)) {
    check_argument(is.numeric(needed), needed, "a number from 0 to 1, or an assessment", arg)
    check_number(needed, min = 0, max = 1, arg = arg)
  }
  standard <- standard_of(needed)
  signal_cautions(standard$blocks)
  # That the assessment's own options were fixed in advance says nothing of new ones.
  standard$accepted <- standard$accepted[standard$accepted != "optimism"]
  standard
}

# An assessment's blocks are in its standard, and are no fault of options that another may judge.
# Nor are its cautions about its own options, which may have the same labels.
cautions_of_standard <- function(needed) {
  is_general <- function(one) !any(c("option", "options") %in% names(one$facts))
  soften_cautions(Filter(is_general, cautions_of(needed)), "doubt")
}

#' The parts of a `rule_comparison`
#' @param options (`list`) From `read_options()`.
#' @param standard (`list` or `NULL`) From `read_needed()`.
#' @inheritParams compare_rules
#' @inheritParams whale_sampler
#' @noRd
try_options <- function(options, map, standard, level, n_draws, seed, threads, half = NULL) {
  direct <- lapply(options, Filter, f = is_direct)
  on_gear <- lapply(options, Filter, f = Negate(is_direct))
  tried <- if (is.null(map)) {
    list(table = data.frame(label = names(options), blank_figures), cost_unit = "lines")
  } else {
    try_on_map(on_gear, map, n_draws, seed, threads, half)
  }
  table <- tried$table
  uses_map <- lengths(on_gear) > 0
  table$mapped_cut <- replace(table$cut, !uses_map, NA)
  table$priced <- vapply(options, is_priced, NA, USE.NAMES = FALSE)
  prices <- vapply(direct, function(rules) sum(vapply(rules, price_of, 0)), 0, USE.NAMES = FALSE)
  prices[!table$priced & lengths(direct) > 0] <- NA
  table[c("cost", "cost_modified")] <- table[c("cost", "cost_modified")] + prices
  table$kind <- vapply(options, kind_of_option, "", USE.NAMES = FALSE)
  tried$effects <- Map(function(i, rules) {
    effects <- c(
      if (uses_map[i]) list(mapped_effect(tried$cuts[, i], table[i, ], map, seed)),
      lapply(rules, direct_effect, n_draws, seed)
    )
    if (length(effects) > 0) effects else list(new_effect(numeric(n_draws), 0, 0, NULL))
  }, rlang::set_names(seq_along(options), names(options)), direct)
  tried[c("table", "level")] <- list(table, level)
  tried$rules <- lapply(options, vapply, describe_rule, "")
  tried <- credit_options(tried, standard)
  tried$table <- tried$table[union(c("label", "cut", "lcl", "ucl", "p_enough"), names(tried$table))]
  tried
}

kind_of_option <- function(rules) {
  kinds <- unique(vapply(rules, `[[`, "", "kind"))
  if (length(kinds) > 1) "mixed" else c(kinds, "none")[1]
}

# The figures of an option that does nothing to any mapped gear.
blank_figures <- list(
  cut = 0, moved = 0, removed = 0, cost = 0, cost_moved = 0, cost_removed = 0, cost_modified = 0,
  stranded = 0, cut_if_open = 0, cut_if_removed = 0, cut_entanglements = 0, touched = 0,
  uniform = TRUE
)

#' What rules on gear do to a map: a `table` of figures, draws of their `cuts`, and each row `after`
#' @inheritParams try_options
#' @noRd
try_on_map <- function(options, map, n_draws, seed, threads, half) {
  position <- function(key) draw_range(key, n_draws, seed)
  delayedAssign("shrunk", shrunk_whales(map))
  tried <- Map(function(rules, label) {
    owner <- paste("option", format_values(label))
    may_flatter <- is_hand_drawn(rules, map)
    map <- map_in_pieces(map, rules)
    rules <- prepare_option(rules, map, owner)
    gear <- apply_rules(lapply(rules, rule_at), map)
    if (isTRUE(gear$strands_only_groundline)) {
      raise_caution("option_strands_groundline", option = label)
    }
    terms <- saving_terms(rules, gear, map, position, owner)
    fair_cut <- if (may_flatter) shrunk_cut(gear, map, shrunk) else NA
    c(option_estimate(rules, gear, map), list(terms = terms, fair_cut = fair_cut))
  }, options, names(options))
  each <- function(name) lapply(tried, `[[`, name)
  figures <- as.data.frame(do.call(rbind, each("figures")))
  optimism <- vapply(seq_along(options), FUN.VALUE = 0, function(i) {
    optimism_of(options[[i]], names(options)[i], map, shrunk)
  })
  figures <- less_optimism(figures, optimism)
  figures$uniform <- figures$uniform == 1
  table <- data.frame(label = names(options), figures[names(blank_figures)], row.names = NULL)
  for (i in seq_len(nrow(table))) {
    raise_option_cautions(table[i, ])
    raise_flattery(table$label[i], table$cut[i] - tried[[i]]$fair_cut)
  }
  today <- list(lines = map$rows$lines, risk = row_risks(todays_gear(map), map))
  cuts <- draw_cuts(each("terms"), map, n_draws, seed, threads, half)
  list(
    table = table, cuts = cuts - rep(optimism, each = n_draws),
    credit = credit_of(map), cost_unit = map$cost_unit, grid = map$grid, places = places_of(map),
    cell = map$index$cell, today = today, after = each("after")
  )
}

# The columns that say where and when each row is.
places_of <- function(map) {
  map$rows[seq_len(match("whales", names(map$rows)) - 1)]
}

#' Each row's risk, on the map's scale
#' @param gear (`list`) From `apply_rules()`.
#' @param amounts (`list`) The lines and groundline to use in place of the gear's own.
#' @inheritParams compare_rules
#' @noRd
row_risks <- function(gear, map, amounts = gear) {
  scales <- part_scales(map)
  map$rows$whales * Reduce(`+`, lapply(names(scales), function(part) {
    threat <- gear$threat[[part]] * (gear$left[[part]] %||% 1)
    scales[[part]] * amounts[[gear_parts[[part]]]] * threat
  }))
}

#' The share of today's mapped risk that is gone
#' @inheritParams row_risks
#' @noRd
cut_in_risk <- function(gear, map, amounts = gear) {
  left <- sum(row_risks(gear, map, amounts)) / sum(row_risks(todays_gear(map), map))
  sum(part_shares(map)) * (1 - left)
}

# An option at the best estimate: its `figures`, and each row's lines and risk `after` it.
option_estimate <- function(rules, gear, map) {
  cut <- cut_in_risk(gear, map)
  cut_with <- function(other) if (is.null(other)) cut else cut_in_risk(gear, map, other)
  after <- lapply(list(lines = gear$lines, risk = row_risks(gear, map)), sum_pieces, map)
  list(after = c(after, closed_areas(rules, map)), figures = c(
    cut = cut, gear$tally, option_costs(rules, gear, map),
    cut_entanglements = entanglement_cut(gear, map), uniform = acts_alike(gear, map),
    cut_if_open = cut_with(gear$unclosed), cut_if_removed = cut_with(gear$unmoved)
  ))
}

# Whether every row keeps the same share of its gear's risk, so that the whales have no say.
acts_alike <- function(gear, map) {
  all(vapply(parts_at_risk(map), function(part) {
    today <- todays_weights(map, part)
    after <- gear[[gear_parts[[part]]]] * gear$threat[[part]] * (gear$left[[part]] %||% 1)
    max(abs(after - today * sum(after) / sum(today))) <= 1e-9 * max(today)
  }, NA))
}

raise_option_cautions <- function(one) {
  by_closure <- one$cut < one$cut_if_open - 1e-9
  if (one$cut < -1e-9) {
    raise_caution("option_raises_risk",
      option = one$label, rise = -one$cut, by_closure = by_closure
    )
  } else if (by_closure) {
    raise_caution("closure_lowers_cut",
      option = one$label, cut = one$cut, cut_if_open = one$cut_if_open
    )
  }
  if (one$stranded > 0) {
    raise_caution("option_strands_gear", option = one$label)
  }
}
