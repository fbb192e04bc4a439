#' @rdname augment.zip_fit
#' @export
augment.detection_fit <- function(x, newdata = NULL, type = "probability", ...) {
  x <- upgrade_result(x)
  predictions <- predict.detection_fit(x, newdata, type, ...)
  if (is.null(newdata)) {
    newdata <- x$sightings[c("row", "distance")]
    newdata[names(x$scale$values)] <- x$scale$values
  }
  beside_rows(as_table(newdata), predictions)
}
