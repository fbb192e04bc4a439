#' Give each column of a table its type
#'
#' A column has a few readings: numbers with either decimal mark, dates in each order, and so on.
#' Those that fit all its cells are kept. Where several fit and disagree, the user's argument
#' decides, or else the columns that fit only one way.
#'
#' @param table (`list`) From `find_table()`.
#' @inheritParams find_table
#' @inheritParams read_field_data
#' @noRd
type_columns <- function(table, types, decimal, date_order, na) {
  types <- match_column_types(types, table$names)
  columns <- lapply(seq_along(table$names), function(j) {
    column <- field_column(table, j, na)
    if (types[j] %in% c(NA, "number")) column <- plain_measurements(column)
    c(column, fit_readings(column, types[j], decimal, date_order))
  })
  columns <- keep_lists_as_text(columns, is.na(types), table$sep, decimal)
  shown <- unique(unlist(lapply(columns, function(column) {
    if (length(column$readings) == 1) names(column$readings)
  })))
  # Without a sign of another convention, 1.234 is what it is in R.
  if (!"," %in% shown && !identical(table$sep, ";")) shown <- c(shown, "plain")
  values <- lapply(columns, function(column) settle_column(column, shown)[column$index])
  note_missing_cells(columns, values)
  structure(values, names = table$names, row.names = seq_along(table$lines), class = "data.frame")
}

#' Whether `read_field_data()` would make numbers of a column, under either decimal mark
#' @param x (`vector`) The column.
#' @param name (`character(1)`) Its name.
#' @noRd
reader_makes_numbers <- function(x, name) {
  cells <- clean_cells(as_utf8(unique(x[!is.na(x)])))
  table <- list(names = name, cells = matrix(cells), lines = seq_along(cells))
  reads <- function(decimal) {
    is.numeric(type_columns(table, NULL, decimal, NULL, tolower(missing_spellings))[[1]])
  }
  tryCatch(reads(".") || reads(","), cetastat_error = function(error) FALSE)
}

match_column_types <- function(types, names) {
  for (type in types) check_choice(type, c("text", "number", "date", "logical"), "types")
  unnamed <- rlang::names2(types) == ""
  check_argument(sum(unnamed) <= 1, types, "named by column, with at most one unnamed type")
  others <- c(types[unnamed], NA)[[1]]
  types <- unlist(types[!unnamed])
  found <- match(names(types), names)
  found[is.na(found)] <- match(fold_text(rlang::names2(types)), fold_text(names))[is.na(found)]
  if (anyNA(found)) {
    stop_cetastat(c(
      "{.arg types} names {.val {names(types)[is.na(found)]}}, which the file does not have.",
      i = "Its columns are {.field {abridge(names)}}."
    ), "column")
  }
  replace(rep(others, length(names)), found, types)
}

#' One column as its distinct cells
#' @param j (`integer(1)`) The column.
#' @inheritParams type_columns
#' @return A list of `name`; `text`, `stored` (a workbook's own number, or `NA`) and `lines` for
#'   each distinct cell; `index`, each row's place among them; the `missing` spellings met; and
#'   the workbook's `date1904`.
#' @noRd
field_column <- function(table, j, na) {
  cells <- table$cells[, j]
  name <- table$names[j]
  first <- which(!duplicated(cells) & cells != "")
  text <- cells[first]
  broken <- grepl("^#(DIV/0!|VALUE!|REF!|NAME\\?|NUM!|NULL!|#{2,})$", text, perl = TRUE)
  if (any(broken)) {
    rows <- cells %in% text[broken]
    caution_reading("spreadsheet_errors",
      column = name, cells = cells[rows], lines = table$lines[rows]
    )
  }
  missing <- lower_cells(text) %in% na
  first <- first[!missing & !broken]
  list(
    name = name, text = cells[first], lines = table$lines[first],
    stored = table$numbers[first, j] %||% rep(NA_real_, length(first)),
    index = match(cells, cells[first]), missing = cells[cells %in% text[missing]],
    date1904 = table$date1904
  )
}

