# Columns that a photo catalogue and capture histories both have.

# Ordinal scores and years are often kept as factors. Their labels count, never their codes.
factor_numbers <- function(x) {
  if (is.factor(x)) utils::type.convert(as.character(x), as.is = TRUE) else x
}

as_whale_sexes <- function(x, column, ids) {
  x[fold_text(as.character(x)) %in% c("", "?", "u", "unk", "unknown")] <- NA
  sex <- as_levels(x, column, allow_missing = TRUE)
  known <- which(!is.na(sex))
  first <- known[match(ids, ids[known])]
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

#' A column of identifiers as a factor, with none missing or blank
#' @param x (`vector`) The column.
#' @param column,must,hint (`character(1)`) Its name, its rule and the remedy, for the message.
#' @noRd
as_animal_ids <- function(x, column, must = "name an animal in every row",
                          hint = "Remove the animals that were not identified.") {
  ids <- as_levels(x, column, allow_missing = TRUE)
  check_rows(is.na(ids) | (fold_text(levels(ids)) == "")[ids], x, column, must, hint, "missing")
  ids
}
