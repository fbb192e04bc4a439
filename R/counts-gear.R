#' The density of fishing gear
#'
#' A Gaussian kernel density of gear positions, in gear for each square kilometre.
#'
#' Longitudes and latitudes are used on the sphere, without a map projection, so the result holds at
#' any latitude and across the 180th meridian. The density is summed directly at each place, not
#' read from a grid, and is zero beyond eight bandwidths from all gear. There is no correction for
#' coasts or for the edge of the area in which gear was reported.
#'
#' @param gear (`data.frame` or `sf`) A row for each position. An sf layer holds points, in any
#'   known coordinate reference system, with its axes in the order that `sf::st_axis_order()` sets.
#' @param bandwidth (`numeric(1)` or `NULL`) The kernel's standard deviation, in km. The default is
#'   Scott's rule, the positions' standard deviation times `n^(-1/6)`, which smooths separate
#'   fishing grounds too much. Choose it from how far whales and gear move, if you can.
#' @param weights (`character(1)`, `numeric` or `NULL`) The amount of gear at each position, such as
#'   its vertical lines: the name of a column, or a number for each row. By default, one.
#' @param coords (`character(2)` or `NULL`) The columns of the position, east then north. By default
#'   they are `lon` (`long`, `longitude`) and `lat` (`latitude`), or else `x` (`easting`) and `y`
#'   (`northing`), in any letter case.
#' @param units (`character(1)` or `NULL`) `"degrees"`, `"km"` or `"m"`. By default, degrees for
#'   longitude and latitude, and km for `x` and `y`. An `x` and `y` that look like degrees bring a
#'   warning unless `units` is given. Projected positions are returned in km. Longitudes may run
#'   from 0 to 360, and are returned from -180 to 180.
#' @param boundary (`data.frame`, `sf` or `NULL`) An outline to draw on maps, such as a sanctuary's:
#'   sf polygons or lines, or a table of positions along it, with a column `group` if it has several
#'   parts. It does not change the density.
#' @param object,x (`gear_density`) The result.
#' @param newdata (`data.frame` or `sf`) The places. `coords` and `units` default to the gear's.
#' @param n (`integer(1)`) The number of cells along the longer side of the grid.
#' @param ... (`any`) Not used.
#' @inheritParams cetastat-parallel
#' @return A `gear_density`. `predict()` gives the density at each place, `as.data.frame()` a grid
#'   of positions and their `density`, `summary()` one row on the gear and the kernel, and
#'   [plot()][count-maps] a map.
#' @seealso [overlap_risk()]
#' @examples
#' density <- gear_density(simulated_gear, bandwidth = 2, weights = "lines")
#' density
#' predict(density, data.frame(lon = -70.26, lat = 42.15))
#' plot(density)
#' @export
gear_density <- function(gear, bandwidth = NULL, weights = NULL, coords = NULL, units = NULL,
                         boundary = NULL) {
  stop_if_missing(missing(gear), "gear")
  positions <- as_positions(gear, coords, units, "gear")
  amounts <- gear_weights(gear, weights, nrow(positions))
  bandwidth <- in_unit(bandwidth)
  if (!is.null(bandwidth)) check_number(bandwidth, min = 0.001, max = 2000)
  result <- list(
    positions = positions, weights = amounts,
    bandwidth = bandwidth %||% scott_bandwidth(positions, amounts),
    unit = if (is.character(weights)) weights else "gear", coords = coords, units = units
  )
  result$boundary <- gear_boundary(result, boundary)
  new_result(result, "gear_density", match.call(),
    default_bandwidth = is.null(bandwidth), from = list(gear, positions)
  )
}

gear_weights <- function(gear, weights, n) {
  if (is.null(weights)) {
    return(rep(1, n))
  }
  column <- "weights"
  if (rlang::is_string(weights)) {
    column <- paste0("gear$", weights)
    weights <- as_table(gear, weights, strict = FALSE)[[weights]]
  }
  check_argument(length(weights) == n, weights, "a column's name, or a number for each row of gear")
  weights <- as_numbers(weights, column, min = 0, max = 1e100)
  if (all(weights == 0)) stop_cetastat("{.field {column}} is zero in every row.", "value")
  weights
}

scott_bandwidth <- function(positions, weights) {
  share <- weights / sum(weights)
  points <- in_space(positions)
  deviations <- sweep(points, 2, colSums(share * points))
  bandwidth <- sqrt(sum(share * deviations^2) / 2) * sum(share^2)^(1 / 6)
  if (bandwidth < 0.001) {
    stop_cetastat(c(
      "All the gear is in one place, so a bandwidth can't be chosen from its spread.",
      i = "Give {.arg bandwidth}, in km."
    ), "value")
  }
  bandwidth
}

