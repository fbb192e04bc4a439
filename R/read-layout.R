#' Find the table in a grid: its header, and the rows and columns that hold data
#'
#' @param grid (`list`) From `read_grid()`.
#' @param na (`character`) The spellings of missing, in lower case.
#' @inheritParams read_field_data
#' @return The grid of the data alone, with `names`.
#' @noRd
find_table <- function(grid, skip, na, keep_rows, header) {
  filled <- rowSums(grid$cells != "") > 0
  rows <- which(filled & grid$lines > skip %||% 0)
  if (length(rows) == 0) {
    where <- if (isTRUE(skip > 0)) " below the lines that `skip` leaves out" else ""
    stop_cetastat("The file is empty{where}.", "empty")
  }
  grid <- if (header) {
    flatten_distance_export(grid, rows) %||% place_header(grid, rows, skip, na)
  } else {
    add_header(grid, rows)
  }
  rows <- which(rowSums(grid$cells != "") > 0 & grid$lines > skip %||% 0)
  header <- grid$header
  if (header > rows[1]) caution_above_header(grid, header, rows[rows < header], na)
  body <- rows[rows > header]
  n_empty <- max(rows) - header - length(body)
  if (n_empty > 0) note_reading("Left out {n_empty} empty row{?s}.")
  if (!keep_rows) body <- drop_annotations(grid, header, body, na)
  if (length(body) == 0) {
    stop_cetastat(c(
      "The file has no rows below its header, on line {grid$lines[header]}.",
      i = "If that line is data, give {.code header = FALSE}."
    ), "empty")
  }
  if (is_spaces(grid$sep)) check_spaced_rows(grid, header, body)
  if (!is.null(grid$widths)) check_row_widths(grid, header, body)

  columns <- which(colSums(grid$cells[c(header, body), , drop = FALSE] != "") > 0)
  n_empty <- max(columns) - length(columns)
  if (n_empty > 0) note_reading("Left out {n_empty} empty column{?s}.")
  if (!is.null(grid$merged)) grid <- fill_merged_cells(grid, header, body, columns)
  list(
    names = name_columns(grid$cells[header, columns], columns),
    cells = grid$cells[body, columns, drop = FALSE],
    numbers = grid$numbers[body, columns, drop = FALSE],
    lines = grid$lines[body], sep = grid$sep, date1904 = isTRUE(grid$date1904), units = grid$units
  )
}

# A row looks like data if it has values, is about as full as the header, and has no "Label:".
caution_above_header <- function(grid, header, above, na) {
  cells <- grid$cells[above, , drop = FALSE]
  kinds <- cell_kinds(cells, na)
  is_full <- rowSums(kinds != "empty") > max(2, sum(grid$cells[header, ] != "") / 2)
  like_data <- is_full & rowSums(kinds == "value") > 0 & !endsWith(cells[, 1], ":")
  if (any(!like_data)) caution_rows("titles_left_out", grid, above[!like_data])
  if (any(like_data)) caution_rows("data_above_header", grid, above[like_data])
}

#' Each cell as `"empty"` (or missing), `"value"` (like a number or a date) or `"word"`
#' @param cells (`character`) The cells. A matrix keeps its shape.
#' @inheritParams find_table
#' @noRd
cell_kinds <- function(cells, na) {
  map_distinct(cells, function(x) {
    ifelse(x == "" | lower_cells(x) %in% na, "empty", ifelse(looks_like_value(x), "value", "word"))
  })
}

# The rows of `body` that are data, without units, totals, comments and repeats of the header.
drop_annotations <- function(grid, header, body, na) {
  if (length(body) > 1 && is_units_row(grid$cells[body[1], ], grid$cells[body[2], ], na)) {
    caution_rows("units_left_out", grid, body[1])
    body <- body[-1]
  }
  cells <- grid$cells[body, , drop = FALSE]
  first <- cells[cbind(seq_along(body), max.col(cells != "", "first"))]
  repeats <- is_header_repeat(cells, grid$cells[header, ])
  if (any(repeats)) caution_rows("header_repeats_left_out", grid, body[repeats])
  annotations <- list(
    totals = is_total_row(cells, first, na), comments = is_comment_row(cells, first)
  )
  for (what in names(Filter(any, annotations))) {
    caution_rows("rows_left_out", grid, body[annotations[[what]]], what = what)
  }
  body[!Reduce(`|`, annotations, repeats)]
}

