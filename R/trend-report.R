#' @export
report_section.abundance_trend <- function(x, ...) {
  years <- as.data.frame(x, what = "years")
  table <- data.frame(
    Year = format_years(years$year), Estimate = years$estimate, CV = years$cv, Trend = years$fitted
  )
  new_section(x, "Trend in abundance", describe_trend(x),
    figures = list("The estimates and their trend" = plot(x)),
    tables = list("The estimates and their trend" = as_fact(table, "series", years$estimate)),
    notes = paste(
      "The stock is taken to change at one rate, with further variation from year to year.",
      if (result_info(x)$joint) {
        "The errors that the estimates share are allowed for, by their joint draws."
      } else {
        "The errors of the estimates are taken to be independent."
      }
    ),
    chapter = "trend"
  )
}

#' @export
report_section.trend_power <- function(x, ...) {
  plans <- plain_table(x)
  tested <- plans[!is.na(plans$power), ]
  shown <- tested[unique(c(which.max(tested$power), which.min(tested$power))), ]
  new_section(x, "Surveys to detect a trend",
    finding = c(sprintf(
      "%s survey every %s with a CV of %s detects %s over %s with a chance of %s.",
      if (nrow(shown) == 1) "A" else c("At best, a", "At worst, a"),
      sub("^1 ", "", describe_years(shown$every)),
      format_number(shown$cv), describe_change(shown$change), describe_years(shown$years),
      describe_exceedance(shown$power)
    ), describe_steady(shown)),
    figures = if (nrow(tested) > 1) list("The chance of detection" = plot(x)) else list(),
    tables = list("The chance of detection" = readable_trend_power(plans)),
    notes = trend_power_note, chapter = "monitoring", references = "gerrodette"
  )
}
