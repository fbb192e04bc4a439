# A region's stocks in words and readable tables.

#' @export
report_section.regional_assessment <- function(x, ..., labels = NULL) {
  info <- result_info(x)
  fisheries <- as.data.frame(x, what = "fisheries")
  fisheries$stock <- relabel(fisheries$stock, labels)
  sources <- split(info$sources, info$sources$stock)
  each_stock <- lapply(rows_as_lists(ranked_stocks(x)), function(stock) {
    section <- stock_section(x, stock, sources[[stock$stock]], info$by_stock[[stock$stock]])
    replace(section, "title", relabel(stock$stock, labels))
  })
  caption <- "The stocks by verdict, with PBR, the percentage limit and deaths in animals a year"
  new_section(x, "The region's stocks", describe_region(x),
    items = stocks_of_concern(x), doubts = c(region_doubts(x), given_deaths_note),
    notes = c(pbr_note, status_note, describe_verdicts(info$settings)),
    chapter = "summary", references = "wade",
    parts = list(
      new_part("verdicts", tables = rlang::set_names(list(readable_stocks(x)), caption)),
      new_part("deaths", figures = stock_figures(x), tables = if (nrow(fisheries) > 0) {
        list("Each fishery's most serious category" = readable_fisheries(fisheries))
      }),
      new_part("stocks", subsections = each_stock)
    )
  )
}

describe_region <- function(x) {
  counts <- summary(x)
  n <- rlang::set_names(as.list(counts$stocks), counts$verdict)
  c(
    cli::pluralize(
      "Of {sum(counts$stocks)} stock{?s}, {n$exceeds} {?has/have} more deaths than {?its/their} ",
      "limit, the potential biological removal (PBR), and {n$within} {?is/are} within it. The ",
      "verdict is uncertain for {n$uncertain}, and undetermined for {n$undetermined}."
    ),
    paste(collapse = " ", c(
      if (n$undetermined > 0) {
        "An undetermined stock lacks a PBR or an estimate of deaths, and is not known to be safe."
      },
      cli::pluralize(
        "In US law {sum(counts$strategic)} {?is/are} strategic, and {sum(counts$zero_goal)} ",
        "{?is/are} shown to meet the zero mortality rate goal, a tenth of PBR for deaths in gear."
      )
    ))
  )
}

stocks_of_concern <- function(x) {
  stocks <- ranked_stocks(x)
  verdicts <- c(exceeds = "Over the limit, worst first", uncertain = "Uncertain")
  named <- split(format_values(stocks$stock), factor(stocks$verdict, names(verdicts)), drop = TRUE)
  sprintf("%s: %s.", verdicts[names(named)], vapply(named, name_first, "", 20))
}

region_doubts <- function(x) {
  info <- result_info(x)
  accepted <- info$settings$accepted
  c(
    if (!info$has_listed) {
      "The table does not say which stocks are listed, and any that is listed is strategic too."
    },
    if (anyNA(x$year[x$verdict %in% "within"])) {
      "A survey with no year was not checked for its age."
    },
    sprintf(
      "Any failure of the check %s was accepted, for this reason: %s",
      format_values(or_else(known_checks()[names(accepted)], names(accepted))),
      sub("([^.!?])$", "\\1.", accepted)
    )
  )
}

given_deaths_note <- paste(
  "Only the deaths that were given are counted, and those with no CV are taken as exact. A stock",
  "that is within its limit may be over it if many of its deaths go unseen."
)

describe_verdicts <- function(settings) {
  c(
    sprintf(
      paste(
        "A stock exceeds its limit if its estimated deaths do. It is within it if the chance that",
        "they do is at most %s, and no check has failed. Otherwise the verdict is uncertain."
      ),
      format_percent(settings$max_risk, 3)
    ),
    paste(
      "A range of deaths exceeds PBR only if its lower end does, and is within it only if its",
      "upper end is. Its status is that of its upper end."
    ),
    sprintf(
      "The percentage limit is %s%% of abundance. It is for comparison, and sets no verdict.",
      format_number(settings$limit_percent)
    )
  )
}

#' Deaths as they were stated: `"3"`, `"at least 3"`, `"1 to 3"`, or `NA`
#' @param rows (`list` or `data.frame`) Has `deaths`, `least_deaths` and `minimum`.
#' @noRd
format_stated_deaths <- function(rows) {
  most <- format_number(rows$deaths)
  least <- format_number(pmin(rows$least_deaths, rows$deaths))
  text <- ifelse(least == most, most, paste(least, "to", most))
  text <- ifelse(rows$minimum, paste0(at_least(TRUE), least), text)
  replace(as.character(text), is.na(known_deaths(rows$deaths, rows$minimum)), NA)
}

readable_stocks <- function(x) {
  stocks <- ranked_stocks(x)
  shown <- unname(lapply(rows_as_lists(stocks), format_stock))
  number <- function(x) replace(format_number(x), is.na(x), NA)
  answer <- function(x, words) or_else(words[2 - x], "Unknown")
  table <- list2DF(list(
    Stock = stocks$stock, PBR = vapply(shown, `[[`, "", "limit"),
    percent = number(stocks$percent_limit), Deaths = vapply(shown, `[[`, "", "deaths"),
    Strategic = answer(stocks$strategic, c("Yes", "No")),
    "Zero goal" = answer(stocks$zero_goal, c("Met", "Not met")),
    Verdict = upper_first(stocks$verdict)
  ))
  info <- result_info(x)
  names(table)[3] <- sprintf("%s%% limit", format_number(info$settings$limit_percent))
  if (!info$has_listed) names(table)[5] <- "Strategic by deaths"
  table
}

