# Carrying a formula's variables to new rows, so that no row's value depends on the rows beside it.
#
# A variable is taken apart call by call, innermost first:
# 1. A summary, such as `mean(x)`, is frozen at its fitted value. So is what `scale()`, `poly()`, a
#    spline or `cut()` learnt from the fitted rows.
# 2. What remains is tried on the fitted and new rows together, backwards, and on single rows. If
#    each row's value is the same in any company, that is its value.
# 3. If not, a user's function is opened and its body treated likewise.
# 4. Failing that, a new row takes the value of the fitted rows that it matches, or is refused.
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
      pool <- new_pool(old, new, nrow(fitted), nrow(newdata), env)
      pool$refuse <- function(row) stop_dependent(code, what, row)
      take_rows(pooled_value(code, eval(code, old, env), pool), -seq_len(pool$n_fitted))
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

stop_dependent <- function(code, what, row) {
  stop_cetastat(c(
    "In {what}, {.code {deparse1(code)}} depends on the other rows of its column.",
    x = "It has no value for row {row} of the new data.",
    i = "Make the term a column of the data, fit again, and give that column for the new rows."
  ), c("dependent", "formula"))
}

#' The fitted rows above the new ones
#' @param old,new (`list`) The columns of each.
#' @param n_fitted,n_new (`integer(1)`) Their numbers of rows.
#' @inheritParams carry_variable
#' @return An environment. The `fitted` and the pooled `columns` grow by one for each inner call.
#' @noRd
new_pool <- function(old, new, n_fitted, n_new, env) {
  rlang::env(
    fitted = old, columns = Map(stack_column, old, new, names(old)), n_fitted = n_fitted,
    n = n_fitted + n_new, env = env, opened = 0
  )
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

#' The value of a call on every row of the pool
#' @param code (`call`) The call.
#' @param value (`vector` or `matrix`) Its value on the fitted rows.
#' @param pool (`environment`) From `new_pool()`.
#' @noRd
pooled_value <- function(code, value, pool) {
  inner_calls <- function(part) {
    if (!is.null(part$value)) lapply(Filter(is.call, as.list(part$code)), settle, pool)
  }
  root <- list(code = code, value = value, is_root = TRUE)
  fold_code(root, inner_calls, function(part, inner) {
    if (is.null(part$value)) {
      return(part$code)
    }
    part$code[vapply(as.list(part$code), is.call, NA)] <- inner
    pooled <- pooled_step(part$code, part$value, pool)
    if (isTRUE(part$is_root)) pooled else add_to_pool(part$value, pooled, pool)
  })
}

#' Like `pooled_value()`, for a call whose inner calls are already frozen or in the pool
#' @inheritParams pooled_value
#' @noRd
pooled_step <- function(code, value, pool) {
  code <- freeze_parameters(code, value, pool)
  used <- intersect(all.vars(code), names(pool$columns))
  pooled <- eval(code, pool$columns[used], pool$env)
  if (!is_row_wise(code, pooled, value, pool$columns[used], pool)) {
    body <- open_function(code, value, pool)
    pooled <- if (is.null(body)) look_up(code, value, pool) else pooled_value(body, value, pool)
  }
  if (is.factor(value) && !is.ordered(value)) with_fitted_levels(pooled, value) else pooled
}

#' What stands for an inner call
#' @inheritParams pooled_value
#' @return The `code`, in which a summary is frozen, and its fitted `value` if it has one a row.
#' @noRd
settle <- function(code, pool) {
  used <- intersect(all.vars(code), names(pool$fitted))
  value <- if (length(used) > 0) value_or_null(code, pool$fitted, pool$env)
  if (is.null(value) || is.language(value) || rlang::is_call(code, "function")) {
    return(list(code = code))
  }
  # A summary may happen to be as long as the data, but does not grow with them.
  longer <- lapply(pool$fitted[used], take_rows, c(1, seq_len(pool$n_fitted)))
  if (NROW(value) != pool$n_fitted || NROW(value_or_null(code, longer, pool$env)) == NROW(value)) {
    return(list(code = value))
  }
  list(code = code, value = value)
}

add_to_pool <- function(value, pooled, pool) {
  name <- paste0(".inner", length(pool$columns))
  pool$fitted[[name]] <- value
  pool$columns[[name]] <- pooled
  as.name(name)
}

#' A call with what it learnt from the fitted rows written into its arguments
#' @inheritParams pooled_value
#' @noRd
freeze_parameters <- function(code, value, pool) {
  called <- function_of(code, pool)
  if (identical(called, scale)) {
    return(rlang::call2(
      scale, match.call(scale, code)$x,
      center = attr(value, "scaled:center") %||% FALSE,
      scale = attr(value, "scaled:scale") %||% FALSE
    ))
  }
  if (identical(called, cut)) {
    return(freeze_cut(match.call(cut.default, code), value, pool))
  }
  frozen <- tryCatch(stats::makepredictcall(value, code), error = function(error) code)
  if (is_same_value(value_or_null(frozen, pool$fitted, pool$env), value)) frozen else code
}

function_of <- function(code, pool) {
  if (is.name(code[[1]])) {
    return(get0(as.character(code[[1]]), pool$env, mode = "function"))
  }
  value_or_null(code[[1]], pool$fitted, pool$env)
}

# Given a number of intervals, cut() divides the range evenly and moves each end out by 0.1% of it.
freeze_cut <- function(code, value, pool) {
  x <- eval(code$x, pool$fitted, pool$env)
  n <- eval(code$breaks, pool$fitted, pool$env)
  if (is.numeric(x) && length(n) == 1 && min(x) < max(x)) {
    code$breaks <- seq.int(min(x), max(x), length.out = as.integer(n + 1))
    code$breaks[c(1, n + 1)] <- range(x) + c(-1, 1) * diff(range(x)) / 1000
  }
  code
}

#' The body of a user's function, in place of a call of it
#' @inheritParams pooled_value
#' @return `NULL` unless that gives the fitted values.
#' @noRd
open_function <- function(code, value, pool) {
  called <- function_of(code, pool)
  pool$opened <- pool$opened + 1 # A function may call itself.
  if (!rlang::is_closure(called) || isNamespace(environment(called)) || pool$opened > 20) {
    return(NULL)
  }
  body <- call("(", written_out(called, as.list(match.call(called, code))[-1]))
  if (is_same_value(value_or_null(body, pool$fitted, pool$env), value)) body
}

#' The last step of a function, with each name replaced by what it stands for
#' @param called (`function`) The function.
#' @param given (`list`) The code of its arguments, by name.
#' @noRd
written_out <- function(called, given) {
  body <- body(called)
  outer <- lapply(rlang::set_names(unique(all.names(body))), get0, environment(called))
  is_own <- function(x, name) !is.null(x) && !identical(x, get0(name, baseenv()))
  known <- replace(outer[as.logical(Map(is_own, outer, names(outer)))], names(given), given)
  write_out <- function(code) do.call(substitute, list(code, known))
  defaults <- Filter(Negate(rlang::is_missing), formals(called))
  for (name in setdiff(names(defaults), names(given))) {
    known[name] <- list(write_out(defaults[[name]]))
  }
  steps <- if (rlang::is_call(body, "{")) arguments_of(body) else list(body)
  for (step in Filter(function(x) rlang::is_call(x, c("<-", "=")) && is.name(x[[2]]), steps)) {
    known[as.character(step[[2]])] <- list(write_out(step[[3]]))
  }
  last <- steps[[length(steps)]]
  write_out(if (rlang::is_call(last, "return", n = 1)) last[[2]] else last)
}

#' Give each new row the value of the fitted rows that have the same arguments
#' @inheritParams pooled_value
#' @noRd
look_up <- function(code, value, pool) {
  old <- seq_len(pool$n_fitted)
  first_like <- function(columns) {
    keys <- as.list(do.call(data.frame, unname(c(list(numeric(pool$n)), lapply(columns, unclass)))))
    match_groups(keys, lapply(keys, `[`, old))
  }
  decides <- function(first) is_same_value(take_rows(value, first[old]), value)
  used <- intersect(all.vars(code), names(pool$columns))
  first <- first_like(pool$columns[used])
  if (identical(function_of(code, pool), stats::ave)) {
    # A group's mean holds for any row of that group.
    groups <- rlang::call_modify(match.call(stats::ave, code), x = rlang::zap())
    in_group <- first_like(pool$columns[intersect(all.vars(groups), used)])
    if (decides(in_group) && anyDuplicated(in_group[old])) first <- in_group
  }
  # A running total or a lag belongs to a row's place, which a new row lacks.
  backwards <- value_or_null(code, lapply(pool$fitted[used], take_rows, rev(old)), pool$env)
  if (!decides(first) || !is_same_value(backwards, take_rows(value, rev(old)))) pool$refuse(1)
  if (anyNA(first)) pool$refuse(which(is.na(first))[1] - pool$n_fitted)
  take_rows(value, first)
}
