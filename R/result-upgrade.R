# The layout of stored results. What users saved must keep opening, so a change of layout raises
# this number and adds a step to `upgrade_result()`.
result_format <- 2L

#' A result in the present format
#'
#' Every method of a result, and every function that takes one, passes it through here first,
#' directly or by `result_info()`. A model is an environment, and is upgraded in place.
#'
#' @param x (`any`) A result of any released format.
#' @noRd
upgrade_result <- function(x) {
  info <- attr(x, "cetastat", exact = TRUE)
  if (!is.list(info) || !rlang::is_scalar_integerish(info[["format"]], finite = TRUE)) {
    stop_cetastat(c(
      "This {.cls {class(x)[1]}} has lost the details that it was made with.",
      i = "Use the whole result, not a selection of its columns."
    ), "format")
  }
  if (info$format == result_format) {
    return(x)
  }
  if (info$format > result_format) {
    stop_cetastat(c(
      "This {.cls {class(x)[1]}} was saved by cetastat {info$version}, in format {info$format}.",
      i = "This version reads formats up to {result_format}. Update cetastat."
    ), "format")
  }
  # Raised first, so that a step may use the result's own methods.
  attr(x, "cetastat")$format <- result_format
  # A model that is too damaged to upgrade keeps its format.
  withCallingHandlers(upgrade_from_1(x), error = function(error) attr(x, "cetastat") <- info)
}

#' Turn the layout of format 1 into that of format 2
#'
#' A module whose layouts changed has its methods in `<module>-upgrade.R`.
#'
#' @inheritParams upgrade_result
#' @noRd
upgrade_from_1 <- function(x) {
  UseMethod("upgrade_from_1")
}

#' @export
upgrade_from_1.default <- function(x) {
  x
}
