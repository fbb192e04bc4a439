#' Ordinal regression of whales' scar scores
#'
#' Fits a cumulative link model with [ordinal::clm()] to one row a whale:
#' `logit P(level <= j) = threshold[j] - x'beta`. Level 1 is the most scarred, so **a negative
#' coefficient means more scars**. `summary()`, `plot()` and the report turn the sign, so that a
#' positive effect means more scars, as in [scar_gam()].
#'
#' With `category` on the left of the formula, the rows are `best_photos(per = "whale")` and the
#' levels are the Wall categories. With `status`, the rows are `scar_status(per = "whale")` and
#' levels 1 to 5 are E4 to E0; a column that varies within an encounter takes its first photo's
#' value. Whales that lack a variable, such as those of unknown sex, are left out and counted.
#' Unused levels are dropped. A variable such as `year` need not be centred.
#'
#' Each term has a likelihood-ratio test, from refitting without it. A term that is part of an
#' interaction is tested with that interaction out of both fits.
#'
#' @section Weights:
#' A doubted photo weighs `4 - quality`, and any other weighs 3. With `"scarred"`, the photos at
#' levels 1 and 2 are doubted, since a poor photo may show scars that are not there. With
#' `"unscarred"`, the others are, since it may hide scars. The weights are divided by their mean
#' before rows that lack a variable are dropped. Derville et al. use the first rule for their
#' cumulative link models and the second for their additive model, and so do the defaults. The
#' choice can move the estimates, so try both. Either rule shifts the thresholds, whose intervals
#' hold only with `"none"`.
#'
#' @param formula (`formula`) `category` or `status`, then terms made from the columns of `photos`.
#' @param weights (`character(1)`) Which poor photos weigh less: `"scarred"`, `"unscarred"` or
#'   `"none"`.
#' @param level (`numeric(1)`) The level of the intervals.
#' @inheritParams best_photos
#' @return An object of class `scar_clm`. `coef()`, `vcov()`, `confint()`, `logLik()` and `nobs()`
#'   work as for [ordinal::clm()], with Wald intervals. `as.data.frame()` gives the coefficients:
#'   `term`, `estimate`, `se`, `lcl`, `ucl`, `z` and `p_value`. `anova()` gives the tests: `term`,
#'   `df`, `lr_chisq`, its `p_value`, and `wald_chisq`. `summary()` gives both tables, and the
#'   `effects` that `plot()` draws: `term`, `estimate`, `lcl`, `ucl`, and whether the interval shows
#'   `"more"` or `"less"` `scarring`. The element `data` holds the rows fitted, with `.level`
#'   and `.weight`.
#' @family scored photos
#' @examplesIf requireNamespace("ordinal", quietly = TRUE)
#' photos <- filter_photos(simulated_photos)
#' fit <- scar_clm(photos, category ~ sex + photo_type)
#' summary(fit)
#' plot(fit)
#' coef(scar_clm(photos, status ~ sex, weights = "none"))
#' @export
scar_clm <- function(photos, formula, weights = "scarred", ties = "type", level = 0.95, ...) {
  layout <- photo_layout(...)
  score <- scar_response(formula, layout, c("category", "status"))
  check_weight_rule(weights)
  check_choice(ties, c("type", "quality"))
  check_level(level)
  # An old ordinal counts on `NCOL(NULL)` being 1, which it was before R 4.4.
  least <- if (NCOL(NULL) == 0) least_version("ordinal") else "0.0"
  check_installed("ordinal", "fit a cumulative link model", least)
  predictors <- scar_predictors(formula, photos)
  with_raised_cautions({
    whales <- scored_whales(photos, score, predictors, weights, ties, layout)
    rows <- scar_model_rows(whales, whales$values$level, predictors, weights, layout)

    fitted <- capture_scar_fit(fit_and_test_clm(formula, rows, level), "ordinal")
    warn_aliased_terms(fitted$coefficients)
    new_scar_model(
      fitted, "scar_clm", match.call(), formula, rows, photos,
      score = score, weights = weights, level = level,
      left_out = nrow(whales$values) - nrow(rows)
    )
  })
}

warn_aliased_terms <- function(coefficients) {
  aliased <- coefficients$term[is.na(coefficients$estimate)]
  if (length(aliased) > 0) raise_caution("scar_terms_aliased", terms = aliased)
}

#' A catalogue of one row a whale, with its `level` (1 is the most scarred)
#' @param score (`character(1)`) `"category"` or `"status"`.
#' @param predictors (`character`) From `scar_predictors()`.
#' @param layout (`list`) From `photo_layout()`.
#' @inheritParams scar_clm
#' @noRd
scored_whales <- function(photos, score, predictors, weights, ties, layout) {
  if (score == "category") {
    catalogue <- as_catalogue(photos, layout, best_photo_needs, predictors)
    whales <- choose_photos(catalogue, "whale", ties)
    whales$values$level <- whales$values$category
  } else {
    needs <- c("date", "photo_type", "regions", if (weights != "none") "quality")
    catalogue <- as_encounters(as_catalogue(photos, layout, needs, predictors), layout)
    whales <- choose_encounters(catalogue, "whale", ties)
    whales$values$level <- 5 - whales$values$status
  }
  chosen_photo_caution(catalogue, predictors, layout)
  whales
}

#' Say that a whale's value of a variable is that of the photo chosen for its scars
#' @param catalogue (`list`) The photos or encounters to choose from.
#' @inheritParams scored_whales
#' @noRd
chosen_photo_caution <- function(catalogue, predictors, layout) {
  first <- match(catalogue$values$id, catalogue$values$id)
  varying <- Filter(function(predictor) {
    x <- catalogue$table[[photo_column_name(predictor, names(catalogue$table), layout)]]
    is.atomic(x) && any(x != x[first], na.rm = TRUE)
  }, predictors)
  if (length(varying) > 0) raise_caution("most_scarred_photo", columns = varying)
}

#' @export
plot.scar_clm <- function(x, ...) {
  effects <- scarring_effects(x)
  if (nrow(effects) == 0) stop_cetastat("The model has no term to plot.", "empty")
  interval_plot(data.frame(label = make.unique(effects$term), effects)) +
    ggplot2::geom_vline(xintercept = 0, linetype = "dashed", colour = "grey40") +
    ggplot2::labs(x = sprintf(
      "Effect, with %s interval (positive means more scars)", format_percent(x$level, 4)
    ))
}
