# What `print()` and `summary()` show of an assessment.

#' The answers to a manager's questions, in order, as paragraphs
#' @param x (`stock_assessment`) The assessment.
#' @noRd
assessment_findings <- function(x) {
  options <- x$options
  # An assessment that looks ahead is long, so each answer starts with its question.
  answer <- function(question, text) {
    if (!is.null(x$outlook) && length(text) > 0) text[1] <- paste(question, text[1])
    unname(text)
  }
  c(
    answer("Is there a problem?", describe_deaths(x)),
    describe_cut(x$outcome, length(standing_blocks(x)) > 0), describe_checks(x),
    if (!is.null(options)) {
      choice <- c(describe_choice(x), credit_fact(options$credit))
      answer("Which rule is enough?", paste(choice, collapse = " "))
    },
    describe_status(x$outcome, x$listed, x$sources),
    if (!is.null(options)) answer("What does it cost?", describe_costs(options)),
    if (!is.null(x$outlook)) {
      outlook <- c(describe_projection(x$outlook, leading_labels(x)), describe_margin(x))
      answer("What happens to the stock?", outlook)
    },
    answer("How would we know?", c(describe_monitoring(x), describe_uncertainty(x)))
  )
}

describe_monitoring <- function(x) {
  c(
    if (!is.null(x$surveys)) describe_surveys(x),
    if (!is.null(x$photos)) describe_photo_effort(x$photos)
  )
}

# Without an estimate of deaths above 0, there is no uncertainty in it to share out.
describe_uncertainty <- function(x) {
  if (!is_minimum(x) && x$outcome$ucl > 0) describe_main_input(x$inputs, x$outcome)
}

#' The tables behind the findings, with headers in words, named by their captions
#' @inheritParams assessment_findings
#' @noRd
readable_assessment <- function(x) {
  outcome <- x$outcome
  tables <- list(
    "Deaths against their limits" = list2DF(list(
      Measure = c("Deaths a year, against PBR", "As a percentage of abundance"),
      Estimate = c(outcome$deaths, outcome$percent), Limit = c(outcome$pbr, outcome$limit_percent),
      "Chance of exceeding it" = describe_exceedance(
        c(stated_chance(outcome), stated_chance(outcome, "_percent")), is_minimum(x)
      )
    )),
    "Checks" = readable_checks(x),
    "Deaths a year by source" = if (nrow(x$sources) > 1) readable_sources(x),
    "Potential biological removal" = rlang::set_names(x$pbr, c(
      "Abundance", "CV", "Minimum abundance", "Greatest increase", "Recovery factor", "PBR",
      "Share of time"
    ))[c(1:5, if (x$pbr$share_of_time < 1) 7, 6)],
    "Which input matters most" = readable_inputs(x$inputs)
  )
  monitoring <- list(
    "Surveys to detect a change" = if (!is.null(x$surveys)) {
      data.frame(Case = x$surveys$label, readable_trend_power(x$surveys), check.names = FALSE)
    },
    "Photo effort to detect the cut" = if (!is.null(x$photos)) readable_photo_effort(x$photos)
  )
  Filter(Negate(is.null), c(
    tables, if (!is.null(x$options)) comparison_tables(x$options),
    if (!is.null(x$outlook)) projection_tables(x$outlook), monitoring
  ))
}

readable_inputs <- function(inputs) {
  cut <- inputs$cut_if_known
  list2DF(list(
    Input = sub("^the ", "", describe_inputs(inputs$input)),
    Estimate = format_number(inputs$estimate), CV = inputs$cv,
    "Share of uncertainty" = format_percent(inputs$share),
    "Cut if known exactly" = replace(format_cut(cut), cut == 1, "None is enough")
  ))
}

readable_sources <- function(x) {
  sources <- x$sources
  least <- ifelse(sources$minimum, at_least(TRUE), "")
  width <- replace(sources$ucl - sources$lcl, sources$minimum, NA)
  interval <- paste(format_known(sources$lcl, width), "to", format_known(sources$ucl, width))
  shown <- Map(format_against, sources$deaths, x$outcome$pbr, width)
  share <- format_shares(shown)
  table <- list(
    Source = sources$source, "In gear" = ifelse(sources$gear, "Yes", "No"),
    Years = describe_period(sources), Deaths = paste0(least, vapply(shown, `[[`, "", "deaths")),
    Interval = replace(interval, sources$minimum | is.na(sources$ucl), ""),
    "Share of PBR" = replace(paste0(least, share), is.na(share), NA), Category = sources$category
  )
  names(table)[names(table) == "Interval"] <- paste(format_percent(x$level, 4), "interval")
  list2DF(table)
}
