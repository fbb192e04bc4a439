#' The rows to show of a table that is too long
#'
#' A table in order of time keeps its latest rows, since a decision rests on those. Any other keeps
#' its top, where a ranking has its best. Both keep the totals that open or close them.
#'
#' @param table (`data.frame`) The table.
#' @inheritParams write_report
#' @return The `rows`, in the table's order, and a phrase for those that are `left_out`.
#' @noRd
shown_rows <- function(table, max_rows) {
  columns <- Filter(function(x) is.atomic(x) && is.null(dim(x)), as.list(table))
  totals <- utils::tail(total_rows(columns, nrow(table)), max_rows %/% 2)
  rows <- setdiff(seq_len(nrow(table)), totals)
  room <- max_rows - length(totals)
  columns <- lapply(columns, `[`, rows)
  times <- Map(as_times, columns, names(columns), seq_along(columns) == 1)
  clock <- Position(function(time) !is.null(time) && is_in_time_order(time, columns), times)
  if (is.na(clock)) {
    left_out <- paste0("all after the first ", room, if (length(totals) > 0) " but the total")
    return(list(rows = sort(c(rows[seq_len(room)], totals)), left_out = left_out))
  }
  time <- times[[clock]]
  forwards <- if (sum(sign(diff(time)), na.rm = TRUE) < 0) -1 else 1
  time[is.na(time)] <- -Inf
  latest <- order(time, forwards * rows, decreasing = TRUE)
  # A year is shown whole or not at all, unless the latest alone is too long.
  kept <- which(time > time[latest[room + 1]])
  is_split <- length(kept) == 0
  if (is_split) kept <- latest[seq_len(room)]
  dropped <- as.character(columns[[clock]][rev(setdiff(latest, kept))])
  dropped[is.na(dropped)] <- "undated"
  ends <- paste(unique(dropped[c(1, length(dropped))]), collapse = " to ")
  list(
    rows = sort(c(rows[kept], totals)),
    left_out = paste0(ends, if (is_split) ", the latest only in part")
  )
}

total_rows <- function(columns, n) {
  labels <- Filter(function(x) is.character(x) || is.factor(x), utils::head(columns, 2))
  is_total <- Reduce(`|`, lapply(labels, grepl, pattern = "^(Total|Mean|Average)\\b"), logical(n))
  which(cumprod(is_total) | rev(cumprod(rev(is_total))))
}

#' A column as numbers that rise with time, or `NULL` if it does not tell the time
#' @param x (`vector`) The column.
#' @param name (`character(1)`) Its name. "Deaths a year" is not a time.
#' @param is_first (`logical(1)`) Whether it names the rows, so that years in it need no such name.
#' @noRd
as_times <- function(x, name, is_first) {
  if (inherits(x, c("Date", "POSIXct"))) {
    return(as.numeric(x))
  }
  times <- "(^|[._ ])(?<!\\ba |per[._ ]|each )(years?|occasion|period|session|season|date|time)$"
  is_named <- grepl(times, tolower(name), perl = TRUE)
  year <- "^(.*[^0-9.,])?((1[89]|2[01])[0-9]{2})([^0-9.,].*)?$"
  if ((is_named || is_first) && all(grepl(year, x) | is.na(x))) {
    as.numeric(sub(year, "\\2", x))
  } else if (is_named) {
    suppressWarnings(as.numeric(as.character(x)))
  }
}

# Time runs one way, but may start again with each group of rows, such as a stratum's. Rows that tie
# in a ranking are no such group.
is_in_time_order <- function(time, columns) {
  steps <- sign(diff(time))
  turns <- list(which(steps < 0), which(steps > 0))
  is_grouping <- function(x) {
    starts <- which(diff(match(x, x)) != 0)
    is_ranking <- is.numeric(x) && !is.unsorted(-x, na.rm = TRUE)
    !is_ranking && length(starts) < length(x) / 2 &&
      (all(turns[[1]] %in% starts) || all(turns[[2]] %in% starts))
  }
  max(lengths(turns)) > 0 && (min(lengths(turns)) == 0 || any(vapply(columns, is_grouping, NA)))
}
