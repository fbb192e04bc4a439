#' Smooth trends in scarring
#'
#' Fits an ordered-categorical additive model with [mgcv::gam()] to [best_photos()]: one photo for
#' each whale, year and type. The response is `5 - category`, so **a positive coefficient or
#' effect means more scars**. Smoothness is chosen by REML, and a smooth can shrink to nothing
#' (`select = TRUE`).
#'
#' Photos that lack a variable are left out and counted. Unused categories are dropped, and at least
#' three must remain.
#'
#' @section Intervals and tests:
#' A whale's photos tend to agree, so the intervals and p-values come from a sandwich estimate with
#' whales as clusters. They are for the fit without its smoothing penalty, so a smooth that shrinks
#' to nothing keeps its uncertainty. With under ten whales for each parameter, or terms that
#' overlap, mgcv's variances are multiplied by the most photos of one whale instead, with a warning.
#'
#' `se`, `chisq` and `vcov()` are mgcv's own, for comparison with Derville et al. They treat a
#' whale's photos as independent, and no interval or p-value here rests on them alone.
#'
#' @inheritSection scar_clm Weights
#' @param formula (`formula` or `NULL`) `category`, then terms as [mgcv::gam()] takes them. The
#'   default is the paper's, `category ~ s(year, k = 3) + s(lat, k = 3) + photo_type`, in your own
#'   column names.
#' @param from (`numeric(1)` or `NULL`) The first year to use. The paper's is 2016. `NULL` uses all.
#' @inheritParams scar_clm
#' @return An object of class `scar_gam`, with the same methods as a [scar_clm()].
#'   `as.data.frame()` gives the parametric coefficients, with the `robust_se` behind `z` and
#'   `p_value`. `anova()` gives a Wald test of each term: `term`, mgcv's `edf` and `chisq`, and the
#'   `df`, `f` and `p_value` of the test that allows for repeated photos. The element `effects`
#'   holds the partial effect of each term in one variable, which `plot()` draws: `term`,
#'   `variable`, its `value` or `label`, `estimate`, `se`, `lcl` and `ucl`. Others are `cutpoints`,
#'   `deviance_explained`, `reml` and `data`.
#' @family scored photos
#' @examplesIf requireNamespace("mgcv", quietly = TRUE)
#' fit <- scar_gam(filter_photos(simulated_photos), from = 2021)
#' anova(fit)
#' plot(fit)
#' @export
scar_gam <- function(photos, formula = NULL, from = NULL, weights = "unscarred", level = 0.95,
                     ...) {
  layout <- photo_layout(...)
  formula <- formula %||% default_gam_formula(layout)
  scar_response(formula, layout, "category")
  if (!is.null(from)) check_number(from, whole = TRUE)
  check_weight_rule(weights)
  check_level(level)
  check_installed("mgcv", "fit an additive model")
  predictors <- scar_predictors(formula, photos)
  with_raised_cautions({
    catalogue <- as_catalogue(photos, layout, best_photo_needs, predictors)
    recent <- catalogue$values$year >= (from %||% -Inf)
    if (!any(recent)) stop_cetastat("No photo is from {from} or later.", "empty")
    best <- choose_photos(catalogue_rows(catalogue, recent), "type")
    best$table$.photo <- seq_len(nrow(best$table))
    rows <- scar_model_rows(best, best$values$category, c(predictors, ".photo"), weights, layout)
    rows$.whale <- as.integer(best$values$id)[rows$.photo]
    rows$.photo <- NULL

    fitted <- capture_scar_fit(fit_and_describe_gam(formula, rows, level), "mgcv")
    if (fitted$as_copies) {
      raise_caution("photos_as_copies")
    } else if (anyDuplicated(rows$.whale) > 0) {
      raise_caution("repeated_photos")
    }
    fitted$as_copies <- NULL
    new_scar_model(
      fitted, "scar_gam", match.call(), formula, rows, photos,
      score = "category", weights = weights, level = level,
      left_out = nrow(best$values) - nrow(rows)
    )
  })
}

fit_and_describe_gam <- function(formula, rows, level) {
  # mgcv parses its own labels, so it fails on a name with a space in it.
  renamed <- stats::setNames(rows, make.names(names(rows), unique = TRUE))
  symbols <- stats::setNames(rlang::syms(names(renamed)), names(rows))
  formula[[3]] <- do.call(substitute, list(formula[[3]], symbols))
  describe_gam(fit_gam(formula, renamed), renamed, level)
}

default_gam_formula <- function(layout) {
  columns <- lapply(layout[c("category", "year", "lat", "photo_type")], as.name)
  stats::as.formula(
    substitute(category ~ s(year, k = 3) + s(lat, k = 3) + photo_type, columns), baseenv()
  )
}

fit_gam <- function(model, rows) {
  rows$.level <- as.integer(factor(-rows$.level))
  if (max(rows$.level) < 3) {
    stop_cetastat(c(
      "The photos fall in only two categories, and an ordered model of this kind needs three.",
      i = "Use {.fn scar_clm} instead."
    ), "levels")
  }
  model[[2]] <- quote(.level)
  parts <- mgcv::interpret.gam(model)
  for (terms in parts[c("pf", "fake.formula")]) finite_model_frame(terms, rows)
  fit <- do.call(mgcv::gam, list(
    model,
    family = mgcv::ocat(R = max(rows$.level)), data = rows, weights = rows$.weight,
    method = "REML", select = TRUE
  ))
  outcome <- fit$outer.info$conv %||% "full convergence"
  if (!fit$converged || outcome != "full convergence") warning("the search ended early: ", outcome)
  fit
}

#' What is kept of a fit, as plain data
#' @param fit (`gam`) The fit.
#' @param rows (`data.frame`) From `scar_model_rows()`.
#' @param level (`numeric(1)`) The level of the intervals.
#' @noRd
describe_gam <- function(fit, rows, level) {
  overview <- summary(fit)
  parametric <- seq_len(fit$nsdf)
  covariance <- stats::vcov(fit)[parametric, parametric, drop = FALSE]
  log_lik <- stats::logLik(fit)
  coefficients <- scar_coefficients(stats::coef(fit)[parametric], sqrt(diag(covariance)), level)
  clustered <- whale_sandwich(fit, rows$.whale)
  sandwich <- clustered %||% copies_covariance(fit, rows$.whale)
  robust <- cbind(
    parametric_limits(coefficients$estimate, sandwich, level), parametric_tests(fit, sandwich)
  )
  coefficients[names(robust)] <- robust
  tests <- data.frame(
    term = as.character(c(rownames(overview$s.table), rownames(overview$pTerms.table))),
    edf = as.numeric(c(overview$edf, overview$pTerms.df)),
    chisq = as.numeric(c(overview$chi.sq, overview$pTerms.chi.sq))
  )
  list(
    coefficients = coefficients, vcov = covariance, sandwich = sandwich,
    as_copies = is.null(clustered),
    tests = cbind(tests, term_tests(fit, sandwich)),
    effects = partial_effects(fit, rows, sandwich, level), cutpoints = fit$family$getTheta(TRUE),
    deviance_explained = overview$dev.expl, reml = unname(fit$gcv.ubre),
    log_lik = as.numeric(log_lik), df = attr(log_lik, "df")
  )
}
