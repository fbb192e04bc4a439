trend_caution_types <- list(
  unsteady_trend = list(
    kind = "unsteady", severity = "doubt",
    text = "The stock has not kept to one rate: several years in a row lie above its trend, or below
            it. The interval is then too short, and the trend may not be today's.",
    advice = "Fit recent years, with `from`."
  ),
  recent_trend = list(
    kind = "recent", severity = "note",
    text = "The stock's trend has changed, so only the years {floor(from)} to {floor(to)} are used
            for it."
  ),
  shared_detection = list(
    kind = "correlation", severity = "note",
    text = "The years share a detection function, but their errors are taken as independent. That
            makes the trend's interval wider than it need be.",
    advice = "The replicates of bootstrap_abundance() allow for what they share."
  ),
  untestable_plans = list(
    kind = "plan", severity = "note", text = "A plan with fewer than three surveys cannot test for a
                                              trend."
  )
)
