#' Project a stock: will it decline, will it recover, and when?
#'
#' Simulates a stock's future under each of several cuts in deaths. The projection allows for growth
#' that slows as the stock nears its carrying capacity, for chance in births and deaths, and for the
#' uncertainty of every input.
#'
#' @section The model:
#' As in Wade (1998),
#' \deqn{N_{t+1} = N_t + r_{max} N_t (1 - (N_t / K)^\theta) - D_t}{
#'   N[t + 1] = N[t] + r_max N[t] (1 - (N[t] / K)^theta) - D[t]}
#' Here \eqn{N} is the abundance and \eqn{K} is the carrying capacity. The deaths \eqn{D_t}{D[t]}
#' are those in gear times `1 - cut`, plus the other deaths that people cause. If they are a
#' constant share \eqn{h} of the stock, it settles at
#' \eqn{K (1 - h / r_{max})^{1 / \theta}}{K (1 - h / r_max)^(1 / theta)}. There are no ages, and no
#' lasting change in the sea, so the true future is less certain than its interval.
#'
#' Each run draws the abundance, the deaths, the cut and \eqn{K}, and then each year's births and
#' deaths, as Poisson counts. If you supply draws of several inputs, the first of each are used
#' together, and so on. Every option has the same draws.
#'
#' A stock has **declined** if it is smaller than it is today. It has **recovered** if it has not
#' declined, and is above the size at which it is most productive,
#' \eqn{K (1 + \theta)^{-1 / \theta}}{K (1 + theta)^(-1 / theta)}, which is half of \eqn{K} by
#' default. A stock that is falling today has not recovered in year 0 either. The years to recovery
#' are those until it passes that size and stays there to the end.
#'
#' @section Carrying capacity:
#' \eqn{K} is seldom known. Give `capacity` or `depletion`, best as a range. The projection is then
#' repeated at both ends of the range, or at half and at twice a single value, to show how much the
#' answer depends on it.
#'
#' With neither, there is no chance of recovery to give, and `p_recovered` is `NA`. The stock then
#' keeps to one rate of growth. That is the observed rate if there is one. Otherwise it is half of
#' `r_max`, as PBR assumes, less the deaths. That shows whether it falls or rises, but a rise lasts
#' only while there is room for it.
#'
#' @section Observed growth:
#' Without `growth`, healthy growth is assumed. For a declining stock that is wrong, so give its
#' observed `growth`. Today's deaths are already part of that growth, so a cut adds back only the
#' deaths that it prevents. Growth slows as the stock nears \eqn{K}, but never quickens as it
#' shrinks, since whatever holds it back today may go on doing so. A warning says when `growth` and
#' `r_max` disagree.
#'
#' @section Good and bad years:
#' Each year's growth is multiplied by a log-normal with median 1. Its SD is `sd_growth`, less the
#' part that chance births and deaths already give. The animals lost in a bad year stay lost. So
#' `sd_growth` differs from the `sd_years` of [abundance_trend()], which is the scatter about a line
#' to which the stock returns.
#'
#' By default each run draws `sd_growth` from the whole series behind the trend. It measures how
#' much the changes from survey to survey vary, beyond what the surveys' errors explain. It is at
#' most 0.1, since wider swings are seldom due to births and deaths. The years that gave the trend
#' may themselves have been good or bad, so each run's mean growth is made less certain to match.
#' With no series, there are no good or bad years unless you give `sd_growth`. That of North
#' Atlantic right whales is about 0.04.
#'
#' @section Best cases:
#' Where the deaths are only a minimum (see [mortality()]), or another check of [assess_stock()] has
#' failed, the projection is a best case, and says so wherever it is shown. It can show that a stock
#' is in trouble, but never that it is safe. The check for a decline is the exception, because the
#' projection shows that decline itself.
#'
#' @param abundance (`stock_assessment`, `entanglement_mortality`, or as for [pbr()]) The size of
#'   the stock today. A result of [mortality()] brings its deaths and `r_max` too. One of
#'   [assess_stock()] also brings its options, capacity and growth, unless you give others.
#' @param deaths (`numeric` or `entanglement_mortality`) The deaths a year in gear: one number,
#'   `c(estimate = , cv = )`, draws, a named list of those by source, or a result of [mortality()].
#' @param cut (`numeric`, `list`, `matrix` or `rule_comparison`) The share of the deaths in gear
#'   that each option prevents, named by its label. To give draws of an option's cut, make them an
#'   element of a list or a column of a matrix. A vector of 100 or more unsorted numbers is also
#'   taken as draws of one cut. The options of [compare_rules()] are set beside `"No new rule"`.
#' @param years (`integer(1)`) The years to project, up to 10,000.
#' @param capacity,depletion (`numeric` or `NULL`) The carrying capacity \eqn{K}, or today's share
#'   of it: one number, a uniform range `c(low, high)`, `c(estimate = , cv = )` or draws. Give one
#'   at most.
#' @param theta (`numeric(1)`) The shape of density dependence. Above 1, it sets in later.
#' @param removals (`character(1)` or `pbr_removals`) With `"rate"`, the same share of the stock
#'   dies each year as today, as when the same gear meets a changing stock. With `"number"`, the
#'   same number dies. With [pbr_removals()], surveys set the deaths in gear, and `deaths` is needed
#'   only for `growth`.
#' @param stochastic (`logical(1)`) Whether births and deaths come by chance.
#' @param growth (`abundance_trend`, `numeric` or `NULL`) The yearly growth that has been observed,
#'   where 1 is no change: a result of [abundance_trend()], or numbers as for `capacity`. By default
#'   it is that of `abundance`, if that is an open mark-recapture fit or a series of surveys.
#' @param survival (`numeric(1)`) Yearly survival from natural causes. It sets only how many births
#'   and deaths are left to chance.
#' @param region (`character(1)` or `NULL`) The row of an abundance result to use.
#' @param n_draws (`integer(1)`) The least number of runs. It is raised to use each draw that you
#'   supply equally often.
#' @param sd_growth (`numeric(1)` or `NULL`) The SD of the stock's growth from year to year, on the
#'   log scale. By default it is that of the trend, or 0 if `stochastic` is `FALSE`.
#' @inheritParams mortality
#' @inheritParams cetastat-parallel
#' @return A data frame of class `stock_projection`, with a row for each option's `label` and each
#'   `year` from 0: the median `abundance`, its `lcl` and `ucl`, and the chances `p_decline` and
#'   `p_recovered`. See [projection-methods] for its summary and plots.
#' @references Wade, P. R. (1998) Calculating limits to the allowable human-caused mortality of
#'   cetaceans and pinnipeds. *Marine Mammal Science* 14, 1-37.
#' @family future
#' @examples
#' future <- project_stock(c(estimate = 695, cv = 0.3), c(estimate = 18, cv = 0.25),
#'   cut = c(0, 0.5), depletion = c(0.3, 0.6), n_draws = 1000, seed = 1, threads = 1
#' )
#' future
#' plot(future)
#'
#' # A stock that is falling by 1% to 3% a year
#' project_stock(c(estimate = 380, cv = 0.03), 15,
#'   cut = c(0, 0.5, 0.9), capacity = 5000, growth = c(0.97, 0.99), n_draws = 1000, seed = 1,
#'   threads = 1
#' )
#' @export
project_stock <- function(abundance, deaths, cut = 0, years = 50, capacity = NULL, depletion = NULL,
                          r_max = 0.04, theta = 1, removals = "rate", stochastic = TRUE,
                          other_deaths = 0, growth = NULL, survival = 0.96, cv = NULL,
                          region = NULL, level = 0.95, n_draws = 10000, seed = NULL,
                          threads = NULL, sd_growth = NULL) {
  given <- with_credited_cut(given_arguments(names(formals()), environment()))
  threads <- resolve_threads(threads)
  stock <- projected_stock(given)
  asked <- projection_arguments(given, stock$brought, mget(c("cut", "r_max")))
  model <- projection_model(years, asked$r_max, theta, removals, stochastic, survival, level, seed)
  model$sd_growth <- if (!is.null(sd_growth)) {
    check_number(sd_growth, min = 0, max = 1)
  } else if (!stochastic) {
    0
  }
  options <- read_cuts(asked$cut)
  room <- read_capacity(asked[["capacity"]], asked[["depletion"]], stock$deaths$inputs$abundance)
  observed <- read_growth(asked[["growth"]])
  minimum <- any(vapply(stock$deaths$inputs, is_minimum, NA))
  is_partial <- any(stock$brought$share_of_time < 1)

  draws <- draw_runs(stock$deaths, room, observed, options$cuts, n_draws, model)
  runs <- run_projection(draws, room$quantity, draws$room, model, threads)
  cautions <- merge_cautions(
    stock$cautions, options$cautions, room$cautions, observed$cautions,
    r_max_caution(model$r_max), growth_caution(draws, room$quantity, model),
    if (minimum) raise_caution("best_case", is_observed = !is.null(observed)),
    if (is_partial) raise_caution("deaths_abroad")
  )
  accepted <- stock$brought$accepted
  blocks <- blocks_among(c(stock$cautions, observed$cautions))
  new_result(projection_table(runs), "stock_projection", match.call(), model$seed,
    outcome = projection_outcome(runs, model), ends = project_ends(room, draws, model, threads),
    model = model[names(model) != "sd_growth"], growth = observed$estimate,
    sd_growth = sqrt(mean(draws$sd^2)), n_runs = nrow(draws$stock),
    best_case = any(minimum, is_partial, !names(blocks) %in% accepted),
    cautions = c(cautions, hopeful_cuts_caution(stock[["options"]], accepted))
  )
}

