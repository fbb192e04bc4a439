#' Regress entanglement rates on fishing practice
#'
#' `risk_regression()` relates the whales reported per interview to covariates such as depth or
#' length of gear. `risk_index()` makes MacLennan et al.'s covariate: the length of gear, halved
#' for part-time fishers.
#'
#' The default is a count model with a log link and the log of the exposure as its offset, equal to
#' that of [stats::glm()]. Its quasi-Poisson family estimates the dispersion from the Pearson
#' residuals, even below 1, and uses t tests. The Poisson family uses z tests, and overstates the
#' evidence when some vessels meet more whales than their covariates explain.
#'
#' `method = "linear"` is the paper's: unweighted least squares of each district's rate on its mean
#' of each term. A district with one interview counts as much as one with thirty.
#'
#' The standard errors and p-values are those of [stats::glm()] or [stats::lm()]. Their intervals
#' cover too seldom when counts are clumped or districts differ in size. So the default interval is
#' the widest of three: the model's own, that of Poisson or negative binomial counts, and one from
#' the HC3 sandwich variance with Satterthwaite's degrees of freedom. With few points it errs on the
#' wide side. Where it and the p-value disagree, the result says so.
#'
#' Rows with no interview are ignored. Rows with a missing covariate are dropped, and counted.
#'
#' @param formula (`formula`) The count of whales on the left and covariates on the right, as in
#'   `minke ~ depth_m`. An `offset()` stands in for the log of `exposure`.
#' @param data (`data.frame`) One row an interview, or one row a district with a column
#'   `interviews` that counts them.
#' @param method (`character(1)`) `"glm"` or `"linear"`.
#' @param family (`character(1)`) For the count model, `"quasipoisson"` or `"poisson"`.
#' @param exposure (`character(1)` or `NULL`) A positive column that the count should be in
#'   proportion to, such as years or gear-days. By default it is the row's number of interviews.
#' @param by (`character(1)` or `NULL`) For the linear method, the column whose groups are the
#'   points. By default it is `district`; without one, a table of totals has a point a row.
#' @param level (`numeric(1)`) The confidence level.
#' @param interval (`character(1)`) `"robust"`, or `"wald"` for the model's own limits alone.
#' @return `risk_regression()` returns an object of class `risk_regression`.
#'
#'   `as.data.frame()` gives a row a term: `term`, `estimate`, `se`, `statistic`, `p_value`, `lcl`
#'   and `ucl`. The linear method adds `r_squared`. The count model adds `rate_ratio`, `ratio_lcl`
#'   and `ratio_ucl`, the factor on the rate for one unit of the term.
#'
#'   `summary()` gives one row for the fit: `method`, `n`, `dropped`, `df`, and either `r_squared`
#'   or `dispersion` and `deviance`. `coef()`, `vcov()` and `confint()` work, and so does
#'   [plot()][plot.risk_regression].
#'
#'   `predict()` gives the whales for each unit of exposure in each row of `newdata`, as `estimate`,
#'   `lcl` and `ucl`. It warns of covariates outside the fitted range.
#'
#'   `risk_index()` returns a numeric vector.
#' @inherit scottish_districts references
#' @family entanglement
#' @examples
#' # The paper's fit, and the weaker evidence of a count model: depth is suggestive, no more.
#' risk_regression(minke ~ depth_m, scottish_districts, method = "linear")
#' depth <- risk_regression(minke ~ depth_m, scottish_districts)
#' depth
#' predict(depth, data.frame(depth_m = c(50, 100)))
#'
#' risk_regression(minke ~ risk_index(gear_km, part_time), simulated_interviews)
#' @export
risk_regression <- function(formula, data, method = "glm", family = "quasipoisson",
                            exposure = NULL, by = NULL, level = 0.95, interval = "robust") {
  check_choice(interval, c("robust", "wald"))
  check_choice(method, c("glm", "linear"))
  family <- risk_family_name(family)
  check_level(level)
  if (!is.null(exposure)) check_string(exposure)
  if (!is.null(by)) check_string(by)
  check_argument(is.null(by) || method == "linear", by, 'NULL unless method is "linear"')
  with_raised_cautions({
    rows <- read_risk_rows(formula, data, exposure, by, grouped = method == "linear")
    design <- risk_design(rows)
    check_estimable(design)
    fit <- if (method == "linear") fit_risk_line(design) else fit_risk_counts(design, family)
    fit$interval <- interval
    spreads <- risk_spreads(diag(ncol(design$x)), fit, design)

    result <- list(
      terms = risk_terms(fit, spreads, level), vcov = fit$vcov, spreads = spreads,
      fit = data.frame(
        method = fit$method, n = nrow(design$x), dropped = rows$dropped, df = fit$df, fit$measures
      ),
      effects = risk_effects(rows, design, fit, level),
      model = list(covariates = rows$covariates, design = design, fit = fit)
    )
    result$model$design$recipe$terms <- slim_environment(design$recipe$terms, names(data))
    new_result(result, "risk_regression",
      call = match.call(), formula = deparse1(formula), response = deparse1(formula[[2]]),
      unit = rows$unit, level = level, from = list(data),
      cautions = risk_test_caution(result$terms, level)
    )
  })
}

