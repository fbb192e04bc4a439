# Format 2 kept a second copy of the cautions about the model's form.
#' @export
upgrade_from_2.recapture_fit <- function(x) {
  attr(x, "cetastat")$spec$cautions <- NULL
  x
}
