# Estimates from a catalogue as the inputs of a plan. Each has `limits`, those of its own interval.

#' @export
as_uncertain.scar_prevalence <- function(x, arg, ...) {
  x <- upgrade_result(x)
  check_argument(nrow(x) == 1, x, "of one group: choose a row, or make it without `by`", arg)
  uncertain_share(x$x, x$n - x$x,
    quantity = "prevalence", limits = c(x$lcl, x$ucl), cautions = cautions_of(x)
  )
}

#' @export
as_uncertain.resight_rate <- function(x, arg, ...) {
  limits <- resight_limits(x, 0.95)
  check_argument(nrow(x) == 1, x, "one resight rate", arg)
  repeats <- resight_repeats(x)
  # Repeats come in clusters, so they count for fewer independent cases.
  cases <- x$whale_years * if (repeats$total > 0) repeats$total / repeats$variance else 1
  uncertain_share(x$rate * cases, (1 - x$rate) * cases,
    quantity = "resight", limits = limits, cautions = cautions_of(x)
  )
}

#' Read a setting that may be values to try, or one of our estimates
#' @param x (`any`) The argument.
#' @param quantity (`character(1)`) What a result must estimate.
#' @param maker (`character(1)`) The function that estimates it.
#' @param arg (`character(1)`) Its name in messages.
#' @return A list with `estimate`, and for a result its `limits` and `cautions`.
#' @noRd
read_scar_setting <- function(x, quantity, maker, arg = quantity) {
  stop_if_missing(missing(x), arg)
  if (!is_result(x)) {
    return(list(estimate = x))
  }
  read_uncertain(x, quantity, sprintf("numbers, or a result of %s()", maker), arg)
}

read_prevalence <- function(prevalence) {
  read <- read_scar_setting(prevalence, "prevalence", "scar_prevalence")
  if (!is.null(read$limits) && read$estimate %in% 0:1) {
    stop_cetastat(c(
      "{.arg prevalence} has {read$yes} scarred of {read$yes + read$no} whale{?s}, and a
       projection needs some with scars and some without.",
      i = "Score more whales, or give values within its interval of {format_span(read$limits)}."
    ), "argument")
  }
  check_number(read$estimate, above = 0, below = 1, scalar = FALSE, arg = "prevalence")
  read
}
