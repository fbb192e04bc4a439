# From interviews to one row a sampled stratum. Symbols are MacLennan et al.'s: a stratum has v
# vessels, k interviews and n whales, in s sampling units.

#' Rows as sampling units, with strata in the fleet's order
#' @param rows (`data.frame`) From `read_interview_rows()`.
#' @param labels (`character`) The strata of the fleet.
#' @noRd
sampling_units <- function(rows, labels) {
  unknown <- setdiff(as.character(unique(rows$stratum)), labels)
  if (length(unknown) > 0) {
    stop_cetastat(c(
      "There is no fleet size for {format_some_labels(unknown)}, which {.arg interviews} has.",
      i = "The strata of {.arg fleet} are {format_some_labels(labels)}."
    ), "stratum")
  }
  rows$stratum <- factor(rows$stratum, labels)
  if (is.null(rows$substratum)) {
    return(rows)
  }
  unit <- as.integer(rows$stratum) + as.numeric(length(labels)) * rows$substratum
  data.frame(
    stratum = rows$stratum[!duplicated(unit)],
    rowsum(rows[c("interviews", "whales")], unit, reorder = FALSE)
  )
}

#' Add k, n, s and var(n) to the fleet's strata
#'
#' Also added are:
#' * `reporting`, the units with any whale.
#' * `var_excess`, the sampling variance of var(n) - n, which is large when a few units make most of
#'   the spread.
#' * `unit_df`, Kish's effective number of units less one. That is s - 1 for units of one size. If
#'   units differ in rate as well as size, the large ones decide the estimate.
#'
#' @param strata (`data.frame`) From `read_stratum_fleets()`.
#' @param units (`data.frame`) From `sampling_units()`.
#' @noRd
summarise_units <- function(strata, units) {
  total <- function(x) sum_within(x, units$stratum)
  strata$interviews <- total(units$interviews)
  strata$whales <- total(units$whales)
  crowded <- strata$interviews > strata$vessels * (1 + 1e-12)
  if (any(crowded)) {
    found <- paste0(strata$label, ": ", strata$interviews, " of ", strata$vessels)[crowded]
    stop_cetastat(c(
      "There are more interviews than vessels in {format_some_labels(found)}.",
      i = "Use one interview a vessel, and a fleet that counts every vessel interviewed."
    ), "stratum")
  }
  if (is.null(units$variance)) {
    # Eq. 7
    rate <- strata$whales / strata$interviews
    spread <- units$interviews * (units$whales / units$interviews - rate[units$stratum])^2
    strata$units <- tabulate(units$stratum, nrow(strata))
    part <- spread * (strata$interviews / pmax(strata$units - 1, 1))[units$stratum]
    strata$var_whales <- total(part)
    excess <- part - units$whales
    strata$var_excess <- total((excess - (total(excess) / strata$units)[units$stratum])^2)
    strata$reporting <- total(units$whales > 0)
    strata$unit_df <- pmax(1, strata$interviews^2 / total(units$interviews^2) - 1)
  } else {
    strata$units <- strata$interviews
    strata$var_whales <- total(units$variance)
    strata$var_excess <- 0
    strata$unit_df <- strata$units - 1
    strata$reporting <- pmin(strata$whales, strata$interviews)
  }
  strata
}

#' Settle the strata that have vessels but no interview
#' @param strata (`data.frame`) From `summarise_units()`.
#' @inheritParams extrapolate_interviews
#' @return A list: the sampled `strata` and the `unsampled` ones.
#' @noRd
settle_unsampled <- function(strata, unsampled) {
  sampled <- strata$interviews > 0
  missed <- strata[!sampled & strata$vessels > 0, c("label", "vessels")]
  rownames(missed) <- NULL
  if (nrow(missed) > 0) {
    vessels <- sum(missed$vessels)
    fleet <- sum(strata$vessels)
    if (unsampled == "error") {
      stop_cetastat(c(
        "{unsampled_words(missed$label, vessels, fleet)}",
        i = "Use larger strata, or set {.code unsampled = \"pool\"} and {.arg parent}.",
        i = "Or leave those vessels out with {.code unsampled = \"drop\"}."
      ), "unsampled")
    }
    if (unsampled == "pool") strata$vessels <- pooled_vessels(strata, sampled)
    type <- if (unsampled == "pool") "vessels_pooled" else "vessels_left_out"
    raise_caution(type, strata = missed$label, vessels = vessels, fleet = fleet)
  }
  list(strata = strata[sampled, ], unsampled = missed)
}

