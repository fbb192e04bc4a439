#' Yearly deaths, and the chance that they pass a limit
#'
#' Turns entanglements into deaths a year, and compares them with two limits: the potential
#' biological removal ([pbr()]) and a percentage of abundance.
#'
#' Deaths a year are `entanglements * fatal / (detected * years) + other_deaths`. Whales that die
#' after their release are not counted. PBR is one number, since its minimum abundance already
#' allows for the error in abundance.
#'
#' @section Uncertainty:
#' Each input is drawn independently.
#'
#' | Input | Draws |
#' |---|---|
#' | a table of yearly counts | a rate of Gamma(total + 1/2, years) |
#' | a result of [extrapolate_interviews()] | gamma; valid when no whale was reported, too |
#' | a result of [chapman()] | P(draw >= N) = P(at least `m2` duplicates among N), times `scale` |
#' | an estimate with a CV, or from [estimate_abundance()] | log-normal, with it as the median |
#' | a result of [bootstrap_abundance()] | its replicates, reused in turn |
#' | a share of counted cases | Beta(yes + 1/2, no + 1/2) |
#' | a share with a CV | the same, for as many cases as would give that CV |
#' | one number, or a result of [chapman_lower_bound()] | fixed |
#' | a vector of draws | as given, paired by position; their median is the estimate |
#'
#' The interviews' gamma has mean \eqn{y + w/2} and variance \eqn{u + w^2/2}, for an estimate
#' \eqn{y} with variance \eqn{u} and largest weight \eqn{w}, and is stretched if \eqn{u} has under
#' 30 degrees of freedom. Two lists, interviews and surveys bring their own limits to the intervals.
#' Yearly counts and shares bring the quantiles of their draws, which are too close when cases are
#' few: a warning then gives the exact interval.
#'
#' A vector is always draws of one number. One with a value for each of the `years` is refused, and
#' any other of fewer than 100 gives a warning.
#'
#' @section Minima:
#' Some entanglements are only a minimum, and then so are the deaths and the chances:
#' - yearly counts without `detected` (give `detected = 1` if every case is found);
#' - a result of [chapman_lower_bound()];
#' - a range of Chapman estimates, of which the smallest is used (pass one row to use another);
#' - a table with an `estimate` and its `variance` but not the lists' `n1`, `n2` and `m2`, whose
#'   long tail cannot be drawn (give any other estimate as `c(estimate = , cv = )`);
#' - a total of interviews that leaves out some vessels.
#'
#' @param entanglements (`data.frame` or `numeric`) The whales entangled in `years`: a table with a
#'   row for each `year` and its `entanglements`; a result of [extrapolate_interviews()],
#'   [chapman()], [chapman_lower_bound()] or [match_incidents()]; one number;
#'   `c(estimate = , cv = )`; or draws.
#' @param years (`numeric(1)`) The years that `entanglements` covers. For interviews this is how
#'   far back fishers were asked to recall. Yearly counts need none.
#' @param fatal (`numeric` or `entanglement_shares`) The fraction that die: one number,
#'   `c(dead = , known = )`, `c(dead = , alive = )`, `c(estimate = , cv = )`, a result of
#'   [entanglement_shares()], or draws.
#' @param detected (`numeric` or `NULL`) The share of entanglements that are found: numbers as for
#'   `fatal`, `c(found = , known = )` or `c(found = , missed = )`. Two lists and interviews correct
#'   for missed cases already, so with them it gives a warning.
#' @param other_deaths (`numeric`) The deaths a year from people's other doings, such as ship
#'   strikes, found or not: one number, `c(estimate = , cv = )`, or draws.
#' @param region (`character(1)` or `NULL`) The row of an abundance result to use. By default it is
#'   the one for the entanglements' stratum, and it is an error if strata have no such row.
#' @param cv (`numeric(1)` or `NULL`) The CV of `abundance`, when that is one number. Without it
#'   the number counts as exact.
#' @param stratum (`character(1)` or `NULL`) The row of an extrapolation to use, by default its
#'   total. Letter case and spaces are ignored. `abundance` must be for the same waters.
#' @param species (`character(1)` or `NULL`) The species, where `entanglements` or `fatal` holds
#'   several.
#' @param limit_percent (`numeric(1)`) The limit on yearly deaths, as a percentage of abundance.
#' @param level (`numeric(1)`) The level of the equal-tailed intervals.
#' @param n_draws (`integer(1)`) The number of draws. Draws that you supply set it.
#' @param threads (`integer(1)` or `NULL`) Accepted as by all random work, but these draws come
#'   from R's generator and take one thread.
#' @inheritParams pbr
#' @inheritParams cetastat-parallel
#' @return A data frame of class `entanglement_mortality`. Its first row is all deaths a year,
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
#'
#' # Cases on record, of which about a third are found, and ship strikes
#' cases <- data.frame(year = 2019:2023, entanglements = c(6, 7, 5, 8, 7))
#' mortality(cases,
#'   fatal = 0.75, abundance = c(estimate = 4000, cv = 0.2), detected = c(found = 36, known = 100),
#'   other_deaths = c(estimate = 3, cv = 0.5), n_draws = 10000, seed = 1
#' )
#' @export
mortality <- function(entanglements, years, fatal, abundance, cv = NULL, stratum = NULL,
                      species = NULL, r_max = 0.04, recovery = 0.5, limit_percent = 1,
                      level = 0.95, n_draws = 100000, seed = NULL, threads = NULL,
                      detected = NULL, other_deaths = 0, region = NULL) {
  resolve_threads(threads)
  read <- read_deaths(entanglements, years, fatal, detected, other_deaths, stratum, species)
  inputs <- with_abundance(read, abundance, cv, region)
  removal <- pbr_table(inputs$abundance, r_max, recovery)
  deaths <- uncertain_deaths(inputs, read$years, n_draws, resolve_seed(seed))
  compared <- compare_deaths(deaths, removal$pbr, limit_percent, level)
  new_entanglement_table(compared$table, "entanglement_mortality",
    heading = c(
      sprintf(
        "Deaths a year against PBR, and as a percentage of abundance (%s intervals)",
        format_percent(level, 4)
      ),
      describe_death_inputs(inputs, deaths$years),
      sprintf("The recovery factor is %s.", format_number(recovery))
    ),
    cautions = c(compared$cautions, r_max_caution(r_max)), call = match.call(), seed = deaths$seed,
    inputs = inputs, years = deaths$years, n_draws = deaths$n_draws, level = level, pbr = removal
  )
}
