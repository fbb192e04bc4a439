# The tables of distance sampling, as `match_table()` takes them.

# These say which rows belong in a table at all.
scope_description <- list(
  on_effort = list(
    means = "whether the observers were on effort",
    also = c("is on effort", "effort status", "effort flag", "on off", "on off effort")
  ),
  species = list(means = "the species", also = c("spp", "species code", "species name"))
)

strip_description <- c(flatfile_description[c("Region.Label", "Area", "Sample.Label")], list(
  Effort = flatfile_description$Effort,
  Covered = list(means = "the area searched", also = c("area covered", "area searched")),
  count = list(means = "the animals counted", also = c("animals", "individuals", "n animals")),
  groups = list(means = "the groups counted", also = c("n groups", "sightings"))
))

fraction_description <- c(flatfile_description[c("Region.Label", "Sample.Label")], list(
  fraction = list(means = "the share that was searched", also = "sample fraction")
))

multiplier_description <- c(flatfile_description["Region.Label"], list(
  rate = list(means = "the rate", also = "estimate"),
  SE = list(means = "the rate's standard error", also = c("std error", "standard error")),
  df = list(means = "the rate's degrees of freedom", also = c("dof", "degrees of freedom"))
))

#' Match a survey's table to its description
#'
#' A column that is matched by another name keeps that name too, since a formula or an argument may
#' use it.
#'
#' @param required (`character`) The columns that this use of the table needs.
#' @param named (`character`) Columns that an argument names as something else.
#' @inheritParams match_table
#' @noRd
match_survey_table <- function(data, columns, required = character(), allow_empty = FALSE,
                               named = character(), arg = caller_arg(data)) {
  force(arg)
  columns[named[named %in% names(data) & !named %in% names(columns)]] <- list(list())
  table <- match_table(data, columns, allow_empty, arg)
  if (!identical(names(table), names(data))) table <- with_given_names(table, data)
  if (length(required) > 0) as_table(table, required, allow_empty = allow_empty, arg = arg)
  table
}

#' A matched table, in which the columns that were matched by other names have those too
#' @param table (`data.frame`) From `match_table()`.
#' @param data (`data.frame`) The table as it was given.
#' @noRd
with_given_names <- function(table, data) {
  renamed <- which(names(data) != names(table)[seq_along(data)])
  renamed <- Filter(function(j) fold_text(names(data)[j]) != fold_text(names(table)[j]), renamed)
  matched <- rlang::set_names(names(data)[renamed], names(table)[renamed])
  names(table)[renamed] <- matched
  table[names(matched)] <- table[renamed]
  # These are covariates too, and are found in any letter case.
  as_spelt <- which(names(table)[seq_along(data)] %in% c("year", "date", "species"))
  names(table)[as_spelt] <- names(data)[as_spelt]
  if ("size" %in% names(matched)) check_matched_sizes(table, matched[["size"]])
  if ("Region.Label" %in% names(matched)) check_matched_strata(table, matched[["Region.Label"]])
  table
}

# A join can put a transect's whole count on each of its sightings.
check_matched_sizes <- function(table, column) {
  labels <- table[intersect(c("Region.Label", "Sample.Label"), names(table))]
  first <- if ("Sample.Label" %in% names(table)) match_groups(labels, labels)
  again <- which(duplicated(first) & !table$size %in% c(NA, 0, 1))
  if (length(unique(first[again])) >= 3 && identical(table$size, table$size[first])) {
    stop_cetastat(c(
      "Column {.field {column}} has one value for each transect, so it may be their totals.",
      i = "Give each sighting its own {.field size}, which is 1 for a single animal."
    ), "column")
  }
}

# If the area is that of the whole survey, each stratum would count it again.
check_matched_strata <- function(table, column) {
  area <- unique(as.vector(table[["Area"]]))
  if (length(area) == 1 && isTRUE(area > 0) && length(unique(table$Region.Label)) > 1) {
    stop_cetastat(c(
      "{.field Area} is the same for every {.field {column}}, so it may be that of them all.",
      i = "If it is the area of each, name {.field {column}} {.field Region.Label}. If not, add a
           {.field Region.Label} with one value."
    ), "column")
  }
}

#' A flat file, or one of the tables that are joined into one
#' @param ... (`any`) For `match_survey_table()`.
#' @inheritParams match_table
#' @noRd
match_flatfile <- function(data, ..., arg = caller_arg(data)) {
  force(arg)
  data <- match_survey_table(data, c(flatfile_description, scope_description), ..., arg = arg)
  check_all_on_effort(data)
  with_unit_columns(data)
}

#' Whether each row of a table is on effort, or `NULL` if it does not say
#' @param table (`data.frame`) Matched to `scope_description`.
#' @noRd
on_effort_rows <- function(table) {
  name <- bare_name(names(table))
  is_flag <- function(x) {
    is.logical(x) && !all(is.na(x)) ||
      !is.numeric(x) && any(fold_text(unique(x)) %in% c("on", "off", "yes", "no", "y", "n"))
  }
  column <- match(c("oneffort", "offeffort"), name)
  for (j in which(name == "effort")) if (is_flag(.subset2(table, j))) column <- c(column, j)
  column <- column[!is.na(column)][1]
  if (is.na(column)) {
    return(NULL)
  }
  word <- map_distinct(as.character(table[[column]]), function(x) {
    sub("[-_]?effort$", "", fold_text(x))
  })
  yes <- word %in% c("true", "t", "yes", "y", "1")
  no <- word %in% c("false", "f", "no", "n", "0")
  check_rows(
    !yes & !no & !word %in% c("on", "off", "", NA), table[[column]], names(table)[column],
    "say on or off, TRUE or FALSE, or 1 or 0"
  )
  is_on <- word == "on" | (if (name[column] == "offeffort") no else yes)
  replace(is_on, word %in% c("", NA), NA)
}

check_all_on_effort <- function(table) {
  is_on <- on_effort_rows(table)
  if (is.null(is_on)) {
    return(invisible())
  }
  check_places(
    is_on %in% FALSE, rep("off effort", nrow(table)), "Only what was done on effort may count.",
    "Remove those rows. For a detection function alone, you may remove the column instead.",
    "effort"
  )
}

#' A block if the sightings that are to be counted are of several species
#' @param table (`data.frame`) Matched to `scope_description`.
#' @noRd
species_caution <- function(table) {
  species <- NULL
  for (x in .subset(table, fold_text(names(table)) == "species")) {
    species <- union(species, as.character(x))
  }
  if (length(species) > 1) {
    species <- species[!duplicated(fold_text(species)) & !fold_text(species) %in% c("", NA)]
  }
  if (length(species) > 1) caution("several_species", species = abridge(species))
}

#' A note that each sighting is one animal, if the table has a column that could say otherwise
#' @param data (`data.frame`) From `match_flatfile()`.
#' @noRd
single_animals_caution <- function(data) {
  could_be_sizes <- function(x) {
    is.numeric(x) && !is.object(x) && all(x %% 1 == 0 & x >= 1, na.rm = TRUE) && 1 %in% x
  }
  names <- names(data)
  others <- if (!"size" %in% names) .subset(data, !names %in% c(flatfile_columns, "observer"))
  if (length(others) > 0 && any(vapply(others, could_be_sizes, NA))) {
    caution("column_assumed", column = "size", means = "the group size", default = 1)
  }
}
