#' Total entanglements from interviews with part of a fleet
#'
#' Scales the whales that fishers reported up to all active vessels, stratum by stratum.
#'
#' A stratum with \eqn{v} vessels, \eqn{k} interviews and \eqn{n} whales has the weight
#' \eqn{w = v / k}. The total is \eqn{\sum w n}{sum(w n)}, and its variance is
#' \eqn{\sum w^2 var(n)}{sum(w^2 var(n))}, where \eqn{var(n)} comes from the spread among the
#' stratum's sampling units. With interviews as the units, both equal those of
#' `survey::svytotal()`. MacLennan et al. did not square the weight in the variance of their
#' totals: see `vignette("entanglement")`.
#'
#' The intervals describe sampling error only. They take the vessels as known, the fishers as a
#' random sample, and their memories as complete.
#'
#' # Intervals
#'
#' | `interval` | Limits | With no whale reported |
#' |---|---|---|
#' | `"gamma_t"` | the next, widened for an estimated variance | 0 to 3.689 `w`, at 95% |
#' | `"gamma"` | Fay and Feuer's, for a weighted sum of counts | the same |
#' | `"lognormal"` | the estimate divided and multiplied by one factor | `NA` |
#' | `"wald"` | the estimate plus and minus z standard errors | `NA` |
#' | `"bootstrap"` | quantiles from resampling all but one unit a stratum | `NA` |
#'
#' A variance is poorly known when it comes from a few units, or when a few units hold most of the
#' interviews or whales. `df` is its degrees of freedom, by Satterthwaite's rule. `"gamma_t"` takes
#' Student's quantiles for them, and its upper limit allows for one more clump of whales where Fay
#' and Feuer's allows for one more whale. The others ignore `df`, and warn when the total has fewer
#' than 10. The default is `"gamma"` if the total has at least 30 and each stratum 15, and otherwise
#' `"gamma_t"`.
#'
#' Fewer than five units with whales cannot show how clumped whales are. `df` is then at most one
#' more than their number, and there is a warning. A survey with no whale at all says nothing of
#' clumps, and nor does a stratum with few: their upper limits may be too low.
#'
#' # A stratum with one unit
#'
#' One interview, or one sub-stratum, shows no spread. By default its \eqn{var(n)} is
#' \eqn{n^2 + 1}, on two degrees of freedom. That errs on the high side however whales are clumped,
#' so the interval is very wide where such a stratum holds much of the fleet. Larger strata avoid
#' it. `single = "poisson"` takes \eqn{var(n) = n} as known. That is too certain if some vessels
#' meet more whales than others, so [assess_stock()] clears no stock on it.
#'
#' # Tables of totals
#'
#' If rows are districts, not interviews, name the column that counts their interviews in
#' `n_interviews`. Each row is then one sampling unit. If there is one row a stratum and
#' \eqn{var(n)} is known, name its column in `variance` too. A column called `interviews`, or the
#' like, that is not named is an error, unless it is 1 in every row. So is a table that lists an
#' interview more than once, as for each species or each whale.
#'
#' @param formula (`formula`) The count of whales on the left and the stratum on the right, as in
#'   `whales ~ region`. Several columns are crossed, and `~ 1` has no strata.
#' @param interviews (`data.frame`) One row an interview, including those that reported no whale.
#' @param fleet (`data.frame`) The stratum's column and `vessels`, the number active. Rows of one
#'   stratum are added up, unless they differ in a year, season or species, which is an error. It
#'   may be a result of [active_vessels()].
#' @param interval (`character(1)` or `NULL`) `"gamma_t"`, `"gamma"`, `"lognormal"`, `"wald"` or
#'   `"bootstrap"`. See below for the default.
#' @param level (`numeric(1)`) The confidence level.
#' @param substrata (`character(1)` or `NULL`) A column of `interviews`, such as the district, whose
#'   groups within each stratum are the sampling units. It changes the variance, not the estimate.
#' @param fpc (`logical(1)`) Whether to multiply each stratum's variance by `1 - k / v`, the finite
#'   population correction. Use it for what this fleet did, and not for the risk that it poses.
#' @param single (`character(1)`) For a stratum with one unit: `"clumped"` and `"poisson"` give
#'   it a variance, as below, with a warning. `"error"` stops.
#' @param unsampled (`character(1)`) For a stratum with vessels but no interview: `"error"` stops,
#'   `"drop"` leaves its vessels out, which makes the total a minimum, and `"pool"` shares them
#'   among the sampled strata of its `parent`, in proportion to their own.
#' @param parent (`character(1)` or `NULL`) The column of `fleet` that groups strata for pooling.
#' @param n_interviews,variance (`character(1)` or `NULL`) Columns of `interviews`, if its rows are
#'   totals: the number of interviews, and the variance of the count of whales.
#' @param n_boot (`integer(1)`) The number of bootstrap replicates.
#' @inheritParams cetastat-parallel
#' @return A data frame of class `interview_extrapolation`, with a row a stratum and a last row
#'   `"Total"`: `label`, `vessels`, `interviews`, `whales`, `var_whales`, `weight` (for the total,
#'   the largest), `estimate`, `variance`, `lcl`, `ucl`, `df` and `left_out`. The last, which is
#'   not printed, counts the vessels dropped from the total, and makes it a minimum in
#'   [mortality()]. `summary()` gives `label`, `estimate`, `se`, `cv`, `lcl` and `ucl`, and `plot()`
#'   shows the estimates.
#' @inherit scottish_districts references
#' @family entanglement
#' @examples
#' minke <- extrapolate_interviews(minke ~ region, simulated_interviews, scottish_districts)
#' minke
#' plot(minke)
#'
#' # From the paper's own totals by region
#' regions <- subset(scottish_regions, species == "minke" & region != "Total")
#' extrapolate_interviews(whales ~ region, regions, regions,
#'   n_interviews = "interviews", variance = "var_whales"
#' )
#' @export
extrapolate_interviews <- function(formula, interviews, fleet, interval = NULL, level = 0.95,
                                   substrata = NULL, fpc = FALSE, single = "clumped",
                                   unsampled = "error", parent = NULL, n_interviews = NULL,
                                   variance = NULL, n_boot = 9999, seed = NULL, threads = NULL,
                                   backend = "threads") {
  if (!is.null(interval)) {
    check_choice(interval, c("gamma_t", "gamma", "lognormal", "wald", "bootstrap"))
  }
  check_level(level)
  check_flag(fpc)
  check_choice(single, c("clumped", "poisson", "error"))
  check_choice(unsampled, c("error", "drop", "pool"))
  check_choice(backend, c("threads", "future"))
  n_boot <- check_integer(n_boot, min = 2)
  check_design_columns(substrata, parent, n_interviews, variance, unsampled, interval)
  columns <- read_strata_formula(formula)
  inputs <- list(interviews, fleet)
  named <- c(unlist(columns), substrata, n_interviews, variance)
  interviews <- as_table(interviews, named, strict = FALSE)
  with_raised_cautions({
    described <- c(interview_columns, if (is.null(n_interviews)) interview_count_column)
    interviews <- match_other_columns(interviews, described, named, "interviews")
    rows <- read_interview_rows(
      formula, interviews, columns$strata, substrata, n_interviews, variance
    )
    fleets <- read_stratum_fleets(fleet, interviews, columns$strata, parent)
    units <- sampling_units(rows, fleets$label)
    sampled <- settle_unsampled(summarise_units(fleets, units), unsampled)
    strata <- settle_single_units(sampled$strata, single)
    most_df <- reports_df(strata)

    strata$correction <- if (fpc) pmax(0, 1 - strata$interviews / strata$vessels) else 1
    table <- extrapolation_table(strata)
    df <- c(vapply(split(strata, seq_len(nrow(strata))), variance_df, 0), variance_df(strata))
    df[is.finite(df)] <- pmin(df[is.finite(df)], most_df)
    interval <- interval %||% default_interview_interval(df)
    seed <- if (interval == "bootstrap") resolve_seed(seed)
    cv <- sqrt(table$variance) / table$estimate
    table[c("lcl", "ucl")] <- switch(interval,
      gamma_t = gamma_count_limits(table$estimate, table$variance, table$weight, df, level),
      gamma = gamma_count_limits(table$estimate, table$variance, table$weight, Inf, level),
      # MacLennan et al., eq. 8 and 9.
      lognormal = lognormal_limits(table$estimate, cv, Inf, level),
      wald = wald_count_limits(table$estimate, table$variance, level),
      bootstrap = bootstrap_stratum_limits(strata, units, level, n_boot, seed, threads, backend)
    )
    table$df <- unname(df)
    table <- with_left_out(table, if (unsampled == "drop") sampled$unsampled)
    if (length(columns$strata) == 0) table <- table[nrow(table), ]
    if (!startsWith(interval, "gamma")) table[table$whales == 0, c("lcl", "ucl")] <- NA_real_
    warn_of_interval(table, strata, interval)
    new_entanglement_table(table, "interview_extrapolation",
      heading = sprintf(
        "Entanglements in the whole fleet: %s (%s)",
        deparse1(formula), describe_count_interval(interval, level)
      ),
      call = match.call(), seed = seed, response = deparse1(formula[[2]]),
      strata = columns$strata, interval = interval, level = level, unsampled = sampled$unsampled,
      from = inputs
    )
  })
}

