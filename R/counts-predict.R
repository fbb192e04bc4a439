#' Expected and predicted counts
#'
#' `fitted()` summarises the posterior of each row's expected count. `predict()` summarises a new
#' count, which also varies by chance. Neither holds the matrix of draws by rows.
#'
#' @section Other sites, years and prey:
#' * A site that was never visited: give it a new name in `newdata`. Its effect is drawn from the
#'   fitted variance, and is shared by its rows.
#' * An average year: `re_formula = ~ (1 | site)` sets every other random effect to zero, in the
#'   prey too. `re_formula = NA` gives an average site as well.
#'   Slopes, series and fields are random terms too, so to keep one, name it:
#'   `~ (1 + depth | site) + field(x, y)`. Smooths are always kept.
#' * A later or earlier year: `ar1()`, `rw()` and a field in time are forecast with their
#'   innovations, which all rows of one time share. With one `seed`, separate calls share them too.
#' * A place or covariate beyond those that a smooth or field was fitted to gives a warning.
#' * What if the prey halves? `scale_latent = c(sl = 0.5)`.
#'
#' `newdata` needs only the columns that the answer depends on. A level of a fixed effect or of
#' availability must be one that the model was fitted to.
#'
#' A row's answer never depends on the rows beside it. In a term such as `I(x - mean(x))` or
#' `poly(x, 2)`, what comes from the whole column keeps its fitted value. Any other term that
#' depends on its whole column is refused for new data: `rank(x)`, `cut(x, 3)`, or a function of
#' your own that takes a mean. Make it a column of the data, or give `cut()` its breaks.
#'
#' @section Means that hardly exist:
#' A variance that few levels inform has a long tail, so the mean for an unseen level can rest on a
#' few extreme draws and change a hundredfold with the seed. So can a mean far outside the data.
#' Such a row gets its median and median absolute deviation, with a warning. The result then prints
#' that caution, and its attribute `median_rows` has the rows' numbers. The interval is the same
#' either way.
#'
#' That happens where one draw of the unseen effects has over a 2% chance of adding a quarter to the
#' mean, or where the draws of `lambda` are so uneven that they count as fewer than 5 (and fewer
#' than 1 in 100). Medians do not add up: for a total, sum each draw of [posterior_epred()].
#'
#' @param object (`zip_fit`) From [zip_fit()] or [zip_samples()].
#' @param newdata (`data.frame` or `NULL`) The rows. By default, those that were fitted.
#' @param response (`character(1)` or `NULL`) The response. By default, the last in the chain of
#'   prey and predators, as `print()` of the fit lists them.
#' @param re_formula (`formula`, `NA` or `NULL`) The random terms to include: `NULL` for all, `NA`
#'   or `~0` for none.
#' @param scale_latent (`numeric` or `NULL`) Multiples of some responses' expected counts, named by
#'   response. Each reaches that response's predators through `latent()`.
#' @param type (`character(1)`) `"response"` for the expected count, `phi * lambda`;
#'   `"conditional"` for `lambda`, the expected count when animals are available; `"link"` for its
#'   log; or `"availability"` for `phi`.
#' @param level (`numeric(1)`) The level of the equal-tailed interval.
#' @param robust (`logical(1)`) Whether to give the median and the median absolute deviation (scaled
#'   as by [mad()]), in place of the mean and standard deviation, in every row.
#' @param ... (`any`) Must be empty.
#' @param allow_new_levels (`logical(1)`) Whether `newdata` may have unseen levels of a random term,
#'   or times to forecast.
#' @param re.form (`formula`, `NA` or `NULL`) The name that lme4 and rstanarm give `re_formula`.
#' @inheritParams cetastat-parallel
#' @return A data frame with a row for each row of the data: `estimate`, `se`, `lcl` and `ucl`.
#' @seealso [posterior_predict.zip_fit()] for the draws themselves, and
#'   [augment()][augment.zip_fit] for these columns beside the rows' own.
#' @examples
#' formulas <- list(sl ~ block + (1 | site), whales ~ latent(sl) + (1 | site) + (1 | year))
#' fit <- zip_fit(formulas, sandlance, n.iter = 500, check = FALSE, seed = 1)
#' head(fitted(fit))
#'
#' places <- data.frame(block = "S", site = c("S3", "unvisited"))
#' predict(fit, places, re_formula = ~ (1 | site), seed = 1)
#' fitted(fit, places, re_formula = ~ (1 | site), scale_latent = c(sl = 0.5), seed = 1)
#' @importFrom stats fitted predict
#' @export
fitted.zip_fit <- function(object, newdata = NULL, response = NULL, re_formula = re.form,
                           scale_latent = NULL, type = "response", level = 0.95, robust = FALSE,
                           ..., allow_new_levels = TRUE, re.form = NULL, seed = NULL,
                           threads = NULL) {
  check_no_dots(...)
  check_choice(type, expectation_types)
  query <- posterior_query(
    object, type, choose_responses(fit_spec(object), response), newdata, re_formula, scale_latent,
    allow_new_levels = allow_new_levels, seed = seed
  )
  summarise_rows(query, level, robust, threads)
}

