#' Join a field log into a flat file
#'
#' Joins separate tables of sightings, effort and strata into the one table that [fit_detection()]
#' and the Distance package read. Transects without sightings get a row with `distance = NA`.
#'
#' @param sightings (`data.frame`) A row for each sighting: `Sample.Label`; `Region.Label` if
#'   transect labels repeat across strata; and `distance`, or `distbegin` and `distend`, or a radial
#'   distance and an angle. `size` and other columns are kept.
#' @param effort (`data.frame`) A row for each transect: `Sample.Label`, `Effort` and, if there are
#'   several strata, `Region.Label`. Other columns, such as sea state, are kept. Lines that
#'   were searched in several years have a row for each, and both tables a `year` or `date`.
#' @param strata (`data.frame` or `NULL`) A row for each stratum: `Region.Label` and `Area`.
#' @param radial,angle (`character(1)`) The columns of `sightings` that hold the distance from the
#'   observer, and the angle from the trackline in degrees, on either side. They give
#'   `radial * abs(sin(angle))` wherever `distance` is absent or missing. Use `radial = "distance"`
#'   if that column holds radial distances.
#' @return A data frame, in the order of `effort`. A column that is in two of the tables must agree
#'   between them. A sighting may lack a distance if it has a `size`.
#' @examples
#' sightings <- data.frame(
#'   Sample.Label = c("a", "a", "c"), radial = c(0.4, 1.1, 0.7), angle = c(30, -12, 310), size = 1:3
#' )
#' effort <- data.frame(
#'   Region.Label = "Sound", Sample.Label = c("a", "b", "c"), Effort = c(12, 9, 14), beaufort = 0:2
#' )
#' as_flatfile(sightings, effort, data.frame(Region.Label = "Sound", Area = 850))
#' @export
as_flatfile <- function(sightings, effort, strata = NULL, radial = "radial", angle = "angle") {
  stop_if_missing(missing(sightings), "sightings")
  stop_if_missing(missing(effort), "effort")
  check_string(radial)
  check_string(angle)
  flat <- with_raised_cautions(join_flatfile(sightings, effort, strata, radial, angle))
  cautions <- inherited_cautions(list(sightings, effort, strata, flat))
  if (length(cautions) > 0) set_cautions(flat, cautions) else plain_table(flat)
}

#' @inheritParams as_flatfile
#' @noRd
join_flatfile <- function(sightings, effort, strata, radial, angle) {
  sightings <- match_flatfile(sightings, "Sample.Label", TRUE, named = c(radial, angle))
  effort <- match_flatfile(effort, c("Sample.Label", "Effort"))
  if (!is.null(strata)) {
    effort <- join_areas(effort, match_flatfile(strata, c("Region.Label", "Area")))
  }
  transect <- survey_design(effort)$transect_of_row
  check_rows(
    transect %in% transect[duplicated(transect)], effort$Sample.Label, "Sample.Label",
    "name each transect of `effort` once", "Add up the effort of its legs, or label them apart."
  )
  sightings <- perpendicular_distances(sightings, radial, angle)
  on <- sighting_transects(sightings, effort)
  empty <- setdiff(seq_len(nrow(effort)), on)
  order <- order(c(on, empty))
  sightings <- sightings[!names(sightings) %in% c("Region.Label", "Sample.Label")]
  check_shared_columns(sightings, effort[on, , drop = FALSE], "sightings", "effort")
  flat <- join_columns(
    effort[c(on, empty)[order], , drop = FALSE],
    sightings[c(seq_along(on), rep(NA_integer_, length(empty)))[order], , drop = FALSE]
  )
  flat[union(intersect(flatfile_columns, names(flat)), names(flat))]
}

join_areas <- function(effort, strata) {
  label <- strata$Region.Label
  check_rows(
    label %in% label[duplicated(label)], label, "Region.Label", "name each row of `strata` once"
  )
  named <- stratum_labels(strata)
  check_areas_complete(stratum_areas(strata, named), levels(named), as.integer(named))
  if (nrow(strata) == 1 && !"Region.Label" %in% names(effort)) effort$Region.Label <- label
  effort <- as_table(effort, "Region.Label")
  stratum <- match(effort$Region.Label, label)
  check_rows(
    is.na(stratum), effort$Region.Label, "Region.Label", "name a row of `strata`, in `effort`"
  )
  unsurveyed <- as.character(label[-stratum])
  if (length(unsurveyed) > 0) raise_caution("unsurveyed_strata", strata = unsurveyed)
  strata <- strata[stratum, names(strata) != "Region.Label", drop = FALSE]
  check_shared_columns(effort, strata, "effort", "strata")
  join_columns(effort, strata)
}

