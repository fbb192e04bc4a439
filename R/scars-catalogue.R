#' A catalogue of scored photos
#'
#' The photo analyses take a data frame with one row a photo, such as [simulated_photos] or
#' `study_data("oregon")`. They use every row that they are given, so apply [filter_photos()] first.
#' Each needs only some of the columns below, and says so if one is absent.
#'
#' @section Columns:
#' If yours are named otherwise, pass the names to any of the functions, as in
#' `best_photos(photos, id = "whale", category = "score")`.
#'
#' | Argument and default name | Holds |
#' |---|---|
#' | `id` | The whale's code. Letter case matters. |
#' | `year` | A year, or a season such as `2019/20`. Never missing, and within one of the date's. |
#' | `date` | A `Date`, a date-time, or text such as `"2018-07-31"`. |
#' | `photo_type` | The view: one of `known_types`. |
#' | `quality` | 1 (best) to 4 (unusable). |
#' | `category` | Entangled: 1 most likely, 2 likely, 3 possibly, 4 unlikely (Wall's categories). |
#' | `sex` | One value a whale. `NA`, `""`, `"?"`, `"U"`, `"unk"` and `"unknown"` are unknown. |
#' | `lat` | Latitude, in decimal degrees. |
#'
#' Some other common names are found unasked, with a message: `whale`, `view`, `gender`, `latitude`.
#' A photo whose whale is blank, a placeholder (`unk`, `unknown 2`, `unidentified`, `new`, `?`) or
#' in doubt (`B12?`) is left out, with a warning.
#'
#' Years and scores may be factors whose labels are the numbers. A whale's sex need only be given on
#' one of its photos. Three more settings are passed in the same way:
#'
#' * `regions`: the columns that score regions of the tail from 0 (no marks) to 5 (worst), with `NA`
#'   for a region not seen. By default they are `dorsal_peduncle`, `ventral_peduncle`, `left_flank`,
#'   `right_flank`, `left_fluke` and `right_fluke`.
#' * `known_types`: the photo types. By default they are `"fluke"` (its underside), and the
#'   `"dorsal"`, `"forward"`, `"perpendicular"` and `"ventral"` views of the tailstock. Any other is
#'   an error, so that a misspelling cannot become a type.
#' * `status_types`: the types that [scar_status()] reads. By default they are `"forward"` and
#'   `"perpendicular"`.
#'
#' Types are ordered by alphabet, unless the column is a factor. The order breaks ties between
#' photos, and the first type is the baseline of a model.
#'
#' @name cetastat-photos
#' @family scored photos
NULL

photo_roles <- c("id", "year", "date", "photo_type", "quality", "category", "sex", "lat")
wall_categories <- c("Most likely", "Likely", "Possibly", "Unlikely")

#' The names of a catalogue's columns and types, with the user's in place of the defaults
#' @param ... (`character`) As described in `?"cetastat-photos"`.
#' @noRd
photo_layout <- function(...) {
  layout <- c(as.list(stats::setNames(nm = photo_roles)), list(
    regions = c(
      "dorsal_peduncle", "ventral_peduncle", "left_flank", "right_flank", "left_fluke",
      "right_fluke"
    ),
    known_types = c("dorsal", "fluke", "forward", "perpendicular", "ventral"),
    status_types = c("forward", "perpendicular")
  ))
  given <- list(...)
  do.call(check_no_dots, given[!rlang::names2(given) %in% names(layout)], quote = TRUE)
  for (name in names(given)) {
    check <- if (name %in% photo_roles) check_string else check_strings
    layout[[name]] <- check(given[[name]], arg = name)
  }
  columns <- unlist(layout[c(photo_roles, "regions")])
  if (anyDuplicated(columns)) {
    stop_cetastat(
      "Column {.field {columns[anyDuplicated(columns)]}} is named for two different things.",
      "argument"
    )
  }
  structure(layout, given = intersect(names(given), c(photo_roles, "regions")))
}

#' Check a catalogue
#'
#' The columns that identify and score a photo are checked whenever they are there, so that no
#' analysis accepts a catalogue that another would call corrupt.
#'
#' @param photos (`data.frame`) The user's table.
#' @param layout (`list`) From `photo_layout()`.
#' @param needs (`character`) The entries of `layout` whose columns must be there.
#' @param also (`character`) Further columns that must be there.
#' @return Two data frames with the same rows: `table`, the user's, and `values`, its known columns
#'   under their default names, as factors and numbers.
#' @noRd
as_catalogue <- function(photos, layout, needs, also = character()) {
  check_class(photos, "data.frame", "a data frame")
  also <- vapply(also, photo_column_name, "", names(photos), layout, USE.NAMES = FALSE)
  required <- unlist(layout[c("id", needs, attr(layout, "given"))], use.names = FALSE)
  asked <- c(needs, photo_roles[layout[photo_roles] %in% setdiff(also, layout$id)])
  table <- as_table(photos, optional = unlist(layout[photo_roles]), strict = FALSE) |>
    match_photos(layout, union("id", asked)) |>
    as_table(c(required, also), strict = FALSE, arg = "photos")
  values <- data.frame(id = as_animal_ids(table[[layout$id]], layout$id, repeats = TRUE))
  for (role in union(c("year", "photo_type", "quality", "category", "sex"), asked)) {
    column <- layout[[role]]
    if (!all(column %in% names(table))) next
    values[[role]] <- switch(role,
      year = as_photo_years(table[[column]], column, table[[layout$date]]),
      date = as_photo_dates(table[[column]], column),
      photo_type = as_photo_types(table[[column]], column, layout$known_types),
      sex = as_whale_sexes(table[[column]], column, values$id),
      lat = as_degrees(table[[column]], column, "lat", allow_missing = TRUE),
      regions = do.call(cbind, Map(as_photo_scores, table[column], column, 0, 5)),
      as_photo_scores(table[[column]], column, 1, 4)
    )
  }
  catalogue_rows(list(table = table, values = values), !is.na(values$id))
}

