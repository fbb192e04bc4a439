# Columns that look like numbers but are labels, or lists of codes or animals.

#' Whether a column's name has one of some words
#' @param name (`character(1)`) The name. `whaleID`, `whale_id` and `Whale.Id2` all have "id".
#' @param words (`character`) Regular expressions, in lower case.
#' @param last (`logical(1)`) Whether it must be the last word.
#' @noRd
name_has <- function(name, words, last = FALSE) {
  name <- tolower(gsub("([a-z])([A-Z])", "\\1_\\2", name, perl = TRUE))
  ending <- if (last) "$" else "(?![a-z])"
  grepl(paste0("(?<![a-z])(", paste(words, collapse = "|"), ")", ending), name, perl = TRUE)
}

names_a_measure <- function(name) {
  !names_a_code(name) && name_has(name, c(
    "dist(ance|begin|end)?", "radial", "angle", "bearing", "depth", "length", "width", "height",
    "effort", "area", "covered", "size", "count", "weight", "(bio)?mass", "lat(itude)?",
    "lon(g|gitude)?", "(east|north)ing", "temp(erature)?", "sst", "salinity", "speed", "duration",
    "hours", "density", "abundance", "rate", "mean", "total", "per", "percent", "share", "cv", "se",
    "k?m", "nmi?", "k?g"
  ))
}

names_a_code <- function(name) {
  words <- c("id", "code", "label", "tag", "behaviou?r", "observer", "member", "associate")
  name_has(name, paste0(words, "s?"), last = TRUE) &&
    !name_has(name, c("per", "n", "mean", "dist(ance)?"))
}

place_words <- c("site", "station", "transect", "segment", "leg", "stratum")

names_a_label <- function(name) {
  words <- c(place_words, "name", "sample", "object", "comments?", "notes?")
  names_a_code(name) || (name_has(name, words, last = TRUE) && !names_a_measure(name))
}

#' Whether numbers or dates would lose something of a column
#'
#' They would lose the zeros of 007, the digits of a long tag, the letter of the ICES rectangle
#' 44E3, the difference between transects 1.1 and 1.10, or the members of the list 101,102.
#'
#' @param column (`list`) From `field_column()`.
#' @noRd
holds_identifiers <- function(column) {
  typed <- is.na(column$stored)
  text <- column$text
  if (!any(typed) || !all(grepl("^[-+.,]?[0-9][-+0-9.,/ eE]*+$", text, perl = TRUE))) {
    return(FALSE)
  }
  if (holds_joined_labels(text[typed], column$name)) {
    return(TRUE)
  }
  numbers <- suppressWarnings(as.numeric(sub(",", ".", text, fixed = TRUE)))
  if (anyNA(numbers)) {
    return(FALSE)
  }
  marked <- typed & spelt_as_codes(column, numbers)
  if (!any(marked)) marked <- typed & differ_only_as_text(column, numbers)
  if (any(marked) && !names_a_label(column$name)) {
    note_reading(
      "Kept {.field {column$name}} as text, for cells such as {.val {abridge(text[marked][1])}}.
       For numbers, give {.arg types}.", column$name
    )
  }
  any(marked)
}

spelt_as_codes <- function(column, numbers) {
  padded <- grepl("^(0[0-9]++|[0-9]{16,}+)$", column$text, perl = TRUE)
  coded <- grepl("^[0-9]++E[0-9]++$", column$text, perl = TRUE)
  if (any(coded) && !all(coded[is.na(column$stored)])) coded <- coded & names_a_label(column$name)
  (padded & all(numbers == round(numbers))) | coded
}

# 1.10 alone would become the 1.1 of another table, and 1.2.10 a date.
holds_joined_labels <- function(text, name) {
  has <- function(pattern) any(grepl(pattern, text, perl = TRUE))
  (has("^[0-9]++[, ]++[0-9]") && names_a_code(name)) ||
    (has("^[0-9]++[.,][1-9]0$") && (names_a_code(name) || tolower(name) %in% place_words)) ||
    (has("^[0-9]{1,3}([-/.][0-9]{1,3}){2}$") && names_a_label(name) && !names_a_date(name))
}

