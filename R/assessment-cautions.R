assessment_caution_types <- list(
  photo_plan_scars = list(
    kind = "scars", severity = "doubt",
    text = "The photo plan may promise too much. If {format_percent(fatal)} of entanglements kill,
            scars as common as these mean that gear kills {format_percent(deaths)} of the stock a
            year. But only {format_percent(1 - survival)} die from all causes. So some scars must
            have a milder cause, and the plan holds only if the rule cuts that too."
  ),
  photo_plan_minimum = list(
    kind = "minimum", severity = "note",
    text = "The photo plan is for a cut that is only a minimum. A larger cut is easier to see, but
            a fall in scars would not show that the cut was enough."
  )
)
