# From a formula and a table to a model matrix, for every model in the package: `model_frame()`,
# then `model_design()`. Other rows go through `design_rows()`.

#' A formula's variables on the rows to be fitted
#'
#' @param formula (`formula` or `terms`) The fixed terms.
#' @param data (`data.frame`) The table, with the formula's columns under their exact names.
#' @param what (`character(1)`) Plain text for the formula in messages.
#' @param check (`function`) Of a variable and its name. It stops if the variable can't be used.
#' @param kind (`character`) As for `stop_cetastat()`, if a variable can't be evaluated.
#' @noRd
model_frame <- function(formula, data, what = "the formula", check = check_covariate,
                        kind = "formula") {
  force(data)
  force(formula)
  frame <- withCallingHandlers(
    in_c_locale(stats::model.frame(formula, data, na.action = NULL)),
    error = function(error) {
      variables <- term_variables(try_formula(stats::terms(formula)))
      fails <- function(code) is.null(value_or_null(code, data, environment(formula)))
      stop_unevaluated(Find(fails, variables) %||% formula, data, what, error, kind)
    }
  )
  if (nrow(frame) != nrow(data)) {
    stop_cetastat("In {what}, {.code {names(frame)}} must have a value for each row.", "formula")
  }
  for (j in seq_along(frame)) check(.subset2(frame, j), names(frame)[j])
  frame
}

# A factor() inside a formula then has the same first level on every machine. Warnings are of NaNs
# and the like, which the checks report by row.
in_c_locale <- function(code) {
  collation <- Sys.getlocale("LC_COLLATE")
  on.exit(Sys.setlocale("LC_COLLATE", collation))
  Sys.setlocale("LC_COLLATE", "C")
  suppressWarnings(code)
}

value_or_null <- function(code, data, env) {
  tryCatch(suppressWarnings(eval(code, data, env)), error = function(error) NULL)
}

stop_unevaluated <- function(code, data, what, error, kind = "formula") {
  # poly() and splines fail on an infinite value without saying where it is.
  for (column in intersect(all.vars(code), names(data))) check_covariate(data[[column]], column)
  stop_cetastat(
    c("Can't evaluate {what}.", x = "{.code {deparse1(code)}} cannot be evaluated on these data."),
    kind,
    parent = error
  )
}

#' Stop unless a variable is known and finite in every row
#' @param x (`vector` or `matrix`) The variable.
#' @param name (`character(1)`) Its name.
#' @inheritParams check_rows
#' @noRd
check_covariate <- function(x, name, rows = seq_len(NROW(x))) {
  if (is_categorical(x)) {
    return(check_rows(is.na(x), x, name, "have no missing value", kind = "missing", rows = rows))
  }
  x <- unclass(x)
  if (!is.numeric(x) || isTRUE(all(abs(x) <= 1e100))) {
    return(invisible())
  }
  rows <- rep_len(rows, length(x))
  check_rows(!is.finite(x), x, name, "be finite", rows = rows)
  check_rows(abs(x) > 1e100, x, name, "be below 1e100 in size", "Rescale it.", rows = rows)
}

is_categorical <- function(x) {
  is.character(x) || is.factor(x) || is.logical(x)
}

#' The model matrix of a frame
#' @param frame (`data.frame`) From `model_frame()`.
#' @return The matrix `x`, the `offset`, the term that each column is of, `assign`, and the `terms`,
#'   `levels` and `contrasts`, which are the recipe that `design_rows()` follows.
#' @noRd
model_design <- function(frame) {
  terms <- attr(frame, "terms")
  levels <- stats::setNames(list(), character())
  for (name in names(frame)[vapply(frame, function(x) is.character(x) || is.factor(x), NA)]) {
    x <- frame[[name]]
    frame[[name]] <- x <- if (is.factor(x)) drop_levels(x) else as_levels(x, name)
    levels[[name]] <- levels(x)
  }
  x <- try_formula(stats::model.matrix(terms, frame))
  list(
    x = bare_matrix(x), offset = frame_offset(frame), assign = attr(x, "assign"), terms = terms,
    levels = levels, contrasts = attr(x, "contrasts")
  )
}

