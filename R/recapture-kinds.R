#' The kinds of animal: each combination of covariates that one has, or may have
#'
#' @param covariates (`data.frame`) The animals' columns that the formulas use.
#' @return A list of the kinds' covariates, as a `table` and as `codes`, and the `options`: a row
#'   for each `animal` and each `kind` that agrees with what is known of it.
#' @noRd
animal_kinds <- function(covariates) {
  covariates[] <- Map(as_animal_covariate, covariates, names(covariates))
  distinct <- lapply(covariates, function(x) sort(unique(x)))
  # The first column keeps the matrix from being empty, and 0 stands for a missing value.
  codes <- do.call(cbind, c(list(rep(1L, nrow(covariates))), Map(match, covariates, distinct, 0L)))
  is_number <- c(FALSE, !vapply(covariates, is_categorical, NA))
  lacking <- split(seq_len(nrow(codes)), rank_matrix(codes == 0))
  filled <- lapply(lacking, fill_covariates, codes, is_number)
  animal <- unlist(lapply(filled, `[[`, "animal"), use.names = FALSE)
  codes <- do.call(rbind, lapply(filled, `[[`, "codes"))
  kind <- rank_matrix(codes)
  codes <- codes[match(seq_len(max(kind)), kind), , drop = FALSE]
  table <- list2DF(Map(function(x, j) x[codes[, j + 1]], distinct, seq_along(distinct)), max(kind))
  list(table = table, codes = codes, options = data.frame(animal, kind)[order(animal, kind), ])
}

as_animal_covariate <- function(x, column) {
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", column)
  if (all(is.na(x))) {
    stop_cetastat("{.field {column}} is not known for any animal.", "missing")
  }
  if (is.character(x)) as_levels(x, column, allow_missing = TRUE) else x
}

# Each animal with a missing covariate is weighed against every kind that it may be, in each sweep.
most_options <- 1e6

#' Every way to fill in some animals that lack the same covariates
#'
#' They take the values that other animals have. A number comes from animals that are alike in all
#' else, if there are any.
#'
#' @param animals (`integer`) Their rows.
#' @param codes (`matrix`) Every animal's covariates.
#' @param is_number (`logical`) Which of those are not factors.
#' @noRd
fill_covariates <- function(animals, codes, is_number) {
  lacks <- codes[animals[1], ] == 0
  if (!any(lacks)) {
    return(list(animal = animals, codes = codes[animals, , drop = FALSE]))
  }
  columns <- colnames(codes)[lacks]
  fills <- unique(codes[rowSums(codes[, lacks, drop = FALSE] == 0) == 0, lacks, drop = FALSE])
  if (nrow(fills) == 0) {
    stop_cetastat("No animal has all of {.field {columns}}, so they can't be filled in.", "missing")
  }
  if (as.numeric(length(animals)) * nrow(fills) > most_options) {
    stop_cetastat(c(
      "{length(animals)} animals lack {.field {columns}}, and each may have any of {nrow(fills)}
       values.",
      i = "Round {cli::qty(columns)}{?it/them} to fewer values."
    ), "size")
  }
  animal <- rep(animals, each = nrow(fills))
  filled <- codes[animal, , drop = FALSE]
  filled[, lacks] <- fills[rep(seq_len(nrow(fills)), length(animals)), ]
  key <- rank_matrix(rbind(filled, codes))
  exists <- key[seq_along(animal)] %in% key[-seq_along(animal)]
  kept <- !any(is_number[lacks]) | exists | !animal %in% animal[exists]
  list(animal = animal[kept], codes = filled[kept, , drop = FALSE])
}
