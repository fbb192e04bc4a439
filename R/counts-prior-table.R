prior_kinds <- list(
  beta = "normal", alpha = "normal", gamma = "normal", var = c("half_t", "gamma_precision"),
  phi = "beta", size = c("uniform", "gamma")
)

#' Each parameter's prior: the default, unless the user gave one
#'
#' @param spec (`list`) A spec without its priors.
#' @param priors (`list`) The user's priors.
#' @return A list of
#'   * `priors`: a row a parameter, with the `kind` and its two numbers `a` and `b`. For a random
#'     effect the kind is `"random"`, and `a` is the position of its variance.
#'   * `centres`: named by stem, the column means of each model matrix whose intercept has the
#'     default prior, which applies at those means. The intercept's own entry is 0.
#' @noRd
resolve_priors <- function(spec, priors) {
  table <- default_priors(spec)
  chosen <- match_priors(spec$parameters, check_prior_list(priors))
  for (given in chosen) {
    table$kind[given$positions] <- given$prior$kind
    table$a[given$positions] <- given$prior$values[[1]]
    table$b[given$positions] <- given$prior$values[[2]]
  }
  as_written <- unlist(lapply(chosen, `[[`, "positions"))
  centres <- list()
  for (response in spec$responses) {
    parts <- list(beta = response$fixed, gamma = response$availability)
    for (role in names(parts)) {
      first <- parameter_positions(spec, role, response$name)[1]
      if (0 %in% parts[[role]]$assign && !first %in% as_written) {
        centres[[spec$parameters$stem[first]]] <- c(0, unname(colMeans(parts[[role]]$x))[-1])
      }
    }
  }
  list(priors = table, centres = centres)
}

default_priors <- function(spec) {
  by_role <- list(
    beta = prior_normal(0, 2.5), alpha = prior_normal(0, 2.5), gamma = prior_normal(0, 1.5),
    var = prior_half_t(3, 2.5), phi = prior_beta(1, 1), size = prior_gamma(1, 0.1),
    effect = new_prior("random", variance = 0, unused = 0)
  )
  table <- stack_tables(lapply(unname(by_role), function(prior) {
    list(kind = prior$kind, a = prior$values[[1]], b = prior$values[[2]])
  }))
  table <- list2DF(lapply(table, `[`, match(spec$parameters$role, names(by_role))))
  for (response in spec$responses) {
    find <- function(role, group = NULL) parameter_positions(spec, role, response$name, group)
    beta <- find("beta")
    table$b[beta] <- table$b[beta] / column_spreads(response$fixed$x)
    overall <- beta[intercept_columns(response$fixed)]
    table$a[overall] <- log_mean_rate(response)
    table$b[overall] <- 5
    gamma <- find("gamma")
    if (length(gamma) > 0) {
      table$b[gamma] <- table$b[gamma] / column_spreads(response$availability$x)
    }
    for (term in response$random) {
      table$a[find("effect", term$name)] <- find("var", term$name)[term$by$index %||% 1]
    }
  }
  table
}

log_mean_rate <- function(response) {
  observed <- !is.na(response$count)
  log((sum(response$count[observed]) + 0.5) / sum(exp(response$fixed$offset[observed])))
}

#' The SD of each column; 1 for an indicator, and its size for a constant
#' @param x (`matrix`) A model matrix.
#' @noRd
column_spreads <- function(x) {
  vapply(seq_len(ncol(x)), function(j) {
    column <- x[, j]
    spread <- if (all(column == column[1])) abs(column[1]) else stats::sd(column)
    if (all(column == 0 | column == 1)) 1 else spread
  }, 0)
}

#' The intercept, or else the indicators of the first term that puts each row in one level
#' @param part (`list`) From `linear_part()`.
#' @noRd
intercept_columns <- function(part) {
  for (term in unique(part$assign)) {
    x <- part$x[, part$assign == term, drop = FALSE]
    if (all(x == 0 | x == 1) && all(rowSums(x) == 1)) {
      return(which(part$assign == term))
    }
  }
  integer()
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
  if (!prior$kind %in% prior_kinds[[role]]) {
    allowed <- paste0("prior_", prior_kinds[[role]], "()", collapse = " or ")
    stop_cetastat("The prior for {.val {name}} must be {allowed}, not {format(prior)}.", "prior")
  }
}
