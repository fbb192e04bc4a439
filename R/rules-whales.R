#' Read the whales of a risk map
#' @inheritParams risk_map
#' @return A list: the `cells`, their `positions` and any `polygons`; the `periods`, if any; for
#'   each row of the `table`, its `cell` and `period` by number, its `key`, and the whales'
#'   `estimate`, `cv` and `per_area`; and the `draws`, as a matrix or a prediction.
#' @noRd
read_whales <- function(whales, draws, coords, units) {
  if (inherits(whales, "zip_fit")) {
    stop_cetastat(c(
      "{.arg whales} must be a prediction for the cells, not the fit itself.",
      i = "For a density surface, give {.code predict(fit, grid)}.",
      i = "For a count fit, give {.code augment(fit, grid, keep_draws = TRUE)}."
    ), "argument")
  }
  table <- match_whale_table(whales, draws)
  positions <- centres_of(whales, coords, units)
  id <- cell_names(as_keys(table[["cell"]], "cell", "whales"), positions)
  period <- table[["period"]]
  seen <- c(whale_estimates(whales, table, draws), list(
    table = table, cells = unique(id), cell = match(id, unique(id)), periods = unique(period),
    period = if (is.null(period)) rep(1L, nrow(table)) else match(period, unique(period))
  ))
  seen$positions <- list2DF(lapply(positions, `[`, !duplicated(id)))
  seen$polygons <- polygons_of(whales)[!duplicated(id)]
  seen$key <- whale_key(seen$cell, seen$period, seen)
  strays <- distance_between(in_space(positions), take_rows(in_space(seen$positions), seen$cell))
  check_rows(strays > 0.01, id, "whales$cell", "have one position for each cell")
  first <- seen$estimate[match(seen$key, seen$key)]
  check_rows(
    is.na(first) != is.na(seen$estimate) | first != seen$estimate, id, "whales$cell",
    "have one number of whales for each cell and period",
    "If the rows are for different times, name that column `period`.", "duplicate"
  )
  seen
}

whale_key <- function(cell, period, seen) {
  cell + length(seen$cells) * (period - 1)
}

#' The whales of each row as a density, and their error
#' @param table (`data.frame`) `whales` as a plain table.
#' @inheritParams risk_map
#' @noRd
whale_estimates <- function(whales, table, draws) {
  is_ours <- inherits(whales, "whale_prediction")
  # A table of counts that has been through augment() has the observed whales too.
  column <- intersect(whale_estimate_names, names(table))[1]
  if (is_ours) column <- result_info(whales)[["estimate"]]
  if (!is.null(draws)) draws <- check_whale_draws(draws, nrow(table))
  estimate <- if (is.na(column)) colMeans(draws) else whale_amounts(table, column)
  if (!is.null(draws)) estimate[is.na(colSums(draws))] <- NA
  cv <- if (!is_ours && is.null(draws)) whale_cvs(table, column, estimate)
  per_area <- rep(1, nrow(table))
  if (identical(column, "abundance") && !is.null(table[["density"]])) {
    per_area <- ifelse(estimate > 0, whale_amounts(table, "density") / estimate, 1)
  } else if (identical(column, "abundance")) {
    per_area <- per_area / relative_areas(whales, table)
  }
  list(
    estimate = estimate * per_area, per_area = per_area, cv = cv,
    draws = draws %||% if (is_ours) whales
  )
}

whale_amounts <- function(table, column, missing = TRUE) {
  as_numbers(table[[column]], paste0("whales$", column), 0, 1e50, allow_missing = missing)
}

# A total over a large cell is a lower density than the same total over a small one.
relative_areas <- function(whales, table) {
  area <- if (is.numeric(table[["area"]])) {
    as_numbers(table$area, "whales$area", above = 0)
  } else if (!is.null(polygons_of(whales))) {
    as.numeric(sf::st_area(whales))
  }
  if (is.null(area)) 1 else area / mean(area)
}

# Of several errors, each row takes the largest. Limits count only where there is no other.
whale_cvs <- function(table, column, estimate) {
  errors <- intersect(c(".se.fit", names(whale_error_columns)), names(table))
  if (!all(errors %in% c("lcl", "ucl"))) errors <- setdiff(errors, c("lcl", "ucl"))
  if (length(errors) == 0) {
    return(NULL)
  }
  if (column == "abundance" && !is.null(table[["density"]]) && !"cv" %in% errors) {
    stop_cetastat(c(
      "{.field {errors}} in {.arg whales} may be of {.field abundance} or of {.field density}.",
      i = "Remove the one that it is not of, or give a {.field cv}."
    ), "column")
  }
  if (column != "whales") raise_caution("whales_without_draws", column = column, error = errors)
  do.call(pmax, lapply(errors, function(error) {
    given <- whale_amounts(table, error, missing = is.na(estimate) | estimate == 0)
    variance <- stated_errors[[sub(".se.fit", "se", error, fixed = TRUE)]](given, estimate)
    ifelse(estimate > 0, if (error == "cv") given else sqrt(variance) / estimate, 0)
  }))
}

