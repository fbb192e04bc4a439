#' Assess a stock: are too many dying, and what would put it right?
#'
#' Compares yearly deaths with the potential biological removal (PBR). It then finds the cut in
#' entanglement that is needed, the input that is most worth measuring better and, if you give what
#' they need, the sites to clear of gear and the photo effort that would detect the cut.
#'
#' With `options`, it answers in order: is there a problem, which rule is enough, what does it cost,
#' what happens to the stock, and how would we know?
#'
#' @section The verdict:
#' Deaths are drawn as by [mortality()], and the limit is that of [pbr()]. The `ratio` is all
#' estimated deaths over PBR, which is the comparison that the US rule makes.
#'
#' | `verdict` | When |
#' |---|---|
#' | `"exceeds"` | `ratio` is above 1. |
#' | `"within"` | The chance that deaths exceed PBR, `p_exceed`, is at most `max_risk`. |
#' | `"uncertain"` | Otherwise. |
#'
#' Two things withhold `"within"`. Deaths that are only a minimum never earn it. And as `p_exceed`
#' can be too low when cases are few, the chance by exact confidence limits, `p_exact`, must be at
#' most `max_risk` too. Without that, no case found where 1.93 were expected would clear a stock at
#' its limit 15% of the time. For interviews, `p_exact` allows for two more vessels with a clump of
#' whales, since a survey that misses such vessels shows no sign of them.
#'
#' @section The cut:
#' The cut is the least share of entanglements to prevent for the chance that deaths exceed PBR to
#' be at most `max_risk`. Without other deaths it is `1 - PBR / q`, where `q` is the `1 - max_risk`
#' quantile of deaths, or 0 if that is negative. Where other deaths alone pass PBR with a greater
#' chance, no cut in gear is enough: `cut` is then 1, and `cut_is_enough` is `FALSE`. From a
#' minimum the cut is a minimum too, so 0 does not show that the stock is safe.
#'
#' @section Options and the future:
#' Each option's draws of its cut are set against this assessment's draws of the cut that is needed.
#' It is `enough` if it reaches that with a chance of at least `1 - max_risk`, and the cheapest that
#' is enough is `recommended`. None is enough when the deaths are only a minimum, when other deaths
#' alone are too many, or when no cut is asked for but the evidence is too thin to clear the stock.
#'
#' The stock is projected for 50 years under each option, by [project_stock()], which takes the
#' assessment if you want other settings. Then [trend_power()] gives the chance that 15 years of
#' surveys like today's would see the projected change. `capacity`, `depletion` or `trend` without
#' `options` projects the stock as it is.
#'
#' @section Which input matters most:
#' `cut_if_known` is the cut that would be needed if one input alone were known to equal its
#' estimate. The inputs are ranked by it, least first, and then by `ratio_if_known`, the
#' `1 - max_risk` quantile of deaths over PBR in that case. An input's `share` is its part of the
#' sum of `log(1 + CV^2)`: how uncertain it is, which need not be how much it matters.
#'
#' @param abundance (`abundance_estimate`, `abundance_bootstrap` or `numeric`) The size of the
#'   stock, as for [pbr()]. It may be left out when the deaths come from [mortality()].
#' @param entanglements (`entanglement_mortality`, `data.frame` or `numeric`) As for [mortality()],
#'   or its result. That brings its own draws of deaths, and its abundance, `r_max`, `recovery`,
#'   `limit_percent` and `level` unless you give others.
#' @param ... (`any`) Not used. The arguments after it must be named.
#' @param cv (`numeric(1)` or `NULL`) The CV of `abundance`, when that is one number.
#' @param max_risk (`numeric(1)`) The greatest acceptable chance that deaths exceed PBR.
#' @param overlap (`overlap_risk` or `NULL`) From [overlap_risk()], for [sites_to_clear()].
#' @param prevalence (`numeric(1)`, `scar_prevalence` or `NULL`) The share of whales with scars now.
#'   With `survival` and `growth`, it gives the photo effort, by [scar_sample_size()], allowing for
#'   chance births and deaths. There is none if 95% or more of entanglements kill, leaving no scar.
#' @param survival,growth (`numeric(1)` or `NULL`) Yearly survival and growth, as in [scar_power()].
#' @param photo_years (`numeric`) The lengths of photo study to consider.
#' @param power,alpha (`numeric(1)`) The chance with which the study should detect the cut, and the
#'   level of its test.
#' @param resight (`numeric(1)` or `resight_rate`) The share of photographed whales that are
#'   repeats. The default is that of Derville et al.
#' @param threads (`integer(1)` or `NULL`) The number of threads, for the photo effort and the
#'   projection.
#' @param options (`rule_comparison` or `NULL`) The rules to choose from, from [compare_rules()].
#' @param capacity,depletion (`numeric` or `NULL`) The carrying capacity, or today's share of it, as
#'   for [project_stock()]. With neither, the stock is taken to be at 20% to 80% of it.
#' @param trend (`abundance_trend`, `numeric` or `NULL`) The observed growth, for the projection. By
#'   default it is `growth`, and without that the stock grows as `r_max` allows.
#' @inheritParams mortality
#' @return A `stock_assessment`. See [assessment-methods] for its tables and plots, and
#'   [write_report()] to pass it on.
#' @examples
#' # West-coast minke whales. The CV of abundance is for illustration: the paper gives none.
#' minke <- extrapolate_interviews(minke ~ region, simulated_interviews, scottish_districts)
#' assess_stock(c(estimate = 695, cv = 0.5), minke,
#'   years = 10, fatal = c(dead = 41, known = 50), stratum = "W", seed = 1
#' )
#'
#' # With the photo effort that would show the cut
#' assess_stock(c(estimate = 4469, cv = 0.1), c(estimate = 1800, cv = 0.4),
#'   years = 10, fatal = 0.6, prevalence = 0.273, survival = 0.97, growth = 1.082,
#'   photo_years = 5, seed = 1, threads = 1
#' )
#' @export
assess_stock <- function(abundance, entanglements, years, fatal, ..., cv = NULL, region = NULL,
                         stratum = NULL, species = NULL, r_max = 0.04, recovery = 0.5,
                         limit_percent = 1, max_risk = 0.05, overlap = NULL, prevalence = NULL,
                         survival = NULL, growth = NULL, photo_years = c(5, 10), power = 0.8,
                         alpha = 0.05, resight = 0.114, level = 0.95, n_draws = 100000,
                         seed = NULL, threads = NULL, detected = NULL, other_deaths = 0,
                         options = NULL, capacity = NULL, depletion = NULL, trend = NULL) {
  check_no_dots(...)
  if (!is.null(options)) check_class(options, "rule_comparison", "a result of compare_rules()")
  check_number(max_risk, above = 0, below = 1)
  resolve_threads(threads)
  study <- photo_study(prevalence, survival, growth, photo_years, power, alpha, resight)
  given <- given_arguments(setdiff(names(formals()), "..."), environment())
  settings <- assessment_settings(given, mget(c("r_max", "recovery", "limit_percent", "level")))
  deaths <- assessed_deaths(given, n_draws)
  limit <- pbr_table(check_stated_cv(deaths$inputs$abundance), settings$r_max, settings$recovery)
  compared <- compare_deaths(deaths, limit$pbr, settings$limit_percent, settings$level)
  cuts <- cuts_by_draw(compared$draws, limit$pbr)
  outcome <- assessment_outcome(deaths, compared, cuts, max_risk)
  stock <- list(
    abundance = limit$abundance, fatal = deaths$estimates$fatal, cut = outcome$cut,
    minimum = deaths$minimum
  )
  result <- list(
    outcome = outcome, pbr = limit,
    inputs = input_importance(deaths, compared$draws, limit, max_risk),
    photos = if (outcome$cut_is_enough) photo_effort(study, stock, deaths$seed, threads),
    quantiles = thinned_draws(compared$draws$deaths), cuts = thinned_draws(cuts),
    years = deaths$years, level = settings$level, region = deaths$inputs$abundance$label,
    stratum = deaths$inputs$entanglements$label, lower_bound = deaths$minimum,
    death_inputs = deaths$inputs
  )
  result$cautions <- c(compared$cautions, r_max_caution(limit$r_max), max_risk_caution(max_risk))
  result <- new_result(result, "stock_assessment", match.call(), deaths$seed)
  result["sites"] <- list(if (!is.null(overlap)) sites_to_clear(overlap, result, settings$level))
  result$cautions <- merge_cautions(
    result$cautions, cautions_of(result$sites), cautions_of(result$photos)
  )
  if (all(lengths(list(options, capacity, depletion, trend)) == 0)) {
    return(result)
  }
  growth <- read_growth(trend, "trend") %||% growth
  with_future(result, options, mget(c("capacity", "depletion", "growth")), threads)
}

max_risk_caution <- function(max_risk) {
  if (max_risk > 0.5) {
    warn_caution(sprintf(
      "`max_risk` accepts a chance of %s that deaths exceed PBR. For a confidence level, %s",
      format_percent(max_risk, 3), sprintf("give %s.", format_number(1 - max_risk))
    ), "percent")
  }
}

# Enough of a distribution to plot it.
thinned_draws <- function(draws) {
  stats::quantile(draws, stats::ppoints(1000), type = 1, names = FALSE)
}
