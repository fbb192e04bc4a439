#' The columns on which a surface's density depends
#' @param surface (`density_surface`) The fit.
#' @param re_formula (`formula`, `NA` or `NULL`) As for `fitted()`.
#' @return `all` of them, and those that are `numbers` with a range.
#' @noRd
surface_columns <- function(surface, re_formula = NULL) {
  spec <- reduced_spec(fit_spec(surface), "count", "response", re_formula)
  groups <- c(random_terms(spec$responses), map_terms(spec, function(term, ...) term["group"]))
  groups <- unlist(lapply(groups, function(term) c(term$columns, term$by$column)))
  linear <- lapply(spec$responses, function(one) {
    c(linear_columns(one$fixed, offset = one$name == "count"), one$availability$columns)
  })
  others <- map_terms(spec, function(term, ...) {
    if (term$kind != "error") setdiff(term$columns, term[["group"]]$columns)
  })
  covariates <- setdiff(c(unlist(linear), others), "effective_area")
  has_range <- function(x) !is_categorical(x) && NCOL(x) == 1
  list(
    all = union(covariates, groups), numbers = names(Filter(has_range, spec$data[covariates]))
  )
}

#' A grid as a plain table, with positions like those of the survey, and each cell's area
#' @inheritParams predict.density_surface
#' @inheritParams surface_columns
#' @return The `cells` and their `area`.
#' @noRd
read_grid_cells <- function(surface, grid, area, check = TRUE, arg = "grid") {
  segments <- fit_spec(surface)$data
  crs <- if (!is.null(segments[["crs"]])) as.character(segments$crs[1])
  is_ours <- !is.null(crs) && !is.null(crs_centre(crs))
  cells <- if (inherits(grid, c("sf", "sfc"))) {
    layer_cells(grid, segments, crs, area, arg)
  } else {
    as_table(grid, arg = arg)
  }
  degrees <- if (is_ours) places_in(cells, "degrees")
  if (!is.null(degrees)) {
    projected <- project_places(degrees, crs)
    if (check) check_projection(places_in(cells, "projected"), projected, 0.01, segments, arg)
    cells <- with_places_of(cells, projected, "projected")
  }
  if (rlang::is_string(area) && !fold_text(area) %in% fold_text(names(cells))) {
    stop_cetastat(c(
      "{.arg {arg}} has no column {.field {area}}.",
      i = "New rows of a surface are cells, and each needs its area, in the survey's unit."
    ), "column")
  }
  areas <- by_segment(area, cells, "area",
    min = 0, table_arg = arg, side = cell_metres(surface, column_or_values(area, cells, arg))
  )
  if (check) check_grid(surface, cells, if (!identical(area, 1)) areas, is_ours, arg)
  list(cells = cells, area = areas)
}

# The unit of a surface's areas. A survey that states none is taken to agree with square km.
cell_metres <- function(surface, area) {
  side <- area_metres(fit_spec(surface)$data, surface_info(surface)$given)
  if (is.na(side) && isTRUE(all.equal(carried_metres(area, TRUE), 1000))) 1000 else side
}

layer_cells <- function(grid, segments, crs, area, arg) {
  layer <- read_layer(grid, c("POLYGON", "POINT"), arg)
  cells <- as_table(layer$table, arg = arg)
  has_both <- !is.null(crs) && !is.null(layer$crs)
  is_ours <- has_both && !is.null(crs_centre(crs))
  if (has_both && !is_ours) check_layer_projection(grid, layer, crs, arg)
  centres <- layer_centres(layer$geometry)
  place <- function(cells, points, kind) {
    with_places_of(cells, sf::st_coordinates(points), kind, names(segments))
  }
  if (!is.null(layer$crs)) cells <- place(cells, sf_in_degrees(centres, arg), "degrees")
  is_flat <- !is_ours && layer$kind == "projected"
  if (is_flat) cells <- place(cells, centres, "projected")
  if (is_ours || is_flat) with_polygon_areas(cells, layer$geometry, area, crs[is_ours]) else cells
}

