#' Draw from a count model's posterior
#'
#' `zip_fit()` fits a model of counts, such as whales and their prey, in one call. It sets the model
#' up, runs its burn-in, and draws from its posterior. [zip_model()] describes the model and its
#' formulas. If you made the model with that function, `zip_samples()` runs it on and keeps its
#' draws, as `coda.samples()` does in rjags.
#'
#' Iterations are numbered as in rjags: those of adaptation and burn-in are counted, and the first
#' draw comes `thin` iterations after them. Draws that would not fit in memory are refused before
#' any is made. The limit is half of the memory available, or the option `cetastat.max_bytes`.
#'
#' @param model (`zip_model`) From [zip_model()]. It is changed in place.
#' @param variable.names (`character` or `NULL`) What to keep: whole sets of parameters
#'   (`"beta_sl"`), single ones (`"beta_sl[2]"`) or ranges (`"lambda_sl[1:10]"`). `NULL` keeps every
#'   parameter, but not the values that belong to single rows of the data, such as `lambda_sl`.
#' @param n.iter (`integer(1)`) The number of iterations of each chain. An iteration, or sweep,
#'   updates every parameter once.
#' @param thin (`integer(1)`) The interval between the draws kept.
#' @param check (`logical(1)`) Whether to warn if a parameter's R-hat is above 1.01, or its bulk or
#'   tail effective sample size is below 100 a chain. The fit keeps that warning, prints it and
#'   passes it on to results built on it. With an R-hat above 1.05, or fewer than 100 effective
#'   draws in all, no stock is cleared on the fit. With `FALSE` the check waits until the fit is
#'   printed, or another result is built on it.
#' @param n.burnin (`integer(1)`) The sweeps discarded after adaptation.
#' @param ... (`any`) Only rjags's `progress.bar` and `by`, which have no effect.
#' @param threads,backend (`integer(1)`, `character(1)` or `NULL`) See [cetastat-parallel]. For
#'   `zip_samples()` the defaults are those that the model was made with.
#' @inheritParams zip_model
#' @return A `zip_fit`. It is a [coda::mcmc.list()], so coda, MCMCvis, posterior and bayesplot take
#'   it as it is. See [summary.mcmc_fit()]. If you take some of its chains (`fit[-2]`) or a
#'   [window()] of it, the result is still a fit. If the original was checked, so is that one, but
#'   with no warning. If you take some of its columns (`fit[, 1:3]`), the result is a plain
#'   `mcmc.list`.
#' @examples
#' fit <- zip_fit(sl ~ block + (1 | site) + (1 | year), sandlance, availability = ~season, seed = 1)
#' fit
#' coda::effectiveSize(fit[, 1:3])
#' @export
zip_samples <- function(model, variable.names = NULL, n.iter = 5000, thin = 1, check = TRUE, ...,
                        threads = NULL, backend = NULL) {
  check_model(model)
  ignore_rjags_arguments(...)
  request <- draw_request(model, variable.names, n.iter, thin, check)
  draw_samples(model, request, threads, backend, match.call())
}

#' @rdname zip_samples
#' @export
zip_fit <- function(formula, data, availability = ~1, family = "poisson", priors = list(),
                    n.chains = 4, n.adapt = 1000, n.burnin = 1000, n.iter = 5000, thin = 1,
                    variable.names = NULL, inits = NULL, check = TRUE, seed = NULL, threads = NULL,
                    backend = "threads", knots = NULL) {
  model <- new_model(
    formula, data, availability, family, priors, n.chains, inits, seed, threads, backend, NULL,
    knots
  )
  request <- draw_request(model, variable.names, n.iter, thin, check)
  request$sweeps <- new_sweeps(n.adapt, n.burnin, n.iter, thin)
  model$settings$n.adapt <- request$sweeps$n_adapt
  draw_samples(model, request, threads, backend, match.call())
}

#' Check what is asked for, before any time is spent on it
#' @inheritParams zip_samples
#' @noRd
draw_request <- function(model, variable.names, n.iter, thin, check) {
  check_number(n.iter, min = 1, whole = TRUE)
  thin <- check_integer(thin)
  check_number(thin, max = n.iter)
  check_flag(check)
  nodes <- select_nodes(model$spec, variable.names)
  n_chains <- length(model$chains)
  n_draws <- n.iter %/% thin
  what <- cli::pluralize(
    "{format_number(n_draws)} draws of {nrow(nodes)} node{?s} in {n_chains} chain{?s}"
  )
  hint <- "Lower n.iter, raise thin, or keep fewer variable.names."
  # To judge convergence, a thread sorts and transforms all the draws of one node.
  check_peak_memory((8 * nrow(nodes) + 110 * check) * n_draws * n_chains, what, hint)
  check_memory(8 * nrow(nodes) * n_draws * n_chains, what, hint)
  list(nodes = nodes, sweeps = new_sweeps(n.iter = n.iter, thin = thin), check = check)
}

draw_samples <- function(model, request, threads, backend, call) {
  runs <- advance_chains(model, request$sweeps, threads, backend, "Sampling", request$nodes)
  made <- result_info(model)
  fit <- new_mcmc_fit(runs, "zip_fit", "count", request$sweeps, call, made$seed,
    spec = model$spec, model_call = made$call, from = list(model),
    settings = c(model$settings, check = request$check)
  )
  if (request$check) judge_convergence(fit, warn = TRUE, threads %||% model$threads) else fit
}

#' The spec of a fit or a model
#' @param x (`zip_fit` or `zip_model`) The object.
#' @param arg (`character(1)`) Its name in messages.
#' @noRd
spec_of <- function(x, arg = caller_arg(x)) {
  check_class(x, c("zip_fit", "zip_model"), "a fit from zip_fit() or a model from zip_model()", arg)
  result_info(x)$spec %||% x$spec
}

#' @rdname summary.mcmc_fit
#' @export
print.zip_fit <- function(x, ...) {
  nodes <- kept_nodes(x)
  main <- !nodes$role %in% c("effect", "row")
  shown <- if (any(main)) nodes$name[main] else utils::head(nodes$name, 20)
  writeLines(c(describe_spec(spec_of(x)), describe_chains(x), ""))
  print(summary(x, params = shown), ...)
  hidden <- nrow(nodes) - length(shown)
  if (hidden > 0) writeLines(c("", cli::pluralize("summary() shows {hidden} more node{?s}.")))
  print_cautions(checked_cautions(x))
  invisible(x)
}
