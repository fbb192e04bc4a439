# One source of deaths as a table: of yearly counts, of yearly estimates with their errors, or of
# cases that each count for a share of a death. Each is read as a record of years.

yearly_amounts <- c("entanglements", "estimate", "deaths", "share_of_death")

# Any other table is a result of interviews or of two lists that has lost its class.
is_yearly_table <- function(x) {
  has <- function(...) any(c(...) %in% fold_text(names(x)))
  is_plain_table(x) && !has("n1", "m2") && (has("year") || !has("weight", "variance"))
}

#' @param source (`list`) From `split_sources()`, with a table as its `value`.
#' @param years (`numeric` or `NULL`) From `read_years()`.
#' @inheritParams mortality
#' @return A list: each `year` in order, its `amount` and any `variance`, the standard error that
#'   it has `shared` with other years, whether the table `is_bycatch` from observers, whether its
#'   amounts are `is_dead` already, and the `cautions`.
#' @noRd
read_record <- function(source, years, species) {
  arg <- source$input
  is_cases <- has_column(source$value, "share_of_death")
  x <- as_table(source$value, "year", c(yearly_amounts, names(stated_errors), "species"),
    allow_empty = is_cases && !is.null(years), arg = arg
  )
  if (nrow(x) > 0) x <- rows_of_species(x, species, arg)
  column <- amount_column(x, arg)
  amounts <- as_numbers(x[[column]], column,
    min = 0, max = if (is_cases) 1 else Inf,
    hint = "Give the cases found: 0 for none, and no row for a year when nobody looked."
  )
  errors <- yearly_errors(x, amounts, column, arg)
  variances <- errors$variances
  check_no_other_amounts(x, column, variances, arg)
  read <- if (nrow(x) > 0) year_numbers(x$year) else list(value = numeric())
  year <- read$value
  # A tally, like a table of cases, has nothing for a year without a case.
  if (is_cases || (isTRUE(source$is_tally) && is_calendar_year(years))) {
    span <- years_of_cases(source$span %||% year, years)
    check_rows(!year %in% span, x$year, "year", "be among the `years`")
    amounts <- vapply(span, function(one) sum(amounts[year == one]), 0)
    year <- span
  }
  check_rows(
    duplicated(year), x$year, "year", "name each year once",
    "Add up each year's cases in one row, or name the `source` of each row."
  )
  rows <- order(year)
  list(
    year = year[rows], amount = amounts[rows], variance = variances[rows],
    shared = errors$shared[rows], is_bycatch = "cv_shared" %in% names(x),
    is_dead = column %in% c("deaths", "share_of_death"),
    cautions = c(cautions_of(source$value), read$cautions, if (errors$is_minimum) {
      raise_caution("minimum_stated", sources = arg)
    })
  )
}

