#' Predictive checks of a mark-recapture fit
#'
#' Simulates every seen animal's history from each posterior draw, and compares these statistics
#' with the observed ones. In an open population each history is simulated from its first sighting.
#'
#' * `transients` is too high if new animals are seen again less often than known ones: some only
#'   pass through, or the young die. Survival is then too low. Put `age` in survival, or leave out
#'   each first sighting.
#' * `trap response` is too high if an animal that was seen is more likely to be seen next time, or
#'   visits come in runs, and too low if it is less likely. Put `(1 | id)` in detection, or pool the
#'   occasions.
#' * `resightings` is too high if survival or detection is too low.
#' * `seen once` and `variance of sightings` are too high if animals differ in detection. Abundance
#'   is then too low. Put `(1 | id)` in detection.
#'
#' The first two are Mantel-Haenszel z scores, pooled over the surveys. Their tables are those of
#' tests 3.SR and 2.CT (Pradel et al. 2005). In a closed population, trap response instead compares
#' animals that have been seen before with those that have not.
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
  values <- engine_values(fit)
  chosen <- round(seq(1, ncol(values), length.out = min(check_integer(draws), ncol(values))))
  seed <- resolve_seed(seed)
  statistics <- cpp_recapture_check(
    recapture_spec_of(fit)$engine, values[, chosen, drop = FALSE], seed, resolve_threads(threads),
    progress_reporter("Checking")
  )
  names <- c("transients", "trap response", "resightings", "seen once", "variance of sightings")
  table <- do.call(rbind, lapply(seq_along(names), function(j) {
    simulated <- statistics$simulated[, j, drop = FALSE]
    compared <- compare_statistic(simulated, statistics$observed[j], level, keep = TRUE)
    cbind(response = "histories", statistic = names[j], compared)
  }))
  misfit <- signal_cautions(misfit_cautions(table))
  new_count_table(
    table[names(table) != "sample"], c("recapture_check", "predictive_check"),
    "Posterior predictive checks. p_value is P(simulated <= observed).", character(),
    call = match.call(), seed = seed, level = level,
    samples = table[c("response", "statistic", "sample")],
    from = list(checked_fit(fit)), cautions = misfit
  )
}

# Both tails of five statistics are looked at, so a warning takes more than a poor check does.
misfit_cautions <- function(checks) {
  is_high <- function(names) {
    any(checks$p_at_least[checks$statistic %in% names] < 0.01, na.rm = TRUE)
  }
  is_shy <- isTRUE(checks$p_value[checks$statistic == "trap response"] < 0.01)
  c(
    if (is_high("transients")) caution("transients"),
    if (is_high("trap response")) caution("trap_happiness"),
    if (is_shy) caution("trap_shyness"),
    if (is_high(c("seen once", "variance of sightings"))) caution("uneven_detection")
  )
}

#' @export
report_section.recapture_check <- function(x, ...) {
  defined <- sum(!is.na(x$p_value))
  poor <- x$statistic[is_poor_check(x)]
  new_section(x, "Does the mark-recapture model fit?",
    finding = c(
      sprintf(
        "Histories simulated from the model resemble the observed ones in %d of %d checks.",
        defined - length(poor), defined
      ),
      if (length(poor) > 0) sprintf("They differ in: %s.", toString(poor))
    ),
    figures = if (defined > 0) list("Observed and simulated statistics" = plot(x)) else list(),
    tables = list("Posterior predictive checks" = plain_table(x)[-1]),
    notes = "A check fails if under 5% of simulations reach the observed value, from either side."
  )
}

#' A fit's draws as the engine's values, a column a draw
#' @inheritParams recapture_abundance
#' @noRd
engine_values <- function(fit) {
  spec <- recapture_spec_of(fit)
  stems <- spec$parameters$stem[seq_len(nrow(spec$engine$priors))]
  draws <- recapture_draws(fit, c(unique(stems), if (spec$open) "expected_entries"))
  ends <- known_ends(spec$engine)
  reported <- matrix(0, nrow(draws), length(ends))
  if (any(ends)) reported[, ends] <- recapture_draws(fit, "reported")
  t(cbind(mix_coefficients(draws, spec, stems, undo = TRUE), reported))
}
