# An assessment as one argument: the decision on the first page, and then a part of each chapter
# that shows what the decision rests on.

#' @export
report_section.stock_assessment <- function(x, ..., labels = NULL) {
  x <- open_assessment(x)
  deaths <- deaths_of(x)
  stock <- deaths$inputs$abundance
  size <- size_part(stock, x$pbr, x$outcome$limit_percent, x$level)
  section <- new_section(x, "Stock assessment", c(state_verdict(x$outcome), describe_checks(x)),
    items = c(size$finding[1], decision_figures(x)),
    subsections = list(
      new_part("summary", describe_status(x$outcome, x$listed, x$sources), title = "Status"),
      rule_part(x, labels)
    ),
    doubts = decision_doubts(x), notes = c(pbr_note, status_note, mortality_notes),
    chapter = "summary", references = "wade",
    parts = list(
      checks_part(x), size, trend_part(deaths), series_part(deaths),
      deaths_part(x, labels), options_part(x, labels), outlook_part(x), monitoring_part(x)
    )
  )
  # A note stands beside the figure that it is about, or else in the appendix.
  placed <- unlist(lapply(section$parts, `[[`, "remarks"))
  section$notes <- c(section$notes, setdiff(section$remarks, placed))
  replace(section, "remarks", list(character()))
}

state_verdict <- function(outcome) {
  verdict <- c(exceeds = "over the limit", uncertain = "uncertain", within = "within the limit")
  sprintf("Verdict: %s. %s", verdict[[outcome$verdict]], describe_verdict(outcome))
}

# The deaths, their limit and the cut, each as an item of the first page's list.
decision_figures <- function(x) {
  outcome <- x$outcome
  minimum <- is_minimum(x)
  shown <- format_deaths(outcome$deaths, outcome$lcl, outcome$ucl, outcome$pbr, x$level, minimum)
  chance <- describe_exceedance(stated_chance(outcome))
  record <- if (length(unique(describe_period(x$sources)[x$sources$gear])) > 1) {
    "The records of deaths in gear cover different years."
  } else {
    describe_record(x$sources)
  }
  deaths <- c(sprintf("Yearly deaths are %s.", shown$deaths), record)
  limit <- c(
    sprintf("Their limit, the potential biological removal (PBR), is %s.", shown$limit),
    sprintf("Deaths are %s%s times the limit.", at_least(minimum), shown$ratio),
    if (!minimum) {
      sprintf("The chance that they exceed it is %s.", chance)
    } else if (outcome$verdict == "within") {
      sprintf("If no case was missed, the chance that they exceed it is %s.", chance)
    }
  )
  items <- vapply(list(deaths, limit), paste, "", collapse = " ")
  c(
    as_fact(items, "deaths", c(outcome[c("deaths", "lcl", "ucl", "pbr")], minimum)),
    describe_cut(outcome, length(standing_blocks(x)) > 0)
  )
}

# The option that the first page sets out. A stock that is within its limit needs none.
featured_option <- function(x) {
  if (!is.null(x$options) && x$outcome$verdict != "within") leading_option(x$options)
}

rule_part <- function(x, labels) {
  option <- featured_option(x)
  rules <- if (!is.null(option)) x$options$rules[[option$label]]
  choice <- if (x$outcome$verdict == "within") {
    "No new rule is needed to keep deaths within the limit."
  } else if (is.null(option)) {
    "This assessment was given no options to judge, so it recommends none."
  } else if (option$recommended) {
    describe_choice(x, subject = "It", sprintf(
      "Option %s is recommended, as the %s that is shown to be enough.",
      format_values(option$label),
      if (sum(x$options$table$enough, na.rm = TRUE) > 1) "cheapest one" else "only one"
    ))
  } else if (length(standing_blocks(x)) > 0) {
    could_do <- is_acceptable(1 - x$options$table$p_enough, x$outcome$max_risk)
    describe_choice(x, c(
      "No option is recommended, because a check has failed.",
      if (!any(could_do, na.rm = TRUE)) "None would be shown to be enough even if it had passed."
    ))
  } else {
    paste("No option is recommended.", describe_choice(x))
  }
  contents <- if (length(rules) > 0) sprintf("Option %s consists of:", format_values(option$label))
  items <- readable_rules(rules, labels)
  is_counted <- grepl(" in [0-9]+ (cell|polygon)| in cells .* and [0-9]+ more", items)
  items[is_counted] <- paste(items[is_counted], "The map of the options shows where it cuts risk.")
  new_part("summary", paste(c(choice, contents), collapse = " "),
    items = items, title = "The recommended rule"
  )
}

