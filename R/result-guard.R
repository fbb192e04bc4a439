# Users edit and trim results, and most edits are harmless, so R checks nothing in advance. Instead
# every exported function and method runs inside `with_classed_errors()`, which acts only when R
# itself is about to fail. What C++ reads is checked in advance, by `src/bind_part.h`.

#' Put the bodies of a namespace's exported functions and methods in `with_classed_errors()`
#' @param namespace (`environment`) The namespace, while it is being built.
#' @noRd
guard_entry_points <- function(namespace) {
  path <- getNamespaceInfo(namespace, "path")
  declared <- parseNamespaceFile(basename(path), dirname(path))
  methods <- paste(declared$S3methods[, 1], declared$S3methods[, 2], sep = ".")
  for (name in intersect(c(declared$exports, methods), names(namespace))) {
    if ("UseMethod" %in% all.names(body(namespace[[name]]))) next
    body(namespace[[name]]) <- call("with_classed_errors", body(namespace[[name]]))
  }
}

# How many results `upgrade_result()` has been given, by which a call knows that it has used one.
results_opened <- list2env(list(n = 0), parent = emptyenv())

#' Evaluate a function's body, and give a class to any other error that it meets on a result
#' @param code (`expression`) The body.
#' @param frame (`environment`) The function's frame.
#' @noRd
with_classed_errors <- function(code, frame = parent.frame()) {
  force(frame)
  opened_before <- results_opened$n
  withCallingHandlers(code, error = function(error) {
    if (!inherits(error, "cetastat_error") && may_blame_result(frame, opened_before)) {
      stop_cetastat(c(
        "A result in this call can't be used. It may have been changed or damaged.",
        i = "If it was edited, use it as it was returned or saved, or make it again.",
        i = "If not, the cause below lies in another argument, or is a fault in cetastat."
      ), "unexpected", parent = error)
    }
  })
}

#' Whether a function that has failed holds a result, or has used one
#'
#' It is not to blame if an argument can't be evaluated: the error is then in the caller's own code.
#'
#' @param opened_before (`numeric(1)`) `results_opened$n` when the function began.
#' @inheritParams with_classed_errors
#' @noRd
may_blame_result <- function(frame, opened_before) {
  is_given <- function(name) !do.call(missing, list(as.name(name)), envir = frame)
  held <- tryCatch(mget(Filter(is_given, ls(frame)), frame), error = function(error) NULL)
  !is.null(held) && (results_opened$n > opened_before || any(vapply(held, is_result, NA)))
}
