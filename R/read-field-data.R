#' Read a table of field data
#'
#' Reads a CSV, TSV or Excel file as people save it, and says what it did to get a clean table.
#' Where a file can be read in two ways, it stops and names the argument that settles it.
#'
#' @section The file:
#' The content decides the format, not the extension. Text may be separated by commas, semicolons,
#' tabs or bars, with any line end, in UTF-8, UTF-16 or Windows-1252. Workbooks need the readxl
#' package.
#'
#' Titles above the header, empty rows, and empty columns without a name are left out, with a
#' message. So is a row of units. Totals, comments and repeats of the header are left out with a
#' warning. Outer spaces are trimmed. A repeated column name gets a suffix: `count`, `count_2`.
#'
#' @section The columns:
#' A column takes a type only if all its cells fit it. Otherwise it stays text, with a warning if
#' only some cells are in the way.
#'
#' | Type | Cells |
#' |---|---|
#' | number | `12`, `12.5`, `12,5`, `1,234.5`, `1.234,5`, `1 234`, `1.2e-3`; integer if whole |
#' | date | `2024-01-31`, `31/01/2024`, `1/31/24`, `31.01.2024`, `31 Jan 2024`, `Jan 31, 2024` |
#' | logical | `TRUE` and `FALSE` in any case, but not `T` and `F` |
#' | text | all else, and identifiers: `007`, `44E3`, or more than 15 digits |
#'
#' A column with "date" in its name may also hold `20240131`, or Excel's day numbers (`45322`).
#' Dates with a time of day become `POSIXct`, showing the clock time as written, in UTC. Two-digit
#' years are from 1969 to 2068.
#'
#' `1,234` and `01/02/2024` are read as the rest of their column shows, or else as the other columns
#' do. If nothing shows it, give `decimal` or `date_order`. `1.234` is a decimal unless the file has
#' semicolons or decimal commas.
#'
#' @section Limits:
#' A file may have 100 MB (a workbook, when unpacked) and 20 million cells, empty ones included.
#' Reading needs about ten times the file's size in memory. For a larger table that a program
#' wrote, use [data.table::fread()]: every analysis takes its result.
#'
#' A workbook gives the values that it stores, not their formats: a 7 displayed as 007 is 7, and
#' hidden rows are read.
#'
#' @param path (`character(1)`) The file.
#' @param sheet (`character(1)`, `integer(1)` or `NULL`) The sheet of a workbook, by name or
#'   position. By default it is the first that holds a table.
#' @param skip (`integer(1)` or `NULL`) The number of lines above the header, if it is not found.
#' @param sep (`character(1)` or `NULL`) The separator: `","`, `";"`, `"\t"` or `"|"`.
#' @param decimal (`character(1)` or `NULL`) The decimal mark: `"."` or `","`.
#' @param date_order (`character(1)` or `NULL`) `"dmy"`, `"mdy"` or `"ymd"`, for dates that do not
#'   show it.
#' @param na (`character` or `NULL`) The spellings of a missing value, in any letter case, besides
#'   an empty cell. By default they are `NA`, `N/A`, `#N/A`, `n.a.`, `NaN`, `nd`, `n/d`, `n.d.`,
#'   `no data`, `null`, `missing`, `.`, `?` and dashes.
#' @param types (`character` or `NULL`) Types named by column, in place of those found: `"text"`,
#'   `"number"`, `"date"` or `"logical"`, as in `c(bearing = "number", site = "text")`. One unnamed
#'   type applies to all other columns.
#' @param encoding (`character(1)` or `NULL`) The encoding of a text file, as [iconv()] names it.
#' @param keep_rows (`logical(1)`) Whether to keep rows that look like units, totals or comments.
#' @param quiet (`logical(1)`) Whether to leave out the message. Warnings are always given.
#' @return A data frame.
#' @export
#' @examples
#' path <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "Spring cruise",
#'   "",
#'   "site;date;depth;whales",
#'   "007;03.05.2024;31,5;2",
#'   "012;04.05.2024;28,0;nd"
#' ), path)
#' try(read_field_data(path))
#' read_field_data(path, date_order = "dmy")
read_field_data <- function(path, sheet = NULL, skip = NULL, sep = NULL, decimal = NULL,
                            date_order = NULL, na = NULL, types = NULL, encoding = NULL,
                            keep_rows = FALSE, quiet = FALSE) {
  check_readable_file(path)
  if (!is.null(skip)) check_integer(skip, min = 0)
  if (!is.null(sep)) check_choice(sep, field_separators)
  if (!is.null(decimal)) check_choice(decimal, c(".", ","))
  if (!is.null(date_order)) check_choice(date_order, c("dmy", "mdy", "ymd"))
  if (!is.null(encoding)) check_string(encoding)
  check_argument(is.null(na) || is.character(na), na, "a character vector")
  check_flag(keep_rows)
  check_flag(quiet)
  na <- tolower(na %||% missing_spellings)

  notes <- character()
  data <- withCallingHandlers(
    {
      grid <- read_grid(path, sheet, sep, encoding)
      type_columns(find_table(grid, skip, na, keep_rows), types, decimal, date_order, na)
    },
    cetastat_reading_note = function(note) notes <<- c(notes, conditionMessage(note))
  )
  if (!quiet && length(notes) > 0) {
    bullets <- rlang::set_names(sprintf("{notes[%d]}", seq_along(notes)), "i")
    heading <- "Read {nrow(data)} row{?s} of {ncol(data)} column{?s} from {.file {basename(path)}}."
    cli::cli_inform(c(heading, bullets), class = c("cetastat_message_read", "cetastat_message"))
  }
  data
}

field_file_limits <- c(bytes = 100e6, cells = 20e6)

