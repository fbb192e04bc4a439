#' Sightings in any of their forms, as one
#'
#' @inheritParams capture_histories
#' @return A list of the `animals`, with their `id` and the `.row` that each came from; and for each
#'   sighting its `animal`, a row of those, and its `occasion`. From a matrix or strings that is a
#'   column's number, and there are also their `labels`, whether those were given (`is_named`), and
#'   which were `unsurveyed`.
#' @noRd
read_sightings <- function(sightings, id, occasion) {
  if (is.matrix(sightings)) {
    return(read_history_matrix(sightings))
  }
  if (is.character(sightings)) {
    return(read_history_matrix(history_matrix(sightings, "sightings")))
  }
  check_class(
    sightings, "data.frame",
    "a table of sightings, a 0/1 matrix, strings of 0 and 1, or an .inp file"
  )
  known <- c(id, occasion, "ch", "freq", "sex", life_columns)
  table <- plain_table(as_table(sightings, optional = known, strict = FALSE, arg = "sightings"))
  others <- table[names(table) != id]
  is_binary <- function(x) (is.numeric(x) || is.logical(x)) && all(x %in% c(0, 1, NA))
  if (occasion %in% names(table)) {
    read_sighting_rows(table, id, occasion)
  } else if ("ch" %in% names(table)) {
    read_history_table(table, id)
  } else if (length(others) > 1 && all(vapply(others, is_binary, NA))) {
    read_history_matrix(as.matrix(others), table[[id]] %||% rownames(table))
  } else {
    read_sighting_rows(table, id, occasion)
  }
}

read_sighting_rows <- function(sightings, id, occasion) {
  table <- as_table(sightings, c(id, occasion), strict = FALSE)
  ids <- as_animal_ids(table[[id]], id)
  if ("sex" %in% names(table)) table$sex <- as_whale_sexes(table$sex, "sex", ids)
  animals <- data.frame(id = levels(ids))
  for (column in setdiff(names(table), c(id, "id", occasion, ""))) {
    x <- table[[column]]
    if (!is.atomic(x) || NCOL(x) > 1) next
    own <- x[!is.na(x)][match(seq_len(nlevels(ids)), as.integer(ids)[!is.na(x)])]
    differs <- x != own[ids]
    if (column %in% life_columns) check_rows(differs, x, column, "have one value for each animal")
    if (!any(differs, na.rm = TRUE)) animals[[column]] <- own
  }
  list(animals = animals, animal = as.integer(ids), occasion = table[[occasion]])
}

read_history_matrix <- function(x, ids = rownames(x)) {
  check_argument(is.numeric(x) || is.logical(x), x, "a matrix of 0 and 1", "sightings")
  if (length(x) == 0) stop_cetastat("{.arg sightings} is empty.", "empty")
  ids <- ids %||% seq_len(nrow(x))
  check_rows(duplicated(as_animal_ids(ids, "id")), ids, "id", "name each history once")
  labels <- colnames(x) %||% seq_len(ncol(x))
  if (is.table(x)) x <- x > 0
  unsurveyed <- colSums(!is.na(x)) == 0
  bad <- which(!x %in% 0:1 & rep(!unsurveyed, each = nrow(x)))
  if (length(bad) > 0) {
    at <- arrayInd(bad[1], dim(x))
    stop_cetastat(c(
      "A history must hold only 0 and 1, but animal {.val {ids[at[1]]}} has {x[bad[1]]} on occasion
       {.val {labels[at[2]]}}.",
      i = if (is.na(x[bad[1]])) "An occasion with no survey is missing for every animal.",
      i = if (!is.na(x[bad[1]])) "For counts of sightings, give {.code sightings > 0}."
    ), "value")
  }
  seen <- which(x == 1, arr.ind = TRUE, useNames = FALSE)
  list(
    animals = data.frame(id = as.character(ids), .row = seq_along(ids)), animal = seen[, 1],
    occasion = seen[, 2], labels = labels, is_named = !is.null(colnames(x)),
    unsurveyed = unname(unsurveyed)
  )
}

#' Strings such as `"01.1"` as a matrix, with `NA` for a dot
#' @param strings (`character`) The strings, perhaps named.
#' @param column (`character(1)`) Their name in messages.
#' @noRd
history_matrix <- function(strings, column) {
  if (length(strings) == 0) stop_cetastat("{.arg sightings} is empty.", "empty")
  text <- trimws(as_utf8(strings))
  check_rows(!grepl("^[01.]+$", text), strings, column, "hold only 0, 1, and a dot for no survey")
  width <- which.max(tabulate(nchar(text)))
  check_rows(
    nchar(text) != width, strings, column, sprintf("have %d occasions in every row", width)
  )
  codes <- utf8ToInt(paste(text, collapse = "")) - utf8ToInt("0")
  matrix(replace(codes, codes < 0, NA), ncol = width, byrow = TRUE, dimnames = list(names(strings)))
}

read_history_table <- function(table, id) {
  if (!is.character(table$ch) && !is.factor(table$ch)) {
    stop_cetastat(c(
      "Column {.field ch} must hold text: as numbers, histories lose their first zeros.",
      i = "Read it with {.code colClasses = c(ch = \"character\")}."
    ), "type")
  }
  x <- history_matrix(as.character(table$ch), "ch")
  freq <- as_numbers(table[["freq"]] %||% rep(1, nrow(x)), "freq", whole = TRUE)
  check_peak_memory(60 * sum(abs(freq)) * ncol(x), "The histories", "Check their frequencies.")
  rows <- rep(seq_along(freq), abs(freq))
  ids <- as.character(as_animal_ids(table[[id]] %||% rownames(table), id))[rows]
  ids <- ifelse(abs(freq[rows]) > 1, paste0(ids, "#", sequence(abs(freq))), ids)
  read <- read_history_matrix(x[rows, , drop = FALSE], ids)
  others <- setdiff(names(table), c(id, "id", "ch", "freq"))
  read$animals[c(".row", others)] <- c(list(rows), table[rows, others, drop = FALSE])
  c(read, list(lost = which(freq[rows] < 0)))
}
