#' The abundance of an assessment, in the form that `pbr()` and `mortality()` take
#' @inheritParams assess_stock
#' @return A list of its `value` and, from one of our results, the row's `label`, any bootstrap
#'   `replicates`, and the `cautions` that came with it.
#' @noRd
assessed_abundance <- function(abundance, cv, region, stratum) {
  stop_if_missing(missing(abundance), "abundance")
  if (!inherits(abundance, c("abundance_estimate", "abundance_bootstrap"))) {
    check_argument(
      is.numeric(abundance) || rlang::is_bare_list(abundance), abundance,
      "a result of estimate_abundance() or bootstrap_abundance(), or c(estimate = , cv = )"
    )
    check_argument(is.null(region), region, "NULL unless `abundance` is a result with strata")
    return(list(value = abundance))
  }
  check_argument(is.null(cv), cv, "NULL when `abundance` has its own")
  table <- as.data.frame(abundance)
  region <- region %||% c(intersect(stratum, table$label), "Total")[1]
  check_choice(region, unique(table$label))
  rows <- table[table$label == region, ]
  if (inherits(abundance, "abundance_bootstrap")) {
    replicates <- rows$abundance[is.na(rows$failure)]
    estimate <- abundance$estimate$abundance[abundance$estimate$label == region]
    cv <- stats::sd(replicates) / mean(replicates)
  } else {
    replicates <- NULL
    estimate <- rows$abundance
    cv <- rows$cv
  }
  check_assessed_abundance(estimate, cv, region)
  list(
    value = c(estimate = estimate, cv = cv), replicates = replicates, label = region,
    cautions = unname(abundance$cautions)
  )
}

check_assessed_abundance <- function(estimate, cv, region) {
  problem <- if (is.na(estimate)) {
    c("{.arg abundance} has only densities.", i = "Give the survey an {.field Area} column.")
  } else if (estimate == 0) {
    "{.arg abundance} is 0 in {.val {region}}, where nothing was seen, so there is no PBR."
  } else if (!is.finite(cv)) {
    c("{.arg abundance} has no CV in {.val {region}}.", i = "A bootstrap needs more replicates.")
  }
  if (!is.null(problem)) stop_cetastat(problem, "argument")
}

entanglement_cautions <- function(entanglements) {
  if (inherits(entanglements, "entanglement_table")) cautions_of(entanglements)
}

#' The checked settings of a photo study, or `NULL` if none is asked for
#' @inheritParams assess_stock
#' @noRd
photo_study <- function(prevalence, survival, growth, photo_years, power, alpha, resight) {
  given <- lengths(list(prevalence = prevalence, survival = survival, growth = growth)) > 0
  if (!any(given)) {
    return(NULL)
  }
  if (!all(given)) {
    stop_cetastat("The photo effort needs {.arg {names(given)[!given]}} too.", "argument")
  }
  if (inherits(prevalence, "scar_prevalence")) {
    check_argument(nrow(prevalence) == 1, prevalence, "of one group, made without `by`")
    prevalence <- prevalence$estimate
  }
  if (inherits(resight, "resight_rate")) resight <- resight$rate
  study <- list(
    power = power, survival = survival, growth = growth, prevalence = prevalence,
    resight = resight, alpha = alpha
  )
  for (name in names(study)) check_number(study[[name]], arg = name)
  check_number(power, above = 0, below = 1)
  check_scar_years(photo_years)
  # Checked now, since no study is planned if it turns out that no cut is needed.
  scar_settings(survival, growth, population = 1, prevalence, resight, alpha, reduction = 1)
  c(study, list(years = sort(unique(photo_years))))
}

photo_effort <- function(study, abundance, cut, threads) {
  if (is.null(study) || cut == 0) {
    return(NULL)
  }
  stock <- list(population = max(round(abundance), 1), reduction = cut, threads = threads)
  do.call("scar_sample_size", c(study, stock))
}
