# A caution about one option of a comparison has its label as the fact `option`. Any other block on
# a rule holds for every option.

gear_known_check <- "Whales are known wherever there is gear"
gear_stranded_check <- "Closed gear has somewhere to go"
whale_error_check <- "The map allows for error in where whales are"
optimism_check <- "A rule does not depend on errors in the highest estimates of whales"

rules_caution_types <- list(
  uncredited_cut = list(
    kind = "credit", severity = "rule_block", check = "Each rule's cut applies to all the deaths in
                                                       gear",
    text = "The cut of {format_values(option)} is a cut in mapped risk, and the cut in deaths may be
            smaller. The stock's future under it is therefore a best case.",
    advice = "Give risk_map() its `share` and `covers`, and compare_rules() the assessment."
  ),
  unstated_credit = list(
    kind = "credit", severity = "note",
    text = "A cut in mapped risk may be much larger than the cut in deaths.",
    advice = "To have options judged, give risk_map() its {paste0('`', args, '`')}."
  ),
  whales_without_draws = list(
    kind = "draws", severity = "note",
    text = "The map of whales came with no draws, so only its estimates and their stated errors are
            used.",
    advice = "Those are {column} and {error}. A prediction loses its draws in `merge()`,
              `transform()` and `cbind()`: add columns with `$<-`. For a count fit, use
              `augment(fit, grid, keep_draws = TRUE)`."
  ),
  few_whale_draws = list(
    kind = "draws", severity = "doubt", text = "The map of whales has only {n} draw{?s}, too few to
                                                show its error.",
    advice = "Use 100 or more."
  ),
  exact_whales = list(
    kind = "exact", severity = "rule_block", check = whale_error_check,
    text = "The whales came with no CV or draws, so no interval or chance allows for error in where
            they are, and a cut that depends on that may be too large.",
    advice = "Give the whales a column `cv`, which is 0 if they are known exactly."
  ),
  exact_zeros = list(
    kind = "exact", severity = "rule_block", check = whale_error_check,
    text = "The estimate of whales is 0 where {format_percent(share)} of the gear is, so that gear
            is taken to be harmless. If whales were only missed there, a cut may be far too large.",
    advice = "Give a model's predictions in place of raw counts. Where whales are known to be
              absent, give a `cv` of 0."
  ),
  one_table_has_periods = list(
    kind = "whale_periods", severity = "rule_block",
    check = "Whales and gear are both known in each period",
    text = "Only the {if (of_whales) 'whales are' else 'gear is'} known by period, so the
            {if (of_whales) 'gear is' else 'whales are'} taken to be the same in every period. If
            that is not so, a rule for some places or periods may cut much less.",
    advice = "Give the {if (of_whales) 'gear' else 'whales'} a row for each `period`, even if the
              rows are alike."
  ),
  gear_rows_added = list(
    kind = "columns", severity = "note",
    text = "Rows of gear in one cell that differ in {format_values(columns)} are added up."
  ),
  gear_rows_alike = list(
    kind = "columns", severity = "note",
    text = "{n} row{?s} of gear {?has/have} the same cell, period and fishery as another row, and
            {?is/are} added to it.",
    advice = "If the rows are for different times, give each its `period`."
  ),
  periods_without_gear = list(
    kind = "periods", severity = "rule_block",
    check = "Gear is listed for every period of the map",
    text = "The whales and the gear have different periods: no gear is listed in {periods}, so there
            is taken to be no risk then. If gear is set then, every cut is too high.",
    advice = "If none is, list those periods with 0 `lines`."
  ),
  gear_without_whales = list(
    kind = "unknown", severity = "rule_block", check = gear_known_check,
    text = "Whales are unknown where {format_percent(share)} of the gear is. That gear is taken to
            carry the average risk, and no rule cuts it. If it carries more, every cut is too high."
  ),
  polygon_off_grid = list(
    kind = "unknown", severity = "rule_block", check = gear_known_check,
    text = "Up to {format_percent(share)} of a polygon of gear lies off the grid, where whales are
            unknown (in {if (grepl(',', rows)) 'rows' else 'row'} {rows}). All its gear is put in
            the part that is on the grid."
  ),
  rule_names_absent = list(
    kind = "level", severity = "doubt",
    text = "A rule of {owner} names a {noun} that the map does not have: {labels}.",
    advice = "Check its `{arg}`."
  ),
  rule_holds_no_cell = list(
    kind = "no_cell", severity = "doubt",
    text = "A rule of {owner} has a polygon that covers no cell, so it does nothing.",
    advice = "Check its coordinates. A search closes only cells that are at least half covered."
  ),
  rule_meets_no_gear = list(
    kind = "no_cell", severity = "doubt",
    text = "A rule of {owner} applies to no cell and period that has gear, so it does nothing."
  ),
  rule_on_safe_part = list(
    kind = "no_cell", severity = "doubt",
    text = "A rule of {owner} changes {part}s, but the map puts no entanglement in them, so it cuts
            nothing.",
    advice = "Check the map's `share`."
  ),
  option_raises_risk = list(
    kind = "worse", severity = "doubt",
    text = "Option {format_values(option)} makes things worse: risk rises by {format_percent(rise)}.
            {if (by_closure) 'The gear moves to where it is more of a danger to whales.' else
            'The stronger rope outweighs the fewer lines.'}"
  ),
  closure_lowers_cut = list(
    kind = "worse", severity = "doubt",
    text = "The closure in option {format_values(option)} makes things worse: the cut is
            {format_percent(cut, 3)} with it, and {format_percent(cut_if_open, 3)} without. The gear
            moves to where it is more of a danger to whales."
  ),
  option_strands_gear = list(
    kind = "stranded", severity = "rule_block", check = gear_stranded_check,
    text = "Under {format_values(option)}, some gear has nowhere to go within reach, and counts
            as removed. If it is set somewhere after all, the cut is smaller.",
    advice = "The column `stranded` says how much. If it does come out of the water,
              give `moved = 0`."
  ),
  option_strands_groundline = list(
    kind = "stranded", severity = "rule_block", check = gear_stranded_check,
    text = "Under {format_values(option)}, gear that has no endlines has nowhere to go within reach,
            and counts as removed. If it is set somewhere after all, the cut is smaller.",
    advice = "If it does come out of the water, give `moved = 0`."
  ),
  closure_strands_gear = list(
    kind = "stranded", severity = "rule_block", check = gear_stranded_check,
    text = "No closure that leaves all gear somewhere to go was found to reach the cut. This one
            leaves some with nowhere to go within reach, and that counts as removed. If it is set
            somewhere after all, it may not reach the cut.",
    advice = "If closed gear does come out of the water, give `moved = 0`."
  ),
  place_may_flatter = list(
    kind = "optimism", severity = "note",
    text = "The highest estimates of whales are partly error. If the place of option
            {format_values(option)} was chosen for them, its cut in mapped risk is too high by about
            {format_number(100 * by, 2)} percentage points."
  ),
  place_flatters = list(
    kind = "optimism", severity = "rule_block", check = optimism_check,
    text = "Option {format_values(option)} is enough only if the estimates of whales are taken at
            face value. If its place was chosen for its high estimates, which are partly error, its
            chance of being enough is only {format_reached(chance)}.",
    advice = "Make it stronger. If the place was fixed without looking at these estimates, give
              assess_stock() the `options`, and `accept` this there."
  ),
  closure_optimism_unknown = list(
    kind = "optimism", severity = "rule_block", check = optimism_check,
    text = "The search for {format_values(option)} did not allow for picking the cells whose whales
            were overestimated, so its cut may be too large.",
    advice = "Run `cheapest_closure()` again."
  ),
  closure_of_everything = list(
    kind = "unreachable", severity = "doubt",
    text = "No closure short of the whole fishery, in every period, was found to reach this cut."
  ),
  closure_falls_short = list(
    kind = "draws", severity = "doubt",
    text = "When the closure is tested on fresh draws of the whales, its chance of being enough is
            only {format_percent(chance)}.",
    advice = "Use more draws."
  )
)
