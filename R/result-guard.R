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
    body(namespace[[name]]) <- call("with_classed_errors", body(namespace[[name]]))
  }
}

#' Evaluate a function's body, and give a class to any other error that it meets on a result
#' @param code (`expression`) The body.
#' @param frame (`environment`) The function's frame.
#' @noRd
with_classed_errors <- function(code, frame = parent.frame()) {
  force(frame)
  withCallingHandlers(code, error = function(error) {
    kinds <- if (!inherits(error, "cetastat_error")) result_kinds(frame)
    if (length(kinds) > 0) {
      stop_cetastat(c(
        "Can't do this with the {.cls {kinds[1]}}, which may have been changed or damaged.",
        i = "If it was edited, use it as it was returned or saved, or make it again.",
        i = "If not, the cause below may lie in another argument, or be a fault in cetastat."
      ), "unexpected", parent = error)
    }
  })
}

#' The classes of the results that a function holds, alone or in a list
#'
#' There are none if an argument can't be evaluated: the error is then in the caller's own code.
#'
#' @inheritParams with_classed_errors
#' @noRd
result_kinds <- function(frame) {
  is_given <- function(name) !do.call(missing, list(as.name(name)), envir = frame)
  held <- tryCatch(mget(Filter(is_given, ls(frame)), frame), error = function(error) list())
  held <- c(held, unlist(Filter(rlang::is_bare_list, held), recursive = FALSE))
  unique(vapply(Filter(is_result, held), function(x) class(x)[1], ""))
}
