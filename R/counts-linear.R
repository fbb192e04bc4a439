#' The fixed effects of a one-sided formula, on the data that they are fitted to
#'
#' @param formula (`formula`) A one-sided formula without bars.
#' @param data (`data.frame`) The table, with the formula's columns under their exact names.
#' @param what (`character(1)`) Plain text for the formula in messages.
#' @return The model matrix `x` and the `offset`; the `factors` that its terms name, as level
#'   numbers; and the `columns`, `terms`, `levels` and `contrasts` that `linear_rows()` needs.
#' @noRd
linear_part <- function(formula, data, what) {
  columns <- columns_of_formula(formula, data)
  frame <- linear_frame(slim_environment(formula, columns), columns, data, what)
  for (name in names(frame)) {
    if (is_categorical(frame[[name]])) frame[[name]] <- as_fixed_factor(frame[[name]], name, what)
  }
  terms <- attr(frame, "terms")
  x <- stats::model.matrix(terms, frame)
  check_collinearity(x, what)
  list(
    x = bare_matrix(x), offset = frame_offset(frame), assign = attr(x, "assign"),
    factors = term_factors(frame), columns = columns, terms = terms,
    levels = lapply(Filter(is.factor, frame), levels), contrasts = attr(x, "contrasts")
  )
}

#' The model matrix and offset of the same fixed effects on other rows
#'
#' The fitted terms keep the centre of `scale()` and the knots of a spline, so one row is enough.
#'
#' @param part (`list`) From `linear_part()`.
#' @param newdata (`data.frame`) The rows.
#' @param what (`character(1)`) As for `linear_part()`.
#' @noRd
linear_rows <- function(part, newdata, what) {
  newdata <- as_table(newdata, part$columns, strict = FALSE)
  frame <- linear_frame(part$terms, part$columns, newdata, what)
  for (name in names(frame)) {
    known <- part$levels[[name]]
    if (!is.null(known)) {
      frame[[name]] <- as_known_levels(frame[[name]], known, name)
    } else if (is_categorical(frame[[name]])) {
      as_numbers(frame[[name]], name)
    }
  }
  x <- stats::model.matrix(part$terms, frame, contrasts.arg = part$contrasts)
  list(x = bare_matrix(x), offset = frame_offset(frame))
}

#' A column of new rows as a factor with the fitted levels
#' @param x (`vector`) The column.
#' @param known (`character`) The fitted levels.
#' @param column (`character(1)`) Its name.
#' @noRd
as_known_levels <- function(x, known, column) {
  check_rows(
    !as.character(x) %in% known, x, column, "hold levels that the model was fitted to",
    paste0("Those are ", toString(format_values(known), width = 200), "."), "level"
  )
  factor(as.character(x), known)
}

is_categorical <- function(x) {
  is.character(x) || is.factor(x) || is.logical(x)
}

linear_frame <- function(formula, columns, data, what) {
  for (column in columns) {
    x <- data[[column]]
    check_argument(is.atomic(x), x, "a plain column", column)
    check_rows(
      !stats::complete.cases(x), x, column, "have no missing value",
      "Only counts may be missing. Fill in the covariate, or remove the rows.", "missing"
    )
  }
  collation <- Sys.getlocale("LC_COLLATE")
  on.exit(Sys.setlocale("LC_COLLATE", collation))
  Sys.setlocale("LC_COLLATE", "C") # for a factor() inside the formula
  frame <- tryCatch(
    suppressWarnings(stats::model.frame(formula, data, na.action = stats::na.pass)),
    error = function(error) {
      # poly() and splines fail on an infinite value without saying where it is.
      for (column in columns) check_covariate(data[[column]], column)
      stop_cetastat("Can't evaluate {what}.", "formula", parent = error)
    }
  )
  if (nrow(frame) != nrow(data)) {
    stop_cetastat("In {what}, {.code {names(frame)}} must have a value for each row.", "formula")
  }
  for (name in names(frame)) check_covariate(frame[[name]], name)
  frame
}

