#' Advance a model's chains, and return their draws of some nodes
#'
#' The model changes only once every chain has finished, so an error or an interrupt loses nothing.
#'
#' @param model (`zip_model`) The model.
#' @param n_iter,thin (`integer(1)`) The sweeps, and the interval between the draws kept.
#' @param label (`character(1)`) The name of the progress bar.
#' @param nodes (`data.frame` or `NULL`) From `select_nodes()`.
#' @param adapt (`logical(1)`) Whether these are the sweeps of adaptation.
#' @inheritParams cetastat-parallel
#' @noRd
advance_chains <- function(model, n_iter, threads, backend, label, thin = 1L, nodes = NULL,
                           adapt = FALSE) {
  start <- model$iteration
  attributes <- list(
    dimnames = list(NULL, nodes$name),
    mcpar = c(start + thin, start + n_iter %/% thin * thin, thin),
    class = "mcmc"
  )
  results <- map_tasks(
    model$chains, run_chains,
    model = engine_model(model$spec), n_iter = n_iter, thin = thin, adapt = adapt,
    nodes = nodes$node - 1L, attributes = attributes,
    threads = threads %||% model$threads, backend = backend %||% model$backend, label = label
  )
  rlang::env_bind(model, chains = lapply(results, `[[`, "chain"), iteration = start + n_iter)
  lapply(results, `[[`, "draws")
}

# `only_moves` lets the joint-distribution tests run one kind of move at a time.
run_chains <- function(chains, ..., only_moves = character()) {
  cpp_counts_run(chains, ..., only_moves = only_moves)
}
