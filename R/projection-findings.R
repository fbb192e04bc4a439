# A projection in words and readable tables.

#' The outcome of some options, and then what it assumes
#' @param x (`stock_projection`) The projection.
#' @param options (`character`) The labels of the options.
#' @param has_growth (`logical(1)`) Whether to say how the stock was observed to grow.
#' @noRd
describe_projection <- function(x, options, has_growth = TRUE) {
  assumptions <- describe_assumptions(x)
  if (!has_growth && !is.null(result_info(x)$growth)) assumptions <- assumptions[-1]
  c(
    paste(c(describe_best_case(x), describe_outcomes(x, options)), collapse = " "),
    paste(c(assumptions, describe_dependence(x, options)), collapse = " ")
  )
}

projection_tables <- function(x) {
  info <- result_info(x)
  tables <- list(readable_outcome(x))
  names(tables) <- sprintf("The stock in year %d", info$model$years)
  if (!is.null(info$ends)) tables[["How that depends on carrying capacity"]] <- readable_ends(x)
  tables
}

projection_heading <- function(x) {
  info <- result_info(x)
  model <- info$model
  paste(
    sprintf(
      "The stock after %s, in %s runs from %s animals today.", describe_years(model$years),
      format_number(info$n_runs), format_number(round(plain_table(x)$abundance[1]))
    ),
    describe_removals(model$removals)
  )
}

describe_best_case <- function(x) {
  if (result_info(x)$best_case) {
    is_short <- is_minimum(x) || "deaths_abroad" %in% caution_field(cautions_of(x), "type")
    paste(
      if (is_short) "The deaths are a minimum," else "A check of the data has failed,",
      "so this cannot show that the stock is safe."
    )
  }
}

# Where the growth comes from, and what is known of the capacity.
describe_assumptions <- function(x) {
  info <- result_info(x)
  model <- info$model
  has_capacity <- !is.null(info$ends)
  growth <- if (!is.null(info$growth)) {
    unname(growth_fact(info$growth))
  } else {
    sprintf(
      "No trend was given, so healthy growth is assumed: %s a year, before the deaths are taken.",
      if (has_capacity) {
        paste("up to", format_percent(model$r_max, 3))
      } else {
        format_percent(model$r_max / 2, 3)
      }
    )
  }
  c(growth, if (has_capacity) {
    sprintf(
      "It has recovered when it is above %s of its capacity, and no smaller than today.",
      format_percent(model$recovered)
    )
  } else {
    paste(
      "Its carrying capacity was not given, so there is no chance of recovery to give, and any",
      "rise is shown as if there were room for it."
    )
  })
}

describe_luck <- function(sd_growth) {
  if (sd_growth == 0) {
    return("The projection has no ages and no good or bad years, so the future is less certain.")
  }
  paste(
    sprintf("Good and bad years move its growth, with an SD of %s.", format_percent(sd_growth)),
    "The projection has no ages and no lasting change in the sea, so the future is less certain."
  )
}

describe_removals <- function(removals) {
  if (!inherits(removals, "pbr_removals")) {
    return(sprintf("Deaths are a constant %s.", removals))
  }
  rule <- sprintf(
    "Deaths in gear follow the PBR at a recovery factor of %s, from a survey every %s with a %s.",
    format_number(removals$recovery), describe_years(removals$every),
    paste("CV of", format_number(removals$cv))
  )
  describe_bias <- function(text, bias) sprintf(text, format_number(bias[bias != 1]))
  paste(collapse = " ", c(
    rule, describe_bias("The true deaths are %s times those estimated.", removals$deaths_bias),
    describe_bias("Surveys give %s times the true abundance.", removals$abundance_bias)
  ))
}

# As `describe_exceedance()`, for the chance of something good, of which a minimum gives the most.
describe_hope <- function(p, minimum = FALSE) {
  words <- describe_exceedance(p)
  if (!minimum) {
    return(words)
  }
  ifelse(p > 0.99, "unknown", ifelse(p < 0.01, words, paste("at most", words)))
}

