#' Map a density surface
#'
#' `predict()` gives the density and abundance in each cell of a grid, with all of their
#' uncertainty. `plot()` maps the density beside its coefficient of variation.
#'
#' Estimates are posterior medians, which do not add up: for a total, use [surface_abundance()], or
#' `summary()` of the prediction.
#'
#' @section The grid:
#' It has the formula's covariates, and positions and areas in the units of the segments. If those
#' were cut from longitude and latitude, give the grid's too: it is then put on their projection,
#' and its areas are in square kilometres. The cells of an sf layer are taken at their centres, and
#' polygons need no column of areas.
#'
#' It is an error if the grid lies far from the survey, is on another projection, or has areas that
#' are out of all proportion to the area searched. A warning says if over a tenth of the animals lie
#' in `extrapolated` cells: see [surface_abundance()]. If the survey covers several years, a grid
#' with no `year` is predicted for the latest.
#'
#' @section The draws:
#' A prediction holds the fit, and makes the draws of any cells again when they are needed, so a map
#' of risk has their joint uncertainty in little memory. They follow the rows if you add columns
#' with `$<-`, choose or sort rows, or join predictions with [rbind()]. A row whose `abundance` was
#' changed has lost them, which is an error when they are needed. `as.data.frame()`, [merge()],
#' [transform()] and [cbind()] return a plain table without them.
#'
#' @param object (`density_surface`) From [fit_surface()]. For `summary()`, the prediction.
#' @param grid (`data.frame` or `sf`) The cells. Without it, the segments' counts are predicted, as
#'   by [predict.zip_fit()].
#' @param area (`character(1)` or `numeric`) The column of their areas, or the areas.
#' @param check (`logical(1)`) Whether to check the grid's units and projection.
#' @param newdata (`data.frame`, `sf` or `NULL`) Another name for `grid`.
#' @param x (`surface_prediction`) The prediction.
#' @param by (`character` or `NULL`) Columns that make rows of maps, or regions to sum. By default,
#'   `plot()` looks for one if each place comes several times.
#' @param survey (`logical(1)`) Whether to draw the segments and their counts.
#' @inheritParams fitted.zip_fit
#' @return A `surface_prediction`: the grid, with `density`, `abundance`, its `cv`, its interval
#'   `lcl` and `ucl`, and whether the cell is `extrapolated`. A column of the grid with one of those
#'   names gets the ending `_grid`. An sf layer stays one, and gains its cells' positions.
#' @examples
#' survey <- segment_transects(simulated_survey$effort, simulated_survey$sightings, length = 10)
#' detection <- fit_detection(survey$observations, truncation = 4)
#' surface <- fit_surface(count ~ poly(depth, 2), detection, survey, n.iter = 1000, seed = 1)
#' map <- predict(surface, simulated_survey$grid)
#' map
#' plot(map)
#' @export
predict.density_surface <- function(object, grid = newdata, area = "area", level = 0.95,
                                    re_formula = NULL, scale_latent = NULL, check = TRUE, ...,
                                    newdata = NULL, seed = NULL, threads = NULL) {
  if (is.null(grid)) {
    return(predict.zip_fit(object, ...,
      re_formula = re_formula, scale_latent = scale_latent, level = level, seed = seed,
      threads = threads
    ))
  }
  if (any(c("response", "type") %in% ...names())) {
    stop_cetastat(c(
      "{.fn predict} of a surface gives the abundance of {.field count}, with no other choice.",
      i = "For another response or {.arg type}, use {.code augment(surface, grid)}."
    ), "argument")
  }
  check_no_dots(...)
  check_level(level)
  is_again <- inherits(grid, "surface_prediction")
  if (is_again) grid <- without_draws(grid)[setdiff(names(grid), prediction_columns)]
  asked <- grid_query(object, grid, area, re_formula, scale_latent, check, seed)
  query <- asked$query
  cells <- query_summary(
    query, threads, c(0.5, interval_probs(level)),
    least = numeric(length(query$rows))
  )
  outside <- outside_survey(object, query$data, re_formula)
  has_area <- asked$area > 0
  estimates <- list(
    density = cells[, 3] / query$data$effective_area, abundance = cells[, 3] * has_area,
    cv = cells[, 2] / cells[, 1], lcl = cells[, 4] * has_area, ucl = cells[, 5] * has_area,
    extrapolated = outside$grade > 0
  )
  share <- function(grade) sum(proportions(estimates$abundance)[outside$grade >= grade])
  own <- signal_cautions(extrapolation_cautions(share(1), share(2), "Total", outside))
  new_whale_prediction(
    grid_with(grid, asked$cells, estimates), "abundance", object, query,
    list(response = "count", re_formula = re_formula, scale_latent = scale_latent),
    "surface_prediction",
    call = match.call(), level = level,
    from = list(checked_fit(object)), cautions = c(query$cautions, own)
  )
}

prediction_columns <- c("density", "abundance", "cv", "lcl", "ucl", "extrapolated")

#' The user's grid with some more columns
#' @param cells (`data.frame`) From `read_grid_cells()`.
#' @param estimates (`list`) The columns.
#' @inheritParams predict.density_surface
#' @noRd
grid_with <- function(grid, cells, estimates) {
  is_layer <- inherits(grid, c("sf", "sfc"))
  table <- if (is_layer) cells else cells[seq_along(grid)]
  is_taken <- names(table) %in% names(estimates)
  names(table)[is_taken] <- paste0(names(table)[is_taken], "_grid")
  table[names(estimates)] <- estimates
  if (!is_layer) {
    return(table)
  }
  column <- attr(grid, "sf_column") %||% "geometry"
  table[[column]] <- sf::st_geometry(grid)
  sf::st_sf(table, sf_column_name = column)
}

#' @rdname predict.density_surface
#' @export
summary.surface_prediction <- function(object, by = NULL, ..., threads = NULL) {
  info <- result_info(object)
  check_no_dots(...)
  table <- as_table(object, arg = "object")
  parts <- prediction_queries(object, seq_len(nrow(table)), min(vapply(info$fits, count_draws, 0)))
  cautions <- cautions_of(object)
  # Rows that still have their positions are judged afresh.
  if (length(readable_places(table)) > 0) cautions <- cautions_in_region(cautions, NULL)
  new_surface_abundance(parts, read_regions(by, table), table, info$fits, info$level, threads,
    cautions = cautions, call = match.call(), seed = info$seed
  )
}

#' @export
as_uncertain.surface_prediction <- function(x, arg, ...) {
  as_uncertain(summary.surface_prediction(x), arg, ...)
}
