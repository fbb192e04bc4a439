gear_amounts <- c("lines", "traps", "groundline", "value")

#' Read the gear, and find the cell of each row
#' @param grid (`list`) From `new_grid()`.
#' @param has_names (`logical(1)`) Whether the whales name their cells.
#' @inheritParams risk_map
#' @return The `table`, with each row's `cell` by number (`NA` off the grid), its `row` in `gear`
#'   and the `label` of its place; and whether it `has_value`.
#' @noRd
place_gear <- function(gear, grid, coords, units, has_names) {
  table <- match_map_table(gear, gear_columns, "gear")
  for (column in intersect(c(gear_amounts, "threat"), names(table))) {
    table[[column]] <- as_numbers(table[[column]], paste0("gear$", column), min = 0, max = 1e30)
  }
  ids <- as_keys(table[["cell"]], "cell", "gear")
  has_value <- !is.null(table[["value"]])
  table$groundline <- table[["groundline"]] %||% table[["traps"]] %||% table$lines
  table$threat <- table[["threat"]] %||% 1
  table$value <- table[["value"]] %||% table$lines
  placed <- locate_gear(gear, if (has_names) ids, grid, coords, units)
  if (all(is.na(placed$cell))) {
    stop_cetastat(c(
      "The whales and the gear are on different grids: no gear is in any cell of {.arg whales}.",
      i = "Use the same names of cells in both, or give the gear positions and no {.field cell}.",
      i = "Check the signs, order and units of any coordinates."
    ), "grid")
  }
  check_gear_adds_up(table, placed, coords)
  if (!is.null(placed$share)) table <- keep_share(take_table_rows(table, placed$row), placed$share)
  list(
    table = table, cell = placed$cell, row = placed$row %||% seq_len(nrow(table)),
    has_value = has_value
  )
}

#' Stop if rows of one cell, period and fishery may be the same gear again, and say if they add up
#' @param table (`data.frame`) The gear.
#' @param placed (`list`) From `locate_gear()`.
#' @inheritParams risk_map
#' @noRd
check_gear_adds_up <- function(table, placed, coords) {
  on_grid <- !is.na(placed$cell)
  table <- take_table_rows(table, (placed$row %||% seq_len(nrow(table)))[on_grid])
  keys <- intersect(c("period", "fishery"), names(table))
  group <- number_rows(c(list(placed$cell[on_grid]), table[keys]))
  if (!anyDuplicated(group)) {
    return(invisible())
  }
  is_used <- fold_text(names(table)) %in%
    c(names(gear_columns), fold_text(coords), unlist(coordinate_names))
  # Whatever its name, a column is suspect if the whole table comes once for each of its values.
  repeats_table <- function(x, words) {
    is_once_each <- max(group) * length(unique(x)) == length(x) &&
      !anyDuplicated(number_rows(list(group, x)))
    is_once_each && max(group) > 1 && !any(words %in% part_words)
  }
  columns <- check_added_rows(
    table[!is_used], group, "cell",
    "To keep them apart, name that column `period` or `fishery`.", "gear", repeats_table
  )
  if (length(columns) > 0) {
    raise_caution("gear_rows_added", columns = abridge(columns))
  } else if (!is.null(table[["cell"]])) {
    raise_caution("gear_rows_alike", n = sum(duplicated(group)))
  }
}

# Without row names, which are slow to make for a million rows.
take_table_rows <- function(table, rows) {
  list2DF(lapply(Filter(function(x) NCOL(x) == 1, table), `[`, rows), length(rows))
}

locate_gear <- function(gear, ids, grid, coords, units) {
  if (is.null(ids) && is_layer(gear)) {
    shapes <- shapes_on_grid(gear, grid, "gear")
    if (!inherits(shapes, "sfc_POINT")) {
      return(spread_polygons(shapes, grid))
    }
    return(list(cell = cells_holding(shape_centres(shapes, grid), grid)))
  }
  if (!all(fold_text(coords) %in% fold_text(names(gear)))) coords <- NULL
  read <- function() matching_positions(gear, grid$positions, coords, units, "gear")
  if (is.null(ids)) {
    positions <- withCallingHandlers(read(), cetastat_error_column = function(error) {
      stop_cetastat(c(
        "{.arg gear} needs a {.field cell}, or positions.",
        i = "A {.field cell} places gear only if {.arg whales} has that column too."
      ), "column", parent = error)
    })
    return(list(cell = cells_holding(positions, grid)))
  }
  cell <- match_keys(ids, grid$cells, "cell")
  positions <- if (!is_layer(gear)) tryCatch(read(), cetastat_error = function(error) NULL)
  if (!is.null(positions)) {
    check_rows(
      lies_outside(positions, cell, grid), ids, "gear$cell",
      "name cells that lie in the same place as in `whales`",
      paste(
        "The whales and the gear are on different grids. To place the gear by its position, drop",
        "its column `cell`."
      ), "grid"
    )
  }
  list(cell = cell)
}

