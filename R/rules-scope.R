#' The rows of a map that a rule applies to
#' @param rule (`gear_rule`) The rule.
#' @param map (`risk_map`) The map.
#' @param owner (`character(1)`) Plain text for whose rule it is, such as `option "winter"`.
#' @return The numbers of the `rows`, and the `cautions`.
#' @noRd
rule_scope <- function(rule, map, owner) {
  periods <- rows_with(rule$when, map$rows[["period"]], "when", "period", owner)
  fisheries <- rows_with(rule$fishery, map$rows[["fishery"]], "fishery", "fishery", owner)
  place <- rows_in_place(rule$where, map, owner)
  chosen <- rep_len(place$is_in & periods$is_in & fisheries$is_in, nrow(map$rows))
  fault <- if (is_layer(rule$where) && !place$has_cell) {
    "has a polygon that holds no cell's centre. Check its coordinates: as it is, it does nothing."
  } else if (!any(chosen & map$rows$lines + map$rows$groundline > 0)) {
    "applies to no cell and period that has gear, so it does nothing."
  } else if (!is.null(rule$part) && !any(rule$part %in% parts_at_risk(map))) {
    sprintf(
      "changes %ss, but the map's `share` puts no entanglement in them, so it cuts nothing.",
      rule$part
    )
  }
  list(rows = which(chosen), cautions = c(
    place$cautions, periods$cautions, fisheries$cautions,
    if (!is.null(fault)) warn_caution(sprintf("A rule of %s %s", owner, fault), "no_cell")
  ))
}

#' Which rows have one of some values. It is an error if the map knows none of them.
#' @param wanted (`vector` or `NULL`) The values. `NULL` takes every row.
#' @param column (`vector` or `NULL`) The rows' own.
#' @param arg,noun (`character(1)`) The argument, and the name of the column.
#' @param known (`vector`) The values that the map knows.
#' @inheritParams rule_scope
#' @noRd
rows_with <- function(wanted, column, arg, noun, owner, known = unique(column)) {
  if (is.null(wanted)) {
    return(list(is_in = TRUE))
  }
  if (is.null(column)) {
    stop_cetastat(
      "A rule of {owner} has {.arg {arg}}, but the map has no {.field {noun}}.", "column"
    )
  }
  absent <- is.na(match_keys(wanted, known))
  fault <- sprintf(
    "In a rule of %s, `%s` names a %s that the map does not have: %s.",
    owner, arg, noun, format_some_labels(unique(wanted[absent]))
  )
  if (length(wanted) > 0 && all(absent)) {
    stop_cetastat(c("{fault}", i = "It has {format_some_labels(known)}."), "level")
  }
  list(
    is_in = !is.na(match_keys(column, wanted)),
    cautions = if (any(absent)) warn_caution(fault, "level")
  )
}

rows_in_place <- function(where, map, owner) {
  if (rlang::is_formula(where)) {
    is_in <- evaluate_on_rows(where[[2]], environment(where), map, "where")
    check_argument(is.logical(is_in), is_in, "a condition that is TRUE or FALSE", "where")
    if (anyNA(is_in)) {
      stop_cetastat(c(
        "The condition {.code {deparse1(where)}} of {owner} is {.code NA} for some gear.",
        i = "It is in cell {name_first(unique(map$rows$cell[is.na(is_in)]), 5)}."
      ), "missing")
    }
    return(list(is_in = is_in))
  }
  if (is_layer(where)) {
    is_within <- cells_within(where, map$grid)
    return(list(is_in = is_within[map$index$cell], has_cell = any(is_within)))
  }
  if (!is.data.frame(where)) {
    return(rows_with(where, map$rows$cell, "where", "cell", owner, map$grid$cells))
  }
  known <- lapply(rlang::set_names(names(where)), function(name) {
    if (name == "cell") map$grid$cells else unique(map$rows[[name]])
  })
  cautions <- lapply(names(where), function(name) {
    rows_with(where[[name]], map$rows[[name]], "where", name, owner, known[[name]])$cautions
  })
  key <- function(table) {
    Reduce(function(key, name) {
      key * length(known[[name]]) + match_keys(table[[name]], known[[name]]) - 1
    }, names(where), 0)
  }
  list(is_in = key(map$rows) %in% key(where), cautions = do.call(c, cautions))
}

#' The value of a user's code for each row of a map
#' @param code (`language`) The code.
#' @param env (`environment`) Where names that are not columns are found.
#' @param arg (`character(1)`) The argument that it is from.
#' @inheritParams rule_scope
#' @noRd
evaluate_on_rows <- function(code, env, map, arg) {
  value <- tryCatch(eval(code, map$rows, env), error = function(error) {
    stop_cetastat(c(
      "{.code {deparse1(code)}} in {.arg {arg}} cannot be evaluated on the map.",
      i = "The map's columns are {.field {abridge(names(map$rows), 40)}}."
    ), "formula", parent = error)
  })
  check_argument(
    is.atomic(value) && length(value) %in% c(1, nrow(map$rows)), value,
    "code that gives one value for each row of the map", arg
  )
  rep_len(as.vector(value), nrow(map$rows))
}
