# From the names in a user's list of priors to the parameters that they govern.

prior_text <- function(kind, a, b) {
  sprintf("prior_%s(%s, %s)", kind, signif(a, 4), signif(b, 4))
}

check_prior_list <- function(priors) {
  wanted <- "a named list of priors, such as list(beta = prior_normal(0, 3))"
  is_list <- is.null(priors) || (is.list(priors) && !inherits(priors, "zip_prior"))
  check_argument(is_list && (length(priors) == 0 || rlang::is_named(priors)), priors, wanted)
  for (i in seq_along(priors)) {
    check_class(
      priors[[i]], "zip_prior", "made by a prior_*() function", paste0("priors$", names(priors)[i])
    )
  }
  superseded <- duplicated(names(priors), fromLast = TRUE)
  twice <- names(priors)[superseded & !vapply(priors, `[[`, NA, "optional")]
  if (length(twice) > 0) {
    stop_cetastat("{.arg priors} has more than one entry for {.val {twice}}.", "prior")
  }
  priors[!superseded]
}

#' The positions that each of the user's priors governs
#' @param parameters (`data.frame`) From `parameter_table()`.
#' @param priors (`list`) The user's priors, checked.
#' @param roles (`list`) By role, the `kinds` of prior allowed, as from `parameter_roles()`.
#' @noRd
match_priors <- function(parameters, priors, roles) {
  winner <- rep(NA_integer_, nrow(parameters))
  matched <- character()
  firsts <- which(!duplicated(parameters$stem) & parameters$role != "effect")
  for (first in firsts) {
    positions <- which(parameters$stem == parameters$stem[first])
    parts <- stem_parts(parameters$role[first], parameters$response[first], parameters$group[first])
    leading <- unlist(Reduce(stem_name, parts, accumulate = TRUE))
    indexed <- sprintf("%s[%d]", parameters$stem[first], seq_along(positions))
    for (name in c(as.list(leading), list(indexed))) { # from the shortest match to the longest
      found <- rep_len(match(name, names(priors)), length(positions))
      winner[positions[!is.na(found)]] <- found[!is.na(found)]
      matched <- c(matched, name)
    }
  }
  unmatched <- names(priors)[!names(priors) %in% matched & !vapply(priors, `[[`, NA, "optional")]
  if (length(unmatched) > 0) {
    stop_cetastat(c(
      "The prior{?s} {.val {unmatched}} match{?es/} no parameter.",
      i = "The stems that take a prior are {toString(parameters$stem[firsts])}."
    ), "prior")
  }
  lapply(unique(stats::na.omit(winner)), function(i) {
    positions <- which(winner == i)
    check_prior_kind(priors[[i]], names(priors)[i], roles[[parameters$role[positions[1]]]])
    list(prior = priors[[i]], positions = positions)
  })
}

check_prior_kind <- function(prior, name, role) {
  if (length(role$kinds) == 0) {
    stop_cetastat("The prior for {.val {name}} can't be changed. It is {role$text}.", "prior")
  }
  if (!prior$kind %in% role$kinds) {
    allowed <- paste0("prior_", role$kinds, "()", collapse = " or ")
    stop_cetastat("The prior for {.val {name}} must be {allowed}, not {format(prior)}.", "prior")
  }
  limits <- role$limits
  if (prior$kind == "uniform" && (prior$values[1] < limits[1] || prior$values[2] > limits[2])) {
    stop_cetastat(
      "The prior for {.val {name}} must lie between {limits[1]} and {limits[2]}, not be
       {format(prior)}.", "prior"
    )
  }
}

#' Join the parts of a stem, with a dot for anything that would confuse a reader of node names
#' @param ... (`character`) The parts.
#' @noRd
stem_name <- function(...) {
  gsub("[^\\p{L}\\p{N}._]", ".", enc2utf8(paste(..., sep = "_")), perl = TRUE)
}

stem_parts <- function(role, response, group) {
  c(if (role != "effect") role, if (!is.na(group)) group, response)
}