# A column, so that the total is still known to be a minimum in any copy of its row.
with_left_out <- function(table, unsampled) {
  table$left_out <- (table$label == "Total") * sum(unsampled$vessels)
  table
}

# A caution names any vessels that are left out.
#' @export
print.interview_extrapolation <- function(x, ...) {
  shown <- upgrade_result(x)
  shown$left_out <- NULL
  print.entanglement_table(shown, ...)
  invisible(x)
}

#' @export
summary.interview_extrapolation <- function(object, ...) {
  se <- sqrt(object$variance)
  cv <- ifelse(object$estimate > 0, se / object$estimate, NA_real_)
  data.frame(object[c("label", "estimate")], se, cv, object[c("lcl", "ucl")])
}

check_design_columns <- function(substrata, parent, n_interviews, variance, unsampled, interval) {
  columns <- list(
    substrata = substrata, parent = parent, n_interviews = n_interviews, variance = variance
  )
  for (arg in names(columns)) {
    if (!is.null(columns[[arg]])) check_string(columns[[arg]], arg)
  }
  if ((unsampled == "pool") == is.null(parent)) {
    stop_cetastat(c(
      "{.code unsampled = \"pool\"} and {.arg parent} go together.",
      i = "{.arg parent} names the column of {.arg fleet} to pool within, such as the region."
    ), "argument")
  }
  if (is.null(variance)) {
    return(invisible())
  }
  if (is.null(n_interviews)) {
    stop_cetastat("{.arg variance} needs {.arg n_interviews}, as rows are totals.", "argument")
  }
  if (!is.null(substrata) || identical(interval, "bootstrap")) {
    stop_cetastat(c(
      "Totals with a {.arg variance} have no units for {.arg substrata} or the bootstrap.",
      i = "Give the interviews themselves."
    ), "argument")
  }
}

