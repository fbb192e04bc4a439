#' Which rule is enough, and what does it cost?
#'
#' Tries each option on a map of risk. It gives the cut in risk with its interval, the chance that
#' this is enough, the gear that is moved and removed, and the cost.
#'
#' For each part of the gear, the cut is 1 less its risk after the rules over its risk today. The
#' parts are weighed by the map's `share`. `cut` uses the estimate of the whales and the middle of
#' every range. The interval and the chances come from draws of the whales, of `share` and of the
#' rules' ranges. All options have the same draws, and the amount of gear is taken as known.
#'
#' A negative cut means that risk rises. A closure can do that, by moving gear to where whales are
#' denser, and the result then says so, even if other rules of the option hide it.
#'
#' An option whose rules all have a `price` costs the sum of each price times the gear that its rule
#' touches. Any other option's cost is only the amount of gear that it touches, or the `value` of
#' that gear. [gear-rules] has the details.
#'
#' @section The cut that is needed:
#' An assessment is not sure what cut it needs, and `p_enough` allows for that: it is the chance
#' that deaths are within PBR after the option. An option is called enough if that chance is at
#' least `1 - max_risk`, or 95% when `needed` is a number. If the assessment's deaths are only a
#' minimum, `p_enough` is the most that the chance could be, and no option is called enough.
#'
#' @param map (`risk_map`) From [risk_map()].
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
#' map <- risk_map(simulated_grid, simulated_grid, range = 30)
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
  map <- open_map(given$map)
  options <- read_options(given$options)
  standard <- if (!is.null(needed)) read_needed(needed, "needed")
  check_level(level)
  n_draws <- count_rule_draws(n_draws, map, length(options))
  seed <- resolve_seed(seed)
  # A closure is tried afresh here, so the cautions of its search are not this result's.
  rules <- Filter(function(rule) !inherits(rule, "cheapest_closure"), flatten_rules(options))
  with_raised_cautions(new_result(
    try_options(options, map, standard, level, n_draws, seed, threads), "rule_comparison",
    match.call(), seed,
    from = c(list(map), rules), cautions = cautions_of_standard(needed)
  ))
}

# R takes an option named "m" or "ma" for `map`, which leaves the map among the options.
options_given <- function(map, options, call, frame) {
  stop_if_missing(missing(map), "map")
  typed <- names(match.call(function(...) NULL, call, envir = frame))
  label <- intersect(c("m", "ma", "map"), typed)
  at <- Position(function(x) inherits(x, "risk_map"), options)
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
  if (!inherits(needed, "stock_assessment")) {
    check_argument(is.numeric(needed), needed, "a number from 0 to 1, or an assessment", arg)
    check_number(needed, min = 0, max = 1, arg = arg)
  }
  standard <- standard_of(needed)
  signal_cautions(standard$blocks)
  standard
}

# An assessment's blocks are in its standard, and are no fault of options that another may judge.
cautions_of_standard <- function(needed) {
  soften_cautions(cautions_of(needed), "doubt")
}

#' The parts of a `rule_comparison`
#' @param options (`list`) From `read_options()`.
#' @param standard (`list` or `NULL`) From `read_needed()`.
#' @inheritParams compare_rules
#' @inheritParams whale_sampler
#' @noRd
try_options <- function(options, map, standard, level, n_draws, seed, threads, half = NULL) {
  position <- function(key) draw_range(key, n_draws, seed)
  tried <- Map(function(rules, label) {
    owner <- paste("option", format_values(label))
    rules <- prepare_option(rules, map, owner)
    gear <- apply_rules(lapply(rules, rule_at), map)
    terms <- saving_terms(rules, gear, map, position, owner)
    c(option_estimate(rules, gear, map), list(terms = terms))
  }, options, names(options))
  each <- function(name) lapply(tried, `[[`, name)
  cuts <- draw_cuts(each("terms"), map, n_draws, seed, threads, half)
  limits <- column_quantiles(cuts, interval_probs(level))
  figures <- as.data.frame(do.call(rbind, each("figures")))
  table <- data.frame(
    label = names(options), cut = figures$cut, lcl = limits[, 1], ucl = limits[, 2],
    p_enough = if (is.null(standard)) NA_real_ else chances_enough(cuts, standard),
    figures[c("moved", "removed", "cost", "cost_moved", "cost_removed", "cost_modified")],
    p_worse = colMeans(cuts < -1e-9), figures[c("stranded", "cut_if_open", "cut_if_removed")],
    figures[c("cut_entanglements", "touched")], priced = vapply(options, is_priced, NA),
    row.names = NULL
  )
  for (i in seq_len(nrow(table))) raise_option_cautions(table[i, ])
  today <- list(lines = map$rows$lines, risk = row_risks(todays_gear(map), map))
  list(
    table = table, cuts = cuts, needed = if (!is.null(standard)) summarise_standard(standard),
    level = level, cost_unit = map$cost_unit,
    rules = lapply(options, vapply, describe_rule, ""), grid = map$grid,
    places = places_of(map), cell = map$index$cell, today = today, after = each("after")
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

# An option at the best estimate: its `figures`, and each row's lines and risk `after` it.
option_estimate <- function(rules, gear, map) {
  today <- sum(row_risks(todays_gear(map), map))
  cut_to <- function(risk) sum(part_shares(map)) * (1 - sum(risk) / today)
  risk <- row_risks(gear, map)
  cut_with <- function(other) cut_to(if (is.null(other)) risk else row_risks(gear, map, other))
  list(after = list(lines = gear$lines, risk = risk), figures = c(
    cut = cut_to(risk), gear$tally, option_costs(rules, gear, map),
    cut_entanglements = entanglement_cut(gear, map),
    cut_if_open = cut_with(gear$unclosed), cut_if_removed = cut_with(gear$unmoved)
  ))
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
    raise_caution("option_strands_gear", option = one$label, lines = one$stranded)
  }
}

#' The draws of each option's cut
#' @param options (`rule_comparison`) From `compare_rules()`.
#' @return A matrix of draws by options, with the labels as its column names. A cut is at most 1,
#'   and is negative where risk rises. A row is one state of the world for all options.
#' @noRd
option_cuts <- function(options) {
  upgrade_result(check_class(options, "rule_comparison", "a result of compare_rules()"))$cuts
}
