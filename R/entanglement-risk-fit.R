#' Fit a risk regression
#' @param design (`list`) From `risk_design()`.
#' @inheritParams risk_regression
#' @return `method`, `coefficients`, `vcov`, residual `df` and `measures` of fit; and
#'   the `unscaled` covariance and the `points` that `risk_spreads()` needs.
#' @noRd
fit_risk_line <- function(design) {
  rate <- design$whales / design$exposure
  fit <- stats::lm.fit(design$x, rate)
  residual <- sum(fit$residuals^2)
  check_scatter(residual / sum(rate^2))
  centre <- if ("(Intercept)" %in% colnames(design$x)) mean(rate) else 0
  list(
    method = "linear", coefficients = fit$coefficients,
    vcov = residual / fit$df.residual * unscaled_covariance(fit),
    df = fit$df.residual, unscaled = unscaled_covariance(fit),
    points = list(
      mean = fit$fitted.values, residual = fit$residuals, weight = 1,
      poisson_variance = sum(design$whales) / sum(design$exposure) / design$exposure
    ),
    measures = list(r_squared = 1 - residual / sum((rate - centre)^2))
  )
}

fit_risk_counts <- function(design, family) {
  # glm.fit() warns of what `warn_unsettled_risk()` reports in the user's terms.
  fit <- tryCatch(
    suppressWarnings(stats::glm.fit(
      design$x, design$whales,
      offset = log(design$exposure), family = stats::quasipoisson()
    )),
    error = function(error) stop_no_slope("the fit diverged")
  )
  if (fit$rank < ncol(design$x)) stop_no_slope("too few rows have a whale")
  pearson <- sum(fit$weights * fit$residuals^2)
  quasi <- family == "quasipoisson"
  if (quasi) check_scatter(pearson / sum(design$whales))
  warn_unsettled_risk(fit, design)
  dispersion <- if (quasi) pearson / fit$df.residual else 1
  list(
    method = family, coefficients = fit$coefficients, vcov = dispersion * unscaled_covariance(fit),
    df = fit$df.residual, measures = list(dispersion = dispersion, deviance = fit$deviance),
    unscaled = unscaled_covariance(fit),
    points = list(
      mean = fit$fitted.values, residual = design$whales - fit$fitted.values, weight = fit$weights,
      poisson_variance = fit$fitted.values
    )
  )
}

unscaled_covariance <- function(fit) {
  names <- names(fit$coefficients)
  structure(chol2inv(qr.R(fit$qr)), dimnames = list(names, names))
}

check_scatter <- function(relative_residual) {
  if (relative_residual < 1e-16) stop_no_slope("a perfect fit leaves no scatter for its error")
}

# Where a level, or one end of a covariate, has no whale at all, the best slope is infinite and
# glm.fit() stops wherever the deviance flattens. One more Newton step then still moves the log
# rate of those rows by about 1, and at a true maximum it moves nothing.
warn_unsettled_risk <- function(fit, design) {
  mean <- fit$fitted.values
  step <- stats::lm.wfit(design$x, design$whales / mean - 1, mean)$fitted.values
  if (!fit$converged || max(abs(step)) >= 0.1) raise_caution("risk_fit_unsettled")
}

risk_terms <- function(fit, spreads, level) {
  estimate <- unname(fit$coefficients)
  se <- unname(sqrt(diag(fit$vcov)))
  table <- data.frame(
    term = names(fit$coefficients), estimate, se, statistic = estimate / se,
    p_value = 2 * stats::pt(-abs(estimate / se), risk_test_df(fit)),
    risk_limits(estimate, spreads, level)
  )
  if (fit$method == "linear") {
    return(data.frame(table, fit$measures))
  }
  table[c("rate_ratio", "ratio_lcl", "ratio_ucl")] <- exp(table[c("estimate", "lcl", "ucl")])
  table
}

#' What `plot()` draws for each covariate: the observed `points` and the fitted `curve`
#'
#' They are worked out now, while the functions in the formula can be found, so that the result
#' need not keep the formula's environment.
#'
#' @param rows,design,fit (`list`) From `read_risk_rows()`, `risk_design()` and the fit.
#' @inheritParams risk_regression
#' @noRd
risk_effects <- function(rows, design, fit, level) {
  terms <- attr(rows$frame, "terms")
  in_terms <- all.vars(str2expression(attr(terms, "term.labels")))
  covariates <- intersect(in_terms, names(rows$covariates))
  lapply(stats::setNames(nm = covariates), function(covariate) {
    # A term such as rank(depth) has no value off the fitted rows.
    curve <- tryCatch(
      risk_curve(covariate, rows, design, fit, level),
      cetastat_error = function(error) NULL
    )
    list(points = risk_points(rows$covariates[[covariate]], rows, design), curve = curve)
  })
}

risk_points <- function(values, rows, design) {
  if (!is.null(rows$group)) {
    values <- if (is.numeric(values)) {
      point_means(values, rows)[, 1]
    } else {
      do.call(c, unname(lapply(split(values, rows$group, drop = TRUE), typical_covariate)))
    }
  }
  data.frame(
    value = values, rate = design$whales / design$exposure, exposure = design$exposure,
    row.names = NULL
  )
}

risk_curve_points <- 101

risk_curve <- function(covariate, rows, design, fit, level) {
  values <- risk_points(rows$covariates[[covariate]], rows, design)$value
  grid <- sort(unique(values))
  if (is.numeric(values) && !is_used_as_factor(covariate, rows$frame)) {
    grid <- seq(min(values), max(values), length.out = risk_curve_points)
  }
  data <- list2DF(lapply(rows$covariates, function(x) rep(typical_covariate(x), length(grid))))
  data[[covariate]] <- grid
  data.frame(value = grid, risk_rates(data, rows$covariates, design, fit, level), row.names = NULL)
}

#' The whales for a unit of exposure in each row, with their limits
#' @param data,covariates (`data.frame`) The rows, and those that were fitted.
#' @inheritParams risk_spreads
#' @noRd
risk_rates <- function(data, covariates, design, fit, level) {
  x <- design_rows(design$recipe, covariates, data, offset = FALSE)$x
  estimate <- as.vector(x %*% fit$coefficients)
  rates <- data.frame(estimate, risk_limits(estimate, risk_spreads(x, fit, design), level))
  if (fit$method == "linear") rates else exp(rates)
}

is_used_as_factor <- function(covariate, frame) {
  variables <- term_variables(attr(frame, "terms"))
  is_factor <- vapply(frame, function(x) is.factor(x) || is.character(x), NA)
  any(vapply(variables[is_factor], function(x) covariate %in% all.vars(x), NA))
}

# The lower median is a value that occurs, so it is a valid level of factor(x) too.
typical_covariate <- function(x) {
  if (is.numeric(x)) {
    return(stats::quantile(x, 0.5, type = 1, names = FALSE))
  }
  x[which.max(tabulate(match(x, x)))]
}
