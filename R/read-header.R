#' The grid with the row of its `header`
#' @param rows (`integer`) The rows that are neither empty nor skipped.
#' @inheritParams find_table
#' @noRd
place_header <- function(grid, rows, skip, na) {
  grid$header <- header_over_row_names(grid, rows)
  if (!is.null(grid$header)) {
    return(align_row_names(grid, rows[rows > grid$header]))
  }
  if (is.null(skip) && is_spaces(grid$sep)) rows <- rows_below_titles(grid, rows)
  top <- grid$cells[utils::head(rows, 200), , drop = FALSE]
  grid$header <- rows[if (is.null(skip)) find_header(top, grid$lines[rows], na) else 1]
  if (is.null(skip) && header_goes_on(grid)) grid$header <- grid$header + 1
  grid
}

# In a header of two rows, a name outside any group is merged down over both.
header_goes_on <- function(grid) {
  below <- grid$header + 1
  if (!any(grid$merged$top == grid$header & grid$merged$bottom == below)) {
    return(FALSE)
  }
  below < nrow(grid$cells) && any(grid$cells[below, ] != "") &&
    !any(looks_like_value(grid$cells[below, ]))
}

#' Which row is the header
#'
#' It is the row with the most distinct names among those that have words, and no values, over the
#' columns of values. Without such a row (all is text, or the names are years) it is the first row
#' that is more than half full.
#'
#' @param cells (`matrix`) The first rows that are not empty.
#' @param lines (`integer`) Their lines in the file.
#' @inheritParams find_table
#' @noRd
find_header <- function(cells, lines, na) {
  filled <- rowSums(cells != "")
  wide <- filled > stats::median(filled[filled >= min(2, max(filled))]) / 2
  if (!all(endsWith(cells[wide, 1], ":"))) wide <- wide & !endsWith(cells[, 1], ":")
  kinds <- cell_kinds(cells, na)
  kinds <- kinds[, colSums(kinds == "value") >= pmax(colSums(kinds == "word") - 2, 1), drop = FALSE]
  n_values <- rowSums(kinds == "value")
  before_data <- cumsum(wide & n_values > ncol(kinds) / 2) < 2
  named <- which(wide & before_data & n_values == 0 & rowSums(kinds == "word") > 0)
  if (length(named) > 0) {
    n_names <- vapply(named, function(i) length(setdiff(cells[i, ], "")), 0)
    # "# whales" can be a name, so a comment is only passed over for another row.
    n_names[startsWith(cells[named, 1], "# ")] <- 0.5
    # A row above that is as full is the header, with numbers among its names.
    if (max(filled[named]) > max(filled[seq_len(named[1] - 1)], 0)) {
      return(named[which.max(n_names)])
    }
  }
  header <- which(wide)[1]
  n_years <- sum(grepl("^(19|20)[0-9]{2}$", cells[header, ]))
  if (n_values[header] > 0 && !any(kinds[header, ] == "word") && n_years < 2) {
    caution_reading("header_like_data", lines = lines[header])
  }
  header
}

# A made-up header goes just above the first row.
add_header <- function(grid, rows) {
  used <- colSums(grid$cells[rows, , drop = FALSE] != "") > 0
  index <- append(seq_along(grid$lines), rows[1], rows[1])
  grid$cells <- grid$cells[index, , drop = FALSE]
  grid$cells[rows[1], ] <- ifelse(used, paste0("column_", seq_along(used)), "")
  grid$numbers <- grid$numbers[index, , drop = FALSE]
  grid$lines <- grid$lines[index]
  if (!is.null(grid$widths)) grid$widths <- append(grid$widths, max(grid$widths[rows]), rows[1] - 1)
  if (!is.null(grid$merged)) {
    moved <- grid$merged$top >= rows[1]
    grid$merged[moved, c("top", "bottom")] <- grid$merged[moved, c("top", "bottom")] + 1
  }
  grid$header <- rows[1]
  grid
}

# write.table() gives no name to its row names, so its header is one cell short of every row.
header_over_row_names <- function(grid, rows) {
  widths <- grid$widths[rows]
  width <- widths[length(widths)]
  last <- max(which(widths != width), 0)
  if (last == 0 || widths[last] != width - 1) {
    return(NULL)
  }
  header <- rows[last]
  body <- rows[-seq_len(last)]
  complete <- all(grid$cells[header, seq_len(width - 1)] != "", any(grid$cells[body, width] != ""))
  if (complete && starts_with_row_names(grid, header, body)) header
}

starts_with_row_names <- function(grid, header, body) {
  names <- grid$cells[body, 1]
  quoted <- all(grid$quoted[c(header, body)])
  if (anyDuplicated(names)) {
    FALSE
  } else if (are_row_numbers(names)) {
    # Without quotes, a comma too many is likelier a decimal mark.
    quoted || (grid$sep != "," && !is.unsorted(as.numeric(names)))
  } else {
    all(quoted, grid$widths[header] > 1, any(looks_like_value(grid$cells[body[1], ])))
  }
}

are_row_numbers <- function(names) {
  all(grepl("^[1-9][0-9]{0,8}$", names, perl = TRUE))
}

align_row_names <- function(grid, body) {
  header <- grid$header
  grid$widths[header] <- grid$widths[body[1]]
  if (are_row_numbers(grid$cells[body, 1])) {
    note_reading("Left out the first cell of each row: a row number, which has no header.")
    grid$cells[body, ] <- cbind(grid$cells[body, -1, drop = FALSE], "")
  } else {
    note_reading("Took the first cell of each row as its name, since the header is one short.")
    grid$cells[header, ] <- c("row_name", grid$cells[header, -ncol(grid$cells)])
  }
  grid
}
