#' @export
report_section.stock_assessment <- function(x, ...) {
  x <- upgrade_result(x)
  figures <- list(
    "Yearly deaths against PBR" = plot(x, "deaths"),
    "How the chance of exceeding PBR falls as entanglement is cut" = plot(x, "cut")
  )
  if (!is.null(x$sites)) figures[["The sites in order of risk"]] <- plot(x$sites)
  new_section(x, "Stock assessment", assessment_findings(x),
    figures = figures, tables = readable_assessment_tables(x),
    notes = c(
      paste(
        "The potential biological removal (PBR) is the number of animals that people may kill each",
        "year while the stock recovers or stays healthy: the minimum abundance, times half the",
        "greatest rate of increase, times a recovery factor."
      ),
      "Whales that die after their release are not counted.",
      if (x$outcome$other_deaths == 0) "Only gear is counted, though other causes share the PBR.",
      describe_assessed_waters(x),
      if (!is.null(x$photos)) scar_power_notes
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
readable_assessment_tables <- function(x) {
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
    ),
    "The sites in order of risk" = if (!is.null(x$sites)) readable_clearance(x$sites),
    "Photo effort to detect the cut" = if (!is.null(x$photos)) readable_photo_effort(x$photos)
  )
  lapply(Filter(Negate(is.null), tables), list2DF)
}
