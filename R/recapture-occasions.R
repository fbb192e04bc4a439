#' Put sightings on a table of occasions, in order of time
#' @param read (`list`) From `read_sightings()`.
#' @inheritParams capture_histories
#' @return A list of the tables `animals`, `occasions` and `sightings`.
#' @noRd
join_occasions <- function(read, occasions, occasion) {
  is_wide <- !is.null(read$labels)
  labels <- as_occasion_labels(if (is_wide) read$labels else read$occasion, occasion)
  table <- if (is.null(occasions)) {
    own_occasions(labels, is_wide, occasion)
  } else {
    given_occasions(occasions, occasion, if (is_wide) labels)
  }
  rows <- match_groups(list(labels), list(table$occasion))
  if (is_wide && (anyNA(rows) || !read$is_named)) rows <- rows_in_order(rows, table, read$is_named)
  check_rows(is.na(rows), labels, occasion, "hold only the occasions listed in `occasions`")
  at <- if (is_wide) rows[read$occasion] else rows
  table$time <- occasion_times(table)
  table$surveyed <- which_surveyed(table, at, rows[read$unsurveyed])
  sorted <- order(table$time)
  sightings <- data.frame(animal = read$animal, occasion = match(at, sorted))
  key <- if (nrow(sightings) > 0) rank_rows(sightings) else integer()
  sightings <- sightings[match(seq_len(max(key, 0)), key), ]
  table <- table[sorted, union(c("occasion", "time", "surveyed"), names(table))]
  rownames(table) <- rownames(sightings) <- NULL
  list(
    animals = with_losses(read, sightings, table$time), occasions = table, sightings = sightings
  )
}

# Columns that can't be matched by name are taken in order, if there is one for each occasion.
rows_in_order <- function(rows, table, is_named) {
  if (nrow(table) == length(rows)) {
    return(seq_along(rows))
  }
  if (!is_named) {
    stop_cetastat(
      "The histories have {length(rows)} occasions, and {.arg occasions} has {nrow(table)}.",
      "argument"
    )
  }
  rows
}

#' Labels as numbers or dates, where all of them read as such
#' @param x (`vector`) The labels. A factor of anything else keeps its order.
#' @param column (`character(1)`) Their name in messages.
#' @noRd
as_occasion_labels <- function(x, column) {
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", column)
  check_rows(is.na(x), x, column, "have no missing value", kind = "missing")
  if (is.numeric(x)) {
    return(as_numbers(x, column))
  }
  distinct <- unique(x)
  text <- trimws(as_utf8(distinct))
  # A table's columns are often named X1990 or y1990.
  prefixes <- unique(sub("[0-9].*", "", text))
  if (length(prefixes) == 1 && grepl("^[[:alpha:]]+[ ._]?$", prefixes)) {
    text <- sub("^[^0-9]+(?=[0-9]+$)", "", text, perl = TRUE)
  }
  numbers <- suppressWarnings(as.numeric(text))
  read <- if (all(is.finite(numbers))) numbers else as_dates(distinct)
  if (anyNA(read)) x else read[match(x, distinct)]
}

own_occasions <- function(labels, is_wide, column) {
  if (is_wide) {
    check_rows(duplicated(labels), labels, "occasion", "name each column of the histories once")
  } else if (is.character(labels) || is.factor(labels)) {
    levels <- levels(as_levels(labels, column))
    if (is.character(labels)) raise_caution("alphabetical_occasions", occasions = abridge(levels))
    labels <- levels
  }
  data.frame(occasion = unique(labels))
}

given_occasions <- function(occasions, column, own_labels) {
  if (is.atomic(occasions)) occasions <- data.frame(occasion = occasions)
  table <- as_table(occasions, optional = c(column, "occasion", "time", "surveyed"), strict = FALSE)
  table <- plain_table(table)
  name <- intersect(c(column, "occasion"), names(table))[1]
  if (is.na(name) && nrow(table) == length(own_labels)) {
    return(cbind(table, occasion = own_labels))
  }
  if (is.na(name)) as_table(occasions, column, strict = FALSE)
  labels <- as_occasion_labels(table[[name]], name)
  check_rows(duplicated(labels), labels, name, "name each of `occasions` once")
  table[c(name, "occasion")[!duplicated(c(name, "occasion"))]] <- NULL
  table$occasion <- if (is.factor(labels)) as.character(labels) else labels
  table
}

occasion_times <- function(table) {
  times <- table[["time"]] %||% if (!is.character(table$occasion)) table$occasion
  if (inherits(times, c("Date", "POSIXt"))) times <- decimal_years(as_dates(times))
  times <- as_numbers(times %||% seq_len(nrow(table)), "time")
  check_rows(duplicated(times), times, "time", "differ between occasions")
  times
}

#' @param table (`data.frame`) The occasions.
#' @param at,unsurveyed (`integer`) The row of each sighting, and those that had no survey.
#' @noRd
which_surveyed <- function(table, at, unsurveyed) {
  has_sighting <- seq_len(nrow(table)) %in% at
  given <- table[["surveyed"]]
  if (!is.null(given)) {
    check_rows(!given %in% c(0, 1), given, "surveyed", "hold TRUE or FALSE")
    check_rows(has_sighting & !given, given, "surveyed", "be TRUE where an animal was seen")
    return(replace(as.logical(given), unsurveyed, FALSE))
  }
  empty <- as.character(table$occasion[setdiff(which(!has_sighting), unsurveyed)])
  if (length(empty) > 0 && any(has_sighting)) {
    raise_caution("empty_occasions", occasions = abridge(empty))
  }
  has_sighting
}

with_losses <- function(read, sightings, times) {
  animals <- read$animals
  if (length(read$lost) > 0) {
    raise_caution("lost_on_capture", n = length(read$lost))
    last <- sightings[!duplicated(sightings$animal, fromLast = TRUE), ]
    animals$death <- animals[["death"]] %||% NA_real_
    animals$death[read$lost] <- times[last$occasion[match(read$lost, last$animal)]]
  }
  animals
}