expectation_types <- c("response", "conditional", "link", "availability")

#' @rdname fitted.zip_fit
#' @export
predict.zip_fit <- function(object, newdata = NULL, response = NULL, re_formula = re.form,
                            scale_latent = NULL, level = 0.95, robust = FALSE, ...,
                            allow_new_levels = TRUE, re.form = NULL, seed = NULL, threads = NULL) {
  if ("type" %in% names(match.call())) {
    stop_cetastat(c(
      "{.fn predict} gives new counts, and has no {.arg type}.",
      i = "For expected counts, their log or availability, use {.code fitted(fit, type = )}."
    ), "argument")
  }
  check_no_dots(...)
  query <- posterior_query(
    object, "count", choose_responses(fit_spec(object), response), newdata, re_formula,
    scale_latent,
    allow_new_levels = allow_new_levels, seed = seed
  )
  summarise_rows(query, level, robust, threads)
}

summarise_rows <- function(query, level, robust, threads) {
  check_level(level)
  check_flag(robust)
  summary <- query_summary(query, threads, interval_probs(level), robust)
  table <- rlang::set_names(as.data.frame(summary), c("estimate", "se", "lcl", "ucl"))
  attr(table, "row.names") <- attr(query$data, "row.names")
  mark_medians(table, !robust & attr(summary, "is_median"), others = query$cautions)
}

#' Draws of new and expected counts
#'
#' `posterior_predict()` simulates a survey from each posterior draw, `posterior_epred()` gives each
#' draw's expected counts, and `simulate()` gives a few surveys as a data frame. With one `seed`,
#' calls for different responses use the same draws and the same effects for unseen levels.
#'
#' The matrix takes 8 bytes for each draw and row, and is refused if that would not fit in memory
#' (see [zip_samples()]).
#'
#' @inheritParams fitted.zip_fit
#' @param availability (`character(1)`) `"new"` draws each row's availability afresh, as a new
#'   survey would. `"fitted"` draws it given the row's count, as Silva, Wiley and Fay did, so that
#'   an observed zero mostly stays zero.
#' @param draws (`integer(1)` or `NULL`) The number of posterior draws to use, chosen at random. By
#'   default, all of them, chain after chain.
#' @param ndraws (`integer(1)` or `NULL`) The name that brms gives `draws`.
#' @param nsim (`integer(1)`) The number of surveys, each from a random posterior draw.
#' @return A matrix of draws by rows. `simulate()` gives a data frame of rows by surveys, with the
#'   attribute `seed`.
#' @examples
#' fit <- zip_fit(sl ~ block + (1 | site), sandlance, n.iter = 500, check = FALSE, seed = 1)
#' surveys <- posterior_predict(fit, draws = 250, seed = 1)
#' quantile(rowSums(surveys))
#' head(simulate(fit, nsim = 3, seed = 1))
#'
#' # DHARMa takes the transpose:
#' # DHARMa::createDHARMa(t(surveys), sandlance$sl, fitted(fit)$estimate, integerResponse = TRUE)
#' @export
posterior_predict.zip_fit <- function(object, newdata = NULL, response = NULL, re_formula = re.form,
                                      scale_latent = NULL, availability = "new", draws = ndraws,
                                      ..., allow_new_levels = TRUE, re.form = NULL, ndraws = NULL,
                                      seed = NULL, threads = NULL) {
  check_no_dots(...)
  query <- posterior_query(
    object, "count", choose_responses(fit_spec(object), response), newdata, re_formula,
    scale_latent, availability,
    draws = draws, allow_new_levels = allow_new_levels, seed = seed
  )
  query_table(query, threads)
}

