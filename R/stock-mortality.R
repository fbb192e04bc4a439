#' Yearly deaths, and the chance that they pass a limit
#'
#' Turns entanglements into deaths a year, and compares them with two limits: the potential
#' biological removal ([pbr()]) and a percentage of abundance.
#'
#' Deaths come from one source or from several, such as fisheries and ship strikes, which are added
#' up draw by draw. A source's deaths a year are `entanglements * fatal / (detected * years)`. PBR
#' is one number, since its minimum abundance already allows for the error in abundance.
#'
#' @section Sources:
#' Each source is one of these.
#'
#' | Source | How it is drawn |
#' |---|---|
#' | a table of `year` and `entanglements`, or `deaths` | as a count: Gamma(total + 1/2) |
#' | a table of cases, with `year` and `share_of_death` | the same, of the shares' total |
#' | one number | the same, as a table of one row would be |
#' | a table of `year` and `estimate`, with an error | log-normal, with the years' errors added |
#' | `c(estimate = , cv = )` | log-normal, with that median; `cv = 0` is exact |
#' | a result of [extrapolate_interviews()] | gamma; valid when no whale was reported, too |
#' | a result of [estimate_bycatch()] | as its interval is, for its last five years or `years` |
#' | a result of [deaths_by_cause()] | its own draws, for each cause that is not natural |
#' | a result of [chapman()] | P(draw >= N) = P(at least `m2` duplicates among N), times `scale` |
#' | a result of [chapman_lower_bound()] | fixed |
#' | a vector of 100 or more draws | as given, paired by position with any other such vector |
#'
#' For several sources, give a named list of those, a named vector such as
#' `c(gillnet = 3, trawl = 1)`, or one table with a column `source`. A logical column `gear` in that
#' table says which sources a rule on gear could cut.
#'
#' Under the US rule a serious injury counts for a share of a death, often 0.75. Give each case's
#' share in `share_of_death`, or yearly totals that are not whole. A table of cases covers every
#' year from its first case to its last, or the `years` that you name, and needs no `fatal`.
#'
#' An error may be a `cv`, `se`, `sd`, `variance`, or the 95% limits `lcl` and `ucl`. Where a row
#' has several, the largest is used. Any other column that seems to state an error is refused.
#'
#' Yearly counts that vary more than Poisson counts have a rate with that variance, stretched for
#' its few degrees of freedom as Student's t is. Sources that share their bad years have the
#' variance of their sum. If a table has over five years and the last five are clearly the worse,
#' only those five are used.
#'
#' A share of counted cases, for `fatal` or `detected`, is drawn from Beta(yes + 1/2, no + 1/2). A
#' share with a CV is drawn the same way, for as many cases as would give that CV. The interviews'
#' gamma has mean \eqn{y + w/2} and variance \eqn{u + w^2/2}, for an estimate \eqn{y} with variance
#' \eqn{u} and largest weight \eqn{w}, and is stretched if \eqn{u} has under 30 degrees of freedom.
#'
#' @section Exact limits:
#' Those draws give `p_exceed`, which can be too low when cases are few: with no case found where
#' 1.93 were expected, it would clear a stock at its limit 15% of the time. So the interval and
#' `p_exact` come from the same draws moved to exact confidence limits, and decisions rest on those.
#' A count then allows for one more case than was seen, and several counts share that one case.
#' Interviews allow for two more vessels with a clump of whales, since a survey that misses such
#' vessels shows no sign of them.
#'
#' @section Minima:
#' Some entanglements are only a minimum, and then so are the deaths and the chances:
#' - counts without `detected` (give `detected = 1` if every case is found);
#' - a result of [chapman_lower_bound()];
#' - a range of Chapman estimates, of which the smallest is used (pass one row to use another);
#' - a table of two lists that has lost its `n1`, `n2` and `m2`, whose long tail cannot be drawn;
#' - a total of interviews that leaves out some vessels;
#' - an estimate of 0 with a CV.
#'
#' @section The year of the abundance:
#' The stock is judged in the last year of the deaths, where both have a year. An older abundance is
#' carried forward by the stock's trend, if that is known, but never upward. From a series that runs
#' on past the deaths, the smaller of that year's abundance and the latest is used.
#'
#' @param entanglements (`data.frame`, `numeric` or `list`) The whales entangled in `years`: one
#'   source, or several. See below.
#' @param years (`numeric` or `list`) The years that `entanglements` covers: their number, or the
#'   calendar years, such as `2020:2024`. For interviews this is how far back fishers were asked to
#'   recall. A table of years needs none. With several sources, `years`, `fatal` and `detected` are
#'   each one for all, or a list by the sources' names.
#' @param fatal (`numeric`, `entanglement_shares` or `list`) The fraction that die: one number,
#'   `c(dead = , known = )`, `c(dead = , alive = )`, `c(estimate = , cv = )`, a result of
#'   [entanglement_shares()], or draws. For a result of [estimate_bycatch()] it is 1 unless given.
#' @param detected (`numeric`, `detected_share`, `list` or `NULL`) The share of entanglements that
#'   are found: numbers as for `fatal`, `c(found = , known = )`, `c(found = , missed = )` or a
#'   result of [detected_share()]. Two lists and interviews correct for missed cases already, so
#'   with them it gives a warning.
#' @param other_deaths (`numeric`, `data.frame` or `list`) The deaths from people's other doings,
#'   such as ship strikes: one source, or several. Numbers are all the deaths of a year, found or
#'   not, and one number is exact. A table is read as for `entanglements`, with every case a death.
#' @param region (`character(1)` or `NULL`) The row of an abundance result to use. By default it is
#'   the one for the entanglements' stratum, and it is an error if strata have no such row.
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
#'   limit is passed), `mc_se` (its Monte Carlo error) and `p_exact` (that chance by exact limits).
#'   `plot()` shows both distributions against their limits.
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
#'   other_deaths = list(strikes = c(estimate = 3, cv = 0.5)), n_draws = 10000, seed = 1
#' )
#' @export
mortality <- function(entanglements, years, fatal, abundance, cv = NULL, stratum = NULL,
                      species = NULL, r_max = 0.04, recovery = 0.5, limit_percent = 1,
                      level = 0.95, n_draws = 100000, seed = NULL, threads = NULL,
                      detected = NULL, other_deaths = 0, region = NULL) {
  resolve_threads(threads)
  check_limit_percent(limit_percent)
  check_level(level)
  read <- read_deaths(entanglements, years, fatal, detected, other_deaths, stratum, species)
  surveyed <- check_stated_cv(read_surveyed(abundance, cv, region, read))
  deaths <- new_deaths(read, surveyed, NULL, n_draws, resolve_seed(seed))
  removal <- pbr_table(deaths$inputs$abundance, r_max, recovery)
  draws <- draw_deaths(deaths)
  table <- compare_deaths(
    deaths, draws, deaths_by_side(deaths, draws), removal$pbr, limit_percent, level
  )
  new_entanglement_table(table, "entanglement_mortality",
    heading = c(
      sprintf(
        "Deaths a year against PBR, and as a percentage of abundance (%s intervals)",
        format_percent(level, 4)
      ),
      describe_death_inputs(deaths), sprintf("The recovery factor is %s.", format_number(recovery))
    ),
    cautions = c(deaths$cautions, r_max_caution(r_max)), call = match.call(), seed = deaths$seed,
    deaths = deaths, level = level, pbr = removal
  )
}
