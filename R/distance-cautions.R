distance_checks <- list(
  detection = "The detection function has converged",
  units = "Distances, effort and areas are in units that agree",
  g0 = "The correction for animals missed on the trackline is not overstated"
)

distance_caution_types <- list(
  # The field data
  unsurveyed_strata = list(
    kind = "unsurveyed", severity = "doubt",
    text = "{quoted_labels(strata)} {cli::qty(strata)}{?has/have} no effort, and {?is/are} left out
            of the total."
  ),
  angle_unused = list(
    kind = "angle", severity = "doubt",
    text = "The distances are taken as perpendicular, so the angles in column {column} are not
            used.",
    advice = "If they are radial, give `radial = \"distance\"`."
  ),
  angle_in_radians = list(
    kind = "angle", severity = "block", check = "The angles of sightings are in degrees",
    text = "Column {column} is read as degrees, but looks like radians. If it is, abundance is far
            too high.",
    advice = "In that case, multiply it by `180 / pi`."
  ),
  unmeasured_counted = list(
    kind = "no_distance", severity = "doubt",
    text = "{n} sighting{?s} with no distance {?is/are} counted, as if at distances like the rest:
            {cli::qty(n)}row{?s} {quoted_labels(rows)}.",
    advice = "If such a row is no sighting, empty its cells of {toString(columns)}."
  ),
  unmeasured_many = list(
    kind = "unmeasured", severity = "block", check = "Most sightings have a distance",
    text = "{format_percent(share)} of the sightings have no distance. If they were further off than
            the rest, abundance is too high.",
    advice = "Give their distances, or leave them out for an estimate that errs low."
  ),
  unmeasured_unclear = list(
    kind = "no_distance", severity = "doubt",
    text = "{n} row{?s} with no distance {?has/have} a value of {toString(columns)}, but may only
            record effort: {cli::qty(n)}row{?s} {quoted_labels(rows)}. Such rows are not counted,
            so abundance is too low if they are sightings.",
    advice = "Mark sightings with 1 in a column `detected` that is empty elsewhere, or empty those
              cells."
  ),
  truncation_drops_most = list(
    kind = "truncation", severity = "doubt",
    text = "Truncating at a distance of {format_number(right)} drops {dropped} of the {n}
            sightings.",
    advice = "To drop the furthest 5%, write truncation = \"5%\"."
  ),
  truncation_far_out = list(
    kind = "truncation", severity = "doubt",
    text = "The truncation distance of {format_number(right)} is far beyond the furthest sighting,
            at {format_number(furthest)}.",
    advice = "To drop the furthest 5%, write truncation = \"5%\"."
  ),
  several_species = list(
    kind = "species", severity = "block", check = "The abundance is that of one species",
    text = "The sightings are of several species ({toString(species)}), and abundance is their
            sum.",
    advice = "Keep the sightings of one, with all the effort. If they are one stock, remove the
              column of species."
  ),
  unused_cue_rate = list(
    kind = "cues", severity = "block", check = "Cues are divided by their rate",
    text = "The survey has a rate of cues, but its sightings are counted as animals, so abundance
            may be far too high.",
    advice = "Give the rate as `multipliers`."
  ),
  survey_units_converted = list(
    kind = "units", severity = "note",
    text = "The data have {describe_units(units)}, so the area searched is converted by a factor of
            {format_number(stated)}."
  ),
  survey_units_unknown = list(
    kind = "units", severity = "block", check = distance_checks$units,
    text = "The data have {describe_units(units)}, so the area searched could not be converted to
            the unit of area. The units were assumed to agree, and if they do not, abundance is
            wrong.",
    advice = "Give it as `convert_units`."
  ),
  survey_units_differ = list(
    kind = "units", severity = "block", check = distance_checks$units,
    text = "The area searched was converted by a factor of {format_number(given)}, but the data have
            {describe_units(units)}, which need {format_number(stated)}.",
    advice = "Leave out `convert_units`, or correct the data's units."
  ),
  fraction_from_data = list(
    kind = "fraction", severity = "note",
    text = "Only part of each transect's area was searched. The data give that share as
            {describe_span(fractions)}, and the estimate allows for it.",
    advice = "That is the column Sample.Fraction. If `Effort` already allows for it, give
              `sample_fraction = 1`."
  ),
  fraction_above_data = list(
    kind = "fraction", severity = "note",
    text = "The data give the share of each transect's area that was searched as
            {describe_span(fractions)}, but a larger sample fraction was used. Unless the effort or
            a multiplier allows for that, abundance is too low."
  ),
  fraction_below_data = list(
    kind = "fraction", severity = "block", check = "The sample fraction agrees with the data",
    text = "The data give the share of each transect's area that was searched as
            {describe_span(fractions)}, but a smaller sample fraction was used. If the data are
            right, abundance is too high.",
    advice = "Leave out `sample_fraction`, or correct the column Sample.Fraction."
  ),
  searched_over_area = list(
    kind = "units", severity = "doubt",
    text = "The area searched is over ten times the area of {quoted_labels(strata)}, so abundance
            may be too low.",
    advice = "Check `convert_units` and the units."
  ),

  # The detection function
  detection_failed = list(
    kind = "detection", severity = "block", check = distance_checks$detection,
    text = "The detection function did not converge, so its estimates cannot be trusted.",
    advice = "Look for a spike of distances at 0 or a level with few sightings, or try a simpler
              model."
  ),
  conditional_failed = list(
    kind = "detection", severity = "block", check = distance_checks$detection,
    text = "The model of what each observer missed did not converge, so its estimates cannot be
            trusted.",
    advice = "Look for a level in which no group was seen by both observers, or try a simpler
              model."
  ),
  detection_spike = list(
    kind = "spike", severity = "block", check = "Detection stays high near the trackline",
    text = "The detection function has no shoulder: it falls steeply from the trackline, so
            abundance may be far too high.",
    advice = "Its shape is at its lower limit. Look for distances rounded to 0, or try the
              half-normal key."
  ),
  detection_singular = list(
    kind = "variance", severity = "doubt",
    text = "The sightings say too little about some part of the detection function for its error to
            be found in the usual way, so another approximation is used.",
    advice = "The scores are singular, so variances come from the Hessian. A level may have one
              sighting, a term may be redundant, or detection may not fall at all."
  ),
  detection_rises = list(
    kind = "monotonicity", severity = "doubt",
    text = "The adjusted detection function {describe_shape_faults(rise, range)}.",
    advice = "Plot it, and consider fewer adjustment terms."
  ),
  no_adjustment_search = list(
    kind = "adjustment", severity = "note",
    text = "The detection function has covariates, so no adjustment terms were tried.",
    advice = "Ask for them with `nadj` or `order`."
  ),
  size_in_detection = list(
    kind = "size", severity = "note",
    text = "Larger groups were seen further off, so detection is taken to depend on group size.
            Without that, abundance would be {format_percent(abs(excess))}
            {if (excess < 0) 'lower' else 'higher'}.",
    advice = "The `formula` chosen is `~log(size)`."
  ),
  size_left_out = list(
    kind = "size_bias", severity = "block",
    check = "Large groups that are seen further off do not inflate abundance",
    text = "Larger groups were seen further off, but the detection function does not allow for it.
            Abundance may be about {format_percent(excess)} too high.",
    advice = "Add `log(size)` to `formula`, with the half-normal or hazard-rate key. Under full
              independence, add it to `conditional`."
  ),
  observers_separated = list(
    kind = "separation", severity = "doubt",
    text = "In some conditions one observer saw all of the other's groups, or none of them. The
            model then takes detection there as certain, so the errors are too small.",
    advice = "Merge levels, or simplify the conditional formula."
  ),
  shape_unused = list(
    kind = "unused", severity = "doubt",
    text = "The two observers are taken as independent at every distance, so the key function, its
            covariates and its adjustments are not used.",
    advice = "Put the covariates in `conditional`."
  ),

  # Animals missed on the trackline
  g0_above_one = list(
    kind = "g0", severity = "doubt",
    text = "Relative g(0) is above 1 where {by} is {quoted_labels(states)}.",
    advice = "Check the order of the states, or merge the best ones."
  ),
  g0_state_unseen = list(
    kind = "g0", severity = "block", check = distance_checks$g0,
    text = "The historic survey has no sighting where {by} is {quoted_labels(states)}, so g(0) is 0
            there, and abundance may be too high.",
    advice = "Merge states."
  ),
  g0_corrected_twice = list(
    kind = "g0", severity = "block", check = distance_checks$g0,
    text = "Two observers already correct for groups that could be seen on the trackline and were
            missed. Unless g(0) is only the chance of being at the surface, abundance is corrected
            twice, and is too high.",
    advice = "Give the chance of being at the surface among the `multipliers`, and leave out `g0`."
  ),
  g0_draws_capped = list(
    kind = "g0", severity = "doubt",
    text = "A g(0) of {format_number(estimate)} with an SE of {format_number(se)} would often be
            above 1, which is impossible. Its draws stop at 1, which gives them a mean of
            {format_number(mean)} and an SE of {format_number(sd)}."
  ),

  # Strata and years
  latest_transects = list(
    kind = "years", severity = "note",
    text = "The surveys of {toString(years)} are estimated apart, each with its own effort. The
            total is that of {max(years)}.",
    advice = "To average them instead, give `stratification = \"effort_sum\"`, with `regions` if
              there are several places."
  ),
  years_added = list(
    kind = "years", severity = "doubt",
    text = "The total adds places that were last surveyed in different years: {toString(years)}.
            Animals that moved between them are counted twice, or missed."
  ),
  years_averaged = list(
    kind = "years", severity = "note",
    text = "The total is an average of the surveys of {toString(years)}, and not the latest size of
            the stock."
  ),
  repeats_added = list(
    kind = "repeats", severity = "block", check = "No water is counted twice in the total",
    text = "Strata {quoted_labels(strata)} have the same area and transect labels, in different
            years. If they are one place, their sum counts its animals more than once.",
    advice = "Leave out `stratification` for the latest survey, or label their transects apart."
  ),
  strata_alike = list(
    kind = "repeats", severity = "note",
    text = "Strata {quoted_labels(strata)} have the same area and transect labels. They were stated
            to be different places, and are added up."
  ),
  surveys_agree = list(
    kind = "agreement", severity = "block",
    check = "The average of repeat surveys is no more precise than their transects allow",
    text = "The surveys agree more closely than the scatter among their transects would suggest, so
            the CV of their average is probably too small. Its limits allow for that.",
    advice = "Give `stratification = \"effort_sum\"`."
  ),
  shared_transects = list(
    kind = "shared_transects", severity = "note",
    text = "Several detection functions have the same transects in {quoted_labels(strata)}. They
            count as separate passes, so their densities are averaged and not added."
  ),
  stratum_unseen = list(
    kind = "no_sightings", severity = "doubt",
    text = "Nothing was seen in {quoted_labels(strata)}. The estimate there is 0, and its upper
            limit is the most that could well have been missed."
  ),
  lone_transect = list(
    kind = "one_transect", severity = "doubt",
    text = "There is only one transect or strip in {quoted_labels(strata)}, so its sightings are
            taken as a Poisson count. Animals that cluster vary more than that."
  ),
  lone_transect_as_distance = list(
    kind = "one_transect", severity = "block",
    check = "A stratum of one transect has at least the variance of its sightings",
    text = "There is only one transect in {quoted_labels(strata)}, and the variance assumed for it
            may be far too small.",
    advice = "Leave out `er_method`, which then takes the number of sightings as Poisson."
  ),

  # The bootstrap
  few_transects = list(
    kind = "few_transects", severity = "note",
    text = "There are under five transects or strips in {quoted_labels(strata)}. The intervals of
            abundance and density allow for that, but the bootstrap's other intervals may be too
            narrow."
  ),
  wild_replicates = list(
    kind = "wild", severity = "doubt",
    text = "{wild} of {n} replicates {cli::qty(wild)}{?is/are} over ten times the estimate, in
            {quoted_labels(labels)}. That inflates the mean, SE and CV, so the median and the limits
            are the better guide.",
    advice = "The usual causes are a spike in the detection function, which the half-normal key
              resists, and a g(0) near 0."
  ),
  some_refits_failed = list(
    kind = "bootstrap", severity = "doubt", text = "{describe_refit_failures(counts, n)}."
  ),
  many_refits_failed = list(
    kind = "bootstrap", severity = "block", check = "Few replicates of the bootstrap failed",
    text = "{describe_refit_failures(counts, n)}. The rest may understate the error.",
    advice = "Try a simpler detection function, or merge the states behind g(0)."
  )
)

