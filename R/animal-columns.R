# Columns that a photo catalogue and capture histories both have.

animal_id_column <- list(
  means = "the animal's name", argument = "id",
  also = c(
    "animal", "whale", "individual", "animal_id", "whale_id", "individual_id", "catalogue_id",
    "catalog_id"
  )
)

#' `match_table()` for a table whose columns a user may name in arguments, and use in formulas
#'
#' A column that is matched by another name stays, and a copy with the wanted name goes last.
#'
#' @param labels (`character`) By description, the names that the user gave. Only one that is still
#'   the `usual` name may go by another.
#' @param usual (`character`) The defaults of `labels`.
#' @param keep (`logical(1)`) Whether a matched column stays. If not, it is only renamed.
#' @inheritParams match_table
#' @noRd
match_animal_table <- function(data, columns, arg, labels = character(), usual = names(labels),
                               keep = TRUE) {
  wanted <- replace(rlang::set_names(names(columns)), names(labels), labels)
  data <- plain_table(as_table(data, optional = wanted, strict = FALSE, arg = arg))
  open <- setdiff(names(columns)[!wanted %in% names(data)], names(labels)[labels != usual])
  free <- !names(data) %in% wanted
  if (length(open) == 0 || !any(free)) {
    return(data)
  }
  offered <- stats::setNames(data[free], names(data)[free])
  matched <- match_table(offered, stats::setNames(columns[open], wanted[open]), arg = arg)
  for (j in which(names(matched) %in% wanted)) {
    if (keep) {
      data[[names(matched)[j]]] <- matched[[j]]
    } else {
      names(data)[which(free)[j]] <- names(matched)[j]
    }
  }
  data
}

# Ordinal scores and years are often kept as factors. Their labels count, never their codes.
factor_numbers <- function(x) {
  if (is.factor(x)) utils::type.convert(as.character(x), as.is = TRUE) else x
}

as_whale_sexes <- function(x, column, ids) {
  x[fold_text(as.character(x)) %in% c("", "?", "u", "unk", "unknown")] <- NA
  sex <- as_levels(x, column, allow_missing = TRUE)
  known <- which(!is.na(sex))
  first <- known[match(ids, ids[known], incomparables = NA)]
  clash <- which(sex != sex[first])[1]
  if (!is.na(clash)) {
    stop_cetastat(c(
      "Column {.field {column}} gives whale {format_values(ids[clash])} two sexes.",
      x = "Row {first[clash]} is {format_values(sex[first[clash]])}, and row {clash} is
           {format_values(sex[clash])}."
    ), "value")
  }
  sex[first]
}

#' A column of identifiers as a factor, which is `NA` in the rows that name no animal
#' @param x (`vector`) The column.
#' @param column (`character(1)`) Its name.
#' @param repeats (`logical(1)`) Whether an animal is expected to have several rows.
#' @noRd
as_animal_ids <- function(x, column, repeats = FALSE) {
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", column)
  unnamed <- names_no_animal(x)
  is_blank <- is.na(x) | unnamed & fold_text(x) == ""
  check_rows(unnamed & all(unnamed), x, column, "name some animals", kind = "missing")
  # Blanks under names that never repeat may mean "as above". To drop them would lose resightings.
  check_rows(
    is_blank & repeats & !anyDuplicated(x[!unnamed]), x, column, "name the animal in every row",
    "Repeat each name on all of its rows, or remove those that were not identified.", "missing"
  )
  if (any(unnamed)) {
    names <- unique(ifelse(is_blank, "", as.character(x))[unnamed])
    raise_caution("unidentified", n = sum(unnamed), names = abridge(names, 5))
  }
  as_levels(replace(x, unnamed, NA), column, allow_missing = TRUE)
}

# A blank, a placeholder such as "unk" or "unknown 2", or a match in doubt, such as "B12?".
names_no_animal <- function(x) {
  map_distinct(as.character(x), function(text) {
    bare <- gsub("[[:punct:]]|\u2013|\u2014", "", fold_text(text), perl = TRUE)
    is.na(text) | endsWith(fold_text(text), "?") | grepl(perl = TRUE, x = bare, paste0(
      "^((unk|unkn|unknown|unid|unidentified|noid)[0-9]*|na|none|null|missing|new|tbd|pending|",
      "unmarked|unmatched|nomatch|notidentified|)$"
    ))
  })
}
