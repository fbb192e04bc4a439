# The sampler has a value for every level of a wide factor, after those of the parameters. Of the
# positions of a response's coefficients it uses only the first, one for each column of its `x`.

# As narrow a prior as holds a baseline at 0 to within rounding.
pinned_sd <- 1e-8

#' Whether a response's coefficients have a prior of the user's: `"all"`, `"none"` or `"some"`
#' @param priors (`list`) The user's priors.
#' @param response (`character(1)`) The response.
#' @noRd
given_coefficients <- function(priors, response) {
  stem <- stem_name("beta", response)
  names <- rlang::names2(priors)
  if (any(startsWith(names, paste0(stem, "[")))) {
    "some"
  } else if (any(names %in% c("beta", stem))) {
    "all"
  } else {
    "none"
  }
}

#' Add the sampled values of a response's wide factors
#'
#' By default, a factor's levels differ from their mean as independent normal values do. The sampler
#' has such values, uncentred, and takes the variance of their mean from that of the overall level.
#' Under a prior of the user's, the values are the coefficients themselves.
#'
#' @param resolved (`list`) The result of `resolve_priors()` so far, in which the first of the
#'   response's coefficients are those of its `x`.
#' @param given (`logical(1)`) Whether the user gave the prior.
#' @inheritParams add_joint_default
#' @noRd
add_wide_values <- function(resolved, spec, response, given) {
  part <- response$fixed
  positions <- parameter_positions(spec, "beta", response$name)
  dense <- positions[seq_along(part$at)]
  is_own <- resolved$mixing$position %in% positions
  shares <- if (given) mixing_table(diag(length(dense)), dense) else resolved$mixing[is_own, ]
  prior <- resolved$priors[positions[length(positions)], ]
  constant <- if (!given) drop_rounding(qr.coef(qr(part$x, tol = 0), rep(1, nrow(part$x))), part$x)
  by_level <- list()
  for (name in names(part$wide)) {
    at <- positions[part$wide[[name]]$at]
    own <- nrow(resolved$priors) + seq_along(at)
    resolved$wide[[response$name]][[name]] <- own
    resolved$priors[own, ] <- prior
    by_level[[name]] <- data.frame(position = at, source = own, weight = 1)[!is.na(at), ]
    if (is.na(at[1]) && given) {
      resolved$priors[own[1], c("a", "b")] <- list(0, pinned_sd)
    } else if (is.na(at[1])) {
      # The baseline's value passes from each contrast to the constant.
      contrasts <- data.frame(position = at[-1], source = own[1], weight = -1)
      by_level[[name]] <- rbind(by_level[[name]], contrasts)
      shares <- rbind(shares, mixing_table(as.matrix(constant), dense, own[1]))
    }
  }
  if (!given) {
    of_means <- sum(prior$b^2 / lengths(resolved$wide[[response$name]]))
    resolved$priors$b[dense[1]] <- sqrt(resolved$priors$b[dense[1]]^2 - of_means)
  }
  resolved$priors$kind[setdiff(positions, dense)] <- "unused"
  resolved$mixing <- do.call(rbind, c(
    list(resolved$mixing[!is_own, ], report_shares(shares, part, positions)), unname(by_level),
    make.row.names = FALSE
  ))
  resolved
}

# The shares of the columns of `x`, at the coefficients in which they are reported.
report_shares <- function(shares, part, positions) {
  at <- as.list(part$at)
  if (isTRUE(part$added)) at[[1]] <- without_baseline(part)
  at <- at[match(shares$position, positions)]
  shares <- shares[rep(seq_along(at), lengths(at)), ]
  shares$position <- positions[unlist(at)]
  shares
}

#' For each sampled value, the parameter that stands in its place when predicting, or 0 for a zero
#' @param spec (`list`) From `count_spec()`.
#' @noRd
parameters_in_place <- function(spec) {
  place <- seq_len(nrow(spec$priors))
  for (response in spec$responses[intersect(names(spec$wide), names(spec$responses))]) {
    part <- response$fixed
    positions <- parameter_positions(spec, "beta", response$name)
    place[positions[seq_along(part$at)]] <- positions[part$at]
    if (isTRUE(part$added)) place[positions[1]] <- 0L
    for (name in names(part$wide)) {
      place[spec$wide[[response$name]][[name]]] <- positions[part$wide[[name]]$at]
    }
  }
  replace(place, is.na(place) | place > nrow(spec$parameters), 0L)
}

#' A spec in which wide factors are terms like the random ones, with a parameter for each level
#' @inheritParams parameters_in_place
#' @noRd
with_wide_as_terms <- function(spec) {
  for (response in names(spec$wide)) {
    for (k in seq_along(spec$wide[[response]])) {
      group <- paste0("fixed..", k)
      wide <- spec$responses[[response]]$fixed$wide[[k]]
      levels <- stem_table("effect", response, character(length(wide$at)), group)
      spec$parameters <- stack_tables(list(spec$parameters, levels))
      term <- list(name = group, index = wide$index)
      spec$responses[[response]]$random <- c(spec$responses[[response]]$random, list(term))
    }
  }
  spec
}
