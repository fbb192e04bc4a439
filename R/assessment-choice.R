# An assessment's options and surveys, in words, a table and a plot.

describe_choice <- function(x) {
  lead <- leading_option(x$options)
  doubt <- needed_cuts(x)$doubt
  label <- format_values(lead$label)
  effect <- sprintf("cuts entanglement by %s", describe_option_cut(lead))
  chance <- sprintf("and its chance of being enough is %s", describe_hope(lead$p_enough))
  others <- setdiff(x$options$label[x$options$enough], lead$label)
  worse <- x$options$label[x$options$cut < -1e-9]
  paste(collapse = " ", c(
    if (x$outcome$verdict == "within") {
      "No new rule is needed."
    } else if (!is.null(doubt)) {
      c(doubt, sprintf("The strongest option, %s, %s.", label, effect))
    } else if (lead$recommended) {
      sprintf("The cheapest option that is enough is %s. It %s, %s.", label, effect, chance)
    } else {
      sprintf(
        "No option is enough with the chance of %s that is asked. The best, %s, %s, %s.",
        format_percent(1 - x$outcome$max_risk, 3), label, effect, chance
      )
    },
    if (lead$recommended && length(others) > 0) {
      sprintf("Also enough: %s.", name_first(format_values(others), 8))
    },
    if (lead$recommended) describe_shortfall(x$outlook, lead$label),
    if (length(worse) > 0) {
      sprintf("Worse than no rule, since risk rises: %s.", name_first(format_values(worse), 8))
    }
  ))
}

describe_option_cut <- function(option) {
  percent <- function(share) format_percent(round(share, 3), 3)
  span <- sprintf(" (%s to %s)", percent(option$lcl), percent(option$ucl))
  paste0(percent(option$cut), ifelse(percent(option$lcl) == percent(option$ucl), "", span))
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
  if (x$outcome$verdict != "within" && !x$lower_bound && summary(x$outlook)$p_decline[1] < 0.5) {
    paste(
      "That the stock may hold its own as things are does not change the verdict. PBR keeps a margin",
      "for errors in the inputs and for slower growth, and the projection has none."
    )
  }
}

describe_costs <- function(options) {
  lead <- leading_option(options)
  paste(collapse = " ", c(
    sprintf(
      "The cost of %s is %s, as the value of the gear that it touches.",
      format_values(lead$label), format_number(lead$cost)
    ),
    if (lead$moved + lead$removed > 0) {
      sprintf(
        "The gear moved comes to %s, and the gear removed to %s.",
        format_number(lead$moved), format_number(lead$removed)
      )
    },
    if (nrow(options) > 1) sprintf("The options cost %s.", format_span(options$cost))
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
    if (yearly$power[nrow(yearly)] < 0.8) "So finding no trend would not show that the stock is safe."
  ))
}

readable_options <- function(x) {
  options <- x$options
  doubtful <- x$outcome$cut_is_enough && !is.null(needed_cuts(x)$doubt)
  list2DF(list(
    Option = options$label, Cut = describe_option_cut(options),
    "Chance of being enough" = describe_hope(options$p_enough, doubtful),
    Enough = ifelse(options$enough, "yes", if (doubtful) "not shown" else "no"),
    Moved = options$moved, Removed = options$removed, Cost = options$cost
  ))
}

plot_assessment_options <- function(x) {
  options <- x$options[order(x$options$cost), ]
  labels <- sprintf("%s\n(cost %s)", options$label, format_number(options$cost))
  options$label <- factor(labels, rev(labels))
  kinds <- c("Enough", "Not shown to be enough")
  options$kind <- kinds[2 - options$enough]
  stated <- x$outcome$cut_is_enough && !is_undecided(x$outcome)
  ggplot2::ggplot(options, ggplot2::aes(.data$cut, .data$label, colour = .data$kind)) +
    ggplot2::geom_vline(xintercept = 0, colour = "grey60") +
    ggplot2::geom_vline(xintercept = x$outcome$cut[stated], linetype = "dashed") +
    ggplot2::geom_pointrange(ggplot2::aes(xmin = .data$lcl, xmax = .data$ucl)) +
    scale_levels(2, "colour", name = NULL, limits = kinds) +
    ggplot2::scale_x_continuous("Cut in entanglement", labels = format_percent) +
    ggplot2::labs(y = NULL, subtitle = if (stated) {
      sprintf("Dashed line: the cut needed, %s%s.", at_least(x$lower_bound), format_cut(x$outcome$cut))
    }) +
    theme_cetastat()
}
