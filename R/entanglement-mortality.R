#' Yearly deaths in gear, and the chance that they pass a limit
#'
#' Turns entanglements into deaths a year, and compares them with two limits: the potential
#' biological removal ([pbr()]) and a percentage of abundance.
#'
#' Deaths a year are `entanglements * fatal / years`. Whales that die after their release are not
#' counted. The uncertainty of each input is carried by independent draws:
#'
#' | Input | Draws |
#' |---|---|
#' | a result of [extrapolate_interviews()] | gamma; valid when no whale was reported, too |
#' | an estimate with a CV, or a result of [chapman()] | log-normal, with the estimate as median |
#' | counts of outcomes | Beta(dead + 1/2, alive + 1/2) |
#' | one number, or a result of [chapman_lower_bound()] | fixed |
#' | a vector of draws | as given, paired by position; their median is the estimate |
#'
#' The gamma has mean \eqn{y + w/2} and variance \eqn{u + w^2/2}, for an estimate \eqn{y} with
#' variance \eqn{u} and largest weight \eqn{w}. PBR is one number, since its minimum abundance
#' already allows for the error in abundance. Where possible duplicates leave a range of Chapman
#' estimates, the smallest is used, with a warning; pass one row of the result to use another.
#'
#' @param entanglements (`data.frame` or `numeric`) The whales entangled in `years`: a result of
#'   [extrapolate_interviews()], [chapman()], [chapman_lower_bound()] or [match_incidents()], one
#'   number, `c(estimate = , cv = )`, or draws.
#' @param years (`numeric(1)`) The years that `entanglements` covers. For interviews this is how
#'   far back fishers were asked to recall.
#' @param fatal (`numeric` or `entanglement_shares`) The fraction that die: one number,
#'   `c(dead = , known = )`, `c(dead = , alive = )`, a result of [entanglement_shares()], or draws.
#' @param cv (`numeric(1)` or `NULL`) The CV of `abundance`, when that is one number. Without it
#'   the number counts as exact.
#' @param stratum (`character(1)` or `NULL`) The row of an extrapolation to use, by default its
#'   total. `abundance` must be for the same waters.
#' @param species (`character(1)` or `NULL`) The species, where `entanglements` or `fatal` holds
#'   several.
#' @param limit_percent (`numeric(1)`) The limit on yearly deaths, as a percentage of abundance.
#' @param level (`numeric(1)`) The level of the equal-tailed intervals.
#' @param n_draws (`integer(1)`) The number of draws. Draws that you supply set it.
#' @param threads (`integer(1)` or `NULL`) Accepted as by all random work, but these draws come
#'   from R's generator and take one thread.
#' @inheritParams pbr
#' @inheritParams cetastat-parallel
#' @return A data frame of class `entanglement_mortality`. Its first row is the deaths a year,
#'   against PBR; its second is their percentage of abundance, against `limit_percent`. The columns
#'   are `quantity`, `estimate`, `median`, `lcl`, `ucl`, `limit`, `p_exceed` (the chance that the
#'   limit is passed) and `mc_se` (the Monte Carlo error of that chance). `plot()` shows both
#'   distributions against their limits.
#' @family entanglement
#' @examples
#' minke <- extrapolate_interviews(minke ~ region, simulated_interviews, scottish_districts)
#'
#' # The CV of abundance is for illustration: the paper gives none.
#' west <- mortality(minke,
#'   years = 10, fatal = c(dead = 41, known = 50), abundance = c(estimate = 695, cv = 0.5),
#'   stratum = "W", n_draws = 10000, seed = 1
#' )
#' west
#' plot(west)
#' @export
mortality <- function(entanglements, years, fatal, abundance, cv = NULL, stratum = NULL,
                      species = NULL, r_max = 0.04, recovery = 0.5, limit_percent = 1,
                      level = 0.95, n_draws = 100000, seed = NULL, threads = NULL) {
  check_number(years, above = 0)
  check_number(limit_percent, above = 0)
  check_level(level)
  resolve_threads(threads)
  inputs <- list(
    entanglements = uncertain_entanglements(entanglements, stratum, species),
    fatal = uncertain_fatal(fatal, species),
    abundance = uncertain_abundance(abundance, cv)
  )
  removal <- pbr_table(inputs$abundance, r_max, recovery)
  n_draws <- count_paired_draws(inputs, check_integer(n_draws, min = 2))
  check_memory(40 * n_draws, "The draws", "Lower `n_draws`.")
  seed <- resolve_seed(seed)

  estimates <- with_death_rates(lapply(inputs, `[[`, "estimate"), years)
  draws <- draw_mortality(inputs, years, n_draws, seed)
  table <- rbind(
    against_limit("deaths", estimates, draws, removal$pbr, level),
    against_limit("percent", estimates, draws, limit_percent, level)
  )
  new_entanglement_table(table, "entanglement_mortality",
    heading = c(
      sprintf(
        "Deaths a year against PBR, and as a percentage of abundance (%s intervals)",
        format_percent(level, 4)
      ),
      describe_mortality_inputs(inputs, years)
    ),
    cautions = inputs$entanglements$note, call = match.call(), seed = seed,
    inputs = inputs, years = years, n_draws = n_draws, level = level, pbr = removal
  )
}

#' The draws behind a result of `mortality()`
#'
#' A result keeps its inputs and seed, not its draws, which this makes again.
#'
#' @param x (`entanglement_mortality`) The result.
#' @return A data frame of `entanglements`, `fatal`, `abundance`, `deaths` and `percent`.
#' @noRd
mortality_draws <- function(x) {
  info <- result_info(x)
  draw_mortality(info$inputs, info$years, info$n_draws, info$seed)
}

draw_mortality <- function(inputs, years, n_draws, seed) {
  with_death_rates(with_seed(seed, lapply(inputs, draw_uncertain, n_draws)), years)
}

with_death_rates <- function(values, years) {
  values$deaths <- values$entanglements * values$fatal / years
  values$percent <- 100 * values$deaths / values$abundance
  list2DF(values)
}

describe_mortality_inputs <- function(inputs, years) {
  stratum <- inputs$entanglements$stratum
  sprintf(
    "From %s entanglements%s in %s, %s fatal, and an abundance of %s.",
    format_number(inputs$entanglements$estimate),
    if (is.null(stratum)) "" else sprintf(" (%s)", stratum),
    paste(format_number(years), if (years == 1) "year" else "years"),
    format_percent(inputs$fatal$estimate), format_number(inputs$abundance$estimate)
  )
}

count_paired_draws <- function(inputs, default) {
  supplied <- lengths(lapply(inputs, `[[`, "draws"))
  supplied <- supplied[supplied > 0]
  if (length(unique(supplied)) > 1) {
    stop_cetastat(c(
      "The draws cannot be paired: {.arg {names(supplied)}} have {supplied} of them.",
      i = "Give vectors of one length."
    ), "argument")
  }
  if (length(supplied) > 0) supplied[[1]] else default
}

against_limit <- function(quantity, estimates, draws, limit, level) {
  values <- draws[[quantity]]
  points <- stats::quantile(values, c(0.5, interval_probs(level)), names = FALSE)
  p_exceed <- mean(values > limit)
  data.frame(quantity,
    estimate = estimates[[quantity]], median = points[1], lcl = points[2], ucl = points[3],
    limit, p_exceed, mc_se = sqrt(p_exceed * (1 - p_exceed) / length(values))
  )
}
