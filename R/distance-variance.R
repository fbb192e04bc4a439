#' The variance of a rate (amount per effort) in each class, from its spread between transects
#'
#' The estimators have the names that Distance uses. The variance is `NA` for a class of one
#' transect, and 0 for a class of none.
#'
#' @param amount,effort (`numeric`) By transect.
#' @param estimator (`character(1)`) `"R2"`, `"R3"`, `"P2"` or `"P3"`.
#' @inheritParams sum_by_class
#' @noRd
rate_variance <- function(amount, effort, class, n, estimator) {
  total <- function(x) sum_by_class(x, class, n)
  k <- tabulate(class, n)
  length <- total(effort)
  rate <- amount / effort
  pooled <- (total(amount) / length)[class]
  variance <- switch(estimator,
    R2 = k * total((effort * (rate - pooled))^2) / length^2,
    P2 = total((rate - (total(rate) / k)[class])^2) / k,
    total(effort * (rate - pooled)^2) / length
  ) / (k - 1)
  variance[k == 0] <- 0
  variance[k == 1] <- NA
  variance
}

resolve_er_var <- function(er_var, model) {
  choices <- if (model$transect == "line") c("R2", "R3") else c("P2", "P3")
  er_var <- er_var %||% choices[1]
  check_choice(er_var, choices)
}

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
  effort <- detection$survey$transects$effort
  by_transect <- sum_by_class(size / sightings$p, sightings$transect, length(effort))
  total <- sum_by_class(by_transect, class, n)
  seen <- tabulate(class[sightings$transect], n)
  per_sighting <- total / pmax.int(seen, 1)
  amount <- if (er_method == 2) {
    by_transect
  } else {
    tabulate(sightings$transect, length(effort)) * per_sighting[class]
  }
  list(
    total = total,
    encounter = sum_by_class(effort, class, n)^2 * rate_variance(amount, effort, class, n, er_var),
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
  list(
    total = sum_by_class(count, strips$stratum, n),
    encounter = covered^2 * rate_variance(count, strips$covered, strips$stratum, n, "R2"),
    strips = tabulate(strips$stratum, n)
  )
}

#' Abundance by stratum (eq. 2, 3 and 8 to 11 of Zerbini et al.), with the parts of its variance
#'
#' Nothing here is corrected for g(0).
#'
#' @param layout (`list`) From `survey_layout()`.
#' @param size,count (`numeric`) What each sighting, and each strip, counts for.
#' @noRd
stratum_abundance <- function(detection, layout, size, count, er_var, er_method) {
  n <- nrow(layout$strata)
  stratum <- layout$transects$stratum
  lines <- transect_totals(detection, size, stratum, n, er_var, er_method)
  strips <- strip_totals(layout$strips, count, n)
  expansion <- stratum_weights(layout$strata) / layout$strata$covered

  # One transect or strip has no spread to go by, so its count is taken as Poisson. For a stratum
  # that is one transect and nothing else, Distance takes abundance itself as Poisson.
  as_distance <- er_method == 2 & strips$strips == 0
  lone <- ifelse(as_distance, lines$total / expansion, lines$poisson)
  from_lines <- expansion^2 * ifelse(lines$transects == 1, lone, lines$encounter)
  from_strips <- expansion^2 * ifelse(strips$strips == 1, strips$total, strips$encounter)
  size_cv2 <- if (er_method == 1) mean_cv2(size, stratum[detection$sightings$transect], n) else 0
  is_few <- function(k) k > 1 & k < enough_samples
  list(
    poisson = expansion^2 * (lines$poisson + strips$total),
    few = is_few(lines$transects) | is_few(strips$strips),
    estimate = expansion * (lines$total + strips$total), gradient = expansion * lines$gradient,
    encounter = from_lines + from_strips,
    encounter_per_df = from_lines^2 / pmax.int(lines$transects - 1, 1) +
      from_strips^2 / pmax.int(strips$strips - 1, 1),
    size = (expansion * lines$total)^2 * size_cv2, sightings = lines$sightings
  )
}

#' The squared CV of the mean of each class, or 0 for a class of under two
#' @noRd
mean_cv2 <- function(x, class, n) {
  k <- tabulate(class, n)
  mean <- sum_by_class(x, class, n) / k
  ifelse(k > 1, sum_by_class((x - mean[class])^2, class, n) / (k * (k - 1) * mean^2), 0)
}

