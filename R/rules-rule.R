#' Rules on fishing gear
#'
#' Each of these makes one rule, for [compare_rules()] to try on a [risk_map()]. A list of rules is
#' an option in which they act together.
#'
#' However they are listed, rules act in this order.
#'
#' 1. `reduce_gear()` takes a share of the lines, groundline and traps out of the water.
#' 2. `lengthen_trawls()` puts at least `traps` traps on each trawl, so a row's lines become at most
#'    `endlines` times its traps over `traps`. Groundline stays, and so do lines that have no traps.
#'    Where rules overlap, the strictest comes first.
#' 3. `close_area()` acts for all closures at once. The share `moved` of a closed row's gear goes to
#'    the rows of the same period and fishery that no closure touches and that lie within `reach`,
#'    in proportion to their lines over `distance^decay`. It takes on the threat of where it lands.
#'    Gear with nowhere to go is removed, and the result says how much. Where closures overlap, the
#'    one with the highest compliance governs, and among equals the one that moves most.
#' 4. `modify_gear()` removes a share of one part's risk, wherever the gear now is. Effects
#'    multiply.
#'
#' Whales do not respond to any rule, and no gear goes to a cell that has none today.
#'
#' @section Large maps:
#' Where at most 5,000 cells have gear, closed gear is shared out by an exact sum over all pairs of
#' cells. On a larger map, distant cells are taken in groups. All the gear still arrives, and each
#' row's lines after the closure are within 0.01% of those from the exact sum, whatever the `decay`
#' and the shape of the map. So the risk that is left is within 0.01% too, and a cut from 0 to 1 is
#' within 0.0001 of the exact one, in the estimate and in every draw. Groundline moves in the same
#' shares as lines. In practice the error in a cut is under a hundredth of this limit.
#'
#' @section Polygons:
#' Gear is taken to be spread evenly within a cell, so a polygon applies to the share of the cell's
#' gear that it covers, and a cut changes smoothly as an edge moves. Water that several polygons
#' cover is counted once. The open part of a partly closed cell takes moving gear as any other cell
#' does. For that cell's own gear it is always in reach, and half a cell's side away. An open
#' part of under 0.1% of a cell is put down to rounding, and counts as covered.
#'
#' A cell is its own polygon, if the whales came as polygons. Otherwise it is the rectangle about
#' its centre, or a square of the map's `cell_size` if the centres are not on a lattice.
#' [cheapest_closure()] closes whole cells, and may close those that its polygons cover at least
#' half of.
#'
#' A table of corners has `lon` and `lat`, or `x` and `y` in the map's units, in order round the
#' polygon, and no `cell`. A column `group` tells several polygons apart. Edges are straight in the
#' polygon's own coordinates, so one along a parallel stays on it, and they may cross the 180th
#' meridian.
#'
#' @section Uncertain effects:
#' `share`, `effect`, `moved`, `threat` and `compliance` may each be a range, `c(low, high)`. It is
#' uniform, and is drawn once in each draw for all cells. Rules of one kind that give the same range
#' for the same argument share that draw, in every option: weak rope works as well in one zone as in
#' the next.
#'
#' @section Costs:
#' A rule touches the gear that it would remove, move or change if all obeyed, so poor compliance
#' makes it no cheaper. `reduce_gear()` touches its `share`, and `lengthen_trawls()` the trawls that
#' are too short. Gear is counted in each period: a line that is set for three months is three
#' line-months.
#'
#' If every rule of an option has a `price`, the option costs the sum of each price times the gear
#' that its rule touches, in the order above. So gear that was removed is not also modified, gear
#' that moves pays for the modifications where it lands, and gear under several closures pays once,
#' at the highest price. If the gear has a column `value`, a price is for one unit of that, and not
#' for a line: where `value` is the worth of the catch, `price = 0.3` says that the rule costs 30%
#' of it.
#'
#' If any rule has no price, the option's cost is the amount of gear that it touches, or its
#' `value`, with each line counted once in each period. That does not tell a ban from a change of
#' rope.
#'
#' @section Figures for `effect`:
#' NOAA's Decision Support Tool takes ropeless gear with an acoustic release to remove 88% of
#' endline risk, and a timed release 46 to 52%. For rope that breaks at `s` pounds, it takes the
#' threat to be `plogis(-3.53845 + 0.00056036 * s)`, so weak rope's effect is 1 less the ratio of
#' two such threats. MacLennan et al. give no figure for sinking groundline: state your own range.
#'
#' @param where (`formula`, `vector`, `data.frame`, `sf` or `NULL`) The place. It is one of: a
#'   condition on the columns of the map, such as `~ latitude < 43.8`; the names of cells; a table
#'   with `cell` and perhaps `period` and `fishery`; or polygons, as an sf layer or a table of their
#'   corners. `NULL` is everywhere. The highest estimates of whales are partly error, so the cut of
#'   a condition such as `~ whales > 2` is lowered to allow for that. [compare_rules()] says how it
#'   judges a place that may have been drawn round them.
#' @param when,fishery (`vector` or `NULL`) The periods and the fisheries. `NULL` is all. Letter
#'   case does not matter, and a month may be `"Jan"`, `"January"` or 1.
#' @param compliance (`numeric`) The share of gear that obeys.
#' @param moved (`numeric`) The share of closed gear that is set elsewhere. The rest is removed.
#' @param decay (`numeric(1)`) How strongly moving gear prefers near cells. With 0, it does not.
#' @param reach (`numeric(1)`) The farthest that gear moves, in km between the cells' centres.
#' @param share (`numeric`) The share of gear to remove.
#' @param traps (`numeric(1)`) The fewest traps on a trawl.
#' @param endlines (`numeric(1)`) The endlines on a trawl.
#' @param threat (`numeric`) How many times the threat rises for trawls that are lengthened, whose
#'   rope is stronger.
#' @param effect (`numeric`) The share of risk that the change removes from gear that has it.
#' @param part (`character`) `"endline"`, `"groundline"` or both.
#' @param prevents (`character(1)`) `"deaths"` if whales may be entangled as often but fewer die, as
#'   with weak rope. `"entanglements"` if fewer are entangled, as with ropeless gear or sinking
#'   line. The cut in risk is the same, but only the second counts towards `cut_entanglements`, and
#'   so towards a fall in scars.
#' @param price (`numeric(1)` or `NULL`) What the rule costs for one line that it touches, in one
#'   period. Use one currency for all rules.
#' @return A `gear_rule`. `as.data.frame()` and `summary()` give its settings as one row.
#' @family gear rules
#' @examples
#' close_area(~ zone == "South offshore", when = 1:3, reach = 50, compliance = c(0.8, 1))
#'
#' # Rope of 1,700 pounds in place of 4,000
#' threat <- function(pounds) plogis(-3.53845 + 0.00056036 * pounds)
#' weak_rope <- modify_gear(1 - threat(1700) / threat(4000))
#'
#' # Ropeless gear, at 40 for each line in each month
#' modify_gear(0.88, prevents = "entanglements", price = 40)
#'
#' map <- risk_map(simulated_grid, simulated_grid, range = 30)
#' compare_rules(map, package = list(weak_rope, reduce_gear(0.1), lengthen_trawls(15)), seed = 1)
#' @name gear-rules
NULL

