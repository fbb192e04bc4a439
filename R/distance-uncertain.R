#' @export
as_uncertain.abundance_estimate <- function(x, arg, ..., region = NULL, stratum = NULL) {
  x <- upgrade_result(x)
  table <- as.data.frame(x)
  row <- table[table$label == abundance_label(table$label, region, stratum, arg, x[["years"]]), ]
  check_stock_estimate(row$abundance, row$cv, row$label, arg)
  uncertain_lognormal(row$abundance, row$cv,
    own_limits = abundance_limits(row$lcl, row$ucl, x$level, row$df),
    quantity = "abundance", label = row$label, year = row_year(x, row$label),
    series = row_series(x, row$label), checked = as.character(x[["checked"]]),
    cautions = cautions_of(x)
  )
}

#' @export
as_uncertain.abundance_bootstrap <- function(x, arg, ..., region = NULL, stratum = NULL) {
  x <- upgrade_result(x)
  table <- as.data.frame(x)
  label <- abundance_label(x$estimate$label, region, stratum, arg, x[["years"]])
  replicates <- table$abundance[table$label == label & is.na(table$failure)]
  row <- match(label, x$estimate$label)
  estimate <- x$estimate$abundance[row]
  check_stock_estimate(estimate, stats::sd(replicates), label, arg)
  spread <- total_statistics(x, "abundance", x$level)[row, ]
  # Pairing one draw of deaths with each replicate would leave too few to find a high quantile.
  uncertain_draws(replicates,
    paired = FALSE, estimate = estimate,
    own_limits = abundance_limits(spread$LCL, spread$UCL, x$level, x$estimate[["df"]][row]),
    quantity = "abundance", label = label, year = row_year(x, label),
    series = row_series(x, label), checked = as.character(x[["checked"]]),
    cautions = cautions_of(x)
  )
}

#' The year of one row, or `NULL` if it is not known
#' @param x (`abundance_estimate` or `abundance_bootstrap`) The result.
#' @param label (`character(1)`) The row.
#' @noRd
row_year <- function(x, label) {
  x[["years"]]$year[x[["years"]]$label == label]
}

#' The yearly surveys of one row's waters, or `NULL` if fewer than three saw anything
#' @inheritParams row_year
#' @noRd
row_series <- function(x, label) {
  years <- x[["years"]]
  resampled <- inherits(x, "abundance_bootstrap")
  table <- if (resampled) x$estimate else x$individuals
  rows <- which(years$of == label & table$abundance > 0)
  if (length(rows) < 3 || anyDuplicated(years$year[rows])) {
    return(NULL)
  }
  rows <- rows[order(years$year[rows])]
  draws <- if (resampled) t(x$totals$values$abundance[rows, is.na(x$failure), drop = FALSE])
  cv <- if (resampled) apply(draws, 2, stats::sd) / table$abundance[rows] else table$cv[rows]
  if (all(is.finite(cv))) {
    new_series(years$year[rows], table$abundance[rows], cv, draws)
  }
}

#' @export
as_series.abundance_estimate <- function(x, arg) {
  x <- upgrade_result(x)
  labels <- setdiff(x[["years"]]$label, "Total")
  # The default method reads a result whose rows are all named by a year.
  series <- if (anyNA(year_number(labels))) row_series(x, "Total")
  if (is.null(series)) {
    return(NextMethod())
  }
  series$cautions <- cautions_of(x)
  series
}

#' @export
as_series.abundance_bootstrap <- as_series.abundance_estimate

# With few transects, a result's limits are wider than its CV or its replicates would make them.
abundance_limits <- function(lcl, ucl, level, df) {
  if (is.finite(lcl + ucl)) {
    list(lcl = lcl, ucl = ucl, level = level, df = if (isTRUE(df > 0)) df else Inf)
  }
}

#' The row of an abundance that is for the same waters as the deaths
#' @param labels (`character`) Its rows.
#' @param arg (`character(1)`) Its name in messages.
#' @param years (`data.frame` or `NULL`) From `row_years()`.
#' @inheritParams mortality
#' @noRd
abundance_label <- function(labels, region, stratum, arg, years = NULL) {
  if (!is.null(region)) {
    return(choose_label(region, labels, "region"))
  }
  if (is.null(stratum)) {
    return("Total")
  }
  one_place <- all(labels == "Total" | labels %in% years$label[years$of == "Total"])
  find_label(stratum, labels) %||% (if (one_place) "Total") %||% stop_cetastat(c(
    "The entanglements are those of {.val {stratum}}, but {.arg {arg}} has no such row.",
    i = "Name the one for the same waters as {.arg region}: {.or {.val {labels}}}."
  ), "argument")
}

check_stock_estimate <- function(estimate, spread, label, arg) {
  problem <- if (is.na(estimate)) {
    c("{.arg {arg}} has only densities.", i = "Give the survey an {.field Area} column.")
  } else if (estimate == 0) {
    "{.arg {arg}} is 0 in {.val {label}}, where nothing was seen, so there is no PBR."
  } else if (!is.finite(spread)) {
    c("{.arg {arg}} has no CV in {.val {label}}.", i = "A bootstrap needs more replicates.")
  }
  if (!is.null(problem)) stop_cetastat(problem, "argument")
}
