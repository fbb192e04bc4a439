#' Potential biological removal
#'
#' The number of animals that people may kill each year while the stock still recovers or stays
#' healthy, by Wade's (1998) rule.
#'
#' \deqn{PBR = N_{min} \times R_{max} / 2 \times F_r}{PBR = Nmin * Rmax / 2 * Fr}
#'
#' The minimum abundance is the 20th percentile of the estimate. From an estimate \eqn{A} and its
#' CV it is \eqn{A / \exp(0.842 \sqrt{\log(1 + CV^2)})}{A / exp(0.842 sqrt(log(1 + CV^2)))}, and
#' from draws it is their 0.2 quantile.
#'
#' @param abundance (`numeric`) The size of the stock: one number, `c(estimate = , cv = )`, or a
#'   vector of bootstrap or posterior draws.
#' @param cv (`numeric(1)`) The coefficient of variation, when `abundance` is one number. Use 0 for
#'   a full count.
#' @param r_max (`numeric(1)`) The stock's greatest rate of increase a year. The default is the
#'   usual value for cetaceans.
#' @param recovery (`numeric(1)`) The recovery factor, from 0.1 for an endangered stock to 1.
#' @return A data frame of class `pbr_limit`, with one row: `abundance`, `cv`, `n_min`, `r_max`,
#'   `recovery` and `pbr`. For draws, `abundance` is their median and `cv` their SD over their mean.
#' @family entanglement
#' @examples
#' pbr(695, cv = 0.5)
#' pbr(272, cv = 0.04, recovery = 0.1)
#' @export
pbr <- function(abundance, cv = NULL, r_max = 0.04, recovery = 0.5) {
  stock <- uncertain_abundance(abundance, cv)
  if (is.null(stock$cv) && is.null(stock$draws)) {
    stop_cetastat(c(
      "{.arg cv} is needed when {.arg abundance} is one number.",
      i = "Use {.code cv = 0} if every animal was counted."
    ), "argument")
  }
  new_entanglement_table(
    pbr_table(stock, r_max, recovery), "pbr_limit",
    heading = "Potential biological removal (animals a year)", call = match.call()
  )
}

#' @param stock (`list`) From `uncertain_abundance()`.
#' @inheritParams pbr
#' @noRd
pbr_table <- function(stock, r_max, recovery) {
  check_number(r_max, above = 0)
  check_number(recovery, min = 0.1, max = 1)
  if (stock$distribution == "draws") {
    cv <- stats::sd(stock$draws) / mean(stock$draws)
    n_min <- stats::quantile(stock$draws, 0.2, names = FALSE)
  } else {
    cv <- stock$cv %||% 0
    n_min <- stock$estimate / exp(0.842 * sqrt(log1p(cv^2)))
  }
  data.frame(abundance = stock$estimate, cv, n_min, r_max, recovery,
    pbr = n_min * r_max / 2 * recovery, row.names = NULL
  )
}
