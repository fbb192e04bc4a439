# Format 2 kept a second copy of the cautions about the model's form.
#' @export
upgrade_from_2.recapture_fit <- function(x) {
  attr(x, "cetastat")$spec$cautions <- NULL
  x
}

# Format 2 did not keep the deaths of each interval, so these cover no period.
#' @export
upgrade_from_2.detected_share <- function(x) {
  attr(x, "cetastat")$intervals <- data.frame(start = numeric(), years = numeric())
  attr(x, "cetastat")$deaths <- matrix(0, length(attr(x, "cetastat")$draws), 0)
  x
}