#' @rdname posterior_predict.zip_fit
#' @export
posterior_epred.zip_fit <- function(object, newdata = NULL, response = NULL, re_formula = re.form,
                                    scale_latent = NULL, type = "response", draws = ndraws, ...,
                                    allow_new_levels = TRUE, re.form = NULL, ndraws = NULL,
                                    seed = NULL, threads = NULL) {
  check_no_dots(...)
  check_choice(type, expectation_types)
  query <- posterior_query(
    object, type, choose_responses(fit_spec(object), response), newdata, re_formula, scale_latent,
    draws = draws, allow_new_levels = allow_new_levels, seed = seed
  )
  query_table(query, threads)
}

#' @rdname posterior_predict.zip_fit
#' @importFrom stats simulate
#' @export
simulate.zip_fit <- function(object, nsim = 1, seed = NULL, newdata = NULL, response = NULL,
                             re_formula = re.form, scale_latent = NULL, availability = "new", ...,
                             allow_new_levels = TRUE, re.form = NULL, threads = NULL) {
  check_no_dots(...)
  nsim <- check_integer(nsim)
  seed <- resolve_seed(seed)
  spec <- fit_spec(object)
  query <- posterior_query(
    object, "count", choose_responses(spec, response), newdata, re_formula, scale_latent,
    availability,
    allow_new_levels = allow_new_levels, seed = seed
  )
  check_peak_memory(nsim * (250 + 12 * length(query$rows)), "The surveys", "Lower `nsim`.")
  query$draws <- with_seed(seed, sample(query$draws, nsim, replace = nsim > length(query$draws)))
  structure(
    simulate_surveys(query, threads),
    class = "data.frame", row.names = attr(query$data, "row.names"), seed = seed
  )
}

#' A named column for each draw of a query, made in batches that are short enough to interrupt
#' @param query (`list`) From `posterior_query()`.
#' @inheritParams cetastat-parallel
#' @noRd
simulate_surveys <- function(query, threads) {
  n <- length(query$draws)
  batch <- as.integer(max(64, chunk_cells %/% (length(query$rows) + 40)))
  report <- progress_reporter("Simulating")
  do.call(c, lapply(seq(1L, n, by = batch), function(first) {
    if (first > 1) report(first / n)
    query$replicates <- seq(first, min(n, first - 1 + batch))
    counts <- unname(query_table(query, threads))
    surveys <- lapply(seq_len(nrow(counts)), function(i) counts[i, ])
    rlang::set_names(surveys, sprintf("sim_%d", query$replicates))
  }))
}

#' Residuals of a count fit
#'
#' A randomised quantile residual is `qnorm(u)`, where `u` is uniform between the posterior
#' predictive chances of a count below the observed one and of a count at most that. If the model is
#' right these are close to standard normal, however many zeros there are. They are a little
#' narrower than that where each random effect has few rows, and are held within 7 of zero.
#'
#' @inheritParams fitted.zip_fit
#' @param type (`character(1)`) `"quantile"`, or `"response"` for the count less its expected value.
#' @return A number for each row of the data, which is `NA` where the count is missing.
#' @examples
#' fit <- zip_fit(sl ~ block + (1 | site), sandlance, n.iter = 500, check = FALSE, seed = 1)
#' qqnorm(residuals(fit, seed = 1))
#' @importFrom stats residuals
#' @export
residuals.zip_fit <- function(object, response = NULL, type = "quantile", ..., seed = NULL,
                              threads = NULL) {
  check_no_dots(...)
  check_choice(type, c("quantile", "response"))
  spec <- fit_spec(object)
  response <- choose_responses(spec, response)
  count <- spec$responses[[response]]$count
  if (type == "response") {
    return(count - fitted.zip_fit(object, response = response, threads = threads)$estimate)
  }
  chance_above <- function(threshold) {
    thresholds <- rlang::set_names(list(replace(threshold, is.na(count), 0)), response)
    query <- posterior_query(object, "exceedance", response, thresholds = thresholds)
    query_summary(query, threads)[, 1]
  }
  share <- with_seed(resolve_seed(seed), stats::runif(length(count)))
  # The residual is spread over the count's own chance. Of continuous amounts, only 0 has one.
  previous <- count - (family_of(spec$responses[[response]])$whole | count == 0)
  above <- share * chance_above(count) + (1 - share) * chance_above(previous)
  residuals <- stats::qnorm(pmin(above, 1), lower.tail = FALSE)
  replace(pmax(-7, pmin(7, residuals)), is.na(count), NA)
}
