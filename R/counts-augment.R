#' Predictions beside the rows that they are for
#'
#' `augment()` adds the columns of [fitted()][fitted.zip_fit] for a count fit, or of
#' [predict()][predict.detection_fit] for a detection function, to those of `newdata`.
#'
#' @param x (`zip_fit` or `detection_fit`) The fit.
#' @param newdata (`data.frame` or `NULL`) The rows. By default, those that were fitted: for a
#'   detection function, each sighting's `row` in the data, `distance` and covariates.
#' @param response (`character` or `NULL`) One or more responses. By default, the last in the chain.
#' @param type (`character(1)`) As for [fitted.zip_fit()], or `"count"` for a new count as
#'   `predict()` gives it. For a detection function, as for [predict.detection_fit()].
#' @param ... (`any`) Passed to [fitted.zip_fit()] or [predict.detection_fit()]: `level`, say.
#' @param keep_draws (`logical(1)`) Whether the table keeps the posterior draws of its expected
#'   counts, so that it can be the whales of a map of risk. It then holds the fit, and follows the
#'   rules of a surface's `predict()`.
#' @inheritParams cetastat-parallel
#' @return A data frame of the rows' own columns, then `.fitted`, `.se.fit`, `.lower` and `.upper`.
#'   A count fit adds `.is_median`, which says where `.fitted` is a median and not a mean. With
#'   several responses the rows come once for each, and `.response` names it. Columns of these
#'   names in `newdata` are replaced.
#' @examples
#' formulas <- list(sl ~ block + (1 | site), whales ~ latent(sl) + (1 | site))
#' fit <- zip_fit(formulas, sandlance, n.iter = 500, check = FALSE, seed = 1)
#' augment(fit, data.frame(block = "S", site = c("S1", "S3")), response = c("sl", "whales"))
#'
#' detection <- fit_detection(porpoise$survey, truncation = 1.5, formula = ~beaufort)
#' augment(detection, data.frame(beaufort = 0:3), type = "esw")
#' @export
augment.zip_fit <- function(x, newdata = NULL, response = NULL, type = "response", ...,
                            seed = NULL, keep_draws = FALSE) {
  spec <- fit_spec(x)
  response <- choose_responses(spec, response, several = TRUE)
  check_choice(type, c(expectation_types, "count"))
  data <- if (is.null(newdata)) spec$data else as_table(newdata)
  check_flag(keep_draws)
  check_argument(
    !keep_draws || (type == "response" && length(response) == 1), keep_draws,
    "FALSE but for the expected counts of one response"
  )
  # One seed gives an unseen level the same effect in every response, and in every later use.
  if ((length(response) > 1 || keep_draws) && !is.null(newdata)) seed <- resolve_seed(seed)
  parts <- lapply(response, function(name) {
    predictions <- withCallingHandlers(
      if (type == "count") {
        predict.zip_fit(x, newdata, name, ..., seed = seed)
      } else {
        fitted.zip_fit(x, newdata, name, type = type, ..., seed = seed)
      },
      cetastat_warning_unstable = function(warning) invokeRestart("muffleWarning")
    )
    if (length(response) > 1) data$.response <- name
    table <- beside_rows(data, predictions)
    table$.is_median <- is_median_row(predictions)
    table
  })
  table <- if (length(parts) == 1) parts[[1]] else do.call(rbind, c(parts, make.row.names = FALSE))
  switched <- table$.is_median
  table$.is_median <- switched | isTRUE(list(...)[["robust"]])
  table <- mark_medians(table, switched)
  if (keep_draws) keeping_draws(table, x, response, seed, ...) else table
}

keeping_draws <- function(table, fit, response, seed, re_formula = re.form, scale_latent = NULL,
                          ..., re.form = NULL) {
  rows <- as.data.frame(table)
  query <- suppressWarnings(
    posterior_query(fit, "response", response, rows, re_formula, scale_latent, seed = seed),
    classes = "cetastat_warning"
  )
  new_whale_prediction(rows, ".fitted", fit, query,
    list(response = response, re_formula = re_formula, scale_latent = scale_latent),
    from = list(checked_fit(fit), table), cautions = query$cautions
  )
}
