bycatch_caution_types <- local({
  unobserved <- block_type(
    "unobserved", "Observers saw enough of the fleet's years, places and gear"
  )
  untypical <- block_type("untypical", "The observed trips are like the fleet's")
  list(
    rows_as_trips = list(
      kind = "trips", severity = "note",
      text = "Each row of the observers' records is taken as a trip. If the rows are hauls of the
              same trips, the intervals are too short.",
      advice = "Then name the column of trips as `trip`."
    ),
    rows_as_units = list(
      kind = "columns", severity = "note",
      text = "Each observed row is taken as one unit of the fleet's {format_values(column)}."
    ),
    outsized_effort = block_type("effort", "The observed effort is all in one unit")(
      "The observed effort in {cli::qty(n)}row{?s} {and_more(rows, n)} is over 200 times the usual
       one. If it is in another unit, the bycatch is too low.",
      "Correct it, or give each haul its own row."
    ),
    pooled_strata = list(
      kind = "pooled", severity = "note",
      text = "No observer saw {cells}, with {format_percent(share)} of all effort. The rate of
              bycatch there is taken from {paste(pools, collapse = ', or failing that ')}. The
              interval allows for the true rate being different."
    ),
    absent_effort = minimum_type(
      "The fleet's table has no effort for {cells}, though there was much fishing there in other
       recent years. Any fishing there is left out, so the bycatch is a minimum.",
      "Add the effort, or a row with 0 if nobody fished."
    ),
    unpooled_strata = minimum_type(
      "No observer saw {cells}, and no rate of bycatch is borrowed from elsewhere. That fishing is
       left out, so the bycatch is a minimum.",
      "With `pool = TRUE`, a rate is borrowed from up to eight years away."
    ),
    mostly_unobserved = unobserved(
      "{format_percent(share)} of the effort{in_years(years)} was in years or strata with no
       observer. The bycatch there may be far higher.",
      "Use larger strata, or assess years that were observed."
    ),
    avoided_strata = unobserved(
      "Observers never saw {format_some_labels(strata)}, with {format_percent(share)} of the
       effort{in_years(years)}. The rate of other strata is used, and the true one may be far
       higher.",
      "If that fishing is known to be no worse, say why in `accept` when you assess the stock."
    ),
    effort_beyond_model = unobserved(
      "{format_percent(share)} of the effort{in_years(years)} lies beyond what observers saw of
       {toString(columns)}, where the model may predict too few takes.",
      "Check that both tables have the same units, or leave that term out."
    ),
    model_too_low = block_type("bycatch_model", "The model expects as many takes as observers saw")(
      "Observers saw {format_number(observed)} {cli::qty(observed)}animal{?s}
       taken{in_years(years)}, where the model expects {format_number(expected)}. Its estimate is
       probably too low.",
      "Add a term for time, such as rw(year), and give `fleet` the columns of its random terms."
    ),
    avoided_levels = untypical(
      "No observed trip has {column} {format_some_labels(levels)}, with {format_percent(share)} of
       the fleet's effort. The bycatch there may be far higher.",
      "Check that both tables spell it alike. If that fishing is known to be no worse, say why in
       `accept` when you assess the stock."
    ),
    untypical_trips = untypical(
      "Observed trips differ from the fleet's in {column}, by enough that the bycatch may be over a
       tenth too low.",
      "Add `{column}` to the formula."
    )
  )
})

# " in 2018 to 2022", or nothing where the tables have no years.
in_years <- function(years) {
  if (anyNA(years)) "" else paste0(" in ", paste(unique(range(years)), collapse = " to "))
}
