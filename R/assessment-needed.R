#' The cut in entanglement that an assessment needs, for judging rules against it
#'
#' @param assessment (`stock_assessment`) From `assess_stock()`.
#' @return A list:
#'   - `draws`: 1,000 quantiles of the cut that would bring deaths down to PBR, in rising order, and
#'     `Inf` where other deaths alone pass it. They pair with nothing: use `chance_enough()`.
#'   - `cut`, `max_risk`: the one cut that the assessment states, and the risk that it accepts.
#'   - `minimum`: `TRUE` if the true cut may be any amount larger.
#'   - `doubt`: `NULL`, or a caution on why reaching the cut does not show that a rule is enough.
#'     With one, call no rule enough.
#'   - `cautions`: the assessment's, and the `doubt`. None has been signalled here.
#' @noRd
needed_cuts <- function(assessment) {
  x <- upgrade_result(assessment)
  doubt <- if (!x$outcome$cut_is_enough) {
    c(enough = "No rule on gear is enough: other deaths alone may pass the PBR.")
  } else if (x$lower_bound) {
    c(minimum = paste(
      "The deaths are a minimum, so the cut that is needed may be any amount larger. No rule can",
      "be called enough, and each chance of being enough is the most that it could be."
    ))
  } else if (is_undecided(x$outcome)) {
    c(enough = paste(
      "The assessment asks for no cut, but has too little evidence to clear the stock. No rule can",
      "be called enough, and each chance of being enough may be too high."
    ))
  }
  list(
    draws = x$cuts, cut = x$outcome$cut, max_risk = x$outcome$max_risk, minimum = x$lower_bound,
    doubt = doubt, cautions = merge_cautions(cautions_of(x), doubt)
  )
}

#' The chance that a cut reaches the one that is needed, when the two are independent
#' @param cuts (`numeric`) Draws of the cut that a rule makes.
#' @param needed (`numeric`) Draws of the cut that is needed, or one number.
#' @noRd
chance_enough <- function(cuts, needed) {
  # The margin keeps rounding from failing a rule that makes the cut exactly.
  mean(findInterval(cuts + 1e-12, sort(needed))) / length(needed)
}
