#' Check a numeric argument
#'
#' @param x (`any`) The argument.
#' @param min,max (`numeric(1)`) Limits that are allowed themselves.
#' @param above,below (`numeric(1)`) Limits that are not.
#' @param whole (`logical(1)`) Whether it must be whole.
#' @param scalar (`logical(1)`) Whether it must be one number, or may be one or more.
#' @param arg (`character(1)`) Its name in the message.
#' @return `x`, invisibly. Missing and infinite values never pass.
#' @noRd
check_number <- function(x, min = -Inf, max = Inf, above = -Inf, below = Inf, whole = FALSE,
                         scalar = TRUE, arg = caller_arg(x)) {
  stop_if_missing(missing(x), arg)
  if (inherits(x, "units")) {
    stop_cetastat("{.arg {arg}} must be a plain number, without units.", "argument")
  }
  shaped <- is.numeric(x) && length(x) >= 1 && (!scalar || length(x) == 1)
  # A range such as 1:1e9 takes no memory until it is used.
  if (shaped && length(x) > 1e6) {
    check_peak_memory(40 * length(x), sprintf("The values of `%s`", arg), "Give fewer.")
  }
  bad <- if (shaped) outside_range(x, min, max, above, below, whole)
  if (shaped && !any(bad)) {
    return(invisible(x))
  }
  wanted <- describe_range(min, max, above, below, whole, plural = !scalar)
  value <- if (shaped) x[bad][1]
  found <- describe_value(value %||% x)
  hint <- percent_hint(value, min(max, below))
  stop_cetastat(c("{.arg {arg}} must be {wanted}, not {found}.", i = hint), "argument")
}

percent_hint <- function(value, most) {
  if (most == 1 && isTRUE(value > 1 && value < 100)) {
    sprintf("It is a share of 1: for %s%%, give %s.", value, value / 100)
  }
}

#' Check a whole number that C++ will hold as an `int`, and return it as an integer
#' @inheritParams check_number
#' @noRd
check_integer <- function(x, min = 1, max = .Machine$integer.max, scalar = TRUE,
                          arg = caller_arg(x)) {
  check_number(x, min = min, whole = TRUE, scalar = scalar, arg = arg)
  check_number(x, max = max, scalar = scalar, arg = arg)
  as.integer(x)
}

#' Check the confidence level of an interval
#' @param level (`any`) The argument.
#' @noRd
check_level <- function(level) {
  check_number(level, above = 0, below = 1)
}

#' Check a coefficient of variation, and warn of one that looks like a percentage
#' @inheritParams check_number
#' @return The caution, if there is one, for the result to keep.
#' @noRd
check_cv <- function(x, arg = caller_arg(x)) {
  check_number(x, min = 0, arg = arg)
  if (x > 3) raise_caution("large_cv", cv = x[[1]], arg = arg)
}

#' Check for `TRUE` or `FALSE`, one string, one of some strings, or a class
#' @param choices (`character`) The strings allowed.
#' @param class (`character`) The classes allowed.
#' @param what (`character(1)`) Plain text for an object of the class.
#' @inheritParams check_number
#' @noRd
check_flag <- function(x, arg = caller_arg(x)) {
  check_argument(rlang::is_bool(x), x, "TRUE or FALSE", arg)
}

check_string <- function(x, arg = caller_arg(x)) {
  stop_if_missing(missing(x), arg)
  check_argument(rlang::is_string(x) && nzchar(x), x, "one string", arg)
}

check_choice <- function(x, choices, arg = caller_arg(x)) {
  stop_if_missing(missing(x), arg)
  check_argument(
    rlang::is_string(x) && x %in% choices, x,
    paste("one of", toString(format_values(choices))), arg
  )
}

check_class <- function(x, class, what, arg = caller_arg(x)) {
  stop_if_missing(missing(x), arg)
  check_argument(inherits(x, class), x, what, arg)
  invisible(if (is_result(x)) check_parts(x, class) else x)
}

#' Stop unless `ok`, saying what the argument must be and what it is
#' @param ok (`logical(1)`) Whether the argument passes.
#' @param wanted (`character(1)`) Plain text that ends "`x` must be ...".
#' @inheritParams check_number
#' @noRd
check_argument <- function(ok, x, wanted, arg = caller_arg(x)) {
  if (!ok) {
    stop_cetastat("{.arg {arg}} must be {wanted}, not {describe_value(x)}.", "argument")
  }
  invisible(x)
}

#' Stop for arguments that a method's `...` would swallow, which are usually misspelt
#' @noRd
check_no_dots <- function(...) {
  if (...length() > 0) {
    extra <- rlang::names2(as.list(substitute(list(...)))[-1])
    extra[extra == ""] <- "(unnamed)"
    stop_cetastat("Unknown argument{?s}: {.arg {extra}}.", "argument")
  }
}

#' The rows of some limits that the `parm` of `confint()` asks for, or all if it is missing
#' @param limits (`matrix`) A row for each term, by name.
#' @param parm (`character` or `numeric`) Names or positions, as R indexes by them.
#' @noRd
chosen_limits <- function(limits, parm) {
  if (missing(parm)) {
    return(limits)
  }
  terms <- rownames(limits)
  known <- if (is.numeric(parm)) abs(parm) %in% seq_along(terms) else parm %in% terms
  check_argument(all(known), parm, "names or positions of the model's terms")
  limits[parm, , drop = FALSE]
}

stop_if_missing <- function(missing, arg) {
  if (missing) stop_cetastat("{.arg {arg}} is missing, and has no default.", "argument")
}

outside_range <- function(x, min, max, above, below, whole) {
  outside <- is.na(x) | x < min | x > max | x <= above | x >= below
  if (whole) outside | x != round(x) else outside
}

describe_range <- function(min, max, above, below, whole, plural) {
  limits <- c("at least" = min[[1]], above = above[[1]], "at most" = max[[1]], below = below[[1]])
  limits <- limits[is.finite(limits)]
  noun <- if (whole) "whole number" else if (length(limits) == 0) "finite number" else "number"
  noun <- if (plural) paste0(noun, "s") else paste("a", noun)
  trimws(paste(noun, sub("^at ", "of at ", paste(names(limits), limits, collapse = " and "))))
}

describe_value <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (!is.atomic(x)) {
    paste("an object of class", class(x)[1])
  } else if (length(x) == 1) {
    format_values(x)
  } else {
    sprintf("a %s vector of length %d", mode(x), length(x))
  }
}

#' The arguments that a function was given, less any that a wrapper passed on without a value
#' @param args (`character`) The names of its arguments.
#' @param frame (`environment`) Its frame.
#' @noRd
given_arguments <- function(args, frame) {
  mget(Filter(function(arg) !eval(call("missing", as.name(arg)), frame), args), frame)
}
