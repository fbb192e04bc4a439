# From a catalogue and a formula to the rows that `scar_clm()` and `scar_gam()` fit.

#' Check a model's formula, and say which score it models
#' @param formula (`any`) The argument.
#' @param layout (`list`) From `photo_layout()`.
#' @param scores (`character`) The scores that the model can take.
#' @noRd
scar_response <- function(formula, layout, scores) {
  check_class(formula, "formula", "a formula such as category ~ sex")
  check_formula_size(formula)
  response <- if (length(formula) == 3) deparse1(formula[[2]], backtick = FALSE) else ""
  if (response == layout$category) response <- "category"
  if (!response %in% scores) {
    stop_cetastat(
      "The left of {.arg formula} must be {paste(scores, collapse = ' or ')}, as in
       {.code category ~ sex}.", "formula"
    )
  }
  if (any(c(".", "|", "||") %in% all.names(formula[[3]]))) {
    stop_cetastat(
      "{.arg formula} must name each of its terms, and cannot have {.code (1 | group)} terms.",
      "formula"
    )
  }
  if (any(all.vars(formula[[3]]) %in% c(all.vars(formula[[2]]), ".level", ".weight"))) {
    stop_cetastat("{.arg formula} cannot have its response among its terms.", "formula")
  }
  response
}

#' The columns on the right of a formula
#' @param formula (`formula`) The model.
#' @param photos (`any`) The user's table.
#' @noRd
scar_predictors <- function(formula, photos) {
  check_class(photos, "data.frame", "a data frame")
  try_formula(columns_of_formula(formula[-2], photos))
}

check_weight_rule <- function(weights) {
  check_choice(weights, c("scarred", "unscarred", "none"))
}

#' Weights that trust a poor photo less, with mean 1
#' @param level (`numeric`) The score, with 1 the most scarred.
#' @param quality (`numeric`) From 1 (best) to 4 (unusable).
#' @param rule (`character(1)`) Which photos are doubted: `"scarred"`, `"unscarred"` or `"none"`.
#' @noRd
quality_weights <- function(level, quality, rule) {
  if (rule == "none") {
    return(rep(1, length(level)))
  }
  doubted <- if (rule == "scarred") level <= 2 else level > 2
  if (anyNA(quality[doubted])) {
    lacking <- sum(is.na(quality[doubted]))
    stop_cetastat(c(
      "The weights need a {.field quality}, which {lacking} photo{?s} lack{?s/}.",
      i = "Drop such photos with {.fn filter_photos}, or use {.code weights = \"none\"}."
    ), "missing")
  }
  weights <- ifelse(doubted, 4 - quality, 3)
  if (any(weights == 0)) raise_caution("photos_without_weight", n = sum(weights == 0))
  weights / mean(weights[weights > 0])
}

#' The rows to fit: the predictors, `.level` and `.weight`
#'
#' Weights are scaled before incomplete rows are dropped, as in Derville et al.
#'
#' @param catalogue (`list`) One row for each unit of the model.
#' @param level (`numeric`) The score of each, with 1 the most scarred.
#' @param predictors (`character`) From `scar_predictors()`.
#' @param weights (`character(1)`) The rule for `quality_weights()`.
#' @param layout (`list`) From `photo_layout()`.
#' @noRd
scar_model_rows <- function(catalogue, level, predictors, weights, layout) {
  columns <- lapply(stats::setNames(nm = predictors), photo_variable, catalogue, layout)
  weight <- quality_weights(level, catalogue$values$quality, weights)
  rows <- list2DF(c(list(.level = level, .weight = weight), columns))
  rows <- rows[stats::complete.cases(rows) & rows$.weight > 0, , drop = FALSE]
  rows[] <- lapply(rows, function(x) if (is.factor(x)) drop_levels(x) else x)
  if (nrow(rows) == 0) {
    stop_cetastat("No row has a weight and a value for every variable of {.arg formula}.", "empty")
  }
  if (length(unique(rows$.level)) == 1) {
    stop_cetastat(
      "The response has one level in the {nrow(rows)} row{?s} that can be used: a model needs two.",
      "levels"
    )
  }
  for (column in predictors) check_model_column(rows[[column]], column)
  row.names(rows) <- NULL
  rows
}

