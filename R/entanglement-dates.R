# Vague dates as closed ranges of days. A range is a data frame of `first` and `last`, in days
# since 1970, with NA for an end that is not known.

unknown_spellings <- c(NA, "", "na", "unknown")
date_columns <- c("date", "date_precision", "date_start", "date_end")

#' The range of days of each record in a table
#' @param table (`data.frame`) With `date`, or `date_start` and `date_end`, which win where given.
#' @param arg (`character(1)`) The table's name.
#' @noRd
record_day_ranges <- function(table, arg) {
  if (!all(c("date_start", "date_end") %in% names(table))) as_table(table, "date", arg = arg)
  column <- function(name) table[[name]] %||% rep(NA, nrow(table))
  range_of <- function(name) as_day_range(column(name), paste0(arg, "$", name))
  range <- coarsen_days(range_of("date"), column("date_precision"), paste0(arg, "$date_precision"))
  first <- range_of("date_start")$first
  last <- range_of("date_end")$last
  range$first[!is.na(first)] <- first[!is.na(first)]
  range$last[!is.na(last)] <- last[!is.na(last)]
  check_rows(
    range$first > range$last, paste(day_as_date(range$first), "to", day_as_date(range$last)),
    paste0(arg, "$date_start"), "not be after the end of its range", "The range is reversed.",
    "date"
  )
  range
}

#' @param x (`vector`) Dates, times, years or text.
#' @param column (`character(1)`) Its name.
#' @noRd
as_day_range <- function(x, column) {
  range <- read_day_range(x, column)
  check_rows(
    range$unreadable, x, column, "hold a date, month, season or year that can be read",
    paste(
      'Write "2015-07-15", "15 July 2015", "2015-07", "summer 2015", "2015" or "unknown".',
      'Convert dates such as 03/04/2015 first, as with as.Date(x, "%d/%m/%Y").'
    ), "date"
  )
  range[c("first", "last")]
}

read_day_range <- function(x, column) {
  # A time belongs to the day of its own zone.
  if (inherits(x, "POSIXt")) x <- as_dates(x)
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", column)
  if (inherits(x, "Date")) {
    day <- floor(as.numeric(x))
    return(data.frame(first = day, last = day, unreadable = is.infinite(day)))
  }
  distinct <- unique(x)
  text <- gsub("[[:space:],]+", " ", fold_name(distinct))
  range <- parse_day_ranges(text)
  range$unreadable <- is.na(range$first + range$last) & !text %in% unknown_spellings
  list2DF(lapply(range, `[`, match(x, distinct)))
}

#' Widen dates to the month, season or year that holds them
#' @param range (`data.frame`) The days.
#' @param precision (`vector`) How well each is known. `NA` leaves it as it is.
#' @param column (`character(1)`) The name of `precision`.
#' @noRd
coarsen_days <- function(range, precision, column) {
  unit <- fold_name(precision)
  check_rows(
    !unit %in% c("day", "month", "season", "year", "unknown", "", NA), precision, column,
    'be "day", "month", "season", "year" or "unknown"', kind = "date"
  )
  n_months <- unname(c(month = 1, season = 3, year = 12)[unit])
  rows <- which(!is.na(n_months))
  n_months <- n_months[rows]
  unit_around <- function(day) {
    date <- as.POSIXlt(day_as_date(day))
    month <- date$mon + 1
    first_month <- ifelse(n_months == 12, 1, month - month %% n_months)
    months_as_days(date$year + 1900, first_month, n_months)
  }
  range$first[rows] <- unit_around(range$first[rows])$first
  range$last[rows] <- unit_around(range$last[rows])$last
  range[unit %in% "unknown", ] <- NA_real_
  range
}

# From 29 February this gives the 28th, where the earlier year has no leap day.
years_before <- function(day, years) {
  date <- as.POSIXlt(day_as_date(day))
  month <- months_as_days(date$year + 1900 - years, date$mon + 1, 1)
  pmin(month$first + date$mday - 1, month$last)
}

#' The first and last day of `period`, infinite where it has no limit
#' @inheritParams match_incidents
#' @noRd
period_days <- function(period) {
  if (is.null(period)) {
    return(c(-Inf, Inf))
  }
  if (is.numeric(period) && length(period) > 2 && isTRUE(all(diff(period) == 1))) {
    period <- range(period)
  }
  wanted <- 'two years or dates, as in c(2008, 2019) or c("2008-06", "2019-09-30")'
  check_argument(length(period) %in% 1:2, period, wanted)
  range <- read_day_range(period, "period")
  check_argument(!any(range$unreadable), period[range$unreadable][1], wanted, "period")
  days <- c(range$first[1], range$last[length(period)])
  days <- ifelse(is.na(days), c(-Inf, Inf), days)
  if (days[1] > days[2]) {
    stop_cetastat("{.arg period} is reversed: it runs from {period[1]} to {period[2]}.", "date")
  }
  days
}
