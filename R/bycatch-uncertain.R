# How a bycatch estimate enters an assessment.

#' @export
is_dated_takes.bycatch_estimate <- function(x) {
  TRUE
}

#' @param period (`numeric` or `NULL`) From `read_years()`.
#' @noRd
#' @export
as_uncertain.bycatch_estimate <- function(x, arg, ..., quantity = "entanglements", period = NULL) {
  x <- upgrade_result(x)
  if (!quantity %in% c("entanglements", "deaths")) {
    return(NULL)
  }
  asked <- bycatch_years(x, period, arg)
  years <- estimated_years(x, asked)
  if (length(years) == 0) {
    stop_cetastat(c(
      "{.arg {arg}} has no estimate{in_years(asked)}, when no trip was observed.",
      i = "Give {.arg years} that were observed."
    ), "argument")
  }
  total <- bycatch_total(x, years)
  quantiles <- function(scores, side) total_quantiles(total, scores, side)
  spread <- quantiles(stats::qnorm(stats::ppoints(200)), "central")
  uncertain_curves(total$estimate, quantiles,
    cv = without_nan(stats::sd(spread) / mean(spread)), quantity = quantity, counts = "all",
    years = if (is_calendar_year(years)) years else if (!anyNA(years)) length(years),
    series = yearly_series(years, x$table$estimate[match(years, x$table$year)]),
    checked = x$checked, cautions = cautions_in_years(x, asked)
  )
}

#' The years of an estimate that a user means
#' @param years (`numeric` or `NULL`) Calendar years, or a number of the latest. By default, five.
#' @inheritParams bycatch_total
#' @inheritParams as_uncertain
#' @noRd
bycatch_years <- function(x, years, arg) {
  known <- x$table$year
  if (is.null(years) || anyNA(known)) {
    return(recent_years(known))
  }
  check_number(years, above = 0, whole = TRUE, scalar = FALSE)
  if (length(years) == 1 && !is_calendar_year(years)) {
    years <- max(known) - seq(min(years, length(known) + 1) - 1, 0)
  }
  absent <- setdiff(years, known)
  if (length(absent) > 0) {
    stop_cetastat(c(
      "{.arg years} asks for {name_first(absent, 5)}, but {.arg {arg}} has no effort then.",
      i = "It has {length(known)} year{?s}{in_years(known)}. Each source may have its own
           {.arg years}, in a list by name."
    ), "argument")
  }
  unique(years)
}

# An estimate's cautions, with those that depend on the years found afresh.
cautions_in_years <- function(x, years) {
  kept <- cautions_of(x)
  types <- caution_field(kept, "type")
  own <- period_cautions(x, years)
  signal_cautions(own[!caution_field(own, "type") %in% types])
  absent <- diff(range(years)) + 1 - length(years)
  c(
    kept[!types %in% types_by_period], own,
    if (isTRUE(absent > 0)) raise_caution("absent_years", n = absent, span = range(years))
  )
}
