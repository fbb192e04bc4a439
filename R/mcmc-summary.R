#' Summarise a fit
#'
#' The columns are those of `MCMCvis::MCMCsummary()`, with the name of each level, and with the
#' diagnostics of Vehtari et al. (2021), which hold for heavy tails too.
#'
#' @param object,x (`mcmc_fit`) From [zip_fit()], [zip_samples()] or [fit_recapture()].
#' @param params (`character` or `NULL`) The stems, nodes or ranges to show. `NULL` shows all.
#' @param probs (`numeric`) The quantiles to show.
#' @param ... (`any`) Not used.
#' @param quantiles (`numeric` or `NULL`) The name that coda gives `probs`.
#' @inheritParams cetastat-parallel
#' @return A data frame with a row for each node: `level`, `mean`, `sd`, the quantiles, the
#'   rank-normalised split `Rhat`, the bulk effective sample size `n.eff`, and that of the tails,
#'   `ess_tail`. `print()` shows it without the random effects and the nodes by row.
#'   `as.data.frame()` of a fit gives its draws, with their `chain` and `iteration`.
#'
#'   The summary also answers to the parts of [coda's][coda::summary.mcmc]: `$statistics`,
#'   `$quantiles`, `$start`, `$end`, `$thin` and `$nchain`. `$quantiles` has coda's five unless
#'   `probs` is given.
#' @section Divergences:
#' A divergence is a proposal that ran away, because the posterior has a corner that is too narrow
#' for the sampler's steps. The proposal is refused, so a few do no harm. `print()` counts the
#' sweeps that had one. Over 2% of them is a warning, and with over 10% no stock is cleared on the
#' fit.
#' @references Vehtari, A., Gelman, A., Simpson, D., Carpenter, B. and Buerkner, P.-C. (2021).
#'   Rank-normalization, folding, and localization: an improved R-hat for assessing convergence of
#'   MCMC. *Bayesian Analysis*, 16, 667-718.
#' @examples
#' fit <- zip_fit(sl ~ block + (1 | site), sandlance, seed = 1)
#' summary(fit, params = c("beta_sl", "var_site_sl"), probs = c(0.1, 0.9))
#' summary(fit, params = "beta_sl")$statistics
#' @aliases summary.zip_fit
#' @order 1
#' @export
summary.mcmc_fit <- function(object, params = NULL, probs = c(0.025, 0.5, 0.975), ...,
                             threads = NULL, quantiles = NULL) {
  check_no_dots(...)
  coda_probs <- quantiles %||% if (missing(probs)) c(0.025, 0.25, 0.5, 0.75, 0.975) else probs
  probs <- quantiles %||% probs
  check_number(probs, min = 0, max = 1, scalar = FALSE)
  nodes <- kept_nodes(object, params)
  moments <- t(vapply(stats::setNames(nodes$column, nodes$name), function(column) {
    draws <- column_draws(column, object)
    c(mean = mean(draws), sd = stats::sd(draws), stats::quantile(draws, c(probs, coda_probs)))
  }, numeric(2 + length(probs) + length(coda_probs))))
  shown <- seq_len(2 + length(probs))
  table <- data.frame(
    level = nodes$level, moments[, shown, drop = FALSE],
    diagnose_chains(object, nodes$column, threads),
    row.names = nodes$name, check.names = FALSE
  )
  new_result(table, "summary.zip_fit", coda = list(
    statistics = coda_statistics(object, nodes$column, moments, threads),
    quantiles = moments[, -shown, drop = FALSE], start = stats::start(object),
    end = stats::end(object), thin = coda::thin(object), nchain = length(object)
  ))
}

#' The `statistics` of coda's summary
#' @param moments (`matrix`) The `mean` and `sd` of each of the columns.
#' @inheritParams diagnose_chains
#' @noRd
coda_statistics <- function(fit, columns, moments, threads) {
  spectra <- cpp_mcmc_spectra(
    fit, columns - 1L, resolve_threads(threads), progress_reporter("Summarising")
  )
  n <- count_draws(fit)
  statistics <- cbind(moments[, 1:2, drop = FALSE], moments[, "sd"] / sqrt(n), sqrt(spectra / n))
  colnames(statistics) <- c("Mean", "SD", "Naive SE", "Time-series SE")
  statistics
}

#' @export
`$.summary.zip_fit` <- function(x, name) {
  coda_part(x, name) %||% NextMethod()
}

#' @export
`[[.summary.zip_fit` <- function(x, i, ...) {
  (if (nargs() == 2) coda_part(x, i)) %||% NextMethod()
}

#' A part of coda's summary, for the nodes that a summary still has, or `NULL`
#' @param x (`summary.zip_fit`) The summary, or some of its rows.
#' @param name (`any`) What was asked for.
#' @noRd
coda_part <- function(x, name) {
  if (!rlang::is_string(name) || name %in% names(x) || !is_result(x)) {
    return(NULL)
  }
  part <- result_info(x)$coda[[name]]
  if (is.matrix(part)) drop(part[match(rownames(x), rownames(part)), , drop = FALSE]) else part
}

#' @export
print.summary.zip_fit <- function(x, digits = 3, ...) {
  table <- plain_table(x)
  for (column in names(Filter(is.numeric, table))) {
    table[[column]] <- switch(column,
      Rhat = sprintf("%.3f", table[[column]]),
      n.eff = ,
      ess_tail = sprintf("%.0f", table[[column]]),
      format_number(table[[column]], digits)
    )
  }
  print(table, ...)
  invisible(x)
}
