#' Turn the layout of format 1 into that of format 2, in which cautions are sentences named by kind
#'
#' `complete_format_2()` then fills in the parts that format 1 did not keep.
#'
#' @inheritParams upgrade_steps
#' @noRd
upgrade_from_1 <- function(x) {
  UseMethod("upgrade_from_1")
}

#' @export
upgrade_from_1.default <- function(x) {
  x
}

#' @param ... (`character` or `NULL`) Cautions to add to those in the result's attribute.
#' @inheritParams upgrade_steps
#' @noRd
with_words <- function(x, ...) {
  attr(x, "cetastat")$cautions <- c(character(), attr(x, "cetastat")[["cautions"]], ...)
  x
}

#' @export
upgrade_from_1.zip_model <- function(x) {
  x$settings <- list(n.adapt = 1000L)
  x$spec <- spec_from_1(x$spec)
  x
}

#' @export
upgrade_from_1.zip_fit <- function(x) {
  attr(x, "cetastat")$settings <- list(n.adapt = 1000L)
  attr(x, "cetastat")$spec <- spec_from_1(attr(x, "cetastat")$spec)
  with_words(x, convergence = "Whether the count model's chains have converged was not checked.")
}

#' A spec of format 1, under the priors that it was made with
#'
#' Its `centres` were, by stem, the column means at which an intercept's default prior applied. Its
#' chains hold that intercept, and every other coefficient as it is written.
#'
#' @param spec (`list`) The spec.
#' @noRd
spec_from_1 <- function(spec) {
  priors <- spec$priors
  text <- sprintf("prior_%s(%s, %s)", priors$kind, signif(priors$a, 4), signif(priors$b, 4))
  spec$mixing <- data.frame(position = integer(), source = integer(), weight = numeric())
  for (stem in names(spec$centres)[lengths(spec$centres) > 1]) {
    at <- which(spec$parameters$stem == stem)
    directions <- diag(length(at))
    directions[1, -1] <- -spec$centres[[stem]][-1]
    entries <- unname(which(directions != 0, arr.ind = TRUE))
    spec$mixing <- rbind(spec$mixing, data.frame(
      position = at[entries[, 1]], source = at[entries[, 2]], weight = directions[entries]
    ))
    text[at[1]] <- paste(text[at[1]], "at the covariates' means")
  }
  spec$priors$text <- text
  spec$prey_centres <- lapply(spec$responses, function(response) numeric(length(response$prey)))
  spec$centres <- NULL
  spec
}

# Format 1 took any `x` and `y` for kilometres, even those that look like degrees.
#' @export
upgrade_from_1.gear_density <- function(x) {
  at <- x$positions
  if ("lon" %in% names(at) || !is.null(x[["units"]])) {
    return(x)
  }
  ranges <- cbind(range(at$x), range(at$y))
  in_range <- all(ranges[1, ] >= c(-180, -90) & ranges[2, ] <= c(360, 90))
  is_local <- max(ranges[1, ], -ranges[2, ]) <= max(5, 0.1 * diff(ranges))
  with_words(x, units = if (in_range && !is_local) {
    paste(
      "The x and y of the gear look like longitude and latitude, but are taken as km.",
      "If they are degrees, every distance is wrong."
    )
  })
}

#' @export
upgrade_from_1.overlap_risk <- function(x) {
  with_words(x, attr(attr(x, "cetastat")$gear, "cetastat")[["cautions"]])
}

# Format 1 did not record whether its risks were the user's own.
#' @export
upgrade_from_1.site_clearance <- function(x) {
  with_words(x, weights = paste(
    "If these stored sites came from overlap_risk(), they were weighed by a probability and not by",
    "expected whales, so the share removed may be far too high."
  ))
}

# Format 1 drew all k of a stratum's k transects, and kept nothing by which to widen its limits.
#' @export
upgrade_from_1.abundance_bootstrap <- function(x) {
  with_words(x, stored = paste(
    "This bootstrap was saved by an earlier version, whose intervals are too narrow where",
    "transects or sightings are few. Run bootstrap_abundance() again."
  ))
}

# Format 1 knew only the stock without chance, and did not ask whether a study could be done.
#' @export
upgrade_from_1.scar_power <- function(x) {
  growth <- 1 + log(x$growth)
  birth <- pmax(growth - x$survival, 0)
  born <- birth * ifelse(growth == 1, x$years, (growth^x$years - 1) / (growth - 1))
  lived <- round(x$population * (1 + born))
  x$stochastic <- logical(nrow(x))
  x$distinct <- round((1 - x$resight) * (x$n * (x$years + 1)))
  x$feasible <- (x$distinct <= lived) %in% TRUE
  study <- sprintf("%.0f whales a year until year %.0f", x$n, x$years)
  shortage <- sprintf(
    "A study of %s cannot be done: it needs %.0f different whales, and only about %.0f will %s",
    study, x$distinct, lived, "have lived."
  )
  impossible <- which(x$distinct > lived)
  if ("reason" %in% names(x)) x$reason[impossible] <- shortage[impossible]

  # The variance that chance births and deaths add to the trend, as a share of that from sampling.
  turnover <- 1 - x$survival + birth * (x$prevalence + 1 - x$reduction)
  sampled <- pmin((1 - x$resight) * x$n / (x$population * growth^(x$years / 2)), 0.99)
  added <- turnover * (x$years + 1) * (x$years + 2) / 10 * sampled / (1 - sampled)
  lost <- x$power - stats::pnorm(stats::qnorm(pmin(x$power, 1 - 1e-9)) / sqrt(1 + added))
  with_words(x,
    infeasible = utils::head(shortage[impossible], 1),
    deterministic = sprintf(
      "The power of %s is overstated, because chance births and deaths are left out.",
      utils::head(study[which(lost > 0.01)], 1)
    )
  )
}

#' @export
upgrade_from_1.scar_sample_size <- upgrade_from_1.scar_power

# Format 1 kept the fitter's own `warnings`, and took a whale's photos for independent.
#' @export
upgrade_from_1.scar_model <- function(x) {
  warnings <- x$warnings
  x$warnings <- NULL
  with_words(x,
    convergence = if (length(warnings) > 0) {
      paste("The model may not have converged:", paste(warnings, collapse = "; "))
    },
    interval = if (inherits(x, "scar_gam")) {
      paste(
        "The intervals and tests take each photo for a different whale, and a smooth's shape for",
        "known, so they claim too much."
      )
    }
  )
}