#' Give each row of gear its whales
#' @param placed (`list`) From `place_gear()`.
#' @param seen (`list`) From `read_whales()`.
#' @inheritParams risk_map
#' @return The map's `rows`; their `index` of `cell`, `layer` and `whale`; and the share of each
#'   part of the gear whose whales are `known`.
#' @noRd
join_whales <- function(placed, seen, unknown) {
  check_period_units(seen$table, placed$table, "The whales and the gear")
  check_map_periods(unique(placed$table[["period"]]), seen$periods, unknown)
  if (is.null(placed$table[["period"]]) && !is.null(seen$periods)) {
    each <- rep(seq_along(placed$cell), length(seen$periods))
    period <- rep(seen$periods, each = length(placed$cell))
    placed <- list(
      table = cbind(take_table_rows(placed$table, each), period),
      cell = placed$cell[each], row = placed$row[each]
    )
  }
  gear <- placed$table
  period <- if (is.null(seen$periods)) 1 else match_keys(gear$period, seen$periods, "period")
  whale <- match(whale_key(placed$cell, period, seen), seen$key)
  is_known <- !is.na(seen$estimate[whale])
  known <- vapply(gear_parts, function(column) {
    if (any(gear[[column]] > 0)) sum(gear[[column]][is_known]) / sum(gear[[column]]) else 1
  }, 0)
  check_whales_known(placed, is_known, known, unknown)
  gear <- take_table_rows(gear, which(is_known))
  whale <- whale[is_known]
  layer <- number_rows(c(list(0 * whale), gear[intersect(c("period", "fishery"), names(gear))]))
  group <- number_rows(list(whale, layer))
  first <- !duplicated(group)
  index <- list(cell = seen$cell[whale[first]], layer = layer[first], whale = whale[first])
  list(rows = map_rows(add_up_gear(gear, group), seen, index), index = index, known = known)
}

check_map_periods <- function(of_gear, of_whales, unknown) {
  if (is.null(of_gear) || is.null(of_whales)) {
    if (length(c(of_gear, of_whales)) > 1) {
      raise_caution("one_table_has_periods", of_whales = is.null(of_gear))
    }
    return(invisible())
  }
  absent <- is.na(match_keys(of_gear, of_whales, "period"))
  if (all(absent) || any(absent) && unknown == "stop") {
    stop_cetastat(c(
      "The whales and the gear have different periods.",
      x = "Whales are unknown in {format_some_labels(of_gear[absent])}, where there is gear.",
      i = "The whales' periods are {format_some_labels(of_whales)}.",
      i = if (!all(absent)) 'Give whales for every period, or use {.code unknown = "uncut"}.'
    ), "periods")
  }
  idle <- of_whales[is.na(match_keys(of_whales, of_gear, "period"))]
  if (length(idle) > 0) raise_caution("periods_without_gear", periods = format_some_labels(idle))
}

check_whales_known <- function(placed, is_known, known, unknown) {
  gear <- placed$table
  lost <- which(!is_known & gear$lines + gear$groundline > 0)
  if (length(lost) == 0 && any(is_known)) {
    return(NULL)
  }
  share <- 1 - min(known)
  if (unknown == "uncut" && min(known) > 0 && any(is_known)) {
    return(raise_caution("gear_without_whales", share = share))
  }
  off_grid <- sum(is.na(placed$cell[lost]))
  stop_cetastat(c(
    "Whales are unknown where {format_percent(share)} of the gear is, and cannot be counted as
     none.",
    x = "That gear is in row {name_first(unique(placed$row[lost]), 5)} of {.arg gear}.",
    x = if (!is.null(gear[["cell"]])) "It is in cell {name_first(unique(gear$cell[lost]), 5)}.",
    x = if (off_grid > 0) "Some is in no cell of {.arg whales}: the two may be on different grids.",
    i = 'Give whales for those places, or use {.code unknown = "uncut"} to count that gear as risk
         that no rule cuts.'
  ), "unknown")
}

#' One row for each group, with the other columns that have one value in each
#' @param gear (`data.frame`) The rows.
#' @param group (`integer`) From `number_rows()`.
#' @noRd
add_up_gear <- function(gear, group) {
  if (!anyDuplicated(group)) {
    return(gear)
  }
  first <- which(!duplicated(group))
  total <- function(x) as.vector(rowsum(x, group))
  sums <- lapply(gear[intersect(gear_amounts, names(gear))], total)
  weight <- ifelse(sums$lines[group] > 0, gear$lines, 1)
  sums$threat <- total(weight * gear$threat) / total(weight)
  rows <- take_table_rows(Filter(function(x) identical(x, x[first][group]), gear), first)
  rows[names(sums)] <- sums
  rows
}

# The columns that the map defines come first, and then all others that a rule may ask about.
map_rows <- function(gear, seen, index) {
  place <- lapply(seen$positions, `[`, index$cell)
  if (is_geographic(seen$positions)) names(place) <- c("longitude", "latitude")
  own <- function(columns) gear[intersect(columns, names(gear))]
  rows <- c(
    list(cell = seen$cells[index$cell]), place, own(c("period", "fishery")),
    list(whales = seen$estimate[index$whale]), own(c(gear_amounts, "threat"))
  )
  of_whales <- take_table_rows(seen$table, index$whale)
  # The user's own x and y stay in the user's own units.
  kept <- intersect(names(place), if (!is_geographic(seen$positions)) names(of_whales))
  rows[kept] <- of_whales[kept]
  varies <- !vapply(seen$table[names(of_whales)], function(x) {
    identical(x, x[match(seen$key, seen$key)])
  }, NA)
  others <- c(of_whales[!varies & !names(of_whales) %in% c("fishery", "traps")], gear)
  list2DF(c(rows, others[setdiff(names(others), names(rows))]))
}
