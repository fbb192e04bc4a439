# Format 2 knew no total's year, and did not look at its distance from the transects.
#' @export
upgrade_from_2.surface_abundance <- function(x) {
  labels <- colnames(attr(x, "cetastat")$draws)
  attr(x, "cetastat")[c("years", "yearly", "checked")] <- list(
    structure(rep(NA_real_, length(labels)), names = labels), list(), character()
  )
  x
}

# A refit is made as a new call would be, with a level for each year.
#' @export
upgrade_from_2.density_surface <- function(x) {
  attr(x, "cetastat")$surface$given$pool_years <- FALSE
  NextMethod()
}
