#' Keep the photos that are fit to analyse
#'
#' Filters a catalogue by quality, area and whale. The settings of Derville et al. for Oregon are
#' `quality_range = c(1, 3)`, `lat_range = c(41.9, 46.3)` and `exclude = c("MNOR", "NIMN")`.
#'
#' @param photos (`data.frame`) One row a photo, as described in [cetastat-photos].
#' @param quality_range,lat_range (`numeric(2)` or `NULL`) The least and the greatest quality number
#'   and latitude to keep. A photo that lacks the value is dropped. `NULL` keeps all.
#' @param exclude (`character` or `NULL`) Whales whose code starts with one of these are dropped.
#'   Letter case matters.
#' @param ... (`character`) Your own column names and photo types, such as `id = "whale"`: see
#'   [cetastat-photos].
#' @return The rows of `photos` that pass, in their order, as a data frame.
#' @family scored photos
#' @examples
#' photos <- filter_photos(simulated_photos, lat_range = c(41.9, 46.3))
#' c(before = nrow(simulated_photos), after = nrow(photos))
#' @export
filter_photos <- function(photos, quality_range = c(1, 3), lat_range = NULL, exclude = NULL, ...) {
  ranges <- list(
    quality = check_photo_range(quality_range, 1, 4), lat = check_photo_range(lat_range, -90, 90)
  )
  ranges <- ranges[lengths(ranges) > 0]
  if (length(exclude) > 0) check_strings(exclude)
  read <- collect_cautions(as_catalogue(photos, photo_layout(...), names(ranges)))
  catalogue <- read$value

  passes <- Map(
    function(x, range) !is.na(x) & x >= range[1] & x <= range[2],
    catalogue$values[names(ranges)], ranges
  )
  names(passes) <- sprintf("%s_range", names(ranges))
  ids <- as.character(catalogue$values$id)
  passes$exclude <- !Reduce(`|`, lapply(exclude, startsWith, x = ids), logical(length(ids)))
  keep <- Reduce(`&`, passes)
  if (!any(keep)) {
    dropped <- vapply(passes, function(pass) sum(!pass), 0)
    dropped <- sprintf("`%s` drops %d", names(dropped), dropped)[dropped > 0]
    stop_cetastat(
      c("No photo is left after the filter.", i = "Of the {length(keep)}, {dropped}."), "empty"
    )
  }
  kept <- user_photos(catalogue$table[keep, , drop = FALSE], photos)
  cautions <- merge_cautions(cautions_of(photos), read$cautions)
  if (length(cautions) > 0) set_cautions(kept, cautions) else kept
}

check_photo_range <- function(range, min, max, arg = caller_arg(range)) {
  if (!is.null(range)) {
    check_number(range, min = min, max = max, scalar = FALSE, arg = arg)
    check_argument(
      length(range) == 2 && range[1] <= range[2], range, "two numbers, the smaller first", arg
    )
  }
  range
}
