#' Predictive checks of a mark-recapture fit
#'
#' Simulates every seen animal's history from each posterior draw, and compares these statistics
#' with the observed ones. In an open population each history is simulated from its first sighting.
#'
#' * `transients` is too high if new animals are seen again less often than known ones. Use
#'   `transients = TRUE`, or put `age` in survival if the young die.
#' * `trap response` is too high if an animal that was just seen is more likely to be seen next, and
#'   too low if it is shy. Use `trap = TRUE`.
#' * `resightings` is too high if survival or detection is too low.
#' * `seen once` and `variance of sightings` are too high if animals differ in detection. Abundance
#'   is then too low. Put `(1 | id)` in detection.
#' * `sightings by occasion` and `trend in detection` are too high if detection varies between
#'   occasions, or rises. Put `time + (1 | occasion)` in detection.
#' * `trend in deaths` is too high if survival falls. Put `rw(occasion)` in survival.
#' * `lasting response` is too low if a first sighting lowers detection for the rest of a session.
#' * `emigration` and `runs of absence` are too high if living animals miss whole sessions, or
#'   several in a row. Use `emigration = "markov"`.
#'
#' `transients`, `trap response` and the last three are z scores, pooled over the surveys. The first
#' two are those of tests 3.SR and 2.CT (Pradel et al. 2005). Within a session, or in a closed
#' population, a trap response is looked for in each pair of occasions, among the animals that were
#' seen on some other. `sightings by occasion` is a chi-squared over its degrees of freedom, for the
#' animals known to be alive, and each trend is a Cochran-Armitage z score. The last three
#' statistics need sessions, though `lasting response` also serves a closed population.
#'
#' Every fit runs these checks itself. [fit_recapture()] says which failures keep a stock from being
#' cleared.
#'
#' @param draws (`integer(1)`) The most draws to use, evenly spaced.
#' @param ... (`any`) Must be empty.
#' @inheritParams recapture_abundance
#' @inheritParams cetastat-parallel
#' @return A table as from [predictive_check()], with its `summary()` and `plot()`. A small
#'   `p_at_least` means that the observed statistic is too high for the model, and a small `p_value`
#'   that it is too low.
#' @references Pradel, R., Gimenez, O. and Lebreton, J.-D. (2005). Principles and interest of GOF
#'   tests for multistate capture-recapture models. *Animal Biodiversity and Conservation*, 28,
#'   189-204.
#' @family mark-recapture
#' @examples
#' fit <- fit_recapture(capture_histories(simulated_sightings), seed = 1)
#' predictive_check(fit, seed = 1)
#' @export
predictive_check.recapture_fit <- function(fit, draws = 1000, level = 0.95, seed = NULL,
                                           threads = NULL, ...) {
  check_no_dots(...)
  check_level(level)
  seed <- resolve_seed(seed)
  table <- check_histories(fit, min(check_integer(draws), count_draws(fit)), level, seed, threads)
  misfit <- signal_cautions(misfit_cautions(table, fit))
  new_count_table(
    table[names(table) != "sample"], c("recapture_check", "predictive_check"),
    "Posterior predictive checks. p_value is P(simulated <= observed).", character(),
    call = match.call(), seed = seed, level = level,
    samples = table[c("response", "statistic", "sample")],
    from = list(checked_fit(fit)), cautions = misfit
  )
}

# Those of `core/recapture/statistics.h`, in its order.
statistic_names <- c(
  "transients", "trap response", "resightings", "seen once", "variance of sightings",
  "sightings by occasion", "trend in detection", "trend in deaths", "lasting response",
  "emigration", "runs of absence"
)

history_statistics <- function(study) {
  rlang::set_names(cpp_recapture_statistics(study), statistic_names)
}

#' Each statistic of the histories beside those of simulated ones
#' @param n (`integer(1)`) The number of simulations, from evenly spaced draws.
#' @inheritParams predictive_check.recapture_fit
#' @noRd
check_histories <- function(fit, n, level, seed, threads) {
  engine <- recapture_spec_of(fit)$engine
  observed <- history_statistics(engine$study)
  simulated <- cpp_recapture_simulate(
    engine, engine_values(fit, evenly_spaced(count_draws(fit), n, repeats = TRUE)), seed,
    resolve_threads(threads), progress_reporter("Checking")
  )
  applies <- which(!is.na(observed) | seq_along(observed) <= 5)
  do.call(rbind, lapply(applies, function(j) {
    compared <- compare_statistic(simulated[, j, drop = FALSE], observed[[j]], level, keep = TRUE)
    cbind(response = "histories", statistic = statistic_names[j], compared)
  })) |> `rownames<-`(NULL)
}
