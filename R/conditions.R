#' Signal a classed error or warning
#'
#' The message is a cli template. Users' text goes in by interpolation (`{.val {x}}`), never by
#' pasting, so that braces in it stay text.
#'
#' @param message (`character`) The cli message and its bullets.
#' @param kind (`character(1)`) The end of the class: `"column"` gives `cetastat_error_column`.
#' @param call (`environment`) The frame that the error is attributed to. By default it is the
#'   function of ours that the user called.
#' @param .envir (`environment`) Where the template is evaluated.
#' @noRd
stop_cetastat <- function(message, kind, ..., call = user_frame(), .envir = parent.frame()) {
  class <- c(paste0("cetastat_error_", kind), "cetastat_error")
  cli::cli_abort(message, class = class, ..., call = call, .envir = .envir)
}

warn_cetastat <- function(message, kind, ..., .envir = parent.frame()) {
  class <- c(paste0("cetastat_warning_", kind), "cetastat_warning")
  cli::cli_warn(message, class = class, ..., .envir = .envir)
}

#' Evaluate code, letting each of its warnings through only the first time
#' @param code (`expression`) The code.
#' @noRd
warn_once <- function(code) {
  seen <- character()
  withCallingHandlers(code, warning = function(warning) {
    if (conditionMessage(warning) %in% seen) invokeRestart("muffleWarning")
    seen <<- c(seen, conditionMessage(warning))
  })
}

#' The outermost frame of a function of this package
#' @noRd
user_frame <- function() {
  namespace <- topenv()
  for (i in seq_len(sys.nframe())) {
    if (identical(environment(sys.function(i)), namespace)) {
      return(sys.frame(i))
    }
  }
}

#' Stop for bad values in a column, naming the first few rows and their values
#'
#' @param bad (`logical`) Which rows are at fault. With none, nothing happens.
#' @param values (`vector`) The column.
#' @param column (`character(1)`) Its name.
#' @param must (`character(1)`) Plain text that ends "Column `x` must ...".
#' @param hint (`character(1)` or `NULL`) Plain text on what to do.
#' @param kind (`character(1)`) As for `stop_cetastat()`.
#' @param rows (`integer`) The row numbers to show, if `values` is a subset of the user's column.
#' @noRd
check_rows <- function(bad, values, column, must, hint = NULL, kind = "value",
                       rows = seq_along(values)) {
  bad <- which(bad)
  if (length(bad) == 0) {
    return(invisible())
  }
  shown <- utils::head(bad, 5)
  found <- paste0("row ", rows[shown], " is ", format_values(values[shown]), collapse = ", ")
  more <- if (length(bad) > 5) sprintf(" (%d rows in all)", length(bad)) else ""
  stop_cetastat(
    c("Column {.field {column}} must {must}.", x = "In it, {found}{more}.",
      i = if (!is.null(hint)) "{hint}"),
    kind
  )
}

#' Values as a message shows them: text in quotes, numbers in full
#' @param x (`vector`) The values.
#' @noRd
format_values <- function(x) {
  if (is.character(x) || is.factor(x)) {
    return(encodeString(as.character(x), quote = '"'))
  }
  paste(x)
}

#' Stop unless a suggested package is installed
#' @param package (`character(1)`) The package.
#' @param purpose (`character(1)`) Plain text that ends "... is needed to".
#' @noRd
check_installed <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    stop_cetastat(c(
      "The {.pkg {package}} package is needed to {purpose}.",
      i = "Install it with {.code install.packages(\"{package}\")}."
    ), "package")
  }
}
