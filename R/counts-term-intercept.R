#' A random term
#' @param term (`list`) Its `columns` and `by`.
#' @param data (`data.frame`) The table.
#' @return Its `name` and `columns`; `keys`, the text of each column for each level; the `levels`'
#'   labels; each row's level, `index`; and `by`, with the `column`, its `levels`, and the `index`
#'   among those of each of the term's levels.
#' @noRd
random_term <- function(term, data) {
  factors <- Map(as_levels, data[term$columns], term$columns)
  index <- rank_rows(lapply(factors, as.integer))
  first_rows <- match(seq_len(max(index)), index)
  keys <- lapply(factors, function(x) as.character(x[first_rows]))
  result <- list(
    name = paste(term$columns, collapse = "."), columns = term$columns, keys = keys,
    levels = do.call(paste, c(unname(keys), sep = ":")), index = index, by = NULL
  )
  if (!is.null(term$by)) result$by <- variance_groups(result, term$by, data)
  result
}

variance_groups <- function(term, column, data) {
  by <- as_levels(data[[column]], column)
  first_rows <- match(seq_along(term$levels), term$index)
  stray <- which(by != by[first_rows][term$index])[1]
  if (!is.na(stray)) {
    level <- term$index[stray]
    rows <- c(first_rows[level], stray)
    places <- sprintf("%s in row %d", format_values(by[rows]), rows)
    stop_cetastat(c(
      "Each {.field {term$name}} must be in one {.field {column}} to take its variance.",
      x = "{.val {term$levels[level]}} is in {places[1]} and in {places[2]}."
    ), "level")
  }
  list(column = column, levels = levels(by), index = as.integer(by[first_rows]))
}
