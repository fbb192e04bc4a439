# Histories with a row for each animal: a matrix, strings, or a table with a column an occasion.

#' Cells as 1 for seen and 0 for not. A blank is `NA`, a number stays, and anything else is -1.
#' @param x (`vector`) The cells.
#' @noRd
as_marks <- function(x) {
  if (is.numeric(x) || is.logical(x)) {
    return(as.numeric(x))
  }
  map_distinct(fold_text(x), function(text) {
    marks <- suppressWarnings(as.numeric(text))
    marks[is.na(marks) & !text %in% c("", ".", "-", NA)] <- -1
    marks[text %in% c("x", "y", "yes", "true", "\u2713", "\u2714")] <- 1
    replace(marks, text %in% c("n", "no", "false"), 0)
  })
}

holds_marks <- function(x) {
  is.atomic(x) && NCOL(x) == 1 && all(as_marks(unique(x)) %in% c(0, 1, NA))
}

#' Which columns of a table are occasions
#'
#' They are those that `occasions` names. Failing that, they are the largest set of columns of marks
#' whose names differ only in a number or a month, such as `trip1` and `trip2`.
#'
#' @param table (`data.frame`) The table. None are, if it has a row for each sighting.
#' @inheritParams capture_histories
#' @noRd
occasion_marks <- function(table, id, occasions, format) {
  names <- names(table)
  named <- if (is.data.frame(occasions)) occasions[["occasion"]] else occasions
  if (is.character(named) && all(length(named) > 1, named %in% names)) {
    return(names %in% named)
  }
  text <- sub("^x(?=[0-9])", "", fold_text(names), perl = TRUE)
  shape <- gsub("[0-9]+", "#", gsub(month_pattern, "0", text, perl = TRUE))
  is_other <- names %in% c(id, "freq", life_columns) | text %in% animal_flags
  is_marks <- !is_other & vapply(table, holds_marks, NA)
  is_blank <- vapply(table, function(x) all(is.na(x)), NA)
  if (sum(is_marks & !is_blank) < 2 && !all(is_marks | is_other)) {
    return(logical(length(names)))
  }
  counts <- table(shape[is_marks & grepl("#", shape, fixed = TRUE)])
  is_set <- max(counts, 0) > 1 && !identical(format, "live-dead")
  chosen <- if (is_set) shape == names(which.max(counts)) else is_marks
  is_count <- vapply(table, is.numeric, NA) & !text %in% sighting_columns$freq$also
  # Beside years or dates, a name with no number in it is no occasion. Beside trips it may be one.
  in_the_way <- !chosen & !is_other & if (!is_set) {
    is_count
  } else if (all(grepl("[0-9]{4}", text[chosen]) | names_month(text[chosen]))) {
    is_marks & grepl("#", shape, fixed = TRUE)
  } else {
    is_marks & !is_blank
  }
  check_no_doubtful_columns(names[in_the_way])
  chosen & sum(chosen) > 1
}

check_no_doubtful_columns <- function(columns) {
  if (length(columns) > 0) {
    stop_cetastat(c(
      "{.arg sightings} has the {cli::qty(columns)}column{?s} {.field {abridge(columns)}}, which may
       or may not be {?an occasion/occasions}.",
      i = "Give the names of all the columns that are occasions, as {.arg occasions}."
    ), "column")
  }
}

# A matrix may have columns such as `freq` too. Any other is wholly of occasions.
read_sighting_matrix <- function(x, id, occasions, format) {
  if (length(x) == 0) stop_cetastat("{.arg sightings} is empty.", "empty")
  if (is.table(x)) {
    return(read_history_matrix(x > 0, format))
  }
  table <- as.data.frame(x)
  marks <- if (!is.null(colnames(x))) occasion_marks(table, id, occasions, format)
  if (!any(marks)) {
    return(read_history_matrix(x, format))
  }
  if (!is.null(rownames(x)) && !id %in% names(table)) {
    table[[id]] <- rownames(x)
    marks <- c(marks, FALSE)
  }
  read_wide_table(table, marks, id, format)
}

read_wide_table <- function(table, marks, id, format) {
  x <- as.matrix(table[marks])
  colnames(x) <- names(table)[marks]
  others <- setdiff(names(table)[!marks], id)
  read <- read_counted_histories(x, table[!marks], id, format)
  others <- intersect(others, names(read$animals))
  if (length(others) > 0) raise_caution("not_occasions", columns = abridge(others))
  read
}

read_history_table <- function(table, id, format) {
  ch <- table$ch
  if (is.numeric(ch)) {
    if (!isTRUE(all(ch == round(ch) & ch < 1e15))) {
      stop_cetastat(c(
        "Column {.field ch} must hold text: as numbers, histories lose their digits.",
        i = "Give {.fn read.csv} {.code colClasses = c(ch = \"character\")}."
      ), "type")
    }
    # Some animal was seen on the first occasion, so the longest history has lost no zero.
    ch <- sprintf("%0*.0f", max(nchar(sprintf("%.0f", ch))), as.numeric(ch))
    raise_caution("histories_as_numbers", n = nchar(ch[1]))
  }
  x <- history_matrix(as.character(ch), "ch")
  read_counted_histories(x, table[names(table) != "ch"], id, format)
}