#' @rdname gear-rules
#' @export
close_area <- function(where = NULL, when = NULL, moved = 1, decay = 1, reach = Inf, fishery = NULL,
                       compliance = 1, price = NULL) {
  check_number(decay, min = 0, max = 20)
  reach <- in_unit(reach)
  if (!identical(reach, Inf)) check_number(reach, min = 0)
  new_rule("close", list(moved = check_range(moved)), where, when, fishery, compliance,
    decay = decay, reach = reach, price = price, call = match.call()
  )
}

#' @rdname gear-rules
#' @export
reduce_gear <- function(share, where = NULL, when = NULL, fishery = NULL, compliance = 1,
                        price = NULL) {
  new_rule("reduce", list(share = check_range(share)), where, when, fishery, compliance,
    price = price, call = match.call()
  )
}

#' @rdname gear-rules
#' @export
lengthen_trawls <- function(traps, endlines = 2, where = NULL, when = NULL, fishery = NULL,
                            compliance = 1, threat = 1, price = NULL) {
  check_number(traps, min = 1)
  check_number(endlines, above = 0)
  new_rule("lengthen", list(threat = check_range(threat, 1, 100)), where, when, fishery, compliance,
    traps = traps, endlines = endlines, price = price, call = match.call()
  )
}

#' @rdname gear-rules
#' @export
modify_gear <- function(effect, part = "endline", where = NULL, when = NULL, fishery = NULL,
                        compliance = 1, prevents = "deaths", price = NULL) {
  for (one in check_strings(part)) check_choice(one, names(gear_parts), "part")
  new_rule("modify", list(effect = check_range(effect)), where, when, fishery, compliance,
    part = intersect(names(gear_parts), part),
    prevents = check_choice(prevents, rule_prevents), price = price,
    call = match.call()
  )
}

