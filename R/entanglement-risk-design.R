#' The rows that a risk regression can use
#' @param grouped (`logical(1)`) Whether rows are to be pooled into districts.
#' @inheritParams risk_regression
#' @return A list: the model `frame`, the raw `covariates`, each row's `whales`, `interviews`,
#'   `exposure` and (or `NULL`) `group`, the `unit` of exposure, and the number `dropped`.
#' @noRd
read_risk_rows <- function(formula, data, exposure, by, grouped) {
  data <- as_table(data, c(exposure, by), c("interviews", "district"), strict = FALSE)
  terms <- read_risk_formula(formula, data)
  data <- as_table(data, columns_of_formula(terms, data), strict = FALSE)
  named <- c(all.vars(terms), exposure, by)
  described <- c(interview_columns, interview_count_column)
  data <- match_other_columns(data, described, named, "data")
  check_interviews_once(data, c(intersect(all.vars(terms[[3]]), "species"), by))
  size <- as_tally(data[["interviews"]] %||% rep(1, nrow(data)), "interviews")
  response <- try_formula(eval(terms[[2]], data, environment(terms)))
  name <- deparse1(terms[[2]])
  check_argument(length(response) == nrow(data), response, "one count for each row", name)
  whales <- as_tally(response, name, allow_missing = size == 0)
  check_rows(size == 0 & whales > 0, whales, name, "have no whale where there is no interview")
  group <- if (grouped) risk_groups(data, by)

  covariates <- intersect(all.vars(terms[[3]]), names(data))
  data[covariates] <- Map(as_risk_covariate, data[covariates], covariates)
  if (length(covariates) == 0) stop_no_slope("the formula uses none of its columns")
  used <- which(size > 0 & stats::complete.cases(data[covariates]))
  if (length(used) == 0) stop_no_slope("no row has an interview and every covariate")
  frame <- risk_frame(terms, data[used, , drop = FALSE], used)
  dropped <- sum(size > 0) - length(used)
  if (dropped > 0) raise_caution("risk_rows_dropped", n = dropped)
  c(
    list(
      frame = frame, covariates = data[used, covariates, drop = FALSE], whales = whales[used],
      interviews = size[used], group = group[used], dropped = dropped
    ),
    risk_exposure(frame, data, exposure, size, used)
  )
}

read_risk_formula <- function(formula, data) {
  wanted <- "a formula such as whales ~ depth"
  check_class(formula, "formula", wanted)
  check_formula_size(formula, length(data) - 1)
  check_argument(length(formula) == 3, deparse1(formula), wanted, "formula")
  terms <- try_formula(stats::terms(formula, data = data, simplify = TRUE))
  labels <- attr(terms, "term.labels")
  random <- vapply(labels, function(label) rlang::is_call(str2lang(label), c("|", "||")), TRUE)
  check_argument(
    length(labels) > 0 && !any(random), deparse1(formula),
    paste0(wanted, ", with a covariate and no random effect"), "formula"
  )
  terms
}

as_risk_covariate <- function(x, column) {
  if (is.numeric(x)) {
    return(as_numbers(x, column, allow_missing = TRUE))
  }
  if (is.character(x)) {
    text <- fold_text(x)
    x[!nzchar(text)] <- NA
    # Mostly numbers: a stray word in the column, which must not turn it into a factor.
    numbers <- !is.na(suppressWarnings(as.numeric(text[!is.na(x)])))
    if (!all(numbers) && mean(numbers) > 0.5) as_numbers(x, column)
  }
  if (is.character(x) || is.factor(x)) {
    return(with_contrasts_of(as_levels(x, column, allow_missing = TRUE), x))
  }
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", column)
}

risk_groups <- function(data, by) {
  by <- by %||% intersect("district", names(data))
  if (length(by) == 1) {
    return(as_strata(data, by, "data"))
  }
  if (!"interviews" %in% names(data)) {
    stop_cetastat(c(
      "The linear method has a point a district, but {.arg data} has no column {.field district}.",
      i = "Name the column to group by in {.arg by}."
    ), "column")
  }
}

#' The model frame, with every term finite and able to vary
#' @param terms (`terms`) The model.
#' @param data (`data.frame`) The rows in use.
#' @param rows (`integer`) Their numbers in the user's table.
#' @noRd
risk_frame <- function(terms, data, rows) {
  model_frame(stats::delete.response(terms), data, check = function(x, name) {
    check_covariate(x, name, rows)
    if (!is.numeric(x) && length(unique(x)) < 2) stop_no_slope(paste(name, "is constant"))
  })
}

risk_exposure <- function(frame, data, exposure, size, used) {
  offset <- stats::model.offset(frame)
  if (!is.null(offset)) {
    check_argument(is.null(exposure), exposure, "NULL when the formula has an offset")
    check_rows(
      abs(offset) > 50, offset, "offset()", "be the log of an exposure",
      "Take its log, or name the column in `exposure`.",
      rows = used
    )
    return(list(exposure = exp(offset), unit = "unit of exposure"))
  }
  if (is.null(exposure)) {
    return(list(exposure = size[used], unit = "interview"))
  }
  values <- replace(data[[exposure]], size == 0, NA)
  values <- as_numbers(values, exposure, above = 0, allow_missing = size == 0)
  list(exposure = values[used], unit = paste("unit of", exposure))
}

#' The matrix `x`, the `whales` and `exposure` of each point, and the `recipe` for other rows
#' @param rows (`list`) From `read_risk_rows()`.
#' @noRd
risk_design <- function(rows) {
  design <- model_design(rows$frame)
  list(
    x = point_means(design$x, rows), whales = point_sums(rows$whales, rows)[, 1],
    exposure = point_sums(rows$exposure, rows)[, 1],
    recipe = design[c("terms", "levels", "contrasts")]
  )
}

point_sums <- function(x, rows) {
  if (is.null(rows$group)) as.matrix(x) else rowsum(x, rows$group)
}

point_means <- function(x, rows) {
  point_sums(x * rows$interviews, rows) / point_sums(rows$interviews, rows)[, 1]
}

check_estimable <- function(design) {
  x <- design$x
  if (nrow(x) <= ncol(x)) {
    stop_no_slope(cli::pluralize(
      "{nrow(x)} point{?s} and {ncol(x)} coefficient{?s} leave no residual degrees of freedom"
    ))
  }
  if (all(design$whales == 0)) stop_no_slope("the counts are only zeros")
  decomposition <- qr(x)
  if (decomposition$rank < ncol(x)) {
    aliased <- colnames(x)[decomposition$pivot[seq(decomposition$rank + 1, ncol(x))]]
    stop_no_slope(paste(format_some_labels(aliased), "is constant or collinear with other terms"))
  }
}

stop_no_slope <- function(cause) {
  stop_cetastat("The slope cannot be estimated from {.arg data}: {cause}.", "estimable")
}