perpendicular_distances <- function(sightings, radial, angle) {
  sightings <- as_table(sightings, optional = c(radial, angle), strict = FALSE, allow_empty = TRUE)
  has <- function(columns) all(columns %in% names(sightings))
  if (has(c("distbegin", "distend"))) {
    as_numbers(sightings$distbegin, "distbegin", min = 0)
    return(sightings)
  }
  recorded <- has("distance") && radial != "distance"
  distance <- if (recorded) sightings$distance else rep(NA, nrow(sightings))
  distance <- as_numbers(distance, "distance", min = 0, allow_missing = TRUE)
  if (has(c(radial, angle))) {
    given <- !is.na(distance)
    if (!recorded && inherits(sightings[[radial]], "units")) {
      sightings$distance <- sightings[[radial]]
      sightings <- with_unit_columns(sightings)
    }
    range <- in_unit(sightings[[radial]], stated_metres(sightings, "distance"), arg = radial)
    range <- as_numbers(range, radial, min = 0, allow_missing = TRUE)
    degrees <- as_numbers(sightings[[angle]], angle, min = -360, max = 360, allow_missing = TRUE)
    warn_if_radians(degrees[!given & !is.na(degrees)], angle)
    distance[!given] <- (range * abs(sinpi(degrees / 180)))[!given]
  } else if (!recorded) {
    stop_cetastat(c(
      "{.arg sightings} needs a column {.field distance}, or both {.field {radial}} and
       {.field {angle}}.",
      i = "Its columns are {.field {names(sightings)}}. Name others with {.arg radial} and
           {.arg angle}."
    ), "column")
  } else if (has(angle)) {
    raise_caution("angle_unused", column = angle)
  }
  # In a flat file, only its size sets a sighting with no distance apart from an empty transect.
  sized <- if (is.numeric(sightings[["size"]])) (sightings$size > 0) %in% TRUE else FALSE
  sightings$distance <- as_numbers(distance, "distance",
    allow_missing = sized, hint = "Give each sighting a distance, or a `size` to count it without."
  )
  sightings
}

warn_if_radians <- function(degrees, column) {
  if (length(degrees) >= 5 && max(abs(degrees)) <= 2 * pi && any(degrees != round(degrees))) {
    raise_caution("angle_in_radians", column = column)
  }
}

#' The row of `effort` on which each sighting was made
#' @noRd
sighting_transects <- function(sightings, effort) {
  keys <- intersect(c("Region.Label", "Sample.Label"), intersect(names(sightings), names(effort)))
  years <- lapply(list(sightings, effort), survey_years)
  if (anyDuplicated(effort[keys]) && all(lengths(years) > 0)) {
    keys <- c(keys, "year")
    sightings$year <- years[[1]]
    effort$year <- years[[2]]
  }
  key_of <- function(table) {
    do.call(paste, lapply(keys, function(key) match(table[[key]], effort[[key]])))
  }
  if (anyDuplicated(key_of(effort))) {
    stop_cetastat(
      "{.arg sightings} needs {.field Region.Label} or {.field year}: transect labels repeat across
       strata or years.",
      "column"
    )
  }
  if (length(unique(sightings[["Region.Label"]])) > 1) as_table(effort, required = "Region.Label")
  on <- match(key_of(sightings), key_of(effort))
  check_rows(
    is.na(on), sightings$Sample.Label, "Sample.Label",
    "name a transect of `effort`, in `sightings`",
    "Add the transect to its stratum, or leave out sightings made off effort."
  )
  if (is.null(years[[2]]) && !is.null(years[[1]])) {
    dated <- which(!is.na(years[[1]]))
    check_constant_within(years[[1]][dated], on[dated], "year", "transect",
      hint = "Give `effort` a column `year`, and a row for each transect in each year.",
      rows = dated
    )
  }
  on
}

#' Stop unless two tables, row for row, agree wherever both give a value
#' @param name,other_name (`character(1)`) Their names in the message.
#' @noRd
check_shared_columns <- function(table, other, name, other_name) {
  for (column in intersect(names(table), names(other))) {
    check_rows(
      as.vector(table[[column]]) != as.vector(other[[column]]), table[[column]], column,
      sprintf("be the same in `%s` as in `%s`", name, other_name),
      "If they are different things, rename one of them."
    )
  }
}

#' Two tables side by side. In a column that both have, the second fills the gaps of the first.
#' @noRd
join_columns <- function(table, other) {
  for (column in names(other)) {
    gaps <- is.na(table[[column]])
    if (all(gaps)) {
      table[[column]] <- other[[column]]
    } else if (any(gaps)) {
      table[[column]] <- replace(as.vector(table[[column]]), gaps, as.vector(other[[column]])[gaps])
    }
  }
  rownames(table) <- NULL
  table
}
