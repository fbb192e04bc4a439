# The tables of what was seen: group sizes and encounter rates.

#' Expected group size (eq. 6 and 7): individuals over groups
#'
#' As for any ratio, its error is that of the abundance of size - E, over the abundance of groups.
#' @param individuals,groups (`numeric`) Corrected abundance by stratum.
#' @param divisor (`numeric`) What corrects each stratum.
#' @noRd
group_size_table <- function(layout, individuals, groups, divisor) {
  rows <- layout$rows
  n <- nrow(layout$strata)
  expansion <- stratum_weights(layout$strata) / (layout$strata$covered * divisor)
  all_groups <- add_strata(groups, rows)
  estimate <- ratio_or_na(add_strata(individuals, rows), all_groups)
  variance <- rep(NA_real_, length(estimate))
  for (scope in unique(rows$scope)) {
    member <- rows$scope[rows$row] == scope
    expected <- replace(numeric(n), rows$stratum[member], estimate[rows$row[member]])
    strips <- layout$strips
    strips <- strip_totals(strips, strips$count - expected[strips$stratum] * strips$groups, n)
    # One transect has only the spread between its sightings, and one strip has none.
    encounter <- ifelse(strips$strips == 1, 0, strips$encounter)
    found <- 0
    for (fit in layout$fits) {
      stratum <- fit$survey$transects$stratum
      seen_in <- stratum[fit$sightings$transect]
      excess <- fit$sightings$size - expected[seen_in]
      lines <- transect_totals(fit, excess, stratum, n, fit$er_var)
      within <- sum_by_class((excess / fit$sightings$p)^2, seen_in, n)
      encounter <- encounter + ifelse(lines$transects == 1, within, lines$encounter)
      found <- found + detection_variance(fit, add_strata(expansion * lines$gradient, rows))
    }
    found <- found + add_strata(expansion^2 * encounter, rows, 2)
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
  add <- function(x, power = 0) add_strata(x, layout$rows, power)
  total <- function(x) sum_by_class(x, units$stratum, n)
  k <- tabulate(units$stratum, n)
  weight <- if (anyNA(layout$strata$area)) total(units$covered) else layout$strata$area * (k > 0)
  groups <- total(units$groups)
  effort <- total(units$effort)
  rate <- replace(groups / effort, k == 0, 0)
  variance <- rate_variance(units$groups, units$effort, units$stratum, n, er_var, units$label)
  table <- list(
    label = layout$rows$label, method = rep(method, length(layout$rows$label)),
    covered_area = add(total(units$covered)), effort = add(effort), samples = add(k),
    groups = add(groups), individuals = add(total(units$count)),
    encounter_rate = add(weight * rate, 1) / add(weight, 1),
    se = sqrt(add(weight^2 * variance, 2)) / add(weight, 1)
  )
  lean_table(lapply(table, `[`, table$samples > 0))
}

survey_encounters <- function(layout) {
  methods <- transect_methods(layout)
  tables <- lapply(unique(methods), function(method) {
    fits <- layout$fits[methods == method]
    transects <- stack_tables(lapply(fits, function(fit) fit$survey$transects))
    encounter_table(transects, method, layout, fits[[1]]$er_var)
  })
  if (nrow(layout$strips) > 0) {
    tables <- c(tables, list(encounter_table(layout$strips, "strip", layout, "R2")))
  }
  table <- stack_tables(tables)
  if (length(tables) == 1) {
    return(table)
  }
  lean_table(lapply(table, `[`, order(match(table$label, layout$rows$label))))
}
