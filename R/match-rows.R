#' Number the distinct rows of some columns, in sorted order
#' @param columns (`list`) Numeric vectors of one length.
#' @noRd
rank_rows <- function(columns) {
  sorted <- do.call(order, c(unname(columns), method = "radix"))
  differs <- Reduce(`|`, lapply(columns, function(x) diff(x[sorted]) != 0))
  replace(sorted, sorted, cumsum(c(1L, differs)))
}

#' For each row of some columns, the first row of a table that agrees with it, or `NA`
#' @param columns,table (`list`) The same columns, of any types.
#' @noRd
match_groups <- function(columns, table) {
  codes <- Map(function(x, known) {
    # As text, the integer 100000 and the double 1e+05 would differ.
    as_text <- function(y) {
      text <- as.character(y)
      if (!is.numeric(x) && !is.numeric(known)) {
        return(text)
      }
      number <- suppressWarnings(as.numeric(text))
      ifelse(is.na(number), text, as.character(number))
    }
    both <- c(as_text(known), as_text(x))
    match(both, both)
  }, columns, table)
  key <- rank_rows(codes)
  in_table <- seq_along(table[[1]])
  match(key[-in_table], key[in_table])
}

#' Number the distinct rows of some columns, in the order in which they first appear
#' @inheritParams rank_rows
#' @noRd
number_rows <- function(columns) {
  ranks <- rank_rows(lapply(columns, function(x) match(x, unique(x))))
  match(ranks, unique(ranks))
}

rank_matrix <- function(x) {
  rank_rows(lapply(seq_len(ncol(x)), function(j) as.integer(x[, j])))
}

take_rows <- function(x, rows) {
  if (length(dim(x)) == 2) x[rows, , drop = FALSE] else x[rows]
}
