# Cells, periods and fisheries are keys. People spell one key in several ways: `a1` and `A1`, 3 and
# "03", or `Jan`, `January` and 1.

#' A column of keys, with none missing
#'
#' Each period or fishery takes its first spelling. Cells keep theirs, since a grid may tell `aB`
#' from `Ab`.
#'
#' @param x (`vector` or `NULL`) The column.
#' @param noun (`character(1)`) `"cell"`, `"period"` or `"fishery"`.
#' @param arg (`character(1)`) The table's name.
#' @noRd
as_keys <- function(x, noun, arg) {
  if (is.null(x)) {
    return(NULL)
  }
  column <- paste0(arg, "$", noun)
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", column)
  distinct <- unique(x)
  plain <- plain_keys(distinct, noun == "period")
  of_row <- match(x, distinct)
  check_rows(is.na(x) | (plain == "")[of_row], x, column, "have no missing value", kind = "missing")
  if (noun == "cell") {
    return(x)
  }
  is_total <- plain %in% c("total", "grandtotal", "all", "annual")
  check_rows(
    is_total[of_row] & !all(is_total), x, column, "not have rows of totals",
    "Remove those rows, which would be counted twice, or rename them.", "duplicate"
  )
  distinct[match(plain, plain)][of_row]
}

#' The name of each row's cell: its first spelling at that position, or else a number
#' @param ids (`vector` or `NULL`) The user's names.
#' @inheritParams new_grid
#' @noRd
cell_names <- function(ids, positions) {
  if (is.null(ids) || is.numeric(ids)) {
    return(ids %||% number_rows(positions))
  }
  same <- number_rows(c(list(map_distinct(ids, function(x) plain_keys(x, FALSE))), positions))
  ids[match(same, same)]
}

#' Keys as text that is the same however they are spelt
#' @param as_months (`logical(1)`) Whether a month's name is its number. It never is beside a number
#'   that is no month, such as that of a week.
#' @inheritParams as_keys
#' @noRd
plain_keys <- function(x, as_months) {
  text <- fold_text(if (is.double(x) && !is.object(x)) sprintf("%.15g", x) else x)
  text <- sub("^0*([0-9]+)([.]0+)?$", "\\1", sub("[.,;]$", "", text), perl = TRUE)
  month <- month_number(text)
  if (as_months && !any(is.na(month) & grepl("^[0-9]+$", text))) {
    text[!is.na(month)] <- month[!is.na(month)]
  }
  text
}

#' `match()` for keys. The same spelling wins, and another matches if only one key has it.
#' @param x,table (`vector`) The keys, and those to find them among.
#' @inheritParams as_keys
#' @noRd
match_keys <- function(x, table, noun) {
  if (is.numeric(x) && is.numeric(table)) {
    return(match(x, table))
  }
  distinct <- unique(x)
  found <- match(as.character(distinct), as.character(table))
  known <- unique(table)
  plain <- plain_keys(known, noun == "period")
  wanted <- plain_keys(distinct, noun == "period" && are_months(known))
  if (noun == "cell") plain[plain %in% plain[duplicated(plain)]] <- NA
  other <- match(known, table)[match(wanted, plain, incomparables = NA)]
  ifelse(is.na(found), other, found)[match(x, distinct)]
}

# Whether any period is a month, and none is a number beyond 12.
are_months <- function(periods) {
  numbers <- grep("^[0-9]+$", plain_keys(unique(periods), TRUE), value = TRUE)
  length(numbers) > 0 && all(numbers %in% 1:12)
}

#' Stop if two tables count periods differently, since quarter 2 is not month 2
#' @param one,other (`list`) The tables, which may have a `period` and the column that it came from.
#' @param whose (`character(1)`) Plain text that names both.
#' @noRd
check_period_units <- function(one, other, whose) {
  units <- c(period_unit(one), period_unit(other))
  if (isTRUE(units[1] != units[2])) {
    stop_cetastat(c(
      "{whose} have different periods: {units[1]} and {units[2]}.",
      i = "Give both the same periods, and name a table's column {.field period}."
    ), "periods")
  }
}

period_unit <- function(table) {
  periods <- table[["period"]]
  if (is.null(periods)) {
    return(NA)
  }
  if (any(fold_name(unique(periods)) %in% tolower(c(month.abb, month.name)))) {
    return("months")
  }
  names <- bare_name(names(table)[vapply(table, identical, NA, periods)])
  names(Filter(function(also) any(bare_name(also) %in% names), period_names))[1]
}

#' For each row of some columns of keys, the first row of a table that agrees with it, or `NA`
#' @param rows,table (`data.frame`) The map's rows, and the user's table of keys.
#' @param cells (`vector`) The names of all the map's cells.
#' @noRd
match_key_rows <- function(rows, table, cells) {
  key <- function(of) {
    Reduce(function(key, noun) {
      known <- if (noun == "cell") cells else unique(rows[[noun]])
      key * length(known) + match_keys(of[[noun]], known, noun) - 1
    }, names(table), 0)
  }
  match(key(rows), key(table))
}

#' Periods as something that sorts in the order of the calendar
#' @param periods (`vector`) The periods. A factor that is not in alphabetical order keeps its own.
#' @noRd
period_ranks <- function(periods) {
  if (!is.character(periods) && !(is.factor(periods) && !is.unsorted(levels(periods)))) {
    return(periods)
  }
  map_distinct(as.character(periods), function(distinct) {
    plain <- plain_keys(distinct, TRUE)
    readings <- list(
      whole_number(plain, "^[0-9]+$"), unname(season_first_months[plain]),
      parse_day_ranges(fold_name(distinct))$first
    )
    Find(Negate(anyNA), readings) %||% distinct
  })
}

#' An environment in which a condition such as `period == "Jan"` compares keys as keys
#' @param env (`environment`) Its parent.
#' @param map (`risk_map`) The map.
#' @noRd
comparing_keys <- function(env, map) {
  operators <- c("==", "!=", "%in%", "is.element", "<", "<=", ">", ">=")
  rlang::new_environment(parent = env, lapply(rlang::set_names(operators), function(name) {
    operator <- get(name, baseenv())
    function(x, y) {
      sides <- spelt_alike(x, y, map) %||% rev(spelt_alike(y, x, map)) %||% list(x, y)
      operator(sides[[1]], sides[[2]])
    }
  }))
}

#' A column of keys and what it is compared with, spelt alike, or `NULL` if it is no such column
#' @param column,other (`any`) The two sides of a comparison.
#' @inheritParams comparing_keys
#' @noRd
spelt_alike <- function(column, other, map) {
  noun <- Find(function(noun) identical(column, map$rows[[noun]]), names(key_columns))
  has_text <- any(vapply(list(column, other), inherits, NA, c("character", "factor")))
  if (is.null(noun) || is.null(column) || !has_text) {
    return(NULL)
  }
  months <- function(x) map_distinct(x, function(keys) match(plain_keys(keys, TRUE), 1:12))
  has_calendar_order <- noun == "period" && !is.ordered(column)
  if (has_calendar_order && !anyNA(c(months(column), months(other)))) {
    return(list(months(column), months(other)))
  }
  known <- if (noun == "cell") map$grid$cells else unique(column)
  found <- match_keys(other, known, noun)
  list(column, ifelse(is.na(found), as.character(other), as.character(known[found])))
}
