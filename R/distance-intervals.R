# Log-normal intervals, and what they need when a variance rests on a few transects.

# With fewer transects or strips than this in a stratum, Satterthwaite's intervals cover too seldom.
enough_samples <- 10L

#' Log-normal limits in which each source of error has its own t (Banerjee 1961)
#'
#' Satterthwaite's degrees of freedom are highest just when a few transects agree by chance, and so
#' when the variance is most understated. These limits do not have that fault.
#'
#' @param variances,dfs (`list`) For each source, a value for each estimate.
#' @inheritParams lognormal_limits
#' @noRd
separate_limits <- function(estimate, variances, dfs, level) {
  variance <- Reduce(`+`, variances)
  squares <- Reduce(`+`, Map(function(v, df) v * t_multiplier(df, level)^2, variances, dfs))
  factor <- exp(sqrt(squares / variance * log1p(variance / estimate^2)))
  factor[which(estimate == 0 | variance == 0)] <- 1
  list(lcl = estimate / factor, ucl = estimate * factor)
}

#' The outer ends of two sets of limits. A missing limit of the second set is passed over.
#' @param limits,other (`list`) Each with `lcl` and `ucl`.
#' @param where (`logical`) The rows to widen.
#' @noRd
widen_limits <- function(limits, other, where = TRUE) {
  wider <- function(end, beyond) {
    rows <- which(where & beyond(other[[end]], limits[[end]]))
    replace(limits[[end]], rows, other[[end]][rows])
  }
  list(lcl = wider("lcl", `<`), ucl = wider("ucl", `>`))
}

#' Satterthwaite's degrees of freedom for a sum of variances; infinite if they are all 0
#' @param variance,per_df (`numeric`) The sums of v, and of v^2 / df.
#' @noRd
pooled_df <- function(variance, per_df) {
  ifelse(variance > 0, variance^2 / per_df, Inf)
}

#' What the encounter rate means for the limits of each row of a table
#'
#' @param strata (`list`) From `stratum_abundance()`.
#' @param g0 (`numeric`) By stratum.
#' @inheritParams add_strata
#' @return By row: the `df` of its variance; that variance were the counts `poisson`, which is the
#'   least to believe of a few transects; and whether any of its strata has so `few`.
#' @noRd
encounter_support <- function(strata, g0, rows) {
  add <- function(x) add_strata(x, rows)
  list(
    df = pooled_df(add(strata$encounter / g0^2), add(strata$encounter_per_df / g0^4)),
    poisson = add(strata$poisson / g0^2), few = add(strata$few) > 0
  )
}
