# The lists of caution types call these as the package is built. R reads its files in alphabetical
# order, so this file's name must sort before theirs.

#' A function that makes the types of one kind of block, as `caution_types()` describes them
#' @param kind,check (`character(1)`) What the types share.
#' @noRd
block_type <- function(kind, check) {
  function(text, advice = NULL) {
    list(kind = kind, severity = "block", check = check, text = text, advice = advice)
  }
}

minimum_type <- block_type("minimum", "The deaths allow for the cases that were not found")
few_draws_type <- block_type("draws", "There are enough draws to show a small risk")
