# The kinds "interval", "zero" and "unmatched" are for doubts about a table's own interval. They do
# not pass into the deaths, which have an interval of their own.

entanglement_caution_types <- list(
  vessels_left_out = list(
    kind = "minimum", severity = "block",
    check = "The deaths allow for the cases that were not found",
    text = "{unsampled_words(strata, vessels, fleet)} Those vessels are left out, so the total is a
            minimum.",
    advice = "Use larger strata, or set `unsampled = \"pool\"` and `parent`."
  ),
  vessels_pooled = list(
    kind = "unsampled", severity = "note",
    text = "{unsampled_words(strata, vessels, fleet)} Those vessels are given the rate of the
            sampled strata in the same larger area."
  ),
  single_unit_clumped = list(
    kind = "single", severity = "doubt",
    text = "There is only one sampling unit in {format_some_labels(strata)}, which gives no
            variance. The count is taken to be as uncertain as it is large, which errs towards a
            wide interval.",
    advice = "Larger strata would narrow it."
  ),
  single_unit_poisson = list(
    kind = "single", severity = "block",
    check = "The interviews' variance allows for vessels that meet many whales",
    text = "There is only one sampling unit in {format_some_labels(strata)}, which gives no
            variance. The count is taken as Poisson, which is too certain if some vessels meet more
            whales.",
    advice = "Use larger strata, or `single = \"clumped\"`."
  ),
  single_unit_resampled = list(
    kind = "interval", severity = "doubt",
    text = "The bootstrap cannot resample the one unit of {format_some_labels(strata)}, and takes
            its count as Poisson. The interval may be too narrow.",
    advice = "Prefer `interval = \"gamma_t\"`."
  ),
  # This is no block, since the draws that decide a verdict allow for two clumps that were missed.
  few_reporting_units = list(
    kind = "sparse", severity = "doubt",
    text = "Whales were reported in {reporting} of {format_number(units)} sampling
            {cli::qty(units)}unit{?s}, too few to show how clumped they are. The upper limit of the
            interviews' total may be too low if a few vessels meet very many whales."
  ),
  interval_ignores_df = list(
    kind = "interval", severity = "doubt",
    text = "The {interval_titles[[interval]]} interval is too narrow, since its variance rests on
            few data (degrees of freedom: {format_number(df, 2)}).",
    advice = "Prefer `interval = \"gamma_t\"`."
  ),
  interval_without_whales = list(
    kind = "zero", severity = "note",
    text = "No whale was reported in {format_some_labels(strata)}, so there is no
            {interval_titles[[interval]]} interval.",
    advice = "`interval = \"gamma_t\"` gives one."
  ),
  interval_below_known = list(
    kind = "interval", severity = "doubt",
    text = "The {interval_titles[[interval]]} interval starts below the number of whales already
            known, for {rows_in_words(labels)}.",
    advice = "Prefer `interval = \"{better}\"`."
  ),
  interval_without_variance = list(
    kind = "interval", severity = "doubt",
    text = "The {interval_titles[[interval]]} interval rests on a variance of 0, for
            {rows_in_words(labels)}.",
    advice = "Prefer `interval = \"{better}\"`."
  ),
  lists_unmatched = list(
    kind = "unmatched", severity = "note",
    text = "With no whale on both lists there is no estimate, and the interval is the exact one.",
    advice = "`chapman_lower_bound()` gives a one-sided bound."
  ),
  lists_give_bound = list(
    kind = "minimum", severity = "block",
    check = "The deaths allow for the cases that were not found",
    text = "No whale is on both lists, so they give only a minimum of the entanglements."
  ),
  lists_without_undated = list(
    kind = "minimum", severity = "block",
    check = "The deaths allow for the cases that were not found",
    text = "{n} undated whale{?s} from interviews {?was/were} left out. A whale on record is more
            likely to have a date, so the total is a minimum.",
    advice = "Match the lists with `undated = \"keep\"`."
  ),
  lists_nested = list(
    kind = "lists", severity = "block", check = "The two lists show no sign of sharing a source",
    text = "Every whale of the shorter list ({n} in all) is on the longer one. Unless the longer
            list is almost complete, the two are not independent, and the total is too low.",
    advice = "Leave out of each list the whales that it has only from the other."
  ),
  list_empty = list(
    kind = "empty", severity = "doubt",
    text = "A list is empty for {format_some_labels(species)}, which the result leaves out."
  ),
  lists_may_overlap = list(
    kind = "duplicates", severity = "doubt",
    text = "There is no bound for {format_some_labels(species)}, whose lists may overlap.",
    advice = "Use `chapman()` where there are definite or possible duplicates."
  ),
  pairs_fail_tests = list(
    kind = "pair", severity = "doubt",
    text = "Some records that were declared to be of one whale disagree in place or date, but are
            still counted as duplicates: {format_some_labels(pairs)}."
  ),
  pairs_outside_period = list(
    kind = "pair", severity = "doubt",
    text = "Some records that were declared to be of one whale are outside the period, and are not
            counted as duplicates: {format_some_labels(pairs)}."
  ),
  risk_rows_dropped = list(
    kind = "dropped", severity = "note",
    text = "{n} row{?s} with a missing covariate {?was/were} dropped."
  ),
  risk_fit_unsettled = list(
    kind = "convergence", severity = "doubt",
    text = "The fit did not settle, usually because a level or one end of a covariate has no whale.
            Its standard errors and tests mean little.",
    advice = "Merge levels, or use fewer terms."
  ),
  risk_test_disagrees = list(
    kind = "test", severity = "note",
    text = "For {format_some_labels(terms)} the p-value suggests an effect and the interval does
            not. The interval is the better guide, since it assumes less about how the counts
            scatter."
  ),
  minimum_bound = minimum_type(
    "The entanglements are a lower bound, so the deaths and chances are minima."
  ),
  minimum_tail = minimum_type(
    "The estimate from two lists came without the counts behind it, which are needed to show how
     high the total could be. So the deaths and chances are minima.",
    "Keep the columns `n1`, `n2` and `m2`. Give any other estimate as c(estimate = , cv = )."
  ),
  minimum_range = minimum_type(
    "It is not certain how many whales are on both lists. The smallest estimate, with {m2}
     duplicate{?s}, is used, so the deaths and chances are minima.",
    "Pass one row to use another."
  ),
  minimum_vessels = minimum_type(
    "Some vessels are left out, so the deaths and chances are minima."
  )
)

#' Rows of a result in the reader's words
#' @param labels (`character`) Those of strata, or for two lists such as `"minke m2 = 2"`.
#' @noRd
rows_in_words <- function(labels) {
  format_some_labels(sub("m2 = (\\d+)$", "with \\1 on both lists", labels))
}