rule_prevents <- c("deaths", "entanglements")

#' @param kind (`character(1)`) Its name in `rule_kinds()`.
#' @param ranges (`list`) Its arguments that may be uncertain, from `check_range()`.
#' @param ... (`any`) Its other settings.
#' @param call (`call`) The user's call.
#' @inheritParams gear-rules
#' @noRd
new_rule <- function(kind, ranges, where, when, fishery, compliance, ..., price, call) {
  if (!is.null(price)) check_number(price, min = 0, max = 1e30)
  from <- list(where)
  if (rlang::is_formula(where, lhs = FALSE)) {
    check_formula_size(where)
    where <- slim_environment(where)
  } else if (is_layer(where)) {
    if (is.data.frame(where)) check_keys_unused(where, when, fishery)
    where <- sf::st_geometry(where)
  } else if (is.data.frame(where)) {
    table <- match_table(where, key_columns, allow_empty = TRUE)
    if (is.null(table[["cell"]]) && has_positions(table)) {
      check_keys_unused(table, when, fishery)
      table <- match_table(table, corner_columns, arg = "where")
      where <- corner_polygons(table, "where")
    } else {
      where <- as_table(table, "cell", allow_empty = TRUE, arg = "where")
      where <- list2DF(as.list(where)[intersect(names(key_columns), names(where))])
    }
    from <- list(table)
  } else {
    wanted <- "a condition such as ~ latitude < 44, names of cells, or polygons"
    check_labels_of_rule(where, "where", wanted)
  }
  rule <- list(
    kind = kind, ranges = c(ranges, list(compliance = check_range(compliance))), where = where,
    when = check_labels_of_rule(when, "when", "NULL or some periods"),
    fishery = check_labels_of_rule(fishery, "fishery", "NULL or some fisheries"), ..., price = price
  )
  new_result(rule, "gear_rule", call, from = from)
}

has_positions <- function(table) {
  has_kind <- function(kind) all(vapply(kind, function(x) any(x %in% fold_text(names(table))), NA))
  any(vapply(coordinate_names, has_kind, NA))
}

#' Stop if polygons come with a period or a fishery, which the rule would not keep to
#' @param table (`data.frame`) The polygons or their corners.
#' @inheritParams gear-rules
#' @noRd
check_keys_unused <- function(table, when, fishery) {
  unset <- c(period = "when", fishery = "fishery")[c(is.null(when), is.null(fishery))]
  for (key in names(unset)) {
    found <- names(table)[bare_name(names(table)) %in% bare_name(c(key, key_columns[[key]]$also))]
    if (length(found) > 0) {
      stop_cetastat(c(
        "The polygons of {.arg where} come with {.field {found}}, but would apply to every {key}.",
        i = "Give {.arg {unset[[key]]}}, with a rule for each set of polygons that differ in it.",
        i = "If they do apply to every {key}, remove that column."
      ), "column")
    }
  }
}

