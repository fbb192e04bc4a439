#' Each row's fold
#' @param data (`data.frame`) The fitted rows.
#' @param rows (`integer`) Those that are scored.
#' @param n_folds (`any`) The user's `K`, or `NULL`.
#' @inheritParams kfold.zip_fit
#' @return The `folds`, the columns of the `group`, and the number of each row's `unit`: its group,
#'   or itself.
#' @noRd
plan_folds <- function(data, rows, n_folds, group, folds) {
  groups <- if (!is.null(group)) {
    is_names <- is.character(group) && length(group) %in% seq_along(data) && !anyNA(group)
    check_argument(is_names || rlang::is_formula(group, lhs = FALSE), group, "names of columns")
    row_groups(data, group)
  }
  unit <- groups$index %||% seq_len(nrow(data))
  sizes <- tabulate(unit[rows], max(unit))
  most <- sum(sizes > 0)
  if (most < 2) {
    stop_cetastat(
      "Cross-validation needs counts in two {if (is.null(group)) 'rows' else 'groups'} or more.",
      "argument"
    )
  }
  if (!is.null(n_folds)) check_number(n_folds, min = 2, max = most, whole = TRUE, arg = "K")
  if (is.null(folds)) {
    # Dealt in turn, the largest first, so that the folds are of like size.
    turn <- order(order(-sizes, with_seed(1L, sample.int(length(sizes)))))
    folds <- as.integer((turn[unit] - 1) %% (n_folds %||% min(10, most)) + 1)
  } else {
    check_folds(folds, unit, rows, n_folds)
  }
  list(folds = folds, group = names(groups$table), unit = unit)
}

check_folds <- function(folds, unit, rows, n_folds) {
  check_argument(
    is.atomic(folds) && length(folds) == length(unit), folds,
    sprintf("one label for each of the %d rows", length(unit))
  )
  check_rows(is.na(folds), folds, "folds", "have no missing value", kind = "missing")
  check_rows(folds != folds[match(unit, unit)], folds, "folds", "be the same within each group")
  found <- length(unique(folds[rows]))
  if (found < 2 || found != (n_folds %||% found)) {
    stop_cetastat(
      "{.arg folds} must make {n_folds %||% 'two or more'} folds with counts, not {found}.",
      "argument"
    )
  }
}

# Which rows go together, whatever the folds are called.
fold_pattern <- function(folds) {
  match(folds, unique(folds))
}

check_counts_remain <- function(spec, hidden, held_out) {
  for (name in hidden) {
    counted <- counted_rows(spec, name)
    fold <- Position(function(rows) all(counted %in% rows), held_out)
    if (!is.na(fold)) {
      stop_cetastat(c(
        "Fold {names(held_out)[fold]} has every count of {.field {name}}.",
        i = "Choose folds that leave some to fit."
      ), "missing")
    }
  }
}