#' What the decision rests on without having shown it. Warnings are listed before these.
#' @inheritParams assessment_findings
#' @noRd
decision_doubts <- function(x) {
  checks <- checks_table(x)
  unchecked <- sub("^(.)", "that \\L\\1", checks$check[checks$status == "not checked"], perl = TRUE)
  option <- featured_option(x)
  c(
    if (length(unchecked) > 0) sprintf("It was not checked %s.", join_words(unchecked, "or")),
    if (all(x$sources$gear)) {
      paste(
        "Only the deaths in gear that were given are counted. Any others that people cause, such",
        "as those from vessel strikes, count against the same limit."
      )
    },
    if (x$pbr$share_of_time < 1) {
      "The stock spends part of its time in other waters, and its deaths there are not counted."
    },
    if (!isTRUE(x$outcome$strategic)) {
      paste(
        "The stock is taken not to be listed as endangered, threatened or depleted. If it is",
        "listed, it is strategic whatever its deaths."
      )
    },
    if (isTRUE(x$listed) && x$pbr$recovery > 0.1) {
      sprintf(
        "The recovery factor is %s. For an endangered stock it is usually 0.1, making PBR %s.",
        format_number(x$pbr$recovery), format_number(x$pbr$pbr * 0.1 / x$pbr$recovery)
      )
    },
    if (isTRUE(option$enough)) {
      "The rule may fall short if it works less well, or is obeyed less, than is stated above."
    },
    if (!is.null(option)) credit_fact(x$options$credit), describe_uncertainty(x)
  )
}

checks_part <- function(x) {
  finding <- paste(
    "These checks look for signs that the abundance is too high, or the deaths too low. While one",
    "has failed, and that has not been accepted, the stock cannot be cleared. A check that was not",
    "made is no evidence either way."
  )
  new_part("checks", finding, tables = list("What was checked" = readable_checks(x)))
}

trend_part <- function(deaths) {
  growth <- deaths$growth
  if (!is.null(growth)) {
    finding <- growth_fact(growth$estimate)
    finding[] <- paste(c(finding, describe_growth_limits(growth)), collapse = " ")
    new_part("trend", finding, cautions = notes_among(growth$cautions))
  }
}

describe_growth_limits <- function(growth) {
  ends <- growth$limits %||% if (growth$cv > 0) {
    stats::quantile(with_seed(1L, draw_uncertain(growth, 1e5)), interval_probs(0.95))
  }
  c(
    if (!is.null(ends)) {
      sprintf(
        "The 95%% interval runs from %s to %s.", describe_change(ends[1] - 1),
        describe_change(ends[2] - 1)
      )
    },
    sprintf("The trend runs up to %s.", format_years(growth$year))
  )
}

series_part <- function(deaths) {
  series <- deaths$surveyed$series$table
  if (!is.null(series)) {
    table <- data.frame(
      Year = format_years(series$year), Abundance = series$estimate, CV = signif(series$cv, 2)
    )
    new_part("trend",
      tables = list("Abundance by year" = as_fact(table, "series", series$estimate)),
      is_fallback = TRUE
    )
  }
}

