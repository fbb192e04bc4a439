#' Bootstrap density and abundance
#'
#' Resamples the whole analysis of [estimate_abundance()], as Zerbini et al. did: transects, strips
#' and the historic survey behind g(0).
#'
#' @section Replicates:
#' From a stratum of \eqn{k} transects, empty ones included, a replicate draws \eqn{k - 1} with
#' replacement, and weighs each draw by \eqn{k / (k - 1)}. This is the rescaling of Rao and Wu,
#' without which the variance is too small. Strips are drawn likewise, apart from transects. The
#' chosen detection function is refitted, with the same truncation and adjustment terms, and
#' abundance is estimated again.
#'
#' With a result of [estimate_g0()], the historic survey is resampled within its strata and
#' refitted too. The present effort by state comes from the same draw of transects when their
#' labels match; otherwise that survey is resampled on its own. A g(0) given as
#' `c(estimate = , se = )` is drawn from a log-normal. Either way the draws stop at 1, and are
#' stretched to keep their mean and standard error; you are warned where that cannot be done. One
#' draw of g(0) serves all the strata that share it.
#'
#' @section Intervals:
#' Percentiles alone cover too seldom when transects or sightings are few. So the limits of
#' abundance and density are widened to the log-normal limits wherever those are further out. These
#' use the replicates' CV, and Student's t for the number of transects. Other quantities have plain
#' percentiles.
#'
#' @section Failed and wild replicates:
#' A replicate fails when a fit does not converge, or when g(0) cannot be found. It is not redrawn:
#' it keeps its rows, with `NA` and the reason, and you are warned. A draw with no sightings has a
#' density of 0, and is not a failure. Nor is one that loses a level of a factor, or in which
#' detection does not fall with distance.
#'
#' A draw that repeats sightings at distance 0 can leave the hazard-rate with no best fit, as an
#' ever narrower spike fits ever better. Those distances are then taken to have been rounded, from
#' half the least distance above 0. A replicate over ten times its estimate is marked as `wild`, and
#' kept, with a warning.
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
bootstrap_abundance <- function(detection, strips = NULL, g0 = NULL, convert_units = NULL,
                                regions = NULL, n_boot = 1000, level = 0.95, seed = NULL,
                                threads = NULL, backend = "threads") {
  stop_if_missing(missing(detection), "detection")
  layout <- survey_layout(detection, strips, convert_units, regions)
  correction <- trackline_correction(g0, layout$strata$label)
  n_boot <- check_integer(n_boot)
  check_peak_memory(
    n_boot * replicate_bytes(layout, correction), "The replicates", "Lower `n_boot`."
  )
  check_level(level)
  seed <- resolve_seed(seed)

  plans <- add_g0_plans(present_plans(detection, layout), correction, layout)
  sums <- resample_surveys(plans, n_boot, seed, threads, backend)
  g0 <- g0_replicates(correction, sums, n_boot, seed)
  failure <- refit_failures[sums$transects$outcome + 1]
  # Where nothing is seen, density is 0 whatever the detection function.
  failure[failure %in% "no sightings"] <- NA
  for (entry in g0) failure <- data.table::fcoalesce(failure, entry$failure %||% NA_character_)
  tables <- replicate_tables(sums, g0, correction, layout, detection$model$transect, failure)
  estimate <- point_estimates(detection, layout, correction)
  cautions <- c(
    layout$cautions, lone_sample_caution(layout), unlist(lapply(g0, `[[`, "caution")),
    failure_caution(failure), wild_caution(tables$totals$values$density, estimate)
  )
  signal_cautions(cautions)
  cautions <- c(cautions, few_samples_caution(layout))

  result <- c(tables, list(
    estimate = estimate, failure = failure, n_boot = n_boot,
    level = level, detection = describe_detection(detection),
    correction = describe_correction(correction$by_stratum),
    cautions = merge_cautions(detection$cautions, cautions)
  ))
  new_result(result, "abundance_bootstrap", match.call(), seed)
}

#' The estimates from the whole survey, with what `replicate_limits()` needs to know of them
#' @noRd
point_estimates <- function(detection, layout, correction) {
  add <- function(x) add_strata(x, layout$rows)
  g0 <- correction$by_stratum
  strata <- stratum_abundance(
    detection, layout, detection$sightings$size, layout$strips$count,
    resolve_er_var(NULL, detection$model), 2
  )
  total <- add(strata$estimate / g0)
  density <- total / add(stratum_weights(layout$strata))
  support <- encounter_support(strata, g0, layout$rows)
  cv <- function(variance) ratio_or_na(sqrt(variance), total)
  from_fit <- detection_variance(detection, add(strata$gradient / g0))
  lean_table(list(
    label = layout$rows$label, abundance = density * add(layout$strata$area), density = density,
    scope = layout$rows$scope, df = support$df,
    cv_least = cv(support$few * (support$poisson + from_fit)),
    cv_g0 = cv(correction_variance(correction, strata$estimate, layout$rows)),
    df_g0 = rep_len(correction_df(correction, layout$rows), length(total))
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

few_samples_caution <- function(layout) {
  n <- nrow(layout$strata)
  has_few <- function(units) tabulate(units$stratum, n) %in% 2:4
  few <- layout$strata$label[has_few(layout$transects) | has_few(layout$strips)]
  if (length(few) > 0) {
    inform_caution(paste(
      sprintf("There are under five transects or strips in %s.", quoted_labels(few)),
      "The limits of abundance and density allow for that, but the replicates have short tails,",
      "and other limits may be too narrow."
    ), "few_transects")
  }
}

#' Which replicates are over ten times their estimate
#' @param replicates (`matrix`) A row for each estimate.
#' @param estimate (`numeric`) The estimates.
#' @noRd
is_wild <- function(replicates, estimate) {
  !is.na(replicates) & replicates > 10 * estimate
}

wild_caution <- function(density, estimate) {
  wild <- is_wild(density, estimate$density)
  if (any(wild)) {
    c(wild = paste(
      sprintf(
        "%d of %d replicates are over ten times the estimate, in %s.", sum(colSums(wild) > 0),
        ncol(wild), quoted_labels(estimate$label[rowSums(wild) > 0])
      ),
      "They are kept, and inflate the mean, SE and CV: go by the median and the limits.",
      "The usual causes are a spike in the detection function, which the half-normal key resists,",
      "and a g(0) near 0."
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

# The numbers that `replicate_tables()` keeps of a replicate, each held 2.5 times at the peak.
replicate_bytes <- function(layout, correction) {
  parts <- nrow(layout$strata) + length(unique(layout$strips$stratum))
  states <- lengths(lapply(correction$entries[correction$uncertain], `[[`, "share")) + 1
  2.5 * 8 * (11 * length(layout$rows$label) + 8 * parts + 3 * sum(states))
}
