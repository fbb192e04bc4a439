#' Bycatch from observers' trips
#'
#' Scales the animals that observers saw taken up to the effort of the whole fleet, year by year.
#' Given a formula it uses the ratio estimator in each stratum, and given a count fit it predicts
#' the effort that nobody observed. The interval is valid even when few animals were seen, or none.
#'
#' The result goes into [assess_stock()], [mortality()] and [project_stock()] as a source of deaths.
#' It is taken there as the mean of its last five years, or of `years`, and every take is a death
#' unless you give `fatal`.
#'
#' @section The ratio estimator:
#' In a stratum and year, \eqn{n} observed trips have takes \eqn{y_i} and effort \eqn{x_i}, and the
#' fleet's effort is \eqn{X}. With the rate \eqn{r = \sum y_i / \sum x_i} and the share observed
#' \eqn{f = \sum x_i / X}, the estimate is \eqn{rX} and its variance is
#' \deqn{\frac{1 - f}{f^2} \frac{n}{n - 1} \sum (y_i - r x_i)^2.}
#' That gives `cv`. `cv_rate` leaves out \eqn{1 - f}, as NOAA's published CVs do. A trip that spans
#' strata is one sampling unit, and a trip's name may recur in another year.
#'
#' @section The interval:
#' Takes are rare and come in groups, so an interval from the CV is too short, and runs from 0 to 0
#' when nothing was seen. Here the interval is built from the trips that had a take. Each stands for
#' an unknown number of trips like it that nobody observed. That number is geometric, and its mean
#' is the unobserved effort divided by the observed. The takes of all those unobserved trips are
#' given a gamma distribution, with the mean and variance of their sum.
#'
#' The upper limit, and any verdict, allow for one more trip with a take that observers missed, in
#' the least observed stratum (Fay and Feuer 1997). That trip is given twice the largest take of any
#' trip in the years that are assessed, or somewhat less if over 20 trips had a take. It is never
#' given under 3 animals, nor under twice the usual take in all years. If under five trips had a
#' take, they say little about the size of groups, so give `group_size` if you know that groups can
#' be larger.
#'
#' @section Strata and years with no observer:
#' These are never taken as 0. Each takes its rate from the first of these that was observed:
#' 1. the same stratum within two years, and then within eight;
#' 2. the same year, dropping the formula's columns one by one from the right;
#' 3. all strata within two years, and then within eight.
#'
#' The interval allows for the error that strata share when one borrows from another. It also allows
#' for a borrowed rate to be wrong by as much as the observed strata differ, and by a CV of at least
#' 0.5. If there is nothing to borrow, that year is a minimum, with no upper limit.
#'
#' @section From a model:
#' Fit the observed rows with [zip_fit()], with effort as an offset, as in
#' `bycatch ~ area + rw(year) + (1 | trip) + offset(log(net_km))`. Rare takes seldom tell zero
#' inflation from scatter, so `availability = NULL` and `family = "negbin"` are a good start.
#'
#' `fleet` needs the model's covariates, and may have a row for each haul or for many like hauls.
#' The effort that was observed is subtracted from the rows of `fleet` that are most like it, since
#' its takes are known. For the rest, each posterior draw gives the expected takes, and a count is
#' drawn around that, in groups of the usual size. Vessels and years that the model never saw are
#' drawn afresh, and a random intercept whose column `fleet` lacks is averaged over. The draws of
#' single rows are never stored, so a large fleet needs little memory. The estimate is the posterior
#' mean, in which no draw counts for more than ten times the median.
#'
#' An area or a vessel that would have had five observed trips by chance, and had none, may be
#' unlike the rest. It counts as a stratum that observers avoid, in the checks below.
#'
#' A model may have too little scatter, or miss a rise. As a safeguard, an upper limit is also found
#' from the observed trips of those years, as in the section on the interval, with each trip
#' weighted as the model weights it. The higher of the two limits is used.
#'
#' @section Checks:
#' No stock is cleared on an estimate that may be too low. [blocks] says what to do about each of
#' these checks.
#'
#' | `kind` | It fails when |
#' |---|---|
#' | `minimum` | Some fishing has no rate, of its own or borrowed. |
#' | `unobserved` | Over half the effort has a borrowed rate. |
#' | `unobserved` | Over a tenth is in strata that observers avoid, or beyond a model's range. |
#' | `untypical` | Observed trips are unlike the fleet's in another column of both tables. |
#' | `effort` | An observed row has over 200 times the usual effort, as if in another unit. |
#' | `bycatch_model` | A model expects clearly fewer takes than observers saw in those years. |
#' | `convergence` | A model's chains have not converged. |
#'
#' Nothing in these tables can show that crews fish differently when they are watched, or that
#' animals drop out of the net unseen. Allow for those with `detected` in [assess_stock()].
#'
#' @param formula (`formula`) The column of takes, and any columns that make strata besides the
#'   year: `bycatch ~ area + season`, or `bycatch ~ 1`. The left side may be a sum, as `dead +
#'   injured` is.
#' @param observed (`data.frame`) A row for each observed haul, set or trip, including those with no
#'   take. It is of one species, and each row's effort is that row's alone.
#' @param fleet (`data.frame`) All the fleet's effort, observed or not, by year and stratum. Finer
#'   rows are added up. A column `cv` or `se` gives the error of each row's effort.
#' @param effort (`character(1)` or `NULL`) The column of effort, in one unit in both tables. If
#'   `observed` lacks it, each of its rows is one unit, or each trip if the column counts trips. By
#'   default it is a column with a name such as `effort`, `sets` or `hauls`. With a fit, it is the
#'   column in the offset, or else the number of hauls that a row of `fleet` stands for.
#' @param trip (`character(1)` or `NULL`) The column that names each row's trip. By default it is a
#'   column with a name such as `trip`, and without one each row is a trip.
#' @param year (`character(1)`) The column of years or dates in both tables. If neither has one, the
#'   result is one total, and [assess_stock()] asks for its `years`.
#' @param watched (`character(1)` or `NULL`) The column of the share of each haul that the observer
#'   saw, which scales its effort. By default it is any column `watched`. A model must have it in
#'   its offset.
#' @param ... (`any`) Not used. The arguments after it must be named.
#' @param effort_cv (`numeric(1)`) The CV of the fleet's effort. Its errors are taken to go the same
#'   way in all strata and years.
#' @param pool (`logical(1)`) Whether a stratum with no observer borrows a rate. If not, its year is
#'   a minimum.
#' @param group_size (`numeric(1)` or `NULL`) The animals in the take that observers may have
#'   missed, in place of the rule above. It is raised to the usual size of the takes that were seen.
#' @param level (`numeric(1)`) The level of the intervals.
#' @param fit (`zip_fit`) A count model of the observed rows.
#' @param response (`character(1)` or `NULL`) The response that is the takes, if the fit has
#'   several.
#' @inheritParams cetastat-parallel
#' @return A `bycatch_estimate`. See [bycatch-methods] for its tables and plot.
#' @references Fay, M. P. and Feuer, E. J. (1997). Confidence intervals for directly standardized
#'   rates: a method based on the gamma distribution. Statistics in Medicine 16, 791-801.
#' @family bycatch
#' @examples
#' bycatch <- estimate_bycatch(porpoises ~ area, simulated_hauls, simulated_fleet, "net_km")
#' bycatch
#' plot(bycatch)
#' assess_stock(c(estimate = 9000, cv = 0.25), bycatch, n_draws = 10000, seed = 1)
#'
#' fit <- zip_fit(porpoises ~ area + pingers + offset(log(net_km * watched)), simulated_hauls,
#'   availability = NULL, family = "negbin", n.iter = 1000, seed = 1
#' )
#' estimate_bycatch(fit, simulated_fleet, seed = 1)
#' @export
estimate_bycatch <- function(...) {
  stop_if_missing(...length() == 0, "formula")
  named <- which(...names() %in% c("formula", "fit"))
  UseMethod("estimate_bycatch", ...elt(c(named, 1)[1]))
}

