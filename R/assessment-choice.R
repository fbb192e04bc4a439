# An assessment's options and surveys, in words.

describe_choice <- function(x) {
  lead <- leading_option(x$options)
  table <- x$options$table
  needed <- x$options$needed
  label <- format_values(lead$label)
  effect <- sprintf("cuts entanglement by %s", describe_option_cut(lead, x$options$level))
  chance <- sprintf("and its chance of being enough is %s", describe_enough(lead$p_enough, needed))
  others <- setdiff(table$label[table$enough], lead$label)
  worse <- table$label[table$cut < -1e-9]
  paste(collapse = " ", c(
    if (x$outcome$verdict == "within") {
      "No new rule is needed."
    } else if (length(needed$blocks) > 0 || needed$cut > 1) {
      sprintf("No rule can be called enough. The strongest option, %s, %s.", label, effect)
    } else if (!lead$enough && is_acceptable(1 - lead$p_enough, needed$max_risk)) {
      sprintf(
        "No rule can be called enough. The best, %s, %s, but that cut fails a check.", label, effect
      )
    } else if (lead$recommended) {
      sprintf("The cheapest option that is enough is %s. It %s, %s.", label, effect, chance)
    } else {
      sprintf(
        "No option is enough with the chance of %s that is asked. The best, %s, %s, %s.",
        format_percent(1 - x$outcome$max_risk, 3), label, effect, chance
      )
    },
    if (lead$recommended) describe_shortfall(x$outlook, lead$label),
    if (lead$recommended && length(others) > 0) {
      sprintf("Also enough: %s.", name_first(format_values(others), 8))
    },
    if (length(worse) > 0) {
      sprintf("Worse than no rule, since risk rises: %s.", name_first(format_values(worse), 8))
    }
  ))
}

describe_option_cut <- function(option, level) {
  shares <- format_reached(c(option$cut, option$lcl, option$ucl))
  if (shares[2] == shares[3]) {
    return(shares[1])
  }
  sprintf("%s (%s interval %s to %s)", shares[1], format_percent(level, 4), shares[2], shares[3])
}

# A stock that grows more slowly than PBR assumes can meet its limit and still be lost.
describe_shortfall <- function(outlook, label) {
  last <- summary(outlook)
  last <- last[last$label == label, ]
  if (last$p_decline > 0.5 && last$p_recovered < 0.5) {
    "That meets the PBR, but the stock probably declines even so."
  }
}

describe_margin <- function(x) {
  if (x$outcome$verdict != "within" && !is_minimum(x) && summary(x$outlook)$p_decline[1] < 0.5) {
    paste(
      "That the stock may hold its own as things are does not change the verdict. PBR keeps a",
      "margin for errors in the inputs and for slower growth, and the projection has none."
    )
  }
}

describe_costs <- function(options) {
  lead <- leading_option(options)
  cost <- function(amount) format_cost(amount, options$cost_unit)
  costs <- options$table$cost
  paste(collapse = " ", c(
    sprintf(
      "The cost is the %s of the gear that an option touches. For %s it is %s.",
      sub("lines", "amount", options$cost_unit), format_values(lead$label), cost(lead$cost)
    ),
    if (lead$moved + lead$removed > 0) {
      sprintf(
        "That option moves %s lines and removes %s.",
        format_number(lead$moved), format_number(lead$removed)
      )
    },
    if (length(costs) > 1) {
      sprintf("The options cost from %s to %s.", format_number(min(costs)), cost(max(costs)))
    }
  ))
}

describe_surveys <- function(x) {
  plans <- split(x$surveys, x$surveys$every)
  yearly <- plans[[1]]
  what <- sprintf(
    "the change of %s under %s", format_percent(yearly$change), format_values(yearly$label)
  )
  what[length(what)] <- "a halving"
  paste(collapse = " ", c(
    sprintf(
      "Take %s of surveys with %s CV of %s.", describe_years(yearly$years[1]),
      if (x$pbr$cv > 0) "today's" else "a", format_number(yearly$cv[1], 2)
    ),
    sprintf(
      "The chance of detecting %s is %s with one a year, and %s with one every %s.", what,
      describe_exceedance(yearly$power), describe_exceedance(plans[[2]]$power),
      describe_years(plans[[2]]$every)
    ),
    if (yearly$power[nrow(yearly)] < 0.8) "So finding no trend would not show safety."
  ))
}
