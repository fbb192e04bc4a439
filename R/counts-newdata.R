#' What each response's linear predictors are on new rows
#'
#' Coefficients that the fit lacks get positions after the sampled values. First come those that R
#' draws, and then the unseen levels of random intercepts, which C++ draws.
#'
#' @param spec (`list`) From `reduced_spec()`.
#' @param newdata (`data.frame`) The rows.
#' @inheritParams posterior_query
#' @return The `design`, like the result of `fitted_rows()`; for each `unseen` level the position
#'   of its `variance` and its `number` within its term; and the `new` and `cautions` of
#'   `new_term_rows()`.
#' @noRd
new_count_rows <- function(spec, newdata, response, allow_new_levels) {
  terms <- c(random_terms(spec$responses), map_terms(spec, function(term, ...) term["group"]))
  terms <- Filter(Negate(is.null), terms)
  for (term in terms[!duplicated(vapply(terms, group_key, ""))]) {
    check_term_levels(term, newdata, allow_new_levels)
  }
  by_term <- new_term_rows(spec, newdata, allow_new_levels)
  design <- list()
  unseen <- list()
  for (one in spec$responses) {
    # A prey's offset does not reach its predator, so new rows need not have its columns.
    rows <- linear_rows(
      one$fixed, spec$data, newdata, paste("the formula for", one$name),
      offset = one$name %in% response
    )
    check_rows(abs(rows$offset) > 200, rows$offset, "offset", "be between -200 and 200")
    if (!is.null(one$trials)) rows$trials <- trials_in(newdata, one)
    own <- by_term$rows[[one$name]]
    rows$x <- do.call(cbind, c(list(rows$x), lapply(own, `[[`, "fixed")))
    rows$bases <- term_bases(one$terms, own)
    rows$random <- list()
    for (term in one$random) {
      levels <- new_term_levels(term, newdata)
      positions <- function(role) parameter_positions(spec, role, one$name, term$name)
      beyond <- by_term$last + length(unseen$number) + 1L - positions("effect")[1]
      index <- ifelse(is.na(levels$known), beyond + levels$unseen, levels$known)
      rows$random <- c(rows$random, list(index))
      unseen$variance <- c(unseen$variance, positions("var")[levels$variance])
      unseen$number <- c(unseen$number, seq_along(levels$variance))
    }
    design[[one$name]] <- c(rows, new_availability(one, spec$data, newdata))
  }
  list(design = design, unseen = unseen, new = by_term$new, cautions = by_term$cautions)
}

#' The other terms on new rows
#' @inheritParams new_count_rows
#' @return The `rows` of each term, by response, in which a new level leads to its own position; the
#'   `last` position so used; the `cautions`; and for each term with `new` coefficients, the `term`,
#'   its `response`, its `new`, their `size` in all, the positions of its `variances` and their
#'   `growth`.
#' @noRd
new_term_rows <- function(spec, newdata, allow_new_levels) {
  result <- list(rows = list(), last = nrow(spec$priors), new = list(), cautions = NULL)
  for (response in spec$responses) {
    for (term in response$terms) {
      kind <- kind_of(term)
      rows <- kind$rows(term, kind$read(term, newdata, spec$data))
      result$cautions <- merge_cautions(result$cautions, rows$cautions)
      n_new <- NROW(rows$new)
      if (n_new > 0) {
        if (!allow_new_levels) stop_new_times(term, which(rowSums(rows$growth) > 0))
        find <- term_finder(spec, response$name, term)
        for (group in names(rows$bases)) {
          positions <- find("effect", group)
          rows$bases[[group]] <- lead_beyond(rows$bases[[group]], positions, result$last)
          result$last <- result$last + n_new
        }
        result$new <- c(result$new, list(list(
          term = term, response = response$name, new = rows$new, size = n_new * length(rows$bases),
          variances = find("var", names(rows$bases)), growth = rows$growth
        )))
      }
      result$rows[[response$name]] <- c(result$rows[[response$name]], list(rows))
    }
  }
  result
}

# Lead the levels that follow a stem's own `positions` to the positions after `last`.
lead_beyond <- function(basis, positions, last) {
  basis$lookups <- lapply(basis$lookups, function(one) {
    lookup(one$level + (one$level > length(positions)) * (last - max(positions)), one$weight)
  })
  basis
}

stop_new_times <- function(term, rows) {
  stop_cetastat(c(
    "{.code {term$label}} was not fitted to the time of {length(rows)} row{?s}, first row
     {rows[1]}.",
    i = "To forecast, use {.code allow_new_levels = TRUE}."
  ), "level")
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
    raise_caution("nearly_fitted_level", column = term$name, levels = similar, scenario = NULL)
  }
}
