#' Potential biological removal
#'
#' The potential biological removal (PBR) is the number of animals that people may kill each year
#' while the stock still recovers or stays healthy, by Wade's (1998) rule. It is the stock's minimum
#' abundance, times half of its greatest rate of increase, times a recovery factor.
#'
#' \deqn{PBR = N_{min} \times R_{max} / 2 \times F_r}{PBR = Nmin * Rmax / 2 * Fr}
#'
#' The minimum abundance is the 20th percentile of the estimate. From an estimate \eqn{A} and its CV
#' it is \eqn{A / \exp(0.842 \sqrt{\log(1 + CV^2)})}{A / exp(0.842 sqrt(log(1 + CV^2)))}, and from
#' draws it is their 0.2 quantile. The replicates of a bootstrap count as draws, apart from any that
#' failed.
#'
#' @section Sources of abundance:
#' [mortality()], [assess_stock()] and [project_stock()] take their `abundance` in the same forms.
#'
#' | Source | What is used |
#' |---|---|
#' | [estimate_abundance()] or [bootstrap_abundance()] | Its total, or the row named by `region` |
#' | [surface_abundance()] | The same |
#' | [predict()][predict.density_surface] of a density surface | The sum over its cells |
#' | [fit_recapture()] | The abundance at the last survey |
#' | [recapture_abundance()] | The abundance at the last survey among its rows |
#' | A published figure, `c(estimate = , cv = )`, perhaps with its `year` | That estimate |
#' | One or more numbers, with a `cv` for each | As for a table. Names such as `"2021"` are years. |
#' | A table with a row for each survey of the whole stock | The latest year's estimate |
#' | A vector of 100 or more bootstrap or posterior draws | Those draws |
#' | A list of results, figures or draws, named by year | The latest year's |
#'
#' A table of surveys needs an `estimate` and its error, and may have a `year`. The error is a `cv`,
#' `se`, `sd`, `variance`, or the 95% limits `lcl` and `ucl`. Surveys of one year are averaged, each
#' weighted by the inverse of its variance. Surveys of different years are never pooled, but an
#' assessment takes the stock's trend from them.
#'
#' `pbr()` also takes a table of stocks, as for [assess_stocks()], and gives a row for each. The
#' table's columns then take the place of the arguments, and a stock with no abundance has a PBR of
#' `NA`.
#'
#' @param abundance (`numeric`, `data.frame`, `list` or a result) The size of the stock, such as
#'   a result of [estimate_abundance()] or `c(estimate = , cv = )`. The section "Sources of
#'   abundance" in [pbr()] lists every form.
#' @param cv (`numeric` or `NULL`) The coefficient of variation of each number in `abundance`. Use 0
#'   for a full count.
#' @param r_max (`numeric(1)`) The stock's greatest rate of increase a year. The default, 0.04
#'   or 4%, is the usual value for cetaceans. One above 0.2 gives a warning.
#' @param recovery (`numeric(1)`) The recovery factor, which is a margin of safety. It runs from
#'   0.1, for an endangered stock, to 1.
#' @param region (`character(1)` or `NULL`) The row of an abundance result to use. By default it is
#'   the total.
#' @param share_of_time (`numeric(1)`) The share of its time that the stock spends in your nation's
#'   waters. Each limit is multiplied by it, so that it can be compared with the deaths in those
#'   waters alone.
#' @param limit_percent (`numeric(1)`) A second limit on yearly deaths, as a percentage of
#'   abundance. ASCOBANS, the agreement on small cetaceans in northern Europe, uses 1 and 1.7.
#' @return A data frame of class `pbr_limit`, with a row for each stock: `abundance`, `cv`, `n_min`,
#'   `r_max`, `recovery`, `pbr`, `share_of_time` and `percent_limit`, which is the second limit in
#'   animals a year. For draws, `abundance` is their median and `cv` their SD over their mean. A
#'   table of stocks also gives `stock`, and its own column `pbr` as `published_pbr`.
#' @family entanglement
#' @examples
#' pbr(695, cv = 0.5)
#' pbr(272, cv = 0.04, recovery = 0.1)
#' pbr(1500, cv = 0.17, recovery = 0.1, share_of_time = 2 / 3)
#' pbr(c(75000, 60000), cv = c(0.3, 0.2))
#' pbr(simulated_stocks)
#' @export
pbr <- function(abundance, cv = NULL, r_max = 0.04, recovery = 0.5, region = NULL,
                share_of_time = 1, limit_percent = 1) {
  check_limit_percent(limit_percent)
  stop_if_missing(missing(abundance), "abundance")
  if (is_stocks_table(abundance)) {
    terms <- mget(c("r_max", "recovery", "share_of_time"))
    table <- read <- pbr_of_stocks(abundance, cv, region, terms)
  } else {
    read <- check_stated_cv(read_abundance(abundance, cv, region))
    table <- pbr_table(read, r_max, recovery, share_of_time)
  }
  table$percent_limit <- percent_limit(table, limit_percent)
  heading <- c("Potential biological removal (animals a year)", sprintf(
    "Beside it is the percentage limit: %s%% of abundance%s.", format_number(limit_percent),
    if (any(table$share_of_time < 1, na.rm = TRUE)) ", times the share of time" else ""
  ))
  new_entanglement_table(table, "pbr_limit", heading,
    from = list(read), cautions = r_max_caution(max(table$r_max, 0, na.rm = TRUE)),
    call = match.call()
  )
}

#' @param stock (`uncertain`) From `read_abundance()`.
#' @inheritParams pbr
#' @noRd
pbr_table <- function(stock, r_max, recovery, share_of_time = 1) {
  check_limit_terms(r_max, recovery, share_of_time)
  n_min <- if (is.null(stock[["draws"]])) {
    minimum_abundance(stock$estimate, stock$cv)
  } else {
    stats::quantile(stock$draws, 0.2, names = FALSE)
  }
  data.frame(
    abundance = stock$estimate, cv = stock$cv, n_min, r_max, recovery,
    pbr = removal_limit(mget(limit_terms)), share_of_time, row.names = NULL
  )
}

check_limit_terms <- function(r_max, recovery, share_of_time) {
  check_number(r_max, above = 0, below = 1)
  check_number(recovery, min = 0.1, max = 1)
  check_number(share_of_time, above = 0, max = 1)
}

minimum_abundance <- function(estimate, cv) {
  estimate / exp(0.842 * sqrt(log1p(cv^2)))
}

limit_terms <- c("n_min", "r_max", "recovery", "share_of_time")

#' @param terms (`list` or `data.frame`) Has the `limit_terms`.
#' @noRd
removal_limit <- function(terms) {
  terms$n_min * terms$r_max / 2 * terms$recovery * terms$share_of_time
}

# In animals a year.
percent_limit <- function(table, limit_percent) {
  table$abundance * table$share_of_time * limit_percent / 100
}

is_high_r_max <- function(r_max) {
  r_max > 0.2
}

r_max_caution <- function(r_max) {
  if (is_high_r_max(r_max)) raise_caution("high_r_max", r_max = r_max)
}
