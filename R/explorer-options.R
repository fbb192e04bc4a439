# The analyst's options, as the GeoJSON that the page keeps its own in. `read_rules()` reads it.

# The function that makes each kind of rule, by which a feature names its kind.
rule_makers <- c(
  close = "close_area", reduce = "reduce_gear", lengthen = "lengthen_trawls",
  modify = "modify_gear", deaths = "reduce_deaths"
)

#' What the page starts from
#' @inheritParams explorer_standard
#' @inheritParams write_explorer
#' @inheritParams zones_with_places
#' @return The `options` as collections of features, and whether each counts as `drawn`; the
#'   `zones`, with their rules' places; the `bundles` of their rules that need no map, of which the
#'   first is empty; any `fixed` answers; and whether a rule `has_trawls`.
#' @noRd
explorer_options <- function(options, map, standard, listed) {
  fixed <- list()
  if (inherits(options, "rule_comparison")) {
    fixed <- fixed_answers(upgrade_result(options), map, standard)
    options <- NULL
  }
  if (inherits(options, "gear_rule")) options <- list(options)
  is_list <- is.null(options) || rlang::is_bare_list(options)
  check_argument(is_list, options, "a list of options, or a result of compare_rules()")
  options <- if (length(options) > 0) read_options(options) else list()
  check_options_apply(options, map)
  # This stops for what compare_rules() would, and warns as it would.
  if (length(options) > 0) try_options(options, map, standard, 0.95, 2L, explorer_seed, 1)
  rules <- flatten_rules(options)
  places <- zones_with_places(rules, map, listed)
  direct <- unique(c(list(list()), lapply(unname(options), Filter, f = is_direct)))
  list(
    options = unname(Map(option_features, options, names(options), list(map), list(places))),
    drawn = I(vapply(unname(options), is_hand_drawn, NA, map)),
    zones = places$zones, bundles = lapply(direct, explorer_bundle, map, standard),
    fixed = fixed, has_trawls = "lengthen" %in% vapply(rules, `[[`, "", "kind")
  )
}

option_features <- function(rules, label, map, places) {
  direct <- Filter(is_direct, rules)
  features <- lapply(Filter(Negate(is_direct), rules), rule_feature, label, map, places)
  if (length(direct) > 0) {
    key <- new_feature(list(rule = "reduce_deaths", bundle = bundle_key(direct)))
    features <- c(features, list(key))
  }
  list(type = "FeatureCollection", name = as_utf8(label), features = unname(features))
}

new_feature <- function(properties, geometry = NULL) {
  list(type = "Feature", geometry = geometry, properties = Filter(is_said, properties))
}

# An empty list of zones is nowhere, and an absent one is everywhere.
is_said <- function(x) {
  length(x) > 0 || is.character(x)
}

#' @param rule (`gear_rule`) A rule on gear.
#' @param label (`character(1)`) That of its option.
#' @param places (`list`) From `zones_with_places()`.
#' @inheritParams write_explorer
#' @noRd
rule_feature <- function(rule, label, map, places) {
  keys <- function(wanted, noun) {
    known <- unique(map$rows[[noun]])
    if (!is.null(wanted)) json_keys(known[stats::na.omit(match_keys(wanted, known, noun))])
  }
  settings <- c("decay", "reach", "traps", "endlines", "part", "prevents", "price")
  optimism <- suppressWarnings(optimism_of(list(rule), label, map))
  # A closure is tried afresh, so the cautions of its search are not its own here.
  blocks <- if (!inherits(rule, "cheapest_closure")) cautions_of(rule)
  if (anyNA(rule[["searched"]]$optimism)) {
    blocks <- caution("closure_optimism_unknown", option = label)
  }
  new_feature(
    c(
      list(rule = rule_makers[[rule$kind]]), lapply(rule$ranges, unique),
      Filter(function(x) !identical(x, Inf), unclass(rule)[intersect(settings, names(rule))]),
      list(
        when = keys(rule$when, "period"), fishery = keys(rule$fishery, "fishery"),
        zones = places$of_rule(rule),
        optimism = optimism[optimism > 0], blocks = json_blocks(blocks)
      )
    ),
    if (is_layer(rule$where)) {
      area <- polygon_area(rule$where, map$grid)[[1]]
      list(type = "MultiPolygon", coordinates = polygon_list(area, map$grid$per_km))
    }
  )
}

bundle_key <- function(rules) {
  if (length(rules) > 0) substr(rlang::hash(lapply(unname(rules), direct_feature)), 1, 12) else ""
}

#' Some rules that need no map, which the page keeps or deletes together
#' @inheritParams explorer_credit
#' @noRd
explorer_bundle <- function(rules, map, standard) {
  with_gear <- list(c(rules, list(reduce_gear(0))))
  refusal <- rlang::catch_cnd(check_options_apply(rlang::set_names(with_gear, "any"), map), "error")
  c(explorer_credit(rules, map, standard), list(
    key = bundle_key(rules), features = lapply(rules, direct_feature),
    words = paste(vapply(rules, describe_rule, ""), collapse = " "),
    price = if (is_priced(rules)) sum(vapply(rules, price_of, 0)),
    blocks = json_blocks(inherited_cautions(rules)), takesGearRules = is.null(refusal)
  ))
}

# An effect that is neither one number nor a range goes as draws, beside its estimate.
direct_feature <- function(rule) {
  left <- rule$effect
  is_drawn <- left$cv > 0 && is.null(left[["ends"]])
  draws <- if (is_drawn) with_seed(explorer_seed, draw_inputs(list(left = left), 1e5)$left)
  removed <- 1 - if (is_drawn) {
    stats::quantile(draws, stats::ppoints(1000), names = FALSE)
  } else {
    rev(left[["ends"]] %||% left$estimate)
  }
  new_feature(list(
    rule = "reduce_deaths", effect = removed, estimate = if (is_drawn) 1 - left$estimate,
    source = rule$source, compliance = unique(rule$ranges$compliance), price = rule$price,
    prevents = rule$prevents, blocks = json_blocks(cautions_of(rule))
  ))
}

#' The options of a comparison, as R judges them by this standard
#' @param x (`rule_comparison`) The comparison.
#' @inheritParams explorer_standard
#' @noRd
fixed_answers <- function(x, map, standard) {
  check_parts(x, "rule_comparison")
  risk <- row_risks(todays_gear(map), map)
  is_own <- isTRUE(all.equal(x$today$risk, risk)) && identical(x$credit, credit_of(map))
  if (!is.null(x$grid) && !is_own) {
    stop_cetastat(c(
      "{.arg options} were compared on another map.",
      i = "Give the list of rules itself, or compare them on this {.arg map}."
    ), "argument")
  }
  x$level <- 0.95
  x <- choose_options(credit_options(x, standard), standard)
  lapply(seq_len(nrow(x$table)), function(i) {
    one <- x$table[i, ]
    after <- x$after[[i]]
    holds <- function(caution) {
      !caution$kind %in% standard$accepted && all(caution$facts[["option"]] == one$label)
    }
    list(
      name = as_utf8(one$label), words = paste(x$rules[[i]], collapse = " "),
      figures = list(
        cut = one$cut, moved = one$moved, removed = one$removed, touched = one$touched,
        cost = one$cost, isPriced = one$priced, isCredited = one$credited
      ),
      low = one$lcl, high = one$ucl, chance = one$p_enough, worse = one$p_worse,
      enough = one$enough, blocks = json_blocks(Filter(holds, cautions_of(x))),
      lines = pack_numbers(after$lines %||% map$rows$lines),
      risk = pack_numbers((after$risk %||% risk) / sum(risk))
    )
  })
}
