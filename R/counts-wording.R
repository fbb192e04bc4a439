# What figures and reports call a response's values, which depends on its family.

#' The word for some responses' values, or with `link` for what their predictor is the log of
#' @param spec (`list`) From `count_spec()`.
#' @param response (`character`) The responses.
#' @param link (`logical(1)`) See above.
#' @noRd
value_noun <- function(spec, response, link = FALSE) {
  nouns <- vapply(spec$responses[response], function(one) {
    family <- family_of(one)
    if (link && family$link == "logit") "odds" else if (family$whole) "count" else "amount"
  }, "")
  paste(unique(nouns), collapse = " or ")
}

effect_title <- function(spec, response) {
  paste("Effect on the log", value_noun(spec, response, link = TRUE))
}

has_odds <- function(spec, response) {
  vapply(spec$responses[response], function(one) family_of(one)$link == "logit", NA)
}

# A response's inverse link, as the title of an axis.
mean_title <- function(spec, response) {
  if (has_odds(spec, response)) {
    return(sprintf("Chance of %s in one trial", response))
  }
  sprintf("Expected %s of %s", value_noun(spec, response), response)
}
