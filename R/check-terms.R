# Checks of the arguments that name a table's columns or levels, as text or in a formula.

#' Check for one or more different strings
#' @inheritParams check_number
#' @noRd
check_strings <- function(x, arg = caller_arg(x)) {
  ok <- is.character(x) && length(x) > 0 && !anyNA(x) && all(nzchar(x)) && !anyDuplicated(x)
  check_argument(ok, x, "one or more different strings", arg)
}

#' Evaluate code that reads the user's `formula`, with R's own errors made ours
#' @param code (`expression`) The code.
#' @noRd
try_formula <- function(code) {
  tryCatch(code, simpleError = function(error) {
    stop_cetastat("{.arg formula} cannot be evaluated on these data.", "formula", parent = error)
  })
}
