# What any fitted detection function, of one observer or two, tells the steps after it.

#' Values of a fitted detection function
#'
#' @param detection (`list`) The detection function.
#' @param curves (`integer` or `data.frame`) For each value wanted, the number of a fitted curve, as
#'   in `detection$scale$curve`, or a row of covariates.
#' @param distance (`numeric` or `NULL`) One distance, or one for each value. By default, the right
#'   truncation.
#' @param integrate (`logical(1)`) `FALSE` gives g at `distance`. `TRUE` gives the chance that a
#'   group in the covered area is seen, and is no further than `distance`.
#' @return `value`, and its `gradient` in the working parameters, with a row for each.
#' @noRd
detection_values <- function(detection, curves, distance = NULL, integrate = TRUE) {
  UseMethod("detection_values")
}

#' @export
detection_values.default <- function(detection, curves, distance = NULL, integrate = TRUE) {
  design <- if (is.data.frame(curves)) {
    new_scale_design(detection$scale, curves)
  } else {
    detection$scale$design[curves, , drop = FALSE]
  }
  right <- detection$model$right
  result <- cpp_distance_curves(
    core_model(detection), detection$working$estimate, t(design),
    rep_len((distance %||% right) / right, nrow(design)), integrate
  )
  list(value = result[, 1], gradient = result[, -1, drop = FALSE])
}

#' The same for every curve at every distance, as a matrix of values with a column a curve
#' @noRd
detection_grid <- function(detection, curves, distance, integrate) {
  curves <- rep(curves, each = length(distance))
  matrix(detection_values(detection, curves, distance, integrate)$value, length(distance))
}

count_curves <- function(detection) {
  max(detection$scale$curve)
}

#' The variance, by the delta method, of each quantity whose gradient is a row of `gradient`
#' @noRd
detection_variance <- function(detection, gradient) {
  rowSums((gradient %*% detection$working$vcov_root)^2)
}

#' The chance of detection, and its error, for a model that is built on a detection function
#'
#' @param detection (`detection_fit`) Of one observer or two.
#' @param newdata (`data.frame` or `NULL`) Rows with the columns that `detection_covariates()`
#'   names. By default, the sightings that count towards abundance: `detection$sightings`, whose
#'   `row` is their row in the data.
#' @return A list:
#'   - `p`: for each row, the chance of seeing a group that is within the truncation. For two
#'     observers it includes the height at distance 0.
#'   - `gradient`: that of log p in the working parameters, with a row for each row.
#'   - `covariance`: that of those parameters, and `root`, such that it is `tcrossprod(root)`. The
#'     error of log p is `gradient %*% root` times standard normals. A uniform key has no columns.
#' @noRd
detection_terms <- function(detection, newdata = NULL) {
  detection <- check_detection(detection)
  values <- detection_values(detection, newdata %||% detection$scale$curve)
  root <- detection$working$vcov_root
  list(
    p = values$value, gradient = values$gradient / values$value, covariance = tcrossprod(root),
    root = root
  )
}

#' The columns on which p depends, which never include `distance`
#' @inheritParams detection_terms
#' @noRd
detection_covariates <- function(detection) {
  names(detection$scale$values)
}
