#' Hot-spots: sites with more animals than their like
#'
#' The posterior probability that each level's random effect is above zero. That is the chance that
#' a site has more animals than its fixed effects predict: with `block` in the formula, more than
#' the average site of its own block, as in Figure 5 of Silva, Wiley and Fay.
#'
#' A level's effect also has its random slopes, a series in the same column, and any field,
#' each averaged over the level's rows. Smooths count among the fixed effects, even those of place.
#'
#' With several responses it is the joint probability that all of them are high at the site. It is
#' counted draw by draw, so it is not the product of their own probabilities.
#'
#' @inheritParams predictive_check
#' @param response (`character` or `NULL`) One or more responses. By default, the last in the chain.
#' @param group (`character(1)` or `NULL`) A random term, such as `"site"` or `"block:site"`. By
#'   default, the response's first. With a field, it may be any column that names the places.
#' @param ratio (`numeric(1)`) How many times the average a site must have: 1.5 for 150%. For a
#'   binomial, it is a ratio of odds.
#' @param total (`logical(1)`) Whether a predator's effect includes what reaches it from its prey's
#'   effects at that site. Without it, a predator's hot-spot is one that the prey does not explain.
#' @return A data frame of class `hotspots`: the group's columns and `probability`. `summary()` puts
#'   the most probable first, and [plot()][count-maps] draws a map or a dot plot.
#' @examples
#' formulas <- list(sl ~ block + (1 | site), whales ~ latent(sl) + (1 | site))
#' fit <- zip_fit(formulas, sandlance, n.iter = 500, check = FALSE, seed = 1)
#' prey <- hotspots(fit, "sl", "site")
#' head(summary(prey))
#' plot(prey)
#' head(summary(hotspots(fit, c("sl", "whales"), "site")))
#' @export
hotspots <- function(fit, response = NULL, group = NULL, ratio = 1, total = FALSE,
                     threads = NULL) {
  spec <- fit_spec(fit)
  response <- choose_responses(spec, response, several = TRUE)
  check_number(ratio, above = 0)
  check_flag(total)
  own <- if (ratio >= 50) raise_caution("percent_ratio", ratio = ratio)
  sources <- function(name) if (total) with_prey(spec, name) else name
  term <- choose_term(spec, sources(response[1]), group)
  for (name in response[-1]) choose_term(spec, sources(name), group_key(term))
  groups <- row_groups(spec$data, term$columns, "probability")
  effects <- lapply(response, level_effects, fit, term, total)
  probability <- vapply(seq_along(term$levels), function(level) {
    mean(Reduce(`&`, lapply(effects, function(effect) effect(level) > log(ratio))))
  }, 0)
  event <- sprintf(
    "%s %s %s", paste(response, collapse = " and "),
    if (length(response) == 1) "is" else if (length(response) == 2) "are both" else "are all",
    if (ratio == 1) "above average" else paste("above", format_number(ratio), "times the average")
  )
  if (ratio != 1 && any(has_odds(spec, response))) {
    event <- paste(event, value_noun(spec, response, link = TRUE))
  }
  new_count_table(
    cbind(groups$table, probability), "hotspots",
    sprintf("Probability that %s, by %s", event, paste(term$columns, collapse = " and ")),
    term$columns,
    call = match.call(), event = event, sites = sites_in_data(spec$data, groups),
    expected = expected_counts(fit, response, groups, threads = threads),
    from = list(checked_fit(fit)), cautions = own
  )
}

#' @export
summary.hotspots <- function(object, ...) {
  ranked_by(object, "probability")
}

