#' Assess a stock: are too many dying, and what would put it right?
#'
#' Compares a stock's yearly deaths with its potential biological removal (PBR), and checks that the
#' data are sound enough for a verdict. It then finds the cut in deaths that is needed, and the
#' input that is most worth measuring better. If you describe a study of scars, it also says how
#' many whales to photograph in order to detect that cut. `vignette("cetastat")` works through an
#' example.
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
#' | `"within"` | `p_exact` is at most `max_risk`, and no check has failed. |
#' | `"uncertain"` | Otherwise. |
#'
#' `p_exact` is the chance that deaths exceed PBR. It rests on exact confidence limits, so it stays
#' cautious when there are few cases (see [mortality()]). The verdict, the cut and the judgement of
#' each option all come from that one chance.
#'
#' @section Status in US law:
#' The Marine Mammal Protection Act and its regulations (50 CFR 229.2) use the estimates alone, with
#' no allowance for their error. So a stock can have a good status while its verdict is
#' `"uncertain"`. Deaths include serious injuries.
#'
#' * A stock is `strategic` if the deaths that people cause exceed PBR, or if it is `listed`.
#' * The zero mortality rate goal, `zero_goal`, is met if the deaths in all fisheries together are
#'   at most 10% of PBR. Each fishery is then in `category` III.
#' * Otherwise a fishery is in category I if it takes 50% of PBR or more, in II if it takes over 1%,
#'   and in III if it takes 1% or less. Another stock may put it in a higher category.
#'
#' @section Checks:
#' A check fails when abundance may be too high or deaths too low. The verdict is then never
#' `"within"`, and no option is enough, though `"exceeds"` still stands.
#' `as.data.frame(x, what = "checks")` lists what passed, what failed and what could not be checked.
#' These are the usual kinds, and [blocks] says what to do about every one.
#'
#' | `kind` | It fails when |
#' |---|---|
#' | `minimum` | The deaths are only a minimum: see [mortality()]. |
#' | `decline` | The stock is declining, with a chance of 90% or more. |
#' | `old_abundance` | The last survey is over eight years older than the deaths. |
#' | `old_deaths` | A source's record ends over eight years before the rest of the data. |
#' | `convergence` | The chains of a model have not converged. |
#' | `extrapolation` | Much of the abundance is in water that was not surveyed. |
#'
#' An open mark-recapture fit, or a series of surveys, brings its own trend. If the trend of its
#' last ten years differs from that of the whole series, the recent one is used.
#'
#' If you know that a failed check does not matter, lift it with `accept`, as in
#' `accept = c(decline = "Tagged animals show that the stock has moved north.")`. Your reason is
#' printed beside the check, in the report too.
#'
#' @section The cut:
#' The `cut` is the least share of the deaths in gear to prevent for `p_exact` to be at most
#' `max_risk`. If the deaths are only a minimum, so is the cut, and a cut of 0 does not show that
#' the stock is safe.
#'
#' Where other deaths alone pass PBR, no cut in gear is enough: `cut` is then 1, and `cut_is_enough`
#' is `FALSE`. Two more figures then show the size of the task. `cut_all` is the cut that would be
#' enough if it were made in every source. `cut_gear_alone` is the cut that would bring the deaths
#' in gear under the limit, if there were no others.
#'
#' @section Options and the future:
#' An option is `enough` if the chance that deaths still exceed PBR, averaged over the draws of its
#' cut, is at most `max_risk`, and no check has failed. [compare_rules()] says what else that takes,
#' and when one is `recommended` as the cheapest.
#'
#' The stock is projected for 50 years under each option. For other settings, give the assessment to
#' [project_stock()]. The assessment also gives the chance that 15 years of surveys like today's
#' would detect the projected change, as [trend_power()] does. To project the stock with no new
#' rule, leave out `options`, and give `capacity`, `depletion` or `trend`.
#'
#' If no trend is known, the projection assumes that the stock grows as a healthy one does. If there
#' is a series of abundances, the stock has the good and bad years that the series shows. Such years
#' also hide a change from surveys, so the survey plans allow for the stock's SD between years.
#' Where no series gives that SD, they use 0.05, which is that of North Atlantic right whales. If a
#' check other than `decline` has failed, the projection is only a best case.
#'
#' @section Which input matters most:
#' `cut_if_known` is the cut that would be needed if one input alone were known to equal its
#' estimate. The input that would lower the cut most comes first. Ties are settled by
#' `ratio_if_known`, which is the upper limit of deaths over PBR in that case (its `1 - max_risk`
#' quantile). An input's `share` is its part of the sum of `log(1 + CV^2)` over all inputs. That
#' shows how uncertain it is, which need not be how much it matters.
#'
#' @param abundance (`numeric`, `data.frame`, `list` or a result) The size of the stock, as for
#'   [pbr()]. It may be left out when the deaths come from [mortality()].
#' @param entanglements (`entanglement_mortality`, `data.frame`, `numeric` or `list`) The whales
#'   that are entangled, or the deaths in gear, in any of the forms that [mortality()] takes. It may
#'   also be a result of [mortality()], which brings its own draws of deaths. Its abundance,
#'   `r_max`, `recovery`, `limit_percent` and `level` are then used unless you give others.
#' @param ... (`any`) Not used. The arguments after it must be named.
#' @param max_risk (`numeric(1)`) The greatest acceptable chance that deaths exceed PBR.
#' @param prevalence (`numeric(1)`, `scar_prevalence` or `NULL`) The share of whales with scars now.
#'   With `survival` and `growth`, it gives the photo effort, by [scar_sample_size()], allowing for
#'   chance births and deaths. No effort is given if 95% or more of entanglements kill, since too
#'   few whales then live to show scars, or if the leading option would not make scars fall.
#' @param survival,growth (`numeric(1)` or `NULL`) Yearly survival and growth, as in [scar_power()].
#' @param photo_years (`numeric`) The lengths of photo study to consider.
#' @param power,alpha (`numeric(1)`) The chance with which the study should detect the cut, and the
#'   level of its test.
#' @param resight (`numeric(1)`, `resight_rate` or `NULL`) The share of photographed whales that are
#'   repeats, as in [scar_power()].
#' @param threads (`integer(1)` or `NULL`) The number of threads, for the photo effort and the
#'   projection.
#' @param options (`rule_comparison` or `NULL`) The rules to choose from, from [compare_rules()].
#' @param capacity,depletion (`numeric` or `NULL`) The carrying capacity, or today's share of it, as
#'   for [project_stock()]. With neither, the outlook gives no chance of recovery.
#' @param trend (`abundance_trend`, `numeric` or `NULL`) The observed growth, where 1 is no change,
#'   as for `growth` in [project_stock()]. By default it is that of `abundance`, if that is a
#'   series. An old abundance passes its check only if the trend runs to a later year. So if you
#'   type a trend, give the year in which it ends, as in
#'   `c(estimate = 1.01, cv = 0.01, year = 2024)`.
#' @param accept (`character` or `NULL`) Your reasons for accepting failed checks, named by `kind`.
#'   See [blocks] for when that is defensible.
#' @param listed (`logical(1)`) Whether the stock is listed as endangered, threatened or depleted,
#'   or is declining and likely to be listed. That makes it strategic whatever its deaths.
#' @inheritParams mortality
#' @inheritParams pbr
#' @return A `stock_assessment`. See [assessment-methods] for its tables and plots, and
#'   [write_report()] to pass it on.
#' @examples
#' # West-coast minke whales. The CV of abundance is for illustration: the paper gives none.
#' minke <- extrapolate_interviews(minke ~ region, simulated_interviews, scottish_districts)
#' assess_stock(c(estimate = 695, cv = 0.5), minke,
#'   years = 10, fatal = c(dead = 41, known = 50), stratum = "W", seed = 1
#' )
#'
#' # Two fisheries and ship strikes
#' cases <- data.frame(year = 2019:2023, entanglements = c(6, 7, 5, 8, 7))
#' assessment <- assess_stock(c(estimate = 6000, cv = 0.3, year = 2021),
#'   entanglements = list(gillnet = c(estimate = 60, cv = 0.4), pots = cases), years = 2019:2023,
#'   fatal = list(gillnet = 1, pots = 0.75), detected = list(pots = c(found = 36, known = 100)),
#'   other_deaths = list(strikes = c(estimate = 2, cv = 0.5)), n_draws = 10000, seed = 1
#' )
#' as.data.frame(assessment, what = "sources")
#' as.data.frame(assessment, what = "checks")
#'
#' # With the photo effort that would show the cut
#' assess_stock(c(estimate = 4469, cv = 0.1), c(estimate = 1800, cv = 0.4),
#'   years = 10, fatal = 0.6, prevalence = 0.273, survival = 0.97, growth = 1.082,
#'   photo_years = 5, seed = 1, threads = 1
#' )
#' @export
assess_stock <- function(abundance, entanglements, years, fatal, ..., cv = NULL, region = NULL,
                         stratum = NULL, species = NULL, r_max = 0.04, recovery = 0.5,
                         limit_percent = 1, max_risk = 0.05, prevalence = NULL, survival = NULL,
                         growth = NULL, photo_years = c(5, 10), power = 0.8, alpha = 0.05,
                         resight = NULL, level = 0.95, n_draws = 100000, seed = NULL,
                         threads = NULL, detected = NULL, other_deaths = 0, options = NULL,
                         capacity = NULL, depletion = NULL, trend = NULL, accept = NULL,
                         listed = FALSE, share_of_time = 1) {
  check_no_dots(...)
  if (!is.null(options)) check_class(options, "rule_comparison", "a result of compare_rules()")
  check_number(max_risk, above = 0, below = 1)
  check_flag(listed)
  resolve_threads(threads)
  accepted <- read_accept(accept)
  study <- photo_study(prevalence, survival, growth, photo_years, power, alpha, resight)
  given <- given_arguments(setdiff(names(formals()), "..."), environment())
  settings <- assessment_settings(given, mget(c("r_max", "recovery", "limit_percent", "level")))
  settings <- c(settings, mget(c("max_risk", "accepted", "listed", "share_of_time")))
  call <- match.call()
  x <- without_accepted_warnings(accepted, {
    deaths <- assessed_deaths(given, n_draws)
    check_stated_cv(deaths$surveyed)
    new_assessment(deaths, settings, call, options)
  })
  if (x$outcome$cut_is_enough) {
    x$photos <- photo_effort(study, photographed_stock(x), result_info(x)$seed, threads)
  }
  x <- with_cautions_of(x, x$photos, "doubt")
  if (any(lengths(list(options, capacity, depletion, trend)) > 0)) {
    x <- with_future(x, mget(c("capacity", "depletion")), threads)
  }
  check_accepted_kinds(accepted, cautions_of(x))
  x
}