describe_outcomes <- function(x, labels) {
  info <- result_info(x)
  last <- info$outcome[match(labels, info$outcome$label), ]
  best <- info$best_case
  stock <- if (best) {
    paste("at best", format_number(round(last$abundance)))
  } else {
    format_estimate(round(last$abundance), round(last$lcl), round(last$ucl), info$model$level)
  }
  outcomes <- sprintf("the stock in year %d is %s", last$year, stock)
  chances <- sprintf("The chance of a decline is %s", describe_exceedance(last$p_decline, best))
  when <- ""
  if (is.null(info$ends)) {
    # With nothing to limit it, a rising stock's last size means little, but its rate does.
    growth <- (last$abundance / plain_table(x)$abundance[1])^(1 / last$year)
    outcomes[growth > 1] <- sprintf(
      "the stock %s %s a year while it has room",
      if (best) "grows by at most" else "probably grows, by about",
      format_percent(growth[growth > 1] - 1)
    )
    chances <- sprintf(
      "The chance that it is smaller in year %d than today is %s", last$year,
      describe_exceedance(last$p_decline, best)
    )
  } else {
    chances <- sprintf("%s, and of recovery %s", chances, describe_hope(last$p_recovered, best))
    years <- last$years_to_recovery
    when <- ifelse(
      years == 0, " It has probably recovered already.",
      sprintf(" Recovery takes about %s.", describe_years(years))
    )
    when[is.na(years) | best] <- ""
  }
  cautions <- cautions_of(x)
  hopeful <- cautions[caution_field(cautions, "type") == "hopeful_cuts"]
  is_hopeful <- last$label %in% unlist(lapply(hopeful, function(one) one$facts$options))
  sprintf(
    "Under %s, %s. %s.%s%s", format_values(last$label), outcomes, chances, when,
    ifelse(is_hopeful, " But that option's cut has failed a check, and may be too large.", "")
  )
}

describe_dependence <- function(x, labels = NULL) {
  info <- result_info(x)
  if (is.null(info$ends)) {
    return(NULL)
  }
  ends <- info$ends[info$ends$label %in% (labels %||% info$ends$label), ]
  sides <- split(ends, rep(1:2, each = nrow(ends) / 2))
  gaps <- as.matrix(abs(sides[[1]][projected_chances] - sides[[2]][projected_chances]))
  worst <- arrayInd(which.max(gaps), dim(gaps))
  values <- format_capacity(vapply(sides, function(side) side[[2]][1], 0), names(ends)[2])
  between <- sprintf(c(
    capacity = "between a capacity of %s and one of %s",
    depletion = "between a stock at %s of it today and one at %s"
  )[[names(ends)[2]]], values[1], values[2])
  if (max(gaps) < 0.1) {
    # With more deaths than the minimum, it may matter more.
    return(if (!info$best_case) {
      sprintf("Carrying capacity matters little: %s, no chance moves by 10 points.", between)
    })
  }
  describe <- list(describe_exceedance, describe_hope)[[worst[2]]]
  chances <- vapply(sides, function(side) side[worst[1], projected_chances[worst[2]]], 0)
  chances <- describe(chances, info$best_case)
  sprintf(
    "The answer depends on carrying capacity: %s, the chance of %s under %s goes from %s to %s.",
    between, c("a decline", "recovery")[worst[2]], format_values(sides[[1]]$label[worst[1]]),
    chances[1], chances[2]
  )
}

format_capacity <- function(values, kind) {
  if (kind == "capacity") format_number(values) else format_percent(values)
}

readable_outcome <- function(x) {
  info <- result_info(x)
  last <- info$outcome
  years <- last$years_to_recovery
  table <- readable_chances(last, info$best_case)
  # No interval of a best case holds the truth.
  if (!info$best_case) {
    known <- function(x) format_known(round(x), last$ucl - last$lcl)
    table$Animals <- known(last$abundance)
    interval <- paste(known(last$lcl), "to", known(last$ucl))
    heading <- paste(format_percent(info$model$level, 4), "interval")
    table <- append(table, rlang::set_names(list(interval), heading), 2)
  }
  if (is.null(info$ends)) {
    table$Recovery <- NULL
    if (any(last$abundance > plain_table(x)$abundance[1])) names(table)[2] <- "Animals, given room"
  } else {
    table[["Years to recovery"]] <- ifelse(
      is.na(years), paste("not within", info$model$years), paste0(at_least(info$best_case), years)
    )
  }
  list2DF(table)
}

readable_ends <- function(x) {
  info <- result_info(x)
  ends <- info$ends[order(match(info$ends$label, info$outcome$label)), ]
  kind <- names(ends)[2]
  heading <- c(capacity = "Capacity", depletion = "Today's share of capacity")[[kind]]
  values <- rlang::set_names(list(format_capacity(ends[[kind]], kind)), heading)
  list2DF(append(readable_chances(ends, info$best_case), values, 1))
}

readable_chances <- function(last, best_case) {
  list(
    Option = last$label,
    Animals = paste0(if (best_case) "at best ", format_number(round(last$abundance))),
    Decline = describe_exceedance(last$p_decline, best_case),
    Recovery = describe_hope(last$p_recovered, best_case)
  )
}
