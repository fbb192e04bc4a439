#' A map of entanglement risk
#'
#' Multiplies whales by gear by threat, for each cell, period and fishery. The map is what
#' [compare_rules()] and [cheapest_closure()] try rules on.
#'
#' A row's endline risk is `whales * lines * threat`, and its groundline risk is
#' `whales * groundline * threat`. Risk is relative, so the units do not matter, and only ratios of
#' risk mean anything. The two parts are scaled so that their totals are in the proportions of
#' `share`.
#'
#' @section From risk to deaths:
#' A cut in the map's risk is a cut in deaths only if you state two things. `share` says how
#' entanglements divide between endlines and groundlines, since a rule on one does nothing for the
#' other. `covers` says how much of the stock's deaths in gear the mapped gear causes, since a rule
#' does nothing for other fisheries or other waters. Unless you give both, [compare_rules()] gives
#' only each option's cut in mapped risk, and calls no option enough. Without `share`, it takes all
#' the risk to be in endlines.
#'
#' @section Whales:
#' Give one of these, with a row for each cell, or for each cell and `period`:
#' * A prediction that keeps its draws: `predict()` of a density surface, or
#'   `augment(fit, grid, keep_draws = TRUE)` of a count fit. The map stores `n_draws` draws of each
#'   row that has gear, at 8 bytes each.
#' * A table with `cell`, a position and `whales` (or `density`), and perhaps a `cv` or the argument
#'   `draws`. In place of a `cv` it may have `se`, `sd`, `variance`, or the 95% limits `lcl` and
#'   `ucl`. If it is an sf layer of polygons, those are the cells, whatever their sizes.
#'
#' `whales` must be a density, and not a total. The gear in a cell is already a total, so a total of
#' whales would count a large cell's size twice. For a surface, its `density` is therefore used. A
#' table's `abundance` is divided by its `area`, or by the area of its polygon.
#'
#' A `cv` is that of a log-normal error whose mean is the estimate. In a fitted map, cells that are
#' near each other tend to err in the same direction. So by default, errors are correlated over a
#' fifth of the map's width from corner to corner, and a cell's error is the same in all periods.
#' Give `range` and `persistence` if you know better. With both at 0 the errors are independent.
#' They then cancel over a large map, which narrows every interval.
#'
#' Whales with no `cv` or draws would make a cut seem certain, so no option that depends on where
#' they are is called enough. If they are known exactly, give a `cv` of 0. The same holds if
#' over 1% of the gear is where the estimate is 0, because a survey finds no whales in many places
#' that have some. Give those rows a `cv` of 0 if whales are known to be absent.
#'
#' @section Gear:
#' | Column | Meaning |
#' |---|---|
#' | `lines` | Endlines (vertical lines) in the water. |
#' | `cell` | The cell, as in `whales`. Without it, the gear's positions or polygons are used. |
#' | `period`, `fishery` | Optional. Gear moves only within its period and fishery. |
#' | `traps` | Optional, but [lengthen_trawls()] needs it. |
#' | `groundline` | Its length. By default it is in proportion to `traps`, or else to `lines`. |
#' | `threat` | The harm of meeting a line, such as its chance of killing. By default, 1. |
#' | `value` | What it costs to touch this gear. By default, `lines`. |
#'
#' A point goes to the cell that holds it. A polygon's gear is spread evenly over the part of it
#' that lies on the grid. Rows of one cell, period and fishery are added up, with their threat
#' averaged over their lines. Other columns of either table, such as a zone or a depth, are kept for
#' rules to use, if they have one value in each such row.
#'
#' It is an error if rows seem to count the same gear more than once. That is so if rows of one
#' cell, period and fishery differ in a year, a date or a scenario, or if the whole table is
#' repeated for each value of some column.
#'
#' @section Other names:
#' A column may go by another usual name, and a message then says how it was taken: `month`,
#' `season`, `quarter` or `week` for `period`, `endlines` or `vertical_lines` for `lines`, `pots` or
#' `creels` for `traps`, `gear_type` for `fishery`, and `revenue` for `value`. If two of your
#' columns could fill the same role, rename the right one as in the tables above. Cells, periods and
#' fisheries match in any letter case, and a month may be `"Jan"`, `"January"` or 1.
#'
#' @section Gear where whales are unknown:
#' Whales are unknown where they are `NA`, and in any cell or period that `whales` lacks. They never
#' count as none. By default gear in such a place is an error. With `unknown = "uncut"` it is taken
#' to carry the same risk as the average line, and no rule cuts that risk, or moves gear there.
#'
#' @param whales (`data.frame`, `sf` or a prediction) The whales: see below.
#' @param gear (`data.frame` or `sf`) The gear: see below. One table may serve as both.
#' @param share (`numeric` or `NULL`) Today's entanglements in each part of the gear, named
#'   `endline` and `groundline`. Shares that add up to 1 are exact. Counts of cases, such as
#'   `c(endline = 7, groundline = 31)`, are uncertain, with Jeffreys' prior.
#' @param range (`numeric(1)` or `NULL`) For a `cv`: the distance in km at which the correlation of
#'   two cells' errors falls to about 0.13, along a Gaussian curve. With 0, cells are
#'   independent. By default it is a fifth of the map's width.
#' @param persistence (`numeric(1)` or `NULL`) For a `cv`: the correlation of a cell's errors
#'   between periods. By default it is 1.
#' @param draws (`matrix` or `NULL`) Draws of the whales, with a column for each row of `whales`.
#' @param unknown (`character(1)`) `"stop"` or `"uncut"`: see below.
#' @param cell_size (`numeric(1)` or `NULL`) The side of a cell in km, to place gear and draw maps.
#'   By default it is found from the spacing of the cells.
#' @param n_draws (`integer(1)`) The number of draws to keep from a prediction.
#' @param covers (`numeric`, `character` or `NULL`) The share of the stock's deaths in gear that the
#'   mapped gear causes: one number, a uniform range `c(low, high)`, or counts of cases such as
#'   `c(found = 30, known = 45)`. Where the assessment has several sources in gear, give the names
#'   of those that are mapped. If you give a share instead, the map is taken to cover the sources
#'   that are best known, which is the cautious reading.
#' @inheritParams gear_density
#' @inheritParams cetastat-parallel
#' @return A `risk_map`: see [rules-methods] for its tables and plots.
#' @family gear rules
#' @examples
#' map <- risk_map(simulated_grid, simulated_grid, range = 30)
#' map
#' plot(map, period = c(1, 7))
#'
#' # Trawls as points, where most entanglements are in groundline
#' cells <- expand.grid(lon = seq(-70.7, -70, by = 0.05), lat = seq(42, 42.55, by = 0.05))
#' cells$whales <- exp(-10 * abs(cells$lat - 42.2))
#' summary(risk_map(cells, simulated_gear, share = c(endline = 7, groundline = 31)))
#' @export
risk_map <- function(whales, gear, share = NULL, range = NULL, persistence = NULL,
                     draws = NULL, unknown = "stop", cell_size = NULL, coords = NULL, units = NULL,
                     n_draws = 1000, threads = NULL, covers = NULL) {
  stop_if_missing(missing(whales), "whales")
  stop_if_missing(missing(gear), "gear")
  share <- c(read_part_shares(share %||% c(endline = 1)), is_stated = !is.null(share))
  covers <- read_covers(covers)
  range <- in_unit(range)
  cell_size <- in_unit(cell_size)
  if (!is.null(range)) check_number(range, min = 0)
  if (!is.null(persistence)) check_number(persistence, min = 0, max = 1)
  check_choice(unknown, c("stop", "uncut"))
  n_draws <- check_integer(n_draws, min = 2)
  with_raised_cautions({
    seen <- read_whales(whales, draws, coords, units)
    grid <- new_grid(seen$cells, seen$positions, cell_size, units, seen$polygons)
    placed <- place_gear(gear, grid, coords, units, has_names = !is.null(seen$table[["cell"]]))
    joined <- join_whales(placed, seen, unknown)
    used <- sort(unique(joined$index$whale))
    source <- whale_source(seen, used, range, persistence, n_draws, threads)
    joined$index$whale <- match(joined$index$whale, source$rows)
    map <- list(
      rows = joined$rows, index = joined$index, grid = grid, whales = source, share = share,
      covers = covers, known = joined$known,
      cost_unit = if (placed$has_value) "value" else line_unit(joined$rows)
    )
    check_some_risk(map)
    new_result(map, "risk_map", match.call(),
      from = list(whales, gear), cautions = exactness_caution(map, seen)
    )
  })
}

