# Scars enter neither abundance nor deaths, so none of these blocks a verdict.

#' The end of a sentence about the first of several scenarios
#' @param scenarios (`integer(1)`) How many there are.
#' @noRd
like_scenarios <- function(scenarios) {
  if (scenarios > 1) sprintf(". %d scenarios are like this.", scenarios) else "."
}

shortage_words <- function(n, years, needed, available) {
  sprintf(
    paste(
      "A study with a yearly sample of %s until year %d cannot be done: it needs %s different",
      "whales, and only about %s will have lived"
    ),
    format_number(n), years, format_number(needed), format_number(available)
  )
}

scars_caution_types <- list(
  photos_without_category = list(
    kind = "missing", severity = "doubt", text = "Left out {n} photo{?s} with no category.",
    advice = "`filter_photos()` drops the photos too poor to score."
  ),
  photos_without_weight = list(
    kind = "missing", severity = "doubt",
    text = "Left out {n} photo{?s} of quality 4, whose weight is 0.",
    advice = "Apply `filter_photos()` first, so that a usable photo can be chosen instead."
  ),
  unscored_encounters = list(
    kind = "missing", severity = "doubt", text = "Left out {n} encounter{?s} with no scored region."
  ),
  scar_model_unsettled = list(
    kind = "convergence", severity = "doubt",
    text = "The model of scars may not have converged, so its estimates cannot be trusted.",
    advice = "The fit reported: {paste(reported, collapse = '; ')}. Look for a group whose whales
              all have the same score, or for too many terms."
  ),
  scar_terms_aliased = list(
    kind = "aliased", severity = "doubt",
    text = "In these data the effect of {format_some_labels(terms)} cannot be told from the model's
            other effects, and so has no estimate."
  ),
  most_scarred_photo = list(
    kind = "selection", severity = "note",
    text = "Each whale takes its {columns} from its most scarred photo. That choice can itself
            create an apparent effect, which the intervals do not allow for."
  ),
  repeated_photos = list(
    kind = "repeats", severity = "note",
    text = "Some whales are in several photos. The intervals and p-values allow for that.",
    advice = "`se`, `chisq` and `vcov()` are mgcv's, and do not. Use `robust_se` and `f`."
  ),
  photos_as_copies = list(
    kind = "interval", severity = "doubt",
    text = "There are too few whales for these terms, or the terms overlap. The intervals and
            p-values therefore take a whale's photos for copies of one, which errs towards finding
            no effect.",
    advice = "Use fewer terms, or smooths with a smaller `k`."
  ),
  scar_growth_too_fast = list(
    kind = "percent", severity = "doubt",
    text = "Growth was given as {growth}, which is faster than whales can breed.",
    advice = "`growth` is a multiplier: for {growth}%, give {1 + growth / 100}."
  ),
  scar_survival_too_low = list(
    kind = "percent", severity = "doubt",
    text = "Survival was given as {survival}, so most whales die each year.",
    advice = "If `survival` was meant as the death rate, give {1 - survival}."
  ),
  scar_alpha_too_high = list(
    kind = "percent", severity = "doubt",
    text = "The significance level was given as {alpha}, so a trend is mostly found where there is
            none.",
    advice = "For a 5% test, give 0.05 as `alpha`."
  ),
  study_infeasible = list(
    kind = "infeasible", severity = "doubt",
    text = "{shortage_words(n, years, needed, available)}{like_scenarios(scenarios)}"
  ),
  study_without_chance = list(
    kind = "deterministic", severity = "doubt",
    text = "The power of a yearly sample of {format_number(n)} until year {years} is overstated,
            because chance births and deaths are left out{like_scenarios(scenarios)}",
    advice = "Use `stochastic = TRUE`."
  ),
  study_repeats_whales = list(
    kind = "resight", severity = "note",
    text = "With a yearly sample of {format_number(n)} until year {years}, about
            {format_percent(by_chance)} of sightings will repeat a whale, not
            {format_percent(resight, 3)}. The power holds if a whale counts in every year that it is
            photographed{like_scenarios(scenarios)}"
  ),
  study_few_runs = list(
    kind = "runs", severity = "note",
    text = "Power comes from only {runs} simulated run{?s}, so it is rough."
  )
)
