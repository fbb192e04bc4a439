#' Each parameter's prior: the default, unless the user gave one
#'
#' @param spec (`list`) A spec without its priors.
#' @param priors (`list`) The user's priors.
#' @return A list of
#'   * `priors`: a row a sampled value, with the `kind` and its two numbers `a` and `b`, and the
#'     prior of its parameter as `text`. For a random effect the kind is `"random"`, and `a` is the
#'     position of its variance. For a coefficient in one of `term_covariances()` it is
#'     `"structured"`.
#'   * `mixing`: how the sampled values make the parameters. See `mixing_table()`.
#'   * `prey_centres`: by response, the value of each prey's predictor at which the response's
#'     overall level is sampled.
#'   * `wide`: by response and wide factor, the positions of its levels' values.
#' @noRd
resolve_priors <- function(spec, priors) {
  table <- default_priors(spec)
  given <- logical(nrow(table))
  for (chosen in match_priors(spec$parameters, check_prior_list(priors))) {
    table[chosen$positions, ] <- c(list(chosen$prior$kind), chosen$prior$values)
    given[chosen$positions] <- TRUE
  }
  resolved <- list(
    priors = table, mixing = mixing_table(), wide = list(),
    prey_centres = lapply(spec$responses, function(response) numeric(length(response$prey)))
  )
  for (response in spec$responses) {
    for (role in c("beta", "gamma")) {
      resolved <- add_joint_default(resolved, spec, response, role, given)
    }
    if (!is.null(response$fixed$wide)) {
      is_given <- given_coefficients(priors, response$name) == "all"
      resolved <- add_wide_values(resolved, spec, response, is_given)
    }
  }
  resolved$priors$text <- describe_priors(resolved, given)
  roles <- parameter_roles()
  for (stem in placed_stems(spec)) {
    is_joint <- stem$role == "effect" && is.null(stem$variance)
    text <- if (is_joint) paste("normal, jointly in", stem$label) else roles[[stem$role]]$text
    if (!is.null(text)) resolved$priors$text[stem$positions] <- text
  }
  resolved
}

default_priors <- function(spec) {
  by_role <- lapply(parameter_roles(), `[[`, "prior")
  table <- stack_tables(lapply(unname(by_role), function(prior) {
    list(kind = prior$kind, a = prior$values[[1]], b = prior$values[[2]])
  }))
  table <- list2DF(lapply(table, `[`, match(spec$parameters$role, names(by_role))))
  for (response in spec$responses) {
    for (term in response$random) {
      find <- function(role) parameter_positions(spec, role, response$name, term$name)
      table$a[find("effect")] <- find("var")[term$by$index %||% 1]
    }
  }
  for (stem in placed_stems(spec)) {
    if (!is.null(stem$prior)) table[stem$positions, ] <- c(list(stem$prior$kind), stem$prior$values)
    if (stem$role != "effect") next
    if (is.null(stem$of)) table$kind[stem$positions] <- "structured"
    table$a[stem$positions] <- stem$of %||% 0
  }
  table
}

#' Give the default prior to the coefficients of one linear predictor that have no other
#'
#' A change in a prey's unit of effort shifts its predictor and its mean rate alike. So a predator's
#' overall level is taken where each prey is at its mean rate, which no unit can move.
#'
#' @param resolved (`list`) The result of `resolve_priors()` so far.
#' @param response (`list`) One of the spec's responses.
#' @param role (`character(1)`) `"beta"` or `"gamma"`.
#' @param given (`logical`) Which parameters have a prior of the user's.
#' @inheritParams resolve_priors
#' @noRd
add_joint_default <- function(resolved, spec, response, role, given) {
  positions <- parameter_positions(spec, role, response$name)
  if (all(given[positions])) {
    return(resolved)
  }
  part <- if (role == "beta") response$fixed else response$availability
  positions <- sources <- positions[seq_len(ncol(part$x))]
  basis <- formula_prior_basis(part, spec$data, given[positions])
  directions <- basis$directions
  if (role == "beta") {
    resolved$priors$a[positions[basis$level]] <- mean_level(response)
    resolved$priors$b[positions[basis$level]] <- 5
  }
  if (role == "beta" && basis$moves_all) {
    centres <- unname(vapply(spec$responses[response$prey], mean_level, 0))
    resolved$prey_centres[[response$name]] <- centres
    directions <- cbind(directions, -outer(directions[, basis$level], centres))
    sources <- c(positions, parameter_positions(spec, "alpha", response$name))
  }
  resolved$mixing <- rbind(resolved$mixing, mixing_table(directions, positions, sources))
  resolved
}

# Like `prior_basis()`. Smooths' unpenalised columns come last, and are already standardised.
formula_prior_basis <- function(part, data, given) {
  own <- seq_along(part$assign)
  directions <- diag(length(given))
  if (all(given[own])) {
    return(list(directions = directions, level = integer(), moves_all = FALSE))
  }
  part$x <- part$x[, own, drop = FALSE]
  basis <- prior_basis(part, data, given[own])
  directions[own, own] <- basis$directions
  replace(basis, "directions", list(directions))
}

#' Each parameter's own prior. A sum of independent normal values is normal.
#' @inheritParams add_joint_default
#' @noRd
describe_priors <- function(resolved, given) {
  priors <- resolved$priors
  squared <- resolved
  squared$mixing$weight <- resolved$mixing$weight^2
  joint <- setdiff(resolved$mixing$position, which(given))
  means <- from_sampled(resolved, priors$a)[joint]
  sds <- sqrt(from_sampled(squared, priors$b^2)[joint])
  replace(
    prior_text(sub("unused", "normal", priors$kind), priors$a, priors$b), joint,
    paste0(prior_text("normal", means, sds), ", the margin of a joint default")
  )
}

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
#' @noRd
match_priors <- function(parameters, priors) {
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
    check_prior_kind(priors[[i]], names(priors)[i], parameters$role[positions[1]])
    list(prior = priors[[i]], positions = positions)
  })
}

check_prior_kind <- function(prior, name, role) {
  role <- parameter_roles()[[role]]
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
