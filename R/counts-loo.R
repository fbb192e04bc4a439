#' Pointwise log likelihood, and leave-one-out cross-validation
#'
#' `log_lik()` gives the log probability of each row's counts in each draw, with availability summed
#' out. `loo()` gives what the loo package would make of that matrix, by Pareto smoothed importance
#' sampling, but on threads and without holding it. Rank fits of the same counts with
#' [loo::loo_compare()].
#'
#' The likelihood is conditional on the random effects, so `loo()` asks how well another visit to
#' the same sites is predicted. Where a site has few rows, leaving one out moves the posterior far,
#' and the approximation can fail for that row. `loo()` then warns, and [kfold()][kfold.zip_fit] is
#' the remedy.
#'
#' A missing count adds 0 to `log_lik()`. `loo()` leaves out the rows with no count at all.
#'
#' @param object,x (`zip_fit`) From [zip_fit()] or [zip_samples()].
#' @param newdata (`data.frame` or `NULL`) Other rows, with their counts.
#' @param response (`character` or `NULL`) The responses whose log likelihoods are summed in each
#'   row. By default, all.
#' @param save_psis (`logical(1)`) Whether to keep the importance weights, which are as large as the
#'   matrix of `log_lik()`.
#' @param cores (`integer(1)` or `NULL`) The name that loo gives `threads`.
#' @inheritParams posterior_predict.zip_fit
#' @return `log_lik()` gives a matrix of draws by rows, chain after chain. `loo()` gives what
#'   [loo::loo()] does. Its Monte Carlo errors are those of Vehtari et al. (2024), from which old
#'   versions of loo differ a little.
#' @references Vehtari, A., Simpson, D., Gelman, A., Yao, Y. and Gabry, J. (2024). Pareto smoothed
#'   importance sampling. *Journal of Machine Learning Research*, 25(72), 1-58.
#' @examples
#' south <- subset(sandlance, block == "S")
#' poisson <- zip_fit(whales ~ 1, south, n.iter = 250, check = FALSE, seed = 1)
#' negbin <- zip_fit(whales ~ 1, south, family = "negbin", n.iter = 250, check = FALSE, seed = 1)
#' dim(log_lik(poisson))
#' loo::loo_compare(list(poisson = loo(poisson), negbin = loo(negbin)))
#' @export
log_lik.zip_fit <- function(object, newdata = NULL, response = NULL, re_formula = NULL,
                            draws = ndraws, ..., allow_new_levels = TRUE, ndraws = NULL,
                            seed = NULL, threads = NULL) {
  check_no_dots(...)
  query <- posterior_query(
    object, "log_lik", all_responses(fit_spec(object), response), newdata, re_formula,
    draws = draws, allow_new_levels = allow_new_levels, seed = seed
  )
  query_table(query, threads)
}

#' @rdname log_lik.zip_fit
#' @export
loo.zip_fit <- function(x, response = NULL, ..., save_psis = FALSE, cores = NULL, threads = cores) {
  check_no_dots(...)
  check_flag(save_psis)
  spec <- fit_spec(x)
  response <- all_responses(spec, response)
  rows <- counted_rows(spec, response)
  if (nrow(x[[1]]) < 25) {
    stop_cetastat("{.fn loo} needs 25 draws in each chain, not {nrow(x[[1]])}.", "argument")
  }
  if (save_psis) {
    check_memory(8 * count_draws(x) * length(rows), "The weights", "Use save_psis = FALSE.")
  }
  scores <- score_rows(x, response, rows, threads, loo_splits_chains(), save_psis)
  result <- new_psis_loo(scores, save_psis)
  warn_high_pareto_k(result, rows)
  structure(result, yhash = hash_counts(spec, response))
}

counted_rows <- function(spec, response = names(spec$responses)) {
  which(Reduce(`|`, lapply(spec$responses[response], function(one) !is.na(one$count))))
}

#' What `loo::loo_compare()` reads to tell whether results are of the same counts
#' @inheritParams choose_responses
#' @noRd
hash_counts <- function(spec, response) {
  rlang::hash(lapply(spec$responses[sort(response)], `[[`, "count"))
}

#' How well a fit predicts the counts of some of its rows
#' @param response (`character`) Checked responses.
#' @param rows (`integer`) The rows.
#' @param split_chains (`logical(1)`) Whether efficiency takes each half of a chain as a chain.
#' @param keep_weights (`logical(1)`) Whether `log_weights` is filled.
#' @inheritParams judge_convergence
#' @return The fields of `RowScore` in C++, each by row, and `log_weights`, as draws by rows.
#' @noRd
score_rows <- function(fit, response, rows, threads, split_chains = TRUE, keep_weights = FALSE) {
  query <- posterior_query(fit, "log_lik", response)
  query$rows <- rows
  scores <- cpp_counts_query_scores(
    query, split_chains, keep_weights, resolve_threads(threads), progress_reporter("Scoring rows")
  )
  lost <- rows[is.na(scores$lpd)]
  if (length(lost) > 0) {
    stop_cetastat(c(
      "The log likelihood of row {lost[1]} is not finite in every draw.",
      i = "If the draws were edited, use the fit as it was returned."
    ), "value")
  }
  scores
}

warn_high_pareto_k <- function(result, rows) {
  remedy <- "{.fn kfold} refits the model without them, and needs no approximation."
  warn_pareto_k(result, rows, "Row", remedy)
}
