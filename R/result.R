# The layout of stored results. Raise it when a layout changes, and teach `result_info()` to
# migrate the older one: what users saved must keep opening.
result_format <- 1L

#' Make a result: plain data, a class, and one attribute that says where it came from
#'
#' @param x (`list`, `data.frame` or `environment`) The result.
#' @param class (`character`) The classes to put in front of those that `x` has.
#' @param call (`call` or `NULL`) The user's call. It is kept as text, since a call made by
#'   `do.call()` holds the data themselves.
#' @param seed (`integer(1)` or `NULL`) The seed of any random work.
#' @param ... (`any`) Further named fields of the attribute.
#' @noRd
new_result <- function(x, class, call = NULL, seed = NULL, ...) {
  attr(x, "cetastat") <- list(
    format = result_format, version = unname(getNamespaceVersion("cetastat")),
    call = call_text(call), seed = seed, ...
  )
  class(x) <- c(class, oldClass(x))
  x
}

#' The attribute that `new_result()` set
#' @param x (`any`) A result.
#' @noRd
result_info <- function(x) {
  info <- attr(x, "cetastat", exact = TRUE)
  if (is.null(info)) {
    stop_cetastat(c(
      "This {.cls {class(x)[1]}} has lost the details that it was made with.",
      i = "Use the whole result, not a selection of its columns."
    ), "format")
  }
  if (info$format > result_format) {
    stop_cetastat(c(
      "This {.cls {class(x)[1]}} was saved by cetastat {info$version}, in format {info$format}.",
      i = "This version reads formats up to {result_format}. Update cetastat."
    ), "format")
  }
  info
}

#' A table result as an ordinary data frame
#' @param x (`data.frame`) A result.
#' @noRd
plain_table <- function(x) {
  attr(x, "cetastat") <- NULL
  class(x) <- "data.frame"
  x
}

call_text <- function(call) {
  if (is.null(call)) {
    return(NULL)
  }
  paste(trimws(deparse(brief_call(call), width.cutoff = 500L, nlines = 10L)), collapse = " ")
}
