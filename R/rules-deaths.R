#' A rule whose effect on deaths is known without a map
#'
#' Pingers, a change of net or a speed limit remove a known share of some deaths, wherever those
#' happen. [compare_rules()] takes such rules with an assessment in place of the map, or beside the
#' [rules on gear][gear-rules] of a map. Effects on one source multiply.
#'
#' @param effect (`numeric` or `count_contrast`) The share of deaths that the rule removes where it
#'   is obeyed: one number, a uniform range `c(low, high)`, `c(estimate = , cv = )`, or draws. It
#'   may also be a [contrast()] of one group, in which `a` is without the rule and `b` is with it.
#'   The effect is then 1 less the ratio, drawn as log-normal on each side of its estimate.
#' @param source (`character` or `NULL`) The sources of deaths that it cuts, as the assessment names
#'   them. They need not be gear. `NULL` is every source that is gear.
#' @param price (`numeric(1)` or `NULL`) What the rule costs. It has no map on which to count gear,
#'   so this is its whole cost, for the time that any other option's gear is counted over.
#' @param prevents (`character(1)`) `"deaths"`, or `"entanglements"` if fewer animals are caught at
#'   all, as for [modify_gear()].
#' @inheritParams gear-rules
#' @return A `gear_rule`.
#' @family gear rules
#' @examples
#' assessment <- assess_stock(c(estimate = 60000, cv = 0.3),
#'   list(gillnet = c(estimate = 3000, cv = 0.2), trawl = c(estimate = 400, cv = 0.4)),
#'   years = 5, fatal = 1, n_draws = 10000, seed = 1
#' )
#' compare_rules(assessment,
#'   pingers = reduce_deaths(c(0.7, 0.9), "gillnet", compliance = 0.9),
#'   "poorly kept" = reduce_deaths(c(0.7, 0.9), "gillnet", compliance = 0.4), seed = 1
#' )
#' @export
reduce_deaths <- function(effect, source = NULL, compliance = 1, price = NULL,
                          prevents = "deaths") {
  stop_if_missing(missing(effect), "effect")
  effect <- read_effect(effect)
  if (is.factor(source)) source <- as.character(source)
  if (!is.null(source)) check_strings(source)
  rule <- new_rule("deaths", list(), NULL, NULL, NULL, compliance,
    effect = effect, source = source, prevents = check_choice(prevents, rule_prevents),
    price = price, call = match.call()
  )
  set_cautions(rule, effect$cautions)
}

#' The share of deaths that a rule leaves, as an `uncertain`
#' @inheritParams reduce_deaths
#' @noRd
read_effect <- function(effect) {
  if (inherits(effect, "count_contrast")) {
    return(contrast_ratio(effect))
  }
  if (is_range(effect)) {
    return(uncertain_range(rev(1 - check_range(effect))))
  }
  parts <- named_parts(effect, list(c("estimate", "cv"), "estimate"), "effect")
  if (!is.null(parts$cv)) {
    removed <- estimated_share(parts$estimate, parts$cv, "effect")
    if (removed$cv > 0) {
      return(uncertain_share(removed$no, removed$yes))
    }
  }
  wanted <- "a share of 1, c(low, high), c(estimate = , cv = ), draws or a result of contrast()"
  removed <- parts$estimate %||% effect
  check_argument(is.numeric(removed), effect, wanted)
  # Draws may show that the rule does harm, but one number that does is a slip.
  check_number(removed, if (length(removed) == 1) 0 else -Inf, 1, scalar = length(removed) == 1,
    arg = "effect"
  )
  left <- as_uncertain(1 - removed, "effect")
  replace(left, "origin", list(NULL))
}

contrast_ratio <- function(x) {
  ratio <- plain_table(x)
  ratio <- ratio[ratio$quantity == "ratio", ]
  check_argument(nrow(ratio) == 1, x, "a contrast of one group: make it without `by`", "effect")
  check_number(c(ratio$lcl, ratio$estimate, ratio$ucl), above = 0, scalar = FALSE, arg = "effect")
  at_limit <- stats::qnorm(interval_probs(result_info(x)$level)[2])
  scores <- stats::qnorm(stats::ppoints(1000)) / at_limit
  reach <- ifelse(scores < 0, ratio$estimate / ratio$lcl, ratio$ucl / ratio$estimate)
  uncertain_draws(ratio$estimate * reach^scores, FALSE,
    estimate = ratio$estimate, cautions = soften_cautions(cautions_of(x), "rule_block")
  )
}

is_direct <- function(rule) {
  rule$kind == "deaths"
}

describe_direct <- function(rule) {
  removed <- 1 - rev(rule$effect[["ends"]] %||% rule$effect$estimate)
  sprintf(
    "Remove %s%s of the deaths %s",
    if (rule$effect$cv > 0 && length(removed) == 1) "about " else "", format_range(removed),
    if (is.null(rule$source)) "in gear" else cli::pluralize("from {format_values(rule$source)}")
  )
}

#' A rule that needs no map, as a `new_effect()`
#' @param rule (`gear_rule`) From `reduce_deaths()`.
#' @inheritParams draw_covers
#' @noRd
direct_effect <- function(rule, n_draws, seed) {
  # Rules with the same effect share its draws, in every option.
  key <- rlang::hash(rule$effect[names(rule$effect) != "cautions"])
  left <- with_seed(keyed_seed(key, seed), draw_inputs(list(left = rule$effect), n_draws)$left)
  ends <- rule$ranges$compliance
  obeys <- ends[1] + diff(ends) * draw_range(paste("deaths", toString(ends)), n_draws, seed)
  estimate <- (1 - rule$effect$estimate) * mean(ends)
  new_effect(
    (1 - left) * obeys, estimate, if (rule$prevents == "entanglements") estimate else 0, rule$source
  )
}
