#' The columns that a formula uses
#'
#' A name that is not a column may be a constant of the formula's environment, such as the knots of
#' a spline, but only inside a call, and never a value for each row: that could not follow new rows.
#'
#' @param formula (`formula`) A one-sided formula.
#' @param data (`data.frame`) The table.
#' @noRd
columns_of_formula <- function(formula, data) {
  variables <- as.list(attr(stats::terms(formula), "variables"))[-1]
  bare <- as.character(Filter(is.name, variables))
  is_constant <- function(name) {
    value <- get0(name, environment(formula))
    !is.null(value) && !is.function(value) && (NROW(value) != nrow(data) || nrow(data) == 1)
  }
  is_column <- function(name) {
    name %in% bare || fold_text(name) %in% fold_text(names(data)) || !is_constant(name)
  }
  Filter(is_column, all.vars(formula)) %||% character()
}

#' A formula or function whose environment holds only what its code names
#'
#' Saving an object saves its environments, and with them the user's whole workspace.
#'
#' @param x (`formula` or `function`) The object.
#' @param columns (`character`) Names that are found in the data instead.
#' @param seen (`character`) Functions that are being slimmed further out.
#' @noRd
slim_environment <- function(x, columns = character(), seen = character()) {
  code <- if (is.function(x)) as.call(c(quote(list), body(x), formals(x))) else x
  kept <- new.env(parent = baseenv())
  values <- setdiff(all.vars(code), c(columns, if (is.function(x)) names(formals(x))))
  functions <- setdiff(functions_called(code), seen)
  for (name in c(values, functions)) {
    value <- get0(name, environment(x), mode = if (name %in% functions) "function" else "any")
    if (is.null(value) || identical(value, get0(name, baseenv()))) next
    if (rlang::is_closure(value) && !isNamespace(environment(value))) {
      value <- slim_environment(utils::removeSource(value), seen = c(seen, name))
      if (name %in% all.names(body(value))) assign(name, value, envir = environment(value))
    }
    assign(name, value, envir = kept)
  }
  environment(x) <- kept
  x
}

functions_called <- function(code) {
  setdiff(all.names(code), all.vars(code))
}
