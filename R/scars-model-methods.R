# What the results of `scar_clm()` and `scar_gam()` share, as class `scar_model`.

#' Make a fitted model's result
#' @param fitted (`list`) From `capture_scar_fit()`.
#' @param formula (`formula`) The user's. It is kept as text, free of its environment.
#' @param rows (`data.frame`) From `scar_model_rows()`.
#' @param ... (`any`) Further named elements.
#' @param photos (`data.frame`) The user's table.
#' @inheritParams new_result
#' @noRd
new_scar_model <- function(fitted, class, call, formula, rows, photos, ...) {
  about <- list(formula = deparse1(formula), data = rows, ...)
  new_result(c(fitted, about), c(class, "scar_model"), call, from = list(photos))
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
confint.scar_model <- function(object, parm, level = 0.95, ...) {
  table <- as.data.frame(object)
  check_level(level)
  limits <- if (is.null(object$sandwich)) {
    scar_coefficients(stats::coef(object), table$se, level)
  } else {
    parametric_limits(table$estimate, object$sandwich, level)
  }
  limits <- limits_matrix(limits$lcl, limits$ucl, table$term, level)
  chosen_limits(limits, parm)
}

scarring_effects_title <- "Effects on scarring (positive means more scars)"

#' The coefficients of the terms, turned so that in either model a positive one means more scars
#' @param x (`scar_model`) The fit.
#' @noRd
scarring_effects <- function(x) {
  table <- as.data.frame(x)[c("term", "estimate", "lcl", "ucl")]
  if (inherits(x, "scar_clm")) {
    table <- table[-seq_len(x$n_thresholds), ]
    table[c("estimate", "lcl", "ucl")] <- -table[c("estimate", "ucl", "lcl")]
  } else {
    table <- table[-1, ]
  }
  table$scarring <- c("less", "unclear", "more")[2 + (table$lcl > 0) - (table$ucl < 0)]
  for (column in names(Filter(is.factor, x$data))) {
    for (level in levels(x$data[[column]])) {
      table$term <- gsub(paste0(column, level), paste(column, level), table$term, fixed = TRUE)
    }
  }
  row.names(table) <- NULL
  table
}

#' @export
summary.scar_model <- function(object, ...) {
  object <- upgrade_result(object)
  structure(
    list(
      description = describe_scar_model(object), coefficients = as.data.frame(object),
      effects = scarring_effects(object), effects_title = scarring_effects_title,
      tests = object$tests, tests_title = scar_tests_title(object), cautions = cautions_of(object)
    ),
    class = "summary_scar_model"
  )
}

#' @export
print.scar_model <- function(x, digits = 3, ...) {
  x <- upgrade_result(x)
  writeLines(c(describe_scar_model(x), ""))
  print(stats::coef(x), digits = digits)
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @export
print.summary_scar_model <- function(x, digits = 3, ...) {
  x <- upgrade_summary(x)
  writeLines(x$description)
  tables <- list(x$effects, x$tests)
  titles <- c(x$effects_title, x$tests_title)
  for (i in which(vapply(tables, nrow, 0L) > 0)) {
    writeLines(c("", titles[i]))
    print(tables[[i]], digits = digits, row.names = FALSE)
  }
  print_cautions(x$cautions)
  invisible(x)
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
    if (length(unique(x$data$.weight)) > 1) {
      "Such weights bias the thresholds and any intercept: do not use their intervals."
    },
    if (x$score == "status") "Levels 1 to 5 are the statuses E4 to E0.",
    if (!is_clm) sprintf("It explains %s of the deviance.", format_percent(x$deviance_explained)),
    sprintf("In coef(), a %s coefficient means more scars.", if (is_clm) "negative" else "positive")
  )
}
