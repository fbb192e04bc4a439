# An assessment's options, in words.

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
