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
#' Each source is one of these. Its uncertainty is carried into the deaths by drawing many values
#' from the distribution that the table names.
#'
#' | Source | How it is drawn |
#' |---|---|
#' | a table of `year` and `entanglements`, or `deaths` | as a count: Gamma(total + 1/2) |
#' | a table of cases, with `year` and `share_of_death` | the same, of the shares' total |
#' | one number, which is a count of cases | the same, as a table of one row would be |
#' | a table of `year` and `estimate`, with an error | log-normal, with the years' errors added |
#' | `c(estimate = , cv = )` | log-normal, with that median; `cv = 0` is exact |
#' | a result of [extrapolate_interviews()] | gamma; valid when no whale was reported, too |
#' | a result of [estimate_bycatch()] | as its interval is, for its last five years or `years` |
#' | a result of [deaths_by_cause()] | its own draws, for each cause that is not natural |
#' | a result of [chapman()] | as its exact interval is (see below), times its `scale` |
#' | a result of [chapman_lower_bound()] | not at all: it is one number, and a minimum |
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
#' If a table has over five years, and its last five clearly have more cases, only those five are
#' used.
#'
#' @section How the draws are made:
#' Yearly counts often vary more than Poisson counts would. Their mean is then given the variance
#' that they show, and its distribution is widened, as Student's t is, because a few years give only
#' a rough variance. If several sources have their bad years together, their total has the variance
#' of their yearly sums.
#'
#' For two lists, the chance of a draw of N or more is the chance that N whales would give at least
#' the `m2` duplicates that were found.
#'
#' A share of counted cases, for `fatal` or `detected`, is drawn from Beta(yes + 1/2, no + 1/2). A
#' share with a CV is drawn the same way, for as many cases as would give that CV. The interviews'
#' gamma has mean \eqn{y + w/2} and variance \eqn{u + w^2/2}, for an estimate \eqn{y} with variance
#' \eqn{u} and largest weight \eqn{w}, and is widened if \eqn{u} has under 30 degrees of freedom.
#'
#' @section Exact limits:
#' The share of those draws that pass a limit is `p_exceed`. It can be too low when cases are few.
#' Suppose that a stock is exactly at its limit, at which 1.93 cases are expected. No case is found
#' 15% of the time, and `p_exceed` would then clear the stock.
#'
#' So decisions rest on `p_exact` instead. It and the interval come from the same draws, moved out
#' to exact confidence limits. A count then allows for one more case than was seen, and several
#' counts share that one case. Interviews allow for two more vessels that each met many whales,
#' since a survey that misses such vessels shows no sign of them.
#'
#' @section Minima:
#' Some estimates of entanglements are only a minimum. The deaths and the chances are then minima
#' too, and cannot clear a stock (see [blocks]). That is so for:
#' - counts without `detected` (give `detected = 1` if every case is found);
#' - a result of [chapman_lower_bound()];
#' - a range of Chapman estimates, of which the smallest is used (pass one row to use another);
#' - a table of two lists that has lost its `n1`, `n2` and `m2`, whose long tail cannot be drawn;
#' - a total of interviews that leaves out some vessels;
#' - an estimate of 0 with a CV.
#'
#' @section The year of the abundance:
#' If both the abundance and the deaths have a year, the stock is judged in the last year of the
#' deaths. An older abundance is carried forward to that year if the stock's trend is known, but it
#' is never raised. If a series of abundances runs on past the deaths, the smaller of two is used:
#' that of the last year of the deaths, and the latest.
#'
#' @param entanglements (`data.frame`, `numeric` or `list`) The whales entangled in `years`: one
#'   source, or several. See below.
#' @param years (`numeric` or `list`) The years that `entanglements` covers: their number, or the
#'   calendar years, such as `2020:2024`. For interviews this is how far back fishers were asked to
#'   recall. A table of years needs none. With several sources, each of `years`, `fatal` and
#'   `detected` may be one value for all of them, or a list that is named by source.
#' @param fatal (`numeric`, `entanglement_shares` or `list`) The fraction that die: one number,
#'   `c(dead = , known = )`, `c(dead = , alive = )`, `c(estimate = , cv = )`, a result of
#'   [entanglement_shares()], or draws. For a result of [estimate_bycatch()] it is 1 unless given.
#' @param detected (`numeric`, `detected_share`, `list` or `NULL`) The share of entanglements that
#'   are found: numbers as for `fatal`, `c(found = , known = )`, `c(found = , missed = )` or a
#'   result of [detected_share()]. Two lists and interviews correct for missed cases already, so
#'   with them it gives a warning.
#' @param other_deaths (`numeric`, `data.frame` or `list`) The other deaths that people cause, such
#'   as ship strikes, from one source or several. A number is taken as all the deaths of a year,
#'   found or not, and one with no CV is exact. A table is read as for `entanglements`, with every
#'   case a death.
#' @param region (`character(1)` or `NULL`) The row of an abundance result to use. By default it is
#'   the total or, if the entanglements are those of one stratum, the row of the same name. It is an
#'   error if the abundance has strata but no such row.
#' @param stratum (`character(1)` or `NULL`) The row of an extrapolation to use, by default its
#'   total. Letter case and spaces are ignored. `abundance` must be for the same waters.
#' @param species (`character(1)` or `NULL`) The species, where `entanglements` or `fatal` holds
#'   several.
#' @param limit_percent (`numeric(1)`) The limit on yearly deaths, as a percentage of abundance.
#' @param level (`numeric(1)`) The level of the equal-tailed intervals.
#' @param n_draws (`integer(1)`) The number of draws. Draws that you supply set it.
#' @param threads (`integer(1)` or `NULL`) It has no effect here, because these draws take one
#'   thread.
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
