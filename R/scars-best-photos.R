best_photo_needs <- c("year", "photo_type", "quality", "category")

#' Each whale's most telling photos
#'
#' Picks, for each whale, year and photo type, the photo with the strongest sign of entanglement:
#' the lowest Wall category, then the best quality, then the first row.
#'
#' With `per = "year"` or `"whale"`, those photos are narrowed further: to the lowest category, then
#' the earliest year, then the first type. As in Derville et al., quality breaks no tie here, so
#' unscarred whales are mostly represented by the types early in the alphabet. That inflates the
#' differences between types in [scar_clm()]; `ties = "quality"` puts quality before year and type.
#'
#' Photos with no category are left out, with a warning.
#'
#' @param per (`character(1)`) One photo for each whale, year and `"type"`; for each whale and
#'   `"year"`; or for each `"whale"`.
#' @param ties (`character(1)`) What decides between a whale's photos of equal category: `"type"`
#'   (year, then type) or `"quality"` (quality, then year, then type).
#' @inheritParams filter_photos
#' @return The chosen rows of `photos`, as a data frame of class `scar_best_photos`. `summary()`
#'   counts them by category and type, and `plot()` by year and type.
#' @family scored photos
#' @examples
#' photos <- filter_photos(simulated_photos)
#' summary(best_photos(photos, per = "whale"))
#' plot(best_photos(photos))
#' @export
best_photos <- function(photos, per = "type", ties = "type", ...) {
  check_choice(per, c("type", "year", "whale"))
  layout <- photo_layout(...)
  with_raised_cautions({
    best <- choose_photos(as_catalogue(photos, layout, best_photo_needs), per, ties)
    best <- user_photos(best$table, photos)
    new_result(best, c("scar_best_photos", "scar_table"), match.call(),
      layout = layout, per = per, from = list(photos)
    )
  })
}

#' The part of a catalogue that `best_photos()` picks
#' @param catalogue (`list`) From `as_catalogue()`.
#' @inheritParams best_photos
#' @noRd
choose_photos <- function(catalogue, per, ties = "type") {
  check_choice(ties, c("type", "quality"))
  narrow <- function(catalogue, keys, ranking) {
    catalogue_rows(catalogue, first_in_group(catalogue$values[keys], catalogue$values[ranking]))
  }
  best <- narrow(categorised(catalogue), c("id", "year", "photo_type"), c("category", "quality"))
  if (per == "type") {
    return(best)
  }
  narrow(
    best, c("id", if (per == "year") "year"),
    c("category", if (ties == "quality") "quality", "year", "photo_type")
  )
}

#' The photos of a catalogue that have a category
#' @inheritParams choose_photos
#' @noRd
categorised <- function(catalogue) {
  lacking <- is.na(catalogue$values$category)
  if (all(lacking)) stop_cetastat("No photo has a {.field category}.", "empty")
  if (any(lacking)) raise_caution("photos_without_category", n = sum(lacking))
  catalogue_rows(catalogue, !lacking)
}

#' The known columns of a result that is itself a catalogue, under their default names
#' @param x (`data.frame`) From `best_photos()` or `scar_status()`.
#' @noRd
result_photos <- function(x) {
  # Whatever there is to say of its columns was said when the result was made.
  suppressWarnings(
    suppressMessages(as_catalogue(x, result_info(x)$layout, c("year", "photo_type"))$values),
    classes = "cetastat_warning_years"
  )
}

#' Count the rows of a catalogue by a score, in all and for each photo type
#' @param score (`list`) One named factor.
#' @param types (`factor`) The photo types.
#' @noRd
count_by_type <- function(score, types) {
  counts <- unclass(table(score[[1]], types))
  data.frame(
    lapply(score, function(x) factor(levels(x), levels(x))),
    n = as.integer(rowSums(counts)), share = rowSums(counts) / sum(counts), counts,
    row.names = NULL, check.names = FALSE
  )
}

#' @export
summary.scar_best_photos <- function(object, ...) {
  photos <- result_photos(object)
  count_by_type(list(category = factor(photos$category, 1:4, wall_categories)), photos$photo_type)
}

#' @export
plot.scar_best_photos <- function(x, ...) {
  photos <- result_photos(x)
  ggplot2::ggplot(photos, ggplot2::aes(.data$year, fill = .data$photo_type)) +
    ggplot2::geom_bar(width = 0.8) +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    scale_levels(nlevels(photos$photo_type), "fill") +
    ggplot2::labs(x = "Year", y = "Photos", fill = "Photo type") +
    theme_cetastat()
}
