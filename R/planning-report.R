#' @export
report_section.monitoring_plan <- function(x, ...) {
  x <- upgrade_result(x)
  wording <- plan_wording(x)
  table <- Filter(function(column) !anyNA(column), x$table)
  shown <- intersect(c("present", wording$amount), names(table))
  table[shown] <- lapply(table[shown], wording$format)
  headers <- paste(c("Present", "Needed"), wording$amount)
  names(table)[match(shown, names(table))] <- headers[seq_along(shown)]
  new_section(x, wording$title, plan_findings(x),
    figures = list("What more or less monitoring would achieve" = plot(x)),
    tables = list("The monitoring in each stratum" = table), notes = wording$note,
    chapter = "monitoring"
  )
}
