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
  new_section(x, "Bycatch from observers", describe_bycatch(x),
    figures = list("Animals taken by the whole fleet" = plot(x)),
    tables = list("Bycatch by year, latest first" = readable(newest_first(x$table[shown]))),
    diagnostics = if (nrow(x$strata) > 1) {
      list("Observers' coverage by stratum, in recent years" = readable(newest_first(strata)))
    } else {
      list()
    },
    notes = c(
      sprintf("The takes that observers saw are scaled up %s.", bycatch_method(x)),
      paste(
        "Observed trips are assumed to be like the others, and every animal taken in a watched",
        "haul to be seen. The upper limit allows for a large take that observers missed."
      )
    )
  )
}

# A report cuts a long table short, and the latest years matter most.
newest_first <- function(table) {
  table[order(-table$year), ]
}