unsampled_words <- function(strata, vessels, fleet) {
  sprintf(
    "There is no interview in %s (%s of %s vessels).", format_some_labels(strata),
    format_number(vessels, 5), format_number(fleet, 5)
  )
}

pooled_vessels <- function(strata, sampled) {
  in_parent <- sum_within(strata$vessels, strata$parent)
  covered <- sum_within(strata$vessels * sampled, strata$parent)
  barren <- levels(strata$parent)[in_parent > 0 & covered == 0]
  if (length(barren) > 0) {
    stop_cetastat(c(
      "There is no rate to borrow in {format_some_labels(barren)}, which has no interview.",
      i = "Choose a {.arg parent} with larger groups."
    ), "unsampled")
  }
  strata$vessels * (in_parent / covered)[strata$parent]
}

#' Give a variance to the strata whose one unit shows none
#'
#' However counts are clumped, the mean of n^2 is their variance plus their squared mean, so n^2
#' errs on the high side. One is added so that a count of 0 is not certain. With two degrees of
#' freedom, the interval keeps its level for a count whose variance is up to 20 times its mean.
#'
#' @inheritParams settle_unsampled
#' @noRd
settle_single_units <- function(strata, single) {
  lone <- strata$units == 1
  if (!any(lone)) {
    return(strata)
  }
  if (single == "error") {
    stop_cetastat(c(
      "One sampling unit gives no variance in {format_some_labels(strata$label[lone])}.",
      i = "Use larger strata, or {.code single = \"clumped\"}."
    ), "single")
  }
  clumped <- single == "clumped"
  whales <- strata$whales[lone]
  strata$var_whales[lone] <- if (clumped) whales^2 + 1 else whales
  strata$unit_df[lone] <- if (clumped) 2 else Inf
  type <- if (clumped) "single_unit_clumped" else "single_unit_poisson"
  raise_caution(type, strata = strata$label[lone])
  strata
}

#' The degrees of freedom of the variance of a total
#'
#' A variance u has 2 u^2 / var(u) of them (Satterthwaite). var(u) is taken as for normal units, or
#' from the spread beyond a Poisson count's if that gives fewer. A variance that was not estimated,
#' as with no whale, a Poisson count or a census, has infinitely many.
#'
#' @param strata (`data.frame`) The sampled strata to add up, with their variance's `correction`.
#' @noRd
variance_df <- function(strata) {
  multiple <- (strata$vessels / strata$interviews)^2 * strata$correction
  variance <- multiple * strata$var_whales
  estimated <- is.finite(strata$unit_df) & (strata$whales > 0 | strata$units == 1) & multiple > 0
  if (!any(estimated)) {
    return(Inf)
  }
  unit_df <- strata$unit_df[estimated]
  if (all(variance[estimated] == 0)) {
    return(sum(unit_df))
  }
  if_normal <- sum(2 * variance[estimated]^2 / unit_df)
  max(1, 2 * sum(variance)^2 / max(if_normal, sum(multiple^2 * strata$var_excess)))
}

#' The most degrees of freedom that a survey's reports allow
#'
#' Only the units with whales show how clumped they are. A few single whales look like a well-known
#' Poisson variance, even where the survey has merely missed the vessels that meet many.
#'
#' @inheritParams settle_unsampled
#' @noRd
reports_df <- function(strata) {
  reporting <- sum(strata$reporting)
  if (reporting >= min(5, sum(strata$units))) {
    return(Inf)
  }
  raise_caution("few_reporting_units", reporting = reporting, units = sum(strata$units))
  if (reporting == 0) Inf else reporting + 1
}