#' Histories beside a table that may name them, count them, and describe their animals
#' @param x (`matrix`) The histories.
#' @param table (`data.frame`) The other columns.
#' @inheritParams capture_histories
#' @noRd
read_counted_histories <- function(x, table, id, format) {
  x <- mark_matrix(x, table[[id]] %||% rownames(table))
  freq <- sighting_columns$freq
  # Beside an animal's name, or as the sum of its row, `n` may well count its sightings.
  is_sum <- function(column) is.numeric(column) && isTRUE(all(column == rowSums(x, na.rm = TRUE)))
  sums <- fold_text(names(Filter(is_sum, table)))
  if (id %in% names(table) || any(sums %in% freq$also)) {
    freq <- list(means = freq$means, perhaps = freq$also)
  }
  table <- match_sightings(table, list(freq = freq), id)
  table <- match_animal_table(table, life_descriptions, "sightings")
  freq <- as_numbers(table[["freq"]] %||% rep(1, nrow(x)), "freq", whole = TRUE)
  check_peak_memory(60 * sum(abs(freq)) * ncol(x), "The histories", "Check their frequencies.")
  read <- read_history_matrix(x, format, table[[id]] %||% rownames(table), freq)
  others <- setdiff(names(table), c(id, "id", "freq", ""))
  read$animals[others] <- table[read$animals$.row, others, drop = FALSE]
  read
}

#' A matrix of marks as 0 and 1, with `NA` for an occasion that had no survey
#' @param x (`matrix`) The marks.
#' @param ids (`vector`) The names of its rows, for the message.
#' @noRd
mark_matrix <- function(x, ids) {
  check_argument(is.atomic(x), x, "a matrix of 0 and 1", "sightings")
  marks <- matrix(as_marks(x), nrow(x), dimnames = list(NULL, colnames(x)))
  is_gap <- is.na(marks) & rep(colSums(!is.na(marks)) > 0, each = nrow(x))
  # Where only sightings are marked, a blank is an animal that was not seen.
  if (!0 %in% marks) marks[is_gap] <- 0
  bad <- which(is.na(marks) & is_gap | !marks %in% c(0, 1, NA))[1]
  if (!is.na(bad)) {
    at <- arrayInd(bad, dim(x))
    stop_cetastat(c(
      "A history must hold only 0 and 1, but animal {.val {ids[at[1]]}} has {x[bad]} on occasion
       {.val {colnames(x)[at[2]] %||% at[2]}}.",
      i = if (is.na(marks[bad])) {
        "An occasion with no survey is missing for every animal."
      } else {
        "Write 1 for any number of sightings. If that column counts the animals of each history,
         name it {.field freq}."
      }
    ), "value")
  }
  marks
}

#' @param ids (`vector` or `NULL`) The name of each row.
#' @param freq (`numeric`) The animals of each row, which is negative if they were lost on capture.
#' @inheritParams read_counted_histories
#' @noRd
read_history_matrix <- function(x, format, ids = rownames(x), freq = rep(1, nrow(x))) {
  ids <- ids %||% seq_len(nrow(x))
  x <- mark_matrix(x, ids)
  named <- as_animal_ids(ids, "id")
  check_rows(duplicated(named, incomparables = NA), ids, "id", "name each history once")
  copies <- abs(freq) * !is.na(named)
  rows <- rep(seq_along(copies), copies)
  ids <- as.character(named)[rows]
  ids <- ifelse(copies[rows] > 1, paste0(ids, "#", sequence(copies)), ids)
  x <- x[rows, , drop = FALSE]
  found_dead <- NULL
  if (is_live_dead(x, format)) {
    dead <- x[, c(FALSE, TRUE), drop = FALSE]
    check_rows(
      !fits_live_dead(x), ids, "id", "name animals that die at most once, and are not seen after",
      rows = rows
    )
    found_dead <- drop(replace(dead, is.na(dead), 0) %*% seq_len(ncol(dead)))
    x <- x[, c(TRUE, FALSE), drop = FALSE]
  }
  seen <- which(x == 1, arr.ind = TRUE, useNames = FALSE)
  list(
    animals = data.frame(id = as.character(ids), .row = rows), n_rows = length(freq),
    animal = seen[, 1], occasion = seen[, 2], labels = colnames(x) %||% seq_len(ncol(x)),
    is_named = !is.null(colnames(x)), unsurveyed = unname(colSums(!is.na(x)) == 0),
    lost = which(freq[rows] < 0), found_dead = found_dead
  )
}

# Live and dead encounters alternate: seen on an occasion, then found dead before the next. Among
# ten animals or more, live histories all but never have that pattern by chance.
is_live_dead <- function(x, format) {
  is_paired <- ncol(x) %% 2 == 0
  if (!is.null(format)) {
    check_argument(
      format == "live" || is_paired, format, '"live" for histories whose length is odd'
    )
    return(format == "live-dead")
  }
  if (all(is_paired, ncol(x) > 2, nrow(x) >= 10, is.null(colnames(x))) && looks_live_dead(x)) {
    stop_cetastat(c(
      "The histories may be {ncol(x) / 2} pairs of live and dead encounters: no animal is new in an
       even position, or is seen after one.",
      i = 'If so, give {.code format = "live-dead"}. If they are {ncol(x)} occasions, give
           {.code format = "live"}.'
    ), "format")
  }
  FALSE
}

looks_live_dead <- function(x) {
  firsts <- max.col(replace(x, is.na(x), 0), "first")
  all(fits_live_dead(x), firsts %% 2 == 1, !is.na(x[, c(FALSE, TRUE)]))
}

fits_live_dead <- function(x) {
  x[is.na(x)] <- 0
  deaths <- rowSums(x[, c(FALSE, TRUE), drop = FALSE])
  deaths == 0 | deaths == 1 & max.col(x, "last") %% 2 == 0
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
