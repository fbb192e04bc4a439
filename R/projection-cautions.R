projection_caution_types <- list(
  low_capacity = list(
    kind = "capacity", severity = "doubt",
    text = "The carrying capacity is {format_number(capacity)}, below today's abundance of
            {format_number(abundance)}, so the stock falls even with no deaths."
  ),
  growth_disagrees = list(
    kind = "growth", severity = "doubt",
    text = "The stock is observed to {describe_growth(observed)}, but it was expected to
            {describe_growth(expected)}. That figure allows for the known deaths, and for natural
            growth that slows to nothing as a stock reaches its carrying capacity. The projection
            follows what was observed. {if (is_slower) 'Some deaths may be going unrecorded, or
            births may be few, so PBR may be too high.' else 'Animals may be moving in, which no
            stock can count on.'}"
  ),
  hopeful_cuts = list(
    kind = "best_case", severity = "note",
    text = "The cut of {format_some_labels(options)} has failed a check, so the future under
            {if (length(options) == 1) 'it' else 'them'} may be too hopeful."
  ),
  deaths_abroad = list(
    kind = "best_case", severity = "doubt",
    text = "The stock spends part of its time in other waters, and any deaths there are not counted,
            so this projection cannot show that it is safe."
  ),
  low_recovery = list(
    kind = "recovery", severity = "doubt",
    text = "To meet the goal, the recovery factor would have to be below 0.1, which is the least
            that the US rule allows. No PBR under that rule meets it."
  ),
  best_case = list(
    kind = "best_case", severity = "doubt",
    text = "The deaths are only a minimum, so this projection cannot show that the stock is safe.
            {if (is_observed) '' else 'It is a best case, and the true future may be any amount
            worse.'}"
  )
)