#' The block on a map whose whales would seem surer than they are
#'
#' An error that is in proportion to the estimate leaves a zero exact, although a survey finds none
#' in many places that have some.
#'
#' @param map (`list`) The parts of the map.
#' @param seen (`list`) From `read_whales()`.
#' @noRd
exactness_caution <- function(map, seen) {
  if (is.null(seen$draws) && is.null(seen$cv)) {
    return(caution("exact_whales"))
  }
  stated <- if (is.null(seen$draws) && !is.null(seen$table[["cv"]])) whale_amounts(seen$table, "cv")
  is_empty <- map$rows$whales == 0 & !map$whales$rows[map$index$whale] %in% which(stated == 0)
  share <- max(vapply(map$rows[gear_parts], function(x) without_nan(sum(x[is_empty]) / sum(x)), 0))
  if (share > 0.01) raise_caution("exact_zeros", share = share)
}

# The column that measures each part of the gear.
gear_parts <- c(endline = "lines", groundline = "groundline")

#' @inheritParams risk_map
#' @return The `estimate` of each part's share, and the `counts` if it is uncertain.
#' @noRd
read_part_shares <- function(share) {
  if (rlang::is_bare_list(share)) share <- unlist(share)
  check_number(share, min = 0, scalar = FALSE)
  is_named <- all(rlang::names2(share) %in% names(gear_parts)) && !anyDuplicated(names(share))
  is_exact <- abs(sum(share) - 1) < 1e-6
  is_counts <- length(share) == 2 && rlang::is_integerish(share) && any(share > 0)
  if (!is_named || !(is_exact || is_counts)) {
    stop_cetastat(c(
      "{.arg share} must name {.field endline} and {.field groundline}, with shares that add up to
       1 or with counts of cases.",
      x = "It is {.code {deparse1(share)}}."
    ), "argument")
  }
  both <- replace(c(endline = 0, groundline = 0), names(share), share)
  list(estimate = both / sum(both), counts = if (!is_exact) both)
}