#' The `type` of a column, and the `readings` of that type that fit all its cells
#' @param column (`list`) From `field_column()`.
#' @param type (`character(1)`) The user's type, or `NA`.
#' @inheritParams read_field_data
#' @noRd
fit_readings <- function(column, type, decimal, date_order) {
  if (identical(type, "text") || (is.na(type) && holds_identifiers(column))) {
    return(list(type = "text", readings = list(column$text)))
  }
  is_dated <- !is.na(type) || names_a_date(column$name)
  is_label <- is.na(type) & names_a_label(column$name)
  read_as <- function(type, cells = seq_along(column$text)) {
    text <- column$text[cells]
    # No value is as long, and a pattern could be slow to find that out.
    text[nchar(text, "bytes") > 400] <- "?"
    switch(type,
      logical = list(unname(c(true = TRUE, false = FALSE)[lower_cells(text)])),
      date = date_readings(text, date_order, is_dated, column$date1904),
      number = number_readings(text, column$stored[cells], decimal, symbols = !is_label)
    )
  }
  fitting <- function(readings) Filter(Negate(anyNA), readings)
  candidates <- rlang::set_names(if (is.na(type)) c("logical", "date", "number") else type)
  # The first few cells rule out most types.
  first <- utils::head(seq_along(column$text))
  for (candidate in Filter(function(x) length(fitting(read_as(x, first))) > 0, candidates)) {
    readings <- fitting(read_as(candidate))
    if (length(readings) > 0) {
      return(list(type = candidate, readings = readings))
    }
  }
  report_unread_cells(column, lapply(candidates, read_as), required = !is.na(type))
  list(type = "text", readings = list(column$text))
}

names_a_date <- function(name) {
  grepl("(^|[^A-Za-z])(date|DATE)|Date", name)
}

report_unread_cells <- function(column, readings_by_type, required) {
  unread <- lapply(readings_by_type, function(readings) {
    missed <- lapply(readings, is.na)
    missed[[which.min(vapply(missed, sum, 0))]]
  })
  shares <- vapply(unread, function(bad) mean(bad[column$index], na.rm = TRUE), 0)
  if (are_marked_numbers(column$text) && "number" %in% names(shares)) shares[["number"]] <- 0
  type <- names(which.min(shares))
  cells <- column$text[unread[[type]]]
  lines <- column$lines[unread[[type]]]
  wanted <- c(
    logical = "TRUE or FALSE", date = "real dates in one order",
    number = if (any(grepl(",", column$text))) "numbers with one decimal mark" else "numbers"
  )[[type]]
  if (required) {
    stop_cetastat(c(
      "Column {.field {column$name}} must hold {wanted}, as {.arg types} asks, but
       {describe_cells(cells, lines)}.",
      i = "Correct the cells, or list those that mean missing in {.arg na}."
    ), "type")
  }
  if (min(shares) <= 0.5 && !names_a_label(column$name)) {
    caution_reading("column_kept_as_text",
      column = column$name, wanted = wanted, cells = cells, lines = lines
    )
  }
}

#' The values of a column's distinct cells
#' @param column (`list`) From `field_column()` and `fit_readings()`.
#' @param shown (`character`) The decimal marks and orders of dates that other columns show.
#' @noRd
settle_column <- function(column, shown) {
  readings <- column$readings
  values <- readings[[1]]
  disputed <- which(Reduce(`|`, lapply(readings, `!=`, values)))[1]
  if (!is.na(disputed)) {
    cell <- describe_cells(column$text[disputed], column$lines[disputed])
    chosen <- intersect(names(readings), shown)
    argument <- c(number = "decimal", date = "date_order")[[column$type]]
    # As money, 1.234 is as likely to be over a thousand.
    unlike_r <- grepl(paste0(",|", currency_pattern), column$text, perl = TRUE)
    if (column$type == "number" && "plain" %in% shown && !any(unlike_r)) {
      values <- readings[["."]]
    } else if (length(chosen) == 1) {
      values <- readings[[chosen]]
      note_reading(
        "In {.field {column$name}}, {cell}: read as {format(values[disputed])}, to match other
         columns. If not, give {.arg {argument}}.", column$name
      )
    } else {
      meanings <- vapply(readings, function(values) format(values[disputed]), "")
      choices <- sprintf("`%s = \"%s\"` for %s", argument, names(readings), meanings)
      stop_cetastat(c(
        "Column {.field {column$name}} can be read in more than one way: {cell}.",
        i = "Give {.or {choices}}, or ask for text with {.arg types}."
      ), "ambiguous")
    }
  }
  switch(column$type,
    number = finish_numbers(finish_amounts(values, column), column),
    date = finish_dates(values, column),
    values
  )
}

note_missing_cells <- function(columns, values) {
  # "NA" among numbers needs no remark. Among names it could be the North Atlantic.
  spellings <- unlist(Map(function(column, value) {
    column$missing[is.character(value) | column$missing != "NA"]
  }, columns, values))
  if (length(spellings) > 0) {
    note_reading(
      "Read {.val {abridge(unique(spellings))}} as missing, in {length(spellings)} cell{?s}.
       To change that, give {.arg na}."
    )
  }
}
