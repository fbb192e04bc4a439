#' Advance a model's chains, and return their draws of some nodes
#'
#' The model changes only once every chain has finished, so an error or an interrupt loses nothing.
#'
#' @param model (`zip_model`) The model.
#' @param n_iter,thin (`integer(1)`) The sweeps, and the interval between the draws kept.
#' @param label (`character(1)`) The name of the progress bar.
#' @param nodes (`data.frame` or `NULL`) From `select_nodes()`.
#' @param warm_up (`integer(2)`) The sweeps of adaptation and of burn-in that come before those.
#' @inheritParams cetastat-parallel
#' @noRd
advance_chains <- function(model, n_iter, threads, backend, label, thin = 1L, nodes = NULL,
                           warm_up = c(0L, 0L)) {
  start <- model$iteration + sum(as.numeric(warm_up))
  attributes <- list(
    dimnames = list(NULL, nodes$name),
    mcpar = c(start + thin, start + n_iter %/% thin * thin, thin),
    class = "mcmc"
  )
  results <- map_tasks(
    model$chains, run_chains,
    model = engine_model(model$spec), n_iter = n_iter, thin = thin, n_adapt = warm_up[1],
    n_burnin = warm_up[2], nodes = nodes$node - 1L, attributes = attributes,
    threads = threads %||% model$threads, backend = backend %||% model$backend, label = label
  )
  rlang::env_bind(model, chains = lapply(results, `[[`, "chain"), iteration = start + n_iter)
  lapply(results, `[[`, "draws")
}

# `only_moves` lets the joint-distribution tests run one kind of move at a time.
run_chains <- function(chains, model, ..., n_burnin = 0L, only_moves = character()) {
  cpp_counts_run(list(chains), list(model), ..., n_burnin = n_burnin, only_moves = only_moves)[[1]]
}