# Another table is read as the gear was, where it has the same columns.
inherited_coords <- function(density, table) {
  if (all(fold_text(density[["coords"]] %||% "") %in% fold_text(names(table)))) density[["coords"]]
}

gear_boundary <- function(density, boundary) {
  as_boundary(
    boundary, density$positions, inherited_coords(density, boundary), density[["units"]]
  ) %||% density$boundary
}

positions_near_gear <- function(density, table, coords, units, arg) {
  taken <- units %||% density[["units"]]
  positions <- matching_positions(
    table, density$positions, coords %||% inherited_coords(density, table), taken, arg
  )
  if (is.null(units) && !is_geographic(positions) && far_from_gear(density, positions)) {
    given <- positions * if (identical(taken, "m")) 1000 else 1
    if (may_be_degrees(given$x, given$y)) {
      positions <- set_cautions(positions, signal_cautions(degrees_caution(arg, taken %||% "km")))
    }
  }
  positions
}

# So far that they can hardly be on the gear's grid.
far_from_gear <- function(density, positions) {
  gaps <- mapply(function(gear, other) {
    max(min(gear) - max(other), min(other) - max(gear))
  }, density$positions, positions)
  max(gaps) > max(100, 8 * density$bandwidth)
}

density_at <- function(density, positions, threads = NULL) {
  cpp_counts_kernel_density(
    in_space(density$positions), density$weights, density$bandwidth, in_space(positions),
    resolve_threads(threads), progress_reporter("Smoothing gear")
  )
}

#' @rdname gear_density
#' @export
predict.gear_density <- function(object, newdata, coords = NULL, units = NULL, ...,
                                 threads = NULL) {
  object <- upgrade_result(object)
  check_no_dots(...)
  stop_if_missing(missing(newdata), "newdata")
  density_at(object, positions_near_gear(object, newdata, coords, units, "newdata"), threads)
}

#' @rdname gear_density
#' @export
as.data.frame.gear_density <- function(x, ..., n = 100, threads = NULL) {
  x <- upgrade_result(x)
  check_number(n, min = 2, max = 2000, whole = TRUE)
  grid <- density_grid(x, map_frame(x$positions, 3 * x$bandwidth), n, threads)
  if (is_geographic(grid)) grid$lon <- wrap_longitude(grid$lon)
  grid
}

#' The density at the centres of cells that are about square
#' @param density (`gear_density`) The density.
#' @param frame (`list`) From `map_frame()`.
#' @inheritParams gear_density
#' @noRd
density_grid <- function(density, frame, n, threads = NULL) {
  sides <- vapply(frame$limits, diff, 0) * c(1, frame$aspect)
  centres <- Map(function(ends, cells) {
    ends[1] + diff(ends) * (seq_len(cells) - 0.5) / cells
  }, frame$limits, pmax(2, round(n * sides / max(sides))))
  grid <- expand.grid(centres, KEEP.OUT.ATTRS = FALSE)
  cbind(grid, density = density_at(density, grid, threads))
}

describe_gear <- function(x) {
  cli::pluralize(
    "Kernel density of {format_number(sum(x$weights))} {x$unit} at ",
    "{format_number(nrow(x$positions))} {cli::qty(nrow(x$positions))}position{?s}",
    if (is_geographic(x$positions)) ", " else " on a flat grid, ",
    "with a bandwidth of {format_number(x$bandwidth)} km"
  )
}

#' @export
print.gear_density <- function(x, ...) {
  x <- upgrade_result(x)
  writeLines(strwrap(describe_gear(x), getOption("width")))
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @export
summary.gear_density <- function(object, ...) {
  grid <- as.data.frame(object)
  peak <- grid[which.max(grid$density), ]
  data.frame(
    positions = nrow(object$positions), total = sum(object$weights), bandwidth = object$bandwidth,
    peak_density = peak$density, peak[1:2], row.names = NULL
  )
}

#' Simulated trap-pot gear
#'
#' Invented positions of trap-pot trawls around the invented sites of [sandlance], densest in the
#' south. No row is a real observation: the trip reports that Silva, Wiley and Fay used are not
#' public.
#'
#' @format A data frame with a row for each trawl:
#' \describe{
#'   \item{lon, lat}{Its position, in decimal degrees.}
#'   \item{traps}{The traps on it.}
#'   \item{lines}{Its vertical lines to the surface, one or two.}
#' }
#' @source Simulated by `data-raw/counts-gear.R` in the package's repository.
#' @examples
#' gear_density(simulated_gear, bandwidth = 2, weights = "lines")
"simulated_gear"
