# An error of known size in a response's offset: columns of the data whose coefficients are
# standard normal. A model that is built on this engine writes it as .error("name", column, ...).

error_kind <- function() {
  new_term_kind(
    ".error", parse_error, build_error, error_rows,
    grid = NULL, jags = jags_error, covariance = error_covariance, cautions = conflict_caution
  )
}

parse_error <- function(call, env, text) {
  arguments <- arguments_of(call)
  variables <- rlang::set_names(arguments[-1], vapply(arguments[-1], deparse1, ""))
  name <- as.character(arguments[[1]])
  parsed_term("error", paste("the error of", name), variables, env, character(), name = name)
}

build_error <- function(term, data, context) {
  term$stems <- list(term_stem("effect", term$name, as.character(seq_along(term$variables))))
  term$rows <- error_rows(term, read_variables(term, data))
  list(term)
}

error_rows <- function(term, values) {
  list(bases = rlang::set_names(list(list(x = unname(as.matrix(values)))), term$name))
}

error_covariance <- function(term, find) {
  positions <- find("effect")
  list(positions = positions, factors = list(covariance_factor("identity", length(positions))))
}

jags_error <- function(term, name) {
  list(code = paste(jags_elements(name("effect"), length(term$variables)), "~ dnorm(0, 1)"))
}

# Along a direction in which the counts leave the variance v, the posterior mean is itself normal
# with variance 1 - v, if both models are right. Where they say almost nothing, it is only noise.
conflict_caution <- function(term, response, fit) {
  draws <- term_posterior(fit, response$name, term)$get("effect")
  if (nrow(draws) < 100 || !all(is.finite(draws))) {
    return(NULL)
  }
  left <- eigen(stats::cov(draws), symmetric = TRUE)
  shift <- abs(drop(colMeans(draws) %*% left$vectors))
  if (any(shift / sqrt(pmax(1 - left$values, 0.2)) > 3)) {
    caution("conflicting_models", estimate = term$name, shift = max(shift))
  }
}
