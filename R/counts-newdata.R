#' What each response's linear predictors are on new rows
#'
#' A level that the fit never saw gets a position after the last parameter's, which tells C++ to
#' draw its effect.
#'
#' @param spec (`list`) From `reduced_spec()`.
#' @param newdata (`data.frame`) The rows.
#' @inheritParams posterior_query
#' @return The `design`, like the result of `fitted_rows()`, and for each `unseen` level the
#'   position of its `variance` and its `number` within its term.
#' @noRd
new_count_rows <- function(spec, newdata, response, allow_new_levels) {
  terms <- random_terms(spec$responses)
  for (term in terms[!duplicated(vapply(terms, group_key, ""))]) {
    check_term_levels(term, newdata, allow_new_levels)
  }
  design <- list()
  unseen <- list()
  for (one in spec$responses) {
    fixed <- one$fixed
    rows <- linear_rows(
      fixed, if (one$name %in% response) newdata else with_any_offset(newdata, fixed, spec$data),
      paste("the formula for", one$name)
    )
    check_rows(abs(rows$offset) > 200, rows$offset, "offset", "be between -200 and 200")
    rows$random <- list()
    for (term in one$random) {
      levels <- new_term_levels(term, newdata)
      positions <- function(role) parameter_positions(spec, role, one$name, term$name)
      beyond <- nrow(spec$parameters) + length(unseen$number) + 1L - positions("effect")[1]
      index <- ifelse(is.na(levels$known), beyond + levels$unseen, levels$known)
      rows$random <- c(rows$random, list(index))
      unseen$variance <- c(unseen$variance, positions("var")[levels$variance])
      unseen$number <- c(unseen$number, seq_along(levels$variance))
    }
    design[[one$name]] <- c(rows, new_availability(one$availability, newdata, one$name))
  }
  list(design = design, unseen = unseen)
}

# A prey's offset does not reach its predator, so new rows need not have its columns.
with_any_offset <- function(newdata, fixed, data) {
  variables <- as.list(attr(fixed$terms, "variables"))[-1]
  covariates <- variables[setdiff(seq_along(variables), attr(fixed$terms, "offset"))]
  unused <- setdiff(fixed$columns, unlist(lapply(covariates, all.vars)))
  newdata[unused] <- data[rep(1, nrow(newdata)), unused, drop = FALSE]
  newdata
}

new_availability <- function(part, newdata, response) {
  if (is.null(part)) {
    return(NULL)
  }
  what <- paste("the availability formula for", response)
  if (part$type == "logistic") {
    return(list(gamma = linear_rows(part, newdata, what)$x))
  }
  newdata <- as_table(newdata, part$columns, strict = FALSE)
  frame <- linear_frame(part$terms, part$columns, newdata, what)
  if (length(frame) == 0) {
    return(list(phi = rep(1L, nrow(newdata))))
  }
  list(phi = as.integer(as_known_levels(frame[[1]], part$levels, names(frame))))
}

#' The levels of a random term on new rows
#' @param term (`list`) From `random_term()`.
#' @inheritParams new_count_rows
#' @return For each row, its `known` level or else its number among the `unseen`; for each unseen
#'   level, which of the term's variances it has.
#' @noRd
new_term_levels <- function(term, newdata) {
  columns <- term_columns(term, newdata)
  known <- match_groups(columns, term$keys)
  rows <- which(is.na(known))
  if (length(rows) == 0) {
    return(list(known = known, unseen = NA_integer_, variance = integer()))
  }
  columns <- columns[rows, , drop = FALSE]
  variance <- rep(1L, length(rows))
  if (!is.null(term$by)) {
    by <- as_table(newdata, term$by$column, strict = FALSE)[[term$by$column]]
    variance <- as.integer(as_known_levels(by, term$by$levels, term$by$column))[rows]
  }
  number <- rank_rows(c(lapply(columns, function(x) match(x, x)), list(variance)))
  list(
    known = known, unseen = replace(known, rows, number),
    variance = variance[match(seq_len(max(number)), number)]
  )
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

term_columns <- function(term, newdata) {
  as_table(newdata, term$columns, strict = FALSE)[term$columns]
}

check_term_levels <- function(term, newdata, allow_new_levels) {
  columns <- term_columns(term, newdata)
  for (name in term$columns) {
    x <- columns[[name]]
    check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", name)
    check_rows(
      is.na(x), x, name, "have no missing value",
      "For an unseen level, give it a new name. To leave the term out, use re_formula.", "missing"
    )
  }
  unseen <- is.na(match_groups(columns, term$keys))
  labels <- do.call(paste, c(unname(columns), sep = ":"))
  check_rows(
    unseen & !allow_new_levels, labels, term$name, "hold levels that the model was fitted to",
    "To draw an effect for each unseen level, use allow_new_levels = TRUE.", "level"
  )
  labels <- unique(labels[unseen])
  similar <- labels[fold_text(labels) %in% fold_text(term$levels)]
  if (length(similar) > 0) {
    warn_cetastat(c(
      "In {.field {term$name}}, only case or spaces tell {.val {similar}} from a fitted level.",
      i = "Each is taken as an unseen level. If it is a fitted one, spell it alike."
    ), "levels")
  }
}