#' The model matrix `x` and the `offset` of a fitted design on other rows
#'
#' @param recipe (`list`) The `terms`, `levels` and `contrasts` from `model_design()`.
#' @param offset (`logical(1)`) Whether the offset is wanted. If not it is 0, and needs no column.
#' @inheritParams carry_variable
#' @noRd
design_rows <- function(recipe, fitted, newdata, what = "the formula", offset = TRUE) {
  frame_rows(recipe, rows_frame(recipe, fitted, newdata, what, offset))
}

rows_frame <- function(recipe, fitted, newdata, what, offset) {
  terms <- recipe$terms
  classes <- attr(terms, "dataClasses")
  skipped <- c(attr(terms, "response"), if (!offset) attr(terms, "offset"))
  variables <- term_variables(terms)
  frame <- lapply(seq_along(variables), function(j) {
    if (j %in% skipped) {
      return(numeric(nrow(newdata)))
    }
    name <- names(classes)[j]
    x <- carry_variable(variables[[j]], environment(terms), fitted, newdata, what)
    check_covariate(x, name)
    known <- recipe$levels[[name]] %||% if (classes[[j]] == "logical") c("FALSE", "TRUE")
    if (!is.null(known)) {
      return(as_known_levels(x, known, name))
    }
    if (is_categorical(x)) as_numbers(x, name) else x
  })
  structure(
    frame,
    names = names(classes)[seq_along(frame)], row.names = .set_row_names(nrow(newdata)),
    class = "data.frame", terms = terms
  )
}

frame_rows <- function(recipe, frame) {
  x <- try_formula(stats::model.matrix(recipe$terms, frame, contrasts.arg = recipe$contrasts))
  list(x = bare_matrix(x), offset = frame_offset(frame))
}

#' A column of new rows as a factor with the fitted levels
#' @param x (`vector`) The column.
#' @param known (`character`) The fitted levels.
#' @param column (`character(1)`) Its name.
#' @noRd
as_known_levels <- function(x, known, column) {
  check_rows(
    !as.character(x) %in% known, x, column, "hold levels that the model was fitted to",
    paste0("Those are ", toString(format_values(known), width = 200), "."), "level"
  )
  factor(as.character(x), known)
}

bare_matrix <- function(x) {
  attributes(x) <- list(dim = dim(x), dimnames = list(NULL, colnames(x)))
  x
}

frame_offset <- function(frame) {
  as.numeric(stats::model.offset(frame) %||% numeric(nrow(frame)))
}

#' Like `droplevels()`, but the factor keeps its contrasts
#' @param x (`factor`) The factor.
#' @noRd
drop_levels <- function(x) {
  if (all(tabulate(x, nlevels(x)) > 0)) x else with_contrasts_of(droplevels(x), x)
}

#' Give a factor the contrasts that the user set on the one it was made from
#'
#' Standard contrasts are made afresh for the levels that remain, so that effects still sum to zero.
#' Any other matrix loses the rows of the absent levels, and the columns that then add nothing.
#'
#' @param x (`factor`) The factor, with some or all of the levels of `original`.
#' @param original (`vector`) The user's column.
#' @noRd
with_contrasts_of <- function(x, original) {
  contrasts <- attr(original, "contrasts")
  if (is.null(contrasts) || nlevels(x) < 2) {
    return(x)
  }
  if (!is.character(contrasts) && !identical(levels(x), levels(original))) {
    contrasts <- as.matrix(contrasts)
    kept <- contrasts[match(levels(x), levels(original)), , drop = FALSE]
    contrasts <- standard_contrasts_name(contrasts) %||% kept[, usable_columns(kept), drop = FALSE]
  }
  structure(x, contrasts = contrasts)
}

standard_contrasts_name <- function(contrasts) {
  n <- nrow(contrasts)
  Find(function(name) {
    standard <- getExportedValue("stats", name)(n)
    identical(dim(standard), dim(contrasts)) && max(abs(standard - contrasts)) < 1e-10
  }, c("contr.sum", "contr.treatment", "contr.helmert", "contr.SAS", if (n <= 20) "contr.poly"))
}

#' The columns of a matrix that add something to an intercept and the columns before them
#' @param x (`matrix`) The matrix.
#' @noRd
usable_columns <- function(x) {
  decomposition <- qr(cbind(1, x))
  sort(decomposition$pivot[seq_len(decomposition$rank)])[-1] - 1
}