# The parts of the gear that entangle any whales.
parts_at_risk <- function(map) {
  rlang::set_names(names(gear_parts)[map$share$estimate > 0 | !is.null(map$share$counts)])
}

#' Each part's share of all risk, less that where whales are unknown
#' @param map (`risk_map`) The map.
#' @noRd
part_shares <- function(map) {
  map$share$estimate * map$known
}

draw_part_shares <- function(map, n_draws, seed) {
  counts <- map$share$counts
  endline <- if (is.null(counts)) {
    rep(map$share$estimate[["endline"]], n_draws)
  } else {
    share <- uncertain_share(counts[[1]], counts[[2]])
    with_seed(keyed_seed("share", seed), draw_uncertain(share, n_draws))
  }
  Map(`*`, list(endline = endline, groundline = 1 - endline), map$known)
}

# Each row's risk today in one part of the gear, before it is scaled.
part_risk <- function(map, part) {
  map$rows$whales * todays_weights(map, part)
}

#' What turns each part's risk into risk on the map's one scale, which is that of its first part
#' @inheritParams part_shares
#' @noRd
part_scales <- function(map) {
  totals <- vapply(parts_at_risk(map), function(part) sum(part_risk(map, part)), 0)
  shares <- part_shares(map)[names(totals)]
  shares / sum(shares) * totals[[1]] / totals
}

check_some_risk <- function(map) {
  for (part in parts_at_risk(map)) {
    if (sum(part_risk(map, part)) == 0) {
      stop_cetastat(c(
        "The map has no {part} risk: no row has whales, {.field {gear_parts[[part]]}} and threat.",
        i = "Check that the gear and the whales are in the same waters, and check {.arg share}."
      ), "value")
    }
  }
}

open_map <- function(map) {
  upgrade_result(check_class(map, "risk_map", "a result of risk_map()"))
}

#' The rows as C++ moves gear among them
#' @param n_columns (`numeric(1)`) How many numbers it holds for each cell of each layer.
#' @inheritParams part_shares
#' @noRd
gear_layout <- function(map, n_columns) {
  cells <- unique(map$index$cell)
  check_peak_memory(
    8 * n_columns * length(cells) * max(map$index$layer),
    "The cells of every period and fishery", "Merge some periods or fisheries."
  )
  list(
    centres = in_space(map$grid$positions)[cells, , drop = FALSE],
    cell = match(map$index$cell, cells), layer = map$index$layer
  )
}

dispersal_of <- function(rule, map) {
  radius <- if (is_geographic(map$grid$positions)) earth_radius_km else Inf
  list(decay = rule$decay, reach = rule$reach, radius = radius)
}

#' Simulated whales and trap gear on a grid
#'
#' An invented coast, where whales winter offshore in the south and come inshore in summer, when
#' most gear is set. No row is a real observation.
#'
#' @format A data frame with a row for each of 80 cells in each month:
#' \describe{
#'   \item{cell, longitude, latitude}{The cell and its centre, in decimal degrees.}
#'   \item{zone}{Its management zone.}
#'   \item{period}{The month.}
#'   \item{whales, cv}{A relative density of whales, and its coefficient of variation.}
#'   \item{traps, lines}{The traps and the endlines in the water.}
#'   \item{threat}{The harm of meeting a line, which is greater offshore, where rope is heavier.}
#' }
#' @source Simulated by `data-raw/rules-grid.R` in the package's repository.
#' @examples
#' risk_map(simulated_grid, simulated_grid, range = 30)
"simulated_grid"
