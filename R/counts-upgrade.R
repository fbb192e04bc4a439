#' @export
upgrade_from_1.zip_model <- function(x) {
  x$settings <- format_1_settings
  x$spec <- centres_as_mixing(x$spec)
  x
}

# Format 1 did not record whether a fit had converged.
#' @export
upgrade_from_1.zip_fit <- function(x) {
  attr(x, "cetastat")$settings <- format_1_settings
  attr(x, "cetastat")$spec <- centres_as_mixing(attr(x, "cetastat")$spec)
  attr(x, "cetastat")$cautions <- caution("unchecked_chains", model = "count")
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

# Format 1 stored no arguments. They are recovered only when a refit needs them.
format_1_settings <- list(recovered = TRUE, n.adapt = 1000L)

#' What `stored_arguments()` would have given for a spec of format 1
#' @inheritParams centres_as_mixing
#' @noRd
recover_arguments <- function(spec) {
  formulas <- lapply(spec$responses, function(one) written_formula(one$fixed, one$text))
  list(formula = formulas, priors = recover_priors(spec))
}

#' The priors of a spec of format 1 that were not its defaults, as the user would give them
#' @inheritParams centres_as_mixing
#' @noRd
recover_priors <- function(spec) {
  table <- spec$priors
  is_given <- !had_default_prior(spec)
  prior_at <- function(i) do.call(paste0("prior_", table$kind[i]), list(table$a[i], table$b[i]))
  priors <- list()
  for (stem in unique(spec$parameters$stem[is_given])) {
    at <- which(spec$parameters$stem == stem)
    if (nrow(unique(table[at, c("kind", "a", "b")])) == 1) {
      priors[[stem]] <- prior_at(at[1])
    } else {
      priors[spec$parameters$name[at[is_given[at]]]] <- lapply(at[is_given[at]], prior_at)
    }
  }
  priors
}

# A coefficient's default SD was divided by the spread of its column, unless that was an indicator.
had_default_prior <- function(spec) {
  table <- spec$priors
  defaults <- c(
    alpha = "normal 0 2.5", var = "half_t 3 2.5", phi = "beta 1 1", size = "gamma 1 0.1"
  )
  is_default <- table$kind == "random" |
    paste(spec$parameters$role, table$kind, table$a, table$b) %in% paste(names(defaults), defaults)
  for (response in spec$responses) {
    for (role in c("beta", "gamma")) {
      at <- parameter_positions(spec, role, response$name)
      x <- if (role == "beta") response$fixed$x else response$availability$x
      spreads <- vapply(seq_along(at), function(j) {
        spread <- if (all(x[, j] == x[1, j])) abs(x[1, j]) else stats::sd(x[, j])
        if (all(x[, j] %in% 0:1)) 1 else spread
      }, 0)
      default_sd <- c(beta = 2.5, gamma = 1.5)[[role]] / spreads
      is_default[at] <- table$a[at] == 0 & abs(table$b[at] / default_sd - 1) < 1e-9
    }
    is_default[centred_positions(spec, response)] <- TRUE
  }
  is_default
}

#' The positions of the coefficients whose default prior was centred on a response's mean rate
#' @param response (`list`) One of the spec's responses.
#' @inheritParams centres_as_mixing
#' @noRd
centred_positions <- function(spec, response) {
  at <- parameter_positions(spec, "beta", response$name)
  at[abs(spec$priors$a[at] - format_1_level(response)) < 1e-9 & spec$priors$b[at] == 5]
}

format_1_level <- function(response) {
  counted <- !is.na(response$count)
  log_mean_rate(response$count[counted], response$fixed$offset[counted])
}

#' A spec upgraded from format 1, with those priors centred on the counts that it has
#' @param spec,whole (`list`) The spec with some counts made missing, and as it was.
#' @noRd
recentre_format_1 <- function(spec, whole) {
  for (name in names(spec$responses)) {
    levels <- centred_positions(whole, whole$responses[[name]])
    spec$priors$a[levels] <- format_1_level(spec$responses[[name]])
  }
  spec
}
