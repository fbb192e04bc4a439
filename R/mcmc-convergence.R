#' R-hat and the bulk and tail effective sample sizes of some columns of a fit
#' @param fit (`mcmc.list`) The draws.
#' @param columns (`integer`) The columns.
#' @inheritParams cetastat-parallel
#' @noRd
diagnose_chains <- function(fit, columns, threads = NULL) {
  n <- 2 * (coda::niter(fit) %/% 2) * length(fit)
  normal_scores <- stats::qnorm((seq(1, max(n, 1), by = 0.5) - 3 / 8) / (max(n, 1) + 1 / 4))
  table <- cpp_mcmc_diagnose(
    fit, columns - 1L, normal_scores, resolve_threads(threads),
    progress_reporter("Checking convergence")
  )
  table[is.nan(table)] <- NA
  data.frame(Rhat = table[, 1], n.eff = table[, 2], ess_tail = table[, 3])
}

#' What shows that a fit has not converged, as plain sentences; none if it has
#'
#' Nodes by row are judged only when no parameter was kept, and then only `lambda`: the others are
#' discrete, and can be constant. So can a node whose role is `"derived"`.
#'
#' @inheritParams diagnose_chains
#' @noRd
convergence_problems <- function(fit, threads = NULL) {
  nodes <- kept_nodes(fit)
  by_row <- nodes$role == "row"
  nodes <- nodes[if (all(by_row)) startsWith(nodes$stem, "lambda_") else !by_row, ]
  if (coda::niter(fit) < 10) {
    return("There are too few draws to judge convergence.")
  }
  table <- diagnose_chains(fit, nodes$column, threads)
  ess <- pmin(table$n.eff, table$ess_tail, na.rm = TRUE)
  least <- 100 * length(fit)
  list_worst <- function(problem, bad, badness, shown) {
    worst <- which(bad)[order(-badness[which(bad)])]
    if (length(worst) > 0) {
      named <- utils::head(sprintf("%s (%s)", nodes$name, shown)[worst], 5)
      paste0(
        problem, " for ", toString(named),
        if (length(worst) > 5) paste(" and", length(worst) - 5, "more"), "."
      )
    }
  }
  c(
    character(),
    list_worst("R-hat is above 1.01", table$Rhat > 1.01, table$Rhat, sprintf("%.3f", table$Rhat)),
    list_worst(paste("The effective sample size is below", least), ess < least, -ess, floor(ess)),
    list_worst(
      "The chains never moved", is.na(table$Rhat) & !nodes$role %in% c("row", "derived"),
      nodes$column, "constant"
    )
  )
}

#' A fit whose cautions say whether the draws that it holds have converged
#' @param fit (`zip_fit` or `recapture_fit`) The fit.
#' @param warn (`logical(1)`) Whether to signal the caution as well as keep it.
#' @inheritParams cetastat-parallel
#' @noRd
judge_convergence <- function(fit, warn = FALSE, threads = NULL) {
  fit <- upgrade_result(fit)
  problems <- convergence_problems(fit, threads)
  own <- draw_cautions(fit)
  caution <- if (length(problems) > 0) {
    c(convergence = paste(
      "The", own$model, "model's chains have not converged, so its estimates are not yet reliable.",
      paste(problems, collapse = " "), "Raise n.iter, and thin with it if memory is short.",
      "If that fails, the data say little about these: try firmer priors or fewer terms."
    ))
  }
  caution <- c(caution, own$cautions)
  if (warn) signal_cautions(caution)
  kept <- cautions_of(fit)
  kept <- kept[!names(kept) %in% c("convergence", own$kinds)]
  attr(fit, "cetastat")$cautions <- merge_cautions(caution, kept)
  fit
}

is_unchecked <- function(fit) {
  any(grepl("chains have converged was not checked", cautions_of(fit), fixed = TRUE))
}

#' The cautions of a fit, for a reader who is waiting for its diagnostics anyway
#' @inheritParams judge_convergence
#' @noRd
checked_cautions <- function(fit) {
  cautions_of(if (is_unchecked(fit)) judge_convergence(fit) else fit)
}

#' What else a kind of model doubts in its draws
#' @inheritParams judge_convergence
#' @return The word for the `model`, its `cautions`, and all the `kinds` that those can be of.
#' @noRd
draw_cautions <- function(fit) {
  UseMethod("draw_cautions")
}
