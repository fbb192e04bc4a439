# The package's one parser of dates. Text is in lower case, month names are English in any locale,
# and a day is a number of days since 1970.

season_first_months <- c(winter = 0, spring = 3, summer = 6, autumn = 9, fall = 9)

#' Dates as a matrix of their three parts, as written, and whatever follows as a time of day
#' @param text (`character`) The dates.
#' @noRd
split_dates <- function(text) {
  capture_groups(text, paste0(
    "^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?",
    "([0-9]{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?(?:[-/ ]|[.,] ?)",
    "([0-9]{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?(?:[-/ ]|[.,] ?)",
    "([0-9]{4}|[0-9]{1,2})(?:(?:t|,? +)(.+))?$"
  ))
}

#' @param parts (`matrix`) From `split_dates()`.
#' @param order (`character(1)` or `NULL`) `"dmy"`, `"mdy"` or `"ymd"`, for dates that do not show
#'   it. With `NULL`, those are `NA`, and so is a year of two digits.
#' @noRd
days_of_parts <- function(parts, order = NULL) {
  if (all(is.na(parts))) {
    return(rep(NA_real_, nrow(parts)))
  }
  orders <- rep(order %||% NA, nrow(parts))
  orders[grepl("^[a-z]", parts[, 2], perl = TRUE) & !identical(order, "ymd")] <- "dmy"
  orders[grepl("^[a-z]", parts[, 1], perl = TRUE)] <- "mdy"
  orders[grepl("^[0-9]{4}$", parts[, 1], perl = TRUE)] <- "ymd"
  part <- function(unit) parts[cbind(seq_along(orders), regexpr(unit, orders, fixed = TRUE))]
  year <- part("y")
  short <- grepl("^[0-9]{2}$", year, perl = TRUE) & !is.null(order)
  year[short] <- paste0(ifelse(as.integer(year[short]) < 69, "20", "19"), year[short])
  month <- months_as_days(year_number(year), month_number(part("m")), 1)
  day <- month$first + whole_number(part("d"), "^[0-9]{1,2}$") - 1
  ifelse(day >= month$first & day <= month$last, day, NA_real_)
}

whole_number <- function(text, pattern) {
  as.numeric(replace(text, !grepl(pattern, text, perl = TRUE), NA))
}

year_number <- function(text) {
  whole_number(text, "^[12][0-9]{3}$")
}

month_number <- function(text) {
  named <- grepl("^[a-z]{3}", text, perl = TRUE)
  number <- whole_number(text, "^(0?[1-9]|1[0-2])$")
  replace(number, named, pmatch(text[named], tolower(month.name), duplicates.ok = TRUE))
}

# Seconds after midnight, less any offset from UTC. No time at all is midnight.
clock_seconds <- function(time) {
  parts <- capture_groups(time, paste0(
    "^([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9](?:[.][0-9]+)?))? ?([ap]m)?",
    " ?(?:z|utc|gmt)?(?:([-+])([0-9]{2}):?([0-9]{2})?)?$"
  ))
  number <- function(j) as.numeric(sub("^$", "0", parts[, j]))
  hour <- ifelse(parts[, 4] == "", number(1), number(1) %% 12 + 12 * (parts[, 4] == "pm"))
  offset <- ifelse(parts[, 5] == "-", -1, 1) * (60 * number(6) + number(7))
  replace(3600 * hour + 60 * (number(2) - offset) + number(3), time %in% "", 0)
}

#' A column as dates: the day of a time in its own zone, or text that can be read in one way only
#' @param x (`vector`) The column. What is not a date becomes `NA`.
#' @noRd
as_dates <- function(x) {
  if (inherits(x, c("Date", "POSIXt"))) x <- format(x, "%Y-%m-%d")
  day_as_date(map_distinct(as.character(x), function(text) {
    # A camera may put anything after the date.
    text <- sub("^([0-9]{4}-[0-9]{1,2}-[0-9]{1,2})[^0-9].*", "\\1", trimws(as_utf8(text)))
    days_of_parts(split_dates(tolower(text)))
  }))
}

#' Days, months, seasons and years as their `first` and `last` days, `NA` if they cannot be read
#' @param text (`character`) With single spaces, and no commas.
#' @noRd
parse_day_ranges <- function(text) {
  vague <- capture_groups(
    sub("^([a-z]+)[ -]([0-9]{4})$", "\\2 \\1", text),
    "^([0-9]{4})(?:(?:-|[ -](?=[a-z]))([0-9]{1,2}|[a-z]+))?$"
  )
  whole_year <- vague[, 2] %in% ""
  season <- unname(season_first_months[vague[, 2]])
  first_month <- ifelse(whole_year, 1, ifelse(is.na(season), month_number(vague[, 2]), season))
  n_months <- ifelse(whole_year, 12, ifelse(is.na(season), 1, 3))
  range <- months_as_days(year_number(vague[, 1]), first_month, n_months)
  parts <- split_dates(text)
  exact <- !is.na(clock_seconds(parts[, 4]))
  range$first[exact] <- range$last[exact] <- days_of_parts(parts)[exact]
  range
}

#' @param year,first_month (`numeric`) Where each range starts. Month 0 is the December before.
#' @param n_months (`numeric`) How long it lasts.
#' @noRd
months_as_days <- function(year, first_month, n_months) {
  list2DF(list(
    first = first_of_month(year, first_month),
    last = first_of_month(year, first_month + n_months) - 1
  ))
}

first_of_month <- function(year, month) {
  map_distinct(12 * year + month - 1, function(months) {
    as.numeric(as.Date(sprintf("%04d-%02d-01", months %/% 12, months %% 12 + 1), "%Y-%m-%d"))
  })
}

day_as_date <- function(day) {
  .Date(as.numeric(day))
}

# A matrix of the groups of a pattern: "" for a group not used, and NA where there is no match.
capture_groups <- function(text, pattern) {
  found <- regexpr(pattern, text, perl = TRUE)
  start <- attr(found, "capture.start")
  groups <- substring(text, start, start + attr(found, "capture.length") - 1)
  groups <- matrix(groups, nrow(start), ncol(start))
  groups[is.na(found) | found < 0, ] <- NA
  groups
}
