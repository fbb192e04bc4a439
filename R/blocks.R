#' What to do about each block
#'
#' A **block** is a warning that abundance may be too high, or deaths too low. Either would make a
#' stock look safer than it is. While a block stands, [assess_stock()] never finds the stock within
#' its limit, and calls no rule enough. It may still find that deaths exceed the limit. A **block on
#' a rule** warns that a rule's cut may be too large. It leaves the verdict alone, but that rule is
#' not called enough.
#'
#' Each block has a kind. To see the kinds in an assessment, print
#' `as.data.frame(x, what = "checks")` and look for the rows that have failed. Then find each kind
#' below.
#'
#' @section Accepting a block:
#' The best answer to a block is to remove its cause, and run the analysis again. But a check can
#' fail when nothing is wrong. If you have evidence of that, give it to [assess_stock()] or
#' [assess_stocks()] as your reason, under the name of the kind:
#'
#' `accept = c(decline = "Tagged animals show that the stock has moved north.")`
#'
#' This changes no estimate. It only lets the verdict rest on the estimates as they are, and the
#' report prints your reason beside the check. It lifts every block of that kind, so read them all
#' first. A good reason gives a fact that the data did not show. That no better data exist is not
#' such a reason: the honest verdict is then `"uncertain"`.
#'
#' @section The stock and its limit:
#' * **`decline`**: The stock is declining, with a chance of 90% or more. PBR assumes that a stock
#'   with so few deaths would grow, so deaths may be going unrecorded, or the stock may be unable to
#'   bear even these. Look for the missing deaths, and see the stock's future with
#'   [project_stock()]. Accept it if you can show that the animals have moved and not died, or that
#'   the surveys changed.
#' * **`old_abundance`**: The last survey is over eight years older than the deaths, and the stock
#'   may have shrunk since. Give a newer abundance, or a `trend` that runs to a later year. Accept
#'   it if other evidence, such as recent counts of calves, shows that the stock has not fallen.
#' * **`old_deaths`**: The record of one source of deaths ends over eight years before the rest of
#'   the data, and that source may kill more by now. Bring the record up to date. Accept it if that
#'   fishery has closed, or its effort is known to have fallen.
#' * **`percent`**: `r_max` is above 0.2, or `max_risk` is above 0.5. The first raises PBR, and the
#'   second clears a stock that is probably over its limit. Both are usually slips: 4% is
#'   `r_max = 0.04`, and 95% confidence is `max_risk = 0.05`. Accept it only if the value has been
#'   measured for this stock, or is set by your regulator.
#' * **`draws`**: There are too few draws to show a small chance of exceeding PBR. Either an input
#'   has under 100 draws, or `n_draws` is under `5 / max_risk`. Supply more. If the numbers are
#'   yearly counts and not draws, give them as a table with a column `year`. Do not accept it.
#' * **`convergence`**: A model's chains have not converged, so any of its estimates may be wrong.
#'   That means an R-hat above 1.05, under 100 effective draws, or divergences in over a tenth of
#'   the steps. Raise `n.iter`, or `n.adapt` for divergences. If that fails, use fewer terms or
#'   firmer priors. If the warning says only that the chains were not checked, use `window(fit)`.
#'   Accept it only if longer runs from other seeds give the same abundance and deaths.
#'
#' @section Deaths:
#' * **`minimum`**: The deaths are only a lower bound, so the truth may be any amount higher. The
#'   warning says why, and each cause has its own remedy:
#'   - Only the cases that were found are counted, or the estimate is 0. Give the share that is
#'     found as `detected`, which [detected_share()] can estimate.
#'   - Some vessels or some fishing were left out. Use larger strata, or borrow a rate for them with
#'     `unsampled = "pool"` in [extrapolate_interviews()] or `pool = TRUE` in [estimate_bycatch()].
#'   - The fleet's table has no row for a large stratum in a year that is assessed. Add its effort,
#'     or a row with 0 if nobody fished.
#'   - Two lists share no whale, leave out undated whales, or allow several numbers of duplicates.
#'     Keep the undated whales and settle the doubtful pairs. If no whale is on both, you need
#'     another estimate.
#'   - An estimate from two lists has lost its columns `n1`, `n2` and `m2`. Pass the result of
#'     [chapman()] whole.
#'   - A table gives the deaths as unknown, or as "at least" some number. Find an estimate with an
#'     error.
#'
#'   Accept it only if what was left out is known to be negligible, such as vessels that never fish
#'   in the stock's range. If every case really is found, give `detected = 1` instead.
#' * **`lists`**: Every whale on the shorter of two lists is also on the longer, and there are five
#'   or more. One list was probably copied from the other, which makes the total too low. Remove
#'   from each list the whales that it has only from the other. Accept it if the lists were made
#'   independently, and the longer is known to miss almost nothing.
#' * **`single`**: A stratum has only one interview or other sampling unit, and you asked for its
#'   count to be taken as Poisson. That is too certain if a few vessels meet most of the whales. Use
#'   larger strata, or `single = "clumped"`. Accept it if other data show that vessels there meet
#'   whales at much the same rate.
#' * **`all_deaths`**: Once the cases that were not found are allowed for, the deaths exceed those
#'   that the mark-recapture fit has from all causes. They are held to the fit's, which may be too
#'   few. Check `detected`, since the share of carcasses that are found does not apply to whales
#'   that were seen alive. Accept it if you have good reason to trust the fit's total over the
#'   records.
#' * **`found`**: More carcasses were found than the mark-recapture fit has deaths, in over 5% of
#'   its draws. The share that is found is then too high, and deaths that are corrected by it are
#'   too low. Check that the carcasses are of this stock and these years, and that the model lets
#'   survival change. Accept it only if nearly every carcass really is found.
#'
#' @section Observers on fishing vessels:
#' * **`unobserved`**: Much of the fishing was unlike any that observers saw, and its bycatch may be
#'   far higher. Either over half of the effort was in years or strata with no observer, or over a
#'   tenth was in strata that observers avoided or beyond the range of a model's covariates. Use
#'   larger strata, or assess years that were observed. Accept it if that fishing is known to be no
#'   worse, say because it lies outside the stock's range.
#' * **`untypical`**: The observed trips differ from the fleet's in a column that both tables have,
#'   by enough to hide over a tenth of the bycatch. Add that column to the formula, and check that
#'   both tables spell its values alike. Accept it if the fishing that observers missed is known to
#'   be no worse.
#' * **`effort`**: An observed row has over 200 times the usual effort. If it is in another unit, it
#'   dilutes the rate of bycatch. Correct it, or give each haul its own row. Accept it if you have
#'   checked that row against the observer's log.
#' * **`bycatch_model`**: In the years that are assessed, observers saw clearly more takes than the
#'   count model expects, so its estimate is probably too low. Add a term for time, such as
#'   `rw(year)`, or use the ratio estimator. Do not accept it.
#'
#' @section Line and point transects:
#' * **`units`**: The units of distance, effort and area are not known, or seem to disagree. A wrong
#'   unit can multiply abundance by a thousand. Give the right `convert_units`, or give
#'   [segment_transects()] the `units` of the positions. Accept it once you have checked the area
#'   searched by hand.
#' * **`angle`**: The angles of the sightings are read as degrees, but are all small enough to be
#'   radians. If they are radians, every sighting is put near the trackline, and abundance is far
#'   too high. Multiply them by `180 / pi`. Accept it if the field sheets show that they are
#'   degrees.
#' * **`species`**: The sightings are of several species, so the abundance is their sum. Keep the
#'   sightings of one species, with all of the effort. Accept it if they are managed as one stock,
#'   and the deaths are of all of them too.
#' * **`unmeasured`**: Over a fifth of the sightings have no distance, and they are counted as if
#'   they were like the rest. If they were further off, abundance is too high. Find their distances,
#'   or leave them out for an estimate that errs low. Accept it if the distances were lost for a
#'   reason that has nothing to do with distance, such as a broken instrument.
#' * **`cues`**: The survey has a rate of cues, such as blows, but each cue is counted as an animal.
#'   Give the rate as `multipliers`. Accept it if the sightings really are of animals, and the rate
#'   belongs to another analysis.
#' * **`fraction`**: The `sample_fraction` that you gave is smaller than the data's own
#'   `Sample.Fraction`, which raises abundance. Leave out the argument, or correct the column.
#'   Accept it if you know that the column is wrong.
#' * **`detection`**: The fit of the detection function did not converge, so none of its estimates
#'   can be trusted. Try a simpler model, and merge any levels that have few sightings. Do not
#'   accept it.
#' * **`spike`**: The detection function falls steeply from the trackline, with no flat shoulder.
#'   The strip then seems very narrow, and abundance may be far too high. Look for distances that
#'   were rounded to 0, or use the half-normal key. Accept it only if a model with a shoulder gives
#'   the same verdict.
#' * **`size_bias`**: Larger groups were seen further off, and the detection function does not allow
#'   for that. The groups that were seen are then larger than average, which raises abundance by
#'   over 5%. Add `log(size)` to the formula. Accept it only if the verdict holds with abundance
#'   lowered by the amount in the warning.
#' * **`g0`**: The correction for animals that were missed on the trackline may be too large, for
#'   one of two reasons. If the historic survey has no sighting in some sea state, merge that state
#'   with the next. If `g0` was given for a fit of two observers, the same misses are corrected
#'   twice, so leave it out. Accept it if that `g0` is only the chance that an animal is at the
#'   surface.
#' * **`repeats`**: Strata that look like one place in different years are added up, which counts
#'   its animals more than once. Leave out `stratification`, and the total is that of the latest
#'   survey. Accept it if they really are different places.
#' * **`agreement`**: Repeat surveys agree more closely than the scatter of their transects would
#'   lead one to expect. The CV of their average is then probably too small, and the minimum
#'   abundance too high. Give `stratification = "effort_sum"`. Accept it only if there are so many
#'   surveys that their agreement cannot be luck.
#' * **`one_transect`**: A stratum has one transect, and the `er_method` that you chose gives it a
#'   variance that may be far too small. That raises the minimum abundance. Leave out `er_method`,
#'   or merge the stratum with another. Accept it if that stratum holds a negligible part of the
#'   stock.
#' * **`bootstrap`**: Over a tenth of the bootstrap's replicates failed. Those that are left may
#'   understate the error, which raises the minimum abundance. Try a simpler detection function, or
#'   merge the sea states behind g(0). Accept it only if [estimate_abundance()], which needs no
#'   replicates, gives the same verdict.
#'
#' @section Density surfaces:
#' * **`extrapolation`**: Much of the abundance is in cells that are far from any transect, or
#'   outside the surveyed range of a covariate. The model can put any number of animals there. Leave
#'   out the cells that `predict()` marks as `extrapolated`, which counts only what was surveyed.
#'   Accept it if another survey found a like density in those waters.
#' * **`years`**: The abundance is an average over the surveys of several years. If the stock has
#'   fallen, that is too high for today. Fit the surface without `pool_years = TRUE`, and sum the
#'   cells of one year. Accept it if other data show that the stock was stable through those years.
#' * **`coordinates`**: The map projection of the effort changes its lengths by over 3%, and
#'   abundance changes with them. Give the effort in longitude and latitude. Accept it only if the
#'   projection lengthens the transects and the grid has its true areas, since abundance then errs
#'   low.
#'
#' @section Mark-recapture:
#' * **`identifiers`**: Some animals' names differ only in case or spaces. If they are one animal,
#'   it counts as several that are seldom seen, and abundance is too high. Spell them alike. Accept
#'   it if the catalogue shows that they are different animals.
#' * **`order`**: The occasions are text, so they were put in alphabetical order, a year apart. A
#'   wrong order gives a wrong survival and trend. Give `occasions` with their `time`, or make the
#'   column a factor. Accept it if that order and that spacing are right.
#' * **`spacing`**: Occasions or sessions that are only numbered were taken to be a year apart. If
#'   they are closer, the yearly deaths and any decline are understated. Give dates, or `occasions`
#'   with their `time` in years. Accept it if they really are a year apart.
#' * **`births`**: Every session of a year has the same count of births, which suggests that the
#'   year's total was copied to each. That adds animals that never lived. Put the year's births on
#'   one session, and 0 on the others. Accept it if each session really had that many.
#' * **`marked`**: The share of animals that can be identified was given with no error, so the
#'   minimum abundance is too high. Give `marked` as `c(estimate = , cv = )` or
#'   `c(marked = , known = )`. Accept it if the share rests on so many animals that its error is
#'   negligible.
#' * **`closure`**: The population was taken as closed through several sessions or years. Every
#'   animal that was alive at any time is then counted as alive at once. Use `open = TRUE`. Accept
#'   it only if the study was too short for births, deaths or movement to matter.
#' * **`misfit`**: The sightings show a pattern that the model lacks, and that can make abundance
#'   too high or deaths too few. The warning names the pattern, and the term to add:
#'   `transients = TRUE`, `trap = TRUE`, a trend in detection, or `rw(occasion)` in survival. If it
#'   says only that the fit was not checked, use `update(fit)`. Accept it only if a model with that
#'   term gives the same verdict.
#' * **`confounded`**: The sightings cannot give the abundance on the occasion that is used, so it
#'   rests on the priors. That happens on an occasion with no survey, and at either end of a study
#'   whose detection is free on every occasion. Use `(1 | occasion)` in place of `factor(occasion)`,
#'   or take another `occasion` in [recapture_abundance()]. Accept it only if your priors come from
#'   independent data on this stock.
#' * **`tail`**: The upper limit of abundance is over twice its median, or 1.5 times if animals
#'   differ in detection. The data then say little about the animals that were never seen, and even
#'   the minimum abundance may be too high. The remedy is more resightings. Accept it only if the
#'   verdict holds under other reasonable priors, or with the number of animals seen as the
#'   abundance.
#' * **`last_survey`**: The last survey saw far fewer animals than the earlier ones would predict.
#'   The model puts that down to poor detection, but the animals may have died. If effort fell, put
#'   a measure of it in the formula for detection. Accept it if you know why that survey was poor,
#'   or the missing animals have been seen since.
#' * **`steady_survival`**: The model holds survival constant, but [deaths_by_cause()] was asked for
#'   only some of its years. If deaths have risen, those of recent years are too few. Put
#'   `rw(occasion)` in the formula for survival. Accept it if a model in which survival can change
#'   shows that it did not.
#'
#' @section Field files:
#' * **`rows`**: A quoted cell seems to hold whole rows of the file, as happens when a ditto mark is
#'   taken for a quote. Those rows are not counted, and they may be deaths or effort. Remove the
#'   stray quotes, or give [read_field_data()] `quote = ""`. Accept it if the cell really is one
#'   long remark.
#' * **`header`**: The line that was taken as the header looks like data, so a record may have been
#'   lost. Give `header = FALSE`, or say where the header is with `skip`. Accept it if that line
#'   really holds the names of the columns.
#'
#' @section Tables of stocks:
#' * **`conflict`**: The table's figures give more than one PBR for a stock, and the stock would not
#'   be cleared by the lowest. Look for a slip, or for a `share_of_time` that was left out.
#'   `as.data.frame(x, what = "conflicts")` lists the figures. Accept it if the stock's own report
#'   confirms the PBR that was used.
#' * **`left_out`**: The table of stocks gives more deaths than the stock's sources add up to, so a
#'   source is probably missing. Add it to the table of deaths. Accept it if the total is known to
#'   be wrong or out of date.
#' * **`unknown_cv`**: The CV of a source's deaths is given as unknown, so the chance that deaths
#'   exceed PBR is unknown too. Give a CV, and choose a high one if you are in doubt. Accept it if
#'   that source is so small that no plausible error could change the verdict.
#'
#' @section Blocks on a rule:
#' These arise in [risk_map()], [compare_rules()], [cheapest_closure()] and [project_stock()]. Any
#' block on the whales behind a map also becomes a block on its rules. To accept one, name it in the
#' `accept` of the assessment by which the options are judged.
#'
#' * **`exact`**: The map's whales have no CV or draws, or are estimated as 0 where there is gear,
#'   so a rule that depends on where they are seems surer than it is. Give the whales a column `cv`,
#'   and give a model's predictions in place of raw counts. Accept it only if their places really
#'   are known, which a `cv` of 0 says more simply.
#' * **`whale_periods`**: Only one of the tables of whales and gear has periods, so the other is
#'   taken to be the same all year. If it is not, a rule for some places or seasons may cut much
#'   less. Give both tables a row for each `period`. Accept it if the whales or the gear really do
#'   not change with the season.
#' * **`periods`**: The whales have periods for which no gear is listed, so those are taken to have
#'   no risk. If gear is set then, every cut is too high. List that gear, or list those periods with
#'   0 `lines`. Accept it if the fishery is closed then.
#' * **`unknown`**: Some gear lies where the whales are unknown, or off the grid, so its risk is a
#'   guess. If the risk is higher there, every cut is too high. Extend the map of whales to cover
#'   all the gear. Accept it if whales are known to be scarce in those waters.
#' * **`stranded`**: Some closed gear has no open water within reach, and is counted as removed. If
#'   it is set somewhere after all, the cut is smaller. Widen `reach`, or leave some water open in
#'   each period. Accept it if the rule itself takes that gear out of the water, which `moved = 0`
#'   says more simply.
#' * **`optimism`**: An option's place may have been picked where the whales were overestimated, so
#'   its cut may be too large. If the place is an outline, a list of cells or a condition on
#'   numbers, the option stops being enough once that is allowed for, so make it stronger. If it is
#'   a closure that an earlier version searched for, run [cheapest_closure()] again. Accept it only
#'   if this map's estimates played no part in choosing the place, as with a boundary that is
#'   already in law. That covers all the `options` of that assessment, so give it only such places.
#'   It does not cover options that are compared later.
#' * **`credit`**: A stock was projected under an option whose cut is known only as a cut in mapped
#'   risk. The cut in deaths may be much smaller. Give [risk_map()] its `share` and `covers`, and
#'   give [compare_rules()] the assessment. Accepting it does not help, since such an option is
#'   never called enough.
#'
#' @section Results from earlier versions:
#' * **`outside_records`**: A mark-recapture fit was made by a version that mishandled records from
#'   outside the surveys, which made survival and abundance too high. Fit it again with
#'   `update(fit)`. Do not accept it.
#' * **`stored`**: The result was saved by a version that had a fault, or that lacked a check. The
#'   warning says which. Run the analysis again, and do not accept it. The same goes for an old
#'   result whose block is of a kind that this page does not list.
#'
#' @seealso [glossary] for the terms, and [cetastat-package] for the milder kinds of caution.
#' @name cetastat-blocks
#' @aliases blocks
NULL
