counts_caution_types <- list(
  # The model and its data.
  blank_level = list(
    kind = "levels", severity = "doubt",
    text = "Column {column} is blank in {n_rows} row{?s}, first in row {row}. A blank is treated as
            a category of its own.",
    advice = "If it means missing, fill it in or remove the rows."
  ),
  raw_offset = list(
    kind = "offset", severity = "doubt",
    text = "The model's offset runs from {signif(low, 3)} to {signif(high, 3)}, which is unlike a
            logarithm.",
    advice = "It is `{term}`. An offset is on the log scale: for effort, write offset(log(effort))."
  ),
  unidentified_link = list(
    kind = "unidentified", severity = "doubt",
    text = "The link from {response} to its prey can't be told from the model's other terms. Its
            estimate rests on the priors, and not on the data.",
    advice = "To estimate alpha in `{formula}`, the prey needs a term that these fixed effects
              lack."
  ),
  unused_knots = list(
    kind = "knots", severity = "doubt",
    text = "Knots were given for {toString(columns)}, which no smooth has."
  ),
  # What a fit's draws say of its terms.
  smooth_of_degrees = list(
    kind = "units", severity = "doubt",
    text = "A smooth of position takes a degree east to be as long as a degree north, which holds
            only at the equator.",
    advice = "For {term}, project the positions to kilometres, or use t2()."
  ),
  coarse_mesh = list(
    kind = "mesh", severity = "doubt",
    text = "The range of the spatial field for {response}, about {format_number(range)}, is under
            four times the spacing of its mesh, about {format_number(edge)}. The mesh is too coarse,
            which makes the intervals too short.",
    advice = "Give {term} a mesh with edges under {format_number(range / 4)}."
  ),
  competing_terms = list(
    kind = "competing", severity = "doubt",
    text = "A smooth and a spatial field compete for the same pattern in {response}. Their sum is
            surer than either, so predictions hold, but neither should be read alone.",
    advice = "One of {smooth} and {field} may be enough."
  ),
  conflicting_models = list(
    kind = "conflict", severity = "doubt",
    text = "The counts move the estimate of {sub('g0', 'g(0)', estimate)} by
            {format_number(shift, 2)} times its standard error, so it and the density model
            disagree. Either its covariates do not describe what was seen, or density varies with
            them.",
    advice = "Look at observed_expected() by each, and add to the formula what it lacks."
  ),
  # Predictions. Those with a `scenario` name it in a contrast.
  term_extrapolated = list(
    kind = "extrapolation", severity = "doubt",
    text = "{in_scenario(scenario)}The model was fitted where {column} runs from
            {format_number(limits[1])} to {format_number(limits[2])}, and {n_rows} row{?s} {?is/are}
            outside that range (first in row {row}). The data say little there.",
    advice = "The term is {term}."
  ),
  nearly_fitted_level = list(
    kind = "levels", severity = "doubt",
    text = "{in_scenario(scenario)}In {column}, only case or spaces tell
            {format_some_labels(levels)} from a name in the fitted data. Such a name is taken as one
            that the model has never seen.",
    advice = "If it is a fitted one, spell it alike."
  ),
  median_rows = list(
    kind = "unstable", severity = "doubt",
    text = "The mean rests on a few extreme draws in {cli::qty(n_rows)}row{?s}
            {and_more(rows, n_rows)}.
            The median is given there instead, with the median absolute deviation as its error.
            The interval is not affected. Medians do not add up to a total.",
    advice = "For that, sum each draw of posterior_epred(). For medians in every row, use
              robust = TRUE."
  ),
  median_contrast = list(
    kind = "unstable", severity = "doubt",
    text = "The mean would rest on a few extreme draws, so the median is given for
            {name_first(quantities, 6)}. The interval is not affected."
  ),
  unequal_scenarios = list(
    kind = "rows", severity = "note",
    text = "The totals are over unlike numbers of rows ({a} in scenario a and {b} in
            {paste(c('scenario b', group), collapse = ' for ')}), which explains part of the
            difference."
  ),
  percent_ratio = list(
    kind = "percent", severity = "doubt",
    text = "A hot-spot was asked to have {format_number(ratio)} times the average.",
    advice = "If you mean {format_number(ratio)}% of it, give {format_number(ratio / 100)} as
              `ratio`."
  ),
  beyond_trials = list(
    kind = "threshold", severity = "doubt",
    text = "No row has more than {format_number(threshold)} {cli::qty(threshold)}trial{?s} of
            {response}, so every probability is zero whatever the animals do.",
    advice = "For the chance of any at all, give `threshold = 0`."
  ),
  # Positions.
  scattered_site = list(
    kind = "coordinates", severity = "doubt",
    text = "Some positions given for {format_some_labels(sites)} lie over {km} km from their site's
            mean position, which is the one used.",
    advice = "If they are different places, name them apart."
  ),
  no_gear_near = list(
    kind = "overlap", severity = "doubt",
    text = "No site is within {format_number(km)} km of any gear, so every risk is zero.",
    advice = "Check the signs, order and units of the coordinates, and the bandwidth."
  ),
  # Cross-validation.
  unconverged_folds = list(
    kind = "convergence", severity = "doubt",
    text = "The chains have not converged in {length(folds)} of {n_folds} folds
            ({name_first(folds, 10)}), so the score is not yet reliable.",
    advice = "Give kfold() a higher n.iter."
  ),
  uninformed_folds = list(
    kind = "prior", severity = "doubt",
    text = "Without {cli::qty(length(folds))}{?fold/any one of folds} {name_first(folds, 10)}, no
            count bears on some fixed effect or level of availability. Its rows are then predicted
            from the prior, on which the score depends.",
    advice = "Make that term random, or choose other folds."
  ),
  rough_scores = list(
    kind = "unstable", severity = "doubt",
    text = "Only a few draws come near the counts of {cli::qty(length(rows))}row{?s}
            {name_first(rows, 10)}, so the score there is rough, and probably too low.",
    advice = "The model predicts such counts badly: try a family with a longer tail, or more draws."
  )
)

in_scenario <- function(scenario) {
  if (is.null(scenario)) "" else paste0("In ", scenario, ": ")
}
