#' @export
report_section.cheapest_closure <- function(x, ..., labels = NULL, results = list()) {
  x <- upgrade_result(x)
  standard <- standard_among(x$tried$needed, results)
  if (standard$is_foreign) {
    x$tried$needed$assessed <- FALSE
    x$outcome$enough <- NA
  }
  periods <- x$where[["period"]] %||% rep("All", nrow(x$where))
  cells <- split(x$where$cell, as_levels(periods, "period"))
  new_section(x, "The cheapest closure",
    c(standard$finding, describe_closure(x), rounding_fact()),
    figures = list(
      "The closed cells, and where risk falls and rises" = plot(x),
      "The cost of each cut" = plot(x, "curve")
    ),
    tables = list("What is closed" = data.frame(
      Period = as.character(names(cells)),
      Cells = vapply(unname(cells), function(x) toString(relabel(unique(x), labels)), "")
    )),
    notes = c(readable_rules(describe_rule(x), labels), movement_notes),
    chapter = "options"
  )
}

#' @export
report_section.rule_comparison <- function(x, ..., labels = NULL, results = list()) {
  x <- upgrade_result(x)
  standard <- standard_among(x$needed, results)
  if (standard$is_foreign) x["needed"] <- list(NULL)
  best <- which.max(x$table$cut)
  greatest <- sprintf(
    "The greatest cut in %s is %s, by option %s.", describe_cut_in(x, best),
    format_reached(x$table$cut[best]), format_values(x$table$label[best])
  )
  enough <- if (!is.null(x$needed)) paste(describe_enough_options(x), collapse = " ")
  part <- comparison_part(x, labels = labels, finding = c(
    as_fact(c(greatest, standard$finding), "options", option_facts(x)[[1]]), credit_fact(x$credit),
    as_fact(enough, "options", rev(option_facts(x))[[1]])
  ))
  new_section(x, "The options compared", part$finding, part$figures, part$tables,
    notes = part$notes, items = part$items, chapter = "options"
  )
}

#' How the standard that some rules were held to stands with the assessments of a report
#'
#' A rule that is enough for one assessment must not read as enough for another.
#'
#' @param needed (`list` or `NULL`) That standard, from `summarise_standard()`.
#' @param results (`list`) All the results of the report.
#' @return Whether it `is_foreign` to every assessment, and the `finding` if it is to any.
#' @noRd
standard_among <- function(needed, results) {
  assessments <- Filter(function(x) inherits(x, "stock_assessment") && !is.null(needed), results)
  is_same <- vapply(assessments, function(x) {
    terms <- function(one) list(one$cut, one$max_risk, length(one$blocks) > 0)
    isTRUE(all.equal(terms(needed), terms(summarise_standard(standard_of(x)))))
  }, NA)
  finding <- if (all(is_same)) {
    NULL
  } else if (any(is_same)) {
    sprintf(
      "What is called enough here is so only for the assessment that needs a cut of %s in gear.",
      format_cut(min(needed$cut, 1))
    )
  } else {
    paste(
      "This was worked out for another assessment or another target. It does not show what is",
      "enough for the stock as it is assessed in this report."
    )
  }
  list(is_foreign = length(is_same) > 0 && !any(is_same), finding = finding)
}

#' What a comparison adds to a report
#' @param finding (`character`) What to say first.
#' @param defined (`character(1)` or `NULL`) An option whose rules are set out in the summary.
#' @inheritParams describe_cut_in
#' @inheritParams write_report
#' @noRd
comparison_part <- function(x, finding, labels, defined = NULL) {
  facts <- option_facts(x)
  of_cuts <- function(statement) as_fact(statement, "options", facts[[1]])
  judged <- function(exhibit) as_fact(exhibit, "options", !!!facts)
  has_map <- !is.null(x$grid)
  rules <- vapply(x$rules, function(one) paste(readable_rules(one, labels), collapse = " "), "")
  rules[!nzchar(rules)] <- "No change."
  rules[x$table$label %in% defined] <- "Its rules are set out in the summary."
  caption <- paste(collapse = " ", c(
    sprintf("Each option's cut in %s.", describe_cut_in(x)),
    if (!is.null(x$needed)) "The chance is that of its being enough.",
    if (has_map) sprintf("Gear moved, removed or touched is in %s.", line_unit(x$places)),
    if (any(x$table$priced)) "Costs are in the unit of the prices."
  ))
  table <- readable_comparison(x)
  if (!is.null(x$needed)) table$Enough <- upper_first(table$Enough)
  new_part("options",
    c(
      finding, of_cuts(describe_side_effects(x)), rounding_fact(),
      of_cuts("These are the options that were compared:")
    ),
    items = of_cuts(sprintf("%s: %s", format_values(x$table$label), rules)),
    figures = list(
      "Each option's cut" = if (nrow(x$table) > 1) judged(plot(x)),
      "Where risk falls and where it rises" = if (has_map) of_cuts(plot(x, "map"))
    ),
    tables = rlang::set_names(list(judged(table)), caption),
    notes = if (has_map) movement_notes
  )
}

