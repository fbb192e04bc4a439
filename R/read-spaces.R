# Text whose columns are set apart by spaces. As a separator, " " is any run of spaces, and "  " is
# a run of two or more, which lets a cell hold "North Minch".

is_spaces <- function(sep) {
  isTRUE(startsWith(sep %||% "", " "))
}

#' The run of spaces that cuts the most lines alike
#' @param start (`character(1)`) The first lines of the file.
#' @noRd
find_space_run <- function(start) {
  c(" ", "  ")[which.max(separator_agreement(start, c(" ", "  ")))]
}

#' Whether spaces separate the columns, and not the best of the other separators
#' @param sep (`character(1)`) That separator.
#' @param agreement,n_lines (`integer(1)`) How many lines it cuts alike, and how many there are.
#' @inheritParams find_space_run
#' @noRd
prefers_spaces <- function(start, sep, agreement, n_lines) {
  # Commas that are all between digits, and not in every line, may be decimal marks.
  in_numbers <- sep == "," && agreement < n_lines &&
    !grepl("(?<![0-9])\x1f|\x1f(?![0-9])", mark_fields(start, sep), perl = TRUE, useBytes = TRUE)
  if (!in_numbers && agreement >= n_lines / 2) {
    return(FALSE)
  }
  run <- find_space_run(start)
  separator_agreement(start, run) > agreement && is_spaced_table(start, run)
}

#' Whether runs of spaces make a table, rather than words in a single column
#' @param run (`character(1)`) From `find_space_run()`.
#' @inheritParams find_space_run
#' @noRd
is_spaced_table <- function(start, run) {
  lines <- strsplit(mark_fields(start, run), "\r", fixed = TRUE)[[1]]
  rows <- strsplit(lines[lines != ""], "\x1f", fixed = TRUE)
  widths <- lengths(rows)
  width <- which.max(tabulate(widths))
  if (width < 2 || mean(widths == width) < 0.5) {
    return(FALSE)
  }
  n_values <- vapply(rows, function(row) sum(looks_like_value(row)), 0)
  quoted <- vapply(rows, function(row) startsWith(row[1], "\""), NA)
  # Above row names, the header is one cell short.
  named <- n_values == 0 & (widths == width | (widths == width - 1 & (quoted | width > 2)))
  ruled <- all(quoted) || grepl("[^ \n]  ++[^ \n]", start, perl = TRUE) ||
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