#' A catalogue's table, with the columns that an analysis needs under the names of its layout
#' @param roles (`character`) The entries of `layout` that are needed.
#' @inheritParams as_catalogue
#' @noRd
match_photos <- function(photos, layout, roles) {
  columns <- Map(
    function(column, role) replace(column, "argument", role), photo_columns, names(photo_columns)
  )[setdiff(roles, "regions")]
  if ("regions" %in% roles) {
    columns[layout$regions] <- list(list(means = "a region's score", argument = "regions"))
  }
  match_animal_table(photos, columns, "photos", unlist(layout[photo_roles]))
}

#' The name that a column has in a catalogue's table
#'
#' `as_table()` renames `Year` to `year`, and a formula or grouping may still call it `Year`.
#'
#' @param column (`character(1)`) The name asked for.
#' @param present (`character`) The names of the table.
#' @inheritParams as_catalogue
#' @noRd
photo_column_name <- function(column, present, layout) {
  known <- unlist(layout[photo_roles], use.names = FALSE)
  twin <- known[match(fold_text(column), fold_text(known))]
  if (is.na(twin) || all(c(column, twin) %in% present)) column else twin
}

#' Rows of a catalogue's table as they go back to the user, with the names that they came with
#' @param table (`data.frame`) The rows.
#' @inheritParams as_catalogue
#' @noRd
user_photos <- function(table, photos) {
  row.names(table) <- NULL
  stats::setNames(table[seq_along(photos)], names(photos))
}

#' Some rows of a catalogue
#' @param catalogue (`list`) From `as_catalogue()`.
#' @param rows (`integer` or `logical`) The rows.
#' @noRd
catalogue_rows <- function(catalogue, rows) {
  lapply(catalogue, function(part) part[rows, , drop = FALSE])
}

#' A column of a catalogue to group or model by, with text as a factor
#' @param column (`character(1)`) The user's name for it.
#' @inheritParams catalogue_rows
#' @inheritParams as_catalogue
#' @noRd
photo_variable <- function(column, catalogue, layout) {
  column <- photo_column_name(column, names(catalogue$table), layout)
  role <- photo_roles[match(column, layout[photo_roles])]
  x <- catalogue$table[[column]]
  checked <- if (!is.na(role)) catalogue$values[[role]]
  # A year that the user made a factor must not turn into a slope.
  if (!(is.factor(x) && is.numeric(checked))) x <- checked %||% x
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", column)
  if (is.character(x) || is.logical(x)) as_levels(x, column, allow_missing = TRUE) else x
}

# A season may span the new year, so a photo's year may be one off that of its date.
as_photo_years <- function(x, column, dates) {
  years <- as_years(x, column)
  years <- as_numbers(if (is.numeric(x)) years else floor(years), column, whole = TRUE)
  if (is_calendar_year(years)) {
    dated <- if (is.atomic(dates) && !is.null(dates)) floor(decimal_years(as_dates(dates))) else NA
    check_rows(abs(years - dated) > 1, x, column, "agree with the date of each photo")
    lone <- intersect(stray_years(years)$far, years[is.na(dated)])
    if (length(lone) > 0) raise_caution("lone_years", years = lone)
  }
  years
}

as_photo_scores <- function(x, column, min, max) {
  as_numbers(factor_numbers(x), column, min = min, max = max, whole = TRUE, allow_missing = TRUE)
}

as_photo_types <- function(x, column, known) {
  check_rows(
    !x %in% known, x, column, paste("hold one of", toString(format_values(known))),
    "Correct the cells, or list your own types in `known_types`."
  )
  as_levels(x, column)
}

as_photo_dates <- function(x, column) {
  dates <- as_dates(x)
  check_rows(is.na(dates), as.character(x), column, 'hold dates, or text such as "2018-07-31"')
  dates
}

#' Number the groups that some columns form, in sorted order; `NA` is a value like any other
#' @param keys (`list`) The columns.
#' @noRd
photo_groups <- function(keys) {
  data.table::frankv(unname(as.list(keys)), ties.method = "dense", na.last = TRUE)
}

#' The first row of each group when sorted by `ranking`, and then by position
#' @param keys,ranking (`list`) Columns.
#' @noRd
first_in_group <- function(keys, ranking) {
  sorted <- do.call(order, unname(as.list(ranking)))
  sort(sorted[!duplicated(photo_groups(keys)[sorted])])
}