#' @export
estimate_bycatch.default <- function(formula, ...) {
  check_argument(FALSE, formula, "a formula such as bycatch ~ area, or a fit from zip_fit()")
}

#' @rdname estimate_bycatch
#' @export
estimate_bycatch.formula <- function(formula, observed, fleet, effort = NULL, trip = NULL,
                                     year = "year", watched = NULL, ..., effort_cv = 0, pool = TRUE,
                                     group_size = NULL, level = 0.95, seed = NULL, threads = NULL) {
  check_no_dots(...)
  stop_if_missing(missing(observed), "observed")
  stop_if_missing(missing(fleet), "fleet")
  check_flag(pool)
  sides <- bycatch_formula(formula)
  inputs <- list(observed, fleet)
  call <- match.call()
  with_raised_cautions({
    observed <- as_table(observed, unlist(sides), strict = FALSE)
    fleet <- as_table(fleet, optional = sides$strata, strict = FALSE)
    roles <- observer_roles(observed, fleet, sides$takes, sides$strata, trip, year, watched)
    effort <- ratio_effort(observed, fleet, roles, effort, effort_cv)
    joined <- join_effort(observed, fleet, roles, effort)
    steps <- if (pool) pool_steps(roles$strata)
    joined[c("cells", "pools")] <- pool_cells(joined$cells, joined$strata, steps)
    typical <- compare_with_fleet(observed, fleet, joined, c(unlist(roles), effort$name))
    new_bycatch(joined, typical, group_size, level, call, from = inputs)
  })
}

