#' Take a user's table as a plain data frame
#'
#' Every analysis takes its tables through here. A column that differs from a known one only in
#' letter case or outer spaces is renamed to it. A column spelt exactly as asked is never
#' overridden, but with `strict` a second spelling beside it is an error.
#'
#' @param data (`data.frame`) The table: a data frame, tibble or data.table.
#' @param required,optional (`character`) The known columns.
#' @param strict (`logical(1)`) Whether `size` beside `Size` is an error. Use `FALSE` for names
#'   that the user chose.
#' @param allow_empty (`logical(1)`) Whether it may have no rows.
#' @param arg (`character(1)`) Its name in messages.
#' @noRd
as_table <- function(data, required = character(), optional = character(), strict = TRUE,
                     allow_empty = FALSE, arg = caller_arg(data)) {
  force(arg)
  check_class(data, "data.frame", "a data frame", arg)
  if (!identical(class(data), "data.frame")) data <- as.data.frame(data)
  if (.row_names_info(data, 2L) == 0 && !allow_empty) {
    stop_cetastat("{.arg {arg}} has no rows.", "empty")
  }
  known <- c(required, optional)
  # Only a name that is unexpected or repeated can be another spelling.
  names <- names(data)
  doubtful <- names[!names %in% known | match(names, names) < seq_along(names)]
  if (length(doubtful) > 0) {
    for (column in unique(known[fold_text(known) %in% fold_text(doubtful)])) {
      names(data)[find_column(names(data), column, known, strict, arg)] <- column
    }
  }
  if (!all(required %in% names(data))) {
    absent <- setdiff(required, names(data))
    stop_cetastat(c(
      "{.arg {arg}} has no {cli::qty(absent)}column{?s} {.field {absent}}.",
      i = "Its columns are {.field {abridge(names(data), 40)}}."
    ), "column")
  }
  without_value_labels(data)
}

# A column from SPSS or Stata is its codes. With its class, it converts only while haven is loaded.
without_value_labels <- function(data) {
  for (j in columns_of_class(data, "haven_labelled")) data[[j]] <- as.vector(unclass(data[[j]]))
  data
}

#' The positions of the columns that have any of some classes
#' @param data (`data.frame`) The table.
#' @param classes (`character`) The classes.
#' @noRd
columns_of_class <- function(data, classes) {
  found <- integer()
  for (j in seq_along(unclass(data))) {
    x <- .subset2(data, j)
    if (is.object(x) && inherits(x, classes)) found <- c(found, j)
  }
  found
}

find_column <- function(names, column, known, strict, arg) {
  found <- which(fold_text(names) == fold_text(column) & !names %in% setdiff(known, column))
  if (!strict && column %in% names) found <- which(names == column)
  if (length(found) > 1) {
    stop_cetastat(c(
      "{.arg {arg}} has {length(found)} columns that could be {.field {column}}.",
      i = "They are {.val {abridge(names[found])}}: rename or remove all but one."
    ), "column")
  }
  found
}

#' Text without its letter case and spaces, for comparing what people typed
#' @param x (`character`) The text.
#' @noRd
fold_text <- function(x) {
  x <- as.character(x)
  cpp_fold_ascii(x, bare = FALSE) %||% tolower(gsub("[[:space:]\u00a0]+", "", as_utf8(x)))
}

#' Any text as valid UTF-8, with a byte that is no character shown as `<e9>`
#' @param x (`vector`) The text.
#' @noRd
as_utf8 <- function(x) {
  x <- as.character(x)
  # The C locale knows only ASCII, and the other bytes of a script or file are most likely UTF-8.
  unknown <- Encoding(x) == "unknown" & is.na(iconv(x, "", "UTF-8"))
  x[!unknown] <- enc2utf8(x[!unknown])
  iconv(x, "UTF-8", "UTF-8", sub = "byte")
}

