# What the reader says of a file: notes, which make one message, and warnings. A wide file can give
# the same remark for thousands of columns, so only the first few of a kind are worded.

max_like_remarks <- 5

#' Add a line to the one message that `read_field_data()` gives
#' @param message (`character`) A cli template.
#' @param column (`character(1)` or `NULL`) The column, for a remark that any column could get.
#' @param .envir (`environment`) Where the template is evaluated.
#' @noRd
note_reading <- function(message, column = NULL, .envir = parent.frame()) {
  warn_reading(message, NULL, column, .envir)
}

#' @param kind (`character(1)` or `NULL`) As for `warn_cetastat()`. `NULL` makes a note.
#' @inheritParams note_reading
#' @noRd
warn_reading <- function(message, kind, column, .envir = parent.frame()) {
  remark <- list(message = message, kind = kind, column = column, envir = .envir)
  signalCondition(structure(remark, class = c("cetastat_remark", "condition")))
}

#' Evaluate code, give its warnings, and return its `value` and `notes`
#' @param code (`expression`) The code.
#' @noRd
collect_remarks <- function(code) {
  notes <- character()
  say <- function(message, kind, envir) {
    if (is.null(kind)) {
      notes <<- c(notes, cli::format_inline(gsub("\\s+", " ", message), .envir = envir))
    } else {
      warn_cetastat(message, kind, .envir = envir)
    }
  }
  groups <- list()
  value <- withCallingHandlers(code, cetastat_remark = function(remark) {
    key <- remark$message[1]
    n <- sum(groups[[key]]$n, 1)
    groups[[key]]$n <<- n
    if (n <= max_like_remarks) {
      groups[[key]]$last <<- remark
      say(remark$message, remark$kind, remark$envir)
    } else {
      groups[[key]]$others[[n - max_like_remarks]] <<- list(remark$column)
    }
  })
  for (group in Filter(function(group) group$n > max_like_remarks, groups)) {
    others <- unlist(group$others)
    say(
      "What was said of {.field {group$last$column}} also holds for {length(others)} more
       column{?s}: {.field {abridge(others)}}.",
      group$last$kind, environment()
    )
  }
  list(value = value, notes = notes)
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

describe_grid_rows <- function(grid, rows) {
  text <- vapply(utils::head(rows, 3), function(i) {
    paste(grid$cells[i, grid$cells[i, ] != ""], collapse = " ")
  }, "")
  describe_cells(text, grid$lines[rows])
}
