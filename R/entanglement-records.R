#' Read the incident records, or the whales reported in interviews
#'
#' @inheritParams match_incidents
#' @return A data frame of `id`, `species`, `lat`, `lon`, and the `first` and `last` day that each
#'   could have happened. Whales have `radius_km` and `dated` as well.
#' @noRd
read_incident_records <- function(reports) {
  table <- as_table(reports, c("id", "species"), c(position_columns, date_columns))
  if (all(c("radius_km", "interview_date") %in% fold_text(names(table)))) {
    stop_cetastat(c(
      "{.arg reports} has {.field radius_km} and {.field interview_date}, as interviews do.",
      i = "Give the incident records first, then the whales reported in interviews."
    ), "column")
  }
  records <- read_listed_whales(table, "reports")
  records$first[is.na(records$first)] <- -Inf
  records$last[is.na(records$last)] <- Inf
  records
}

read_interview_whales <- function(interviews, recall_years) {
  table <- as_table(
    interviews, c("id", "species", "radius_km"), c(position_columns, date_columns, "interview_date")
  )
  whales <- read_listed_whales(table, "interviews")
  whales$radius_km <- as_numbers(
    in_unit(table$radius_km, arg = "radius_km"), "interviews$radius_km",
    min = 0, allow_missing = TRUE
  )
  whales$dated <- !is.na(whales$first) | !is.na(whales$last)
  limit_to_recall(whales, table[["interview_date"]] %||% rep(NA, nrow(table)), recall_years)
}

# The names that each coordinate may go by, the preferred first.
position_names <- list(
  lat = c("lat", "latitude", "port_lat"), lon = c("lon", "longitude", "long", "port_lon")
)
position_columns <- unlist(position_names, use.names = FALSE)

read_listed_whales <- function(table, arg) {
  column <- function(name) paste0(arg, "$", name)
  degrees <- function(axis) {
    name <- c(intersect(position_names[[axis]], names(table)), axis)[1]
    as_degrees(as_table(table, name, arg = arg)[[name]], column(name), axis, allow_missing = TRUE)
  }
  id <- as_record_ids(table$id, column("id"))
  check_rows(duplicated(id), table$id, column("id"), "not repeat an id", "Use one row a whale.")
  count <- table[["count"]]
  check_rows(
    !is.na(count) & count != 1, count, column("count"), "be 1, since each row is one whale",
    "Give each whale its own row and id. If the column counts something else, remove it.", "rows"
  )
  data.frame(
    id,
    species = as_species(table$species, column("species")),
    lat = degrees("lat"), lon = degrees("lon"), record_day_ranges(table, arg)
  )
}

as_species <- function(x, column) {
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", column)
  species <- fold_name(x)
  check_rows(species %in% c(NA, ""), x, column, "have no missing species", kind = "missing")
  species
}

# Ids are compared as text, where as.character() would write 100000 as "1e+05".
as_record_ids <- function(x, column) {
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", column)
  ids <- if (is.double(x) && !is.object(x)) sprintf("%.16g", x) else as.character(x)
  check_rows(is.na(x) | !nzchar(ids), x, column, "have no missing id", kind = "missing")
  ids
}

# A fisher recalls nothing from after the interview, and an undated whale could be from any time
# that the interviewer asked about.
limit_to_recall <- function(whales, interview_date, recall_years) {
  column <- "interviews$interview_date"
  interview <- as_day_range(interview_date, column)
  check_rows(
    (is.na(whales$first) | is.na(whales$last)) & is.na(interview$last), interview_date, column,
    "be given for a whale of unknown date", "It sets the years that the whale could be from.",
    "date"
  )
  check_rows(
    whales$first > interview$last, day_as_date(whales$first), "interviews$date",
    "not start after its interview", kind = "date"
  )
  whales$last <- pmin(whales$last, interview$last, na.rm = TRUE)
  open <- is.na(whales$first)
  recalled_from <- years_before(interview$first[open], recall_years)
  whales$first[open] <- replace(recalled_from, recalled_from > whales$last[open], -Inf)
  whales
}

#' Read pairs of ids as pairs of row numbers
#' @param pairs (`data.frame` or `NULL`) The user's pairs.
#' @param incidents,whales (`data.frame`) The two lists.
#' @param arg (`character(1)`) The name of `pairs`.
#' @return A data frame of `incident` and `whale`.
#' @noRd
read_record_pairs <- function(pairs, incidents, whales, arg) {
  if (is.null(pairs)) {
    return(data.frame(incident = integer(), whale = integer()))
  }
  columns <- c("report_id", "interview_id")
  if (is.matrix(pairs)) pairs <- as.data.frame(pairs)
  if (is.data.frame(pairs) && ncol(pairs) == 2 && !any(fold_text(names(pairs)) %in% columns)) {
    names(pairs) <- columns
  }
  pairs <- as_table(pairs, columns, allow_empty = TRUE, arg = arg)
  rows_in <- function(records, column, list) {
    name <- paste0(arg, "$", column)
    rows <- match(as_record_ids(pairs[[column]], name), records$id)
    check_rows(
      is.na(rows), pairs[[column]], name, sprintf("hold ids that are in `%s`", list),
      "Pairs are one-to-one within a species, between known ids.", "pair"
    )
    rows
  }
  data.frame(
    incident = rows_in(incidents, "report_id", "reports"),
    whale = rows_in(whales, "interview_id", "interviews")
  )
}

check_definite_pairs <- function(definite, excluded, incidents, whales) {
  labels <- pair_labels(definite, incidents, whales)
  refuse <- function(bad, fault) {
    if (any(bad)) {
      stop_cetastat(c(
        "{.arg definite} {fault}: {format_some_labels(labels[bad])}.",
        i = "Pairs are one-to-one within a species."
      ), "pair")
    }
  }
  repeated <- function(rows) rows %in% rows[duplicated(rows)]
  mixed <- incidents$species[definite$incident] != whales$species[definite$whale]
  refuse(mixed, "joins two species")
  refuse(repeated(definite$incident) | repeated(definite$whale), "uses a record twice")
  refuse(is_among_pairs(definite, excluded), "has pairs that are also excluded")
}

pair_labels <- function(pairs, incidents, whales) {
  paste(incidents$id[pairs$incident], "with", whales$id[pairs$whale], recycle0 = TRUE)
}

is_among_pairs <- function(pairs, others) {
  n_incidents <- as.numeric(max(0, pairs$incident, others$incident))
  key <- function(x) x$incident + n_incidents * x$whale
  key(pairs) %in% key(others)
}
