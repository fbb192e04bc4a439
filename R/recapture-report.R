#' @export
report_section.recapture_abundance <- function(x, ...) {
  part <- recapture_part(x)
  new_section(x, "Abundance from photo-identification", part$finding, part$figures, part$tables,
    notes = recapture_notes(result_info(x)$open),
    chapter = "size", references = c("schwarz", "pace")
  )
}

#' What the abundance adds to a report, whether it is given alone or by its fit
#' @param x (`recapture_abundance`) The abundance.
#' @noRd
recapture_part <- function(x) {
  info <- result_info(x)
  rows <- abundance_rows(x)
  table <- plain_table(x)
  table$occasion <- format_years(table$occasion)
  last <- last_surveyed(rows$occasions)
  peak <- which.max(table$abundance[seq_len(last)])
  is_dated <- is_calendar_year(rows$occasions$time)
  year <- if (is_dated) floor(rows$occasions$time[last])
  latest <- abundance_fact(table[last, ], info$level, year)
  counts <- c("abundance", "lcl", "ucl")
  series <- table$abundance[rows$occasions$surveyed]
  of_series <- function(statement) as_fact(statement, "series", series)
  table[counts] <- round(table[counts])
  highest <- if (info$open && peak < last) {
    top <- table[peak, ]
    size <- format_estimate(top$abundance, top$lcl, top$ucl, info$level)
    sprintf("Its peak was %s, in %s%s.", size, if (is_dated) "" else "occasion ", top$occasion)
  }
  names(table)[names(table) == "seen"] <- "animals_seen"
  if (is_dated && !anyDuplicated(floor(rows$occasions$time))) names(table)[1] <- "year"
  new_part("size", c(latest, of_series(highest)),
    figures = list("Animals alive, and those seen" = of_series(plot(x))),
    tables = list("Animals alive, seen or not" = if (nrow(table) > 1) of_series(table))
  )
}

#' @export
report_section.deaths_by_cause <- function(x, ..., labels = NULL, results = list()) {
  table <- plain_table(x)
  each_source <- function(exhibit) as_fact(exhibit, "source", !!!x$deaths[x$kind != "natural"])
  new_section(x, "Deaths by cause",
    finding = paste(describe_split(x), collapse = " "),
    figures = list("Deaths a year, by cause" = each_source(plot(x))),
    tables = list(
      "Deaths a year, by cause" = each_source(table[c("source", "deaths", "lcl", "ucl")]),
      "Deaths by year and source, with each year split in the same shares" =
        causes_by_year(x, results, labels),
      "The carcasses of known cause" = data.frame(
        Cause = x$source, Carcasses = x$carcasses,
        "Counts against the limit" = ifelse(x$kind == "natural", "No", "Yes"), check.names = FALSE
      )
    ),
    notes = c(
      word_cautions(caution("carcasses_alike")),
      "Natural deaths do not count against the limit. Leaving for good counts as dying."
    ),
    chapter = "deaths", references = "pace"
  )
}

#' The deaths that count against the limit, with a row for each year and a column for each cause
#'
#' The result keeps only their means, so this is `NULL` unless its fit is in the report too.
#'
#' @param x (`deaths_by_cause`) The deaths.
#' @param results (`list`) All the results of the report.
#' @inheritParams write_report
#' @noRd
causes_by_year <- function(x, results, labels) {
  info <- result_info(x)
  is_its_fit <- function(fit) inherits(fit, "recapture_fit") && origin_of_fit(fit) %in% info$origin
  fit <- Find(is_its_fit, results)
  starts <- if (!is.null(fit)) floor(session_table(recapture_spec_of(fit)$histories)$time)
  starts <- starts[-length(starts)]
  if (!is_calendar_year(info$years) || !all(info$years %in% starts)) {
    return(NULL)
  }
  deaths <- colMeans(recapture_draws(fit, "deaths"))
  yearly <- vapply(info$years, function(year) sum(deaths[starts == year]), 0)
  counted <- plain_table(x)[x$kind != "natural", ]
  columns <- lapply(counted$deaths, function(mean) format_number(mean * yearly / mean(yearly), 2))
  names(columns) <- relabel_quoted(paste("Deaths from", format_values(counted$source)), labels)
  list2DF(c(list(Year = info$years), columns))
}

