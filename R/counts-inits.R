#' The chains of a new model, before their first sweep
#'
#' @param spec (`list`) From `count_spec()`.
#' @param inits (`list`, `function` or `NULL`) As for `zip_model()`.
#' @param n_chains (`integer(1)`) The number of chains.
#' @param seed (`integer(1)`) The model's seed.
#' @noRd
new_chains <- function(spec, inits, n_chains, seed) {
  with_seed(seed, {
    defaults <- default_starts(spec, n_chains)
    lapply(seq_len(n_chains), function(chain) {
      natural <- apply_inits(defaults[, chain], chain_inits(inits, chain, n_chains), spec)
      check_start(natural, spec)
      list(
        start = to_sampled(spec, natural), seed = seed, number = chain, tuning = numeric(),
        iteration = 0
      )
    })
  })
}

#' Scattered starting values, a column a chain, whose means are all near the mean count
#' @inheritParams new_chains
#' @noRd
default_starts <- function(spec, n_chains) {
  n <- nrow(spec$parameters)
  noise <- matrix(stats::rnorm(n * n_chains), n)
  role <- spec$parameters$role
  starts <- noise
  roles <- parameter_roles()
  for (one in unique(role)) starts[role == one, ] <- roles[[one]]$start(noise[role == one, ])
  bounded <- which(spec$priors$kind[seq_len(n)] == "uniform" & role != "cor")
  lowest <- spec$priors$a[bounded]
  range <- pmin(spec$priors$b[bounded] - lowest, 5)
  starts[bounded, ] <- lowest + range * stats::plogis(noise[bounded, ])
  logs <- which(spec$priors$kind == "lognormal")
  starts[logs, ] <- exp(spec$priors$a[logs] + pmin(spec$priors$b[logs], 0.3) * noise[logs, ])
  for (stem in placed_stems(spec)) starts[stem$positions, ] <- stem$start * starts[stem$positions, ]
  for (response in spec$responses) {
    beta <- parameter_positions(spec, "beta", response$name)
    dense <- beta[dense_coefficients(response$fixed)]
    levels <- beta[without_baseline(response$fixed)]
    level <- mean_level(response)
    starts[dense, ] <- scatter_coefficients(
      response$fixed$x, level * (length(levels) == 0), noise[dense, , drop = FALSE]
    )
    starts[levels, ] <- level + 0.3 * noise[levels, ]
    gamma <- parameter_positions(spec, "gamma", response$name)
    starts[gamma, ] <- scatter_coefficients(
      response$availability$x, 0.5, noise[gamma, , drop = FALSE]
    )
  }
  # A predator's level makes up for what its alphas add at the prey's mean rates.
  links <- spec$mixing[role[spec$mixing$source] %in% "alpha", ]
  for (link in split(links, links$source)) {
    starts[link$position, ] <- starts[link$position, ] + link$weight %o% starts[link$source[1], ]
  }
  starts
}

#' Coefficients whose linear predictor is `level`, give or take about 0.5, in any units
#' @param x (`matrix`) A model matrix.
#' @param level (`numeric(1)`) The level.
#' @param noise (`matrix`) Standard normals, a row a coefficient.
#' @noRd
scatter_coefficients <- function(x, level, noise) {
  if (length(noise) == 0) {
    return(noise)
  }
  decomposition <- qr(x, tol = 0)
  qr.coef(decomposition, rep(level, nrow(x))) +
    backsolve(qr.R(decomposition), 0.5 * sqrt(nrow(x) / ncol(x)) * noise)
}

# A chain finds its way back from any finite mean, but can't leave one that overflows.
check_start <- function(values, spec) {
  for (covariance in term_covariances(spec)) check_correlation_start(covariance, values, spec)
  for (response in spec$responses) {
    beta <- values[parameter_positions(spec, "beta", response$name)]
    part <- response$fixed
    eta <- part$x %*% replace(beta[dense_coefficients(part)], seq_len(isTRUE(part$added)), 0)
    for (term in part$wide) eta <- eta + replace(beta[term$at], is.na(term$at), 0)[term$index]
    alpha <- values[parameter_positions(spec, "alpha", response$name)]
    eta <- eta + sum(alpha * spec$prey_centres[[response$name]])
    row <- which(eta > log(.Machine$double.xmax))[1]
    if (!is.na(row)) {
      stop_cetastat(c(
        "{.arg inits} gives {.field {response$name}} a mean of exp({signif(eta[row], 3)}) in row
         {row}.",
        i = "Start its slopes nearer to zero, or leave them out."
      ), "argument")
    }
  }
}