#' Which cells are one number under two spellings, unless the column is plainly a measurement
#' @param numbers (`numeric`) The cells as numbers.
#' @inheritParams holds_identifiers
#' @noRd
differ_only_as_text <- function(column, numbers) {
  repeated <- function(keep) keep & numbers %in% numbers[keep][duplicated(numbers[keep])]
  # 1,000 may be a thousand.
  alike <- repeated(!grepl("^[1-9][0-9]{0,2}[.,]000$", column$text, perl = TRUE))
  if (!any(alike) || names_a_label(column$name)) {
    return(alike)
  }
  # No scheme of labels tells 3 from 3.0, or has -3, 0.3, 3.03 or 3.1416.
  alike <- repeated(!grepl("^[+]|[.,]0*+$|[eE]", column$text, perl = TRUE))
  if (!any(alike) || names_a_measure(column$name)) {
    return(FALSE)
  }
  if (!any(grepl("^-|^0?[.,]|[.,](0++[1-9]|[0-9]{4})", column$text, perl = TRUE))) {
    return(alike)
  }
  pair <- column$text[numbers == numbers[alike][1]]
  note_reading(
    "In {.field {column$name}}, read {.val {abridge(pair)}} as one number. For text, give
     {.arg types}.", column$name
  )
  FALSE
}

#' Turn back to text the columns of numbers that may be lists, such as "2,3" or "101,102,107"
#' @param columns (`list`) From `field_column()` and `fit_readings()`.
#' @param open (`logical`) Which of them the user left without a type.
#' @param sep (`character(1)` or `NULL`) The separator of a text file.
#' @inheritParams read_field_data
#' @noRd
keep_lists_as_text <- function(columns, open, sep, decimal) {
  marks <- vapply(columns, function(column) paste(names(column$readings), collapse = ""), "")
  shapes <- rep("none", length(columns))
  shapes[open] <- vapply(columns[open], list_shape, "")
  doubted <- shapes == "even"
  if (is.null(decimal)) {
    commas <- marks == ","
    if (any(marks == ".") && !any(commas & shapes == "none")) {
      doubted <- doubted | commas
    } else if (all(shapes[commas] %in% c("even", "likely"))) {
      # Decimal commas go with semicolons or tabs, and a workbook would have stored a number.
      if (is.null(sep) || sep == ",") doubted <- doubted | commas
      if (!identical(sep, ";")) lapply(columns[commas & !doubted], note_decimal_commas)
    }
  }
  columns[doubted] <- lapply(columns[doubted], function(column) {
    listed <- grepl("[, ]", column$text, perl = TRUE)
    caution_reading("column_of_lists",
      column = column$name, cells = column$text[listed], lines = column$lines[listed]
    )
    replace(column, c("type", "readings"), list("text", list(column$text)))
  })
  columns
}

#' How much a column looks like lists
#' @inheritParams holds_identifiers
#' @return `"even"` for lists of several lengths whose members have one width, as animals' numbers
#'   do; `"likely"` if no member repeats or starts with 0; `"possible"`; or `"none"`.
#' @noRd
list_shape <- function(column) {
  text <- column$text
  listed <- column$type == "number" && any(grepl("[, ]", text, perl = TRUE)) &&
    all(grepl("^[0-9, ]++$", text, perl = TRUE))
  if (!listed || names_a_measure(column$name)) {
    return("none")
  }
  n_members <- nchar(gsub("[0-9]", "", text, perl = TRUE)) + 1
  width <- regexpr("[, ]|$", text[1], perl = TRUE) - 1
  even <- width %in% 3:9 && length(unique(n_members)) > 1 &&
    all(grepl(sprintf("^[0-9]{%1$d}(?:[, ][0-9]{%1$d})*+$", width), text, perl = TRUE))
  if (even) {
    "even"
  } else if (any(grepl("^0,|,0|^([0-9]++),\\1$", text, perl = TRUE))) {
    "possible"
  } else {
    "likely"
  }
}

note_decimal_commas <- function(column) {
  listed <- grepl(",", column$text, fixed = TRUE)
  note_reading(
    "Read the commas of {.field {column$name}} as decimal marks:
     {describe_cells(column$text[listed], column$lines[listed])}. If they are lists, give
     {.arg types}.", column$name
  )
}
