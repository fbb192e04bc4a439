#' The rows of a map that a rule applies to
#' @param rule (`gear_rule`) The rule.
#' @param map (`risk_map`) The map.
#' @param owner (`character(1)`) Plain text for whose rule it is, such as `option "winter"`.
#' @param covered (`integer`) For a rule with polygons, the cells that count as in them.
#' @return The numbers of the rows.
#' @noRd
rule_scope <- function(rule, map, owner, covered = cells_within(rule$where, map$grid)) {
  for (asked in list(list(period = rule$when), if (is.data.frame(rule$where)) rule$where)) {
    check_period_units(map$rows, asked, paste("The map and a rule of", owner))
  }
  periods <- rows_with(rule$when, map$rows[["period"]], "when", "period", owner)
  fisheries <- rows_with(rule$fishery, map$rows[["fishery"]], "fishery", "fishery", owner)
  by_polygon <- is_layer(rule$where)
  place <- if (by_polygon) map$index$cell %in% covered else rows_in_place(rule$where, map, owner)
  chosen <- rep_len(place & periods & fisheries, nrow(map$rows))
  if (by_polygon && length(covered) == 0) {
    raise_caution("rule_holds_no_cell", owner = owner)
  } else if (!any(chosen & map$rows$lines + map$rows$groundline > 0)) {
    raise_caution("rule_meets_no_gear", owner = owner)
  } else if (!is.null(rule$part) && !any(rule$part %in% parts_at_risk(map))) {
    raise_caution("rule_on_safe_part", owner = owner, part = rule$part)
  }
  which(chosen)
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
    return(TRUE)
  }
  if (is.null(column)) {
    stop_cetastat(
      "A rule of {owner} has {.arg {arg}}, but the map has no {.field {noun}}.", "column"
    )
  }
  found <- match_keys(wanted, known, noun)
  absent <- is.na(found)
  if (any(absent)) {
    labels <- format_some_labels(unique(wanted[absent]))
    if (all(absent)) {
      stop_cetastat(c(
        "In a rule of {owner}, {.arg {arg}} names a {noun} that the map does not have: {labels}.",
        i = "It has {format_some_labels(known)}."
      ), "level")
    }
    raise_caution("rule_names_absent", owner = owner, noun = noun, labels = labels, arg = arg)
  }
  match(column, known) %in% found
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
    check_compared_labels(where, map, owner)
    return(is_in)
  }
  if (!is.data.frame(where)) {
    return(rows_with(where, map$rows$cell, "where", "cell", owner, map$grid$cells))
  }
  for (name in names(where)) {
    known <- if (name == "cell") map$grid$cells else unique(map$rows[[name]])
    rows_with(where[[name]], map$rows[[name]], "where", name, owner, known)
  }
  !is.na(match_key_rows(map$rows, where, map$grid$cells))
}

#' Warn of each label that a condition looks for in the map, and that is not there
#' @param where (`formula`) The condition.
#' @inheritParams rule_scope
#' @noRd
check_compared_labels <- function(where, map, owner) {
  inner_calls <- function(code) if (is.call(code)) Filter(is.call, as.list(code)[-1])
  fold_code(where[[2]], inner_calls, function(code, parts) {
    if (!rlang::is_call(code, c("==", "!=", "%in%", "is.element"), n = 2)) {
      return(NULL)
    }
    sides <- as.list(code)[-1]
    of_map <- vapply(sides, function(side) any(all.vars(side) %in% names(map$rows)), NA)
    if (sum(of_map) != 1) {
      return(NULL)
    }
    # A part of a condition may mean nothing by itself, as in the body of a function.
    values <- lapply(sides[order(!of_map)], function(side) {
      tryCatch(eval(side, map$rows, environment(where)), error = function(error) NULL)
    })
    noun <- deparse1(sides[of_map][[1]])
    known <- if (noun == "cell") map$grid$cells else values[[1]]
    has_labels <- is.character(known) || is.factor(known) ||
      noun %in% c("cell", "period", "fishery")
    alike <- spelt_alike(values[[1]], values[[2]], map) %||% values
    is_there <- alike[[2]] %in% if (noun == "cell") known else alike[[1]]
    absent <- unique(values[[2]][!is_there & !is.na(values[[2]])])
    if (has_labels && length(absent) > 0) {
      labels <- format_some_labels(absent)
      raise_caution("rule_names_absent", owner = owner, noun = noun, labels = labels, arg = "where")
    }
  })
}

#' The value of a user's code for each row of a map
#' @param code (`language`) The code.
#' @param env (`environment`) Where names that are not columns are found.
#' @param arg (`character(1)`) The argument that it is from.
#' @inheritParams rule_scope
#' @noRd
evaluate_on_rows <- function(code, env, map, arg) {
  value <- tryCatch(eval(code, map$rows, comparing_keys(env, map)), error = function(error) {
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
