#' Number the distinct rows of some columns, in sorted order
#' @param columns (`list`) Numeric vectors of one length.
#' @noRd
rank_rows <- function(columns) {
  vctrs::vec_rank(as_rows(columns), ties = "dense")
}

# vctrs compares the rows of a data frame, and pairs the columns of two by their names.
as_rows <- function(columns) {
  vctrs::new_data_frame(rlang::set_names(as.list(columns), paste0("x", seq_along(columns))))
}

#' For each row of some columns, the first row of a table that agrees with it, or `NA`
#' @param columns,table (`list`) The same columns, of any types.
#' @noRd
match_groups <- function(columns, table) {
  # As text, the integer 100000 and the double 1e+05 would differ.
  as_text <- function(x, other) {
    text <- as.character(x)
    if (!is.numeric(x) && !is.numeric(other)) {
      return(text)
    }
    number <- suppressWarnings(as.numeric(text))
    replace(text, !is.na(number), as.character(number[!is.na(number)]))
  }
  vctrs::vec_match(as_rows(Map(as_text, columns, table)), as_rows(Map(as_text, table, columns)))
}

#' Number the distinct rows of some columns, in the order in which they first appear
#' @inheritParams rank_rows
#' @noRd
number_rows <- function(columns) {
  as.vector(vctrs::vec_group_id(as_rows(columns)))
}

rank_matrix <- function(x) {
  rank_rows(lapply(seq_len(ncol(x)), function(j) as.integer(x[, j])))
}

take_rows <- function(x, rows) {
  if (length(dim(x)) == 2) x[rows, , drop = FALSE] else x[rows]
}