check_whale_draws <- function(draws, n_rows) {
  check_argument(
    is.matrix(draws) && is.numeric(draws) && ncol(draws) == n_rows && nrow(draws) > 1, draws,
    sprintf("a matrix of two or more draws, with a column for each of the %d rows", n_rows)
  )
  if (min(draws, 0, na.rm = TRUE) < 0 || max(draws, 0, na.rm = TRUE) > 1e50) {
    stop_cetastat("{.arg draws} must hold finite numbers of at least 0.", "argument")
  }
  if (!is.double(draws)) storage.mode(draws) <- "double"
  draws
}

#' What a map keeps, to draw its whales from
#' @param seen (`list`) From `read_whales()`.
#' @param rows (`integer`) Its rows that have gear.
#' @inheritParams risk_map
#' @return The `rows` that are kept, with their `estimate`, and their `draws` or what makes them.
#' @noRd
whale_source <- function(seen, rows, range, persistence, n_draws, threads) {
  source <- list(rows = rows, estimate = seen$estimate[rows])
  if (is.null(seen$cv) && any(c(range, persistence) > 0)) {
    stop_cetastat(
      "{.arg range} and {.arg persistence} apply only to whales that come with a {.field cv}.",
      "argument"
    )
  }
  if (!is.null(seen$draws)) {
    draws <- kept_whale_draws(seen, rows, n_draws, threads)
    if (nrow(draws) < 100) raise_caution("few_whale_draws", n = nrow(draws))
    return(c(source, list(draws = draws)))
  }
  cv <- seen$cv[rows] %||% numeric(length(rows))
  if (any(cv > 0)) check_cv(min(cv[cv > 0]), "whales$cv")
  range <- range %||% (map_width(seen$positions) / 5)
  c(source, list(
    cv = cv, cell = seen$cell[rows], period = seen$period[rows],
    # Within 100 m, cells are taken to be independent.
    range = if (range < 0.1) 0 else range, persistence = persistence %||% 1
  ))
}

# In km, from corner to corner.
map_width <- function(positions) {
  sqrt(sum(vapply(on_plane(positions), function(x) diff(range(x))^2, 0)))
}

kept_whale_draws <- function(seen, rows, n_draws, threads) {
  is_matrix <- is.matrix(seen$draws)
  if (is_matrix && length(rows) == ncol(seen$draws) && all(seen$per_area == 1)) {
    return(seen$draws)
  }
  if (is_matrix) n_draws <- nrow(seen$draws)
  check_memory(8 * n_draws * length(rows), "The draws of the whales", "Lower `n_draws`.")
  draws <- matrix(0, n_draws, length(rows))
  report <- progress_reporter("Drawing whales")
  for (chunk in chunks_of(length(rows), n_draws)) {
    if (chunk[1] > 1) report(chunk[1] / length(rows))
    own <- rows[chunk]
    block <- if (is_matrix) {
      seen$draws[, own]
    } else {
      whale_draws(seen$draws, own, n_draws, threads = threads)
    }
    draws[, chunk] <- block * rep(seen$per_area[own], each = n_draws)
  }
  draws
}

#' The whales as C++ draws them
#' @param map (`risk_map`) The map.
#' @param n_draws (`integer(1)`) The number of draws. Exact whales need only one.
#' @param seed (`integer(1)`) Their seed.
#' @param half (`integer(1)` or `NULL`) 1 or 2, to take every other one of any stored draws.
#' @noRd
whale_sampler <- function(map, n_draws, seed, half = NULL) {
  whales <- map$whales
  if (is.null(whales$draws)) {
    n_draws <- if (any(whales$cv > 0)) n_draws else 1L
    return(c(whales, on_plane(map$grid$positions), list(n_draws = n_draws, seed = seed)))
  }
  stored <- seq(half %||% 1L, nrow(whales$draws), by = if (is.null(half)) 1L else 2L)
  chosen <- stored[ceiling(seq_len(n_draws) * (length(stored) / n_draws) - 1e-9)]
  c(whales, list(n_draws = n_draws, chosen = chosen))
}

# Kilometres east and north, by the sinusoidal projection.
on_plane <- function(positions) {
  if (!is_geographic(positions)) {
    return(list(east = positions$x, north = positions$y))
  }
  km <- km_per_unit(positions)
  east <- wrap_longitude(positions$lon - central_longitude(positions$lon))
  list(east = east * km[, 1], north = positions$lat * km[, 2])
}

#' The number of draws for a map: by default those that it stores, or 1,000
#' @param n_totals (`numeric(1)`) How many numbers are held for each draw.
#' @inheritParams whale_sampler
#' @noRd
count_rule_draws <- function(n_draws, map, n_totals) {
  n_draws <- check_integer(n_draws %||% max(1000, nrow(map$whales$draws)), min = 2, arg = "n_draws")
  check_peak_memory(32 * n_draws * (n_totals + 4), "The draws of the cuts", "Lower `n_draws`.")
  n_draws
}
