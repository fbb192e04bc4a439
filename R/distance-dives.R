#' The chance that a diving animal is at the surface while it is in view
#'
#' An animal is available if it is at the surface when it comes into view, or surfaces before it
#' passes out of view. With mean times \eqn{s} at the surface and \eqn{d} below, and a time \eqn{t}
#' in view, that chance is
#' \eqn{(s + d (1 - e^{-t/d})) / (s + d)}{(s + d (1 - exp(-t / d))) / (s + d)} (Laake et al. 1997).
#'
#' The standard error is by the delta method. One animal's dives are alike, so name the `animal`
#' wherever several dives come from one: each animal then counts once, by its mean times.
#'
#' @param surface,dive (`numeric`) The times at the surface and below, one of each for every dive
#'   cycle or animal.
#' @param in_view (`numeric(1)`) The time for which a spot on the trackline is in view, in the same
#'   unit. It is 0 for a photograph.
#' @param animal (`vector` or `NULL`) The animal that made each dive.
#' @return A data frame of one row, to give among the `multipliers` of [estimate_abundance()]:
#'   `rate`, `SE` and `df`.
#' @examples
#' # Made-up times in seconds, of three whales
#' available <- dive_availability(
#'   surface = c(40, 55, 62, 48, 35, 44), dive = c(150, 210, 180, 260, 120, 170), in_view = 10,
#'   animal = c("a", "a", "b", "b", "c", "c")
#' )
#' available
#' estimate_abundance(fit_detection(porpoise$survey, 1.5), multipliers = list(creation = available))
#' @export
dive_availability <- function(surface, dive, in_view = 0, animal = NULL) {
  check_number(surface, above = 0, scalar = FALSE)
  check_number(dive, above = 0, scalar = FALSE)
  check_number(in_view, min = 0)
  animal <- animal %||% seq_along(surface)
  check_argument(length(dive) == length(surface), dive, "as long as `surface`")
  check_argument(length(animal) == length(surface), animal, "as long as `surface`")
  animal <- as.integer(survey_labels(animal, "animal"))
  n <- max(animal)
  if (n < 2) {
    stop_cetastat(c(
      "A standard error needs the times of two or more animals or dives.",
      i = "Or give the rate and its error yourself, as {.code data.frame(rate = , SE = )}."
    ), "too_few")
  }
  times <- sum_by_class(cbind(c(surface), c(dive)), animal, n) / tabulate(animal)
  d <- mean(times[, 2])
  cycle <- mean(times[, 1]) + d
  hidden <- d * exp(-in_view / d) / cycle
  gradient <- hidden * c(1 / cycle, 1 / cycle - 1 / d - in_view / d^2)
  data.frame(rate = 1 - hidden, SE = stats::sd(times %*% gradient) / sqrt(n), df = n - 1)
}