missing_spellings <- c(
  "NA", "N/A", "#N/A", "n.a.", "NaN", "nd", "n/d", "n.d.", "no data", "null", "missing", ".", "?",
  "-", "--", "---", "\u2013", "\u2014"
)

#' Add a line to the one message that `read_field_data()` gives
#' @param message (`character(1)`) A cli template.
#' @param .envir (`environment`) Where it is evaluated.
#' @noRd
note_reading <- function(message, .envir = parent.frame()) {
  note <- cli::format_inline(gsub("\\s+", " ", message), .envir = .envir)
  rlang::signal(note, "cetastat_reading_note")
}

check_readable_file <- function(path) {
  check_string(path)
  problem <- if (dir.exists(path)) {
    "is a folder, not a file"
  } else if (!file.exists(path)) {
    "does not exist"
  } else if (file.access(path, 4) != 0) {
    "may not be read"
  }
  if (!is.null(problem)) stop_cetastat("{.arg path} {.file {path}} {problem}.", "file")
  check_file_limit(file.size(path), "bytes")
}

check_file_limit <- function(size, unit) {
  if (size > field_file_limits[[unit]]) {
    stop_cetastat(c(
      "The file has {format_number(size)} {unit}, and the limit is
       {format_number(field_file_limits[[unit]])}.",
      i = "Delete any stray cells far from the table, or split the file."
    ), "size")
  }
}

#' Read a file as a grid of text
#'
#' @inheritParams read_field_data
#' @return A list of `cells` (a character matrix, `""` where empty), `lines` (each row's line in the
#'   file) and, from text, `sep` and `widths` (each row's number of fields), or, from a workbook,
#'   `numbers` (a matrix of the cells that were stored as numbers).
#' @noRd
read_grid <- function(path, sheet, sep, encoding) {
  format <- readBin(path, "raw", 4)
  format <- switch(paste(format, collapse = ""), "504b0304" = "xlsx", d0cf11e0 = "xls", "text")
  if (format != "text") {
    return(read_workbook_grid(path, format, sheet))
  }
  if (!is.null(sheet)) {
    stop_cetastat("{.arg sheet} is for workbooks, and {.file {path}} is a text file.", "argument")
  }
  read_text_grid(path, sep, encoding)
}

#' Apply a vectorised function to each distinct value once
#' @param x (`vector`) The values. A matrix keeps its shape.
#' @param f (`function`) The function.
#' @noRd
map_distinct <- function(x, f, ...) {
  distinct <- unique(as.vector(x))
  structure(f(distinct, ...)[match(x, distinct)], dim = dim(x))
}

# Most cells are numbers, and tolower() is slow.
lower_cells <- function(x) {
  worded <- grepl("[^ -@]", x, perl = TRUE, useBytes = TRUE)
  replace(x, worded, tolower(x[worded]))
}

#' Cells without outer spaces or invisible characters, and with one form of each letter
#' @param cells (`character`) The cells. A matrix keeps its shape.
#' @noRd
clean_cells <- function(cells) {
  unusual <- grepl("^ | $|[^ -~]", cells, perl = TRUE, useBytes = TRUE)
  replace(cells, unusual, map_distinct(cells[unusual], normalise_text))
}

normalise_text <- function(x) {
  x <- gsub("[\u200b\ufeff]", "", x, perl = TRUE)
  x <- trimws(gsub("[\u00a0\u2009\u202f]", " ", x, perl = TRUE), whitespace = "[\\h\\v]")
  split <- grepl("[\u0300-\u036f]", x, perl = TRUE)
  x[split] <- join_accents(x[split])
  # East Asian keyboards type letters and digits in a wide form, 0xFEE0 places after the usual one.
  narrow <- utf8ToInt(paste(c(0:9, LETTERS, letters, "."), collapse = ""))
  wide <- grepl("[\uff0e-\uff5a]", x, perl = TRUE)
  x[wide] <- chartr(intToUtf8(narrow + 0xfee0), intToUtf8(narrow), x[wide])
  x
}

# macOS may store an accent apart from its letter, and the same name would then be two levels.
# Each row has a combining mark, the letters that take it, and the capitals that they make in
# Latin-1, where a small letter is 32 places after its capital.
join_accents <- function(x) {
  accents <- list(
    c("\u0300", "AEIOU", "\u00c0\u00c8\u00cc\u00d2\u00d9"),
    c("\u0301", "AEIOUY", "\u00c1\u00c9\u00cd\u00d3\u00da\u00dd"),
    c("\u0302", "AEIOU", "\u00c2\u00ca\u00ce\u00d4\u00db"),
    c("\u0303", "ANO", "\u00c3\u00d1\u00d5"),
    c("\u0308", "AEIOU", "\u00c4\u00cb\u00cf\u00d6\u00dc"),
    c("\u030a", "A", "\u00c5"),
    c("\u0327", "C", "\u00c7")
  )
  both_cases <- function(capitals) intToUtf8(outer(utf8ToInt(capitals), c(0, 32), "+"), TRUE)
  for (accent in accents) {
    apart <- paste0(both_cases(accent[2]), accent[1])
    joined <- both_cases(accent[3])
    for (i in seq_along(apart)) x <- gsub(apart[i], joined[i], x, fixed = TRUE)
  }
  x
}

#' The first few cells at fault, for a message: `line 4 has "about 12"`
#' @param text (`character`) The cells.
#' @param lines (`integer`) Their lines in the file.
#' @noRd
describe_cells <- function(text, lines) {
  shown <- utils::head(seq_along(text), 3)
  text <- ifelse(nchar(text[shown]) > 50, paste0(substr(text[shown], 1, 47), "..."), text[shown])
  more <- if (length(lines) > 3) sprintf(" (%d lines in all)", length(lines))
  paste0(paste("line", lines[shown], "has", format_values(text), collapse = ", "), more)
}
