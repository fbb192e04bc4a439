#' Abundance and survival from capture histories
#'
#' Estimates how many animals there are, and how many survive each year, from the record of which
#' known animals were seen when. It fits an open population (the Jolly-Seber model), or a closed
#' one, by MCMC. `vignette("recapture")` works through two studies.
#'
#' @section The model:
#' Animals enter just before occasion \eqn{t} as a Poisson count (Schwarz and Arnason 1996). One
#' that is alive at \eqn{t} is seen then with the chance `detection`, and is alive a year later with
#' the chance `survival`, which is raised to the years until the next occasion. Both are logistic in
#' their formulas. Leaving for good counts as dying. A closed population has one entry and no
#' deaths.
#'
#' If the histories have [sessions][capture_histories], animals enter and die only between those.
#' Then `t` counts sessions in every node but `detection[t]`, and `occasion` stands for the session
#' in the formula of survival.
#'
#' * With `transients`, a share of the newcomers is there for one session only (Pradel et al. 1997),
#'   and is not counted in the stock. The first session has a share of its own, since all its
#'   residents are new to the study too.
#' * With `trap`, the log odds of detection change on the occasion just after a sighting. In a
#'   robust design that is within a session only.
#' * With `emigration`, a resident that is present is away in the next session with the chance
#'   `leave`. One that is away stays so with the chance `stay_away`, which equals `leave` if
#'   emigration is random (Kendall et al. 1997). A newcomer has the long-run chance of being away.
#'
#' A formula may use these, with offsets, random intercepts such as `(1 | occasion)`, and a random
#' walk over time, `rw(occasion)`:
#'
#' * `occasion`, `session`, `time`, and any column of the occasions. For survival they are those at
#'   the start of the interval. A number gives a trend: for a free value on each
#'   occasion, write `factor(occasion)`.
#' * Any column of the animals. An animal never seen, or one whose value is missing, takes the
#'   values of some animal that was seen. The shares of those combinations are estimated too.
#' * `age`, in whole years up to `adult_age`. An animal of unknown birth is an adult, as in Pace et
#'   al. (2017), and so is every animal never seen.
#' * `id`, as `(1 | id)`. These effects are integrated out, so only their variance is kept.
#'
#' Known births and deaths, and records from outside the surveys, narrow when an animal can have
#' entered and left. A missing record says something too. If most calves have known births, then a
#' new animal without one was probably there all along. So the model estimates the chance that each
#' kind of record is known, with a flat prior. Without that, a stable stock would seem to grow.
#' Records from outside the surveys are a second way of being seen, with a chance that is the same
#' in every year.
#'
#' Where births were counted, that many animals enter for certain, and the Poisson count adds to
#' them. Each may be in the catalogue, with its birth known or not, or may never have been seen.
#'
#' @section What is left to the data:
#' An argument that you leave out is chosen as follows, and a message says what was chosen.
#'
#' * `survival` is a random walk, `~ rw(occasion)`. With only two sessions it is constant.
#' * `detection` has a trend in `time`, and a random intercept for each occasion and each session.
#'   In a closed population it has no trend.
#' * There are `transients` if new animals are seen again less often than known ones (z > 1.64).
#' * There is a `trap` response if an animal that was just seen is less likely to be seen next
#'   (z < -1.64), or more likely (z > 2.33).
#' * There is `emigration` if living animals miss whole sessions too often, or in runs (z > 2). With
#'   four sessions or more it is Markov, which includes the random kind.
#'
#' The z scores are those of the [predictive checks][predictive_check.recapture_fit]. Terms that
#' lower the abundance need less evidence than those that raise it.
#'
#' Survival and detection both change by default because a fall in either one leaves fewer animals
#' to be seen, and a model in which only detection can fall hides a decline. No model can tell
#' deaths in the very last interval from a poor last survey. If you know that effort was steady, say
#' so with `detection = ~1`, or with a measure of effort.
#'
#' @section When a fit cannot clear a stock:
#' [assess_stock()] does not call a stock within its limit if the abundance may be too high. That is
#' so in each of these cases, and [blocks] says what to do about them.
#'
#' * The chains have not converged.
#' * The predictive checks, which run with every fit, find transients, trap shyness, a change in
#'   detection or a fall in survival that the model lacks. A check fails if under 1% of simulations
#'   reach what was observed.
#' * The last survey saw fewer animals than three or more earlier ones would predict, by 15% and by
#'   more than their own scatter explains, and no covariate of detection accounts for it.
#' * A population is taken as closed through several sessions, or for over a year.
#' * The abundance that is used rests on the priors. That happens to the last abundance if survival
#'   and detection both have a free value on each occasion.
#' * The abundance's upper limit is over twice its median, or 1.5 times with `(1 | id)`.
#' * `marked` is one number below 1, with no error.
#' * The occasions' order was guessed, or animals' names differ only in case or spaces.
#'
#' @section Nodes:
#' | Stem | Holds |
#' |---|---|
#' | `N[t]` | the residents alive on occasion `t`, seen or not, present or away |
#' | `present[t]` | those of them that are present, in a robust design |
#' | `entries[t]`, `expected_entries[t]` | those that entered just before it, and their mean |
#' | `deaths[t]` | those that died before the next, apart from any lost on capture |
#' | `survival[t]`, `detection[t]` | the mean chances of the animals alive. Survival is yearly. |
#' | `beta_survival`, `beta_detection` | the coefficients |
#' | `occasion_survival[t]` and so on | random effects |
#' | `step_survival[t]`, `step_detection[t]` | a random walk's steps, each scaled to one year |
#' | `var_occasion_survival`, `var_step_survival`, `var_id_detection` and so on | their variances |
#' | `transient` | the share of newcomers that are transients, after the first session |
#' | `transient_start` | that share in the first session |
#' | `leave`, `stay_away`, `trap` | as above |
#' | `share[k]` | the share of entries with each combination of covariates, if at most 50 |
#' | `reported[k]` | the chance that a birth, a death, or life outside the sightings is known |
#' | `marked` | the share that is marked, if it is uncertain |
#'
#' So `N[t + 1] = N[t] - deaths[t] + entries[t + 1]`, less any lost on capture. `detection[t]` is
#' that of an animal that is present, and was not just seen.
#'
#' A closed population has no entries, deaths or survival, and the same `N[t]` on every occasion.
#'
#' @section Priors:
#' Coefficients have the [joint default][priors] of the count models, with an SD of 2.5 for the
#' overall level too, and each SD is `prior_half_t(3, 2.5)`, or `prior_half_t(3, 1)` for the steps
#' of a walk. `transient`, `transient_start`, `leave` and `stay_away` are `prior_beta(1, 1)`, and
#' `trap` is `prior_normal(0, 1)`.
#'
#' The starting stock and the total of later entries each have the density \eqn{x^{-1/2}}, or the
#' [prior_gamma()] that you give as `entries`. How that total is shared among the occasions has a
#' flat Dirichlet prior. The usual flat prior over all occasions would treat the starting stock as
#' one year's recruits, and make a stable stock seem to grow. The shares of \eqn{k} combinations of
#' covariates are Dirichlet with weights of \eqn{1/k} (if closed, \eqn{1/2k}).
#'
#' @param histories (`capture_histories`) From [capture_histories()].
#' @param survival,detection (`formula` or `NULL`) One-sided formulas. `NULL` leaves them to the
#'   data.
#' @param open (`logical(1)`) Whether animals enter and die during the study.
#' @param marked (`numeric`) The share of animals that can be identified: one number,
#'   `c(estimate = , cv = )`, `c(marked = , known = )`, `c(marked = , unmarked = )` or draws. Each
#'   draw of the numbers of animals is divided by a draw of it. Unmarked animals are taken to
#'   survive as marked ones do.
#' @param priors (`list`) Priors by name, as in [priors].
#' @param n.chains (`integer(1)`) The number of chains.
#' @param n.adapt (`integer(1)`) The sweeps that tune the sampler.
#' @param variable.names (`character` or `NULL`) The stems, nodes or ranges to keep. `NULL` keeps
#'   all, which [predictive_check()] and [loo()][loo.recapture_fit] need.
#' @param inits (`list`, `function` or `NULL`) Starting coefficients, effects and variances, as in
#'   [zip_model()].
#' @param adult_age (`integer(1)`) The age from which all animals are alike.
#' @param transients,trap (`logical(1)` or `NULL`) Whether the model has transients, and a trap
#'   response. `NULL` leaves each to the data.
#' @param emigration (`character(1)` or `NULL`) `"none"`, `"random"` or `"markov"`. Emigration needs
#'   sessions. `NULL` leaves it to the data.
#' @param check (`logical(1)`) Whether to check the chains and the fit at once, and warn. With
#'   `FALSE` the checks wait until the fit is printed, or another result is built on it.
#' @inheritParams zip_fit
#' @inheritParams cetastat-parallel
#' @return A `recapture_fit`, which is a [coda::mcmc.list()]. It has [summary()][summary.mcmc_fit],
#'   [coef() and tidy()][tidy.mcmc_fit], and [update()][update.recapture_fit]. It goes into
#'   [recapture_abundance()], [predictive_check()], [deaths_by_cause()], [detected_share()],
#'   [pbr()], [mortality()], [assess_stock()] and [abundance_trend()], and serves [scar_power()] as
#'   `survival`, `growth` and `population`.
#' @references Schwarz, C. J. and Arnason, A. N. (1996). A general methodology for the analysis of
#'   capture-recapture experiments in open populations. *Biometrics*, 52, 860-873.
#'
#'   Pace, R. M., Corkeron, P. J. and Kraus, S. D. (2017). State-space mark-recapture estimates
#'   reveal a recent decline in abundance of North Atlantic right whales. *Ecology and Evolution*,
#'   7, 8730-8741.
#'
#'   Pradel, R., Hines, J. E., Lebreton, J.-D. and Nichols, J. D. (1997). Capture-recapture survival
#'   models taking account of transients. *Biometrics*, 53, 60-72.
#'
#'   Kendall, W. L., Nichols, J. D. and Hines, J. E. (1997). Estimating temporary emigration using
#'   capture-recapture data with Pollock's robust design. *Ecology*, 78, 563-578.
#' @family mark-recapture
#' @examples
#' histories <- capture_histories(simulated_sightings, animals = simulated_whales)
#' fit <- fit_recapture(histories, n.iter = 1000, seed = 1)
#' fit
#' pbr(fit, recovery = 0.1)
#'
#' dolphins <- capture_histories(simulated_dolphins, occasion = "date", session = "season")
#' coef(fit_recapture(dolphins, ~1, ~1, n.chains = 2, n.iter = 500, check = FALSE, seed = 1))
#' @export
fit_recapture <- function(histories, survival = NULL, detection = NULL, open = TRUE, marked = 1,
                          priors = list(), n.chains = 4, n.adapt = 500, n.burnin = 100,
                          n.iter = 2000, thin = 1, variable.names = NULL, inits = NULL,
                          check = TRUE, seed = NULL, threads = NULL, backend = "threads",
                          adult_age = 5, transients = NULL, emigration = NULL, trap = NULL) {
  check_class(histories, "capture_histories", "a result of capture_histories()")
  check_flag(open)
  check_flag(check)
  n.chains <- check_integer(n.chains, max = 1000)
  check_integer(n.iter)
  sweeps <- new_sweeps(n.adapt, n.burnin, n.iter, check_integer(thin, max = n.iter))
  adult_age <- check_integer(adult_age)
  model <- mget(model_argument_names)
  marked <- read_marked(marked)
  spec <- recapture_spec(upgrade_result(histories), model)
  given <- names(Filter(Negate(is.null), model[names(spec$formulas)]))
  model[given] <- spec$formulas[given]
  if (marked$cv > 0) spec$parameters <- with_marked_node(spec$parameters)

  # The checks need some nodes that the user may not want to keep.
  nodes <- spec$parameters[order(spec$parameters$stem, method = "radix"), ]
  kept <- pick_nodes(nodes, variable.names %||% nodes$stem, "variable.names")$name
  nodes <- nodes[nodes$name %in% kept | nodes$stem %in% checked_stems(spec), ]
  n_draws <- n.iter %/% thin
  check_peak_memory(
    (20 * nrow(nodes) + 110) * n_draws * n.chains, "The draws",
    "Lower n.iter, raise thin, or keep fewer variable.names."
  )
  seed <- resolve_seed(seed)
  chains <- with_seed(seed, lapply(seq_len(n.chains), function(number) {
    list(
      start = recapture_start(spec, chain_inits(inits, number, n.chains)), seed = seed,
      number = number, iteration = 0, marked = draw_marked(marked, n_draws)
    )
  }))
  runs <- map_tasks(chains, recapture_chains,
    spec = spec, nodes = nodes, sweeps = sweeps, threads = threads, backend = backend,
    label = "Sampling"
  )
  fit <- new_mcmc_fit(runs, "recapture_fit", "mark-recapture", sweeps, match.call(), seed,
    spec = spec[names(spec) != "cautions"], marked = marked[c("estimate", "cv")],
    settings = list(
      model = model, n.adapt = sweeps$n_adapt, check = check, variable.names = variable.names
    ),
    from = list(marked),
    cautions = c(history_cautions(histories, open), spec$cautions, last_survey_caution(spec))
  )
  if (check || length(kept) < nrow(nodes)) fit <- judge_convergence(fit, warn = check, threads)
  if (!check) fit <- set_cautions(fit, c(cautions_of(fit), signal_cautions(long_tail_caution(fit))))
  for (i in seq_along(fit)) fit[[i]] <- fit[[i]][, kept, drop = FALSE]
  fit
}

