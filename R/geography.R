earth_radius_km <- 6371.0088

# Longitudes run from -180 to 180, or on past the 180th meridian in either direction.
degree_ranges <- list(lon = c(-360, 360), lat = c(-90, 90))

#' A column of longitudes or latitudes, in decimal degrees from -180 to 180
#' @param x (`vector`) The column.
#' @param column (`character(1)`) Its name.
#' @param axis (`character(1)`) `"lon"` or `"lat"`.
#' @param allow_missing (`logical(1)`) Whether it may hold `NA`.
#' @noRd
as_degrees <- function(x, column, axis, allow_missing = FALSE) {
  if (is.character(x) || is.factor(x)) x <- written_degrees(x, column, axis)
  degrees <- as_numbers(x, column,
    min = degree_ranges[[axis]][1], max = degree_ranges[[axis]][2], allow_missing = allow_missing,
    hint = "Positions must be in decimal degrees."
  )
  if (axis == "lon") wrap_longitude(degrees) else degrees
}

#' Positions as a log has them, such as `N21:30.00`, `68 51.000' W` or `68.85W`, in decimal degrees
#' @inheritParams as_degrees
#' @noRd
written_degrees <- function(x, column, axis) {
  sides <- if (axis == "lon") c("E", "W") else c("N", "S")
  text <- toupper(trimws(chartr(",\u00a0\u2212", ". -", as_utf8(x))))
  marks <- "[ :'\"\u00b0\u00ba\u02da\u00b4\u2019\u201d\u2032\u2033]"
  parts <- capture_groups(text, sprintf(
    "^([-+%1$s]?) *%2$s(?:%3$s+%2$s)?(?:%3$s+%2$s)?%3$s*([%1$s]?)$",
    paste(sides, collapse = ""), "([0-9]+(?:[.][0-9]*)?)", marks
  ))
  side <- paste0(parts[, 1], parts[, 5])
  number <- matrix(as.numeric(parts[, 2:4]), ncol = 3)
  number[is.na(number) & !is.na(number[, 1])] <- 0
  # Only the last number may have a fraction.
  is_sound <- nchar(side) <= 1 & number[, 2] < 60 & number[, 3] < 60 &
    rowSums(number[, 1:2, drop = FALSE] %% 1 * number[, 2:3, drop = FALSE]) == 0
  check_rows(
    !is_sound %in% TRUE & !text %in% c(NA, ""), x, column,
    paste("hold", if (axis == "lon") "longitudes" else "latitudes"),
    sprintf("Write them like -68.85, 68.85%1$s or 68 51.0 %1$s.", sides[2]), "type"
  )
  check_rows(
    side == "" & any(side %in% sides) & number[, 1] > 0, x, column,
    sprintf("say %s or %s in every row, or in none", sides[1], sides[2])
  )
  c(number %*% 60^-(0:2)) * ifelse(side %in% c("-", sides[2]), -1, 1)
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

equal_area_format <- "+proj=laea +lon_0=%.1f +lat_0=%.1f +R=6371008.8 +units=km"

# The longitude and latitude at the middle of one of those projections, or NULL for any other.
crs_centre <- function(crs) {
  centre <- as.numeric(unlist(regmatches(crs, gregexpr("(?<=_0=)-?\\d+\\.\\d", crs, perl = TRUE))))
  if (length(centre) == 2 && crs == sprintf(equal_area_format, centre[1], centre[2])) centre
}
