#' @export
report_section.cheapest_closure <- function(x, ...) {
  x <- upgrade_result(x)
  periods <- x$where[["period"]] %||% rep("All", nrow(x$where))
  cells <- split(x$where$cell, as_levels(periods, "period"))
  new_section(x, "The cheapest closure", describe_closure(x),
    figures = list(
      "The closed cells, and where risk falls and rises" = plot(x),
      "The cost of each cut" = plot(x, "curve")
    ),
    tables = list("What is closed" = data.frame(
      Period = as.character(names(cells)),
      Cells = vapply(unname(cells), function(x) name_first(unique(x), 30), "")
    )),
    notes = c(describe_rule(x), movement_notes)
  )
}

#' @export
report_section.rule_comparison <- function(x, ...) {
  x <- upgrade_result(x)
  findings <- describe_options(x)
  best <- which.max(x$table$cut)
  findings[1] <- sprintf(
    "The greatest cut in %s is %s, by option %s.", describe_cut_in(x, best),
    format_reached(x$table$cut[best]), format_values(x$table$label[best])
  )
  do.call(new_section, c(list(x, "Rules on gear, compared", findings), comparison_exhibits(x)))
}

#' @export
report_section.risk_map <- function(x, ...) {
  table <- summary(x)
  table <- data.frame(
    table[intersect(c("period", "fishery"), names(table))],
    Lines = format_number(table$lines), "Share of risk" = format_percent(table$share),
    check.names = FALSE
  )
  new_section(x, "Where whales meet gear", describe_map(upgrade_result(x)),
    figures = list("Each cell's share of the risk" = plot(x)),
    tables = list("Gear and risk" = if (nrow(table) > 1) table), notes = risk_notes
  )
}

#' @export
report_section.gear_rule <- function(x, ...) {
  new_section(x, "A rule on gear", describe_rule(upgrade_result(x)))
}
