#' The recovery factor that meets a conservation goal
#'
#' Finds the largest recovery factor at which a stock whose deaths follow its [pbr()] ends at `goal`
#' of its carrying capacity or more, with the chance `probability`. Surveys and estimates of deaths
#' may be biased.
#'
#' The defaults are Wade's (1998) goal for the US rule: a stock at 30% of its capacity is above half
#' of it after 100 years, 95 times in 100. ASCOBANS's goal is 80% of capacity, and OSPAR asks for
#' that with a chance of 80%.
#'
#' The stock is projected as by [project_stock()] with [pbr_removals()], without chance births and
#' deaths or good and bad years, so its size does not matter. A small stock has more luck than that:
#' try the factor on it with [project_stock()]. Every factor that is tried meets the same surveys
#' and deaths, and the answer is rounded down to three decimals.
#'
#' @param cv (`numeric(1)`) The CV of each survey.
#' @param goal (`numeric(1)`) The share of its capacity that the stock is to reach.
#' @param probability (`numeric(1)`) The least chance with which it must do so.
#' @param years (`integer(1)`) The years that it has, up to 10,000.
#' @param depletion (`numeric(1)`) Its share of its capacity today.
#' @param ... (`any`) Passed by name to [pbr_removals()]: `every`, `deaths_cv`, `percentile`,
#'   `deaths_bias` and `abundance_bias`.
#' @param n_draws (`integer(1)`) The number of runs.
#' @inheritParams project_stock
#' @return A data frame of class `recovery_tuning`, with one row: the `recovery` factor, which is at
#'   most 1, and the settings that it is for. A goal that is missed even with no deaths is an error.
#' @inherit project_stock references
#' @family future
#' @examples
#' # Wade's goal, if only half of the deaths are seen
#' tune_recovery(cv = 0.2, deaths_bias = 2, n_draws = 1000, seed = 1)
#'
#' # 80% of capacity, with a survey every six years
#' tuned <- tune_recovery(0.2, goal = 0.8, probability = 0.8, every = 6, n_draws = 1000, seed = 1)
#' pbr(44000, cv = 0.2, recovery = tuned$recovery)
#' @export
tune_recovery <- function(cv, goal = 0.5, probability = 0.95, years = 100, depletion = 0.3,
                          r_max = 0.04, ..., theta = 1, n_draws = 5000, seed = NULL,
                          threads = NULL) {
  removals <- tuned_removals(cv, list(...))
  check_number(goal, above = 0, below = 1)
  check_number(probability, above = 0, below = 1)
  check_number(depletion, above = 0, max = 1)
  # Fewer runs would leave under five beyond the quantile that the goal is set on.
  n_draws <- check_integer(n_draws, min = ceiling(5 / min(probability, 1 - probability) - 1e-9))
  check_peak_memory(450 * n_draws, "The runs", "Lower `n_draws`.")
  threads <- resolve_threads(threads)
  level <- max(abs(2 * probability - 1), 1e-9)
  model <- projection_model(years, r_max, theta, removals, FALSE, 1, level, seed)
  draws <- list(
    stock = data.frame(abundance = rep(depletion, n_draws), gear = 0, other = 0),
    cuts = list(tuned = numeric(n_draws)), sd = 0
  )
  reached <- function(recovery) {
    model$removals$recovery <- recovery
    run <- run_projection(draws, "depletion", depletion, model, threads)$tuned
    run[[if (probability >= 0.5) "lcl" else "ucl"]][model$years + 1]
  }
  removals$recovery <- recovery <- largest_recovery(reached, goal, years)
  table <- data.frame(
    recovery, goal, probability, years, depletion, r_max, theta,
    unclass(removals)[names(removals) != "recovery"], row.names = NULL
  )
  new_entanglement_table(table, "recovery_tuning",
    heading = c(describe_tuning(table), describe_removals(removals)),
    call = match.call(), seed = model$seed,
    cautions = c(r_max_caution(r_max), if (recovery < 0.1) raise_caution("low_recovery"))
  )
}

#' @param settings (`list`) The `...` of `tune_recovery()`.
#' @inheritParams tune_recovery
#' @noRd
tuned_removals <- function(cv, settings) {
  stop_if_missing(missing(cv), "cv")
  known <- setdiff(names(formals(pbr_removals)), c("cv", "recovery"))
  do.call(check_no_dots, settings[!rlang::names2(settings) %in% known])
  do.call(pbr_removals, c(list(cv), settings))
}

#' @param reached (`function`) The share of capacity that is reached with the chance asked for, at a
#'   recovery factor. It falls smoothly as the factor rises.
#' @inheritParams tune_recovery
#' @noRd
largest_recovery <- function(reached, goal, years) {
  worst <- reached(1)
  if (worst >= goal) {
    return(1)
  }
  best <- reached(0)
  if (best < goal) {
    stop_cetastat(c(
      "No recovery factor meets the {.arg goal} of {format_percent(goal, 3)}. With no deaths at all,
       the stock reaches {format_percent(best, 3)} of its capacity in {describe_years(years)}.",
      i = "Lower {.arg goal}, or raise {.arg years}."
    ), "argument")
  }
  root <- stats::uniroot(function(recovery) reached(recovery) - goal, c(0, 1),
    f.lower = best - goal, f.upper = worst - goal, tol = 1e-4
  )$root
  floor(1000 * root) / 1000
}

describe_tuning <- function(table) {
  sprintf(
    "%s stock at %s of its capacity is at %s or more after %s, with a chance of at least %s.",
    if (table$recovery == 1) {
      "Even at the largest recovery factor, 1, a"
    } else {
      sprintf("At a recovery factor of %s or less, a", format_number(table$recovery))
    },
    format_percent(table$depletion, 3), format_percent(table$goal, 3), describe_years(table$years),
    format_percent(table$probability, 3)
  )
}
