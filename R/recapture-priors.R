recapture_roles <- list(
  beta = list(kinds = "normal"), var = list(kinds = c("half_t", "gamma_precision")),
  entries = list(kinds = "gamma")
)

#' The priors of a mark-recapture model: the defaults, unless the user gave others
#' @param parameters (`data.frame`) The sampled values.
#' @param designs (`list`) By rate, from `rate_design()`.
#' @inheritParams fit_recapture
#' @return The engine's `priors` and `entries`, and by rate the `directions` of `prior_basis()`.
#' @noRd
recapture_priors <- function(parameters, priors, designs) {
  parameters <- stack_tables(list(parameters, stem_table("effect", "entries", "")))
  last <- nrow(parameters)
  parameters$role[last] <- "entries"
  role <- parameters$role
  table <- data.frame(
    kind = unname(c(beta = "normal", var = "half_t", effect = "random", entries = "gamma")[role]),
    a = unname(c(beta = 0, var = 3, effect = 0, entries = 0.5)[role]), b = 2.5 * (role != "entries")
  )
  term <- paste(parameters$response, parameters$group)
  table$a[role == "effect"] <- match(term[role == "effect"], replace(term, role != "var", NA)) - 1
  given <- logical(last)
  for (chosen in match_priors(parameters, check_prior_list(priors), recapture_roles)) {
    table[chosen$positions, ] <- c(list(chosen$prior$kind), chosen$prior$values)
    given[chosen$positions] <- TRUE
  }
  directions <- Map(function(design, name) {
    own <- given[role == "beta" & parameters$response == name]
    if (all(own)) diag(length(own)) else prior_basis(design$part, design$data, own)$directions
  }, designs, names(designs))
  list(
    priors = table[-last, ], entries = list(shape = table$a[last], rate = table$b[last]),
    directions = directions
  )
}

#' Scattered starting values of the engine, near what the histories suggest
#' @param spec (`list`) From `recapture_spec()`.
#' @param inits (`list` or `NULL`) One chain's, by stem.
#' @noRd
recapture_start <- function(spec, inits) {
  engine <- spec$engine
  sampled <- spec$parameters[seq_len(nrow(engine$priors)), ]
  noise <- stats::rnorm(nrow(sampled))
  values <- ifelse(sampled$role == "var", exp(noise / 2 - 1.5), 0.1 * noise)
  lives <- life_table(spec$histories)
  surveys <- cumsum(spec$histories$occasions$surveyed)
  resightings <- nrow(engine$sightings) - nrow(lives)
  chances <- sum(pmin(surveys[lives$last] + 3, max(surveys)) - surveys[lives$first])
  levels <- list(survival = 0.9, detection = (resightings + 0.5) / (chances + 1))
  for (name in names(spec$directions)) {
    at <- which(sampled$stem == stem_name("beta", name))
    if (length(at) == 0) next
    rate <- engine[[name]]
    rows <- rate$exposure > 0 & rowSums(rate$x != 0) > 0
    x <- rate$x[rows, , drop = FALSE]
    wanted <- stats::qlogis(levels[[name]]) - rate$offset[rows]
    scatter <- 0.5 * noise[at] / sqrt(colMeans(x^2) * length(at))
    values[at] <- spec$directions[[name]] %*% (qr.coef(qr(x, tol = 0), wanted) + scatter)
  }
  values <- apply_inits(values, inits, list(parameters = sampled, priors = engine$priors))
  new <- tabulate(lives$first, engine$n_occasions) + 1
  weights <- c(new[which.max(surveys > 0)] / levels$detection, rep(mean(new[-1]), length(new) - 1))
  weights <- weights * exp(0.3 * stats::rnorm(length(new)))
  c(
    mix_coefficients(t(values), spec, sampled$stem, undo = TRUE),
    (weights / sum(weights))[spec$open]
  )
}

#' Coefficients from sampled values, or the reverse
#' @param draws (`matrix`) A row a draw.
#' @param stems (`character`) The stem of each column.
#' @param undo (`logical(1)`) Whether to do the reverse.
#' @inheritParams recapture_start
#' @noRd
mix_coefficients <- function(draws, spec, stems, undo = FALSE) {
  for (name in names(spec$directions)) {
    at <- which(stems == stem_name("beta", name))
    if (length(at) == 0) next
    directions <- spec$directions[[name]]
    if (undo) directions <- solve(directions, tol = 0)
    draws[, at] <- tcrossprod(draws[, at, drop = FALSE], directions)
  }
  draws
}
