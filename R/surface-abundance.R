#' Abundance from a density surface
#'
#' Sums the cells of each region within each posterior draw, and only then summarises, so a total
#' has the uncertainty of the surface, of detection and of g(0). The result goes into [pbr()] and
#' [assess_stock()] as it is, where `region` picks a row.
#'
#' The estimate is the posterior median. Where a smooth runs on beyond the data, a few draws can be
#' huge. A warning then says that the mean and the CV are not to be trusted: it comes if the mean is
#' over twice the median, or a tenth above it with a Pareto tail of shape over 0.5 (Vehtari et al.
#' 2024). The median, the interval and the 20th percentile that [pbr()] uses are not affected.
#'
#' If a grid has each place several times, as for several years, its total counts the animals more
#' than once. That total says so, and is refused as the size of a stock.
#'
#' A total is for one year: the grid's `year`, or else the latest of the survey. From three years or
#' more it also brings the series of totals on the same cells, for the stock's trend.
#'
#' @section Extrapolation:
#' A cell is extrapolated if a covariate is outside its range on the segments, or if the cell is far
#' from every segment of its year. Far is about the usual spacing of the transects, but at most a
#' quarter of the side of a square as large as the survey.
#'
#' A warning says if over a tenth of a row's animals are in such cells. No stock is cleared on that
#' row if over a tenth are far from the transects or out of the range of a covariate other than
#' position, or if over half are extrapolated in all. To count only what was surveyed, leave out the
#' cells that [predict()][predict.density_surface] marks.
#'
#' @param surface (`density_surface`) From [fit_surface()].
#' @param grid (`data.frame` or `sf`) The cells, as for [predict.density_surface()].
#' @param by (`character`, `list`, `sf` or `NULL`) The regions: names of columns of the grid; a
#'   label for each cell; a named list of conditions, such as `list(shelf = ~ depth < 200)`; or a
#'   layer of polygons, named by its first column, which hold the cells whose centres they hold.
#'   Edges are straight in the layer's own coordinates, so one along a parallel stays on it.
#'   Regions may overlap. The total is always that of the whole grid.
#' @param x,object (`surface_abundance`) The result.
#' @inheritParams predict.density_surface
#' @return A data frame of class `surface_abundance`, with a row for each region and the `"Total"`:
#'   `label`, `abundance`, `cv`, `lcl`, `ucl`; `extrapolated`, the share of the animals in such
#'   cells; `area` and `density`. `summary()` adds the `mean`, the 20th percentile `n_min`, and the
#'   tail's shape, `pareto_k`.
#' @references Vehtari, A., Simpson, D., Gelman, A., Yao, Y. and Gabry, J. (2024). Pareto smoothed
#'   importance sampling. *Journal of Machine Learning Research*, 25(72), 1-58.
#' @examples
#' survey <- segment_transects(simulated_survey$effort, simulated_survey$sightings, length = 10)
#' detection <- fit_detection(survey$observations, truncation = 4)
#' surface <- fit_surface(count ~ poly(depth, 2), detection, survey, n.iter = 1000, seed = 1)
#' whales <- surface_abundance(surface, simulated_survey$grid, by = list(shelf = ~ depth < 100))
#' whales
#' pbr(whales)
#' @export
surface_abundance <- function(surface, grid, by = NULL, area = "area", level = 0.95,
                              re_formula = NULL, scale_latent = NULL, check = TRUE, seed = NULL,
                              threads = NULL) {
  surface_info(surface)
  check_level(level)
  asked <- grid_query(surface, grid, area, re_formula, scale_latent, check, seed)
  query <- asked$query
  scenario <- list(response = "count", re_formula = re_formula, scale_latent = scale_latent)
  source <- list(fit = 1L, scenario = scenario, seed = query$seed)
  new_surface_abundance(
    list(list(query = query, places = query$rows, source = source)), read_regions(by, asked$cells),
    asked$cells, list(surface), level, threads,
    from = list(checked_fit(surface)), cautions = query$cautions, call = match.call(),
    seed = query$seed
  )
}

