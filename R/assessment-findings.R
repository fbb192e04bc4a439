# The verdict, the cut and the inputs of an assessment, in words.

describe_deaths <- function(x) {
  paste(collapse = " ", c(
    describe_verdict(x$outcome), describe_excess(x), describe_share_of_time(x$pbr$share_of_time),
    describe_percent_limit(x), describe_record(x$sources), describe_sources(x$sources)
  ))
}

describe_excess <- function(x) {
  outcome <- x$outcome
  minimum <- is_minimum(x)
  shown <- format_deaths(outcome$deaths, outcome$lcl, outcome$ucl, outcome$pbr, x$level, minimum)
  chance <- describe_exceedance(stated_chance(outcome))
  c(
    sprintf("Yearly deaths are %s,", shown$deaths),
    sprintf(
      "against a limit (the potential biological removal, PBR, at a recovery factor of %s) of %s.",
      format_number(x$pbr$recovery), shown$limit
    ),
    sprintf("That is %s%s times the limit.", at_least(minimum), shown$ratio),
    if (!minimum) sprintf("The chance that deaths exceed it is %s.", chance)
  )
}

describe_percent_limit <- function(x) {
  outcome <- x$outcome
  sprintf(
    "Deaths are %s%s%% of abundance, against a percentage limit of %s%%, or %s a year.",
    at_least(is_minimum(x)), format_number(outcome$percent), format_number(outcome$limit_percent),
    format_number(x$pbr$abundance * outcome$limit_percent / 100)
  )
}

describe_record <- function(sources) {
  covered <- unique(describe_period(sources)[sources$gear])
  if (length(covered) > 0) cli::pluralize("The record of deaths in gear covers {covered}.")
}

describe_sources <- function(sources) {
  ranked <- sources[order(-sources$deaths), ]
  shares <- paste(format_number(ranked$deaths), from_source(ranked))
  if (length(shares) > 5) {
    rest <- -(1:4)
    shares <- c(shares[-rest], sprintf(
      "%s from %d more sources", format_number(sum(ranked$deaths[rest])), length(shares[rest])
    ))
  }
  if (nrow(sources) > 1) cli::pluralize("Each year there are {shares}.")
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

describe_cut <- function(outcome, is_blocked) {
  risk <- format_percent(outcome$max_risk, 3)
  cut <- format_cut(outcome$cut)
  if (!outcome$cut_is_enough) {
    paste(collapse = " ", c(
      "No cut in gear is enough: other deaths alone",
      if (outcome$other_deaths > outcome$pbr) {
        "pass the limit."
      } else {
        sprintf("pass the limit with a chance above %s.", risk)
      },
      describe_shared_cuts(outcome, at_least(is_blocked))
    ))
  } else if (outcome$cut > 0 && is_blocked) {
    sprintf("Cut the deaths in gear by at least %s.", cut)
  } else if (outcome$cut > 0) {
    sprintf("To bring the chance down to %s, cut the deaths in gear by %s.", risk, cut)
  } else if (outcome$verdict == "within") {
    sprintf("The chance is within the accepted %s, so no cut is needed.", risk)
  }
}

describe_shared_cuts <- function(outcome, least) {
  if (is.na(outcome$cut_all)) {
    return("They must be cut too.")
  }
  c(
    sprintf("Every source would need a cut of %s%s.", least, format_cut(outcome$cut_all)),
    if (outcome$cut_gear_alone > 0) {
      sprintf(
        "To bring the gear's own deaths under the limit, cut them by %s%s.", least,
        format_cut(outcome$cut_gear_alone)
      )
    } else if (!nzchar(least)) {
      "The gear's own deaths are under the limit."
    }
  )
}

#' Inputs in words
#' @param inputs (`character`) Their names: an argument, and after a `$` any one source.
#' @noRd
describe_inputs <- function(inputs) {
  words <- c(
    entanglements = "the number of entanglements", fatal = "the fraction that die",
    detected = "the share of cases that are found", other_deaths = "the number of other deaths",
    abundance = "the size of the stock"
  )
  source <- sub("^[^$]*[$]?", "", inputs)
  source <- ifelse(nzchar(source), sprintf(" (%s)", format_values(source)), "")
  paste0(words[sub("[$].*", "", inputs)], source)
}

describe_main_input <- function(inputs, outcome) {
  if (inputs$cv[1] == 0) {
    return("All inputs were given as exact, so this assessment allows for no uncertainty.")
  }
  names <- describe_inputs(inputs$input)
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