# MacLennan et al., eq. 5, and eq. 6 with its weight squared.
extrapolation_table <- function(strata) {
  table <- strata[c("vessels", "interviews", "whales", "var_whales")]
  table$weight <- table$vessels / table$interviews
  table$estimate <- table$weight * table$whales
  table$variance <- table$weight^2 * table$var_whales * strata$correction
  total <- as.list(colSums(table))
  total$weight <- max(table$weight)
  data.frame(label = c(strata$label, "Total"), rbind(table, total))
}

# With this many degrees of freedom, a variance may be taken as known.
ample_df <- 30

# `df` is that of each stratum, and last that of the total.
default_interview_interval <- function(df) {
  if (df[length(df)] >= ample_df && all(df >= ample_df / 2)) "gamma" else "gamma_t"
}

warn_of_interval <- function(table, strata, interval) {
  df <- table$df[nrow(table)]
  if (interval != "gamma_t" && df < 10) {
    raise_caution("interval_ignores_df", interval = interval, df = df)
  }
  if (startsWith(interval, "gamma")) {
    return(invisible())
  }
  empty <- table$label[table$whales == 0]
  if (length(empty) > 0) {
    raise_caution("interval_without_whales", strata = empty, interval = interval)
  }
  lone <- strata$label[strata$units == 1 & is.finite(strata$unit_df)]
  if (interval == "bootstrap" && length(lone) > 0) {
    raise_caution("single_unit_resampled", strata = lone)
  }
  # A stratum's few reports often all miss a resample, which is no fault of the percentiles.
  observed <- if (interval == "bootstrap") 0 else table$whales
  warn_doubtful_limits(table, observed, table$label, interval, "gamma_t")
}
