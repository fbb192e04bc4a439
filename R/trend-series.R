#' Estimates of one stock over the years: the one way that a result enters `abundance_trend()`
#'
#' A result whose rows are labelled by year, and whose `as_uncertain()` picks a row by `region`,
#' needs no method. Any other has one, which returns `new_series()`.
#'
#' @param x (`any`) A result, a table, a list of estimates or a matrix of draws.
#' @param arg (`character(1)`) Its name in messages.
#' @noRd
as_series <- function(x, arg) {
  check_parts(x)
  UseMethod("as_series")
}

#' @param year (`vector`) The years, each once, in any order, as `as_years()` takes them.
#' @param estimate,cv (`numeric`) Each year's abundance and its CV.
#' @param draws (`matrix` or `NULL`) Joint draws of abundance, as draws by years.
#' @param cautions (`list` or `NULL`) What the reader of the trend must know.
#' @return A list: the `table`, the `covariance` of its logarithms, whether that came from `joint`
#'   draws, and the `cautions`.
#' @noRd
new_series <- function(year, estimate, cv, draws = NULL, cautions = NULL) {
  read <- collect_cautions(as_years(year, "year"))
  year <- read$value
  check_rows(duplicated(year), year, "year", "name each year once", "Give one estimate a year.")
  table <- data.frame(year,
    estimate = as_numbers(estimate, "estimate",
      above = 0, hint = "A trend is fitted to logarithms. Leave out a year with no estimate."
    ),
    cv = as_numbers(cv, "cv", min = 0)
  )
  # That of log-normals with these moments, which a draw of 0 does not upset.
  covariance <- log1p(if (is.null(draws)) {
    diag(table$cv^2, nrow(table))
  } else {
    unname(stats::cov(draws) / tcrossprod(colMeans(draws)))
  })
  list(
    table = table, covariance = covariance, joint = !is.null(draws),
    cautions = merge_cautions(cautions, read$cautions)
  )
}

#' @export
as_series.data.frame <- function(x, arg) {
  if (is_result(x)) {
    return(NextMethod())
  }
  x <- match_table(x, series_columns, arg = arg)
  if (!"cv" %in% names(x)) {
    estimates <- as_numbers(x$estimate, "estimate", above = 0)
    errors <- as_table(x, optional = names(stated_errors), arg = arg)
    x$cv <- sqrt(stated_variances(errors, estimates, "estimate", arg)) / estimates
  }
  years <- series_years(x$year)
  series <- new_series(years$value, x$estimate, x$cv, cautions = c(cautions_of(x), years$cautions))
  series$cautions <- c(series$cautions, check_cv(max(series$table$cv), paste0(arg, "$cv")))
  series
}

#' @export
as_series.matrix <- function(x, arg) {
  check_argument(!is.null(colnames(x)), x, "draws with a column for each year, named by it", arg)
  as_series(as.list(as.data.frame(x)), arg)
}

#' @export
as_series.list <- function(x, arg) {
  check_argument(rlang::is_named(x), x, "a list of estimates that are named by their years", arg)
  series_of(x, arg, function(year) x[[year]], function(year) NULL)
}

#' @export
as_series.default <- function(x, arg) {
  labels <- if (is_result(x)) setdiff(as.character(as.data.frame(x)[["label"]]), "Total")
  check_argument(
    length(labels) > 0, x,
    "a table with `year`, `estimate` and `cv`, a result with a row a year, or a list of results",
    arg
  )
  series <- series_of(rlang::set_names(labels), arg, function(year) x, identity, together = TRUE)
  series$cautions <- c(series$cautions, if (!series$joint) raise_caution("shared_detection"))
  series
}

#' A series from each year's `as_uncertain()`. Draws of one origin go together.
#' @param together (`logical(1)`) Whether the years are rows of one result.
#' @param years (`list` or `character`) Anything that is named by the years.
#' @param source,region (`function`) What holds a year's estimate, and the row that it is in.
#' @inheritParams as_series
#' @noRd
series_of <- function(years, arg, source, region, together = FALSE) {
  stocks <- lapply(names(years), function(year) {
    name <- sprintf('%s[["%s"]]', arg, year)
    stock <- read_uncertain(source(year), "abundance",
      "an estimate of abundance, c(estimate = , cv = ) or a vector of draws", name,
      region = region(year), range = list(above = 0)
    )
    check_argument(!isTRUE(stock$bare), source(year), "given with its CV", name)
    stock
  })
  part <- function(name) lapply(stocks, `[[`, name)
  origins <- unique(part("origin"))
  are_joint <- length(unique(lengths(part("draws")))) == 1 &&
    (together || (length(origins) == 1 && !is.null(origins[[1]])))
  read <- series_years(names(years))
  new_series(read$value, unlist(part("estimate")), unlist(part("cv")),
    draws = if (are_joint) do.call(cbind, part("draws")),
    cautions = c(inherited_cautions(stocks), read$cautions)
  )
}