check_labels_of_rule <- function(x, arg, wanted) {
  is_plain <- is.atomic(x) && !is.logical(x) && length(x) > 0 && !anyNA(x)
  check_argument(is.null(x) || is_plain, x, wanted, arg)
}

#' Check a number or a range, and return it as `c(low, high)`
#' @inheritParams check_number
#' @noRd
check_range <- function(x, min = 0, max = 1, arg = caller_arg(x)) {
  stop_if_missing(missing(x), arg)
  check_number(x, min = min, max = max, scalar = length(x) == 1, arg = arg)
  check_argument(length(x) <= 2 && !is.unsorted(x), x, "one number, or c(low, high)", arg)
  range(as.numeric(x))
}

format_range <- function(range, format = function(x) format_percent(x, 3)) {
  paste(format(unique(range)), collapse = " to ")
}

describe_place <- function(where) {
  if (is.null(where)) {
    "everywhere"
  } else if (rlang::is_formula(where)) {
    paste("where", deparse1(where[[2]]))
  } else if (is_layer(where)) {
    cli::pluralize("in {length(where)} polygon{?s}")
  } else if (is.data.frame(where)) {
    periods <- if (!is.null(where[["period"]])) ", each for some periods" else ""
    cli::pluralize("in {length(unique(where$cell))} cell{?s}{periods}")
  } else {
    paste(if (length(where) == 1) "in cell" else "in cells", name_first(where, 8))
  }
}

describe_rule <- function(rule) {
  place <- describe_place(rule$where)
  compliance <- rule$ranges$compliance
  paste0(paste(collapse = "; ", c(
    paste(c(rule_kinds()[[rule$kind]]$describe(rule), place[!is_direct(rule)]), collapse = " "),
    if (!is.null(rule$when)) paste("period", name_first(rule$when, 12)),
    if (!is.null(rule$fishery)) paste("fishery", name_first(rule$fishery, 8)),
    if (rule$kind == "close") describe_movement(rule),
    if (!is.null(rule[["prevents"]])) describe_prevention(rule),
    if (compliance[1] < 1) paste(format_range(compliance), "of gear obeys"),
    if (!is.null(rule$price)) {
      per <- if (is_direct(rule)) "in all" else "a unit in each period"
      paste("price", format_number(rule$price), per)
    }
  )), ".")
}

describe_movement <- function(rule) {
  if (rule$ranges$moved[2] == 0) {
    return("closed gear is removed")
  }
  limit <- if (is.finite(rule$reach)) sprintf(", at most %s km", format_number(rule$reach))
  paste0(format_range(rule$ranges$moved), " of closed gear moves", limit)
}

describe_prevention <- function(rule) {
  switch(rule$prevents,
    deaths = "counts as cutting deaths but not entanglements",
    entanglements = "cuts entanglements and so deaths"
  )
}

#' @export
print.gear_rule <- function(x, ...) {
  writeLines(strwrap(describe_rule(upgrade_result(x)), getOption("width")))
  invisible(x)
}

#' @export
as.data.frame.gear_rule <- function(x, ...) {
  x <- upgrade_result(x)
  data.frame(rule = x$kind, lapply(x$ranges, mean), description = describe_rule(x))
}

#' @export
summary.gear_rule <- function(object, ...) {
  as.data.frame(object)
}

# So that c() of rules is an option, and not a heap of their parts.
#' @export
c.gear_rule <- function(...) {
  flatten_rules(list(...))
}

flatten_rules <- function(x) {
  if (is.null(x) || rlang::is_bare_list(x)) {
    return(do.call(c, lapply(unname(x), flatten_rules)))
  }
  list(x)
}