quoted_labels <- function(labels) {
  toString(c(format_values(utils::head(labels, 5)), if (length(labels) > 5) "and others"))
}

#' @param units (`character`) From `survey_units()`.
#' @noRd
describe_span <- function(x) {
  paste(unique(format_number(range(x))), collapse = " to ")
}

describe_units <- function(units) {
  toString(paste(names(units), "in", ifelse(is.na(units), "no stated unit", units)))
}

#' What is wrong with a curve's shape, or `""`
#' @param rise,range (`numeric`) Its greatest rise, and its least and greatest values.
#' @noRd
# Whether a detection function rises, goes above 1 and goes below 0, by more than rounding.
shape_faults <- function(rise, range) {
  c(rise, range[2] - 1, -range[1]) > 1e-4
}

describe_shape_faults <- function(rise, range) {
  words <- c(
    paste("rises with distance, by", format_number(rise, 2)), "goes above 1", "goes below 0"
  )
  paste(words[shape_faults(rise, range)], collapse = ", and ")
}

#' @param counts,n (`integer`) The replicates that failed, named by reason, and the number run.
#' @noRd
describe_refit_failures <- function(counts, n) {
  sprintf(
    "%d of %d replicates failed, and the summaries use only the others. The causes were: %s",
    sum(counts), n, paste0(names(counts), " (", counts, ")", collapse = ", ")
  )
}
