# Format 1 drew all k of a stratum's k transects, and kept nothing by which to widen its limits.
#' @export
upgrade_from_1.abundance_bootstrap <- function(x) {
  x$cautions <- merge_cautions(x$cautions, c(stored = paste(
    "This bootstrap was saved by an earlier version, whose intervals are too narrow where",
    "transects or sightings are few. Run bootstrap_abundance() again."
  )))
  x
}

#' The degrees of freedom of a result's limits. One of format 1 keeps the normal limits that it had.
#' @param x (`detection_fit` or `g0_estimate`) The result.
#' @noRd
stored_df <- function(x) {
  x[["limits_df"]] %||% Inf
}

#' What an estimate was corrected for. One that does not say had only g(0).
#' @param x (`abundance_estimate`) The result.
#' @noRd
stored_correction <- function(x) {
  x[["correction"]] %||% describe_correction(x$g0)
}
