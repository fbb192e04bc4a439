# A platform is one way of searching: a detection function, or NULL for a strip.

#' The `platforms`, their `labels`, and the number `of_segment`
#' @param segments (`data.frame`) From `placed_segments()`.
#' @inheritParams fit_surface
#' @noRd
read_platforms <- function(detection, segments) {
  platforms <- if (rlang::is_bare_list(detection)) detection else list(detection)
  is_platform <- function(one) is.null(one) || inherits(check_parts(one), "detection_fit")
  check_argument(
    length(platforms) > 0 && all(vapply(platforms, is_platform, NA)), detection,
    "a fitted detection function, NULL for strips, or a list of them"
  )
  labels <- rlang::names2(platforms)
  labels[labels == ""] <- which(labels == "")
  of_segment <- rep(1L, nrow(segments))
  if (length(platforms) > 1) {
    by_stratum <- is.null(segments[["ddfobj"]]) && any(segments[["Region.Label"]] %in% labels)
    column <- if (by_stratum) "Region.Label" else "ddfobj"
    of_segment <- platform_numbers(as_table(segments, column)[[column]], column, labels)
  }
  list(platforms = unname(platforms), labels = labels, of_segment = of_segment)
}

platform_numbers <- function(x, column, labels) {
  number <- match(as.character(x), labels)
  if (anyNA(number) && is.numeric(x)) number <- match(x, seq_along(labels))
  check_rows(
    is.na(number), x, column, "give the number or name of an element of `detection`",
    paste0("They are ", toString(format_values(labels)), ".")
  )
  number
}

#' The user's `observations`, with the columns that the rest of this file reads
#' @inheritParams fit_surface
#' @noRd
match_observations <- function(observations) {
  table <- match_survey_table(observations, sighting_description, "Sample.Label", TRUE)
  check_all_on_effort(table)
  with_unit_columns(table)
}

#' The rows of `observations` that are sightings
#' @param platforms (`list`) From `read_platforms()`.
#' @inheritParams read_platforms
#' @return Their `table`, their `row` in the user's, and the number of each one's `segment`.
#' @noRd
read_observations <- function(observations, segments, platforms) {
  marks <- c("object", "size", "distance", "distbegin", "distend")
  table <- as_table(observations, optional = "ddfobj", allow_empty = TRUE)
  labels <- segments$Sample.Label
  check_rows(is.na(labels), labels, "Sample.Label", "have no missing value", kind = "missing")
  own <- list(table$Sample.Label)
  known <- list(labels)
  # Two platforms may search the same segment.
  if (length(platforms$labels) > 1 && "ddfobj" %in% names(table)) {
    own <- c(own, list(platform_numbers(table$ddfobj, "observations$ddfobj", platforms$labels)))
    known <- c(known, list(platforms$of_segment))
  }
  first <- match_groups(known, known)
  check_rows(
    first %in% first[duplicated(first)], labels, "segments$Sample.Label", "name each segment once",
    "Label the visits to a segment apart, here and in `observations`."
  )
  # A flat file has a row of blanks for a segment with no sighting.
  marked <- table[intersect(marks, names(table))]
  row <- which(length(marked) == 0 | rowSums(!is.na(marked)) > 0)
  segment <- match_groups(own, known)[row]
  check_rows(
    is.na(segment), table$Sample.Label[row], "observations$Sample.Label",
    "name a row of `segments`",
    "Correct the labels, or remove the sightings that are outside these segments.", "unmatched", row
  )
  list(table = table[row, , drop = FALSE], row = row, segment = segment)
}

