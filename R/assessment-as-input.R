# How an assessment stands for the needed cut in a comparison of rules, and for the stock in a
# projection.

#' @export
has_standard.stock_assessment <- function(x) {
  TRUE
}

#' @param high (`list` or `NULL`) The cautious draws by source, if they are at hand.
#' @noRd
#' @export
standard_of.stock_assessment <- function(x, high = NULL, ...) {
  x <- open_assessment(x)
  deaths <- deaths_of(x)
  if (is.null(high)) {
    draws <- draw_deaths(deaths)
    high <- deaths_by_source(deaths, draws$high, draws$low)
  }
  new_standard(
    high, x$outcome$pbr, deaths$sources$gear, x$outcome$max_risk, x$sources$deaths,
    standing_blocks(x), names(x$accepted)
  )
}

#' @export
stock_today.stock_assessment <- function(x, given, trend) {
  again <- intersect(c("deaths", "other_deaths", "cv", "region"), names(given))
  if (length(again) > 0) {
    stop_cetastat(c(
      "{.arg abundance} is an assessment, which has already settled {.arg {again}}.",
      i = "Name the other arguments, as in {.code cut = options}."
    ), "argument")
  }
  x <- open_assessment(x)
  # Those of an earlier projection arise again if they still hold.
  kept <- cautions_of(x)
  list(
    deaths = deaths_of(x), cautions = kept[!names(kept) %in% c("capacity", "growth", "best_case")],
    options = x[["options"]],
    brought = c(
      x$pbr[c("r_max", "share_of_time")], x[["future"]], list(accepted = names(x$accepted))
    )
  )
}