# What the options cut and, if they were held to a standard, how they fared.
option_facts <- function(x) {
  cuts <- c(x$table$label, unlist(x$rules), sprintf("%.8g", x$table$cut))
  c(list(cuts), if (!is.null(x$needed)) list(c(cuts, unlist(readable_comparison(x)))))
}

credit_fact <- function(credit) {
  if (!is.null(credit)) as_fact(describe_credit(credit), "credit", describe_credit(credit))
}

#' Rules in whole sentences, which say where, when and to whom each applies, and how it is obeyed
#'
#' A comparison keeps its rules only as the text of `describe_rule()`, so this reads that text.
#'
#' @param rules (`character` or `NULL`) That text.
#' @inheritParams write_report
#' @noRd
readable_rules <- function(rules, labels = NULL) {
  pattern <- paste0(
    "(?s)^(.*?)(?: (everywhere|where (?:\"(?:\\\\.|[^\"\\\\])*\"|.)*?|in cells? .*?|",
    "in [0-9]+ (?:cell|polygon).*?))?",
    "(?:; period (.*?))?(?:; fishery (.*?))?(?:; ([^;]*closed gear[^;]*))?",
    "(?:; ((?:counts as|cuts) [^;]*))?(?:; ([^;]*) of gear obeys)?(?:; price ([^;]*))?[.]$"
  )
  fields <- c("all", "what", "where", "when", "who", "movement", "prevents", "obeys", "price")
  rules <- as.character(rules)
  vapply(regmatches(rules, regexec(pattern, rules, perl = TRUE)), function(found) {
    rule <- lapply(rlang::set_names(found, fields), function(text) text[nzchar(text)])
    what <- sub("^Close the fishing", "Ban fishing", rule$what)
    movement <- sub("closed gear moves", "the displaced gear is set elsewhere", rule$movement)
    obeys <- if (length(rule$obeys) > 0) paste("Compliance of", rule$obeys) else "Full compliance"
    paste(collapse = " ", c(
      paste0(paste(c(what, readable_scope(rule, labels)), collapse = " "), "."),
      sprintf("The estimate assumes that %s.", sub(" km$", " km away", movement)),
      sprintf("The rule %s.", rule$prevents), paste(obeys, "is assumed."),
      sprintf("The price is %s.", rule$price)
    ))
  }, "")
}

readable_scope <- function(rule, labels) {
  if (length(rule$where) == 0) {
    return("wherever and whenever they happen")
  }
  named <- function(text, one, several) {
    names <- relabel(unlist(strsplit(text, ", ", fixed = TRUE)), labels)
    join <- if (any(grepl(" and [0-9]+ more$", text))) toString else join_words
    if (length(names) > 0) paste("in", if (length(names) == 1) one else several, join(names))
  }
  where <- if (startsWith(rule$where, "where ")) {
    paste("where", condition_words(substring(rule$where, 7), labels))
  } else if (startsWith(rule$where, "in cell")) {
    named(sub("^in cells? ", "", rule$where), "cell", "cells")
  } else {
    rule$where
  }
  always <- if (!endsWith(where, "for some periods")) "at all times"
  when <- named(rule$when, "period", "periods") %||% always
  toString(c(where, when, named(rule$who, "fishery", "fisheries")))
}

#' @export
report_section.risk_map <- function(x, ...) {
  table <- summary(x)
  table <- data.frame(
    table[intersect(c("period", "fishery"), names(table))],
    Lines = format_number(table$lines), "Share of risk" = format_percent(table$share),
    check.names = FALSE
  )
  x <- upgrade_result(x)
  finding <- c(sub("^A map", "This is a map", describe_map(x)), credit_fact(credit_of(x)))
  new_section(x, "Where whales meet gear", finding,
    figures = list("Each cell's share of the risk" = plot(x)),
    tables = list("Gear and risk" = if (nrow(table) > 1) table), notes = risk_notes,
    chapter = "risk"
  )
}

#' @export
report_section.gear_rule <- function(x, ..., labels = NULL) {
  rule <- readable_rules(describe_rule(upgrade_result(x)), labels)
  new_section(x, "A rule on gear", rule, chapter = "options")
}

rounding_fact <- function() {
  as_fact(what = "rounding", 0, x = paste(
    "Cuts are rounded towards caution: a cut that is needed is rounded up, and one that a rule",
    "achieves is rounded down."
  ))
}
