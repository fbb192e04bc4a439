# From two rows for each group to one, and who saw it.

#' The groups within the truncation
#'
#' @param data (`data.frame`) From `as_table()`.
#' @inheritParams fit_double_observer
#' @return A list:
#'   - `data`, with the same `distance` and `size` on both of a group's rows;
#'   - `groups`: observer 1's row as `first` and observer 2's as `second`, and the observer who
#'     `missed` the group, or 0;
#'   - which of them are `counted`, and those as `kept`, like a result of `truncate_sightings()`.
#' @noRd
observer_pairs <- function(data, truncation, cutpoints, design) {
  measures <- intersect(c("distance", "distbegin", "distend", "size"), names(data))
  pairs <- match_observers(data, setdiff(measures, "size"))
  for (column in c(measures, intersect(c("Region.Label", "Sample.Label"), names(data)))) {
    data[[column]] <- agreed_values(data[[column]], column, pairs, fill = column %in% measures)
  }
  missed <- who_missed(data, pairs)

  single <- unclass(data)[intersect(c(measures, "object"), names(data))]
  single <- lean_table(lapply(single, replace, pairs$second, NA))
  single$distance.unit <- data[["distance.unit"]]
  kept <- truncate_sightings(single, truncation, cutpoints)
  inside <- match(kept$sightings$row, pairs$first)
  groups <- list(
    first = pairs$first[inside], second = pairs$second[inside], missed = missed[inside]
  )
  if (!any(groups$missed == 0)) {
    stop_cetastat(c(
      "No group within the truncation was seen by both observers.",
      i = "Without duplicates, there is no telling how many groups both missed."
    ), "empty")
  }
  if (design == "independent") check_both_miss(groups$missed)
  distance <- rep(NA_real_, nrow(data))
  data$distance <- replace(distance, c(groups$first, groups$second), kept$sightings$distance)
  counted <- which(design == "independent" | groups$missed != 1)
  kept$sightings <- lapply(kept$sightings, `[`, counted)
  # `who_missed()` has refused any group that was seen and has no distance.
  kept$no_distance <- integer()
  list(data = data, groups = groups, counted = counted, kept = kept)
}

#' Stop where all the misses are one observer's, and too many for chance
#'
#' Of two equal observers, the same one has all of six misses in one survey of 32.
#'
#' @param missed (`integer`) The observer who missed each group, or 0.
#' @noRd
check_both_miss <- function(missed) {
  misses <- tabulate(missed, 2)
  if (min(misses) == 0 && max(misses) >= 6) {
    stop_cetastat(c(
      "Observer {which.min(misses)} never misses a group, and observer {which.max(misses)} misses
       {max(misses)}, so this looks like a removal design.",
      x = "An observer who is told of the other's sightings is not independent.",
      i = "Fit a removal design with the mrds package. If observer 2 set trials for observer 1, give
           {.code design = \"trial\"}."
    ), "design")
  }
}

#' Observer 1's row for each group, as `first`, and observer 2's, as `second`
#' @param distances (`character`) The columns that can hold a distance.
#' @noRd
match_observers <- function(data, distances) {
  if (length(distances) == 0) as_table(data, required = "distance", arg = "data")
  measured <- Reduce(`|`, lapply(unclass(data)[distances], Negate(is.na)))
  object <- data$object
  check_rows(measured & is.na(object), object, "object", "name each sighting", kind = "missing")
  recorded <- object %in% object[measured]
  observer <- match(data$observer, 1:2)
  check_rows(recorded & is.na(observer), data$observer, "observer", "be 1 or 2")
  first <- which(recorded & observer == 1)
  second <- which(recorded & observer == 2)
  unpaired <- c(
    object[first][duplicated(object[first]) | !object[first] %in% object[second]],
    object[second][duplicated(object[second]) | !object[second] %in% object[first]]
  )
  check_rows(
    object %in% unpaired, object, "object", "have one row for each of the two observers",
    paste(
      "Give an observer who missed the group a row with detected = 0,",
      "and give each group of the survey its own name."
    )
  )
  list(first = first, second = second[match(object[first], object[second])])
}

#' A column on which each group's two rows agree
#' @param x (`vector`) The column.
#' @param column (`character(1)`) Its name.
#' @param pairs (`list`) From `match_observers()`.
#' @param fill (`logical(1)`) Whether one row may leave it to the other.
#' @noRd
agreed_values <- function(x, column, pairs, fill) {
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", column)
  rows <- c(pairs$first, pairs$second)
  others <- c(pairs$second, pairs$first)
  gaps <- fill & is.na(x[rows])
  if (any(gaps)) x[rows[gaps]] <- x[others[gaps]]
  differs <- rows[which(x[rows] != x[others])]
  check_rows(
    seq_along(x) %in% differs, x, column, "be the same in both rows of an `object`",
    "Settle on one value for each duplicate."
  )
  x
}

who_missed <- function(data, pairs) {
  detected <- data$detected
  if (is.logical(detected)) detected <- as.integer(detected)
  paired <- seq_along(detected) %in% c(pairs$first, pairs$second)
  detected <- as_numbers(detected, "detected",
    min = 0, max = 1, whole = TRUE, allow_missing = !paired,
    hint = "Give 1 where the observer saw the group, and 0 where not."
  )
  missed <- (1 - detected[pairs$first]) + 2 * (1 - detected[pairs$second])
  unseen <- c(pairs$first[missed == 3], pairs$second[missed == 3])
  check_rows(
    seq_along(detected) %in% unseen, data$object, "object",
    "name only groups that an observer saw, but `detected` is 0 for both",
    "A group that neither saw cannot be in the data. Correct `detected`, or remove these rows."
  )
  check_rows(
    !paired & detected %in% 1, data[["distance"]] %||% data$distbegin, "distance",
    "be given for each group that was seen",
    kind = "missing"
  )
  as.integer(missed)
}
