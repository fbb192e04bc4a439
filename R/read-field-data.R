#' Read a table of field data
#'
#' Reads a CSV, TSV or Excel file as people save it, and says what it did to get a clean table.
#' Where a file can be read in two ways, it stops and names the argument that settles it.
#'
#' @section The file:
#' The content decides the format, not the extension. Text may be separated by commas, semicolons,
#' tabs, bars or spaces, with any line end. It is read as UTF-8 unless you give its `encoding`.
#' Workbooks need the readxl and xml2 packages.
#'
#' Quotes go around a whole cell, and a quote within such a cell is doubled. Any other quote, as in
#' `12" pot`, is an error unless you give `quote = ""`.
#'
#' Titles above the header, empty rows, and empty columns without a name are left out, with a
#' message. So are a row of units, and the row numbers of [write.table()]. Totals, comments and
#' repeats of the header are left out with a warning. Outer spaces are trimmed. A repeated column
#' name gets a suffix: `count`, `count_2`.
#'
#' In an xlsx workbook, cells merged sideways all get the value, and cells merged with one above are
#' missing. Both give a warning. An xls workbook gives only the first of merged cells.
#'
#' @section What the report says of a file:
#' The table remembers each warning, with the file's name and the lines at fault. Every result that
#' is built on the table prints those warnings. [write_report()] shows them too, along with any
#' titles, units and sheets that were left out. If rows may have been lost, between stray quotes or
#' as a header that looks like data, [assess_stock()] does not clear the stock: see [blocks].
#'
#' This record is the attribute `cetastat`, which a clean file's table does not have. It lasts when
#' you take rows with `data[rows, ]` or add columns with `$<-`. R drops it in [subset()],
#' [transform()] and [merge()], and when you select columns.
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
#' Cells such as `1,234` and `01/02/2024` can be read in two ways. The rest of their column settles
#' which, or failing that, the other columns do. If nothing settles it, give `decimal` or
#' `date_order`. `1.234` is a decimal unless the file has semicolons or decimal commas. Any dash
#' serves as a minus. A measurement may have its unit in every cell (`14.8 km`), and a latitude or
#' longitude may write its minus as `(70.1)` or `70.1-`.
#'
#' A column of percentages becomes shares, so `15%` is 0.15. A column in one currency (`$735`,
#' `735 EUR`) becomes numbers. Two currencies in a column are an error, and so is `15%` beside `15`.
#'
#' A column that has both `1.1` and `1.10` may hold labels, which would become the same as numbers.
#' It stays text unless its name (`depth`, `gear_km`) or its other cells (`-2`, `0.5`) show that it
#' is a measurement. Lists of numbers stay text too. A cell is taken as a list if it is like
#' `101,102,107` beside `103`, or like `2,3` in a file whose decimals are points, or if it has such
#' commas in a column with a name like `ids` or `behaviour`. `types` overrules all of this.
#'
#' @section Distance for Windows:
#' A data sheet, with layers over fields or with names such as `Region*Label`, becomes a flat file
#' for [fit_detection()]. A stratum or transect that is shown once is repeated on each of its rows.
#' Values stay in their units, which go in the columns `distance.unit`, `Effort.unit` and
#' `Area.unit`. From those, [estimate_abundance()] finds its `convert_units`, so if you rescale a
#' column, change its unit too.
#'
#' @section Limits:
#' A file may have 100 MB (a workbook, when unpacked), 16,384 columns, and 20 million cells, empty
#' ones included. A column's name may have 10,000 bytes. Reading needs about ten times the file's
#' size in memory, and a workbook 35 times its unpacked size. For a larger table that a program
#' wrote, use [data.table::fread()]: every analysis takes its result.
#'
#' A workbook gives the values that it stores, not their formats: a 7 displayed as 007 is 7, and
#' hidden rows are read.
#'
#' @param path (`character(1)`) The file.
#' @param sheet (`character(1)`, `integer(1)` or `NULL`) The sheet of a workbook, by name or
#'   position. By default it is the first visible one that holds a table.
#' @param skip (`integer(1)` or `NULL`) The number of lines above the header, if it is not found.
#' @param sep (`character(1)` or `NULL`) The separator: `","`, `";"`, `"\t"`, `"|"`, or `" "` for
#'   runs of spaces.
#' @param decimal (`character(1)` or `NULL`) The decimal mark: `"."` or `","`.
#' @param date_order (`character(1)` or `NULL`) `"dmy"`, `"mdy"` or `"ymd"`, for dates that do not
#'   show it.
#' @param na (`character` or `NULL`) The spellings of a missing value, in any letter case, besides
#'   an empty cell. By default they are `NA`, `N/A`, `#N/A`, `n.a.`, `NaN`, `nd`, `n/d`, `n.d.`,
#'   `no data`, `null`, `missing`, `.`, `?` and dashes.
#' @param types (`character` or `NULL`) Types named by column, in place of those found: `"text"`,
#'   `"number"`, `"date"` or `"logical"`, as in `c(bearing = "number", site = "text")`. One unnamed
#'   type applies to all other columns.
#' @param encoding (`character(1)` or `NULL`) The encoding of a text file, as [iconv()] names it,
#'   if it is not UTF-8. Excel's CSV on Windows is often `"CP1252"`, and its Unicode text is
#'   `"UTF-16"`.
#' @param keep_rows (`logical(1)`) Whether to keep rows that look like units, totals or comments.
#' @param quiet (`logical(1)`) Whether to leave out the message. Warnings are always given.
#' @param header (`logical(1)`) Whether the file has a row of names. If not, every line after `skip`
#'   is data, and the columns are `column_1`, `column_2` and so on.
#' @param quote (`character(1)`) `'"'` if quotes enclose cells, or `""` if they are all text.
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
                            keep_rows = FALSE, quiet = FALSE, header = TRUE, quote = "\"") {
  check_readable_file(path)
  if (!is.null(skip)) check_integer(skip, min = 0)
  if (!is.null(sep)) check_choice(sep, c(field_separators, " "))
  if (!is.null(decimal)) check_choice(decimal, c(".", ","))
  if (!is.null(date_order)) check_choice(date_order, c("dmy", "mdy", "ymd"))
  if (!is.null(encoding)) check_string(encoding)
  check_argument(is.null(na) || is.character(na), na, "a character vector")
  check_flag(keep_rows)
  check_flag(quiet)
  check_flag(header)
  check_choice(quote, c("\"", ""))
  na <- tolower(na %||% missing_spellings)

  read <- collect_remarks(file = as_utf8(basename(path)), {
    grid <- read_grid(path, sheet, sep, encoding, quote, skip)
    table <- find_table(grid, skip, na, keep_rows, header)
    finish_distance_export(type_columns(table, types, decimal, date_order, na), table$units)
  })
  data <- read$value
  notes <- read$notes
  if (!quiet && length(notes) > 0) {
    bullets <- rlang::set_names(sprintf("{notes[%d]}", seq_along(notes)), "i")
    heading <- "Read {nrow(data)} row{?s} of {ncol(data)} column{?s} from {.file {basename(path)}}."
    cli::cli_inform(c(heading, bullets), class = c("cetastat_message_read", "cetastat_message"))
  }
  if (length(read$cautions) > 0) set_cautions(data, read$cautions) else data
}

field_file_limits <- c(bytes = 100e6, cells = 20e6, columns = 16384)

missing_spellings <- c(
  "NA", "N/A", "#N/A", "n.a.", "NaN", "nd", "n/d", "n.d.", "no data", "null", "missing", ".", "?",
  "-", "--", "---", "\u2013", "\u2014"
)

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
#'   file) and, from text, `sep`, `widths` (each row's number of fields) and `quoted` (whether
#'   its first was in quotes), or, from a workbook, `numbers` (a matrix of the cells that were
#'   stored as numbers), `merged` and `date1904`.
#' @noRd
read_grid <- function(path, sheet, sep, encoding, quote, skip) {
  format <- readBin(path, "raw", 4)
  format <- switch(paste(format, collapse = ""), "504b0304" = "xlsx", d0cf11e0 = "xls", "text")
  if (format != "text") {
    return(read_workbook_grid(path, format, sheet))
  }
  if (!is.null(sheet)) {
    stop_cetastat("{.arg sheet} is for workbooks, and {.file {path}} is a text file.", "argument")
  }
  read_text_grid(path, sep, encoding, quote, skip)
}
