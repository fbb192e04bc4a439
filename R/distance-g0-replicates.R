#' Replicates of each entry of a correction
#'
#' @param sums (`list`) From `resample_surveys()`.
#' @return For each entry, its `average` and any `failure` by replicate, and any `caution`. An
#'   estimated g(0) also has matrices by state: `density`, `relative` and `effort`.
#' @noRd
g0_replicates <- function(correction, sums, n_boot, seed) {
  lapply(seq_along(correction$entries), function(i) {
    entry <- correction$entries[[i]]
    if (is.null(entry$historic)) {
      return(bounded_g0(lognormal_draws(entry, n_boot, seed, i), entry))
    }
    name <- paste("effort", i)
    effort <- sums$transects[[name]] %||% sums[[name]]$effort %||%
      matrix(entry$present$effort, length(entry$share), n_boot)
    historic <- sums[[paste("historic", correction$source[i])]]
    replicates <- average_g0(historic, effort, entry$historic$states$label)
    utils::modifyList(replicates, bounded_g0(replicates$average, entry))
  })
}

#' Draws with the mean and SD of an estimate that was given as two numbers
#' @param index (`integer(1)`) Which of the seed's streams to use.
#' @noRd
lognormal_draws <- function(entry, n_boot, seed, index) {
  if (entry$se == 0) {
    return(rep(entry$estimate, n_boot))
  }
  law <- matching_lognormal(entry)
  with_seed(nth_stream(seed, index), stats::rlnorm(n_boot, law$mu, law$sigma))
}

nth_stream <- function(seed, index) {
  with_seed(seed, sample.int(.Machine$integer.max, index))[index]
}

matching_lognormal <- function(entry) {
  variance <- log1p((entry$se / entry$estimate)^2)
  list(mu = log(entry$estimate) - variance / 2, sigma = sqrt(variance))
}

#' Stop draws of g(0) at 1, and keep their mean and SD
#'
#' Cutting them off at 1 would lower both, so their logs are first shifted and stretched. Unlike a
#' beta, this law has no weight near 0, where abundance would have no mean.
#'
#' @param draws (`numeric`) Roughly log-normal, with the mean and SD of `entry`.
#' @param entry (`list`) Its `estimate` and `se`.
#' @return The draws as `average`, and a `caution` if no such law has that mean and SD.
#' @noRd
bounded_g0 <- function(draws, entry) {
  free <- matching_lognormal(entry)
  if (free$sigma == 0 || stats::pnorm(free$mu / free$sigma) < 1e-4) {
    return(list(average = pmin(draws, 1)))
  }
  law <- capped_lognormal(entry, free$sigma)
  if (is.null(law)) {
    moments <- capped_moments(free$mu, free$sigma)
    return(list(average = pmin(draws, 1), caution = caution("g0_draws_capped",
      estimate = entry$estimate, se = entry$se, mean = moments$mean, sd = moments$sd
    )))
  }
  list(average = pmin(exp(law$mu + law$sigma * (log(draws) - free$mu) / free$sigma), 1))
}

#' The mean and SD of the lesser of 1 and a log-normal
#' @param mu,sigma (`numeric(1)`) The mean and SD of its log.
#' @noRd
capped_moments <- function(mu, sigma) {
  power <- 1:2
  raw <- stats::pnorm(mu / sigma) + exp(
    power * mu + (power * sigma)^2 / 2 + stats::pnorm(-mu / sigma - power * sigma, log.p = TRUE)
  )
  list(mean = raw[1], sd = sqrt(max(raw[2] - raw[1]^2, 0)))
}

#' The `mu` and `sigma` at which `capped_moments()` are those of `entry`, or `NULL`
#' @param least (`numeric(1)`) A `sigma` that is too small.
#' @inheritParams bounded_g0
#' @noRd
capped_lognormal <- function(entry, least) {
  widest <- 2 # Beyond this, the draws below 1 span several powers of ten.
  root <- function(f, ends) stats::uniroot(f, ends, extendInt = "upX", tol = 1e-9)$root
  mu_for <- function(sigma) {
    root(function(mu) capped_moments(mu, sigma)$mean - entry$estimate, c(-1, 1))
  }
  excess <- function(log_sigma) {
    capped_moments(mu_for(exp(log_sigma)), exp(log_sigma))$sd - entry$se
  }
  if (entry$estimate == 1 || least >= widest || excess(log(widest)) < 0) {
    return(NULL)
  }
  sigma <- exp(root(excess, log(c(least, widest))))
  list(mu = mu_for(sigma), sigma = sigma)
}

#' Eq. 13 and 14 of Zerbini et al., for every replicate
#' @noRd
average_g0 <- function(historic, effort, states) {
  density <- ratio_or_na(historic$expanded_groups, historic$covered)
  relative <- ratio_or_na(density, density[rep(1, length(states)), , drop = FALSE])
  average <- colSums(ifelse(effort > 0, effort * relative, 0)) / colSums(effort)
  needed <- effort > 0 | row(effort) == 1
  refit <- refit_failures[historic$outcome + 1]
  failure <- data.table::fcase(
    !is.na(refit), paste(refit, "in the historic survey"),
    colSums(needed & historic$covered == 0) > 0, "a needed state without historic effort",
    density[1, ] == 0, "no historic sightings in the best state",
    colSums(effort) == 0, "no present effort for g(0)",
    average == 0, "g(0) of 0"
  )
  list(
    average = average, failure = failure, states = states, density = density, relative = relative,
    effort = effort
  )
}
