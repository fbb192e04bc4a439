# The places that the page knows by name.

#' The rows of each zone that can be picked, by its name
#' @inheritParams write_explorer
#' @noRd
zone_rows <- function(map, zones) {
  columns <- names(map$rows)
  if (!is.null(zones)) check_choice(zones, columns)
  usual <- bare_name(c("zone", "management area", "region"))
  column <- zones %||% columns[stats::na.omit(match(usual, bare_name(columns)))[1]]
  labels <- if (is.na(column)) compass_zones(map$grid)[map$index$cell] else map$rows[[column]]
  rows <- split(seq_along(labels), replace(labels, labels %in% "", NA), drop = TRUE)
  if (length(rows) > 200) {
    stop_cetastat(c(
      "Column {.field {column}} names {length(rows)} zones, and a page lists at most 200.",
      i = "Give {.arg zones} the name of a column with fewer."
    ), "size")
  }
  rlang::set_names(rows, as_utf8(names(rows)))
}

#' The zones that make up the place of each rule that has a condition or a list of cells
#'
#' A place that no zones make up becomes a zone of its own, which the page does not list.
#'
#' @param rules (`list`) The `gear_rule`s.
#' @param listed (`list`) From `zone_rows()`.
#' @inheritParams write_explorer
#' @return All the `zones`, and a function that gives the names of those `of_rule`.
#' @noRd
zones_with_places <- function(rules, map, listed) {
  wheres <- Filter(function(x) !is.null(x) && !is_layer(x), lapply(rules, `[[`, "where"))
  rows_of <- lapply(wheres, function(x) which(suppressWarnings(rows_in_place(x, map, "an option"))))
  making_up <- function(rows) {
    inside <- Filter(function(zone) all(zone %in% rows), listed)
    if (sum(lengths(inside)) == length(rows)) as.character(names(inside))
  }
  all <- listed
  for (i in seq_along(wheres)) {
    rows <- rows_of[[i]]
    if (is.null(making_up(rows)) && !any(vapply(all, identical, NA, rows))) {
      all <- c(all, rlang::set_names(list(rows), name_place(wheres[[i]])))
    }
  }
  names(all) <- make.unique(names(all), " ")
  list(
    zones = lapply(seq_along(all), function(i) {
      where <- where_of_rows(all[[i]], map)
      list(name = names(all)[i], where = where, isListed = i <= length(listed))
    }),
    of_rule = function(rule) {
      i <- Position(function(where) identical(where, rule[["where"]]), wheres)
      if (!is.na(i)) {
        making_up(rows_of[[i]]) %||% names(all)[vapply(all, identical, NA, rows_of[[i]])]
      }
    }
  )
}

# A condition, for a reader who knows no R.
name_place <- function(where) {
  words <- c("==" = "is", "!=" = "is not", "%in%" = "is one of", "&" = "and", "|" = "or")
  parts <- strsplit(as_utf8(describe_place(where)), " ", fixed = TRUE)[[1]]
  paste(ifelse(parts %in% names(words), words[parts], parts), collapse = " ")
}

compass_zones <- function(grid) {
  third <- function(x) if (all(x == x[1])) 2 else cut(x, 3, labels = FALSE)
  positions <- unwrapped(grid$positions)
  names <- c(
    "North-west", "North", "North-east", "West", "Middle", "East", "South-west", "South",
    "South-east"
  )
  place <- third(positions[[1]]) + 3 * (3 - third(positions[[2]]))
  factor(names, names)[rep_len(place, nrow(positions))]
}

#' Some rows of a map as groups of a `cell`, and if need be a `period` and a `fishery`
#' @param rows (`integer`) Their numbers.
#' @inheritParams write_explorer
#' @noRd
where_of_rows <- function(rows, map) {
  cell <- map$index$cell
  if (sum(cell %in% cell[rows]) == length(rows)) {
    return(list(list(cell = json_keys(unique(map$rows$cell[rows])))))
  }
  keys <- map$rows[intersect(names(key_columns), names(map$rows))]
  lapply(unname(split(rows, map$index$layer[rows])), function(own) {
    lapply(keys, function(key) json_keys(unique(key[own])))
  })
}
