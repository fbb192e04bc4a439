earth_radius_km <- 6371.0088

#' A column of longitudes or latitudes, in decimal degrees
#' @param x (`vector`) The column.
#' @param column (`character(1)`) Its name.
#' @param axis (`character(1)`) `"lon"` or `"lat"`.
#' @param allow_missing (`logical(1)`) Whether it may hold `NA`.
#' @noRd
as_degrees <- function(x, column, axis, allow_missing = FALSE) {
  limit <- c(lon = 180, lat = 90)[[axis]]
  as_numbers(x, column,
    min = -limit, max = limit, allow_missing = allow_missing,
    hint = "Positions must be in decimal degrees."
  )
}

#' Longitudes moved by whole turns to within 180 degrees of a centre
#' @param lon,centre (`numeric`) Degrees.
#' @noRd
wrap_longitude <- function(lon, centre = 0) {
  lon - 360 * round((lon - centre) / 360)
}
