#' @export
upgrade_from_1.zip_model <- function(x) {
  x$spec <- centres_as_mixing(x$spec)
  x
}

# Format 1 did not record whether a fit had converged.
#' @export
upgrade_from_1.zip_fit <- function(x) {
  attr(x, "cetastat")$spec <- centres_as_mixing(attr(x, "cetastat")$spec)
  attr(x, "cetastat")$cautions <- unchecked_caution
  x
}

#' A spec of format 1, under the priors that it was made with
#'
#' Its `centres` were, by stem, the column means at which an intercept's default prior applied. Its
#' chains hold that intercept, and every other coefficient as it is written.
#'
#' @param spec (`list`) The spec.
#' @noRd
centres_as_mixing <- function(spec) {
  centres <- Filter(function(centre) length(centre) > 1, spec$centres)
  spec$priors$text <- prior_text(spec$priors$kind, spec$priors$a, spec$priors$b)
  spec$mixing <- mixing_table()
  for (stem in names(centres)) {
    positions <- which(spec$parameters$stem == stem)
    directions <- diag(length(positions))
    directions[1, -1] <- -centres[[stem]][-1]
    spec$mixing <- rbind(spec$mixing, mixing_table(directions, positions))
    spec$priors$text[positions[1]] <-
      paste(spec$priors$text[positions[1]], "at the covariates' means")
  }
  spec$prey_centres <- lapply(spec$responses, function(response) numeric(length(response$prey)))
  spec$centres <- NULL
  spec
}
