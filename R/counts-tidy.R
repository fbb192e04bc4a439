#' Estimates of a count fit, as other model classes give them
#'
#' Point estimates are posterior means. The mean of a variance with few levels is unstable, so read
#' its median, from `tidy(robust = TRUE)` or [summary()][summary.zip_fit].
#'
#' @param object,x (`zip_fit`) From [zip_fit()] or [zip_samples()].
#' @param response (`character` or `NULL`) The responses. By default, all.
#' @param effects (`character`) Which rows to give, named as in broom.mixed: `"fixed"` (`beta`,
#'   `alpha` and `gamma`), `"ran_pars"` (variances, correlations and ranges), `"auxiliary"` (`phi`
#'   and the family's) and `"ran_vals"` (random effects, and the coefficients of smooths, series and
#'   fields).
#' @param conf.int (`logical(1)`) Whether to give intervals.
#' @param level,conf.level (`numeric(1)`) The level of the equal-tailed intervals.
#' @param ... (`any`) Must be empty, except in `tidy()` and `glance()`, which ignore it.
#' @inheritParams fitted.zip_fit
#' @return
#' * `coef()`: a vector of every parameter but the random effects, named as in the fit.
#' * `fixef()`: a vector of the fixed effects and `latent()` coefficients of the log count, named as
#'   in the formula, with the response in front if there are several. `vcov()`: their posterior
#'   covariance.
#' * `ranef()`: a list named by stem, of data frames with the `level`, `estimate`, `se`, `lcl` and
#'   `ucl`.
#' * `nobs()`: the number of rows with a count.
#' * `tidy()`: a data frame with a row for each parameter that was kept: `term`, `response`,
#'   `effect`, `level`, `estimate`, `std.error`, `conf.low` and `conf.high`.
#' * `glance()`: one row: `nobs`, `responses`, `parameters`, `chains`, `draws`, and the worst
#'   diagnostics of any parameter, `max_rhat`, `min_ess_bulk` and `min_ess_tail`.
#' @examples
#' fit <- zip_fit(sl ~ block + (1 | year), sandlance, n.iter = 500, check = FALSE, seed = 1)
#' fixef(fit)
#' ranef(fit)
#' tidy(fit, robust = TRUE)
#' glance(fit)
#' @name count-estimates
NULL

effect_of_role <- function() {
  vapply(parameter_roles(), `[[`, "", "effect")
}

#' The rows of the parameter table with some roles, and the `column` of each in the fit
#' @param fit (`zip_fit`) The fit. It must have kept them all.
#' @param roles (`character`) The roles.
#' @param response (`character` or `NULL`) The user's argument.
#' @noRd
parameters_with <- function(fit, roles, response) {
  spec <- fit_spec(fit)
  table <- spec$parameters
  positions <- which(table$role %in% roles & table$response %in% all_responses(spec, response))
  cbind(table[positions, ], column = kept_columns(fit, positions)[positions])
}

column_estimates <- function(fit, columns, level = 0.95, robust = FALSE) {
  centre <- if (robust) stats::median else mean
  spread <- if (robust) stats::mad else stats::sd
  estimates <- vapply(columns, function(column) {
    draws <- column_draws(column, fit)
    c(centre(draws), spread(draws), stats::quantile(draws, interval_probs(level), names = FALSE))
  }, c(estimate = 0, se = 0, lcl = 0, ucl = 0))
  as.data.frame(t(estimates))
}

#' @rdname count-estimates
#' @importFrom stats coef
#' @export
coef.zip_fit <- function(object, response = NULL, ...) {
  check_no_dots(...)
  table <- parameters_with(object, setdiff(names(effect_of_role()), "effect"), response)
  rlang::set_names(column_estimates(object, table$column)$estimate, table$name)
}

