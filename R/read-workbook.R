read_workbook_grid <- function(path, format, sheet) {
  check_installed("readxl", "read Excel workbooks")
  if (format == "xlsx") {
    check_file_limit(sum(try_workbook(utils::unzip(path, list = TRUE))$Length), "bytes")
  }
  # readxl trusts the extension, and some of its versions fail on a path that is not ASCII.
  copy <- tempfile(fileext = paste0(".", format))
  on.exit(unlink(copy))
  file.copy(path, copy, copy.mode = FALSE)
  sheets <- try_workbook(readxl::excel_sheets(copy))
  candidates <- if (is.null(sheet)) seq_along(sheets) else match_sheet(sheet, sheets)
  chosen <- NULL
  for (index in candidates) {
    grid <- read_sheet(copy, format, index)
    if (is.null(chosen) || table_extent(grid) > table_extent(chosen)) chosen <- grid
    if (table_extent(chosen) == 2) break
  }
  if (length(candidates) > 1) {
    note_reading(
      "Read sheet {.val {sheets[chosen$index]}}. For {.or {.val {sheets[-chosen$index]}}}, give
       {.arg sheet}."
    )
  }
  warn_lost_cells(chosen$lost)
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
    paste("the name or position of one of the sheets", toString(format_values(sheets)))
  )
  index
}

# 0 for an empty sheet, 1 for a single row or column such as a cover note, and 2 for a table.
table_extent <- function(grid) {
  filled <- grid$cells != ""
  any(filled) + (sum(rowSums(filled) > 1) > 1)
}

read_sheet <- function(path, format, index) {
  xml <- if (format == "xlsx") try_workbook(sheet_xml(path, index)) else ""
  check_sheet_extent(xml)
  sheet <- try_workbook(readxl::read_excel(
    path, index,
    range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE, col_types = "list",
    progress = FALSE, .name_repair = "minimal"
  ))
  values <- unlist(sheet, recursive = FALSE, use.names = FALSE)
  is_time <- vapply(values, is.object, NA)
  is_number <- vapply(values, is.double, NA) & !is_time
  is_other <- !is_time & !is_number
  text <- character(length(values))
  numbers <- rep(NA_real_, length(values))
  numbers[is_number] <- as.numeric(values[is_number])
  text[is_number] <- sprintf("%.15g", numbers[is_number])
  text[is_time] <- format_sheet_times(as.numeric(unlist(values[is_time])))
  text[is_other] <- vapply(values[is_other], as.character, "")
  text[is.na(text)] <- ""
  list(
    cells = matrix(clean_cells(text), nrow(sheet)), lines = seq_len(nrow(sheet)),
    numbers = matrix(numbers, nrow(sheet)), index = index, lost = find_lost_cells(xml)
  )
}

# Excel stores a time of day as a time on its day zero, which is the end of 1899.
format_sheet_times <- function(seconds) {
  text <- format(.POSIXct(round(seconds), "UTC"), "%Y-%m-%d %H:%M:%S")
  sub("^1899-12-3[01] ", "", sub("^(?!1899-12-3)(.*) 00:00:00$", "\\1", text, perl = TRUE))
}

# A sheet as it is stored, for what readxl does not tell: its extent, and why a cell is blank.
sheet_xml <- function(path, index) {
  parts <- utils::unzip(path, list = TRUE)
  read_part <- function(name) {
    if (!name %in% parts$Name) {
      return("")
    }
    connection <- unz(path, name, "rb")
    on.exit(close(connection))
    rawToChar(readBin(connection, "raw", parts$Length[parts$Name == name]))
  }
  id <- xml_matches(read_part("xl/workbook.xml"), "<sheet [^>]*:id=\"\\K[^\"]+")[index]
  links <- xml_matches(read_part("xl/_rels/workbook.xml.rels"), "<Relationship [^>]+")
  link <- links[grepl(paste0(" Id=\"", id, "\""), links, fixed = TRUE)][1]
  read_part(sub(".*Target=\"(/xl/)?([^\"]+).*", "xl/\\2", link))
}

xml_matches <- function(xml, pattern) {
  regmatches(xml, gregexpr(pattern, xml, perl = TRUE, useBytes = TRUE))[[1]]
}

# One stray cell in a far corner would have readxl allocate the whole rectangle.
check_sheet_extent <- function(xml) {
  cells <- xml_matches(xml, "<c r=\"\\K[A-Z]+[0-9]+(?=\"[^>/]*>)")
  rows <- as.numeric(sub("[A-Z]+", "", cells))
  columns <- vapply(unique(sub("[0-9]+", "", cells)), function(name) {
    sum((utf8ToInt(name) - 64) * 26^(nchar(name):1 - 1))
  }, 0)
  check_file_limit(max(rows, 0) * max(columns, 0), "cells")
}

find_lost_cells <- function(xml) {
  cell <- "<c r=\"\\K[A-Z]+[0-9]+"
  formula <- "\"[^>/]*><f[^>]*>[^<]*</f>"
  # An empty value is a result too, if the formula gives text.
  uncalculated <- sprintf("(?=%1$s</c>|(?![^>]* t=\"str\")%1$s(<v ?/>|<v></v>))", formula)
  list(
    "with an error such as #DIV/0!" = xml_matches(xml, paste0(cell, "(?=\"[^>]* t=\"e\")")),
    "with a formula that was never calculated" = xml_matches(xml, paste0(cell, uncalculated)),
    "merged with the cell above" = xml_matches(
      xml, "<mergeCell ref=\"\\K[A-Z]+([0-9]+):[A-Z]+(?!\\1\")[0-9]+"
    )
  )
}

warn_lost_cells <- function(lost) {
  for (cause in names(lost)[lengths(lost) > 0]) {
    warn_cetastat(c(
      "Cells {cause} were read as missing: {lost[[cause]]}.",
      i = "If they should have values, correct the workbook."
    ), "cells")
  }
}