#' The cells of each region, and of the total, as a named list of row numbers
#' @param cells (`data.frame`) From `read_grid_cells()`.
#' @inheritParams surface_abundance
#' @noRd
read_regions <- function(by, cells) {
  regions <- if (inherits(by, c("sf", "sfc"))) {
    polygon_regions(by, cells)
  } else if (rlang::is_bare_list(by)) {
    check_argument(rlang::is_dictionaryish(by), by, "a list with a different name for each region")
    Map(condition_rows, by, names(by), list(cells))
  } else if (!is.null(by)) {
    is_labels <- is.atomic(by) && length(by) == nrow(cells) && !all(by %in% names(cells))
    table <- if (is_labels) data.frame(by) else cells
    groups <- row_groups(table, if (is_labels) "by" else by, arg = "grid")
    rlang::set_names(split(seq_len(nrow(cells)), groups$index), group_labels(groups$table))
  }
  if ("Total" %in% names(regions)) {
    stop_cetastat("No region of {.arg by} may be named {.val Total}: that is the sum.", "argument")
  }
  empty <- names(regions)[lengths(regions) == 0]
  if (length(empty) > 0) {
    stop_cetastat("No cell of the grid is in {.val {abridge(empty)}}, of {.arg by}.", "empty")
  }
  c(regions, list(Total = seq_len(nrow(cells))))
}

condition_rows <- function(condition, name, cells) {
  if (rlang::is_formula(condition, lhs = FALSE)) {
    check_formula_size(condition, arg = "by")
    condition <- try_formula(eval(condition[[2]], cells, environment(condition)))
  }
  check_argument(
    is.logical(condition) && length(condition) == nrow(cells) && !anyNA(condition), condition,
    "a condition that is TRUE or FALSE in each cell", paste0("by$", name)
  )
  which(condition)
}

polygon_regions <- function(by, cells) {
  layer <- read_layer(by, "POLYGON", "by")
  kind <- if (is.null(layer$crs)) "projected" else "degrees"
  places <- places_in(cells, kind)
  if (is.null(places)) {
    stop_cetastat(
      "To be placed in {.arg by}, the grid needs {.field {usual_positions[[kind]]}}.", "coordinates"
    )
  }
  within <- positions_held(plane_shapes(layer$geometry, places, "by"), places)
  labels <- as.character(if (length(layer$table) > 0) layer$table[[1]] else seq_along(within))
  lapply(split(within, factor(labels, unique(labels))), function(x) unique(unlist(x)))
}

#' Each region's total in each draw, and the parts of it that are extrapolated
#'
#' Cells that are in the same regions are summed together, so one pass serves regions that overlap.
#'
#' @param parts (`list`) Each has a `query`, its `source`, and the `places` of its rows among the
#'   cells.
#' @param regions (`list`) From `read_regions()`.
#' @param grade (`integer`) For each cell, as from `outside_survey()`.
#' @inheritParams cetastat-parallel
#' @return Matrices of draws by regions: `all`, and the parts in cells that are `extrapolated` and
#'   that are `beyond` the survey.
#' @noRd
region_draws <- function(parts, regions, grade, threads) {
  n_draws <- length(parts[[1]]$query$replicates)
  check_memory(40 * n_draws * length(regions), "The regions' draws", "Give fewer regions in `by`.")
  class <- grade
  last <- 2L
  for (rows in regions) {
    class[rows] <- last + match(class[rows], unique(class[rows]))
    last <- max(class[rows])
  }
  class <- match(class, unique(class))
  sums <- matrix(0, n_draws, max(class))
  for (part in parts) {
    present <- unique(class[part$places])
    group <- rep(NA_integer_, nrow(part$query$data))
    group[part$query$rows] <- match(class[part$places], present)
    own <- map_query_totals(part$query, group, function(totals, groups) t(totals$sums), threads)
    sums[, present] <- sums[, present] + t(own)
  }
  total <- function(least) {
    do.call(cbind, lapply(regions, function(rows) {
      rowSums(sums[, unique(class[rows[grade[rows] >= least]]), drop = FALSE])
    }))
  }
  list(all = total(0), extrapolated = total(1), beyond = total(2))
}

