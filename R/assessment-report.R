#' @export
report_section.stock_assessment <- function(x, ...) {
  x <- upgrade_result(x)
  parts <- assessment_parts(x)
  new_section(x, "Stock assessment", join_parts(parts, "finding"),
    figures = join_parts(parts, "figures"), tables = join_parts(parts, "tables"),
    notes = join_parts(parts, "notes")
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
