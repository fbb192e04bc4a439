# Format 1 did not record what its entanglements were drawn from, and drew two lists from too short
# a tail. So a stored assessment can be found to exceed PBR, but not to be within it.
#' @export
upgrade_from_1.stock_assessment <- function(x) {
  outcome <- x$outcome
  outcome[c("gear_deaths", "other_deaths", "cut_is_enough", "p_exact")] <-
    list(outcome$deaths, 0, TRUE, NA_real_)
  x$outcome <- with_verdict(outcome, x$lower_bound)
  x$lower_bound <- x$lower_bound || any(grepl("chances are minima", x$cautions, fixed = TRUE))
  x$cuts <- cuts_by_draw(list(gear = x$quantiles, deaths = x$quantiles), outcome$pbr)
  x$inputs$ratio_if_known <- NA_real_
  x$inputs <- x$inputs[order(x$inputs$cv == 0, x$inputs$cut_if_known), ]
  rownames(x$inputs) <- NULL
  cautions <- c(x$cautions, paste(
    "This assessment was saved by a version that could understate the chance of exceeding PBR.",
    "Run it again before acting on it."
  ))
  names(cautions) <- rep("stored", length(cautions))
  x$cautions <- merge_cautions(cautions, cautions_of(x$sites), cautions_of(x$photos))
  x
}