check_covariate <- function(x, name) {
  if (is_categorical(x)) {
    return(check_rows(is.na(x), x, name, "have no missing value", kind = "missing"))
  }
  x <- as.matrix(unclass(x))
  for (j in seq_len(ncol(x))) check_rows(!is.finite(x[, j]), x[, j], name, "be finite")
  check_rows(rowSums(abs(x) > 1e100) > 0, x[, 1], name, "be below 1e100 in size", "Rescale it.")
}

as_fixed_factor <- function(x, name, what) {
  if (startsWith(name, "offset(")) as_numbers(x, name)
  plain <- as_levels(x, name)
  if (nlevels(plain) < 2) {
    stop_cetastat(c(
      "{.field {name}} has only one level, {.val {levels(plain)}}, and so no effect to estimate.",
      i = "Remove it from {what}."
    ), "level")
  }
  if (is.character(x)) warn_numbers_as_text(x, name)
  if (!is.factor(x)) {
    return(plain)
  }
  # droplevels() also drops the user's contrasts, so it is kept for a factor that needs it.
  if (nlevels(x) == nlevels(plain)) x else droplevels(x)
}

warn_numbers_as_text <- function(x, name) {
  is_text <- is.na(suppressWarnings(as.numeric(x)))
  if (any(is_text) && mean(is_text) < 0.5) {
    warn_cetastat(c(
      "{.field {name}} is used as a factor, although most of it is numbers.",
      i = "Row {which(is_text)[1]} is {.val {x[is_text][1]}}. If it is a measurement, correct that."
    ), "type")
  }
}

bare_matrix <- function(x) {
  matrix(x, nrow(x), ncol(x), dimnames = list(NULL, colnames(x)))
}

frame_offset <- function(frame) {
  as.numeric(stats::model.offset(frame) %||% numeric(nrow(frame)))
}

#' For each term made of factors alone, the number of each row's combination of levels
#' @param frame (`data.frame`) A model frame.
#' @noRd
term_factors <- function(frame) {
  uses <- attr(attr(frame, "terms"), "factors")
  factors <- lapply(colnames(uses), function(term) {
    variables <- frame[uses[, term] > 0]
    if (all(vapply(variables, is.factor, NA))) rank_rows(lapply(variables, as.integer))
  })
  Filter(Negate(is.null), factors)
}

#' Number the distinct rows of some columns, in sorted order
#' @param columns (`list`) Numeric vectors of one length.
#' @noRd
rank_rows <- function(columns) {
  sorted <- do.call(order, c(unname(columns), method = "radix"))
  differs <- Reduce(`|`, lapply(columns, function(x) diff(x[sorted]) != 0))
  replace(sorted, sorted, cumsum(c(1L, differs)))
}

check_collinearity <- function(x, what) {
  # Centring keeps a covariate that is far from zero from passing for the intercept.
  slopes <- attr(x, "assign") > 0
  if (!all(slopes)) x[, slopes] <- scale(x[, slopes, drop = FALSE], scale = FALSE)
  decomposition <- qr(x)
  if (decomposition$rank == ncol(x)) {
    return(invisible())
  }
  aliased <- colnames(x)[decomposition$pivot[seq(decomposition$rank + 1, ncol(x))]]
  column <- x[, aliased[1]]
  weights <- qr.coef(decomposition, column) * sqrt(colSums(x^2))
  partners <- colnames(x)[which(abs(weights) > 1e-6 * sqrt(sum(column^2)))]
  stop_cetastat(c(
    "The columns of {what} are collinear: {.field {aliased}} add{?s/} nothing to the others.",
    x = if (length(partners) > 0) {
      "{.field {aliased[1]}} is a combination of {.field {partners}}."
    } else {
      "{.field {aliased[1]}} is the same in every row, or there are too few rows."
    },
    i = "Remove a term, or make it random."
  ), "collinear")
}