#' A column as a factor whose level order is the same on every machine
#'
#' Text is sorted in the C locale, numbers and dates by value, and a factor keeps its order. Unused
#' levels are dropped. Levels that differ only in case, spaces or a last full stop, comma or
#' semicolon are kept apart, with a warning.
#'
#' @param x (`vector`) The column.
#' @param column (`character(1)`) Its name.
#' @param allow_missing (`logical(1)`) Whether it may hold `NA`.
#' @noRd
as_levels <- function(x, column, allow_missing = FALSE) {
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", column)
  if (is.character(x)) x <- enc2utf8(x)
  codes <- if (is.factor(x)) as.integer(x) else x
  distinct <- unique(codes)
  if (is.character(distinct) || anyNA(distinct) || is.unsorted(distinct)) {
    distinct <- distinct[order(distinct, na.last = NA, method = "radix")]
  }
  text <- if (is.factor(x)) attr(x, "levels")[distinct] else as.character(distinct)
  # Numbers that differ only beyond their fifteenth digit are one level.
  labels <- text[!is.na(text) & match(text, text) == seq_along(text)]
  level <- match(text, labels)[match(codes, distinct)]
  if (!allow_missing && anyNA(level)) {
    check_rows(is.na(level), level, column, "have no missing value", kind = "missing")
  }
  if (!is.numeric(x)) warn_similar_levels(labels, column)
  attributes(level) <- list(levels = labels, class = "factor")
  level
}

warn_similar_levels <- function(levels, column) {
  if (!anyDuplicated(bare_name(levels))) {
    return(invisible())
  }
  folded <- sub("[.,;]$", "", fold_text(levels))
  similar <- folded %in% folded[duplicated(folded)]
  if (any(similar)) {
    shown <- utils::head(levels[similar][order(folded[similar])], 10)
    raise_caution("similar_levels", column = column, levels = shown)
  }
}

#' A column as finite numbers within a range
#'
#' @param x (`vector`) The column. Text is an error, even where it looks like a number.
#' @param column (`character(1)`) Its name.
#' @param allow_missing (`logical`) Whether it may hold `NA`: one value, or one a row.
#' @param hint (`character(1)` or `NULL`) Plain text on what to do about a value out of range.
#' @inheritParams check_number
#' @noRd
as_numbers <- function(x, column, min = -Inf, max = Inf, above = -Inf, below = Inf, whole = FALSE,
                       allow_missing = FALSE, hint = NULL) {
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", column)
  if (!is.numeric(x)) check_not_text(x, column)
  x <- as.numeric(x)
  known <- !is.na(x)
  if (!isTRUE(all(known | allow_missing))) {
    check_rows(!known & !allow_missing, x, column, "have no missing value", hint, "missing")
  }
  outside <- known & outside_range(x, min, max, above, below, whole)
  if (any(outside)) {
    wanted <- describe_range(min, max, above, below, whole, plural = TRUE)
    check_rows(outside, x, column, paste("hold", wanted), hint)
  }
  x
}

# A column that is not numeric may only be empty.
check_not_text <- function(x, column) {
  unreadable <- !is.na(x) & is.na(suppressWarnings(as.numeric(as_utf8(x))))
  check_rows(
    if (any(unreadable)) unreadable else !is.na(x), x, column,
    paste("hold numbers, not", if (is.character(x) || is.factor(x)) "text" else class(x)[1]),
    if (reader_makes_numbers(x, column)) {
      "Read the file with read_field_data(), which makes numbers of such cells."
    } else {
      "Correct the cells."
    },
    "type"
  )
}

#' Like `check_rows()`, for a fault that lies in no one column
#' @param shown (`vector`) What to say of each row.
#' @param problem,hints (`character`) Plain text.
#' @inheritParams check_rows
#' @noRd
check_places <- function(bad, shown, problem, hints, kind) {
  rows <- which(bad)
  if (length(rows) > 0) {
    first <- utils::head(rows, 5)
    stop_cetastat(c(
      "{problem}",
      x = "But {paste('row', first, 'is', shown[first], collapse = ', ')} ({length(rows)} in all).",
      i = "{paste(hints, collapse = ' ')}"
    ), kind)
  }
}
