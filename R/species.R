#' The rows of one species, which must be named if the table has several
#' @param x (`data.frame`) A table, with or without a column `species`.
#' @param species (`character(1)` or `NULL`) The species.
#' @param arg (`character(1)`) The table's name.
#' @noRd
rows_of_species <- function(x, species, arg) {
  names <- if ("species" %in% names(x)) fold_name(x$species)
  present <- unique(names)
  if (is.null(species) && length(present) > 1) {
    stop_cetastat(c(
      "{.arg {arg}} has several species: {.val {present}}.",
      i = "Choose one with {.arg species}."
    ), "argument")
  }
  if (is.null(species) || is.null(present)) {
    return(x)
  }
  check_string(species)
  check_choice(fold_name(species), present, "species")
  x[names %in% fold_name(species), ]
}
