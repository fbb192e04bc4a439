# One source of deaths as a table: of yearly counts, of yearly estimates with their errors, or of
# cases that each count for a share of a death.

yearly_amounts <- c("entanglements", "estimate", "deaths", "share_of_death")

#' The total of a table of years, with the `years` that it covers
#' @param x (`data.frame`) The table.
#' @inheritParams as_uncertain
#' @inheritParams mortality
#' @noRd
uncertain_yearly <- function(x, arg, species) {
  x <- as_table(x, "year", c(yearly_amounts, names(stated_errors), "species"), arg = arg)
  x <- rows_of_species(x, species, arg)
  column <- amount_column(x, arg)
  amounts <- as_numbers(x[[column]], column,
    min = 0, hint = "Give the cases found: 0 for none, and no row for a year when nobody looked."
  )
  variances <- stated_variances(x, amounts, column, arg)
  read <- year_numbers(x$year)
  year <- read$value
  check_rows(
    duplicated(year), x$year, "year", "name each year once",
    "Add up each year's cases in one row, or name the `source` of each row."
  )
  rows <- order(year)
  recent <- if (has_risen(amounts[rows], variances[rows])) utils::tail(rows, 5)
  rows <- recent %||% rows
  total <- if (is.null(variances)) {
    counted_total(amounts[rows])
  } else {
    estimated_total(amounts[rows], variances[rows])
  }
  total$years <- if (is_calendar_year(year)) year[rows] else length(rows)
  absent <- diff(range(year[rows])) + 1 - length(rows)
  add_cautions(total, c(
    read$cautions,
    if (!is.null(recent)) raise_caution("deaths_have_risen"),
    if (absent >= 1) raise_caution("absent_years", n = absent, span = range(year[rows]))
  ))
}

amount_column <- function(x, arg) {
  found <- intersect(yearly_amounts, names(x))
  if (length(found) != 1) {
    stop_cetastat(c(
      "{.arg {arg}} must have one of the columns {.or {.field {yearly_amounts}}}.",
      i = "Its columns are {.field {abridge(names(x), 40)}}."
    ), "column")
  }
  found
}

#' Whole years, as from `series_years()`. Labels that name no time keep their order.
#' @param year (`vector`) The column.
#' @noRd
year_numbers <- function(year) {
  if (are_plain_labels(year)) {
    return(list(value = match(as_levels(year, "year"), unique(year))))
  }
  read <- series_years(year)
  replace(read, "value", list(floor(read$value)))
}

# Each column that states an error, and the variance that it gives an estimate. Limits are taken as
# those of a 95% log-normal interval.
stated_errors <- local({
  from_limit <- function(limit, estimate) {
    ifelse(limit > 0, estimate^2 * expm1((log(limit / estimate) / stats::qnorm(0.975))^2), 0)
  }
  from_sd <- function(sd, estimate) sd^2
  as_given <- function(variance, estimate) variance
  list(
    cv = function(cv, estimate) (cv * estimate)^2, se = from_sd, sd = from_sd, variance = as_given,
    var = as_given, lcl = from_limit, ucl = from_limit, lower = from_limit, upper = from_limit
  )
})

#' The variance of each row of a table, or `NULL` for counts, which state none
#'
#' No column that states an error is ignored. Of several, each row takes the largest.
#'
#' @param amounts (`numeric`) The estimates.
#' @param column (`character(1)`) Their column.
#' @inheritParams uncertain_yearly
#' @noRd
stated_variances <- function(x, amounts, column, arg) {
  stated <- intersect(names(stated_errors), names(x))
  check_no_other_errors(setdiff(names(x), stated), arg)
  if (length(stated) == 0) {
    if (column == "estimate") {
      stop_cetastat(c(
        "{.arg {arg}} has an {.field estimate}, but no {.field cv}, {.field se} or
         {.field variance}.",
        i = "Add one, of 0 if the numbers are exact. Call a count of cases {.field entanglements}."
      ), "column")
    }
    return(NULL)
  }
  variances <- lapply(stated, function(name) {
    error <- as_numbers(x[[name]], name, min = 0, allow_missing = amounts == 0)
    if (name == "cv") check_rows(error > 3, error, name, "hold CVs", "A CV of 50% is 0.5.")
    variance <- stated_errors[[name]](error, amounts)
    replace(variance, !is.finite(variance), 0)
  })
  do.call(pmax, variances)
}

