#' @export
report_section.bycatch_estimate <- function(x, ...) {
  x <- upgrade_result(x)
  readable <- function(table) {
    table$coverage <- ifelse(is.na(table$coverage), NA, format_percent(table$coverage))
    if (!is.null(table$ucl)) table$ucl[is.infinite(table$ucl)] <- NA
    Filter(function(column) !all(is.na(column)), table)
  }
  strata <- as.data.frame(x, what = "strata")
  strata <- strata[strata$year %in% recent_years(strata$year), ]
  shown <- c("year", "observed", "coverage", "estimate", "cv", "lcl", "ucl")
  said <- describe_bycatch(x)
  finding <- c(said[1], as_fact(said[2], "source", summary(x)$estimate))
  new_section(x, "Bycatch from observers", finding,
    figures = list("Animals taken by the whole fleet" = plot(x)),
    tables = list("Animals seen taken, and those taken in all, by year" = readable(x$table[shown])),
    diagnostics = if (nrow(x$strata) > 1) {
      list("Observers' coverage by stratum, in recent years" = readable(strata))
    } else {
      list()
    },
    notes = c(
      sprintf("The takes that observers saw are scaled up %s.", bycatch_method(x)),
      paste(
        "Observed trips are assumed to be like the others, and every animal taken in a watched",
        "haul to be seen. The upper limit allows for a large take that observers missed."
      )
    ),
    chapter = "deaths", references = "fay"
  )
}