#' The probability of an aggregation
#'
#' The chance that a count is above `threshold`, averaged over each group's rows and over the
#' posterior, as in Figure 6 of Silva, Wiley and Fay. Each draw's chance comes from the distribution
#' function, so simulated counts add no noise.
#'
#' A site's rows carry the years and seasons in which it was visited. For an average year give
#' `re_formula = ~ (1 | site)`, and to compare sites on equal terms give the same rows for each in
#' `newdata`. With several responses it is the chance that all of their counts are above their
#' thresholds on the same visit.
#'
#' @inheritParams hotspots
#' @param by (`character` or `NULL`) The columns that make the groups, such as `"site"`. `NULL`
#'   averages over all rows.
#' @param threshold (`numeric`) An aggregation is a count of more than this. For several responses
#'   it may be named by response.
#' @param level (`numeric(1)`) The level of the equal-tailed interval.
#' @inheritParams posterior_predict.zip_fit
#' @return A data frame of class `aggregation_probability`: the `by` columns, `probability`, and its
#'   credible interval, `lcl` and `ucl`. `summary()` puts the most probable first, and
#'   [plot()][count-maps] draws a map or a dot plot.
#' @seealso [overlap_risk()] to join it with gear.
#' @examples
#' formulas <- list(sl ~ block + (1 | site), whales ~ latent(sl) + (1 | site) + (1 | year))
#' fit <- zip_fit(formulas, sandlance, n.iter = 500, check = FALSE, seed = 1)
#' whales <- aggregation_probability(fit, "whales", "site", re_formula = ~ (1 | site))
#' head(summary(whales))
#' plot(whales)
#' aggregation_probability(fit, c("sl", "whales"), "block", threshold = c(sl = 10, whales = 2))
#' @export
aggregation_probability <- function(fit, response = NULL, by = NULL, threshold = 5,
                                    availability = "new", newdata = NULL, re_formula = NULL,
                                    scale_latent = NULL, level = 0.95, allow_new_levels = TRUE,
                                    seed = NULL, threads = NULL) {
  spec <- fit_spec(fit)
  response <- choose_responses(spec, response, several = TRUE)
  thresholds <- as_thresholds(threshold, response, names(spec$responses))
  is_whole <- vapply(spec$responses[response], function(one) family_of(one)$whole, NA)
  check_level(level)
  query <- posterior_query(
    fit, "exceedance", response, newdata, re_formula, scale_latent, availability,
    thresholds = Map(function(x, whole) if (whole) floor(x) else x, thresholds, is_whole),
    allow_new_levels = allow_new_levels, seed = seed
  )
  beyond_trials <- do.call(c, unname(
    Map(warn_beyond_trials, spec$responses[response], thresholds, list(query$data))
  ))
  columns <- c("probability", "lcl", "ucl")
  groups <- row_groups(query$data, by, columns, if (is.null(newdata)) "data" else "newdata")
  chances <- query_group_means(query, groups$index, interval_probs(level), threads)
  colnames(chances) <- columns
  # The same rows have given their warnings above.
  expected <- suppressWarnings(classes = "cetastat_warning", expected_counts(
    fit, response, groups, newdata, re_formula, scale_latent, query$seed, threads
  ))
  event <- paste("more than", format_number(thresholds, 7), response, collapse = " and ")
  by <- names(groups$table)
  heading <- paste0(
    "Probability of ", event, " on a visit", if (length(by) > 0) ", by ",
    paste(by, collapse = " and ")
  )
  new_count_table(
    cbind(groups$table, chances), "aggregation_probability", heading, by,
    call = match.call(), seed = query$seed, event = event, level = level,
    availability = availability, sites = sites_in_data(query$data, groups),
    expected = expected, from = list(checked_fit(fit), newdata),
    cautions = c(query$cautions, beyond_trials)
  )
}

#' The caution for a threshold that no row has enough trials to pass
#' @param response (`list`) One of a spec's responses.
#' @param threshold (`numeric(1)`) Its threshold.
#' @param data (`data.frame`) The rows.
#' @noRd
warn_beyond_trials <- function(response, threshold, data) {
  if (family_of(response)$has_trials && all(trials_in(data, response) <= threshold)) {
    raise_caution("beyond_trials", threshold = threshold, response = response$name)
  }
}

as_thresholds <- function(threshold, response, known) {
  check_number(threshold, min = 0, max = 1e12, scalar = FALSE)
  # A name such as "90%", from quantile(), says nothing of the response.
  if (length(threshold) == 1 && !any(names(threshold) %in% known)) {
    return(rlang::rep_named(response, unname(threshold)))
  }
  check_argument(
    length(threshold) == length(response) && setequal(names(threshold) %||% response, response),
    threshold, paste("one number, or one for each of", toString(response))
  )
  rlang::set_names(threshold, names(threshold) %||% response)[response]
}

#' @export
summary.aggregation_probability <- function(object, ...) {
  ranked_by(object, "probability")
}
