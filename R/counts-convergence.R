#' A fit whose cautions say whether the draws that it holds have converged
#' @param fit (`zip_fit`) The fit.
#' @param warn (`logical(1)`) Whether to signal the caution as well as keep it.
#' @inheritParams cetastat-parallel
#' @noRd
judge_convergence <- function(fit, warn = FALSE, threads = NULL) {
  fit <- upgrade_result(fit)
  problems <- convergence_problems(fit, threads)
  caution <- if (length(problems) > 0) {
    c(convergence = paste(
      "The count model's chains have not converged, so its estimates are not yet reliable.",
      paste(problems, collapse = " "), "Raise n.iter, and thin with it if memory is short.",
      "If that fails, the data say little about these: try firmer priors or fewer terms."
    ))
  }
  caution <- c(caution, term_cautions(fit))
  if (warn) signal_cautions(caution)
  kept <- cautions_of(fit)
  kept <- kept[!names(kept) %in% c("convergence", term_caution_kinds)]
  attr(fit, "cetastat")$cautions <- merge_cautions(caution, kept)
  fit
}

unchecked_caution <- c(convergence = paste(
  "Whether the count model's chains have converged was not checked.",
  "window(fit) gives the same fit, checked."
))

is_unchecked <- function(fit) {
  unchecked_caution %in% cautions_of(fit)
}

#' The cautions of a fit, for a reader who is waiting for its diagnostics anyway
#' @inheritParams judge_convergence
#' @noRd
checked_cautions <- function(fit) {
  cautions_of(if (is_unchecked(fit)) judge_convergence(fit) else fit)
}
