# The cautions that arise where abundance meets deaths.

stock_caution_types <- local({
  implausible <- block_type("percent", "The rate of increase and the accepted risk are plausible")
  impossible <- block_type("all_deaths", "The deaths are no more than those from all causes")
  list(
    minimum_found = minimum_type(
      "Only the cases that were found are counted, so the deaths and chances are minima.",
      "Give the share that is found as `detected`, which is 1 if every case is."
    ),
    minimum_zero = minimum_type(
      "The estimate is 0, and its error says nothing of how far above 0 the truth is, so the deaths
       and chances are minima.",
      "Give the cases found, with the share that was watched as `detected`."
    ),
    high_r_max = implausible(
      "The greatest rate of increase is {format_percent(r_max)} a year, far above that of any whale,
       so PBR is too high.",
      "`r_max` is a share: 4% is 0.04."
    ),
    high_max_risk = implausible(
      "A chance of {format_percent(max_risk, 3)} that deaths exceed PBR is accepted.",
      "`max_risk` is no confidence level. For one of that size, give {format_number(1 - max_risk)}."
    ),
    few_draws = few_draws_type(
      "The draws of deaths ({format_number(n)} in all) are too few to show a chance as small as
       {format_percent(max_risk, 3)}.",
      "Raise `n_draws`, or the number of draws that you supply, to {format_number(5 / max_risk)}."
    ),
    decline = block_type("decline", "The stock shows no clear decline")(
      "The stock is declining by {format_percent(1 - growth)} a year, with a chance of
       {describe_exceedance(chance)}. Deaths may be going unrecorded, or the stock may be unable to
       grow as fast as PBR assumes."
    ),
    old_abundance = block_type("old_abundance", "The abundance is recent enough for the deaths")(
      "The stock was last surveyed in {floor(known)}, more than eight years before the deaths of
       {year}. It may be smaller by now.",
      "Give a newer `abundance`, or a `trend` from surveys in the years since."
    ),
    old_deaths = block_type("old_deaths", "The deaths are recent enough for the abundance")(
      "The record of deaths from {name_first(format_values(sources), 5)} ends in {last}, more than
       eight years before {year}. There may be more by now."
    ),
    impossible_deaths = impossible(
      "Allowing for the cases that were not found puts the yearly deaths at {format_number(deaths)},
       but the mark-recapture model finds only {format_number(all)} from all causes. The deaths are
       capped at the model's figure, which may be too low.",
      "`detected` is the share of carcasses that are found, and may not suit cases seen alive."
    ),
    corrected_twice = list(
      kind = "detected", severity = "doubt",
      text = "The estimate of entanglements already corrects for missed cases, and is corrected for
              them again.",
      advice = "Keep `detected` only for cases that the estimate could never reach."
    ),
    uneven_years = list(
      kind = "dispersion", severity = "note",
      text = "The yearly counts run from {format_number(range[1])} to {format_number(range[2])},
              which is more than chance explains. The interval of deaths allows for that."
    ),
    deaths_have_risen = list(
      kind = "years", severity = "note",
      text = "Cases have risen, so only the last five years of the record are used."
    ),
    surveys_averaged = list(
      kind = "surveys", severity = "note",
      text = "Surveys of the stock are averaged, each weighted by the inverse of its variance.",
      advice = "If they are of different years, give each its `year`."
    ),
    latest_survey = list(
      kind = "surveys", severity = "note",
      text = "The abundance is that of the latest survey, in {format_years(year)}."
    ),
    smaller_abundance = list(
      kind = "surveys", severity = "note",
      text = "The abundance is that of {year}, since the stock was smaller when the deaths were
              recorded than in {other}."
    ),
    carried_forward = list(
      kind = "surveys", severity = "note",
      text = "By its trend, the abundance of {format_number(was)} in {from} is carried forward to
              {format_number(is)} in {to}."
    ),
    stocks_conflict = list(
      kind = "conflict", severity = "doubt",
      text = "For {length(stocks)} stock{?s}, the table's figures for the minimum abundance or PBR
              do not agree with each other: {name_first(format_values(stocks), 5)}.",
      advice = "Check them for slips, and for a `share_of_time` that is left out. In an assessment,
                `as.data.frame(x, what = \"conflicts\")` lists them."
    ),
    stocks_without_pbr = list(
      kind = "undetermined", severity = "note",
      text = "The figures give no PBR for {length(stocks)} stock{?s}:
              {name_first(format_values(stocks), 5)}."
    ),
    n_min_differs = list(
      kind = "conflict", severity = "doubt",
      text = "The minimum abundance is given as {format_number(stated)}, but the abundance suggests
              {format_number(implied)}. The one that is given is used."
    ),
    pbr_differs = list(
      kind = "conflict", severity = "doubt",
      text = "The PBR is given as {format_number(published)}, but the table's other figures make it
              {format_number(computed)}, which is used."
    ),
    minimum_stated = minimum_type(
      "The deaths from {name_first(sources_in_words(sources), 5)} have no known upper limit."
    )
  )
})

#' Sources of deaths in the reader's words
#' @param sources (`character`) Their names, or their places in a call, as `"entanglements$pots"`.
#' @noRd
sources_in_words <- function(sources) {
  named <- sub("^(entanglements|other_deaths|deaths)[$]", "", sources)
  replace(named, named == "other_deaths", "other causes")
}