#' @param gear_length (`numeric`) The length of gear that each fisher sets.
#' @param part_time (`logical`) Whether each fishes part time.
#' @rdname risk_regression
#' @export
risk_index <- function(gear_length, part_time) {
  stop_if_missing(missing(gear_length), "gear_length")
  stop_if_missing(missing(part_time), "part_time")
  gear_length <- as_numbers(gear_length, "gear_length", min = 0, allow_missing = TRUE)
  check_argument(
    (is.logical(part_time) || (is.numeric(part_time) && all(part_time %in% c(0, 1, NA)))) &&
      length(part_time) %in% c(1, length(gear_length)),
    part_time, "TRUE or FALSE for each length of gear"
  )
  gear_length / (1 + part_time)
}

# Users of glm() write poisson or poisson() as readily as "poisson".
risk_family_name <- function(family) {
  if (identical(family, stats::poisson) || identical(family, stats::quasipoisson)) {
    family <- family()
  }
  if (inherits(family, "family") && family$link == "log") family <- family$family
  check_choice(family, c("quasipoisson", "poisson"))
}

#' @export
as.data.frame.risk_regression <- function(x, ...) {
  x <- upgrade_result(x)
  x$terms
}

#' @export
summary.risk_regression <- function(object, ...) {
  object <- upgrade_result(object)
  object$fit
}

#' @export
coef.risk_regression <- function(object, ...) {
  object <- upgrade_result(object)
  stats::setNames(object$terms$estimate, object$terms$term)
}

#' @export
vcov.risk_regression <- function(object, ...) {
  object <- upgrade_result(object)
  object$vcov
}

#' @param object (`risk_regression`) The result.
#' @param newdata (`data.frame` or `NULL`) The covariates. By default, the fitted rows'.
#' @param ... (`any`) Must be empty.
#' @rdname risk_regression
#' @export
predict.risk_regression <- function(object, newdata = NULL, level = 0.95, ...) {
  model <- upgrade_result(object)[["model"]]
  check_no_dots(...)
  check_level(level)
  if (is.null(model)) {
    stop_cetastat("This fit was saved without what {.fn predict} needs. Fit it again.", "not_kept")
  }
  terms <- attr(model$design$recipe$terms, "term.labels")
  fitted <- model$covariates[names(model$covariates) %in% all.vars(str2expression(terms))]
  newdata <- as_table(newdata %||% fitted, names(fitted), strict = FALSE, arg = "newdata")
  rates <- risk_rates(newdata, fitted, model$design, model$fit, level)
  is_beyond <- function(x, known) is.numeric(known) && any(x < min(known) | x > max(known))
  beyond <- names(fitted)[mapply(is_beyond, newdata[names(fitted)], fitted)]
  if (length(beyond) > 0) {
    warn_cetastat("{.field {beyond}} {?goes/go} outside the fitted range.", "extrapolation")
  }
  rates
}

# The default method would give other limits than the table's.
#' @importFrom stats confint
#' @export
confint.risk_regression <- function(object, parm, level = 0.95, ...) {
  object <- upgrade_result(object)
  check_no_dots(...)
  check_level(level)
  limits <- as.matrix(risk_limits(object$terms$estimate, object$spreads, level))
  percents <- paste(format_number(100 * interval_probs(level), 4), "%")
  dimnames(limits) <- list(object$terms$term, percents)
  chosen_limits(limits, parm)
}

#' @export
print.risk_regression <- function(x, digits = 3, ...) {
  info <- result_info(x)
  heading <- sprintf(
    "%s of whales per %s: %s (%s intervals)",
    risk_titles[[x$fit$method]], info$unit, info$formula, format_percent(info$level, 4)
  )
  hidden <- c("statistic", "r_squared", if (x$fit$method != "linear") c("lcl", "ucl"))
  shown <- x$terms[setdiff(names(x$terms), hidden)]
  print_headed_table(shown, heading, describe_risk_fit(x$fit), digits)
  print_cautions(cautions_of(x))
  invisible(x)
}

risk_titles <- c(
  linear = "Linear regression", poisson = "Poisson regression",
  quasipoisson = "Quasi-Poisson regression"
)

describe_risk_fit <- function(fit) {
  if (fit$method == "linear") {
    return(sprintf("%d points, r-squared %s.", fit$n, format_number(fit$r_squared)))
  }
  sprintf(
    "%d rows, dispersion %s, deviance %s on %d degrees of freedom.",
    fit$n, format_number(fit$dispersion), format_number(fit$deviance), fit$df
  )
}
