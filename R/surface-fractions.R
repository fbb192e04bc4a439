# The share of each segment's strip that was searched, from the data or an argument.

#' Each segment's fraction as `used`, with the result of `compare_fractions()`
#' @inheritParams covered_areas
#' @noRd
segment_fractions <- function(segments, platforms, given) {
  recorded <- recorded_on_segments(segments, given$observations)
  is_given <- !is.null(given$sample_fraction)
  if (!is_given) check_fractions_apply(recorded, platforms, given)
  fraction <- given$sample_fraction %||% recorded$fraction %||% 1
  used <- by_segment(fraction, segments, "sample_fraction", above = 0)
  c(list(used = used), compare_fractions(used, recorded$fraction, recorded$fraction_se, is_given))
}

#' The segments' own `recorded_fractions()`, or else those of a flat file that has every segment
#' @inheritParams fit_surface
#' @noRd
recorded_on_segments <- function(segments, observations) {
  rows <- seq_len(nrow(segments))
  own <- recorded_fractions(segments, rows, rows)
  if (!is.null(own) || is.null(observations[["Sample.Fraction"]])) {
    return(own)
  }
  labels <- list(observations$Sample.Label)
  first <- match_groups(list(segments$Sample.Label), labels)
  if (!anyNA(first)) recorded_fractions(observations, match_groups(labels, labels), first)
}

#' Stop if the data hold a fraction below 1 that may or may not apply to these segments
#'
#' A detection function may come from another survey, and a stated area may allow for the fraction
#' already. To apply it in either case could make abundance too high.
#'
#' @param recorded (`list` or `NULL`) From `recorded_on_segments()`.
#' @inheritParams covered_areas
#' @noRd
check_fractions_apply <- function(recorded, platforms, given) {
  if (any(recorded$fraction < 1) && !is.null(given$segment_area)) {
    stop_cetastat(c(
      "{.arg segment_area} may or may not allow for the column {.field Sample.Fraction}.",
      i = "If it does, give {.code sample_fraction = 1}. If not, give the fraction there."
    ), "argument")
  }
  elsewhere <- list(
    observations = given$observations[["Sample.Fraction"]],
    detection = unlist(lapply(platforms$platforms, function(fit) fit$survey$transects$fraction))
  )
  holders <- names(Filter(function(x) !all(x %in% c(1, NA)), elsewhere))
  if (is.null(recorded) && length(holders) > 0) {
    stop_cetastat(c(
      "{.arg {holders[1]}} has a {.field Sample.Fraction} below 1, but not for every segment.",
      i = "Add that column to {.arg segments}, or give {.arg sample_fraction}, which is 1 if each
           segment's whole strip was searched."
    ), "column")
  }
}
