# Its `parts` go to their own chapters of the report.
#' @export
report_section.stock_assessment <- function(x, ...) {
  x <- upgrade_result(x)
  parts <- assessment_parts(x)
  verdict <- parts$verdict
  is_limit <- names(verdict$tables) == "Potential biological removal"
  is_input <- names(verdict$tables) == "Which input matters most"
  parts$monitoring$tables <- c(parts$monitoring$tables, verdict$tables[is_input])
  section <- new_section(x, "Stock assessment", join_parts(parts, "finding"),
    notes = join_parts(parts, "notes")
  )
  section$parts <- c(parts[c("options", "outlook", "monitoring")], list(
    summary = verdict["finding"],
    size = list(finding = describe_limit(x$pbr), tables = verdict$tables[is_limit]),
    deaths = list(
      finding = describe_assessed_waters(x), figures = verdict$figures,
      tables = verdict$tables[!is_limit & !is_input]
    )
  ))
  section
}

describe_limit <- function(limit) {
  abundance <- format_known(limit$abundance, 4 * limit$cv * limit$abundance)
  paste(
    sprintf(
      "The assessment takes the stock to be %s animals, with a CV of %s.", abundance,
      format_number(limit$cv, 2)
    ),
    sprintf(
      "From a minimum of %s, the limit on deaths that people cause (PBR) is %s a year.",
      format_number(limit$n_min), format_number(limit$pbr)
    )
  )
}

#' @export
report_section.site_clearance <- function(x, ...) {
  new_section(x, "Sites to clear of gear", describe_clearance(x),
    figures = list("The sites in order of risk" = plot(x)),
    tables = list("The sites in order of risk" = readable_clearance(x))
  )
}

describe_assessed_waters <- function(x) {
  row <- function(label) if (is.null(label)) "" else sprintf(" (%s)", label)
  sprintf(
    "The abundance%s and the entanglements%s over %s years are taken to be of one stock.",
    row(x$region), row(x$stratum), format_number(x$years)
  )
}

# The tables with headings in words, named by their captions.
readable_verdict_tables <- function(x) {
  outcome <- x$outcome
  tables <- list(
    "Deaths against their limits" = list(
      Measure = c("Deaths a year, against PBR", "As a percentage of abundance"),
      Estimate = c(outcome$deaths, outcome$percent), Limit = c(outcome$pbr, outcome$limit_percent),
      "Chance of exceeding it" = describe_exceedance(
        c(outcome$p_exceed, outcome$p_exceed_percent), x$lower_bound
      )
    ),
    "Potential biological removal" = rlang::set_names(x$pbr, c(
      "Abundance", "CV", "Minimum abundance", "Greatest increase", "Recovery factor", "PBR"
    )),
    "Which input matters most" = list(
      Input = sub("^the ", "", unname(input_names[x$inputs$input])),
      Estimate = format_number(x$inputs$estimate), CV = x$inputs$cv,
      "Share of uncertainty" = format_percent(x$inputs$share),
      "Cut if known exactly" = replace(
        format_cut(x$inputs$cut_if_known), x$inputs$cut_if_known == 1, "None is enough"
      )
    )
  )
  lapply(tables, list2DF)
}