#' @inheritParams assessment_findings
#' @inheritParams write_report
#' @noRd
deaths_part <- function(x, labels) {
  deaths <- deaths_of(x)
  outcome <- x$outcome
  minimum <- is_minimum(x)
  waters <- quoted_places(waters_of(deaths))
  chance <- describe_exceedance(stated_chance(outcome, "_percent"), minimum)
  by_year <- deaths_by_year(x, labels)
  # With one source, that table would only repeat the first page.
  by_source <- if (nrow(x$sources) > 1 || is.null(by_year)) readable_sources(x)
  each_source <- function(table) as_fact(table, "source", !!!x$sources$deaths)
  new_part("deaths",
    c(
      if (nzchar(waters)) sprintf("The deaths are those in %s.", waters), death_input_facts(deaths),
      if (!minimum && stated_chance(outcome) > outcome$p_exceed + 0.05) exact_chance_note,
      percent_fact(outcome$percent, outcome$limit_percent, x$pbr$abundance, chance, minimum),
      if (outcome$cut > 0) rounding_fact()
    ),
    figures = list(
      "The range of yearly deaths that the data allow, against PBR" = plot(x, "deaths"),
      "How the chance of exceeding PBR falls as the deaths in gear are cut" =
        if (outcome$verdict != "within" && outcome$cut_is_enough) plot(x, "cut")
    ),
    tables = list(
      "Mean deaths a year by source, with each fishery's category" = each_source(by_source),
      "Deaths by year and source, in the years that the assessment uses" = each_source(by_year)
    ),
    cautions = notes_among(deaths$cautions)
  )
}

exact_chance_note <- paste(
  "The chance of exceeding a limit is worked out cautiously, from exact confidence limits. That",
  "makes it higher than the estimate of deaths alone would suggest."
)

#' A row for each year and a column for each source, or `NULL` if no source has a yearly record
#'
#' A year's cases are scaled as their total is, so a column's mean is that source's deaths a year. A
#' source that was given only as a total has that mean in each of its years, and says so.
#'
#' @inheritParams deaths_part
#' @noRd
deaths_by_year <- function(x, labels) {
  deaths <- deaths_of(x)
  records <- lapply(deaths$inputs[deaths$sources$cases], function(cases) cases$series$table)
  years <- unlist(lapply(records, `[[`, "year"))
  if (length(years) == 0) {
    return(NULL)
  }
  totals <- x$sources[lengths(records) == 0 & !is.na(x$sources$last), ]
  years <- sort(unique(c(years, unlist(Map(seq, totals$first, totals$last)))))
  columns <- lapply(seq_along(records), function(i) {
    source <- x$sources[i, ]
    record <- records[[i]]
    least <- at_least(source$minimum)
    if (is.null(record)) {
      is_outside <- (years < source$first | years > source$last) %in% TRUE
      return(ifelse(is_outside, NA, paste0(least, format_number(source$deaths), " on average")))
    }
    yearly <- without_nan(record$estimate * source$deaths / mean(record$estimate))
    is_estimate <- identical(deaths$inputs[[deaths$sources$cases[i]]]$counts, "all")
    paste0(least, format_number(yearly, 3 - is_estimate))[match(years, record$year)]
  })
  names(columns) <- relabel_quoted(paste("Deaths", from_source(x$sources)), labels)
  list2DF(c(list(Year = years), columns))
}

options_part <- function(x, labels) {
  options <- x$options
  if (!is.null(options)) {
    finding <- c(
      if (isTRUE(featured_option(x)$recommended)) describe_unchosen(options),
      if (is.null(featured_option(x))) credit_fact(options$credit),
      if (any(options$table$priced) || !is.null(options$grid)) describe_costs(options)
    )
    comparison_part(options, finding, labels, defined = featured_option(x)$label)
  }
}

outlook_part <- function(x) {
  if (!is.null(x$outlook)) {
    part <- projection_part(x$outlook, leading_labels(x))
    replace(part, "finding", list(c(part$finding, describe_margin(x))))
  }
}

monitoring_part <- function(x) {
  inputs <- if (any(x$inputs$cv > 0) && x$outcome$cut > 0 && any(x$inputs$cut_if_known < 1)) {
    readable_inputs(x$inputs[x$inputs$cv > 0, ])[c("Input", "CV", "Cut if known exactly")]
  }
  photos <- if (any(x$photos$feasible)) readable_photo_effort(x$photos)
  new_part("monitoring", describe_monitoring(x),
    tables = list(
      "Photo effort to detect the cut" = photos,
      "What would be gained by knowing each input better" = inputs
    ),
    notes = c(if (!is.null(x$surveys)) trend_power_note, if (!is.null(x$photos)) scar_power_notes),
    references = c(if (!is.null(x$surveys)) "gerrodette", if (!is.null(x$photos)) "derville")
  )
}
