# The size of a stock, as `pbr()`, `mortality()`, `assess_stock()` and `project_stock()` read it.

#' Read an abundance, whose CV may come in an argument of its own
#' @param stratum (`character` or `NULL`) The strata that the deaths are of.
#' @inheritParams mortality
#' @noRd
read_abundance <- function(abundance, cv = NULL, region = NULL, stratum = NULL) {
  stop_if_missing(missing(abundance), "abundance")
  if (!is.null(cv)) abundance <- with_given_cv(abundance, cv)
  if (length(stratum) > 1) {
    check_argument(!is_result(abundance) || !is.null(region), region, "given for several strata")
    stratum <- NULL
  }
  stock <- if (is_list_of_years(abundance)) {
    latest_of(as_series(abundance, "abundance"), abundance)
  } else {
    read_uncertain(abundance, "abundance",
      "a result that estimates abundance, such as that of estimate_abundance(), a table of surveys,
      c(estimate = , cv = ) or a vector of draws", "abundance",
      region = region, stratum = stratum, range = list(above = 0)
    )
  }
  check_argument(
    is.null(region) || !is.null(stock$label), region,
    "NULL unless `abundance` is a result with strata"
  )
  stock
}

with_given_cv <- function(abundance, cv) {
  has_own <- is_result(abundance) || "cv" %in% tolower(names(abundance))
  check_argument(!has_own, cv, "NULL when `abundance` has its own")
  check_number(cv, min = 0, scalar = length(cv) == 1)
  if ("estimate" %in% tolower(names(abundance))) {
    return(c(abundance, cv = check_number(cv)[[1]]))
  }
  check_argument(
    is.numeric(abundance) && length(abundance) == length(cv), abundance,
    "one number for each `cv` that is given"
  )
  check_number(abundance, above = 0, scalar = length(cv) == 1)
  surveys <- data.frame(estimate = as.numeric(abundance), cv = as.numeric(cv))
  if (is_named_by_year(abundance)) {
    surveys$year <- as.numeric(names(abundance))
  } else if (nrow(surveys) > 1) {
    surveys$name <- names(abundance)
  }
  if (nrow(surveys) == 1) unlist(surveys) else surveys
}

is_list_of_years <- function(x) {
  rlang::is_bare_list(x) && is_calendar_year(suppressWarnings(as.numeric(names(x))))
}

#' The latest estimate of a series, which brings the series with it
#' @param series (`list`) From `new_series()`.
#' @param stocks (`list` or `NULL`) The estimates themselves, if they are more than its table.
#' @noRd
latest_of <- function(series, stocks = NULL) {
  last <- which.max(series$table$year)
  row <- series$table[last, ]
  stock <- if (is.null(stocks)) {
    uncertain_lognormal(row$estimate, row$cv)
  } else {
    as_uncertain(stocks[[last]], "abundance", quantity = "abundance")
  }
  if (is_calendar_year(row$year)) stock$year <- row$year
  if (nrow(series$table) == 1) {
    return(add_cautions(stock, series$cautions))
  }
  stock$series <- series
  add_cautions(stock, c(series$cautions, raise_caution("latest_survey", year = row$year)))
}

#' Surveys of one stock: those of a year are averaged, and the years are a series
#' @param x (`data.frame`) The surveys, with `estimate`, its error, and perhaps `year`.
#' @inheritParams as_uncertain
#' @noRd
uncertain_surveys <- function(x, arg) {
  column <- c(intersect(c("estimate", "abundance"), fold_text(names(x))), "estimate")[1]
  x <- as_table(x, column, c("year", names(stated_errors)), arg = arg)
  estimates <- as_numbers(x[[column]], column, above = 0)
  variances <- stated_variances(x, estimates, "estimate", arg)
  read <- series_years(x[["year"]] %||% numeric(nrow(x)))
  year <- read$value
  check_one_stock(x[setdiff(names(x), c(column, "year", names(stated_errors)))], year, arg)
  means <- do.call(rbind, lapply(split(seq_along(year), year), function(rows) {
    average_surveys(estimates[rows], variances[rows])
  }))
  latest_of(new_series(sort(unique(year)), means$estimate, means$cv,
    cautions = c(read$cautions, if (anyDuplicated(year)) raise_caution("surveys_averaged"))
  ))
}

#' Stop if a table's rows may be of different things, and not surveys of one stock
#' @param labels (`data.frame`) Its other columns.
#' @param year (`numeric`) The year of each row.
#' @inheritParams as_uncertain
#' @noRd
check_one_stock <- function(labels, year, arg) {
  varied <- names(Filter(function(column) length(unique(column)) > 1, labels))
  parts <- c("species", "stock", "population", "label", "region", "stratum", "area", "zone")
  apart <- if (anyDuplicated(year)) {
    varied[fold_text(varied) != "survey"]
  } else {
    columns_with_words(varied, parts)
  }
  if (length(apart) > 0) {
    stop_cetastat(c(
      "The rows of {.arg {arg}} differ in {.field {apart[1]}}, so they may be parts of the stock,
       other stocks or other years.",
      i = "Give only rows that are each a survey of the whole stock. Name their {.field year}, and
           label them in a column {.field survey} if you wish."
    ), "column")
  }
}

# By inverse variance. Surveys that disagree by more than their errors widen the mean's.
average_surveys <- function(estimates, variances) {
  variances <- pmax(variances, 1e-30)
  estimate <- stats::weighted.mean(estimates, 1 / variances)
  scatter <- sum((estimates - estimate)^2 / variances) / max(length(estimates) - 1, 1)
  cv <- sqrt(max(scatter, 1) / sum(1 / variances)) / estimate
  data.frame(estimate, cv = round(cv, 12))
}

check_stated_cv <- function(stock) {
  if (stock$bare) {
    stop_cetastat(c(
      "{.arg cv} is needed when {.arg abundance} is one number.",
      i = "Use {.code cv = 0} if every animal was counted."
    ), "argument")
  }
  stock
}
