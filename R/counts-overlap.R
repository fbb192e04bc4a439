#' Where whales meet gear
#'
#' Multiplies each site's probability of an aggregation by the density of gear there. The product is
#' an index of relative risk: it ranks and compares sites, and is not a number of entanglements.
#'
#' A probability levels off at 1 while the whales go on rising, so the index's shares are not shares
#' of entanglement. To judge a closure, use [risk_map()]. `expected` is the site's expected count,
#' averaged over its rows, for the last of the responses in the chain, and for a unit of effort
#' unless `newdata` set the offset. It is the site's mean share of the total times the median total,
#' which a few extreme draws can't sway.
#'
#' @param aggregations (`data.frame`) From [aggregation_probability()] or [hotspots()], or a table
#'   of the sites' names and their `probability`.
#' @param sites (`data.frame`, `sf` or `NULL`) The sites' names, in the same column as in
#'   `aggregations`, and their positions. A site with several rows is at their mean. `NULL` takes
#'   the longitudes and latitudes of the data that `aggregations` came from.
#' @param gear (`gear_density`, `data.frame` or `sf`) From [gear_density()], or positions to pass to
#'   it.
#' @param ... (`any`) Passed to [gear_density()] when `gear` is positions: `bandwidth`, `weights`.
#' @param coords,units (`character` or `NULL`) As for [gear_density()], for `sites`, and for `gear`
#'   if it is positions. By default, the gear's.
#' @inheritParams gear_density
#' @return A data frame of class `overlap_risk`, in the order of `aggregations`: the site and its
#'   position, `probability`, `gear_density` for each square km, their product `risk`, and its
#'   `share` of the total. `lcl` and `ucl` belong to `risk`, where the probability had an interval,
#'   and take the gear as known. `expected` comes last, if `aggregations` is a whole result from a
#'   fit. `summary()` puts the riskiest first, and [plot()][count-maps] draws the map.
#' @examples
#' fit <- zip_fit(whales ~ block + (1 | site), sandlance, n.iter = 500, check = FALSE, seed = 1)
#' aggregations <- aggregation_probability(fit, by = "site", threshold = 3)
#' risk <- overlap_risk(aggregations, sandlance, simulated_gear, bandwidth = 2, weights = "lines")
#' head(summary(risk))
#' plot(risk)
#' @export
overlap_risk <- function(aggregations, sites = NULL, gear, ..., coords = NULL, units = NULL,
                         boundary = NULL, threads = NULL) {
  stop_if_missing(missing(aggregations), "aggregations")
  stop_if_missing(missing(gear), "gear")
  info <- if (inherits(aggregations, "count_table")) result_info(aggregations)
  chances <- as_chances(aggregations, info$by)
  if (inherits(gear, "gear_density")) {
    check_no_dots(...)
    gear <- check_parts(gear)
  } else {
    gear <- smooth_gear(gear, ..., coords = coords, units = units)
  }
  gear$boundary <- gear_boundary(gear, boundary)
  sites <- sites %||% info$sites
  check_class(sites, "data.frame", "a table of the sites' names and positions")
  positions <- positions_near_gear(gear, sites, coords, units, "sites")
  located <- locate_groups(chances$groups, sites, positions)
  density <- density_at(gear, located, threads)
  far <- if (all(density == 0)) raise_caution("no_gear_near", km = 8 * gear$bandwidth)
  risk <- chances$probability * density
  table <- data.frame(
    chances$groups, located,
    probability = chances$probability, gear_density = density, risk,
    share = if (any(risk > 0)) risk / sum(risk) else 0, check.names = FALSE
  )
  table[names(chances$limits)] <- lapply(chances$limits, `*`, density)
  expected <- expected_of(aggregations)
  if (!is.null(expected)) table$expected <- typical_counts(expected$draws)
  event <- info$event %||% "an aggregation"
  new_count_table(
    table, "overlap_risk",
    sprintf("Relative risk: P(%s) times %s for each square km", event, gear$unit),
    names(chances$groups),
    call = match.call(), event = event, gear = gear,
    from = list(aggregations, gear, sites, located), cautions = far
  )
}

smooth_gear <- function(gear, bandwidth = NULL, weights = NULL, ..., coords, units) {
  check_no_dots(...)
  gear_density(gear, bandwidth, weights, coords, units)
}

as_chances <- function(aggregations, by) {
  table <- as_table(aggregations, "probability")
  is_position <- fold_text(names(table)) %in% unlist(coordinate_names)
  by <- by %||% setdiff(names(table)[!is_position], c("probability", "lcl", "ucl"))
  by <- setdiff(by, names(table)[is_position])
  if (length(by) == 0) {
    stop_cetastat(c(
      "{.arg aggregations} has no column that names the sites.",
      i = "Give {.arg by} to {.fn aggregation_probability}."
    ), "column")
  }
  check_free_names(by, c("gear_density", "risk", "share", "expected"))
  chance <- function(column) as_numbers(table[[column]], column, min = 0, max = 1)
  limits <- rlang::set_names(intersect(c("lcl", "ucl"), names(table)))
  list(groups = table[by], probability = chance("probability"), limits = lapply(limits, chance))
}

#' @export
summary.overlap_risk <- function(object, ...) {
  ranked_by(object, "risk")
}