#' What the parts say of each cell: its `area`, its `year`, and all of `outside_survey()`
#' @param fits (`list`) The surfaces.
#' @param grid (`data.frame`) The cells.
#' @inheritParams region_draws
#' @noRd
describe_grid_cells <- function(parts, fits, grid) {
  n <- nrow(grid)
  all <- list(area = numeric(n), year = character(n), grade = integer(n), is_far = logical())
  for (part in parts) {
    fit <- fits[[part$source$fit]]
    cells <- part$query$data[part$query$rows, , drop = FALSE]
    re_formula <- part$source$scenario$re_formula
    outside <- outside_survey(fit, cells, re_formula, grid[part$places, , drop = FALSE])
    all$area[part$places] <- cells$effective_area
    all$year[part$places] <- cell_years(fit, cells, re_formula)
    all$grade[part$places] <- outside$grade
    all$columns <- union(all$columns, outside$columns)
    all$is_far <- any(all$is_far, outside$is_far)
  }
  all
}

#' @param cells (`data.frame`) The grid.
#' @param cautions (`list`) Those so far.
#' @param ... (`any`) Passed to `new_result()`.
#' @inheritParams describe_grid_cells
#' @inheritParams region_draws
#' @noRd
new_surface_abundance <- function(parts, regions, cells, fits, level, threads, cautions, ...) {
  about <- describe_grid_cells(parts, fits, cells)
  is_empty <- vapply(regions, function(rows) all(about$area[rows] <= least_cell_area), NA)
  if (any(is_empty)) {
    stop_cetastat(c(
      "Every cell of {.val {abridge(names(regions)[is_empty])}} has an {.arg area} of 0.",
      i = "Give the cells their areas, or leave them out."
    ), "empty")
  }
  draws <- region_draws(parts, regions, about$grade, threads)
  share <- function(part) column_quantiles(part / draws$all, 0.5)[, 1]
  quantiles <- column_quantiles(draws$all, c(0.5, interval_probs(level)))
  table <- data.frame(
    label = names(regions), abundance = quantiles[, 1],
    cv = apply(draws$all, 2, stats::sd) / colMeans(draws$all), lcl = quantiles[, 2],
    ucl = quantiles[, 3], extrapolated = share(draws$extrapolated),
    area = vapply(regions, function(rows) sum(about$area[rows]), 0)
  )
  table$density <- table$abundance / table$area
  is_layered <- repeats_places(cells, regions)
  repeated <- names(regions)[is_layered]
  dated <- region_years(about$year, regions, fits, is_layered)
  own <- signal_cautions(c(
    extrapolation_cautions(table$extrapolated, share(draws$beyond), table$label, about),
    if (is.na(about$is_far)) caution("unplaced_cells"), heavy_tail_caution(draws$all),
    dated$cautions, repeated_places_caution(repeated, length(regions))
  ))
  counted <- unique(vapply(fits, function(fit) surface_info(fit)$given$response, ""))
  heading <- sprintf(
    "Abundance of %s from a density surface: medians, with %s intervals",
    paste(counted, collapse = " and "), format_percent(level, 4)
  )
  new_count_table(table, "surface_abundance", heading, "label",
    level = level, draws = draws$all, counted = counted, repeated = repeated,
    years = dated$years, yearly = yearly_region_draws(parts, regions, about$year, fits, threads),
    checked = c("convergence", if (!is.na(about$is_far)) "extrapolation", detection_checks(fits)),
    cautions = c(cautions, own), ...
  )
}