# The arguments of `fit_recapture()` that define its model.
model_argument_names <- c(
  "survival", "detection", "open", "marked", "priors", "adult_age", "transients", "emigration",
  "trap"
)

# The order of the occasions does not bear on the size of a closed population.
history_cautions <- function(histories, open) {
  cautions <- cautions_of(histories)
  is_idle <- !open & names(cautions) %in% c("order", "spacing")
  replace(cautions, is_idle, soften_cautions(cautions[is_idle], "note"))
}

recapture_moves <- c("hamiltonian", "variances", "options", "entries", "reporting")

#' Run some chains, and return each one's `draws` as an `mcmc`, its `n_divergent` and its `chain`
#' @param chains (`list`) Each as `read_chain()` takes it in C++, with its draws of `marked`.
#' @param spec (`list`) From `recapture_spec()`.
#' @param nodes (`data.frame`) The rows of its parameters to keep, which include the coefficients.
#' @param sweeps (`list`) From `new_sweeps()`.
#' @param moves (`character`) The moves to make. The joint-distribution test takes one at a time.
#' @inheritParams study_power
#' @noRd
recapture_chains <- function(chains, spec, nodes, sweeps, threads, progress,
                             moves = recapture_moves) {
  runs <- cpp_recapture_run(chains, spec$engine, nodes$node, sweeps, moves, threads, progress)
  if (is.null(runs)) {
    stop_cetastat(c(
      "The histories are impossible at the starting values.",
      i = "Check any {.arg inits}, and any offset, which is on the scale of the log odds."
    ), "argument")
  }
  is_count <- nodes$stem %in% c("N", "present", "entries", "expected_entries", "deaths")
  Map(function(run, chain) {
    draws <- mix_coefficients(run$draws, spec, nodes$stem)
    draws[, is_count] <- draws[, is_count] / chain$marked
    draws[, nodes$stem == "marked"] <- chain$marked
    attributes(draws) <- c(attributes(draws), draw_attributes(nodes$name, sweeps))
    replace(run, "draws", list(draws))
  }, runs, chains)
}