#' The errors of yearly estimates, which may be the table of an estimate of bycatch
#' @inheritParams stated_variances
#' @return A list: the `variances`, each year's standard error that is `shared` with the others, and
#'   whether any year `is_minimum`.
#' @noRd
yearly_errors <- function(x, amounts, column, arg) {
  is_open <- x[["ucl"]] %in% Inf
  if (any(is_open)) x$ucl[is_open] <- amounts[is_open]
  parts <- if ("cv" %in% names(x)) c("cv_rate", "cv_shared")
  shared <- as_numbers(x[["cv_shared"]] %||% numeric(nrow(x)), "cv_shared",
    min = 0, allow_missing = amounts == 0
  )
  list(
    variances = stated_variances(x[setdiff(names(x), parts)], amounts, column, arg),
    shared = or_else(shared, 0) * amounts,
    is_minimum = any(is_open, x[["minimum"]] %in% TRUE & is.logical(x[["minimum"]]))
  )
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

check_no_other_amounts <- function(x, column, variances, arg) {
  signs <- c("injury", "injuries", "si", "msi", if (is.null(variances)) {
    c("n", "count", "cases", "freq", "frequency", "animals")
  })
  unread <- columns_with_words(setdiff(names(Filter(is.numeric, x)), column), signs)
  if (column == "share_of_death") unread <- c(unread, intersect(names(stated_errors), names(x)))
  if (length(unread) > 0) {
    stop_cetastat(c(
      "{.arg {arg}} has {.field {unread}} beside {.field {column}}, which alone would be counted.",
      i = "Give each year's total in one column, or else remove what is not to be counted."
    ), "column")
  }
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

#' The years that a table of cases covers. A number of them is taken to end with the last case.
#' @param found (`numeric`) The years with a case.
#' @inheritParams read_record
#' @noRd
years_of_cases <- function(found, years) {
  if (is_calendar_year(years)) {
    return(years)
  }
  last <- if (length(found) > 0) max(found) else years
  seq(min(found, last - (years %||% 1) + 1), last)
}

#' Records of the same years, judged together as their sum would be
#'
#' A rise, or bad years that they share, may show in no one of them.
#'
#' @param records (`list`) From `read_record()`.
#' @return Each as an `uncertain` total, with the `years` that it covers.
#' @noRd
totals_of_records <- function(records) {
  sum_of <- function(part) Reduce(`+`, lapply(records, function(x) x[[part]] %||% x$amount))
  year <- records[[1]]$year
  rose <- has_risen(sum_of("amount"), sum_of("variance")) ||
    any(vapply(records, function(x) has_risen(x$amount, x$variance), NA))
  rows <- utils::tail(seq_along(year), if (rose) 5 else Inf)
  absent <- diff(range(year[rows])) + 1 - length(rows)
  cautions <- c(
    if (rose) raise_caution("deaths_have_risen"),
    if (absent >= 1) raise_caution("absent_years", n = absent, span = range(year[rows]))
  )
  is_counted <- vapply(records, function(x) is.null(x$variance), NA)
  counts <- lapply(records[is_counted], function(x) x$amount[rows])
  totals <- c(counted_totals(counts), lapply(records[!is_counted], estimated_total, rows))
  Map(function(total, record) {
    total$years <- if (is_calendar_year(year)) year[rows] else length(rows)
    total["series"] <- list(yearly_series(year[rows], record$amount[rows]))
    add_cautions(total, c(record$cautions, cautions))
  }, totals[names(records)], records)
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

#' Counts that vary more than Poisson counts have that variance, on its few degrees of freedom
#'
#' Several sources take the dispersion of their sum, unless one clearly has more. They are drawn
#' apart, and the stretch of Student's t would pile up in their sum, so it goes into the variance.
#'
#' @param counts (`list`) For each source, the counts of the same years.
#' @noRd
counted_totals <- function(counts) {
  dispersion <- function(x) max(stats::var(x) / mean(x), 1, na.rm = TRUE)
  df <- length(unlist(counts[1])) - 1
  is_marked <- function(x, p) dispersion(x) * df > stats::qchisq(1 - p, df)
  shared <- if (length(counts) > 0) dispersion(Reduce(`+`, counts))
  lapply(counts, function(x) {
    is_uneven <- is_marked(x, 0.01 / length(counts))
    weight <- max(shared, if (is_uneven) dispersion(x))
    own_df <- if (weight > 1) df else Inf
    if (length(counts) > 1) {
      weight <- weight * (stats::qt(0.975, own_df) / stats::qnorm(0.975))^2
      own_df <- Inf
    }
    uncertain_count(sum(x), weight, own_df,
      counts = "found", cautions = if (is_uneven) raise_caution("uneven_years", range = range(x))
    )
  })
}

#' The sum of yearly estimates
#'
#' The years' errors are independent, but for the part that is shared. An estimate of 0 shows that
#' the others rest on a few cases, and then a log-normal's tail is too short.
#'
#' @param record (`list`) From `read_record()`.
#' @param rows (`integer`) The years to add up.
#' @noRd
estimated_total <- function(record, rows) {
  total <- sum(record$amount[rows])
  shared <- record$shared[rows]
  variance <- sum(record$variance[rows]) + sum(shared)^2 - sum(shared^2)
  zeros <- rows[record$amount[rows] == 0]
  of_zeros <- sum(record$variance[zeros])
  if (record$is_bycatch && of_zeros > 0) {
    # The limit of a year with no take says what one stands for: that of a count of 0 is 3.7.
    missed <- stats::qnorm(0.975) * sqrt(of_zeros) / stats::qgamma(0.975, 1)
    weight <- max(if (total > 0) (variance - of_zeros) / total, min(variance / total, missed))
    uncertain_count(total, weight, counts = "all")
  } else if (total == 0) {
    new_uncertain(0, counts = "all", cautions = raise_caution("minimum_zero"))
  } else if (variance > 0 && length(zeros) > 0) {
    uncertain_count(total, variance / total, counts = "all")
  } else {
    uncertain_lognormal(total, sqrt(variance) / total, counts = "all")
  }
}
