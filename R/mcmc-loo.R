# From the scores of a fit's rows to what the loo package would return.

# Later versions of loo split each chain in two to judge its efficiency, and earlier ones do not.
# Only with a split is it all the same which half comes first.
loo_splits_chains <- function() {
  efficiency <- function(chain) loo::relative_eff(array(chain, c(length(chain), 1, 1)), cores = 1)
  isTRUE(all.equal(efficiency(1:40), efficiency(c(21:40, 1:20))))
}

#' The object that `loo::loo()` returns
#' @param scores (`list`) From `score_rows()`.
#' @inheritParams loo.zip_fit
#' @noRd
new_psis_loo <- function(scores, save_psis) {
  pointwise <- cbind(
    elpd_loo = scores$loo, mcse_elpd_loo = scores$loo_error, p_loo = scores$lpd - scores$loo,
    looic = -2 * scores$loo, influence_pareto_k = scores$pareto_k
  )
  estimates <- total_scores(pointwise[, c("elpd_loo", "p_loo", "looic"), drop = FALSE])
  diagnostics <- list(
    pareto_k = scores$pareto_k, n_eff = scores$effective_weights, r_eff = scores$efficiency
  )
  dims <- c(nrow(scores$log_weights), nrow(pointwise))
  psis <- if (save_psis) {
    structure(
      list(log_weights = scores$log_weights, diagnostics = diagnostics),
      norm_const_log = scores$log_total_weight, tail_len = scores$tail_length,
      r_eff = scores$efficiency, dims = dims, method = "psis",
      class = c("psis", "importance_sampling", "list")
    )
  }
  parts <- list(
    estimates = estimates, pointwise = pointwise, diagnostics = diagnostics, psis_object = psis
  )
  # loo also gives each estimate a name of its own.
  named <- stats::setNames(c(estimates), c(rownames(estimates), paste0("se_", rownames(estimates))))
  structure(c(parts, named), dims = dims, class = c("psis_loo", "importance_sampling_loo", "loo"))
}

#' Each column's sum, with its standard error
#' @param pointwise (`matrix`) Scores, whose rows are independent.
#' @noRd
total_scores <- function(pointwise) {
  cbind(Estimate = colSums(pointwise), SE = sqrt(nrow(pointwise) * apply(pointwise, 2, stats::var)))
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

#' Warn of the cases whose Pareto k is too high
#' @param labels (`vector`) The cases.
#' @param noun (`character(1)`) What a case is.
#' @param remedy (`character(1)` or `NULL`) A cli template on what to do.
#' @inheritParams pareto_k_limit
#' @noRd
warn_pareto_k <- function(result, labels, noun, remedy = NULL) {
  limit <- pareto_k_limit(result)
  high <- as.character(labels[loo::pareto_k_values(result) > limit])
  if (length(high) > 0) {
    warn_cetastat(c(
      "Pareto k is above {round(limit, 2)} in {length(high)} of {length(labels)} {tolower(noun)}s,
       so the estimate is rough.",
      i = if (limit < 0.7) "More draws would raise that limit, as far as 0.7.",
      i = "{noun}{cli::qty(length(high))}{?s} {name_first(high, 20)}
           {cli::qty(length(high))}sway{?s/} the fit too much for the approximation.",
      i = remedy
    ), "pareto")
  }
}
