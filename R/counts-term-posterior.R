# What a fit's draws say of its terms: their effects, their cautions, and the coefficients of levels
# and times that the fit never saw.

#' The draws of one term's parameters
#'
#' @param fit (`zip_fit`) The fit.
#' @param response (`character(1)`) The response.
#' @param term (`list`) One of its terms.
#' @param seed (`integer(1)` or `NULL`) The query's seed.
#' @param wanted (`integer`) The draws that will be used. Others may be left at 0.
#' @return A list of the number of draws `n`, those `wanted`, and two functions. `get(role, group,
#'   at)` gives a matrix of draws by elements. `seed(key)` gives the seed of one new level or step,
#'   which no other row can change.
#' @noRd
term_posterior <- function(fit, response, term, seed = NULL, wanted = seq_len(count_draws(fit))) {
  find <- term_finder(spec_of(fit), response, term)
  list(
    n = count_draws(fit), wanted = wanted,
    get = function(role, group = term$name, at = TRUE) position_draws(fit, find(role, group)[at]),
    seed = function(key) {
      codes <- utf8ToInt(as_utf8(paste(seed, response, term$name, key)))
      as.integer(Reduce(function(hash, code) (hash * 65599 + code) %% (2^31 - 1), codes, 0))
    }
  )
}

#' A matrix of some draws by the parameters at some positions, which the fit must have kept
#' @param positions,draws (`integer`) The positions, and the draws, counted chain after chain.
#' @inheritParams term_posterior
#' @noRd
position_draws <- function(fit, positions, draws = seq_len(count_draws(fit))) {
  columns <- kept_columns(fit, positions)[positions]
  per_chain <- nrow(fit[[1]])
  chain <- (draws - 1) %/% per_chain + 1
  values <- matrix(0, length(draws), length(columns))
  for (k in unique(chain)) {
    values[chain == k, ] <- .subset(fit[[k]], draws[chain == k] - (k - 1) * per_chain, columns)
  }
  values
}

#' Values on which to show a term: a data frame with a column for each of its variables
#' @param spec (`list`) From `count_spec()`.
#' @param n (`integer(1)`) The points along each axis.
#' @inheritParams term_posterior
#' @noRd
term_grid <- function(spec, term, n = 50) {
  kind <- kind_of(term)
  kind$grid(term, kind$read(term, spec$data), n)
}

#' A term's own part of the linear predictor, as a matrix of draws by rows
#' @param values (`data.frame`) From `term_grid()`, or some of its rows.
#' @inheritParams term_posterior
#' @inheritParams position_draws
#' @noRd
term_effect <- function(fit, response, term, values, draws = seq_len(count_draws(fit))) {
  spec <- spec_of(fit)
  rows <- kind_of(term)$rows(term, values)
  bases <- c(rows$bases, list(list(x = rows$fixed %||% matrix(0, nrow(values), 0))))
  positions <- c(
    lapply(names(rows$bases), term_finder(spec, response, term), role = "effect"),
    list(parameter_positions(spec, "beta", response)[term$beta])
  )
  Reduce(`+`, Map(function(basis, positions) {
    basis_product(basis, function(levels) position_draws(fit, positions[levels], draws))
  }, bases, positions))
}

#' The cautions that a fit's terms give, but for those whose draws it did not keep
#' @inheritParams term_posterior
#' @noRd
term_cautions <- function(fit) {
  map_terms(spec_of(fit), function(term, response) {
    tryCatch(
      kind_of(term)$cautions(term, response, fit),
      cetastat_error_not_kept = function(error) NULL
    )
  })
}

# The kinds of caution that other draws of the same model must be judged for afresh.
term_caution_kinds <- c("mesh", "competing", "conflict")

#' Give a query the draws of its new coefficients, at positions after the sampled values
#'
#' Its `fit` becomes plain matrices with only the columns that it reads, so that a large fit is not
#' copied whole.
#'
#' @param query (`list`) From `posterior_query()`.
#' @param new (`list`) From `new_count_rows()`.
#' @param needed (`integer`) The query's columns that it reads.
#' @noRd
with_new_coefficients <- function(query, new, needed) {
  fit <- query$fit
  n_new <- sum(vapply(new, `[[`, 0, "size"))
  check_memory(
    8 * count_draws(fit) * (length(needed) + 3 * n_new), "The effects of new levels and times",
    "Predict fewer of them at once, or thin the fit with window(). The same seed joins the parts."
  )
  drawn <- do.call(cbind, lapply(new, function(one) {
    posterior <- term_posterior(fit, one$response, one$term, query$seed, query$draws)
    do.call(cbind, kind_of(one$term)$draw_new(one$term, one$new, posterior))
  }))
  per_chain <- nrow(fit[[1]])
  query$fit <- lapply(seq_along(fit), function(k) {
    own <- drawn[(k - 1) * per_chain + seq_len(per_chain), , drop = FALSE]
    cbind(matrix(.subset(fit[[k]], TRUE, needed), per_chain), own)
  })
  fitted <- ifelse(query$columns < 0, -1L, match(query$columns, needed, nomatch = 0L))
  query$columns <- c(fitted, length(needed) + seq_len(n_new))
  query
}
