#' Assess a stock: are too many dying in gear, and what would put it right?
#'
#' Compares yearly deaths in gear with the potential biological removal (PBR). It then finds the cut
#' in entanglement that is needed, the input that is most worth measuring better and, if you give
#' what they need, the sites to clear of gear and the photo effort that would detect the cut.
#'
#' @section Deaths and the cut:
#' Deaths are drawn as by [mortality()], and the limit is that of [pbr()]. From a bootstrap of
#' abundance, the minimum abundance is the 0.2 quantile of the replicates that did not fail.
#'
#' The cut is the least share of entanglements to prevent for the chance that deaths exceed PBR to
#' be at most `max_risk`. It is `1 - PBR / q`, where `q` is the `1 - max_risk` quantile of deaths,
#' or 0 if that is negative. From [chapman_lower_bound()], the deaths, the chance and the cut are
#' minima, so a cut of 0 does not show that the stock is safe.
#'
#' @section Which input matters most:
#' Deaths as a share of the stock are a product of three independent inputs, so the variance of
#' their log is close to the sum of `log(1 + CV^2)` over the inputs. Each input's `share` is its
#' term over that sum. `cut_if_known` is the cut that would be needed if that input alone were known
#' to equal its estimate.
#'
#' @param abundance (`abundance_estimate`, `abundance_bootstrap` or `numeric`) The size of the
#'   stock: a result of [estimate_abundance()] or [bootstrap_abundance()], `c(estimate = , cv = )`,
#'   one number with `cv`, or draws.
#' @param ... (`any`) Not used. The arguments after it must be named.
#' @param cv (`numeric(1)` or `NULL`) The CV of `abundance`, when that is one number.
#' @param region (`character(1)` or `NULL`) The row of an abundance result to use. By default it is
#'   the one named by `stratum`, if there is one, or else the total.
#' @param max_risk (`numeric(1)`) The greatest acceptable chance that deaths exceed PBR.
#' @param overlap (`overlap_risk` or `NULL`) From [overlap_risk()], for [sites_to_clear()].
#' @param prevalence (`numeric(1)`, `scar_prevalence` or `NULL`) The share of whales with scars now.
#'   With `survival` and `growth`, it gives the photo effort, by [scar_sample_size()].
#' @param survival,growth (`numeric(1)` or `NULL`) Yearly survival and growth, as in [scar_power()].
#' @param photo_years (`numeric`) The lengths of photo study to consider.
#' @param power,alpha (`numeric(1)`) The chance with which the study should detect the cut, and the
#'   level of its test.
#' @param resight (`numeric(1)` or `resight_rate`) The share of photographed whales that are
#'   repeats. The default is that of Derville et al.
#' @param threads (`integer(1)` or `NULL`) The number of threads, for the photo effort.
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
                         seed = NULL, threads = NULL) {
  check_no_dots(...)
  check_number(max_risk, above = 0, below = 1)
  stock <- assessed_abundance(abundance, cv, region, stratum)
  study <- photo_study(prevalence, survival, growth, photo_years, power, alpha, resight)
  limit <- plain_table(pbr(stock$value, cv, r_max, recovery))
  limit <- with_bootstrap_minimum(limit, stock$replicates)
  rates <- mortality(entanglements, years, fatal, stock$value,
    cv = cv, stratum = stratum, species = species, r_max = r_max, recovery = recovery,
    limit_percent = limit_percent, level = level, n_draws = n_draws, seed = seed, threads = threads
  )
  draws <- assessment_draws(rates, stock$replicates)
  outcome <- assessment_outcome(rates, draws, limit$pbr, max_risk)
  info <- result_info(rates)
  result <- list(
    outcome = outcome, pbr = limit, inputs = input_importance(info, draws, limit, max_risk),
    sites = if (!is.null(overlap)) sites_to_clear(overlap, outcome$cut),
    photos = photo_effort(study, limit$abundance, outcome$cut, threads),
    quantiles = stats::quantile(draws$deaths, stats::ppoints(1000), names = FALSE),
    years = years, level = level, region = stock$label, stratum = stratum,
    lower_bound = inherits(entanglements, "chapman_bound"),
    cautions = unique(c(stock$cautions, entanglement_cautions(entanglements), info$cautions))
  )
  new_result(result, "stock_assessment", match.call(), info$seed)
}

with_bootstrap_minimum <- function(limit, replicates) {
  if (!is.null(replicates)) {
    n_min <- stats::quantile(replicates, 0.2, names = FALSE)
    limit[c("n_min", "pbr")] <- list(n_min, limit$pbr * n_min / limit$n_min)
  }
  limit
}

#' The draws of `mortality()`, with abundance from its bootstrap if it has one
#'
#' The replicates are reused in turn. Pairing one draw with each would leave too few draws to find
#' a high quantile of deaths.
#'
#' @param rates (`entanglement_mortality`) The deaths.
#' @param replicates (`numeric` or `NULL`) The bootstrap.
#' @noRd
assessment_draws <- function(rates, replicates) {
  draws <- mortality_draws(rates)
  if (!is.null(replicates)) draws$abundance <- rep_len(replicates, nrow(draws))
  draws[c("entanglements", "fatal", "abundance", "deaths")]
}

assessment_outcome <- function(rates, draws, pbr, max_risk) {
  rates <- plain_table(rates)
  p_exceed <- mean(draws$deaths > pbr)
  # Not by dividing: a replicate without sightings has an abundance of 0.
  p_percent <- mean(100 * draws$deaths > rates$limit[2] * draws$abundance)
  data.frame(
    deaths = rates$estimate[1], lcl = rates$lcl[1], ucl = rates$ucl[1], pbr, p_exceed,
    mc_se = sqrt(p_exceed * (1 - p_exceed) / nrow(draws)), max_risk,
    cut = cut_needed(draws$deaths, pbr, max_risk), percent = rates$estimate[2],
    limit_percent = rates$limit[2], p_exceed_percent = p_percent
  )
}

# The type 1 quantile is one of the draws, so the cut is 0 exactly when the risk is already met.
cut_needed <- function(deaths, pbr, max_risk) {
  high <- stats::quantile(deaths, 1 - max_risk, type = 1, names = FALSE)
  if (high > pbr) 1 - pbr / high else 0
}

#' The inputs, in order of how much of the uncertainty they bring
#' @param info (`list`) The `inputs` and `years` of `mortality()`.
#' @param draws (`data.frame`) From `assessment_draws()`.
#' @param limit (`data.frame`) From `pbr()`.
#' @inheritParams assess_stock
#' @noRd
input_importance <- function(info, draws, limit, max_risk) {
  estimates <- vapply(info$inputs, `[[`, 0, "estimate")
  inputs <- names(estimates)
  cv <- vapply(draws[inputs], function(x) if (all(x == x[1])) 0 else stats::sd(x) / mean(x), 0)
  cut_if_known <- vapply(inputs, function(input) {
    draws[[input]] <- estimates[[input]]
    if (input == "abundance") limit$pbr <- pbr(limit$abundance, 0, limit$r_max, limit$recovery)$pbr
    cut_needed(with_death_rates(as.list(draws), info$years)$deaths, limit$pbr, max_risk)
  }, 0)
  spread <- log1p(cv^2)
  table <- data.frame(
    input = inputs, estimate = estimates, cv, share = if (any(cv > 0)) spread / sum(spread) else 0,
    cut_if_known
  )[order(-spread), ]
  rownames(table) <- NULL
  table
}