#' Deaths that follow the potential biological removal
#'
#' For [project_stock()], to try the US rule as Wade (1998) did. Every few years a log-normal survey
#' sets a new [pbr()], and each year's deaths are normal around it. [tune_recovery()] finds the
#' recovery factor at which the rule meets a goal.
#'
#' @param cv (`numeric(1)`) The CV of each survey.
#' @param every (`integer(1)`) The years from one survey to the next. The first is in year 0.
#' @param deaths_cv (`numeric(1)`) The CV of the deaths around the PBR.
#' @param percentile (`numeric(1)`) The quantile of the estimate that is taken as the minimum
#'   abundance. At 0.5 it is the estimate itself.
#' @param deaths_bias (`numeric(1)`) The true deaths over those that are estimated. At 2, half of
#'   them go unseen, so twice the limit die.
#' @param abundance_bias (`numeric(1)`) The mean of the surveys' estimates over the true abundance.
#' @inheritParams pbr
#' @return A `pbr_removals`, for the argument `removals`.
#' @family future
#' @examples
#' # Wade's base case: is a stock at 30% of its capacity above half of it after 100 years?
#' wade <- project_stock(3000,
#'   capacity = 10000, years = 100, removals = pbr_removals(cv = 0.2, recovery = 1),
#'   stochastic = FALSE, n_draws = 1000, seed = 1, threads = 1
#' )
#' summary(wade)$p_recovered
#' @export
pbr_removals <- function(cv, every = 4, recovery = 0.5, deaths_cv = 0.3, percentile = 0.2,
                         deaths_bias = 1, abundance_bias = 1) {
  check_number(cv, min = 0, max = 10)
  check_number(recovery, min = 0.1, max = 1)
  check_number(deaths_cv, min = 0, max = 10)
  check_number(percentile, above = 0, below = 1)
  check_number(deaths_bias, above = 0, max = 1000)
  check_number(abundance_bias, above = 0, max = 1000)
  every <- check_integer(every)
  structure(mget(names(formals())), class = "pbr_removals")
}

#' @export
print.pbr_removals <- function(x, ...) {
  writeLines(strwrap(describe_removals(x), getOption("width")))
  invisible(x)
}

#' The checked settings of a projection
#' @inheritParams project_stock
#' @noRd
projection_model <- function(years, r_max, theta, removals, stochastic, survival, level, seed) {
  if (!inherits(removals, "pbr_removals")) check_choice(removals, c("rate", "number"))
  check_number(survival, min = 0.5, max = 1)
  list(
    years = check_integer(years, max = 10000), r_max = check_number(r_max, above = 0, below = 1),
    theta = check_number(theta, min = 0.01, max = 20), recovered = (1 + theta)^(-1 / theta),
    removals = removals, turnover = if (check_flag(stochastic)) 1 - survival,
    level = check_level(level), seed = resolve_seed(seed)
  )
}
