#' The sum of size / p over the sightings of each class of transects, and its variance
#'
#' @param size (`numeric`) What each sighting counts for.
#' @param class (`integer`) The class of each transect.
#' @param n (`integer(1)`) The number of classes.
#' @inheritParams estimate_abundance
#' @return By class: the `total`; its variance from encounters, `encounter`, which is `NA` for one
#'   transect; that variance were the sightings a Poisson count, `poisson`; its `gradient`; and the
#'   numbers of `sightings` and `transects`.
#' @noRd
transect_totals <- function(detection, size, class, n, er_var, er_method = 2) {
  sightings <- detection$sightings
  transects <- detection$survey$transects
  effort <- transects[["covered"]] %||% transects$effort
  by_transect <- sum_by_class(size / sightings$p, sightings$transect, length(effort))
  total <- sum_by_class(by_transect, class, n)
  seen <- tabulate(class[sightings$transect], n)
  per_sighting <- total / pmax.int(seen, 1)
  amount <- if (er_method == 2) {
    by_transect
  } else {
    tabulate(sightings$transect, length(effort)) * per_sighting[class]
  }
  variance <- rate_variance(amount, effort, class, n, er_var, transects$label)
  list(
    total = total, encounter = sum_by_class(effort, class, n)^2 * variance,
    poisson = total * per_sighting,
    gradient = expansion_gradient(detection, size, class[sightings$transect], n),
    sightings = seen, transects = tabulate(class, n)
  )
}

#' The same for strips, in which everything is seen
#' @param count (`numeric`) By strip.
#' @noRd
strip_totals <- function(strips, count, n) {
  if (length(count) == 0) {
    return(list(total = numeric(n), encounter = numeric(n), strips = integer(n)))
  }
  covered <- sum_by_class(strips$covered, strips$stratum, n)
  total <- sum_by_class(count, strips$stratum, n)
  list(
    total = total, poisson = total, sightings = 0, strips = tabulate(strips$stratum, n),
    encounter = covered^2 * rate_variance(count, strips$covered, strips$stratum, n, "R2")
  )
}

#' Abundance by stratum (eq. 2, 3 and 8 to 11 of Zerbini et al.), with the parts of its variance
#'
#' Nothing here is corrected for g(0) or a multiplier.
#'
#' @param layout (`list`) From `survey_layout()`.
#' @param groups (`logical(1)`) Whether to count groups, and not individuals.
#' @inheritParams estimate_abundance
#' @return Sums over the fits and the strips, in which `lone` is the part of the variance that is
#'   assumed for single transects and strips. And a list of `gradients`, one for each fit, and what
#'   `one_sighting` would add to each stratum.
#' @noRd
stratum_abundance <- function(layout, er_method, groups = FALSE) {
  n <- layout$n_strata
  expansion <- stratum_weights(layout$strata) / layout$strata$covered
  part <- function(totals, k, lone, er_var, size_cv2 = 0) {
    encounter <- totals$encounter
    if (any(k == 1)) encounter[k == 1] <- lone[k == 1]
    encounter <- expansion^2 * encounter
    list(
      estimate = expansion * totals$total, poisson = expansion^2 * totals$poisson,
      few = k > 1 & k < enough_samples, encounter = encounter, lone = encounter * (k == 1),
      encounter_per_df = encounter^2 / rate_df(k, er_var),
      size = (expansion * totals$total)^2 * size_cv2, sightings = totals$sightings
    )
  }
  strips <- strip_totals(layout$strips, layout$strips[[if (groups) "groups" else "count"]], n)
  # One transect or strip has no spread to go by, so its count is taken as Poisson. For a stratum
  # that is one transect and nothing else, Distance takes abundance itself as Poisson.
  as_distance <- isTRUE(er_method == 2) & tabulate(layout$transects$stratum, n) + strips$strips == 1
  er_method <- er_method %||% 2
  worth <- as.numeric(strips$strips > 0)
  parts <- if (any(strips$strips > 0)) list(part(strips, strips$strips, strips$total, "R2"))
  gradients <- list()
  for (fit in layout$fits) {
    stratum <- fit$survey$transects$stratum
    size <- if (groups) rep(1, length(fit$sightings$size)) else fit$sightings$size
    lines <- transect_totals(fit, size, stratum, n, fit$er_var, er_method)
    size_cv2 <- if (all(size == 1)) 0 else mean_cv2(size, stratum[fit$sightings$transect], n)
    lone <- lines$poisson + (er_method == 2) * lines$total^2 * size_cv2
    lone[as_distance] <- (lines$total / expansion)[as_distance]
    size_cv2 <- (er_method == 1) * size_cv2
    worth <- pmax.int(worth, (lines$transects > 0) * sum(size / fit$sightings$p) / length(size))
    parts <- c(parts, list(part(lines, lines$transects, lone, fit$er_var, size_cv2)))
    gradients <- c(gradients, list(expansion * lines$gradient))
  }
  c(add_lists(parts), list(gradients = gradients, one_sighting = expansion * worth))
}

