# The package's one reader of a column of years. It judges a year by the others beside it, and never
# by today's date, so labels such as 1 to 12 and years in the future are read as they are.

#' A column as years, in which a date is a fraction of its year
#'
#' @param x (`vector`) Numbers, dates, months such as `"Jan-19"`, or seasons such as `"2019/20"`.
#' @param column (`character(1)`) Its name.
#' @param hint (`character(1)`) Plain text on what settles a column that cannot be read.
#' @noRd
as_years <- function(x, column, hint = "Write each year with four digits, or each date in full.") {
  times <- exact_times(x, column)
  if (inherits(times, "Date")) {
    return(decimal_years(times))
  }
  years <- if (is.numeric(times)) times else map_distinct(label_text(x), period_years)
  check_rows(is.na(years), x, column, "hold years, or dates that read in one way only", hint)
  check_rows(impossible_years(years), x, column, "hold years, all written in one way", hint)
  with_centuries(years, column, hint)
}

#' Labels as numbers or as dates, if all of them read as such, and otherwise as they came
#' @inheritParams as_years
#' @noRd
exact_times <- function(x, column) {
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", column)
  check_rows(is.na(x), x, column, "have no missing value", kind = "missing")
  if (inherits(x, c("Date", "POSIXt"))) {
    return(as_dates(x))
  }
  times <- if (is.numeric(x)) as_numbers(x, column) else map_distinct(label_text(x), label_numbers)
  if (anyNA(times)) times <- day_as_date(map_distinct(label_text(x), days_in_one_order))
  if (anyNA(times)) {
    return(x)
  }
  dates <- if (is.numeric(times)) day_as_date(map_distinct(times, days_of_numbers))
  if (is.null(dates) || anyNA(dates)) times else dates
}

# `read.csv()` turns the header 2019-06 into X2019.06, which is no decimal.
label_text <- function(x) {
  text <- tolower(trimws(as_utf8(x)))
  if (all(grepl("^x[0-9]{4}[.]([0-9]{2}|[0-9]{4})$", text))) text <- chartr(".", "-", text)
  sub("^(x|'|\u2019)(?=[0-9])", "", text, perl = TRUE)
}

# Numbers may all follow one word, as in y1990 or trip3, unless that word is a month.
label_numbers <- function(text) {
  prefix <- unique(sub("[0-9].*", "", text))
  if (length(prefix) == 1 && grepl("^[[:alpha:]]+[ ._]?$", prefix) && !names_month(prefix)) {
    text <- sub("^[^0-9]+(?=[0-9]+$)", "", text, perl = TRUE)
  }
  numbers <- suppressWarnings(as.numeric(text))
  replace(numbers, !is.finite(numbers), NA)
}

month_pattern <- sprintf(
  "(?<![a-z])(%s)(?![a-z])", paste(tolower(c(month.name, month.abb, "sept")), collapse = "|")
)

names_month <- function(text) {
  grepl(month_pattern, text, perl = TRUE)
}

# Labels such as "first" or "trip b" say nothing of time. Those with a month, year or date do.
are_plain_labels <- function(x) {
  text <- label_text(unique(x))
  !is.numeric(x) && anyNA(label_numbers(text)) &&
    !any(names_month(text) | grepl("(19|20)[0-9]{2}|[0-9][-/.][0-9]", text))
}

# Dates such as 06/04/2021 are read only if all the orders that fit give the same days.
days_in_one_order <- function(text) {
  days <- as.numeric(as_dates(text))
  if (!anyNA(days)) {
    return(days)
  }
  parts <- split_dates(text)
  orders <- c("dmy", "mdy", if (!any(names_month(text))) "ymd")
  readings <- unique(Filter(Negate(anyNA), lapply(orders, days_of_parts, parts = parts)))
  if (length(readings) == 1) readings[[1]] else days
}

# 20210406, 202104, or the day numbers that Excel gives to the years from 1970 to 2099.
days_of_numbers <- function(numbers) {
  if (all(numbers >= 25569 & numbers < 73051)) {
    return(floor(numbers) - 25569)
  }
  parts <- capture_groups(as.character(numbers), "^((?:19|20)[0-9]{2})([0-9]{2})([0-9]{2})?$")
  parts[parts[, 3] %in% "", 3] <- "1"
  days_of_parts(parts)
}

#' When some months or seasons begin, in years, or `NA`
#' @param text (`character`) Distinct labels, from `label_text()`.
#' @noRd
period_years <- function(text) {
  span <- capture_groups(text, "^([0-9]{4}|[0-9]{2}) ?(?:[-/_]|\u2013) ?([0-9]{4}|[0-9]{2})$")
  if (isTRUE(all((as.numeric(span[, 2]) - as.numeric(span[, 1])) %% 100 == 1))) {
    return(as.numeric(span[, 1]))
  }
  months <- month_starts(text)
  if (!anyNA(months)) {
    return(months)
  }
  # Any other label, such as "Summer 2019" or "2019*", stands for a year that it alone names.
  years <- year_number(capture_groups(text, "^[^0-9]*([0-9]{4})(?:[-/][0-9]{2,4})?[^0-9]*$")[, 1])
  replace(years, years %in% years[duplicated(years)], NA)
}