readable_fisheries <- function(fisheries) {
  category <- fisheries$category
  is_floor <- fisheries$minimum & !is.na(category)
  list2DF(list(
    Fishery = fisheries$source,
    Category = replace(category, is_floor, paste(category[is_floor], "or worse")),
    "The stock that sets it" = fisheries$stock,
    "Share of its PBR" = format_share(fisheries$share_of_pbr)
  ))
}

format_share <- function(share) {
  replace(format_percent(share), is.na(share), NA)
}

# As many figures as it takes for each name to be legible.
stock_figures <- function(x) {
  rows <- order(-x$ratio, na.last = NA)
  n_pages <- ceiling(length(rows) / 45)
  pages <- split(rows, ceiling(seq_along(rows) * n_pages / length(rows)))
  rlang::set_names(lapply(pages, function(rows) plot(x[rows, ])), paste0(
    "Deaths against PBR, for the stocks that have both",
    if (n_pages > 1) sprintf(" (%d of %d)", seq_len(n_pages), n_pages)
  )[seq_len(n_pages)])
}

#' @param stock (`list`) Its row of the result.
#' @param sources (`data.frame`) Its sources.
#' @param cautions (`list`) Its own cautions.
#' @inheritParams of_stocks
#' @noRd
stock_section <- function(x, stock, sources, cautions) {
  settings <- result_info(x)$settings
  finding <- c(
    paste(collapse = " ", c(
      sprintf("Verdict: %s.", stock$verdict), stock$reason,
      describe_stock_limit(stock, settings$limit_percent),
      describe_stock_deaths(stock, settings$level), describe_gear_deaths(stock, sources)
    )),
    describe_status(stock, stock$listed, sources)
  )
  # The finding says as much of a lone source, and no check can harm a stock that has no verdict.
  is_said <- names(cautions) == "minimum" & nrow(sources) == 1
  cautions <- cautions[!is_said & stock$verdict != "undetermined"]
  has_table <- any(sources$is_fishery) && nrow(sources) > 1
  new_part("stocks", finding, cautions = cautions, tables = if (has_table) {
    list("Deaths a year by source" = readable_stock_sources(sources, stock$pbr))
  })
}

describe_stock_limit <- function(stock, limit_percent) {
  about <- c(
    if (!is.na(stock$cv)) paste("CV", format_number(stock$cv, 2)),
    if (is.na(stock$year)) "year not given" else paste("surveyed in", stock$year)
  )
  c(
    if (!is.na(stock$abundance)) {
      sprintf("The abundance is %s (%s).", format_number(stock$abundance), toString(about))
    } else if (!is.na(stock$n_min)) {
      sprintf("Only a minimum abundance was given (%s).", about[length(about)])
    },
    if (!is.na(stock$pbr)) {
      sprintf(
        "PBR is %s a year, from a minimum of %s, a greatest increase of %s and a %s.",
        format_stock(stock)$limit, format_number(stock$n_min), format_percent(stock$r_max, 3),
        paste("recovery factor of", format_number(stock$recovery))
      )
    },
    if (!is.na(stock$percent_limit)) {
      sprintf(
        "The %s%% limit is %s.", format_number(limit_percent), format_number(stock$percent_limit)
      )
    },
    describe_share_of_time(stock$share_of_time)
  )
}

describe_stock_deaths <- function(stock, level) {
  shown <- format_stock(stock, level)
  if (is.na(shown$deaths)) {
    return(NULL)
  }
  is_range <- !stock$minimum && stock$least_deaths < stock$deaths
  bound <- if (is_range) "up to " else at_least(stock$minimum)
  c(
    sprintf("Yearly deaths are %s.", shown$deaths),
    if (isTRUE(stock$ratio > 0)) sprintf("That is %s%s times PBR.", bound, shown$ratio)
  )
}

#' A stock's deaths as they were stated, with its limit and their ratio, as from `format_against()`
#' @param level (`numeric(1)` or `NULL`) The level of the interval, or `NULL` to leave that out.
#' @inheritParams stock_section
#' @noRd
format_stock <- function(stock, level = NULL) {
  least <- min(stock$least_deaths, stock$deaths)
  is_point <- isTRUE(least == stock$deaths)
  most <- if (stock$minimum) least else stock$deaths
  ucl <- if (is_point) stock$ucl else NA
  shown <- format_deaths(most, stock$lcl, ucl, stock$pbr, level %||% 0.95, stock$minimum)
  if (is.null(level)) shown$deaths <- sub(" [(].*", "", shown$deaths)
  if (!is_point && !stock$minimum) shown$deaths <- paste(format_number(least), "to", shown$deaths)
  if (is.na(known_deaths(stock$deaths, stock$minimum))) shown$deaths <- NA_character_
  if (is.na(stock$pbr)) shown$limit <- NA_character_
  shown
}

describe_gear_deaths <- function(stock, sources) {
  if (!isTRUE(stock$deaths > 0) || is.na(stock$gear_deaths)) {
    return(NULL)
  }
  gear <- sources[sources$gear, ]
  total <- c(lapply(gear[c("deaths", "least_deaths")], sum), minimum = any(gear$minimum))
  if (all(sources$gear)) {
    "All are in gear."
  } else {
    sprintf("Those in gear are %s.", format_stated_deaths(total))
  }
}

readable_stock_sources <- function(sources, pbr) {
  sources <- sources[order(-sources$deaths), ]
  known <- known_deaths(sources$deaths, sources$minimum)
  list2DF(list(
    Source = sources$source, Deaths = format_stated_deaths(sources),
    CV = replace(sources$cv, !varies(sources), NA),
    "Share of PBR" = format_shares(lapply(known, format_against, pbr)), Category = sources$category
  ))
}