#' Correct strata for g(0), add them up (eq. 12 and 15), and give each row its interval
#'
#' @param strata (`list`) From `stratum_abundance()`.
#' @param correction (`list`) From `trackline_correction()`.
#' @noRd
abundance_table <- function(detection, layout, strata, correction, level) {
  add <- function(x) add_strata(x, layout$rows)
  g0 <- correction$by_stratum
  estimate <- add(strata$estimate / g0)
  parts <- list(
    detection = detection_variance(detection, add(strata$gradient / g0)),
    encounter = add(strata$encounter / g0^2), size = add(strata$size / g0^2),
    g0 = correction_variance(correction, strata$estimate, layout$rows)
  )
  variance <- parts$detection + parts$encounter + parts$size + parts$g0
  # Satterthwaite's approximation, in which g(0) has infinite degrees of freedom.
  dfs <- list(
    detection = detection_df(detection), size = pmax.int(add(strata$sightings) - 1, 1),
    g0 = correction_df(correction, layout$rows)
  )
  df <- variance^2 / (
    parts$detection^2 / dfs$detection + add(strata$encounter_per_df / g0^4) +
      parts$size^2 / dfs$size
  )
  df[is.nan(df)] <- NA
  cv <- ratio_or_na(sqrt(variance), estimate)
  limits <- lognormal_limits(estimate, cv, df, level)
  support <- encounter_support(strata, g0, layout$rows)
  small <- support$few | dfs$g0 < enough_samples - 1
  if (any(small)) {
    widen <- function(limits, encounter, df) {
      variances <- c(parts[names(dfs)], list(encounter))
      widen_limits(limits, separate_limits(estimate, variances, c(dfs, list(df)), level), small)
    }
    limits <- limits |>
      widen(parts$encounter, support$df) |>
      widen(support$poisson, Inf)
  }
  values <- c(list(abundance = estimate, se = sqrt(variance)), limits)
  density <- lapply(values, `/`, add(stratum_weights(layout$strata)))
  if (anyNA(layout$strata$area)) values <- lapply(values, `*`, NA_real_)
  lean_table(c(
    list(
      label = layout$rows$label, density = density$abundance, abundance = values$abundance,
      se = values$se, cv = cv, lcl = values$lcl, ucl = values$ucl, df = df,
      density_se = density$se, density_lcl = density$lcl, density_ucl = density$ucl,
      area = add(layout$strata$area), scope = layout$rows$scope
    ),
    stats::setNames(
      lapply(parts, function(part) ratio_or_na(sqrt(part), estimate)), paste0("cv_", names(parts))
    )
  ))
}

ratio_or_na <- function(x, by) {
  ratio <- x / by
  ratio[which(by == 0)] <- NA
  ratio
}

#' Expected group size (eq. 6 and 7): individuals over groups
#'
#' As for any ratio, its error is that of the abundance of size - E, over the abundance of groups.
#' @param individuals,groups (`numeric`) Corrected abundance by stratum.
#' @noRd
group_size_table <- function(detection, layout, individuals, groups, g0, er_var) {
  rows <- layout$rows
  n <- nrow(layout$strata)
  stratum <- layout$transects$stratum
  seen_in <- stratum[detection$sightings$transect]
  expansion <- stratum_weights(layout$strata) / (layout$strata$covered * g0)
  all_groups <- add_strata(groups, rows)
  estimate <- ratio_or_na(add_strata(individuals, rows), all_groups)
  variance <- rep(NA_real_, length(estimate))
  for (scope in unique(rows$scope)) {
    member <- rows$scope[rows$row] == scope
    expected <- replace(numeric(n), rows$stratum[member], estimate[rows$row[member]])
    excess <- detection$sightings$size - expected[seen_in]
    lines <- transect_totals(detection, excess, stratum, n, er_var)
    strips <- layout$strips
    strips <- strip_totals(strips, strips$count - expected[strips$stratum] * strips$groups, n)
    # One transect has only the spread between its sightings, and one strip has none.
    within <- sum_by_class((excess / detection$sightings$p)^2, seen_in, n)
    encounter <- ifelse(lines$transects == 1, within, lines$encounter) +
      ifelse(strips$strips == 1, 0, strips$encounter)
    found <- detection_variance(detection, add_strata(expansion * lines$gradient, rows)) +
      add_strata(expansion^2 * encounter, rows)
    variance[rows$scope == scope] <- found[rows$scope == scope]
  }
  se <- ratio_or_na(sqrt(variance), all_groups)
  lean_table(list(label = rows$label, estimate = estimate, se = se, cv = se / estimate))
}

#' The same when every group is one animal: a size of exactly 1, wherever any was seen
#' @param groups (`data.frame`) From `abundance_table()`.
#' @noRd
single_size_table <- function(groups) {
  se <- ratio_or_na(0, groups$density)
  lean_table(list(label = groups$label, estimate = 1 + se, se = se, cv = se))
}

#' Effort and encounter rate, for transects and strips apart
#'
#' The rate of a region or of the total weights its strata by area.
#' @param units (`data.frame`) Transects or strips, with the columns of `no_strips`.
#' @param method (`character(1)`) What they are.
#' @noRd
encounter_table <- function(units, method, layout, er_var) {
  n <- nrow(layout$strata)
  add <- function(x) add_strata(x, layout$rows)
  total <- function(x) sum_by_class(x, units$stratum, n)
  k <- tabulate(units$stratum, n)
  weight <- if (anyNA(layout$strata$area)) total(units$covered) else layout$strata$area * (k > 0)
  groups <- total(units$groups)
  effort <- total(units$effort)
  rate <- replace(groups / effort, k == 0, 0)
  variance <- rate_variance(units$groups, units$effort, units$stratum, n, er_var)
  table <- list(
    label = layout$rows$label, method = rep(method, length(layout$rows$label)),
    covered_area = add(total(units$covered)), effort = add(effort), samples = add(k),
    groups = add(groups), individuals = add(total(units$count)),
    encounter_rate = add(weight * rate) / add(weight),
    se = sqrt(add(weight^2 * variance)) / add(weight)
  )
  lean_table(lapply(table, `[`, table$samples > 0))
}
