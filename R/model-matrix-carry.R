# Carrying a formula's variables to new rows, so that no row's value depends on the rows beside it.
#
# A summary such as `mean(x)` is frozen at its fitted value, and `makepredictcall()` does the same
# for what `scale()`, `poly()` or a spline learnt. The variable is then tried on the fitted and new
# rows together, backwards, and on single rows. It is refused unless each row keeps its value.
#
# All of it comes from the fitted columns, so fitting pays nothing and stores nothing more.

#' One variable of a fitted formula, on new rows
#'
#' @param code (`language`) The variable, such as `I(x - mean(x))`.
#' @param env (`environment`) The formula's.
#' @param fitted (`data.frame`) The columns that the model was fitted to.
#' @param newdata (`data.frame`) The new rows, with those columns under their exact names.
#' @param what (`character(1)`) Plain text for the formula in messages.
#' @noRd
carry_variable <- function(code, env, fitted, newdata, what) {
  if (is.name(code)) {
    return(newdata[[as.character(code)]])
  }
  columns <- intersect(all.vars(code), intersect(names(fitted), names(newdata)))
  old <- as.list(fitted)[columns]
  new <- as.list(newdata)[columns]
  in_c_locale(tryCatch(
    if (is_arithmetic(code, env, c(old, new)) || is_same_table(fitted, newdata)) {
      eval(code, new, env)
    } else {
      value <- eval(code, old, env)
      frozen <- freeze_variable(code, value, old, env)
      columns <- Map(stack_column, old, new, columns)
      pooled <- eval(frozen, columns, env)
      rows <- nrow(fitted) + seq_len(nrow(newdata))
      if (!is_row_wise(frozen, pooled, value, columns, rows, env)) stop_dependent(code, what)
      take_rows(pooled, rows)
    },
    simpleError = function(error) stop_unevaluated(code, newdata, what, error)
  ))
}

is_same_table <- function(fitted, newdata) {
  shared <- intersect(names(fitted), names(newdata))
  length(shared) > 0 && identical(as.list(fitted)[shared], as.list(newdata)[shared])
}

arithmetic_functions <- c(
  "offset", "I", "(", "+", "-", "*", "/", "^", "log", "log10", "log1p", "sqrt", "exp"
)

# The commonest variables need no trial.
is_arithmetic <- function(code, env, columns) {
  is_safe <- function(name) {
    name %in% arithmetic_functions &&
      identical(get0(name, env, mode = "function"), get(name, asNamespace("stats")))
  }
  length(columns) > 0 && all(vapply(columns, is.numeric, NA)) &&
    all(all.vars(code) %in% names(columns)) && all(vapply(functions_called(code), is_safe, NA))
}

stop_dependent <- function(code, what) {
  stop_cetastat(c(
    "In {what}, {.code {deparse1(code)}} depends on the other rows of its column, so it has no value
     for new data.",
    i = "Make the term a column of the data, fit again, and give that column for the new rows."
  ), c("dependent", "formula"))
}

stack_column <- function(old, new, name) {
  if (is.matrix(old)) {
    return(rbind(old, new))
  }
  if (is.factor(old)) {
    return(with_fitted_levels(c(as.character(old), as.character(new)), old))
  }
  if (is.factor(new)) new <- as.character(new)
  c(old, if (is.numeric(old)) like_numbers(new, old, name) else new)
}

like_numbers <- function(new, old, name) {
  if (is.character(new)) {
    new <- if (anyNA(as.numeric(new))) as_numbers(new, name) else as.numeric(new)
  }
  # As levels, the integer 100000 and the double 1e+05 would differ.
  if (is.integer(old) && isTRUE(all(new == as.integer(new)))) as.integer(new) else new
}

# Unseen levels go first, where they shift the fitted ones' codes and so expose any use of those.
# They have no place in an order.
with_fitted_levels <- function(x, fitted) {
  x <- as.character(x)
  unseen <- if (!is.ordered(fitted)) setdiff(x, levels(fitted))
  factor(x, c(unseen, levels(fitted)), ordered = is.ordered(fitted))
}

#' A variable with what it learnt from the fitted rows written into it
#' @param value (`vector` or `matrix`) Its value on the fitted rows.
#' @param old (`list`) The fitted columns that it uses.
#' @inheritParams carry_variable
#' @noRd
freeze_variable <- function(code, value, old, env) {
  inner_calls <- function(part) {
    if (!is.null(part$value)) {
      lapply(Filter(is.call, as.list(part$code)), freeze_summary, old, NROW(value), env)
    }
  }
  fold_code(list(code = code, value = value), inner_calls, function(part, inner) {
    code <- part$code
    if (is.null(part$value)) {
      return(code)
    }
    code[vapply(as.list(code), is.call, NA)] <- inner
    # A factor keeps its levels, so that `relevel()` finds its own among any rows.
    if (is.factor(part$value)) {
      return(rlang::call2(with_fitted_levels, code, part$value[0]))
    }
    # `makepredictcall()` needs the arguments of `scale()` to be named.
    if (rlang::is_call(code, "scale")) code <- match.call(scale, code)
    frozen <- tryCatch(stats::makepredictcall(part$value, code), error = function(error) code)
    if (is_same_value(value_or_null(frozen, old, env), part$value)) frozen else code
  })
}

#' What stands for an inner call
#' @param n (`integer(1)`) The number of fitted rows.
#' @inheritParams freeze_variable
#' @return The `code`, in which a summary is frozen, and its fitted `value` if it has one a row.
#' @noRd
freeze_summary <- function(code, old, n, env) {
  value <- if (any(all.vars(code) %in% names(old))) value_or_null(code, old, env)
  if (is.null(value) || is.language(value) || rlang::is_call(code, "function")) {
    return(list(code = code))
  }
  # A summary may happen to be as long as the data, but does not grow with them.
  longer <- lapply(old, take_rows, c(1, seq_len(n)))
  if (NROW(value) != n || NROW(value_or_null(code, longer, env)) == n) {
    return(list(code = value))
  }
  list(code = code, value = value)
}