month_starts <- function(text) {
  text <- sub("^([0-9]{4})[-/_. ]?([a-z]+|(?<![0-9])[0-9]{1,2})$", "\\2-\\1", text, perl = TRUE)
  parts <- capture_groups(text, "^([a-z]+|[0-9]{1,2}(?![0-9]))([-/_.' ]*)([0-9]{4}|[0-9]{2})$")
  month <- month_number(parts[, 1])
  year <- as.numeric(parts[, 3])
  if (anyNA(month) || any(year < 100) && !are_short_years(year, month, parts)) {
    return(rep(NA_real_, length(text)))
  }
  year <- year + ifelse(year < 69, 2000, ifelse(year < 100, 1900, 0))
  decimal_years(day_as_date(first_of_month(year, month)))
}

# "Jun-17" may be a month or a day. It is a month if the number can be no day, or if months share
# their number and are not listed as days would be.
are_short_years <- function(number, month, parts) {
  listed_as_days <- !is.unsorted(100 * month + number) && is.unsorted(12 * number + month)
  all(names_month(parts[, 1])) && (
    any(!number %in% 1:31) || anyDuplicated(number) && !listed_as_days && all(parts[, 2] != " ")
  )
}

# Such as 202 or 20233 among calendar years, or numbers that are all too large to be years.
impossible_years <- function(years) {
  sorted <- sort(unique(years))
  is_calendar <- sorted >= calendar_years[1] & sorted <= calendar_years[2]
  gaps <- diff(sorted)
  is_inside <- is_calendar[-1] & is_calendar[-length(sorted)]
  is_leap <- !is_inside & gaps > max(100, 10 * min(gaps, Inf))
  if (any(is_calendar) && any(is_leap)) {
    return(!years %in% sorted[is_calendar])
  }
  # One bad date among numbers such as 20210406 is the one to name.
  years >= 1e4 & min(years) >= 1e4 & (is.na(days_of_numbers(years)) | all(years < 1e5))
}

# Years of two digits lie on a circle. They pass 2000 if it has one wide gap, and that is not from
# the highest round to the lowest.
with_centuries <- function(years, column, hint) {
  sorted <- sort(unique(years))
  gaps <- diff(c(sorted, sorted[1] + 100))
  widest <- which.max(gaps)
  if (!all(sorted %in% 0:99) || gaps[widest] < max(30, 1.25 * gaps[-widest]) ||
        widest == length(gaps)) {
    return(years)
  }
  first <- sorted[widest + 1]
  if (first < 69 || gaps[widest] < 1.5 * max(gaps[-widest])) {
    stop_cetastat(c(
      "Column {.field {column}} leaps from {sorted[widest]} to {first}, so it may hold years of two
       digits from both sides of 2000.",
      i = "{hint}"
    ), "value")
  }
  years <- years + ifelse(years < first, 2000, 1900)
  raise_caution("short_years", column = column, span = range(years))
  years
}

#' The years of a table with a row or so for each, as their `value` and the `cautions` about them
#'
#' A year far beyond the rest may be a late survey or a projection. It is a slip if it also breaks
#' the order of the rows, where it leaves a year out.
#'
#' @inheritParams as_years
#' @noRd
series_years <- function(x, column = "year") {
  collect_cautions({
    years <- as_years(x, column)
    distinct <- unique(years)
    for (lone in if (length(distinct) >= 5) range(years)) {
      rest <- setdiff(distinct, lone)
      gap <- min(abs(rest - lone))
      steps <- abs(diff(rest))
      at <- match(lone, distinct) - 1
      fills_hole <- abs(sum(sign(diff(rest)))) == length(steps) && at %in% which(steps > min(steps))
      check_rows(
        years == lone & fills_hole & gap > 2 * max(steps), x, column,
        "have no year that is both far from the rest and out of their order",
        "Correct it. If it is right, sort the rows by year."
      )
      if (gap >= max(8, 4 * diff(sort(rest)))) raise_caution("lone_years", years = lone)
    }
    years
  })
}

#' The years that hold almost none of a table's rows, and lie outside those that hold the rest
#' @param years (`numeric`) The year of each sighting or photo.
#' @return Those that are `far` from the rest, as a mistyped year is, and those that are `near`.
#' @noRd
stray_years <- function(years) {
  runs <- rle(sort(floor(years)))
  usual <- stats::median(rep(runs$lengths, runs$lengths))
  is_full <- usual < 5 | runs$lengths > max(1, usual / 20)
  full <- runs$values[is_full]
  step <- if (length(full) > 1) stats::median(diff(full)) else 1
  cluster <- cumsum(c(TRUE, diff(runs$values) > 2 * step))
  is_outside <- runs$values < min(full) | runs$values > max(full)
  is_far <- !cluster %in% cluster[is_full]
  list(
    far = runs$values[is_outside & is_far],
    # In a small study, chance alone leaves a first or last year with one row.
    near = runs$values[is_outside & !is_far & usual >= 20]
  )
}

decimal_years <- function(dates) {
  parts <- as.POSIXlt(dates)
  year <- parts$year + 1900
  year + parts$yday / (365 + (year %% 4 == 0 & (year %% 100 != 0 | year %% 400 == 0)))
}

#' Years or occasions as text, with two decimals at most, unless it takes more to tell them apart
#' @param x (`vector`) The years, or any other labels.
#' @noRd
format_years <- function(x) {
  if (!is.numeric(x)) {
    return(as.character(x))
  }
  digits <- Find(function(digits) !anyDuplicated(round(unique(x), digits)), 2:10, nomatch = 10)
  as.character(round(x, digits))
}

# The years for which an estimate stands for the stock, as in the US guidelines.
most_years_old <- 8

count_years <- function(years) {
  if (is_calendar_year(years)) length(years) else years
}

# The last of some years, as far back as the US rule takes its mean.
recent_years <- function(years, n = 5) {
  years <- unique(years)
  years[is.na(years) | years > max(years) - n]
}