# The kinds of block that were looked for in every detection function of some surfaces.
detection_checks <- function(fits) {
  platforms <- do.call(c, lapply(fits, function(fit) {
    read_platforms(surface_info(fit)$given$detection, spec_of(fit)$data)$platforms
  }))
  Reduce(intersect, lapply(platforms, `[[`, "checked"))
}

# Some cells may share a centre because a boundary cuts them. Most do only if the grid is in layers.
repeats_places <- function(cells, regions) {
  columns <- place_columns(names(cells), "degrees") %||%
    place_columns(names(cells), "projected") %||% intersect("cell", names(cells))
  place <- if (length(columns) > 0) number_rows(cells[columns])
  vapply(regions, function(rows) sum(duplicated(place[rows])) > length(rows) / 4, NA)
}

repeated_places_caution <- function(repeated, n_regions) {
  if (length(repeated) > 0) {
    # That the layers do not add up is no surprise to one who asked for each.
    is_expected <- n_regions > 1 && identical(repeated, "Total")
    found <- caution("repeated_places", regions = repeated)
    if (is_expected) soften_cautions(found, "note") else found
  }
}

# The shape of a generalised Pareto distribution on the largest draws. Above 0.5 it has no variance.
tail_shape <- function(draws) {
  n <- floor(min(length(draws) / 5, 3 * sqrt(length(draws))))
  if (n < 5 || !all(is.finite(draws))) {
    return(NA_real_)
  }
  largest <- utils::tail(sort(draws), n + 1)
  loo::gpdfit((largest[-1] - largest[1]) / largest[n + 1], sort_x = FALSE)$k
}

heavy_tail_caution <- function(draws) {
  ratio <- colMeans(draws) / column_quantiles(draws, 0.5)[, 1]
  is_heavy <- vapply(seq_along(ratio), function(j) {
    !isTRUE(ratio[j] <= 2) || (ratio[j] > 1.1 && isTRUE(tail_shape(draws[, j]) > 0.5))
  }, NA)
  if (any(is_heavy)) {
    caution("heavy_tail", regions = colnames(draws)[is_heavy])
  }
}

#' @rdname surface_abundance
#' @export
summary.surface_abundance <- function(object, ...) {
  draws <- result_info(object)$draws[, object$label, drop = FALSE]
  check_no_dots(...)
  cbind(plain_table(object),
    mean = colMeans(draws), n_min = column_quantiles(draws, 0.2)[, 1],
    pareto_k = apply(draws, 2, tail_shape), row.names = NULL
  )
}

#' @export
as_uncertain.surface_abundance <- function(x, arg, ..., region = NULL, stratum = NULL) {
  info <- result_info(x)
  label <- abundance_label(x$label, region, stratum, arg)
  draws <- info$draws[, match(label, colnames(info$draws))]
  problem <- if (!identical(info$counted, "individuals")) {
    c("{.arg {arg}} counts groups, not animals.", i = "Fit the surface to individuals.")
  } else if (label %in% info$repeated) {
    c(
      "{.arg {arg}} has each place several times in {.val {label}}, so it is no stock's size.",
      i = "Sum the grid {.arg by} time, and name one as {.arg region}."
    )
  } else if (!isTRUE(all.equal(x$abundance[match(label, x$label)], stats::median(draws)))) {
    c(
      "{.arg {arg}} no longer has the row {.val {label}} as it was made, so its draws are lost.",
      i = "Use the result as it was returned, and name a row as {.arg region}."
    )
  }
  if (!is.null(problem)) stop_cetastat(problem, "argument")
  cautions <- cautions_in_region(cautions_of(x), label)
  year <- if (!is.na(info$years[label])) info$years[[label]]
  uncertain_draws(draws,
    paired = FALSE, quantity = "abundance", label = label, year = year,
    series = surface_series(info, label), checked = c(info$checked, if (!is.null(year)) "years"),
    cautions = cautions[names(cautions) != "layers"]
  )
}
