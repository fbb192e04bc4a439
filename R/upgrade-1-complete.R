#' A result of format 2 with the parts that format 1 did not keep
#'
#' Version 0.2.0 opened results of format 1 without filling these in, and could save them again as
#' format 2. So this applies to every result of format 2, and leaves a whole one as it is.
#'
#' @inheritParams upgrade_steps
#' @noRd
complete_format_2 <- function(x) {
  if (!has_format(x, 2L)) {
    return(x)
  }
  if (inherits(x, "zip_model")) {
    x <- complete_count_model(x)
  } else if (inherits(x, "zip_fit")) {
    info <- complete_count_model(attr(x, "cetastat"))
    info$settings <- with_parts(info$settings, check = TRUE)
    attr(x, "cetastat") <- info
  } else if (inherits(x, c("detection_fit", "g0_estimate"))) {
    x <- with_parts(x, limits_df = Inf) # Its limits were normal.
  } else if (inherits(x, "abundance_estimate")) {
    x <- complete_abundance(x)
  } else if (inherits(x, "abundance_bootstrap")) {
    unknown <- NA_real_
    x$estimate <- with_parts(x$estimate,
      df = unknown, cv_least = unknown, cv_g0 = unknown, df_g0 = unknown
    )
  } else if (inherits(x, "interview_extrapolation")) {
    x <- with_parts(x, df = Inf, left_out = 0)
  }
  x
}

#' @param x (`list` or `data.frame`) What may lack some parts.
#' @param ... (`any`) The value of each, by name, where it is lacking.
#' @noRd
with_parts <- function(x, ...) {
  parts <- list(...)
  for (name in setdiff(names(parts), names(x))) {
    x[[name]] <- if (is.data.frame(x)) rep(parts[[name]], nrow(x)) else parts[[name]]
  }
  x
}

complete_abundance <- function(x) {
  for (name in c("individuals", "groups")) {
    if (!is.null(x[[name]])) x[[name]] <- with_parts(x[[name]], cv_multipliers = 0)
  }
  with_parts(x, correction = if (any(x$g0 != 1)) {
    paste("Corrected for g(0) =", paste(unique(signif(range(x$g0), 3)), collapse = " to "))
  } else {
    "Every group on the trackline is taken to be seen: g(0) = 1"
  })
}

#' @param x (`list`) With a count model's `spec` and `settings`. Format 1 kept no `arguments`.
#' @noRd
complete_count_model <- function(x) {
  x$spec <- with_parts(x$spec, wide = list())
  if (is.null(x$settings[["arguments"]])) {
    formulas <- lapply(x$spec$responses, function(one) {
      stats::as.formula(str2lang(one$text), environment(one$fixed$terms))
    })
    x$settings$arguments <- list(formula = formulas, priors = priors_from_1(x$spec), knots = NULL)
    x$settings$recovered <- NULL
  }
  x
}

#' The priors of a spec of format 1 that were not its defaults, as the user would give them
#' @inheritParams spec_from_1
#' @noRd
priors_from_1 <- function(spec) {
  table <- spec$priors
  is_given <- !had_default_prior(spec)
  arguments <- list(
    normal = c("mean", "sd"), half_t = c("df", "scale"), gamma_precision = c("shape", "rate"),
    beta = c("a", "b"), uniform = c("min", "max"), gamma = c("shape", "rate"),
    lognormal = c("meanlog", "sdlog")
  )
  prior_at <- function(i) {
    values <- stats::setNames(c(table$a[i], table$b[i]), arguments[[table$kind[i]]])
    structure(list(kind = table$kind[i], values = values, optional = FALSE), class = "zip_prior")
  }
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
# A coefficient that set the response's level was centred on its mean rate, with an SD of 5.
had_default_prior <- function(spec) {
  table <- spec$priors
  defaults <- c("alpha normal 0 2.5", "var half_t 3 2.5", "phi beta 1 1", "size gamma 1 0.1")
  is_default <- table$kind == "random" |
    paste(spec$parameters$role, table$kind, table$a, table$b) %in% defaults
  for (response in spec$responses) {
    counted <- !is.na(response$count)
    level <- log((sum(response$count[counted]) + 0.5) / sum(exp(response$fixed$offset[counted])))
    for (role in c("beta", "gamma")) {
      at <- which(spec$parameters$role == role & spec$parameters$response == response$name)
      x <- if (role == "beta") response$fixed$x else response$availability$x
      spreads <- vapply(seq_along(at), function(j) {
        spread <- if (all(x[, j] == x[1, j])) abs(x[1, j]) else stats::sd(x[, j])
        if (all(x[, j] %in% 0:1)) 1 else spread
      }, 0)
      default_sd <- c(beta = 2.5, gamma = 1.5)[[role]] / spreads
      is_level <- role == "beta" & abs(table$a[at] - level) < 1e-9 & table$b[at] == 5
      is_default[at] <- is_level | (table$a[at] == 0 & abs(table$b[at] / default_sd - 1) < 1e-9)
    }
  }
  is_default
}
