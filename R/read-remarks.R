# What the reader says of a file. What it left out or doubts is a caution, which the table keeps.
# How it read the rest is only told, in one message. A wide file can give the same remark for
# thousands of columns, so only the first few of a type are worded.

max_like_remarks <- 5

#' Add a line to the one message that `read_field_data()` gives
#' @param message (`character(1)`) A cli template.
#' @param column (`character(1)` or `NULL`) The column, for a remark that any column could get.
#' @param .envir (`environment`) Where the template is evaluated.
#' @noRd
note_reading <- function(message, column = NULL, .envir = parent.frame()) {
  rlang::signal("", "cetastat_remark", key = message, column = column, envir = .envir)
}

#' Raise a caution about the file that is being read. `collect_remarks()` adds the file's name.
#' @inheritParams caution
#' @noRd
caution_reading <- function(type, ...) {
  facts <- list(...)
  if (!is.null(facts$cells)) facts$cells <- abridge(utils::head(facts$cells, 3), width = 50)
  rlang::signal("", "cetastat_remark", key = type, column = facts$column, facts = facts)
}

#' @param grid (`list`) From `read_grid()`.
#' @param rows (`integer`) Its rows that the caution is about.
#' @inheritParams caution
#' @noRd
caution_rows <- function(type, grid, rows, ...) {
  caution_reading(type, cells = first_rows_text(grid, rows), lines = grid$lines[rows], ...)
}

#' Evaluate code, give its warnings, and return its `value`, `cautions` and `notes` to tell
#' @param code (`expression`) The code.
#' @param file (`character(1)`) The name of the file.
#' @noRd
collect_remarks <- function(code, file) {
  notes <- character()
  cautions <- list()
  keep <- function(one) {
    cautions <<- c(cautions, one)
    if (one[[1]]$severity != "note") {
      return(signal_cautions(one))
    }
    notes <<- c(notes, word_cautions(one, advice = TRUE))
  }
  columns <- list()
  is_kept <- logical()
  value <- withCallingHandlers(code, cetastat_remark = function(remark) {
    key <- remark$key
    is_kept[key] <<- is.null(remark$envir)
    columns[[key]] <<- c(columns[[key]], remark$column)
    if (length(columns[[key]]) > max_like_remarks) {
      return()
    }
    if (is_kept[key]) {
      keep(do.call(caution, c(key, remark$facts, file = file)))
    } else {
      notes <<- c(notes, cli::format_inline(gsub("\\s+", " ", key), .envir = remark$envir))
    }
  })
  for (key in names(columns)[lengths(columns) > max_like_remarks]) {
    others <- columns[[key]][-seq_len(max_like_remarks)]
    more <- caution("more_such_columns",
      column = columns[[key]][max_like_remarks], n = length(others), others = abridge(others),
      file = file
    )
    if (is_kept[key]) keep(more) else notes <- c(notes, word_cautions(more))
  }
  list(value = value, cautions = cautions, notes = notes)
}

#' The first few cells at fault, for a message: `line 4 has "about 12"`
#' @param text (`character`) The cells.
#' @param lines (`integer`) Their lines in the file.
#' @noRd
describe_cells <- function(text, lines) {
  shown <- utils::head(seq_along(text), 3)
  text <- format_values(abridge(text[shown], width = 50))
  more <- if (length(lines) > 3) sprintf(" (%d lines in all)", length(lines))
  paste0(paste("line", lines[shown], "has", text, collapse = ", "), more)
}

# A row that is left out might be data, so every line is named.
describe_rows <- function(text, lines) {
  first <- describe_cells(text, utils::head(lines, 3))
  if (length(lines) > 3) paste0(first, ", and also ", describe_lines(lines[-(1:3)])) else first
}

# Rising lines, with their runs joined: "lines 4, 7 to 9".
describe_lines <- function(lines) {
  starts <- lines[c(TRUE, diff(lines) != 1)]
  ends <- lines[c(diff(lines) != 1, TRUE)]
  runs <- ifelse(starts == ends, starts, paste(starts, "to", ends))
  paste(if (length(lines) == 1) "line" else "lines", paste(runs, collapse = ", "))
}

describe_grid_rows <- function(grid, rows) {
  describe_cells(first_rows_text(grid, rows), grid$lines[rows])
}

first_rows_text <- function(grid, rows) {
  vapply(utils::head(rows, 3), function(i) {
    paste(grid$cells[i, grid$cells[i, ] != ""], collapse = " ")
  }, "")
}
