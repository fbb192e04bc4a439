chains_block <- list(kind = "convergence", severity = "block", check = "The chains have converged")
divergence_advice <- "These divergences come from a term that the data say little about. Raise
  n.adapt, or try firmer priors or fewer terms."

mcmc_caution_types <- list(
  unchecked_chains = c(chains_block,
    text = "Whether the {model} model's chains have converged was not checked.",
    advice = "window(fit) gives the same fit, checked."
  ),
  short_chains = c(chains_block,
    text = "The {model} model's chains have too few draws to show that they have converged, so its
            estimates are not yet reliable.",
    advice = "Raise n.iter."
  ),
  unconverged_chains = c(chains_block,
    text = "The {model} model's chains have not converged, so its estimates are not yet reliable.",
    advice = "{describe_mixing(nodes, rhat, ess, n_nodes)} Raise n.iter, and thin with it if memory
              is short. If that fails, the data say little about these: try firmer priors or fewer
              terms."
  ),
  many_divergences = c(chains_block,
    text = "The {model} model's sampler went astray in {format_percent(share)} of its steps, so it
            may have missed some values that the data allow.",
    advice = divergence_advice
  ),
  divergences = list(
    kind = "convergence", severity = "doubt",
    text = "The {model} model's sampler went astray in {format_percent(share)} of its steps, so the
            ends of its intervals may be slightly off.",
    advice = divergence_advice
  ),
  slow_chains = list(
    kind = "convergence", severity = "doubt",
    text = "The {model} model's chains have nearly converged, so its estimates and their limits
            may move slightly in a longer run.",
    advice = "{describe_mixing(nodes, rhat, ess, n_nodes)} Raise n.iter until R-hat is at most 1.01,
              with 100 effective draws a chain."
  )
)

#' The nodes that mixed worst, as a sentence
#' @param nodes (`character`) Their names.
#' @param rhat,ess (`numeric`) Their R-hat, which is missing for a constant, and effective draws.
#' @param n_nodes (`integer(1)`) How many mixed poorly in all.
#' @noRd
describe_mixing <- function(nodes, rhat, ess, n_nodes) {
  how <- ifelse(is.na(rhat), "never moved", sprintf("R-hat %.3f, %.0f effective draws", rhat, ess))
  paste0("They mix poorly for ", and_more(sprintf("%s (%s)", nodes, how), n_nodes), ".")
}
