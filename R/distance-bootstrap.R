#' Bootstrap density and abundance
#'
#' Resamples the whole analysis of [estimate_abundance()], as Zerbini et al. did: transects, strips
#' and the historic survey behind g(0).
#'
#' Each replicate draws, with replacement, as many transects as each stratum has, empty ones
#' included, and its strips apart from them. It refits the chosen detection function, with the same
#' truncation and adjustment terms, and estimates abundance again.
#'
#' With a result of [estimate_g0()], the historic survey is resampled within its strata and
#' refitted too. The present effort by state comes from the same draw of transects when their
#' labels match; otherwise that survey is resampled on its own. A g(0) given as
#' `c(estimate = , se = )` is drawn from the log-normal with that mean and standard deviation. One
#' draw of g(0) serves all the strata that share it.
#'
#' A replicate fails when a fit does not converge, when it has no sightings at all, or when g(0)
#' cannot be found. It is not redrawn: it keeps its rows, with `NA` and the reason, and you are
#' warned. A draw that loses a level of a factor, or in which detection does not fall with distance,
#' is not a failure.
#'
#' @inheritParams estimate_abundance
#' @param n_boot (`integer(1)`) The number of replicates.
#' @inheritParams cetastat-parallel
#' @return An `abundance_bootstrap`. See [bootstrap-methods] for its tables and plot.
#' @examples
#' detection <- fit_detection(porpoise$survey, truncation = 1.5)
#' g0 <- estimate_g0(porpoise$historic, porpoise$survey, truncation = 1.5)
#' bootstrap_abundance(
#'   detection,
#'   strips = porpoise$strips, g0 = g0, regions = porpoise$regions, seed = 1, threads = 1
#' )
#' @export
bootstrap_abundance <- function(detection, strips = NULL, g0 = NULL, convert_units = 1,
                                regions = NULL, n_boot = 1000, level = 0.95, seed = NULL,
                                threads = NULL, backend = "threads") {
  stop_if_missing(missing(detection), "detection")
  layout <- survey_layout(detection, strips, convert_units, regions)
  correction <- trackline_correction(g0, layout$strata$label)
  n_boot <- check_integer(n_boot)
  check_level(level)
  seed <- resolve_seed(seed)

  plans <- add_g0_plans(present_plans(detection, layout), correction, layout)
  sums <- resample_surveys(plans, n_boot, seed, threads, backend)
  g0 <- g0_replicates(correction, sums, n_boot, seed)
  failure <- refit_failures[sums$transects$outcome + 1]
  for (entry in g0) failure <- data.table::fcoalesce(failure, entry$failure %||% NA_character_)
  cautions <- c(layout$cautions, lone_sample_caution(layout), failure_caution(failure))
  signal_cautions(cautions)

  tables <- replicate_tables(sums, g0, correction, layout, detection$model$transect, failure)
  result <- c(tables, list(
    estimate = point_estimates(detection, layout, correction), failure = failure, n_boot = n_boot,
    level = level, detection = describe_detection(detection),
    correction = describe_correction(correction$by_stratum),
    cautions = merge_cautions(detection$cautions, cautions)
  ))
  new_result(result, "abundance_bootstrap", match.call(), seed)
}

point_estimates <- function(detection, layout, correction) {
  n <- nrow(layout$strata)
  sightings <- detection$sightings
  covered <- sum_by_class(
    c(sightings$size / sightings$p, layout$strips$count),
    c(layout$transects$stratum[sightings$transect], layout$strips$stratum), n
  )
  weight <- stratum_weights(layout$strata)
  density <- covered / (layout$strata$covered * correction$by_stratum)
  density <- add_strata(weight * density, layout$rows) / add_strata(weight, layout$rows)
  lean_table(list(
    label = layout$rows$label, abundance = density * add_strata(layout$strata$area, layout$rows),
    density = density, scope = layout$rows$scope
  ))
}

lone_sample_caution <- function(layout) {
  n <- nrow(layout$strata)
  lone <- tabulate(layout$transects$stratum, n) == 1 | tabulate(layout$strips$stratum, n) == 1
  if (any(lone)) {
    c(one_transect = sprintf(
      "There is only one transect or strip in %s. It cannot vary, so the intervals are too narrow.",
      quoted_labels(layout$strata$label[lone])
    ))
  }
}

failure_caution <- function(failure) {
  if (all(is.na(failure))) {
    return(NULL)
  }
  counts <- sort(table(failure), decreasing = TRUE)
  c(bootstrap = sprintf(
    "%d of %d replicates failed, and are left out of the summaries: %s.",
    sum(counts), length(failure), paste0(names(counts), " (", counts, ")", collapse = ", ")
  ))
}

