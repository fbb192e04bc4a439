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
#'   `summary()` counts the whales by the number of years in which they were seen.
#' @family scored photos
#' @examples
#' resights <- resight_rate(simulated_photos)
#' resights
#' summary(resights)
#' scar_power(100, 5, survival = 0.97, growth = 1.082, resight = resights$rate, seed = 1)
#' @export
resight_rate <- function(photos, type = "fluke", ...) {
  layout <- photo_layout(...)
  if (!is.null(type)) check_strings(type)
  for (each in type) check_choice(each, layout$known_types, "type")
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
    c("resight_rate", "scar_table"), match.call(),
    whales_by_years = tabulate(years_seen)
  )
}

#' @export
summary.resight_rate <- function(object, ...) {
  whales <- result_info(object)$whales_by_years
  data.frame(years_seen = seq_along(whales), whales = whales)
}
