#' The share of yearly sightings that repeat a whale
#'
#' It is `1 - whales / whale_years`, where a whale-year is a whale photographed in a year, however
#' often. It is the `resight` of [scar_power()].
#'
#' A photo too poor to score may still identify a whale. So Derville et al. filter by area and code
#' here, but not by quality: use `quality_range = NULL` in [filter_photos()].
#'
#' @param type (`character` or `NULL`) The photo types that identify a whale. `NULL` uses all.
#' @inheritParams filter_photos
#' @return A one-row data frame of class `resight_rate`: `whales`, `whale_years` and `rate`.
#'   `summary()` counts the whales by the number of years in which they were seen. `confint()` gives
#'   an interval for the rate, which allows for some whales returning far more often than others.
#' @family scored photos
#' @examples
#' resights <- resight_rate(simulated_photos)
#' resights
#' summary(resights)
#' scar_power(100, 5, 0.97, 1.082, population = 4000, prevalence = 0.3, resight = resights)
#' @export
resight_rate <- function(photos, type = "fluke", ...) {
  layout <- photo_layout(...)
  if (!is.null(type)) check_strings(type)
  for (each in type) check_choice(each, layout$known_types, "type")
  with_raised_cautions(count_resights(photos, type, layout, match.call()))
}

count_resights <- function(photos, type, layout, call) {
  seen <- as_catalogue(photos, layout, c("year", if (!is.null(type)) "photo_type"))$values
  if (!is.null(type)) seen <- seen[seen$photo_type %in% type, ]
  if (nrow(seen) == 0) {
    stop_cetastat(
      c("No photo is of type {.val {type}}.", i = "Use {.code type = NULL} for all types."), "empty"
    )
  }
  years_seen <- tabulate(droplevels(seen$id[!duplicated(photo_groups(seen[c("id", "year")]))]))
  whales <- length(years_seen)
  new_result(
    data.frame(whales = whales, whale_years = sum(years_seen), rate = 1 - whales / sum(years_seen)),
    c("resight_rate", "scar_table"), call,
    whales_by_years = tabulate(years_seen), from = list(photos)
  )
}

#' The sightings that repeat a whale: their `total`, its `variance`, and the `most` of one whale
#' @param x (`resight_rate`) The result.
#' @noRd
resight_repeats <- function(x) {
  whales <- result_info(x)$whales_by_years
  repeats <- seq_along(whales) - 1
  list(total = sum(whales * repeats), variance = sum(whales * repeats^2), most = max(repeats, 1))
}

#' The limits of the rate, from the gamma interval of Fay and Feuer (1997) for the repeats
#' @param level (`numeric(1)`) The level of the interval.
#' @inheritParams resight_repeats
#' @noRd
resight_limits <- function(x, level) {
  repeats <- resight_repeats(x)
  mean <- repeats$total + c(0, repeats$most)
  scale <- pmax((repeats$variance + c(0, repeats$most^2)) / mean, 1, na.rm = TRUE)
  limits <- stats::qgamma(interval_probs(level), mean / scale, scale = scale)
  limits / (limits + x$whales)
}

#' @importFrom stats confint
#' @export
confint.resight_rate <- function(object, parm, level = 0.95, ...) {
  check_level(level)
  limits <- resight_limits(object, level)
  limits_matrix(limits[1], limits[2], "rate", level)
}

#' @export
print.resight_rate <- function(x, ...) {
  print(plain_table(x), ...)
  if (nrow(x) == 1) writeLines(paste("95% interval:", format_span(resight_limits(x, 0.95))))
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @export
summary.resight_rate <- function(object, ...) {
  whales <- result_info(object)$whales_by_years
  data.frame(years_seen = seq_along(whales), whales = whales)
}
