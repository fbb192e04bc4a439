# Rows that an analysis adds up must be parts of a whole, such as vessels. They must not be one
# thing counted again, as in another year or under another scenario.

# The words of a column's name that tell which it is.
repeat_words <- c(
  "year", "yr", "season", "quarter", "qtr", "month", "mon", "week", "wk", "day", "date", "time",
  "datetime", "timestamp", "period", "survey", "scenario", "replicate", "rep", "draw", "iteration",
  "run", "version", "statistic", "quantile"
)
part_words <- c(
  "vessel", "boat", "fisher", "fisherman", "licence", "license", "permit", "port", "harbour",
  "harbor", "trawl", "string", "buoy", "owner"
)

#' Stop if rows that are to be added up differ in a column that may repeat the same thing
#' @param table (`data.frame`) The columns that the analysis does not use.
#' @param group (`integer`) The sum that each row goes into.
#' @param each (`character(1)`) Plain text for what a sum is of, such as "stratum".
#' @param hint (`character(1)`) Plain text on how to keep such rows apart.
#' @param arg (`character(1)`) The table's name.
#' @param repeats (`function`) Given a column and the words of its name, whether it is suspect for a
#'   reason of the caller's own.
#' @return The names of the other columns in which the rows of a sum differ.
#' @noRd
check_added_rows <- function(table, group, each, hint, arg, repeats) {
  first <- match(group, group)
  is_plain <- vapply(table, is.atomic, NA) & vapply(table, NCOL, 0) == 1
  varies <- Filter(function(x) !identical(x, x[first]), table[is_plain])
  for (column in names(varies)) {
    x <- varies[[column]]
    words <- words_of_name(column)
    if (names_a_repeat(words) || holds_times(x) || repeats(x, words)) {
      row <- which(match(x, x) != match(x, x)[first])[1]
      stop_cetastat(c(
        "{.arg {arg}} has rows for more than one {.field {column}} in a {each}, and they would be
         added up.",
        x = "One has {format_values(x[first[row]])}, and another has {format_values(x[row])}.",
        i = "If they count the same thing again, keep one {.field {column}} or take their mean.",
        i = "{hint}", i = "If they do add up, remove that column."
      ), "duplicate")
    }
  }
  names(varies)
}

# A name such as `soak_time` or `traps_per_day` is that of a measurement.
names_a_repeat <- function(words) {
  any(words %in% repeat_words) && !any(words %in% c("soak", "per", "built"))
}

words_of_name <- function(name) {
  strsplit(tolower(gsub("([a-z])([A-Z])", "\\1 \\2", as_utf8(name))), "[^a-z]+")[[1]]
}

# Whether a column holds dates, or the names of months or seasons.
holds_times <- function(x) {
  if (!is.character(x) && !is.factor(x)) {
    return(inherits(x, c("Date", "POSIXt")))
  }
  text <- fold_name(utils::head(unique(x[!is.na(x)]), 100))
  is_month <- !is.na(month_number(text)) & !grepl("^[0-9]", text)
  all(is_month | text %in% names(season_first_months) | !is.na(as_dates(text)))
}
