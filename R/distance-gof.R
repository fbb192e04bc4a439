#' Test the fit of a detection function
#'
#' Exact distances get the Cramer-von Mises test, and binned ones Pearson's chi-square. The
#' Cramer-von Mises p-value makes no allowance for the coefficients having been estimated, so it
#' errs on the high side.
#'
#' @param detection (`detection_fit`) From [fit_detection()].
#' @return A data frame of one row: `test`, `statistic`, `df` and `p_value`. A small `p_value` means
#'   a poor fit. It is `NA` when the bins leave no degrees of freedom.
#' @seealso [plot.detection_fit()] for the Q-Q plot.
#' @examples
#' detection_gof(fit_detection(porpoise$survey, truncation = 1.5))
#' detection_gof(fit_detection(porpoise$survey, cutpoints = seq(0, 1.5, 0.3)))
#' @export
detection_gof <- function(detection) {
  check_detection(detection)
  if (is.null(detection$model$cutpoints)) {
    cramer_von_mises(fitted_quantiles(detection))
  } else {
    pearson_chi_square(bin_counts(detection), length(detection$coefficients))
  }
}

#' Where each distance lies in its own fitted distribution, sorted: uniform if the model is right
#' @noRd
fitted_quantiles <- function(detection) {
  nearer <- detection_values(detection, detection$scale$curve, detection$sightings$distance)$value
  sort(nearer / detection$sightings$p, na.last = TRUE)
}

bin_counts <- function(detection) {
  cutpoints <- detection$model$cutpoints
  n_bins <- length(cutpoints) - 1
  n_curves <- count_curves(detection)
  nearer <- detection_grid(detection, seq_len(n_curves), cutpoints, integrate = TRUE)
  groups <- sum_by_class(1 / detection$sightings$p, detection$scale$curve, n_curves)
  list(
    observed = tabulate(detection$sightings$bin, n_bins), expected = drop(diff(nearer) %*% groups)
  )
}

cramer_von_mises <- function(quantiles) {
  n <- length(quantiles)
  statistic <- 1 / (12 * n) + sum((quantiles - (2 * seq_len(n) - 1) / (2 * n))^2)
  data.frame(
    test = "Cramer-von Mises", statistic = statistic, df = NA_real_,
    p_value = if (is.finite(statistic)) cramer_von_mises_tail(statistic) else NA_real_
  )
}

#' The upper tail of the statistic's limiting distribution, as a series of Bessel functions
#' @param statistic (`numeric(1)`) Above 10 the tail is below the rounding error of the series.
#' @noRd
cramer_von_mises_tail <- function(statistic) {
  if (statistic > 10) {
    return(0)
  }
  i <- 0:20
  t <- (4 * i + 1)^2 / (16 * statistic)
  terms <- exp(lgamma(i + 0.5) - lfactorial(i) - 2 * t) * sqrt(4 * i + 1) *
    besselK(t, 0.25, expon.scaled = TRUE)
  max(1 - sum(terms) / (pi^1.5 * sqrt(statistic)), 0)
}

pearson_chi_square <- function(counts, n_coefficients) {
  # A bin far in the tail can be both expected and found to be empty.
  used <- counts$observed > 0 | counts$expected > 0
  statistic <- sum(((counts$observed - counts$expected)^2 / counts$expected)[used])
  df <- length(used) - 1 - n_coefficients
  data.frame(
    test = "Chi-square", statistic = statistic, df = df,
    p_value = if (df > 0) stats::pchisq(statistic, df, lower.tail = FALSE) else NA_real_
  )
}

describe_gof <- function(gof) {
  sprintf(
    "%s test of fit: statistic %s%s, p-value %s", gof$test, format_number(gof$statistic),
    if (is.na(gof$df)) "" else sprintf(" on %d df", gof$df), format_number(gof$p_value, 2)
  )
}

#' Compare detection functions by AIC
#'
#' @param ... (`detection_fit` or `list`) Fits to the same sightings, with the same truncation and
#'   bins, or one list of them. Names label the rows.
#' @return A data frame with the best model first: `model`, `description`, `n_coefficients`,
#'   `loglik`, `AIC`, `delta_AIC`, the Akaike `weight`, the average detection probability `p` with
#'   `p_se`, the `gof_p` of [detection_gof()], and `converged`. A fit that did not converge comes
#'   last, and has no weight.
#' @examples
#' compare_detection(
#'   plain = fit_detection(porpoise$survey, truncation = 1.5),
#'   hazard = fit_detection(porpoise$survey, truncation = 1.5, key = "hr"),
#'   sea_state = fit_detection(porpoise$survey, truncation = 1.5, formula = ~beaufort)
#' )
#' @export
compare_detection <- function(...) {
  fits <- named_fits(list(...), as.list(substitute(list(...)))[-1])
  check_same_sightings(fits)
  table <- do.call(rbind, unname(Map(comparison_row, fits, names(fits))))
  table <- table[order(!table$converged, table$AIC), ]
  table$delta_AIC <- table$AIC - table$AIC[1]
  support <- ifelse(table$converged, exp(-table$delta_AIC / 2), NA)
  table$weight <- support / sum(support, na.rm = TRUE)
  rownames(table) <- NULL
  new_result(table, "detection_comparison", match.call())
}

named_fits <- function(fits, expressions) {
  if (length(fits) == 1 && rlang::is_bare_list(fits[[1]])) {
    fits <- fits[[1]]
    expressions <- vector("list", length(fits))
  }
  if (length(fits) == 0) {
    stop_cetastat("Give at least one result of {.fn fit_detection}.", "argument")
  }
  names <- rlang::names2(fits)
  for (i in seq_along(fits)) {
    if (names[i] == "") {
      names[i] <- if (is.name(expressions[[i]])) deparse(expressions[[i]]) else paste("model", i)
    }
    check_detection(fits[[i]], names[i])
  }
  stats::setNames(fits, names)
}

check_same_sightings <- function(fits) {
  fitted_to <- function(fit) {
    list(fit$model[c("transect", "left", "right", "cutpoints")], sort(core_sightings(fit)$from))
  }
  first <- fitted_to(fits[[1]])
  differs <- !vapply(fits, function(fit) isTRUE(all.equal(fitted_to(fit), first)), NA)
  if (any(differs)) {
    stop_cetastat(c(
      "AIC compares only fits to the same sightings, with the same truncation and bins.",
      x = "{.val {names(fits)[differs]}} {?differs/differ} from {.val {names(fits)[1]}}."
    ), "argument")
  }
}

comparison_row <- function(fit, name) {
  p <- covered_estimates(fit)[1, ]
  data.frame(
    model = name, description = describe_detection(fit),
    n_coefficients = length(fit$coefficients), loglik = fit$loglik, AIC = stats::AIC(fit),
    delta_AIC = NA_real_, weight = NA_real_, p = p$estimate, p_se = p$se,
    gof_p = detection_gof(fit)$p_value, converged = fit$converged
  )
}

#' @export
print.detection_comparison <- function(x, ...) {
  table <- plain_table(x)
  for (column in intersect(c("loglik", "AIC", "delta_AIC", "weight"), names(table))) {
    table[[column]] <- sprintf("%.2f", table[[column]])
  }
  if (all(table$converged)) table$converged <- NULL
  print_survey_table(table[names(table) != "description"], "Detection functions, by AIC")
  if (all(c("model", "description") %in% names(x))) {
    writeLines(c("", paste0(x$model, ": ", x$description)))
  }
  invisible(x)
}

#' @export
as.data.frame.detection_comparison <- function(x, ...) {
  plain_table(x)
}
