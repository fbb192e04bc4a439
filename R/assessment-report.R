#' @export
report_section.stock_assessment <- function(x, ...) {
  figures <- list(
    "Yearly deaths in gear against PBR" = plot(x, "deaths"),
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
      "Only deaths in gear are counted, and not those after release. Other causes share the PBR.",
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

# One paragraph for each question that a regulator asks.
assessment_findings <- function(x) {
  c(
    if (x$lower_bound) {
      describe_least_deaths(x$outcome)
    } else {
      c(describe_deaths(x$outcome, x$level), describe_cut(x$outcome))
    },
    if (!is.null(x$sites) && x$outcome$cut > 0) describe_clearance(x$sites),
    if (!is.null(x$photos)) describe_photo_effort(x$photos),
    # Without an estimate of deaths above 0, there is no uncertainty in it to share out.
    if (!x$lower_bound && x$outcome$ucl > 0) describe_main_input(x$inputs)
  )
}

# A lower bound can show that a stock is in trouble, but never that it is safe.
describe_least_deaths <- function(outcome) {
  deaths <- sprintf("Yearly deaths are at least %s,", format_number(outcome$deaths))
  verdict <- if (outcome$cut > 0) {
    describe_verdict(outcome)
  } else {
    "These data cannot show whether this stock can bear its deaths in gear."
  }
  c(
    paste(verdict, deaths, describe_limit(outcome)),
    if (outcome$cut > 0) sprintf("Cut entanglement by at least %s.", format_cut(outcome$cut))
  )
}

describe_deaths <- function(outcome, level) {
  deaths <- format_estimate(outcome$deaths, outcome$lcl, outcome$ucl, level)
  paste(
    describe_verdict(outcome), sprintf("Yearly deaths are %s,", deaths), describe_limit(outcome),
    sprintf("The chance that they exceed it is %s.", describe_exceedance(outcome$p_exceed))
  )
}

describe_verdict <- function(outcome) {
  if (outcome$p_exceed > 0.5) {
    "Gear probably kills more animals than this stock can bear."
  } else if (outcome$cut > 0) {
    "Gear may kill more animals than this stock can bear."
  } else {
    "Deaths in gear are probably within what this stock can bear."
  }
}

describe_limit <- function(outcome) {
  sprintf(
    "against a limit (the potential biological removal, PBR) of %s.", format_number(outcome$pbr)
  )
}

describe_cut <- function(outcome) {
  risk <- format_percent(outcome$max_risk, 3)
  if (outcome$cut == 0) {
    return(sprintf("That is within the accepted chance of %s, so no cut is needed.", risk))
  }
  sprintf("To bring that chance down to %s, cut entanglement by %s.", risk, format_cut(outcome$cut))
}

# Rounded up, so that the cut as stated is enough.
format_cut <- function(cut) {
  format_percent(ceiling(round(1000 * cut, 6)) / 1000, 3)
}

describe_photo_effort <- function(photos) {
  reached <- !is.na(photos$n)
  chance <- format_percent(photos$target[1], 3)
  efforts <- sprintf(
    "%s whales a year until year %d", format_number(photos$n[reached]), photos$years[reached]
  )
  paste(collapse = " ", c(
    if (any(reached)) {
      sprintf(
        "For scars to show that cut with a chance of %s, photograph %s, starting in the year %s.",
        chance, paste(efforts, collapse = ", or "), "that it takes effect (year 0)"
      )
    },
    sprintf(
      "A photo study that ends in year %d cannot show the cut. %s",
      photos$years[!reached], photos$reason[!reached]
    )
  ))
}

input_names <- c(
  entanglements = "the number of entanglements", fatal = "the fraction that die",
  abundance = "the size of the stock"
)

describe_main_input <- function(inputs) {
  if (inputs$share[1] == 0) {
    return("All inputs were given as exact, so this assessment allows for no uncertainty.")
  }
  names <- input_names[inputs$input]
  shares <- format_percent(inputs$share)
  paste(collapse = " ", c(
    sprintf("The largest source of uncertainty is %s, with %s of it.", names[1], shares[1]),
    if (inputs$share[2] > 0) sprintf("Next is %s, with %s.", names[2], shares[2])
  ))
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
      "Chance of exceeding it" = describe_exceedance(c(outcome$p_exceed, outcome$p_exceed_percent))
    ),
    "Potential biological removal" = rlang::set_names(x$pbr, c(
      "Abundance", "CV", "Minimum abundance", "Greatest increase", "Recovery factor", "PBR"
    )),
    "Where the uncertainty comes from" = list(
      Input = sub("^the ", "", unname(input_names[x$inputs$input])),
      Estimate = format_number(x$inputs$estimate), CV = x$inputs$cv,
      "Share of uncertainty" = format_percent(x$inputs$share),
      "Cut if known exactly" = format_cut(x$inputs$cut_if_known)
    ),
    "The sites in order of risk" = if (!is.null(x$sites)) readable_clearance(x$sites),
    "Photo effort to detect the cut" = if (!is.null(x$photos)) {
      list(
        "Last year" = x$photos$years, "Whales a year" = x$photos$n,
        "Chance of detection" = format_percent(x$photos$power), Scarred = x$photos$prevalence,
        Survival = x$photos$survival, Growth = format_number(x$photos$growth, 5)
      )
    }
  )
  lapply(Filter(Negate(is.null), tables), list2DF)
}