#' The sum of lists, element by element
#' @param lists (`list`) Lists of one shape.
#' @noRd
add_lists <- function(lists) {
  total <- lists[[1]]
  for (other in lists[-1]) total <- Map(`+`, total, other)
  total
}

#' The squared CV of the mean of each class, or 0 for a class of under two
#' @noRd
mean_cv2 <- function(x, class, n) {
  k <- tabulate(class, n)
  mean <- sum_by_class(x, class, n) / k
  ifelse(k > 1, sum_by_class((x - mean[class])^2, class, n) / (k * (k - 1) * mean^2), 0)
}

#' The `variance` and `df` of each source of error, in each row of a table
#'
#' @param strata (`list`) From `stratum_abundance()`.
#' @param correction (`list`) From `read_corrections()`.
#' @inheritParams stratum_abundance
#' @noRd
variance_sources <- function(layout, strata, correction) {
  rows <- layout$rows
  add <- function(x, power) add_strata(x / correction$divisor^power, rows, power)
  variance <- per_df <- 0
  for (i in seq_along(layout$fits)) {
    own <- detection_variance(layout$fits[[i]], add(strata$gradients[[i]], 1))
    variance <- variance + own
    per_df <- per_df + own^2 / layout$fits[[i]]$df
  }
  pooled <- function(variance, per_df) list(variance = variance, df = pooled_df(variance, per_df))
  multipliers <- correction$multipliers
  list(
    detection = pooled(variance, per_df),
    encounter = pooled(add(strata$encounter, 2), add(strata$encounter_per_df, 4)),
    size = list(variance = add(strata$size, 2), df = pmax.int(add(strata$sightings, 0) - 1, 1)),
    g0 = list(
      variance = correction_variance(correction, strata$estimate / multipliers$by_stratum, rows),
      df = correction_df(correction, rows)
    ),
    multipliers = multiplier_variance(multipliers, strata$estimate / correction$divisor, rows)
  )
}

#' Correct strata, add them up (eq. 12 and 15), and give each row its interval
#' @inheritParams variance_sources
#' @noRd
abundance_table <- function(layout, strata, correction, level) {
  add <- function(x) add_strata(x, layout$rows)
  estimate <- add(strata$estimate / correction$divisor)
  sources <- variance_sources(layout, strata, correction)
  errors <- satterthwaite_errors(estimate, sources, level)
  limits <- errors$limits
  if (any(strata$few, sources$g0$df < enough_samples - 1)) {
    least <- least_encounter_variance(strata, correction$divisor, layout$rows)
    limits <- small_sample_limits(limits, estimate, sources, least, level)
  }
  if (isTRUE(layout$repeats$between)) {
    spread <- survey_spread(layout$repeats, strata, correction$divisor)
    sources <- between_surveys(sources, spread, layout)
    errors <- satterthwaite_errors(estimate, sources, level)
    limits <- widen_limits(errors$limits, limits)
  }
  limits <- unseen_limits(limits, unseen_worth(strata, correction$divisor, layout$rows), level)
  whole <- add(stratum_weights(layout$strata))
  known <- if (anyNA(layout$strata$area)) NA_real_ else 1
  seen <- replace(estimate, estimate == 0, NA)
  table <- list(
    label = layout$rows$label, density = estimate / whole, abundance = known * estimate,
    se = known * errors$se, cv = errors$cv, lcl = known * limits$lcl, ucl = known * limits$ucl,
    df = errors$df, density_se = errors$se / whole, density_lcl = limits$lcl / whole,
    density_ucl = limits$ucl / whole, area = known * whole, scope = layout$rows$scope
  )
  table[sprintf("cv_%s", names(sources))] <- lapply(sources, function(x) sqrt(x$variance) / seen)
  lean_table(table)
}