#' The verdict on some deaths, and the cut that they need
#' @param settings (`list`) From `assessment_settings()`, with `max_risk`, `accepted`, `listed`
#'   and `share_of_time`.
#' @inheritParams assess_stock
#' @inheritParams draw_deaths
#' @inheritParams new_result
#' @noRd
new_assessment <- function(deaths, settings, call, options = NULL) {
  share <- settings$share_of_time
  limit <- pbr_table(deaths$inputs$abundance, settings$r_max, settings$recovery, share)
  draws <- draw_deaths(deaths)
  sides <- deaths_by_side(deaths, draws)
  level <- settings$level
  max_risk <- settings$max_risk
  compared <- compare_deaths(deaths, draws, sides, limit$pbr, settings$limit_percent * share, level)
  standard <- new_standard(sides$high, limit$pbr, deaths$sources$gear, max_risk)
  total <- total_deaths(sides$high)
  cut <- needed_cut(standard)
  parts <- list(
    outcome = assessment_outcome(compared, sides, standard, cut), pbr = limit,
    sources = sources_table(deaths, sides, standard, cut, level),
    inputs = input_importance(deaths, draws, limit, standard), quantiles = thinned_draws(total),
    cuts = thinned_draws(cuts_by_draw(standard)), level = level, accepted = settings$accepted,
    listed = settings$listed
  )
  cautions <- c(
    deaths$cautions, r_max_caution(limit$r_max),
    risk_cautions(max_risk, deaths$n_draws, any(total != total[1]))
  )
  x <- open_assessment(
    new_result(parts, "stock_assessment", call, deaths$seed, deaths = deaths, cautions = cautions)
  )
  if (is.null(options)) x else judge_options(x, options, sides$high)
}

#' An assessment with the cautions of something that its verdict does not rest on
#' @param part (`any`) That result, or `NULL`.
#' @inheritParams open_assessment
#' @inheritParams soften_cautions
#' @noRd
with_cautions_of <- function(x, part, to) {
  set_cautions(x, merge_cautions(cautions_of(x), soften_cautions(cautions_of(part), to)))
}

# Enough of a distribution to plot it.
thinned_draws <- function(draws) {
  sort(draws)[ceiling(length(draws) * stats::ppoints(1000))]
}

#' The limits and level of an assessment: those given, else those of its deaths, else the defaults
#' @param defaults (`list`) The four arguments as they stand.
#' @inheritParams given_mortality
#' @noRd
assessment_settings <- function(given, defaults) {
  rates <- given_mortality(given)
  settings <- defaults
  if (!is.null(rates)) {
    info <- result_info(rates)
    kept <- c(info$pbr[c("r_max", "recovery")], limit_percent = rates$limit[2], level = info$level)
    left_out <- setdiff(names(kept), names(given))
    settings[left_out] <- kept[left_out]
  }
  check_limit_percent(settings$limit_percent)
  check_level(settings$level)
  settings
}