check_no_other_errors <- function(columns, arg) {
  words <- strsplit(tolower(gsub("([a-z])([A-Z])", "\\1 \\2", as_utf8(columns))), "[^a-z]+")
  signs <- c(
    names(stated_errors), "cvs", "error", "err", "stderr", "stdev", "std", "sem", "rse", "ci", "cl",
    "lci", "uci", "low", "high", "min", "max", "uncertainty", "variation", "deviation", "interval"
  )
  is_error <- function(word) any(word %in% signs) || paste(word, collapse = "") %in% signs
  unread <- columns[vapply(words, is_error, NA)]
  if (length(unread) > 0) {
    stop_cetastat(c(
      "{.arg {arg}} has the column{?s} {.field {unread}}, which may state an error.",
      i = "Name it {.or {.field {names(stated_errors)}}} to have it counted, or else remove it."
    ), "column")
  }
}

# Early years of few deaths must not hide today's. The test is one-sided, at 5%.
has_risen <- function(amounts, variances) {
  n <- length(amounts)
  if (n <= 5 || all(amounts == 0)) {
    return(FALSE)
  }
  is_recent <- seq_len(n) > n - 5
  scatter <- sum((amounts - stats::ave(amounts, is_recent))^2) / (n - 2)
  error <- sqrt(max(scatter, mean(variances %||% amounts)) * (1 / 5 + 1 / (n - 5)))
  mean(amounts[is_recent]) - mean(amounts[!is_recent]) > stats::qnorm(0.95) * error
}

# Counts that vary more than Poisson counts have that variance, on its few degrees of freedom.
counted_total <- function(counts) {
  dispersion <- stats::var(counts) / mean(counts)
  if (!isTRUE(dispersion > 1)) {
    return(uncertain_count(sum(counts), yearly = counts, counts = "found"))
  }
  df <- length(counts) - 1
  is_marked <- dispersion * df > stats::qchisq(0.99, df)
  uncertain_count(sum(counts), dispersion, df,
    yearly = counts, counts = "found",
    cautions = if (is_marked) raise_caution("uneven_years", range = range(counts))
  )
}

#' Counts of the same years, with their variances raised if their bad years are shared
#'
#' Each source is drawn apart from the others, so their variances must add up to that of their sum.
#'
#' @param inputs (`list`) The cases of every source, each an `uncertain`.
#' @noRd
with_shared_years <- function(inputs) {
  counts <- Filter(function(x) identical(x$counts, "found") && length(x$yearly) > 1, inputs)
  for (same in split(names(counts), vapply(counts, function(x) toString(x$years), ""))) {
    yearly <- vapply(inputs[same], `[[`, numeric(length(inputs[[same[1]]]$yearly)), "yearly")
    weights <- vapply(inputs[same], `[[`, 0, "weight")
    ratio <- stats::var(rowSums(yearly)) / sum(weights * colMeans(yearly))
    for (name in same[isTRUE(ratio > 1 + 1e-9)]) {
      raised <- uncertain_count(inputs[[name]]$estimate, ratio * weights[[name]], nrow(yearly) - 1)
      inputs[[name]][c("weight", "df", "cv")] <- raised[c("weight", "df", "cv")]
    }
  }
  inputs
}

# The years' errors are independent. An estimate of 0 shows that the others rest on a few cases,
# and then a log-normal's tail is too short.
estimated_total <- function(estimates, variances) {
  total <- sum(estimates)
  variance <- sum(variances)
  if (total == 0) {
    new_uncertain(0, counts = "all", cautions = raise_caution("minimum_zero"))
  } else if (variance > 0 && any(estimates == 0)) {
    uncertain_count(total, variance / total, counts = "all")
  } else {
    uncertain_lognormal(total, sqrt(variance) / total, counts = "all")
  }
}

#' A table with a row a case, as one with a row a year
#' @param x (`data.frame`) The cases, with `year` and `share_of_death`.
#' @param span (`numeric`) The years in which cases were looked for.
#' @noRd
cases_by_year <- function(x, span) {
  shares <- as_numbers(x$share_of_death, "share_of_death", min = 0, max = 1)
  check_rows(!x$year %in% span, x$year, "year", "be among the `years`")
  totals <- vapply(span, function(year) sum(shares[x$year == year]), 0)
  set_cautions(data.frame(year = span, deaths = totals), cautions_of(x))
}
