#' The fixed effects of a one-sided formula, on the data that they are fitted to
#'
#' @param formula (`formula`) A one-sided formula without bars.
#' @param data (`data.frame`) The table, with the formula's columns under their exact names.
#' @param what (`character(1)`) Plain text for the formula in messages.
#' @param sparse (`logical(1)`) Whether to look for `wide_factors()`.
#' @return The parts of `model_design()` or `wide_design()`, the `factors` that its terms name,
#'   as level numbers, and the `columns` that it uses.
#' @noRd
linear_part <- function(formula, data, what, sparse = FALSE) {
  columns <- columns_of_formula(formula, data)
  frame <- linear_frame(slim_environment(formula, columns), columns, data, what)
  for (name in names(frame)) {
    if (is_categorical(frame[[name]])) frame[[name]] <- as_fixed_factor(frame[[name]], name, what)
  }
  wide <- if (sparse) wide_factors(frame)
  check_dense_size(with_stand_ins(frame, wide), what)
  design <- if (length(wide) > 0) wide_design(frame, wide) else model_design(frame)
  check_collinearity(design, what)
  if (length(wide) > 0) check_wide_collinearity(design, what)
  c(design, list(factors = term_factors(frame, wide), columns = columns))
}

#' The model matrix and offset of the same fixed effects on other rows
#' @param part (`list`) From `linear_part()`.
#' @inheritParams design_rows
#' @noRd
linear_rows <- function(part, fitted, newdata, what, offset = TRUE) {
  columns <- linear_columns(part, offset)
  frame <- rows_frame(part, fitted, complete_columns(newdata, columns), what, offset)
  if (is.null(part$wide)) frame_rows(part, frame) else wide_rows(part, frame)
}

linear_columns <- function(part, offset = TRUE) {
  if (offset) {
    return(part$columns)
  }
  variables <- term_variables(part$terms)
  variables[attr(part$terms, "offset")] <- NULL
  intersect(part$columns, unlist(lapply(variables, all.vars)))
}

linear_frame <- function(formula, columns, data, what) {
  model_frame(formula, complete_columns(data, columns), what)
}

complete_columns <- function(newdata, columns) {
  data <- as_table(newdata, columns, strict = FALSE)[columns]
  for (column in columns) {
    x <- data[[column]]
    check_argument(is.atomic(x), x, "a plain column", column)
    check_rows(
      !stats::complete.cases(x), x, column, "have no missing value",
      "Only counts may be missing. Fill in the covariate, or remove the rows.", "missing"
    )
  }
  data
}

#' For each term made of factors alone, the number of each row's combination of levels
#' @param frame (`data.frame`) A model frame.
#' @param except (`character`) Factors to pass over.
#' @noRd
term_factors <- function(frame, except) {
  uses <- attr(attr(frame, "terms"), "factors")
  factors <- lapply(colnames(uses), function(term) {
    variables <- frame[uses[, term] > 0]
    is_wanted <- all(vapply(variables, is.factor, NA)) && !any(names(variables) %in% except)
    if (is_wanted) rank_rows(lapply(variables, as.integer))
  })
  Filter(Negate(is.null), factors)
}

# Dense columns cost the rows times their square to set up, and their cube in every sweep.
check_dense_size <- function(frame, what) {
  first_row <- frame[1, , drop = FALSE]
  n_columns <- ncol(try_formula(stats::model.matrix(attr(frame, "terms"), first_row)))
  check_dense_columns(nrow(frame), n_columns, what, paste(
    "A factor of any size is quick as a random term, or in a count's formula as a term of its own,",
    "with the usual contrasts."
  ))
}

#' Refuse more dense columns than the sampler has time or memory for
#' @param n_rows,n_columns (`numeric(1)`) Their size.
#' @param what,hint (`character(1)`) Where they are, and what to do instead, as plain text.
#' @noRd
check_dense_columns <- function(n_rows, n_columns, what, hint) {
  option <- "cetastat.max_columns"
  limit <- check_number(getOption(option, 1500), min = 1, arg = option)
  if (n_columns > limit) {
    stop_cetastat(c(
      "There are {n_columns} columns in {what}, which would take many hours to fit.",
      x = "The limit is {limit} (option {.code {option}}).", i = "{hint}"
    ), "size")
  }
  check_memory(64 * n_rows * n_columns, paste("The columns of", what), hint)
}

check_offset <- function(fixed) {
  offset <- fixed$offset
  calls <- term_variables(fixed$terms)[attr(fixed$terms, "offset")]
  text <- paste(vapply(calls, deparse1, ""), collapse = " + ")
  hint <- "An offset is on the log scale: for effort, write offset(log(effort))."
  check_rows(abs(offset) > 200, offset, text, "be between -200 and 200", hint)
  looks_raw <- !grepl("log|ln", text, ignore.case = TRUE) && min(offset) >= 0 &&
    (max(offset) > 15 || diff(range(offset)) > 7)
  if (looks_raw || max(abs(offset)) > 30) {
    raise_caution("raw_offset", term = text, low = min(offset), high = max(offset))
  }
}
