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
  data <- as.data.frame(data)
  if (nrow(data) == 0 && !allow_empty) {
    stop_cetastat("{.arg {arg}} has no rows.", "empty")
  }
  known <- unique(c(required, optional))
  # Only a name that is unexpected or repeated can be another spelling.
  doubtful <- names(data)[!names(data) %in% known | duplicated(names(data))]
  if (length(doubtful) > 0) {
    for (column in known[fold_text(known) %in% fold_text(doubtful)]) {
      names(data)[find_column(names(data), column, known, strict, arg)] <- column
    }
  }
  absent <- setdiff(required, names(data))
  if (length(absent) > 0) {
    stop_cetastat(c(
      "{.arg {arg}} has no {cli::qty(absent)}column{?s} {.field {absent}}.",
      i = "Its columns are {.field {abridge(names(data), 40)}}."
    ), "column")
  }
  without_value_labels(data)
}

# A column from SPSS or Stata is its codes. With its class, it converts only while haven is loaded.
without_value_labels <- function(data) {
  for (j in which(vapply(data, inherits, NA, "haven_labelled"))) {
    data[[j]] <- as.vector(unclass(data[[j]]))
  }
  data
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
  tolower(gsub("[[:space:]\u00a0]+", "", as_utf8(x)))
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
  distinct <- unique(if (is.factor(x)) as.integer(x) else x)
  distinct <- distinct[order(distinct, na.last = NA, method = "radix")]
  labels <- if (is.factor(x)) levels(x)[distinct] else unique(as.character(distinct))
  labels <- labels[!is.na(labels)]
  x <- structure(match(as.character(x), labels), levels = labels, class = "factor")
  if (!allow_missing) check_rows(is.na(x), x, column, "have no missing value", kind = "missing")
  warn_similar_levels(levels(x), column)
  x
}

warn_similar_levels <- function(levels, column) {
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
  if (!is.numeric(x)) {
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
  x <- as.numeric(x)
  check_rows(is.na(x) & !allow_missing, x, column, "have no missing value", hint, "missing")
  check_rows(
    !is.na(x) & outside_range(x, min, max, above, below, whole), x, column,
    paste("hold", describe_range(min, max, above, below, whole, plural = TRUE)), hint
  )
  x
}
