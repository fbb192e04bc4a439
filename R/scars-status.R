scar_status_codes <- paste0("E", 0:4)

#' Entanglement status codes of Robbins and Mattila
#'
#' An encounter is the forward and perpendicular photos of one whale, date and type. Each region of
#' the tail takes its highest score among them, and the status is the first of these that holds:
#'
#' | Status | Rule |
#' |---|---|
#' | E4 | A region scores 5. |
#' | E3 | Two or more regions score 3 or above. |
#' | E2 | One region does. |
#' | E1 | A region scores 1 or 2. |
#' | E0 | Every region seen scores 0. |
#'
#' E3 and E4 mean likely entangled. Regions not seen count for nothing, and encounters with no
#' scored region are left out, with a warning.
#'
#' @param per (`character(1)`) Every `"encounter"`, or one for each whale and `"year"`, or one for
#'   each `"whale"`. That one has the highest status, then the earliest date, then the first type.
#' @inheritParams filter_photos
#' @return A data frame of class `scar_status`, with a row for each encounter: the regions' scores,
#'   the best quality, the other columns of `photos` that never vary within an encounter, and
#'   `status`, an ordered factor. `summary()` counts the rows by status and type, and `plot()` draws
#'   those counts. If `photos` has another kind of `status`, it becomes `status.1`.
#' @family scored photos
#' @examples
#' whales <- scar_status(filter_photos(simulated_photos), per = "whale")
#' summary(whales)
#' plot(whales)
#' @export
scar_status <- function(photos, per = "encounter", ...) {
  check_choice(per, c("encounter", "year", "whale"))
  layout <- photo_layout(...)
  with_raised_cautions(status_table(photos, per, layout, match.call()))
}

status_table <- function(photos, per, layout, call) {
  catalogue <- as_catalogue(photos, layout, c("year", "date", "photo_type", "regions"))
  catalogue$table <- drop_photo_details(catalogue, layout)
  encounters <- choose_encounters(as_encounters(catalogue, layout), per)
  table <- encounters$table
  if (!all(table[["status"]] %in% scar_status_codes)) {
    names(table) <- make.unique(c("status", names(table)))[-1]
  }
  table$status <- factor(encounters$values$status, 0:4, scar_status_codes, ordered = TRUE)
  row.names(table) <- NULL
  attr(layout, "given") <- NULL # some of those columns may be gone
  new_result(table, c("scar_status", "scar_table"), call,
    layout = layout, per = per, from = list(photos)
  )
}

#' A catalogue's table without the columns that describe single photos, not whole encounters
#' @inheritParams as_encounters
#' @noRd
drop_photo_details <- function(catalogue, layout) {
  read <- catalogue$values$photo_type %in% layout$status_types
  photos <- catalogue_rows(catalogue, read)
  encounter <- photo_groups(photos$values[c("id", "date", "photo_type")])
  first <- match(encounter, encounter)
  shared <- vapply(photos$table, function(column) identical(column, column[first]), TRUE)
  merged <- unlist(layout[c("id", "year", "date", "quality", "sex", "regions")])
  catalogue$table[shared | names(shared) %in% merged]
}

#' Merge the photos of each encounter into its first, and give it a `status` from 0 to 4
#' @param catalogue (`list`) From `as_catalogue()`.
#' @param layout (`list`) From `photo_layout()`.
#' @param by (`character`) Further columns whose values keep photos apart.
#' @noRd
as_encounters <- function(catalogue, layout, by = character()) {
  photos <- catalogue_rows(catalogue, catalogue$values$photo_type %in% layout$status_types)
  if (nrow(photos$values) == 0) {
    stop_cetastat(c(
      "No photo is of a type that status codes are read from: {.val {layout$status_types}}.",
      i = "Name your own in {.arg status_types}."
    ), "empty")
  }
  groups <- lapply(by, photo_variable, photos, layout)
  encounter <- photo_groups(c(photos$values[c("id", "date", "photo_type")], groups))
  first <- which(!duplicated(encounter))
  least <- function(x) {
    rows <- first_in_group(list(encounter), list(x))
    x[rows[match(encounter[first], encounter[rows])]]
  }
  merged <- catalogue_rows(photos, first)
  scores <- lapply(asplit(photos$values$regions, 2), function(score) -least(-as.vector(score)))
  merged$table[layout$regions] <- scores
  merged$values$status <- status_of(do.call(cbind, scores))
  if (!is.null(photos$values$quality)) {
    merged$table[[layout$quality]] <- merged$values$quality <- least(photos$values$quality)
  }
  if (!is.null(photos$values$sex)) merged$table[[layout$sex]] <- merged$values$sex
  scored_encounters(merged)
}

#' The status of each encounter, from 0 to 4, or `NA` with no region seen
#' @param scores (`matrix`) A row an encounter and a column a region, `NA` where not seen.
#' @noRd
status_of <- function(scores) {
  at_least <- function(score) rowSums(scores >= score, na.rm = TRUE)
  data.table::fcase(
    at_least(5) > 0, 4L, at_least(3) > 1, 3L, at_least(3) > 0, 2L, at_least(1) > 0, 1L,
    at_least(0) > 0, 0L
  )
}

scored_encounters <- function(encounters) {
  unscored <- is.na(encounters$values$status)
  if (all(unscored)) stop_cetastat("No encounter has a scored region.", "empty")
  if (any(unscored)) raise_caution("unscored_encounters", n = sum(unscored))
  catalogue_rows(encounters, !unscored)
}

#' The encounters that `scar_status()` picks
#' @param encounters (`list`) From `as_encounters()`.
#' @inheritParams scar_status
#' @inheritParams best_photos
#' @noRd
choose_encounters <- function(encounters, per, ties = "type") {
  if (per == "encounter") {
    return(encounters)
  }
  values <- encounters$values
  tie_breaks <- intersect(c(if (ties == "quality") "quality", "date", "photo_type"), names(values))
  catalogue_rows(encounters, first_in_group(
    values[c("id", if (per == "year") "year")], c(list(-values$status), values[tie_breaks])
  ))
}

#' @export
summary.scar_status <- function(object, ...) {
  count_by_type(list(status = object$status), result_photos(object)$photo_type)
}

#' @export
plot.scar_status <- function(x, ...) {
  encounters <- data.frame(status = x$status, type = result_photos(x)$photo_type)
  ggplot2::ggplot(encounters, ggplot2::aes(.data$status, fill = .data$type)) +
    ggplot2::geom_bar(width = 0.8) +
    ggplot2::scale_x_discrete(drop = FALSE) +
    scale_levels(nlevels(encounters$type), "fill") +
    ggplot2::labs(
      x = "Status (E3 and E4 are likely entangled)", y = status_unit(x), fill = "Photo type"
    ) +
    theme_cetastat()
}

status_unit <- function(x) {
  c(encounter = "Encounters", year = "Whale-years", whale = "Whales")[[result_info(x)$per]]
}
