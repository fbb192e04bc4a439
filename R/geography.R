earth_radius_km <- 6371.0088

# Longitudes run from -180 to 180, or from 0 to 360.
degree_ranges <- list(lon = c(-180, 360), lat = c(-90, 90))

#' A column of longitudes or latitudes, in decimal degrees from -180 to 180
#' @param x (`vector`) The column.
#' @param column (`character(1)`) Its name.
#' @param axis (`character(1)`) `"lon"` or `"lat"`.
#' @param allow_missing (`logical(1)`) Whether it may hold `NA`.
#' @noRd
as_degrees <- function(x, column, axis, allow_missing = FALSE) {
  degrees <- as_numbers(x, column,
    min = degree_ranges[[axis]][1], max = degree_ranges[[axis]][2], allow_missing = allow_missing,
    hint = "Positions must be in decimal degrees."
  )
  if (axis == "lon") wrap_longitude(degrees) else degrees
}

#' Whether coordinates of unstated units may well be longitudes and latitudes
#'
#' A national grid's kilometres are too large for degrees, and a local grid has its origin in or
#' beside the study. GIS programs write degrees under the capitals `X` and `Y`, so those are doubted
#' wherever they lie.
#'
#' @param x,y (`numeric`) The coordinates.
#' @param names (`character(2)`) Their columns' names.
#' @noRd
may_be_degrees <- function(x, y, names = c("x", "y")) {
  ranges <- cbind(range(x), range(y))
  limits <- do.call(cbind, degree_ranges)
  in_range <- all(ranges[1, ] >= limits[1, ] & ranges[2, ] <= limits[2, ])
  from_origin <- max(ranges[1, ], -ranges[2, ])
  is_local <- from_origin <= max(5, 0.1 * diff(ranges))
  in_range && all(fold_text(names) == c("x", "y")) && (!is_local || all(names == c("X", "Y")))
}

#' The direction of the mean of some longitudes, about which a study is in one piece
#' @inheritParams wrap_longitude
#' @noRd
central_longitude <- function(lon) {
  atan2(mean(sinpi(lon / 180)), mean(cospi(lon / 180))) * 180 / pi
}

#' Longitudes moved by whole turns to within 180 degrees of a centre
#' @param lon,centre (`numeric`) Degrees.
#' @noRd
wrap_longitude <- function(lon, centre = 0) {
  lon - 360 * round((lon - centre) / 360)
}
