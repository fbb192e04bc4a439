# The cautions on a table of stocks. Those that name no `stocks` are kept by the one that they are
# about, and shown in its `reason` and on its page.

stocks_caution_types <- list(
  stocks_year_assumed = list(
    kind = "years", severity = "note",
    text = "Deaths with no year are taken to run to {year}, the latest year in the tables. The age
            of each survey is counted from then.",
    advice = "For another, give `year`."
  ),
  lower_pbr = list(
    kind = "conflict", severity = "block", check = "The table's figures agree on the limit",
    text = "The table's other figures give a PBR of {format_number(pbr)}, by which the stock would
            not be cleared."
  ),
  deaths_left_out = list(
    kind = "left_out", severity = "block", check = "The sources add up to the stock's deaths",
    text = "The table of stocks puts the yearly deaths at {format_number(stated)}, but the sources
            add up to only {format_number(listed)}."
  ),
  unknown_cv = list(
    kind = "unknown_cv", severity = "block", check = "The error of the deaths is known",
    text = "The CV of the deaths from {name_first(sources, 5)} is given as unknown."
  )
)