check_model_column <- function(x, column) {
  if (is.numeric(x) && any(is.infinite(x))) {
    stop_cetastat("Column {.field {column}} has infinite values.", "value")
  }
  if (length(unique(x)) == 1) {
    stop_cetastat(c(
      "Column {.field {column}} has one level, {format_values(x[1])}, in the usable rows.",
      i = "Take it out of {.arg formula}."
    ), "levels")
  }
}

#' A model frame, unless a term is not finite in some rows, which a fit would silently drop
#' @param formula (`formula`) The terms, without smooths.
#' @param rows (`data.frame`) From `scar_model_rows()`.
#' @noRd
finite_model_frame <- function(formula, rows) {
  if (attr(stats::terms(formula), "intercept") == 0) {
    stop_cetastat("{.arg formula} must keep its intercept, which the thresholds need.", "formula")
  }
  model_frame(formula, rows, kind = "fit", check = function(x, name) {
    if (anyNA(x) || any(is.infinite(x))) {
      stop_cetastat("{.code {name}} is missing or infinite in some rows.", "formula")
    }
  })
}

#' The model frame of an additive model along one term's variable, which mgcv takes as it stands
#' @param fit (`gam`) The fit.
#' @param rows (`data.frame`) The rows that it was fitted to. The first gives the other columns.
#' @param term (`list`) From `gam_terms()`.
#' @param values (`vector`) The values of its variable.
#' @return `NULL` if the term depends on its whole column, and has no value there.
#' @noRd
gam_grid <- function(fit, rows, term, values) {
  first <- rep(1, length(values))
  grid <- rows[first, ]
  grid[[term$variable]] <- values
  for (column in names(term$by)) grid[[column]][] <- term$by[[column]]
  terms <- attr(fit$model, "terms")
  frame <- fit$model[first, , drop = FALSE]
  for (j in seq_along(term_variables(terms))) {
    code <- term_variables(terms)[[j]]
    x <- if (any(all.vars(code) %in% c(term$variable, names(term$by)))) {
      tryCatch(
        carry_variable(code, environment(terms), rows, grid, "the formula"),
        cetastat_error_dependent = function(error) NULL
      )
    } else {
      frame[[j]]
    }
    if (is.null(x)) {
      return(NULL)
    }
    frame[[j]] <- if (is.factor(frame[[j]])) factor(x, levels(frame[[j]])) else x
  }
  frame
}

#' Run another package's fit, with its errors made ours and its warnings made one caution
#' @param code (`expression`) The fit.
#' @param package (`character(1)`) Whose it is.
#' @return The value of `code`.
#' @noRd
capture_scar_fit <- function(code, package) {
  warnings <- character()
  value <- withCallingHandlers(code,
    warning = function(warning) {
      warnings <<- union(warnings, gsub("\\s+", " ", trimws(conditionMessage(warning))))
      invokeRestart("muffleWarning")
    },
    error = function(error) {
      if (inherits(error, "cetastat_error")) {
        return()
      }
      stop_cetastat(c(
        "{.pkg {package}} could not fit the model.",
        x = "{conditionMessage(error)}", i = "Check {.arg formula}, or try a simpler one."
      ), "fit")
    }
  )
  if (length(warnings) > 0) raise_caution("scar_model_unsettled", reported = warnings)
  value
}

#' A table of coefficients, with Wald tests and intervals
#' @param estimate,se (`numeric`) Named estimates, and their standard errors.
#' @param level (`numeric(1)`) The level of the intervals.
#' @noRd
scar_coefficients <- function(estimate, se, level) {
  half <- stats::qnorm(interval_probs(level)[2]) * se
  data.frame(
    term = names(estimate), estimate = estimate, se = se, lcl = estimate - half,
    ucl = estimate + half, z = estimate / se, p_value = 2 * stats::pnorm(-abs(estimate / se)),
    row.names = NULL
  )
}