#' The columns of `takes` and of `strata` that a formula names
#' @inheritParams estimate_bycatch
#' @noRd
bycatch_formula <- function(formula) {
  check_formula_size(formula)
  is_plain <- length(formula) == 3 && length(all.vars(formula[[2]])) > 0 &&
    sum(all.names(formula[[2]]) == "+") == length(all.vars(formula[[2]])) - 1 &&
    all(functions_called(formula[[2]]) == "+") &&
    all(functions_called(formula[[3]]) %in% c("+", "*", ":", "("))
  if (!is_plain) {
    stop_formula(
      deparse1(formula), "It must name only columns: the takes, and then those of the strata.",
      "Write bycatch ~ area + season, or bycatch ~ 1. For covariates, give a fit from zip_fit()."
    )
  }
  list(takes = all.vars(formula[[2]]), strata = all.vars(formula[[3]]))
}

#' @param joined (`list`) From `join_effort()` and `pool_cells()`, with any `model`.
#' @param typical (`list`) From `compare_with_fleet()`.
#' @inheritParams estimate_bycatch
#' @inheritParams new_result
#' @noRd
new_bycatch <- function(joined, typical, group_size, level, call, ...) {
  check_level(level)
  if (!is.null(group_size)) check_number(group_size, min = 1)
  usual <- usual_size(by_trip(joined$parts$take, joined$parts$trip))
  x <- c(joined[setdiff(names(joined), "rows")], list(
    usual_size = usual, group_size = group_size, cv_between = cv_between_cells(joined$cells, usual),
    level = level, checked = c(
      "unobserved", if (typical$checked) "untypical",
      if (!is.null(joined$model)) c("convergence", "bycatch_model")
    )
  ))
  x$table <- bycatch_table(x, unique(x$cells$year))
  recent <- period_cautions(x, recent_years(x$table$year))
  cautions <- signal_cautions(c(
    outsized_effort_caution(joined$rows), pooled_caution(x), unpooled_caution(x, x$cells),
    recent[caution_field(recent, "type") != "unpooled_strata"], typical$cautions
  ))
  new_result(x, "bycatch_estimate", call, ..., cautions = cautions)
}