check_layer_projection <- function(grid, layer, crs, arg) {
  if (layer$crs != crs && sf::st_crs(grid) != sf::st_crs(crs)) {
    stop_cetastat(c(
      "{.arg {arg}} is on another projection than the segments, in all of rows 1 to
       {length(layer$geometry)}.",
      x = "It has {.val {layer$crs}}, and they have {.val {crs}}.",
      i = "Put it on theirs with {.fn sf::st_transform}."
    ), c("coordinates", "units"))
  }
}

# Measured on `crs`, if one is given, and only where the cells lack that column.
with_polygon_areas <- function(cells, geometry, area, crs) {
  lacks_area <- rlang::is_string(area) && !fold_text(area) %in% fold_text(names(cells))
  if (lacks_area && all(sf::st_dimension(geometry) == 2)) {
    if (length(crs) > 0) geometry <- sf::st_transform(geometry, crs)
    cells[[area]] <- as.numeric(sf::st_area(geometry))
  }
  cells
}

#' Cells as rows for the count engine
#' @param grid (`list`) From `read_grid_cells()`.
#' @param with_errors (`logical(1)`) Whether they get the errors that were kept outside the fit.
#' @inheritParams surface_columns
#' @noRd
engine_cells <- function(surface, grid, with_errors = TRUE) {
  errors <- unlist(unname(surface_info(surface)$errors))
  cells <- grid$cells
  cells[names(errors)] <- as.list(errors * with_errors)
  cells$effective_area <- pmax(grid$area, least_cell_area)
  cells
}

# A cell with no area still has a density.
least_cell_area <- 1e-80

#' @export
query_rows.density_surface <- function(fit, newdata, response) {
  surface_info(fit)
  if (is.data.frame(newdata) && "effective_area" %in% names(newdata)) {
    return(NextMethod())
  }
  grid <- read_grid_cells(fit, newdata, if ("count" %in% response) "area" else 1, arg = "newdata")
  if ("count" %in% response) grid$cells <- dated_cells(fit, grid$cells)$cells
  engine_cells(fit, grid, identical(response, "count"))
}

#' The question of a grid's abundance
#' @inheritParams predict.density_surface
#' @inheritParams surface_columns
#' @return The parts of `read_grid_cells()`, and the `query`.
#' @noRd
grid_query <- function(surface, grid, area, re_formula, scale_latent, check, seed) {
  stop_if_missing(missing(grid), "grid")
  check_flag(check)
  cautions <- if (!is_result(grid)) cautions_of(grid)
  grid <- read_grid_cells(surface, grid, area, check)
  dated <- dated_cells(surface, grid$cells, re_formula)
  grid$cells <- dated$cells
  columns <- surface_columns(surface, re_formula)
  absent <- columns$all[!fold_text(columns$all) %in% fold_text(names(grid$cells))]
  if (length(absent) > 0) {
    stop_cetastat(c(
      "{.arg grid} has no {cli::qty(absent)}column{?s} {.field {absent}}, which the surface needs.",
      i = if (!all(absent %in% columns$numbers)) {
        "For a random term, give a new level to draw its effect, or leave it out by
         {.arg re_formula}."
      }
    ), "column")
  }
  n_columns <- sum(vapply(fitted_rows(spec_of(surface)), function(rows) {
    length(design_columns(rows))
  }, 0))
  check_peak_memory(
    40 * nrow(grid$cells) * n_columns, "The cells of `grid`",
    "Predict parts of it, and join them with rbind()."
  )
  cells <- as_table(engine_cells(surface, grid), columns$all, strict = FALSE)
  # The share of the animals that lie beyond the data says more than the number of such cells.
  query <- suppressWarnings(classes = "cetastat_warning_extrapolation", posterior_query(
    surface, "response", "count", cells, re_formula, scale_latent,
    seed = seed
  ))
  query$cautions <- c(
    cautions, dated$cautions, query$cautions[names(query$cautions) != "extrapolation"]
  )
  c(grid, list(query = query))
}