is_units_row <- function(row, next_row, na) {
  unit <- paste0(
    "^([[(].*[])]|[-%#$\u00a3\u20ac]|[kcm]?m|nmi?|ft|(k?m|nmi?)\\^?[2\u00b2]|k?g|",
    "s|min|h|hours|days|years|",
    "kn|kts?|knots|deg(rees)?|\u00b0[cf]?|n|count|number|[dmy]+[-/.][dmy]+[-/.][dmy]+|hh:mm(:ss)?)$"
  )
  is_unit <- grepl(unit, tolower(substr(row, 1, 200)))
  over_value <- cell_kinds(next_row, na) == "value"
  # Over a column of text, "S" or "N" is likelier a block than a unit.
  plausible <- is_unit & (over_value | grepl("^[-[(]", row))
  all(plausible | row == "") && any(is_unit & over_value)
}

is_header_repeat <- function(cells, names) {
  same <- cells[, 1] == names[1]
  same[same] <- colSums(t(cells[same, , drop = FALSE]) != names) == 0
  same
}

# A total has its label and no other word. "Sum" that is repeated is likelier the summer.
is_total_row <- function(cells, first, na) {
  label <- map_distinct(first, function(x) sub(":$", "", lower_cells(x), perl = TRUE))
  total <- grepl("(^| |^sub-?)totals?$", label, perl = TRUE) |
    (label %in% c("sum", "mean", "average") & !label %in% label[duplicated(label)] &
      seq_along(label) > length(label) - 3)
  kinds <- cell_kinds(cells[total, , drop = FALSE], na)
  total[total] <- rowSums(kinds == "word") == 1 & rowSums(kinds == "value") > 0
  total & sum(total) <= length(total) / 2
}

# A comment starts with "# ", or is a lone phrase below the last row of data. In a table of two
# columns, a lone phrase is likelier a name whose value is missing. Markdown's fence is never data.
is_comment_row <- function(cells, first) {
  filled <- rowSums(cells != "")
  below <- seq_along(first) > max(which(filled > 1), if (all(filled < 3)) Inf, 0)
  below[below] <- grepl("[[:alpha:]].* |^\\*", substr(first[below], 1, 200))
  startsWith(first, "# ") | below | (startsWith(first, "```") & filled == 1)
}

# A separator too many, or too few, moves every later cell of its row to the wrong column.
check_row_widths <- function(grid, header, body) {
  width <- grid$widths[header]
  beyond <- body[rowSums(grid$cells[body, -seq_len(width), drop = FALSE] != "") > 0]
  if (length(beyond) > 0) {
    stop_cetastat(c(
      "Some rows have more cells than the {width} of the header, on line {grid$lines[header]}.",
      x = "Of these, {describe_grid_rows(grid, beyond)}.",
      i = "Put quotes around a cell that holds the separator, or give {.arg sep} or {.arg skip}."
    ), "file")
  }
  widths <- grid$widths[body]
  usual <- max(width, which.max(tabulate(widths)))
  uneven <- body[widths > usual | widths < max(which(grid$cells[header, ] != ""))]
  if (length(uneven) > 0) caution_rows("uneven_rows", grid, uneven, width = width)
}

name_columns <- function(names, positions) {
  long <- which(nchar(names, "bytes") > 10000)[1]
  if (!is.na(long)) {
    stop_cetastat(c(
      "The name of column {positions[long]} is longer than R's limit of 10,000 bytes.",
      i = "If the header is elsewhere or absent, give {.arg skip} or {.code header = FALSE}."
    ), "size")
  }
  names <- replace_bytes("(?<![ \t])[ \t]*+\n[ \t\n]*+", " ", names)
  given <- names
  names[names == ""] <- paste0("column_", positions[names == ""])
  # make.unique() counts from 1, so a decoy takes each name's first suffix.
  decoys <- paste0(unique(names[duplicated(names)]), "_1")
  names <- make.unique(c(names, setdiff(decoys, names)), "_")[seq_along(names)]
  if (any(names != given)) {
    note_reading(
      "Made names for repeated or unnamed columns: {.field {abridge(names[names != given])}}."
    )
  }
  names
}
