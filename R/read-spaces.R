# Text whose columns are set apart by spaces. As a separator, " " is any run of spaces, and "  " is
# a run of two or more, which lets a cell hold "North Minch".

is_spaces <- function(sep) {
  isTRUE(startsWith(sep %||% "", " "))
}

#' The words of each line, with a lone quote for whatever is in quotes
#' @param start (`character`) The first lines of the file that are not empty.
#' @param run (`character(1)`) The least run of spaces between words.
#' @noRd
spaced_words <- function(start, run) {
  strsplit(trimws(replace_bytes("\"[^\"]*+\"", "\"", start)), paste0(run, "+"))
}

# The run of spaces that cuts the most lines alike.
find_space_run <- function(start) {
  agreement <- function(run) n_alike(lengths(spaced_words(start, run)))
  if (agreement("  ") > agreement(" ")) "  " else " "
}

#' Whether spaces separate the columns, and not the best of the other separators
#' @param sep (`character(1)`) That separator.
#' @param agreement (`integer(1)`) How many lines it cuts alike.
#' @inheritParams spaced_words
#' @noRd
prefers_spaces <- function(start, sep, agreement) {
  # Commas that are all between digits, and not in every line, may be decimal marks.
  in_numbers <- sep == "," && agreement < length(start) &&
    !any(grepl("(?<![0-9]),|,(?![0-9])", unlist(spaced_words(start, " ")), perl = TRUE))
  if (!in_numbers && agreement >= length(start) / 2) {
    return(FALSE)
  }
  rows <- spaced_words(start, find_space_run(start))
  n_alike(lengths(rows)) > agreement && is_spaced_table(start, rows[lengths(rows) > 0])
}

#' Whether runs of spaces make a table, rather than words in a single column
#' @param rows (`list`) From `spaced_words()`.
#' @inheritParams spaced_words
#' @noRd
is_spaced_table <- function(start, rows) {
  widths <- lengths(rows)
  width <- which.max(tabulate(widths))
  if (width < 2 || mean(widths == width) < 0.5) {
    return(FALSE)
  }
  n_values <- vapply(rows, function(row) sum(looks_like_value(row)), 0)
  quoted <- vapply(rows, function(row) startsWith(row[1], "\""), NA)
  # Above row names, the header is one cell short.
  named <- n_values == 0 & (widths == width | (widths == width - 1 & (quoted | width > 2)))
  ruled <- all(quoted) || any(grepl("[^ ]  ++[^ ]", start, perl = TRUE)) ||
    mean(n_values[widths == width] > 0) >= 0.5
  ruled && (any(named) || all(widths == width))
}

# Spaces cut a title into cells too, but seldom into as many as the table has.
rows_below_titles <- function(grid, rows) {
  top <- utils::head(rows, 200)
  fitting <- top[grid$widths[top] == which.max(tabulate(grid$widths[top]))][1]
  if (any(looks_like_value(grid$cells[fitting, ]))) rows else rows[rows >= fitting]
}

# An empty cell leaves no trace among spaces, so a short row cannot be placed.
check_spaced_rows <- function(grid, header, body) {
  uneven <- body[grid$widths[body] != grid$widths[header]]
  if (length(uneven) > 0) {
    stop_cetastat(c(
      "Spaces cut the header into {grid$widths[header]} cell{?s}, but not every row:
       {describe_grid_rows(grid, uneven)}.",
      i = "Write NA in each empty cell and put quotes around text with spaces, or give {.arg sep}."
    ), "file")
  }
}
