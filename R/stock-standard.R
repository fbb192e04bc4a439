# The one standard. `chance_over()` gives the chance that deaths pass their limit after a cut. The
# verdict is that chance at no cut, the needed cut is its root, and an option is enough when its
# mean over the option's draws is at most `max_risk`.

#' @param deaths (`list`) The cautious draws of each source, from `deaths_by_source()`.
#' @param limit (`numeric`) The limit on their total.
#' @param gear (`logical`) Which sources are gear.
#' @param estimates (`numeric` or `NULL`) Each source's deaths.
#' @param blocks (`list`) The cautions by which no option is enough.
#' @param accepted (`character`) The kinds of block that the user has lifted.
#' @param assessed (`logical(1)`) Whether it is an assessment's, and not a cut that was typed.
#' @inheritParams assess_stock
#' @noRd
new_standard <- function(deaths, limit, gear = TRUE, max_risk = 0.05, estimates = NULL,
                         blocks = list(), accepted = character(), assessed = TRUE) {
  gear <- rlang::set_names(rep_len(gear, length(deaths$sure)), names(deaths$sure))
  mget(names(formals()))
}

#' The standard of an assessment, or of a cut that is needed
#' @param x (`any`) A number, or a result for which `has_standard()` is true.
#' @param ... (`any`) Passed to the method.
#' @noRd
standard_of <- function(x, ...) {
  UseMethod("standard_of")
}

#' @export
standard_of.default <- function(x, ...) {
  deaths <- list(sure = list(gear = 1), spare = list(gear = 0))
  new_standard(deaths, 1 - x, assessed = FALSE)
}

has_standard <- function(x) {
  UseMethod("has_standard")
}

#' @export
has_standard.default <- function(x) {
  FALSE
}

#' What a result keeps of the standard that it was judged by: all but the draws
#' @inheritParams chance_over
#' @noRd
summarise_standard <- function(standard) {
  c(list(cut = needed_cut(standard)), standard[c("max_risk", "blocks", "accepted", "assessed")])
}

#' The chance that deaths pass the limit after a cut
#' @param standard (`list`) From `new_standard()`.
#' @param cuts (`numeric`) Draws of the cut, which are independent of the deaths, or one number.
#' @param on (`logical`) The sources that it cuts.
#' @noRd
chance_over <- function(standard, cuts = 0, on = standard$gear) {
  needed <- cuts_by_draw(standard, on)
  # The margin keeps rounding from failing a rule that makes the cut exactly.
  cuts <- cuts + 1e-12
  n_within <- if (length(cuts) == 1) sum(needed <= cuts) else findInterval(cuts, sort(needed))
  mean(length(needed) - n_within) / length(needed)
}

#' The same, where each source has its own cut
#' @param cuts (`list`) For each source, draws of its cut. They go together by position.
#' @inheritParams chance_over
#' @noRd
chance_over_sources <- function(standard, cuts) {
  on <- vapply(cuts, function(cut) any(cut != 0), NA)
  if (length(unique(cuts[on])) <= 1) {
    return(chance_over(standard, cuts[[which.max(on)]], on))
  }
  n <- max(lengths(c(cuts, standard$deaths$sure)))
  standard$deaths <- lapply(standard$deaths, function(deaths) {
    Map(function(source, cut) without_nan(rep_len(source, n) * rep_len(1 - cut, n)), deaths, cuts)
  })
  chance_over(standard, 0, on)
}

#' The least cut that brings each draw to the limit: negative where there is room to spare, and
#' `Inf` where the other sources alone pass it
#' @inheritParams chance_over
#' @noRd
cuts_by_draw <- function(standard, on = standard$gear) {
  deaths <- standard$deaths
  sure <- function(on) Reduce(`+`, deaths$sure[on], 0)
  room <- standard$limit - total_deaths(deaths, !on)
  # The largest allowance is either among the sources that are left, or among those that are cut.
  if_cut <- (standard$limit - sure(!on)) / total_deaths(deaths, on)
  kept <- pmin(room / sure(on), if_cut, na.rm = TRUE)
  replace(1 - replace(kept, is.na(kept), Inf), room < 0, Inf)
}

#' The least cut at which `chance_over()` is at most `max_risk`, or `Inf` if none is
#' @inheritParams chance_over
#' @noRd
needed_cut <- function(standard, on = standard$gear) {
  cut <- high_quantile(cuts_by_draw(standard, on), standard$max_risk)
  if (cut > 1e-12) cut else 0
}

# The least draw with at most that share of the draws above it.
high_quantile <- function(values, max_risk) {
  rank <- length(values) - floor(length(values) * max_risk + 1e-9)
  sort(values, partial = rank)[rank]
}

is_acceptable <- function(chance, max_risk) {
  chance <= max_risk + 1e-12
}

#' The blocks on an accepted risk that is implausible, or too small for the draws to show
#' @param varies (`logical(1)`) Whether the draws of deaths differ at all.
#' @inheritParams assess_stock
#' @noRd
risk_cautions <- function(max_risk, n_draws, varies) {
  is_coarse <- n_draws * max_risk < 5 - 1e-9 && varies
  c(
    if (max_risk > 0.5) raise_caution("high_max_risk", max_risk = max_risk),
    if (is_coarse) raise_caution("few_draws", n = n_draws, max_risk = max_risk)
  )
}
