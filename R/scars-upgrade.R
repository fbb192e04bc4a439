# Format 1 knew only the stock without chance, and did not ask whether a study could be done.
upgrade_scar_studies <- function(x) {
  x$stochastic <- logical(nrow(x))
  x <- with_feasibility(x)
  doubts <- study_doubts(plain_table(x))
  attr(x, "cetastat")$cautions <- merge_cautions(doubts$faults, doubts$remarks)
  x
}

#' @export
upgrade_from_1.scar_power <- function(x) {
  upgrade_scar_studies(x)
}

#' @export
upgrade_from_1.scar_sample_size <- function(x) {
  upgrade_scar_studies(x)
}

# Format 1 kept the fitter's own `warnings`, and took a whale's photos for independent.
#' @export
upgrade_from_1.scar_model <- function(x) {
  attr(x, "cetastat")$cautions <- merge_cautions(
    convergence = if (length(x$warnings) > 0) {
      paste("The model may not have converged:", paste(x$warnings, collapse = "; "))
    },
    if (inherits(x, "scar_gam")) independent_photos_caution
  )
  x$warnings <- NULL
  x
}
