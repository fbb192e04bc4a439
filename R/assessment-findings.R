# The verdict, the cut and the inputs of an assessment, in words.

describe_deaths <- function(x) {
  outcome <- x$outcome
  least <- at_least(x$lower_bound)
  deaths <- if (x$lower_bound) {
    paste0(least, format_number(outcome$deaths))
  } else if (outcome$lcl == outcome$ucl) {
    format_number(outcome$deaths)
  } else {
    format_estimate(outcome$deaths, outcome$lcl, outcome$ucl, x$level)
  }
  paste(collapse = " ", c(
    describe_verdict(outcome), sprintf("Yearly deaths are %s,", deaths),
    sprintf(
      "against a limit (the potential biological removal, PBR, at a recovery factor of %s) of %s.",
      format_number(x$pbr$recovery), format_number(outcome$pbr)
    ),
    sprintf("That is %s%s times the limit.", least, format_ratio(outcome$ratio)),
    if (!x$lower_bound) {
      sprintf("The chance that deaths exceed it is %s.", describe_exceedance(outcome$p_exceed))
    },
    if (outcome$other_deaths > 0) {
      sprintf(
        "Of the deaths, %s are in gear and %s from other causes.",
        format_number(outcome$gear_deaths), format_number(outcome$other_deaths)
      )
    }
  ))
}

describe_verdict <- function(outcome) {
  alone <- outcome$other_deaths == 0
  killer <- if (alone) "Gear" else "Gear, with other causes,"
  causes <- describe_causes(outcome$other_deaths)
  if (outcome$verdict == "exceeds") {
    paste(killer, "probably kills more animals than this stock can bear.")
  } else if (outcome$verdict == "within") {
    paste(causes, "are probably within what this stock can bear.")
  } else if (outcome$cut > 0) {
    paste(killer, "may kill more animals than this stock can bear.")
  } else {
    sprintf("These data cannot show whether this stock can bear its %s.", tolower(causes))
  }
}

describe_cut <- function(outcome, minimum) {
  risk <- format_percent(outcome$max_risk, 3)
  cut <- format_cut(outcome$cut)
  if (!outcome$cut_is_enough) {
    paste(
      "No cut in gear is enough: other deaths alone",
      if (outcome$other_deaths > outcome$pbr) {
        "pass the limit."
      } else {
        sprintf("pass the limit with a chance above %s.", risk)
      },
      "They must be cut too."
    )
  } else if (outcome$cut > 0 && minimum) {
    sprintf("Cut entanglement by at least %s.", cut)
  } else if (outcome$cut > 0) {
    sprintf("To bring the chance down to %s, cut entanglement by %s.", risk, cut)
  } else if (outcome$verdict == "within") {
    sprintf("The chance is within the accepted %s, so no cut is needed.", risk)
  } else if (!minimum && isTRUE(outcome$p_exact > outcome$max_risk)) {
    sprintf(
      "There is too little evidence to clear the stock: by exact limits the chance is %s, %s",
      format_percent(outcome$p_exact, 3), sprintf("above the accepted %s.", risk)
    )
  }
}

describe_exact_cases <- function(inputs) {
  if (inputs$cv[inputs$input == "entanglements"] == 0) {
    paste(
      "That takes the number of entanglements as exact. A count of the cases that were found is",
      "not: give it as a table of yearly counts."
    )
  }
}

# Rounded up, so that the cut as stated is enough.
format_cut <- function(cut) {
  format_points(cut, ceiling)
}

# Rounded up, so that a stock over its limit never reads as at it.
format_ratio <- function(ratio) {
  format_number(if (ratio < 0.1) signif(ratio, 2) else ceiling(round(100 * ratio, 6)) / 100)
}

input_names <- c(
  entanglements = "the number of entanglements", fatal = "the fraction that die",
  detected = "the share of cases that are found", other_deaths = "the number of other deaths",
  abundance = "the size of the stock"
)

describe_main_input <- function(inputs, outcome) {
  if (inputs$cv[1] == 0) {
    return("All inputs were given as exact, so this assessment allows for no uncertainty.")
  }
  names <- input_names[inputs$input]
  known <- inputs$cut_if_known[1]
  if (!outcome$cut_is_enough && known == 1) {
    return("No cut in gear would be enough even if any one input were known to equal its estimate.")
  }
  paste(collapse = " ", c(
    sprintf("The input whose uncertainty matters most is %s.", names[1]),
    if (known < outcome$cut) {
      sprintf("If it were known to equal its estimate, the cut would be %s.", format_cut(known))
    },
    if (inputs$cv[2] > 0) sprintf("Next is %s.", names[2])
  ))
}
