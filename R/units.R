# Lengths and areas that carry their unit, as the units package and sf make them. Here a unit is
# known by its size in metres, and a unit of area by the side of its square.

#' A length or an area as plain numbers in some unit
#' @param x (`any`) Anything that carries no unit is returned as it is.
#' @param metres (`numeric(1)`) The size of the unit wanted, or `NA` if the data do not state it.
#' @param area (`logical(1)`) Whether `x` is an area.
#' @param arg (`character(1)`) Its name in messages.
#' @noRd
in_unit <- function(x, metres = 1000, area = FALSE, arg = caller_arg(x)) {
  if (!inherits(x, "units")) {
    return(x)
  }
  own <- carried_metres(x, area, arg)
  if (is.na(metres)) {
    stop_cetastat(c(
      "{.arg {arg}} is in {units::deparse_unit(x)}, but the survey does not state its own unit.",
      i = "Give plain numbers in the survey's unit, or give the survey's columns their units too."
    ), "units")
  }
  units::drop_units(x) * (own / metres)^(1 + area)
}

#' The size of the unit that a length or an area carries, or `NA` if it carries none
#' @inheritParams in_unit
#' @noRd
carried_metres <- function(x, area = FALSE, arg = caller_arg(x)) {
  if (!inherits(x, "units")) {
    return(NA_real_)
  }
  check_installed("units", "convert what carries units")
  if (any(units(x)$numerator %in% c("nm", "nmi"))) {
    stop_cetastat(c(
      "{.arg {arg}} is in {units::deparse_unit(x)}, whose n the units package reads as nano.",
      i = "Its name for nautical miles is {.val nmile}."
    ), "units")
  }
  metres <- udunits_metres(units(x), area)
  if (is.na(metres)) {
    stop_cetastat(
      "{.arg {arg}} must be {if (area) 'an area' else 'a length'}, but is in
       {units::deparse_unit(x)}.", "units"
    )
  }
  metres
}

#' @param unit (`symbolic_units` or `character(1)`) A unit as the units package knows it.
#' @inheritParams in_unit
#' @noRd
udunits_metres <- function(unit, area) {
  size <- tryCatch(error = function(error) NA, {
    one <- units::set_units(1, units::as_units(unit), mode = "standard")
    units::set_units(one, if (area) "m^2" else "m", mode = "standard")
  })
  as.numeric(size)^(1 / (1 + area))
}

#' The size of the unit of a projection, or `NA` if it has none
#' @param crs (`character(1)` or `NULL`) The projection.
#' @noRd
crs_metres <- function(crs) {
  if (length(crs) == 0 || is.na(crs)) {
    return(NA_real_)
  }
  if (!is.null(crs_centre(crs))) {
    return(1000)
  }
  tryCatch(carried_metres(sf::st_crs(crs)$ud_unit), error = function(error) NA_real_)
}
