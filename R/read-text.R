# A text file as a grid of cells. `iconv()` decodes it and `scan()` cuts it. `fread()` would not do:
# it guesses the layout from a sample, so a title or a stray quote can merge columns or rows.

# In order of preference: a comma is the likeliest to be part of a value.
field_separators <- c("\t", ";", "|", ",")

read_text_grid <- function(path, sep, encoding, quote, skip) {
  text <- decode_text(readBin(path, "raw", file.size(path)), encoding)
  lines <- strsplit(text, "\n", fixed = TRUE)[[1]]
  lines[seq_along(lines) <= skip %||% 0] <- ""
  start <- utils::head(lines[lines != ""], 1000)
  sep <- sep %||% find_separator(start, quote)
  if (is_spaces(sep)) sep <- find_space_run(start)
  if (sep == "  ") lines <- replace_bytes("  ++", "\t", trimws(lines))
  if (quote != "") check_quotes(lines, sep)

  cut_at <- switch(sep, " " = "", "  " = "\t", sep)
  widths <- count_fields(lines, cut_at, quote)
  # A row that spans lines has its count on the last of them.
  ends <- which(!is.na(widths))
  starts <- c(0L, ends)[seq_along(ends)] + 1L
  widths <- pmax(widths[ends], 1L)
  check_file_limit(as.numeric(length(widths)) * max(widths), "cells")
  check_file_limit(max(widths), "columns")
  fields <- scan(
    text = lines, what = "", sep = cut_at, quote = quote, na.strings = character(),
    blank.lines.skip = FALSE, quiet = TRUE
  )
  stopifnot(length(fields) == sum(widths))
  cells <- matrix("", length(widths), max(widths))
  cells[cbind(rep(seq_along(widths), widths), sequence(widths))] <- fields
  caution_joined_rows(cells, starts, ends, sep)
  # ="007" is how exports keep Excel from dropping zeros.
  guarded <- startsWith(cells, "=\"")
  cells[guarded] <- sub("^=\"([^\"]*)\"$", "\\1", cells[guarded])
  list(
    cells = clean_cells(cells), lines = starts, widths = widths, sep = sep,
    quoted = startsWith(lines[starts], "\"")
  )
}

#' The bytes of a text file as one UTF-8 string, each line ended by a line feed
#' @param bytes (`raw`) The file.
#' @inheritParams read_field_data
#' @noRd
decode_text <- function(bytes, encoding) {
  encoding <- encoding %||% "UTF-8"
  text <- tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = function(error) NA)
  if (is.na(text)) {
    stop_cetastat(c(
      "The file cannot be read as {.val {encoding}} text.",
      i = "Give its {.arg encoding}. Excel's CSV on Windows is often {.val CP1252}, and its
           Unicode text is {.val UTF-16}. {.fn iconvlist} has the other names.",
      i = "If it is not text, or holds zero bytes, save the table again as CSV in UTF-8 or as xlsx.
           Open R's own files with {.fn readRDS}."
    ), c("encoding", "file"))
  }
  # The byte-order mark and DOS's mark for the end of a file are not content.
  text <- replace_bytes("^\ufeff|\u001a", "", text)
  if (!endsWith(text, "\n")) text <- paste0(text, "\n")
  replace_bytes("(?<!\r)\r++\n|\r", "\n", text)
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

count_fields <- function(lines, sep, quote) {
  connection <- textConnection(lines, encoding = "UTF-8")
  on.exit(close(connection))
  as.integer(utils::count.fields(connection, sep, quote, 0, FALSE, comment.char = ""))
}

#' The separator that cuts the most lines into the same number of fields
#' @param start (`character`) The first lines of the file that are not empty.
#' @inheritParams read_field_data
#' @noRd
find_separator <- function(start, quote) {
  numbers <- grepl("^-?[0-9]++(,[0-9]++)?$", plain_dashes(start[-1]), perl = TRUE)
  if (length(numbers) > 0 && all(numbers) && !grepl(",", start[1], fixed = TRUE)) {
    return("\t") # one column, whose commas are within numbers
  }
  agreement <- vapply(field_separators, function(sep) n_alike(count_fields(start, sep, quote)), 0)
  sep <- field_separators[which.max(agreement)]
  if (prefers_spaces(start, sep, agreement[[sep]])) {
    note_reading("Took spaces as the separator. If not, give {.arg sep}.")
    return(" ")
  }
  sep
}

# How many rows have the commonest number of fields, other than one.
n_alike <- function(widths) {
  max(tabulate(widths - 1L))
}

# A quote that is not around a whole cell may be text, as in 12" pot, or may have lost its partner.
# `scan()` would join all that lies between it and the next one.
check_quotes <- function(lines, sep) {
  whole_cell <- if (is_spaces(sep)) {
    "(?<!\\S)\"[^\"\\\\\t\n]*+\"(?!\\S)"
  } else {
    sprintf("(?<![^%1$s\n]) *+\"(?:[^\"]++|\"\")*+\" *+(?![^%1$s\n])", sep)
  }
  text <- paste(lines, collapse = "\n")
  stray <- regexpr(paste0(whole_cell, "(*SKIP)(*FAIL)|\""), text, perl = TRUE, useBytes = TRUE)
  if (stray > 0) {
    line <- sum(find_byte(text, "\n") < stray) + 1
    stop_cetastat(c(
      "A quote is inside a cell, or is never closed: {describe_cells(lines[line], line)}.",
      i = "If the file's quotes are all text, such as inches, seconds or ditto marks, give
           {.code quote = \"\"}. If not, correct that line, or give {.arg sep} or {.arg skip}."
    ), "file")
  }
}

# Two stray quotes, such as ditto marks, would make one cell of all the rows between them.
caution_joined_rows <- function(cells, starts, ends, sep) {
  tall <- which(ends > starts)
  held <- cells[tall, , drop = FALSE]
  n_separators <- nchar(replace_bytes(paste0("[^", sep, "]"), "", held))
  is_joined <- grepl("\n", held, fixed = TRUE) & n_separators >= max(ncol(cells) - 1, 1)
  joined <- tall[sort(unique(row(held)[is_joined]))]
  if (length(joined) > 0) {
    caution_reading("rows_within_cell", lines = unlist(Map(seq, starts[joined], ends[joined])))
  }
}
