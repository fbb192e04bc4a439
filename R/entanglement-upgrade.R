# Format 1 kept cautions without their kinds, as `notes`. Of an extrapolation's notes, those that
# were not also `caveats` concerned only its interval.
notes_as_cautions <- function(x) {
  info <- attr(x, "cetastat")
  notes <- as.character(info$notes)
  of_interval <- inherits(x, c("interview_extrapolation", "chapman_estimate")) &
    !notes %in% info$caveats
  info[c("notes", "caveats")] <- NULL
  info$cautions <- stats::setNames(notes, c("stored", "interval")[1 + of_interval])
  attr(x, "cetastat") <- info
  x
}

#' @export
upgrade_from_1.entanglement_table <- function(x) {
  notes_as_cautions(x)
}

#' @export
upgrade_from_1.incident_matches <- function(x) {
  notes_as_cautions(x)
}

#' @export
upgrade_from_1.risk_regression <- function(x) {
  notes_as_cautions(x)
}
