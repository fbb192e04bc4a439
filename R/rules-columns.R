# The columns of the tables that risk maps and rules take, for `match_table()`.

period_names <- list(
  months = c("month", "months", "mon", "mo", "month name", "month number", "year month"),
  seasons = "season", quarters = c("quarter", "qtr"), weeks = "week"
)

key_columns <- list(
  cell = list(
    means = "the cell", also = c("cell id", "cell name", "grid cell", "grid id", "grid square")
  ),
  period = list(means = "the period", also = c(unlist(period_names), "time period")),
  fishery = list(
    means = "the fishery",
    also = c("fisheries", "fishery name", "fishery id", "gear type", "metier"),
    # In Scotland a fleet is one string of creels.
    perhaps = "fleet"
  )
)

gear_columns <- c(key_columns, list(
  lines = list(
    means = "the number of endlines", required = TRUE,
    also = c(count_names(c("lines", "endlines", "vertical lines", "buoy lines")), "endline"),
    perhaps = c("line", "buoys", "trawls", "count", "n")
  ),
  traps = list(means = "the number of traps", also = count_names(c("traps", "pots", "creels"))),
  groundline = list(
    means = "the length of groundline",
    also = c("groundlines", paste("groundline", c("length", "km", "m", "ft", "fathoms")))
  ),
  threat = list(
    means = "the harm of meeting a line", also = c("threat score", "severity", "lethality")
  ),
  value = list(
    means = "the value of the gear's catch, in which costs are counted",
    also = c("revenue", "catch value", "landed value", "landings value", "value usd")
  )
))

# Where the whales of a table are, the preferred first.
whale_estimate_names <- c(".fitted", "whales", "abundance", "estimate")

# For a table with none of those, and no draws.
whale_columns <- list(whales = list(
  means = "the density of whales", required = TRUE,
  also = c("density", "whale density", "whales per km2", "relative density"),
  perhaps = c(count_names("whales"), "whale", "animals", "count", "n", "mean", "prediction")
))

# The names of an error of the whales, such as `density_se` and `SE whales`.
error_names <- function(errors) {
  of <- c("", "whales", "whale", "density", "abundance", "estimate")
  c(outer(errors, of, paste), outer(of, errors, paste))
}

# Each has its formula in `stated_errors`.
whale_error_columns <- list(
  cv = list(
    means = "the CV of the whales", also = error_names(c("cv", "coefficient of variation")),
    perhaps = error_names(c("error", "uncertainty", "cv pct", "cv percent", "percent cv", "pct cv"))
  ),
  se = list(
    means = "the standard error of the whales",
    also = error_names(c("se", "standard error", "std error", "std err"))
  ),
  sd = list(
    means = "the standard deviation of the estimate of whales",
    also = error_names(c("sd", "standard deviation", "std dev", "stdev", "std"))
  ),
  variance = list(means = "the variance of the whales", also = error_names(c("variance", "var"))),
  lcl = list(
    means = "the lower 95% limit of the whales",
    also = error_names(c("lcl", "lower", "lower 95", "lci", "conf low"))
  ),
  ucl = list(
    means = "the upper 95% limit of the whales",
    also = error_names(c("ucl", "upper", "upper 95", "uci", "conf high"))
  )
)

closure_unit_columns <- c(key_columns, list(
  unit = list(means = "what closes together", required = TRUE)
))
closure_unit_columns$cell$required <- TRUE

corner_columns <- list(group = list(
  means = "the polygon that a corner belongs to",
  also = c("polygon", "polygon id", "pid", "closure", "zone")
))

#' `match_table()`, after which a cell, period or fishery still has the user's name too
#'
#' So a rule may ask for `~ month < 4`.
#'
#' @inheritParams match_table
#' @noRd
match_map_table <- function(data, columns, arg) {
  table <- match_table(data, columns, arg = arg)
  keys <- intersect(names(key_columns), names(table))
  given <- names(as.data.frame(data))[match(keys, names(table))]
  is_other <- fold_text(given) != keys
  for (key in intersect(keys, c("period", "fishery"))) {
    table[[key]] <- as_keys(table[[key]], key, arg)
  }
  table[given[is_other]] <- table[keys[is_other]]
  without_shapes(table)
}

#' The whales as a plain table. Draws take the place of any estimate or error that it lacks.
#' @inheritParams risk_map
#' @noRd
match_whale_table <- function(whales, draws) {
  columns <- key_columns[c("cell", "period")]
  if (is.null(draws) && !inherits(whales, "whale_prediction")) {
    has_estimate <- any(whale_estimate_names %in% fold_text(names(whales)))
    columns <- c(columns, if (!has_estimate) whale_columns, whale_error_columns)
  }
  table <- match_map_table(whales, columns, "whales")
  known <- c(whale_estimate_names, "density", "area")
  as_table(table, optional = known, strict = FALSE, arg = "whales")
}
