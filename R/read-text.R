# In order of preference: a comma is the likeliest to be part of a value.
field_separators <- c("\t", ";", "|", ",")

read_text_grid <- function(path, sep, encoding) {
  text <- decode_text(readBin(path, "raw", file.size(path)), encoding)
  # Excel reads, and some programs write, a first line such as "sep=;".
  declaration <- "^\"?sep=([\t;|,])\"?[\t;|, ]*\n"
  if (grepl(declaration, text, perl = TRUE, useBytes = TRUE)) {
    sep <- sep %||% substr(sub("^\"?sep=", "", substr(text, 1, 6)), 1, 1)
    text <- replace_bytes(declaration, "\n", text)
  }
  sep <- sep %||% find_separator(first_lines(text))
  if (is_spaces(sep)) sep <- find_space_run(first_lines(text))
  # A rough count, since marking the fields of a file far beyond the limit would take long.
  n_separators <- if (is_spaces(sep)) 0 else length(find_byte(text, sep))
  check_file_limit(n_separators + length(find_byte(text, "\n")), "cells")
  text <- mark_fields(text, sep)
  widths <- count_marks(text, "\x1f") + 1L
  check_file_limit(as.numeric(length(widths)) * max(widths), "cells")
  check_file_limit(max(widths), "columns")
  heights <- count_marks(text, "\x1e") + 1L
  lines <- cumsum(heights) - heights + 1L
  cells <- split_fields(text, max(widths))
  check_quotes_closed(cells, lines, sep)
  quoted <- startsWith(cells, "\"") | startsWith(cells, "=\"")
  cells[quoted] <- map_distinct(cells[quoted], unquote_fields)
  list(
    cells = clean_cells(cells), lines = lines, widths = widths, sep = sep,
    quoted = quoted[seq_along(lines)]
  )
}

#' The bytes of a text file as one UTF-8 string, each line ended by a line feed
#' @param bytes (`raw`) The file.
#' @inheritParams read_field_data
#' @noRd
decode_text <- function(bytes, encoding) {
  encoding <- encoding %||% find_utf16(bytes)
  if (!is.null(encoding)) bytes <- convert_bytes(bytes, encoding)
  start <- as.integer(utils::head(bytes, 4096))
  if (sum(start %in% c(1:8, 14:25)) > length(start) / 50) {
    stop_cetastat(c(
      "The file is neither text nor an Excel workbook.",
      i = "Save the table as CSV or xlsx. Open R's own files with {.fn readRDS} or {.fn load}."
    ), "file")
  }
  if (identical(start[1:3], c(0xefL, 0xbbL, 0xbfL))) bytes <- bytes[-(1:3)]
  if (length(grepRaw(as.raw(0), bytes, fixed = TRUE)) > 0) bytes <- bytes[bytes != as.raw(0)]
  text <- rawToChar(c(bytes, as.raw(10)))
  text <- gsub("(?<!\r)\r++\n|\r", "\n", text, perl = TRUE, useBytes = TRUE)
  if (!validUTF8(text)) text <- decode_windows_lines(text)
  replace_bytes("[\x1a\x1e\x1f]", "", text)
}

# UTF-16 shows in its byte-order mark, or else in the zero that is half of each ASCII character.
find_utf16 <- function(bytes) {
  pairs <- matrix(as.integer(bytes[seq_len(2 * min(length(bytes) %/% 2, 500))]), nrow = 2)
  if (ncol(pairs) == 0) {
    return(NULL)
  }
  zeros <- rowMeans(pairs == 0)
  if (all(pairs[, 1] == c(0xff, 0xfe)) || zeros[2] - zeros[1] > 0.5) {
    "UTF-16LE"
  } else if (all(pairs[, 1] == c(0xfe, 0xff)) || zeros[1] - zeros[2] > 0.5) {
    "UTF-16BE"
  }
}

convert_bytes <- function(bytes, encoding) {
  text <- tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = function(error) NA)
  if (is.na(text)) {
    stop_cetastat(c(
      "The file cannot be read as {.val {encoding}}.",
      i = "Give its {.arg encoding}, as {.fn iconvlist} names it, or save it as UTF-8."
    ), "encoding")
  }
  charToRaw(text)
}

# Line by line, since rows added on another computer can leave two encodings in one file.
decode_windows_lines <- function(text) {
  lines <- strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1]]
  foreign <- which(!validUTF8(lines))
  lines[foreign] <- iconv(lines[foreign], "CP1252", "UTF-8")
  if (anyNA(lines)) {
    stop_cetastat(c(
      "Line {which(is.na(lines))[1]} is neither UTF-8 nor Windows-1252.",
      i = "Give the file's {.arg encoding}, such as {.val macintosh}, or save it as UTF-8."
    ), "encoding")
  }
  Encoding(lines) <- "UTF-8"
  words <- strsplit(replace_bytes("[\t;|]", ",", lines[foreign[1]]), ",", fixed = TRUE)[[1]]
  word <- words[nchar(words, "bytes") > nchar(words)][1]
  note_reading(
    "Read as Windows-1252: {describe_cells(word, foreign[1])}. If not, give {.arg encoding}."
  )
  paste0(lines, "\n", collapse = "")
}

# Matching by character takes quadratic time on one long UTF-8 string.
replace_bytes <- function(pattern, replacement, text) {
  text <- gsub(pattern, replacement, text, perl = TRUE, useBytes = TRUE)
  Encoding(text) <- "UTF-8"
  text
}