#' The sightings of one platform that count: one row for each, within the truncation
#' @param seen (`list`) Its part of the result of `read_observations()`.
#' @param detection (`detection_fit` or `NULL`) The platform.
#' @param limits (`numeric(2)`) The distances between which it counts.
#' @return `seen`, with each one's row among the detection function's sightings as `fitted`, a
#'   `size` in its `table`, and `cautions`. Only sightings with a distance count, so the share that
#'   was `measured` is part of the chance of being counted.
#' @noRd
counted_sightings <- function(seen, detection, limits) {
  table <- seen$table
  object <- table[["object"]] %||% rep(NA, nrow(table))
  fitted <- match(object, detection$sightings[["object"]], incomparables = NA)
  if (inherits(detection, "double_observer_fit")) {
    as_table(table, "object", allow_empty = TRUE, arg = "observations")
    is_kept <- !is.na(fitted) & !duplicated(fitted)
  } else {
    is_kept <- !(table[["detected"]] %||% rep(1, nrow(table))) %in% 0
    check_rows(
      is_kept & object %in% object[is_kept][duplicated(object[is_kept], incomparables = NA)],
      object,
      "object", "name each sighting once", "With two observers, use fit_double_observer().",
      rows = seen$row
    )
  }
  column <- function(name, ...) {
    whole <- rep(NA, max(0, seen$row))
    whole[seen$row] <- as.vector(table[[name]])
    as_numbers(whole, name, ..., allow_missing = TRUE)[seen$row]
  }
  distance <- if ("distance" %in% names(table)) column("distance", min = 0)
  if (all(c("distbegin", "distend") %in% names(table), is.na(distance))) {
    distance <- (column("distbegin", min = 0) + column("distend", min = 0)) / 2
  }
  to_fitted <- stated_metres(table, "distance") / fitted_metres(detection)
  if (!is.null(distance) && !is.na(to_fitted)) distance <- distance * to_fitted
  if (!is.null(detection) && is.null(distance)) {
    if (all(is.na(fitted))) as_table(table, "distance", allow_empty = TRUE, arg = "observations")
    is_kept <- is_kept & !is.na(fitted)
  }
  size <- if ("size" %in% names(table)) column("size", min = 0)
  # A flat file may give a segment with no sighting a size of 0.
  is_kept <- is_kept & !(is.na(distance %||% 0) & (size %||% 1) %in% 0)
  unmeasured <- if (!is.null(detection)) seen$row[is_kept & is.na(distance %||% 0)]
  measured <- 1 - length(unmeasured) / max(sum(is_kept), length(unmeasured) + 1)
  is_beyond <- distance < limits[1] * (1 - 1e-14) | distance > limits[2] * (1 + 1e-14)
  is_kept[c(which(is_beyond), match(unmeasured, seen$row))] <- FALSE
  # An object's number means nothing to a detection function that was fitted to another survey.
  if (is.null(detection$model$cutpoints)) {
    fitted[which(abs(distance - detection$sightings$distance[fitted]) > 1e-6 * limits[2])] <- NA
  }
  table$size <- size %||% fitted_sizes(detection, fitted)
  check_rows(
    is_kept & is.na(table$size), table$size, "size", "have no missing value", NULL, "missing",
    seen$row
  )
  list(
    table = table[is_kept, , drop = FALSE], row = seen$row[is_kept],
    segment = seen$segment[is_kept],
    fitted = fitted[is_kept],
    measured = measured,
    cautions = unmeasured_segment_caution(unmeasured, measured)
  )
}

#' @param rows (`integer`) The sightings that have no distance.
#' @param measured (`numeric(1)`) The share of all sightings that have one.
#' @noRd
unmeasured_segment_caution <- function(rows, measured) {
  if (measured < 0.8) {
    caution("many_unmeasured_on_segments", share = 1 - measured)
  } else if (length(rows) > 0) {
    caution("unmeasured_on_segments", rows = rows, rise = 1 / measured - 1)
  }
}

fitted_sizes <- function(detection, fitted) {
  if (isTRUE(detection$grouped)) detection$sightings$size[fitted] else rep(1, length(fitted))
}

#' `detection_terms()` for each counted sighting, from its own covariates
#'
#' They are sought in `observations`, then among the detection function's own sightings by `object`,
#' and then in the segments.
#'
#' @param seen (`list`) From `counted_sightings()`.
#' @inheritParams counted_sightings
#' @inheritParams read_platforms
#' @noRd
sighting_terms <- function(seen, detection, segments) {
  absent <- setdiff(fold_text(detection_covariates(detection)), fold_text(names(seen$table)))
  if (length(absent) > 0 && !anyNA(seen$fitted)) {
    terms <- detection_terms(detection)
    terms[c("p", "gradient")] <- lapply(terms[c("p", "gradient")], take_rows, seen$fitted)
    return(terms)
  }
  table <- cbind(seen$table, segments[seen$segment, fold_text(names(segments)) %in% absent, FALSE])
  detection_terms(
    detection,
    as_table(table, detection_covariates(detection), strict = FALSE, arg = "observations")
  )
}
