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
  for (chosen in match_priors(spec$parameters, check_prior_list(priors), parameter_roles())) {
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
