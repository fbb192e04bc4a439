# Nothing makes a `site_clearance` now. One that was stored opens as a table under a heading.

#' @export
print.site_clearance <- function(x, ...) {
  print.entanglement_table(x, ...)
}

#' @export
summary.site_clearance <- function(object, ...) {
  plain_table(object)[object$clear, ]
}

#' @export
as.data.frame.site_clearance <- function(x, ...) {
  plain_table(x)
}
