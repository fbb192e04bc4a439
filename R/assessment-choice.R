# An assessment's options, in words.

#' @param x (`stock_assessment`) An assessment with options.
#' @param opening (`character`) What is said of all of them, before the leading one.
#' @param subject (`character(1)` or `NULL`) What to call that one, if the opening has named it.
#' @noRd
describe_choice <- function(x, opening = describe_enough_options(x$options), subject = NULL) {
  options <- x$options
  lead <- leading_option(options)
  worse <- options$table$label[options$table$cut < -1e-9]
  paste(collapse = " ", c(
    if (x$outcome$verdict == "within") {
      "No new rule is needed."
    } else {
      c(opening, describe_option(lead, options, subject))
    },
    if (isTRUE(lead$enough) && x$outcome$verdict != "within") {
      describe_shortfall(x$outlook, lead$label)
    },
    if (length(worse) > 0) {
      sprintf("Worse than no rule, since risk rises: %s.", name_first(format_values(worse), 8))
    }
  ))
}

#' @param option (`data.frame`) One row of the table of `options`.
#' @inheritParams judge_options
#' @inheritParams describe_choice
#' @noRd
describe_option <- function(option, options, subject) {
  shares <- format_reached(c(option$cut, option$lcl, option$ucl))
  cut_in <- describe_cut_in(options, options$table$label == option$label)
  named <- if (option$recommended) {
    "Option %s"
  } else if (isTRUE(option$enough)) {
    "The weakest of them, %s,"
  } else {
    "The strongest option, %s,"
  }
  paste0(
    subject %||% sprintf(named, format_values(option$label)),
    sprintf(" cuts %s by %s", cut_in, shares[1]),
    if (shares[2] != shares[3]) {
      sprintf(" (%s interval %s to %s)", format_percent(options$level, 4), shares[2], shares[3])
    },
    if (option$cut_other > 0) paste(" and other deaths by", format_reached(option$cut_other)),
    if (option$credited && length(options$needed$blocks) == 0) {
      paste(
        if (is_held(option, options$needed)) ", and at face value its" else ", and its",
        "chance of being enough is", describe_enough(option$p_enough, options$needed)
      )
    }, ".",
    if (option$credited && option$cut > 0) describe_prevented(option)
  )
}

describe_prevented <- function(option) {
  if (option$cut_entanglements > 0.005) {
    sprintf(" It cuts entanglements by %s.", format_reached(option$cut_entanglements))
  } else {
    " It is taken to cut how many die, and not how many are entangled."
  }
}

describe_costs <- function(options) {
  lead <- leading_option(options)
  unit <- line_unit(options$places)
  paste(collapse = " ", c(
    if (lead$priced) {
      sprintf("Option %s costs %s.", format_values(lead$label), format_number(lead$cost))
    } else {
      sprintf("Option %s has no price.", format_values(lead$label))
    },
    if (isTRUE(lead$touched > 0)) {
      sprintf("It touches %s %s of gear.", format_number(lead$touched), unit)
    },
    if (lead$moved + lead$removed > 0) {
      sprintf("It moves %s and removes %s.", format_number(lead$moved), format_number(lead$removed))
    },
    if (all(options$table$priced) && nrow(options$table) > 1) {
      costs <- format_number(range(options$table$cost))
      sprintf("The options cost from %s to %s.", costs[1], costs[2])
    }
  ))
}
