trend_caution_types <- list(
  unsteady_trend = list(
    kind = "unsteady", severity = "doubt",
    text = "The stock has not kept to one rate: runs of years lie above the line, or below it. The
            interval is then too short, and the trend may not be today's.",
    advice = "Fit recent years, with `from`."
  ),
  recent_trend = list(
    kind = "recent", severity = "note",
    text = "The stock's trend has changed, so only the years {floor(from)} to {floor(to)} are used
            for it."
  ),
  shared_detection = list(
    kind = "correlation", severity = "note",
    text = "The years share a detection function, but are taken as independent, which widens the
            interval.",
    advice = "The replicates of bootstrap_abundance() allow for what they share."
  ),
  untestable_plans = list(
    kind = "plan", severity = "note", text = "Plans with fewer than three surveys allow no test."
  )
)
