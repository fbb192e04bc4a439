# How density becomes a count: log E(count) = log(area covered x p x g(0) x rates) + log(density).
# The error of each estimated factor is linear in standard normals (Bravington, Miller and Hedley
# 2021), and is held as `columns`, a matrix of segments by normals.

#' What was counted on each segment, and how well it was searched
#'
#' @param segments (`data.frame`) From `placed_segments()`.
#' @param given (`list`) The other arguments of `fit_surface()`.
#' @param is_prey (`logical(1)`) Whether another formula has `latent(count)`, which must not be
#'   given these errors.
#' @return The `columns` to add to the segments: `count`, `effective_area`, and those of the errors.
#'   For each of the `errors`, the values of its columns in a cell of a grid. The area `covered`,
#'   the number of `sightings`, whether the counts `are_corrected`, `notes` and `cautions`.
#' @noRd
search_model <- function(segments, given, is_prey) {
  platforms <- read_platforms(given$detection, segments)
  covered <- covered_areas(segments, platforms, given)
  seen <- if (!is.null(given$observations)) {
    read_observations(given$observations, segments, platforms)
  }
  # One detection function in two places of the list has one error.
  platform <- first_identical(platforms$platforms)[platforms$of_segment]
  count <- p <- numeric(nrow(segments))
  errors <- parts <- list()
  for (k in sort(unique(platform))) {
    rows <- which(platform == k)
    part <- platform_counts(platforms$platforms[[k]], segments, rows, seen, given)
    count[rows] <- part$count
    p[rows] <- part$p
    columns <- matrix(0, nrow(segments), ncol(part$error))
    columns[rows, ] <- part$error
    errors <- c(errors, list(new_error("detection", columns, part$is_corrected)))
    parts <- c(parts, list(part))
  }
  if (!any(count > 0, na.rm = TRUE)) {
    stop_cetastat(c(
      "No sighting counts on any segment, so there is no surface to fit.",
      i = "Are the distances in {.arg observations} in the unit of the truncation?"
    ), "empty")
  }
  rates <- segment_rates(segments, platforms, given)
  errors <- place_errors(c(errors, rates$errors), count / (p * rates$rate), is_prey)
  of_parts <- function(name) unlist(lapply(parts, `[[`, name))
  are_corrected <- any(of_parts("is_corrected"))
  counted <- c(do.call(c, lapply(parts, `[[`, "cautions")), species_caution(seen$table))
  signal_cautions(c(covered$cautions, counted))
  list(
    columns = c(
      list(count = count, effective_area = covered$area * p * rates$rate), errors$columns
    ),
    errors = errors$in_cells, covered = sum(covered$area), sightings = sum(of_parts("sightings")),
    are_corrected = are_corrected, notes = c(of_parts("note"), rates$notes),
    cautions = merge_cautions(
      inherited_cautions(platforms$platforms), rates$cautions, covered$cautions, counted,
      if (errors$any_outside) {
        raise_caution(if (is_prey) "prey_errors_outside" else "detection_error_outside")
      }
    )
  )
}

#' An argument that is a column's name, one number, or a number for each row
#' @param x (`any`) The argument.
#' @param table (`data.frame`) The rows.
#' @param arg,table_arg (`character(1)`) Their names in messages.
#' @param ... (`any`) The range, as for `as_numbers()`.
#' @param side (`numeric(1)`) For an area that carries units: the unit wanted, as for `in_unit()`.
#' @noRd
by_segment <- function(x, table, arg, ..., table_arg = "segments", side = NA) {
  values <- in_unit(column_or_values(x, table, table_arg), side, area = TRUE, arg = arg)
  if (rlang::is_string(x)) {
    return(as_numbers(values, x, ...))
  }
  check_argument(
    is.numeric(x) && length(x) %in% c(1, nrow(table)), x,
    sprintf("the name of a column, one number, or one for each row of `%s`", table_arg), arg
  )
  as_numbers(rep_len(as.numeric(values), nrow(table)), arg, ...)
}

column_or_values <- function(x, table, table_arg = "segments") {
  if (rlang::is_string(x)) as_table(table, x, strict = FALSE, arg = table_arg)[[x]] else x
}

#' One platform's `count`, `p` and `error` on its segments, and whether the count `is_corrected`
#' @param detection (`detection_fit` or `NULL`) The platform.
#' @param rows (`integer`) Its segments.
#' @param seen (`list` or `NULL`) From `read_observations()`.
#' @inheritParams search_model
#' @noRd
platform_counts <- function(detection, segments, rows, seen, given) {
  covariates <- if (!is.null(detection)) fold_text(detection_covariates(detection))
  is_corrected <- !all(covariates %in% setdiff(fold_text(names(segments)), "size"))
  if (is.null(seen)) {
    stop_if_missing(is_corrected || !"count" %in% names(segments), "observations")
    count <- as_numbers(segments$count, "count", min = 0, allow_missing = TRUE)[rows]
  } else {
    limits <- c(detection$model$left, detection$model$right) %||% c(0, given$strip_width / 2, Inf)
    seen <- counted_sightings(lapply(seen, take_rows, seen$segment %in% rows), detection, limits)
    weight <- if (given$response == "groups") rep(1, length(seen$row)) else seen$table$size
  }
  terms <- if (is.null(detection) || (is_corrected && length(weight) == 0)) {
    list(p = 1, gradient = matrix(0, length(rows), 0), root = diag(0))
  } else if (is_corrected) {
    corrected_terms(sighting_terms(seen, detection, segments), weight, length(rows))
  } else {
    detection_terms(detection, segments[rows, , drop = FALSE])
  }
  error <- terms$gradient %*% terms$root
  if (!all(is.finite(error), terms$p > 0)) {
    stop_cetastat(c(
      "The detection function gives no chance of detection, or no error of it, on some segments.",
      i = "Look at its warnings, and at the range of its covariates in {.arg segments}."
    ), "detection")
  }
  if (!is.null(seen)) {
    weight <- terms$weight %||% weight
    count <- sum_by_class(as.numeric(weight), match(seen$segment, rows), length(rows))
  }
  how <- if (is.null(detection)) "a strip, with all seen" else describe_detection(detection)
  list(
    count = count, p = terms$p * (seen$measured %||% 1), error = error, is_corrected = is_corrected,
    sightings = if (is.null(seen)) NA else length(seen$row), cautions = seen$cautions,
    note = paste("Detection:", how)
  )
}

# Each sighting is divided by its own p. The error is that of the sum of them all.
corrected_terms <- function(terms, weight, n_segments) {
  weight <- weight / terms$p
  gradient <- colSums(weight * terms$gradient) / max(sum(weight), 1e-300)
  list(p = 1, gradient = outer(rep(1, n_segments), gradient), root = terms$root, weight = weight)
}
