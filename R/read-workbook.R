read_workbook_grid <- function(path, format, sheet) {
  check_installed("readxl", "read Excel workbooks")
  if (format == "xlsx") {
    check_installed("xml2", "read Excel workbooks")
    check_file_limit(sum(try_workbook(utils::unzip(path, list = TRUE))$Length), "bytes")
  }
  # readxl trusts the extension, and some of its versions fail on a path that is not ASCII.
  copy <- tempfile(fileext = paste0(".", format))
  on.exit(unlink(copy))
  file.copy(path, copy, copy.mode = FALSE)
  sheets <- try_workbook(readxl::excel_sheets(copy))
  book <- if (format == "xls") {
    describe_xls(copy, length(sheets))
  } else {
    try_workbook(describe_xlsx(copy))
  }
  chosen <- if (is.null(sheet)) {
    read_first_table(copy, book)
  } else {
    read_sheet(copy, book, match_sheet(sheet, sheets))
  }
  if (is.null(sheet) && length(sheets) > 1) {
    caution_reading("other_sheets",
      sheet = sheets[chosen$index], others = abridge(sheets[-chosen$index])
    )
  }
  warn_lost_cells(chosen$lost)
  chosen
}

# readxl opens the whole workbook again for each sheet, so only so many cover notes are tried.
read_first_table <- function(path, book) {
  chosen <- NULL
  n_covers <- 0
  for (index in which(!book$hidden | all(book$hidden))) {
    grid <- read_sheet(path, book, index)
    if (is.null(chosen) || table_extent(grid) > table_extent(chosen)) chosen <- grid
    n_covers <- n_covers + table_extent(grid)
    if (table_extent(chosen) == 2 || n_covers == 20) break
  }
  chosen
}

try_workbook <- function(code) {
  tryCatch(code, error = function(error) {
    stop_cetastat(c(
      "The file cannot be opened as an Excel workbook.",
      i = "It may be damaged, locked by a password, or of another kind. Save it as xlsx or CSV."
    ), "file", parent = error)
  })
}

match_sheet <- function(sheet, sheets) {
  index <- if (rlang::is_string(sheet)) match(tolower(sheet), tolower(sheets)) else sheet
  check_argument(
    is.numeric(index) && length(index) == 1 && index %in% seq_along(sheets), sheet,
    paste("the name or position of one of the sheets", toString(format_values(abridge(sheets))))
  )
  index
}

# 0 for an empty sheet, 1 for a single row or column such as a cover note, and 2 for a table.
table_extent <- function(grid) {
  filled <- grid$cells != ""
  any(filled) + (sum(rowSums(filled) > 1) > 1)
}

read_sheet <- function(path, book, index) {
  inspected <- if (!is.null(book$parts)) inspect_sheet(path, book, index)
  if (isTRUE(inspected$empty)) {
    return(list(cells = matrix("", 0, 0), lines = integer(), index = index))
  }
  read_as <- function(type) {
    try_workbook(readxl::read_excel(
      path, index,
      range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE, col_types = type,
      progress = FALSE, .name_repair = "minimal"
    ))
  }
  sheet <- read_as("list")
  check_file_limit(ncol(sheet), "columns")
  values <- unlist(sheet, recursive = FALSE, use.names = FALSE)
  is_time <- vapply(values, is.object, NA)
  is_number <- vapply(values, is.double, NA) & !is_time
  is_other <- !is_time & !is_number
  text <- character(length(values))
  numbers <- rep(NA_real_, length(values))
  numbers[is_number] <- as.numeric(values[is_number])
  text[is_number] <- sprintf("%.15g", numbers[is_number])
  seconds <- as.numeric(unlist(values[is_time]))
  if (book$date1904 && any(is_time)) {
    # readxl misses one way of declaring 1904. As text, it gives the day numbers themselves.
    seconds <- sheet_seconds(unlist(read_as("text"), use.names = FALSE)[is_time], TRUE)
  }
  text[is_time] <- format_sheet_times(seconds)
  text[is_other] <- vapply(values[is_other], as.character, "")
  text[is.na(text)] <- ""
  list(
    cells = matrix(clean_cells(text), nrow(sheet)), lines = seq_len(nrow(sheet)),
    numbers = matrix(numbers, nrow(sheet)), index = index, lost = inspected$lost,
    merged = inspected$merged, date1904 = book$date1904
  )
}

#' Excel's day numbers as seconds since 1970. One below 1 is a time of day in either system.
#' @param days (`character`) The day numbers.
#' @param date1904 (`logical(1)`) Whether they count from 1904, which starts on day 1462.
#' @noRd
sheet_seconds <- function(days, date1904) {
  days <- as.numeric(days)
  86400 * (days + 1462 * (date1904 & days >= 1) - 25569)
}

# Excel stores a time of day as a time on its day zero, which is the end of 1899.
format_sheet_times <- function(seconds) {
  text <- format(.POSIXct(round(seconds), "UTC"), "%Y-%m-%d %H:%M:%S")
  sub("^1899-12-3[01] ", "", sub("^(?!1899-12-3)(.*) 00:00:00$", "\\1", text, perl = TRUE))
}

#' Give the value of merged cells to each column of the table that they span
#'
#' This waits until the table is found, since a title or footnote is often merged across it.
#'
#' @param grid (`list`) From `read_grid()`.
#' @param header,body,columns (`integer`) The table's rows and columns.
#' @noRd
fill_merged_cells <- function(grid, header, body, columns) {
  merged <- grid$merged
  merged <- merged[merged$top <= nrow(grid$cells) & merged$left <= ncol(grid$cells), ]
  merged <- merged[grid$cells[cbind(merged$top, merged$left)] != "", ]
  # A name may be merged down into the header from the row above.
  row <- ifelse(merged$top < header & merged$bottom >= header, header, merged$top)
  before <- findInterval(merged$left - 1, columns)
  n_columns <- (findInterval(merged$right, columns) - before) * row %in% c(header, body)
  check_file_limit(sum(n_columns), "cells")
  each <- rep(seq_along(row), n_columns)
  from <- cbind(merged$top, merged$left)[each, , drop = FALSE]
  to <- cbind(row[each], columns[before[each] + sequence(n_columns)])
  grid$cells[to] <- grid$cells[from]
  grid$numbers[to] <- grid$numbers[from]

  sideways <- merged$range[n_columns > 1 & row != header]
  if (length(sideways) > 0) caution_reading("cells_merged_sideways", ranges = abridge(sideways))
  downwards <- merged$bottom > row & row %in% c(header, body) &
    merged$bottom >= body[1] & merged$top <= max(body)
  warn_lost_cells(list("merged with the cell above" = merged$range[downwards]))
  grid
}

warn_lost_cells <- function(lost) {
  for (cause in names(lost)[lengths(lost) > 0]) {
    caution_reading("cells_lost", cause = cause, ranges = abridge(lost[[cause]]))
  }
}
