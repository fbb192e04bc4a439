#' Cells as numbers, under each decimal mark
#' @param text (`character`) The cells.
#' @param stored (`numeric`) The numbers that a workbook holds for them, or `NA`.
#' @param symbols (`logical(1)`) Whether a number may be a percentage or have a currency.
#' @inheritParams read_field_data
#' @return A list named by decimal mark, with `NA` where a cell does not fit.
#' @noRd
number_readings <- function(text, stored, decimal, symbols) {
  text <- if (symbols) split_amounts(text)$number else plain_dashes(text)
  lapply(rlang::set_names(decimal %||% c(".", ",")), function(mark) {
    thousands <- sprintf("[%s '\u2019]", setdiff(c(".", ","), mark))
    whole <- sprintf("[0-9]+|[1-9][0-9]{0,2}(%s[0-9]{3})+", thousands)
    digits <- sprintf("(%1$s)([%2$s][0-9]*)?|[%2$s][0-9]+", whole, mark)
    number <- sprintf("^[-+]?((%s)(e[-+]?[0-9]+)?|inf)$", digits)
    fits <- is.na(stored) & grepl(number, text, ignore.case = TRUE, perl = TRUE)
    plain <- gsub(thousands, "", text[fits], perl = TRUE)
    replace(stored, fits, as.numeric(sub(",", ".", plain, fixed = TRUE)))
  })
}

measure_unit_pattern <- "(?<=[0-9]) ?([kcm]?m|nmi?|ft|k?g|min|h|kn|kts?|ha|\u00b0[CF]?)[2\u00b2]?$"

#' Take from a measurement's cells a unit that they all have, or an accountant's minus
#'
#' Brackets may also mark a guess, so they are a minus only in a position.
#'
#' @param column (`list`) From `field_column()`.
#' @noRd
plain_measurements <- function(column) {
  text <- column$text
  marked <- grepl("^[-+(]?[0-9].{0,40}[^0-9.,]2?$", text, perl = TRUE)
  if (!any(marked) || !names_a_measure(column$name)) {
    return(column)
  }
  plain <- sub(measure_unit_pattern, "", text, perl = TRUE)
  if (length(unique(substring(text, nchar(plain) + 1))) > 1) plain <- text
  if (name_has(column$name, c("lat(itude)?", "lon(g|gitude)?"))) {
    plain <- sub("^(?|[(]([0-9.,]++)[)]|([0-9.,]++)-)$", "-\\1", plain, perl = TRUE)
  }
  i <- which(plain != text)[1]
  if (is.na(i) || !all(grepl("^[-+]?[0-9]++([.,][0-9]++)?$", plain, perl = TRUE))) {
    return(column)
  }
  note_reading(
    "In {.field {column$name}}, read cells such as {.val {abridge(text[i])}} as
     {abridge(plain[i])}. For text, give {.arg types}.", column$name
  )
  replace(column, "text", list(plain))
}

# Numbers with brackets, a last minus or a unit, which are not taken as numbers.
are_marked_numbers <- function(text) {
  bare <- sub(measure_unit_pattern, "", text, perl = TRUE)
  all(grepl("^(?:[(][0-9.,]++[)]|[-+]?[0-9][0-9.,]*+-?)$", bare, perl = TRUE)) &&
    any(bare != text | grepl("[-)]$", bare, perl = TRUE))
}

finish_numbers <- function(values, column) {
  code <- values %in% c(-999, -9999, -99999) & sum(values < 0) == 1
  if (any(code)) {
    caution_reading("missing_code",
      column = column$name, cells = column$text[code], lines = column$lines[code]
    )
  }
  whole <- all(values == round(values) & abs(values) <= .Machine$integer.max)
  if (whole) as.integer(values) else values
}

#' Cells as times in UTC, under each order of day, month and year
#' @param text (`character`) The cells.
#' @param expected (`logical(1)`) Whether the column is known to hold dates, so that plain numbers
#'   can be dates too.
#' @param date1904 (`logical(1)`) Whether day numbers count from 1904.
#' @inheritParams read_field_data
#' @return A list named by order, with `NA` where a cell does not fit.
#' @noRd
date_readings <- function(text, date_order, expected, date1904) {
  text <- plain_dashes(lower_cells(text))
  if (expected) text <- spell_out_day_numbers(text, date1904)
  # Three numbers with spaces or commas between them are likelier a position or a list.
  if (!expected) text[grepl("^[0-9]+(,|,? )[0-9]+([.,]|,? )[0-9]+$", text, perl = TRUE)] <- NA
  parts <- split_dates(text)
  seconds <- if (all(is.na(parts))) NA else map_distinct(parts[, 4], clock_seconds)
  lapply(rlang::set_names(date_order %||% c("dmy", "mdy")), function(order) {
    .POSIXct(86400 * days_of_parts(parts, order) + seconds, "UTC")
  })
}

# Five digits from 1927 to 2091, with any fraction of a day.
excel_day_pattern <- "^[1-6][0-9]{4}([.][0-9]+)?$"

spell_out_day_numbers <- function(text, date1904) {
  excel <- grepl(excel_day_pattern, text, perl = TRUE)
  if (any(excel)) text[excel] <- format_sheet_times(sheet_seconds(text[excel], date1904))
  sub("^((?:19|20)[0-9]{2})([0-9]{2})([0-9]{2})$", "\\1-\\2-\\3", text, perl = TRUE)
}

finish_dates <- function(values, column) {
  remarks <- c(
    "as Excel's day numbers" = excel_day_pattern,
    "with the two-digit year last, unless `date_order` says otherwise" =
      "^[0-9]{1,2}[-/. ][[:alnum:]]+[-/. ][0-9]{2}( |$)",
    "in UTC" = ":[0-9.]+ ?[-+][0-9:]+$"
  )
  for (remark in names(remarks)) {
    i <- grep(remarks[[remark]], column$text, perl = TRUE)[1]
    if (!is.na(i)) {
      note_reading(paste(
        "Read {.field {column$name}}", paste0(remark, ":"),
        "{.val {column$text[i]}} is {format(values[i])}."
      ), column$name)
    }
  }
  if (all(as.numeric(values) %% 86400 == 0)) as.Date(values) else values
}