#' @export
report_section.recapture_check <- function(x, ...) {
  defined <- sum(!is.na(x$p_value))
  poor <- x$statistic[is_poor_check(x)]
  new_section(x, "Does the mark-recapture model fit?",
    finding = c(
      sprintf(
        "Histories simulated from the model resemble the observed ones in %d of %d checks.",
        defined - length(poor), defined
      ),
      if (length(poor) > 0) sprintf("They differ in: %s.", toString(poor))
    ),
    figures = if (defined > 0) list("Observed and simulated statistics" = plot(x)) else list(),
    tables = list("Posterior predictive checks" = plain_table(x)[-1]),
    notes = "A check fails if under 5% of simulations reach the observed value, from either side.",
    chapter = "diagnostics"
  )
}

#' @export
report_section.detected_share <- function(x, ...) {
  new_section(x, "Deaths that are found",
    finding = describe_detected(x), figures = list("The share of deaths found" = plot(x)),
    notes = "The deaths are from every cause, and include animals that left for good.",
    chapter = "deaths", references = "pace"
  )
}

#' @export
report_section.capture_histories <- function(x, ...) {
  counts <- summary(x)
  counts$occasion <- format_years(counts$occasion)
  new_section(x, "Capture histories",
    finding = describe_histories(upgrade_result(x)),
    figures = list("Animals identified on each occasion" = plot(x)),
    tables = list("Sightings by occasion" = counts),
    notes = "An animal counts once on an occasion, however often it was seen then.",
    chapter = "diagnostics"
  )
}

#' @export
report_section.recapture_fit <- function(x, ..., labels = NULL) {
  spec <- recapture_spec_of(x)
  abundance <- recapture_abundance(x)
  part <- recapture_part(abundance)
  has_all <- function(stem) sum(kept_nodes(x)$stem == stem) == max(nrow(abundance) - 1, 1)
  survival <- if (has_all("survival")) as_uncertain(x, "x", quantity = "survival")
  model <- sub("^(\\w+ ?~)", "the model has \\1", trimws(describe_recapture(x)))
  model <- formula_words(model, c(labels, id = "animal"))
  section <- new_section(x, "The photo-identification study",
    finding = c(
      part$finding,
      if (!is.null(survival)) {
        sprintf("Yearly survival averaged %s.", format_estimate(
          survival$estimate, survival$limits[1], survival$limits[2], 0.95
        ))
      },
      paste("The study has", describe_histories(spec$histories)[1])
    ),
    figures = c(part$figures, if (!is.null(survival)) list("Survival" = plot(x, "survival"))),
    tables = part$tables,
    diagnostics = list("Posterior estimates" = readable_posterior(x, labels)),
    cautions = checked_cautions(x),
    notes = c(paste0(upper_first(model), "."), recapture_notes(spec$open)),
    chapter = "size", references = c("schwarz", "pace"),
    parts = list(if (has_all("deaths")) all_deaths_part(x))
  )
  c(section, list(models = unname(spec$text)))
}

all_deaths_part <- function(fit) {
  sessions <- session_table(recapture_spec_of(fit)$histories)
  deaths <- summarise_draws(recapture_draws(fit, "deaths"), 0.95)
  deaths <- round(deaths[c("estimate", "lcl", "ucl")])
  occasion <- format_years(sessions$occasion)
  table <- data.frame(occasion = occasion[-length(occasion)], until = occasion[-1], deaths)
  if (is_calendar_year(sessions$occasion)) names(table)[1] <- "year"
  finding <- paste(
    "The photographs also show how many animals died between one survey and the next. These are",
    "the deaths from every cause and in all waters, whether or not a carcass was found."
  )
  new_part("deaths", finding, tables = list("All deaths, by year" = table), title = "All deaths")
}
