# What the results of `scar_clm()` and `scar_gam()` share, as class `scar_model`.

#' Make a fitted model's result
#' @param fitted (`list`) From `capture_scar_fit()`.
#' @param formula (`formula`) The user's. It is kept as text, free of its environment.
#' @param rows (`data.frame`) From `scar_model_rows()`.
#' @param ... (`any`) Further named elements.
#' @inheritParams new_result
#' @noRd
new_scar_model <- function(fitted, class, call, formula, rows, ...) {
  about <- list(formula = deparse1(formula), data = rows, warnings = fitted$warnings, ...)
  new_result(c(fitted$value, about), c(class, "scar_model"), call)
}

#' @export
as.data.frame.scar_model <- function(x, ...) {
  x <- upgrade_result(x)
  x$coefficients
}

#' @importFrom stats coef
#' @export
coef.scar_model <- function(object, ...) {
  table <- as.data.frame(object)
  stats::setNames(table$estimate, table$term)
}

#' @importFrom stats vcov
#' @export
vcov.scar_model <- function(object, ...) {
  object <- upgrade_result(object)
  object$vcov
}

#' @importFrom stats nobs
#' @export
nobs.scar_model <- function(object, ...) {
  object <- upgrade_result(object)
  nrow(object$data)
}

#' @importFrom stats logLik
#' @export
logLik.scar_model <- function(object, ...) {
  object <- upgrade_result(object)
  structure(object$log_lik, df = object$df, nobs = nrow(object$data), class = "logLik")
}

#' @importFrom stats anova
#' @export
anova.scar_model <- function(object, ...) {
  object <- upgrade_result(object)
  check_no_dots(...)
  object$tests
}

#' @export
summary.scar_model <- function(object, ...) {
  structure(
    list(
      description = describe_scar_model(object), coefficients = as.data.frame(object),
      tests = object$tests, tests_title = scar_tests_title(object), warnings = object$warnings
    ),
    class = "summary_scar_model"
  )
}

#' @export
print.scar_model <- function(x, digits = 3, ...) {
  x <- upgrade_result(x)
  writeLines(c(describe_scar_model(x), ""))
  print(stats::coef(x), digits = digits)
  print_fit_warnings(x$warnings)
  invisible(x)
}

#' @export
print.summary_scar_model <- function(x, digits = 3, ...) {
  writeLines(c(x$description, "", "Coefficients"))
  print(x$coefficients, digits = digits, row.names = FALSE)
  if (nrow(x$tests) > 0) {
    writeLines(c("", x$tests_title))
    print(x$tests, digits = digits, row.names = FALSE)
  }
  print_fit_warnings(x$warnings)
  invisible(x)
}

print_fit_warnings <- function(warnings) {
  if (length(warnings) > 0) writeLines(c("", "The model may not have converged:", warnings))
}

scar_tests_title <- function(x) {
  if (inherits(x, "scar_clm")) "Likelihood-ratio tests" else "Wald tests"
}

scar_model_unit <- function(x) {
  if (inherits(x, "scar_clm")) "whales" else "photos"
}

describe_scar_model <- function(x) {
  is_clm <- inherits(x, "scar_clm")
  c(
    paste(if (is_clm) "Cumulative link model:" else "Ordered additive model:", x$formula),
    paste0(
      format_number(nrow(x$data)), " ", scar_model_unit(x),
      if (x$left_out > 0) sprintf(" (%s left out as incomplete)", format_number(x$left_out)),
      if (x$weights == "none") ", unweighted.",
      if (x$weights != "none") sprintf("; poor photos weigh less if %s.", x$weights)
    ),
    if (x$score == "status") "Levels 1 to 5 are the statuses E4 to E0.",
    if (!is_clm) sprintf("It explains %s of the deviance.", format_percent(x$deviance_explained)),
    sprintf("A %s coefficient means more scars.", if (is_clm) "negative" else "positive")
  )
}
