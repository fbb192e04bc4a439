#' Pointwise log likelihood, and leave-one-out cross-validation
#'
#' `log_lik()` gives the log probability of each row's counts in each draw, with availability summed
#' out. `loo()` passes it to the loo package a few rows at a time, so it never holds the whole
#' matrix. Rank fits of the same counts with [loo::loo_compare()].
#'
#' The likelihood is conditional on the random effects, so `loo()` asks how well another visit to
#' the same sites is predicted. Where a site has few rows, leaving one out moves the posterior far,
#' and the approximation can fail for that row. `loo()` then warns.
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
#'   [loo::loo()] does.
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
  query <- posterior_query(x, "log_lik", response)
  query$rows <- counted_rows(spec, response)
  n_draws <- count_draws(x)
  if (nrow(x[[1]]) < 25) {
    stop_cetastat("{.fn loo} needs 25 draws in each chain, not {nrow(x[[1]])}.", "argument")
  }
  if (save_psis) {
    check_memory(16 * n_draws * length(query$rows), "The weights", "Use save_psis = FALSE.")
  }
  rows <- matrix(seq_along(query$rows))
  report <- progress_reporter("Cross-validating")
  read_pass <- function(pass) {
    column_reader(query, threads, function(share) report((pass + share) / 2))
  }
  efficiency <- vapply(rows, likelihood_efficiency, 0, read_pass(0), length(x))
  read_column <- read_pass(1)
  result <- without_pareto_warnings(loo::loo(
    function(data_i, draws) read_column(data_i[1]),
    data = rows, draws = NA, r_eff = efficiency, save_psis = save_psis, cores = 1
  ))
  warn_high_pareto_k(result, query$rows)
  structure(result, yhash = rlang::hash(lapply(spec$responses[sort(response)], `[[`, "count")))
}

counted_rows <- function(spec, response = names(spec$responses)) {
  which(Reduce(`|`, lapply(spec$responses[response], function(one) !is.na(one$count))))
}

#' A function that gives a query's draws for its `i`th row, computing a chunk of rows at a time
#' @param progress (`function`) Told the share of the rows that has been passed.
#' @inheritParams query_table
#' @noRd
column_reader <- function(query, threads, progress) {
  rows <- query$rows
  chunks <- chunks_of(length(rows), length(query$replicates))
  held <- integer()
  table <- NULL
  function(i) {
    if (!i %in% held) {
      held <<- chunks[[(i - 1) %/% length(chunks[[1]]) + 1]]
      query$rows <- rows[held]
      table <<- query_table(query, threads)
      if (i > 1) progress(i / length(rows))
    }
    table[, i - held[1] + 1]
  }
}

likelihood_efficiency <- function(i, read_column, n_chains) {
  log_lik <- read_column(i)
  # The scale is arbitrary, and this one cannot underflow.
  likelihood <- array(exp(log_lik - max(log_lik)), c(length(log_lik) / n_chains, n_chains, 1))
  efficiency <- loo::relative_eff(likelihood, cores = 1)
  if (is.finite(efficiency)) efficiency else 1
}

# loo would warn once for each row.
without_pareto_warnings <- function(code) {
  withCallingHandlers(code, warning = function(warning) {
    if (grepl("Pareto", conditionMessage(warning))) invokeRestart("muffleWarning")
  })
}

#' The Pareto k above which a row is unreliable
#'
#' This is the rule of Vehtari et al. (2024), and of loo from version 2.7: 0.7, or less with under
#' 2,200 draws.
#'
#' @param result (`loo`) The cross-validation.
#' @noRd
pareto_k_limit <- function(result) {
  min(1 - 1 / log10(dim(result)[1]), 0.7)
}

warn_high_pareto_k <- function(result, rows) {
  limit <- pareto_k_limit(result)
  high <- as.character(rows[loo::pareto_k_values(result) > limit])
  if (length(high) > 0) {
    warn_cetastat(c(
      "Pareto k is above {round(limit, 2)} in {length(high)} of {length(rows)} rows, so the estimate
       is rough.",
      i = if (limit < 0.7) "More draws would raise that limit, as far as 0.7.",
      i = "{cli::qty(high)}Row{?s} {high} sway{?s/} the fit too much for the approximation.",
      i = "To score one exactly, refit without it, and give it to {.fn log_lik} as {.arg newdata}."
    ), "pareto")
  }
}