find_byte <- function(text, byte) {
  grepRaw(byte, charToRaw(text), fixed = TRUE, all = TRUE)
}

# How often a mark occurs in each record of a text from `mark_fields()`.
count_marks <- function(text, mark) {
  diff(c(0L, findInterval(find_byte(text, "\r"), find_byte(text, mark))))
}

first_lines <- function(text) {
  paste0(replace_bytes("\n[^\n]*+\\z", "", substr(text, 1, 1e5)), "\n")
}

#' The separator that cuts the most lines into the same number of fields
#' @param start (`character(1)`) The first lines of the file.
#' @noRd
find_separator <- function(start) {
  lines <- strsplit(start, "\n", fixed = TRUE)[[1]]
  lines <- lines[lines != ""]
  numbers <- grepl("^-?[0-9]++(,[0-9]++)?$", plain_dashes(lines[-1]), perl = TRUE)
  if (length(numbers) > 0 && all(numbers) && !grepl(",", lines[1], fixed = TRUE)) {
    return("\t") # one column, whose commas are within numbers
  }
  agreement <- separator_agreement(start, field_separators)
  sep <- field_separators[which.max(agreement)]
  if (prefers_spaces(start, sep, agreement[[sep]], length(lines))) {
    note_reading("Took spaces as the separator. If not, give {.arg sep}.")
    return(" ")
  }
  sep
}

separator_agreement <- function(start, separators) {
  vapply(separators, function(sep) max(tabulate(count_marks(mark_fields(start, sep), "\x1f"))), 0)
}

#' Text with the byte 1F between fields, 0D after each record, and 1E for a line break in a field
#'
#' Quotes are resolved here by one rule, because `fread()` guesses at its rule from a sample and
#' may then stop early. A quote counts only around a whole field, so the one in 12" is text.
#'
#' @param text (`character(1)`) From `decode_text()`.
#' @param sep (`character(1)`) The separator.
#' @noRd
mark_fields <- function(text, sep) {
  quoted <- sprintf(
    "(?<![^%1$s\n\x1f])%2$s\"(?:[^\"]++|\"\")*+\"%2$s(?![^%1$s\n\x1f])",
    sep, if (is_spaces(sep)) "" else " *+"
  )
  outside_quotes <- paste0(quoted, "(*SKIP)(*FAIL)|")
  between <- if (is_spaces(sep)) paste0(sep, "++") else paste0("[", sep, "]")
  if (is_spaces(sep)) text <- replace_bytes("(?<![^\n]) ++|(?<! ) ++(?=\n)", "", text)
  text <- replace_bytes(paste0(outside_quotes, between), "\x1f", text)
  text <- replace_bytes(paste0(outside_quotes, "\n"), "\r", text)
  replace_bytes("\n", "\x1e", text)
}

# The made-up first line tells fread() the width, and the made-up first column keeps empty lines.
split_fields <- function(text, width) {
  path <- tempfile()
  on.exit(unlink(path))
  text <- replace_bytes("\r", "\n", replace_bytes("\r(?!\\z)", "\n0\x1f", text))
  writeLines(c(paste(0:width, collapse = "\x1f"), "\n0\x1f", text), path, "", useBytes = TRUE)
  fields <- data.table::fread(
    file = path, sep = "\x1f", quote = "", header = TRUE, skip = 0, fill = TRUE, drop = 1,
    colClasses = "character", na.strings = NULL, encoding = "UTF-8", showProgress = FALSE,
    data.table = FALSE, nThread = 1
  )
  cells <- matrix(unlist(fields, use.names = FALSE), ncol = width)
  cells[is.na(cells)] <- ""
  cells
}

check_quotes_closed <- function(cells, lines, sep) {
  opened <- which(startsWith(cells, "\""))
  open <- opened[!grepl("^\"(?:[^\"]++|\"\")*+\"", cells[opened], perl = TRUE)]
  open <- open[cells[open] != "\""] # a ditto mark
  if (length(open) > 0) {
    stop_cetastat(c(
      "A quote is opened and never closed: {describe_cells(cells[open], lines[row(cells)[open]])}.",
      i = "Close it or remove it. If the separator is the cause, give {.arg sep}."
    ), "file")
  }
  # Two stray quotes, such as ditto marks, would make one cell of all the rows between them.
  joined <- opened[grepl("\x1e", cells[opened], fixed = TRUE)]
  n_separators <- nchar(cells[joined]) -
    nchar(replace_bytes(paste0("[", sep, "]"), "", cells[joined]))
  joined <- joined[!is_spaces(sep) & n_separators >= max(ncol(cells) - 1, 1)]
  if (length(joined) > 0) {
    spans <- nchar(replace_bytes("[^\x1e]", "", cells[joined])) + 1L
    held <- sequence(spans, lines[row(cells)[joined]])
    caution_reading("rows_within_cell", lines = sort(unique(held)))
  }
}

unquote_fields <- function(x) {
  quoted <- grepl("^\"(?:[^\"]++|\"\")*+\"$", x, perl = TRUE)
  x[quoted] <- replace_bytes("\"\"", "\"", substr(x[quoted], 2, nchar(x[quoted]) - 1))
  # ="007" is how exports keep Excel from dropping zeros.
  sub("^=\"([^\"]*)\"$", "\\1", replace_bytes("\x1e", "\n", x), perl = TRUE)
}