#' The replicates of every quantity
#'
#' @param sums (`list`) From `resample_surveys()`.
#' @param g0 (`list`) From `g0_replicates()`.
#' @param method (`character(1)`) `"line"` or `"point"`.
#' @param failure (`character`) Why each replicate failed, or `NA`.
#' @return Three tables: `totals`, `parts` and `g0`. Each has a data frame of `rows`, and a list of
#'   `values`: matrices with those rows and a column a replicate.
#' @noRd
replicate_tables <- function(sums, g0, correction, layout, method, failure) {
  parts <- list(sums$transects[c(
    "covered", "effort", "groups", "count", "expanded_groups", "expanded_count"
  )])
  names(parts) <- method
  if (!is.null(sums$strips)) {
    strips <- sums$strips
    parts$strip <- c(strips, list(expanded_groups = strips$groups, expanded_count = strips$count))
  }
  averages <- do.call(rbind, lapply(g0, `[[`, "average"))
  tables <- list(
    totals = total_replicates(parts, averages[correction$entry, , drop = FALSE], layout),
    parts = part_replicates(parts, layout),
    g0 = state_replicates(g0, correction, layout$strata$label)
  )
  failed <- !is.na(failure)
  lapply(tables, function(table) {
    if (any(failed)) table$values <- lapply(table$values, `[<-`, , failed, NA)
    table
  })
}

#' The quantities in the tables of Zerbini et al., none of them corrected for g(0)
#' @param sums (`list`) Matrices of sums over the units drawn.
#' @param groups,individuals (`matrix`) Densities.
#' @noRd
survey_quantities <- function(sums, groups = sums$expanded_groups / sums$covered,
                              individuals = sums$expanded_count / sums$covered) {
  list(
    covered_area = sums$covered, effort = sums$effort, groups = sums$groups,
    encounter_rate = sums$groups / sums$effort, mean_size = ratio_or_na(individuals, groups),
    group_density = groups, individuals = sums$count, individual_density = individuals
  )
}

#' Eq. 9 to 12 and 15 of Zerbini et al.
#' @param g0 (`matrix`) By stratum and replicate.
#' @noRd
total_replicates <- function(parts, g0, layout) {
  add <- function(x) add_strata(x, layout$rows)
  sums <- Reduce(function(a, b) Map(`+`, a, b), parts)
  area <- layout$strata$area
  weight <- if (anyNA(area)) sums$covered else area
  average <- function(x) add(weight * x / sums$covered) / add(weight)
  density <- average(sums$expanded_count / g0)
  uncorrected <- survey_quantities(
    lapply(sums[c("covered", "effort", "groups", "count")], add),
    average(sums$expanded_groups), average(sums$expanded_count)
  )
  # Strata with different values of g(0) have the one that corrects their sum.
  plain_mean <- add(g0) / add(rep(1, length(area)))
  effective <- ifelse(density > 0, uncorrected$individual_density / density, plain_mean)
  corrected <- list(abundance = density * add(area), density = density, g0 = effective)
  list(rows = lean_table(layout$rows["label"]), values = c(corrected, uncorrected))
}

part_replicates <- function(parts, layout) {
  n <- nrow(layout$strata)
  stratum <- rep(seq_len(n), length(parts))
  stacked <- Reduce(function(a, b) Map(rbind, a, b), parts)
  searched <- which(stacked$covered[, 1] > 0)
  searched <- searched[order(stratum[searched])]
  label <- if (n == 1) "Total" else layout$strata$label
  list(
    rows = lean_table(list(
      label = label[stratum[searched]], part = rep(names(parts), each = n)[searched]
    )),
    values = survey_quantities(lapply(stacked, function(x) x[searched, , drop = FALSE]))
  )
}

#' Each uncertain g(0) by state, and its average. It is labelled by the strata that it serves.
#' @noRd
state_replicates <- function(g0, correction, strata) {
  rows <- list(label = character(), state = character())
  none <- matrix(0, 0, length(g0[[1]]$average))
  values <- list(group_density = none, g0 = none, effort = none)
  for (i in which(correction$uncertain)) {
    entry <- g0[[i]]
    served <- correction$entry == i
    state <- c(entry$states, "Average")
    label <- if (all(served)) "Total" else toString(strata[served])
    rows <- Map(c, rows, list(rep(label, length(state)), state))
    values <- list(
      group_density = rbind(values$group_density, entry$density, NA),
      g0 = rbind(values$g0, entry$relative, entry$average),
      effort = rbind(values$effort, entry$effort, NA)
    )
  }
  list(rows = lean_table(rows), values = values)
}