fixed_effect_draws <- function(fit, response) {
  table <- parameters_with(fit, c("beta", "alpha"), response)
  responses <- all_responses(spec_of(fit), response)
  table <- table[order(match(table$response, responses), table$role == "alpha"), ]
  names <- ifelse(table$role == "alpha", sprintf("latent(%s)", table$level), table$level)
  if (length(responses) > 1) names <- paste(table$response, names, sep = "_")
  draws <- vapply(table$column, column_draws, numeric(count_draws(fit)), fit)
  matrix(draws, count_draws(fit), nrow(table), dimnames = list(NULL, names))
}

#' @rdname count-estimates
#' @export
fixef.zip_fit <- function(object, response = NULL, ...) {
  check_no_dots(...)
  colMeans(fixed_effect_draws(object, response))
}

#' @rdname count-estimates
#' @importFrom stats vcov
#' @export
vcov.zip_fit <- function(object, response = NULL, ...) {
  check_no_dots(...)
  stats::cov(fixed_effect_draws(object, response))
}

#' @rdname count-estimates
#' @export
ranef.zip_fit <- function(object, response = NULL, level = 0.95, robust = FALSE, ...) {
  check_no_dots(...)
  check_level(level)
  check_flag(robust)
  table <- parameters_with(object, "effect", response)
  lapply(split(table, factor(table$stem, unique(table$stem))), function(term) {
    cbind(level = term$level, column_estimates(object, term$column, level, robust))
  })
}

#' @rdname count-estimates
#' @importFrom stats nobs
#' @export
nobs.zip_fit <- function(object, response = NULL, ...) {
  spec <- spec_of(object)
  length(counted_rows(spec, all_responses(spec, response)))
}

#' @rdname count-estimates
#' @export
tidy.zip_fit <- function(x, effects = c("fixed", "ran_pars", "auxiliary"), conf.int = TRUE,
                         conf.level = 0.95, robust = FALSE, ...) {
  fit_spec(x)
  check_argument(is.character(effects) && length(effects) > 0, effects, "kinds of parameter")
  for (effect in effects) check_choice(effect, unique(effect_of_role()), "effects")
  check_flag(conf.int)
  check_number(conf.level, above = 0, below = 1)
  check_flag(robust)
  nodes <- kept_nodes(x)
  nodes <- nodes[effect_of_role()[nodes$role] %in% effects, ]
  estimates <- column_estimates(x, nodes$column, conf.level, robust)
  names(estimates) <- c("estimate", "std.error", "conf.low", "conf.high")
  data.frame(
    term = nodes$name, response = nodes$response, effect = unname(effect_of_role()[nodes$role]),
    level = nodes$level, estimates[c(TRUE, TRUE, conf.int, conf.int)]
  )
}

#' @rdname count-estimates
#' @export
glance.zip_fit <- function(x, ..., threads = NULL) {
  spec <- fit_spec(x)
  nodes <- kept_nodes(x)
  diagnostics <- diagnose_chains(x, nodes$column[nodes$role != "row"], threads)
  worst <- function(values, end) stats::quantile(values, end, na.rm = TRUE, names = FALSE)
  data.frame(
    nobs = nobs.zip_fit(x), responses = length(spec$responses), parameters = nrow(spec$parameters),
    chains = length(x), draws = count_draws(x), max_rhat = worst(diagnostics$Rhat, 1),
    min_ess_bulk = worst(diagnostics$n.eff, 0), min_ess_tail = worst(diagnostics$ess_tail, 0)
  )
}

#' Drop early draws of a count fit, or thin it
#'
#' As [coda::window.mcmc()], but the result is still a fit, which can be checked and predicted from.
#'
#' @param x (`zip_fit`) From [zip_fit()] or [zip_samples()].
#' @param ... (`numeric(1)`) Any of `start`, `end` and `thin`, in the fit's iterations.
#' @return A `zip_fit`.
#' @examples
#' fit <- zip_fit(sl ~ block, sandlance, n.iter = 500, check = FALSE, seed = 1)
#' glance(window(fit, start = 2101, thin = 2))
#' @importFrom stats window
#' @export
window.zip_fit <- function(x, ...) {
  x <- upgrade_result(x)
  x[] <- lapply(x, stats::window, ...)
  x
}
