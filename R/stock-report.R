#' @export
report_section.pbr_limit <- function(x, ...) {
  table <- plain_table(x)
  finding <- if ("stock" %in% names(x)) {
    cli::pluralize(
      "The potential biological removal is known for {sum(!is.na(x$pbr))} of {nrow(x)} stock{?s}."
    )
  } else {
    size <- sprintf(
      "It rests on an abundance of %s, with a CV of %s, whose year is not recorded with the limit.",
      format_number(x$abundance), format_number(x$cv, 2)
    )
    table <- table[intersect(c("pbr", "percent_limit"), names(table))]
    limit <- sprintf(
      "The limit on deaths that people cause (PBR) is %s animals a year.", format_number(x$pbr)
    )
    c(limit_fact(x, limit), as_fact(size, "abundance", c(x$abundance, x$cv)))
  }
  table <- list(as_fact(table, "limit", limit_key(x)))
  names(table) <- paste("PBR, in animals a year.", result_info(x)$heading[-1])[1]
  new_section(x, "Potential biological removal", finding,
    tables = table, notes = pbr_note, chapter = "size", references = "wade"
  )
}

pbr_note <- paste(
  "The potential biological removal (PBR) is the number of animals that people may kill each",
  "year, by all causes together, while the stock recovers or stays healthy: the minimum abundance,",
  "times half the greatest rate of increase, times a recovery factor."
)

#' How a limit is worked out, as a fact
#' @param limit (`data.frame`) From `pbr_table()`, with the `percent_limit` in animals.
#' @param opening (`character(1)` or `NULL`) A sentence that gives the limit, if nothing else does.
#' @noRd
limit_fact <- function(limit, opening = NULL) {
  text <- sprintf(
    paste(
      "PBR comes from a minimum abundance of %s, a greatest increase of %s a year and a recovery",
      "factor of %s."
    ),
    format_number(limit$n_min), format_percent(limit$r_max, 3), format_number(limit$recovery)
  )
  text <- paste(c(opening, text, describe_share_of_time(limit$share_of_time)), collapse = " ")
  as_fact(text, "limit", limit_key(limit))
}

limit_key <- function(limit) {
  c(limit$n_min, limit$pbr, limit[["percent_limit"]])
}

describe_share_of_time <- function(share) {
  if (isTRUE(share < 1)) {
    sprintf(
      "The stock spends %s of its time in these waters, which get that share of each limit.",
      format_percent(share, 3)
    )
  }
}

#' What the stock's size and its limit add to a report
#' @param stock (`uncertain`) The abundance that the limit rests on.
#' @inheritParams limit_fact
#' @inheritParams mortality
#' @noRd
size_part <- function(stock, limit, limit_percent, level) {
  limit$percent_limit <- limit$abundance * limit_percent / 100
  ends <- stock$own_limits %||% if (is.null(stock[["draws"]])) {
    lognormal_limits(stock$estimate, stock$cv, Inf, level)
  } else {
    quantiles <- stats::quantile(stock$draws, interval_probs(level), names = FALSE)
    list(lcl = quantiles[1], ucl = quantiles[2])
  }
  size <- list(abundance = stock$estimate, cv = stock$cv, lcl = ends$lcl, ucl = ends$ucl)
  counted <- sub(" [(][)]", "", sprintf("animals (%s)", quoted_places(stock$label)))
  new_part("size",
    c(abundance_fact(size, ends[["level"]] %||% level, stock$year, counted), limit_fact(limit)),
    cautions = notes_among(stock$cautions)
  )
}

quoted_places <- function(labels) {
  toString(format_values(setdiff(as.character(labels), "Total")))
}

notes_among <- function(cautions) {
  cautions[caution_field(cautions, "severity") == "note"]
}

#' @export
report_section.entanglement_mortality <- function(x, ...) {
  x <- upgrade_result(x)
  info <- result_info(x)
  deaths <- deaths_of(x)
  causes <- describe_causes(sum(!deaths$sources$gear))
  minimum <- is_minimum(x)
  yearly <- format_deaths(x$estimate[1], x$lcl[1], x$ucl[1], x$limit[1], info$level, minimum)
  chance <- describe_exceedance(stated_chance(x), minimum)
  against <- function(statement) {
    as_fact(statement, "deaths", c(x$estimate[1], x$lcl[1], x$ucl[1], x$limit[1], minimum))
  }
  finding <- c(
    against(sprintf(
      "%s are %s a year. The chance that they pass the PBR of %s is %s.",
      causes, yearly$deaths, yearly$limit, chance[1]
    )),
    percent_fact(x$estimate[2], x$limit[2], info$pbr$abundance, chance[2], minimum),
    death_input_facts(deaths)
  )
  table <- plain_table(x)[c("quantity", "estimate", if (!minimum) c("lcl", "ucl"), "limit")]
  if (minimum) names(table)[2] <- "at_least"
  new_section(x, paste(causes, "against their limits"), finding,
    figures = list("Yearly deaths against PBR and the percentage limit" = against(plot(x))),
    tables = list("Deaths a year, and as a percentage of abundance" = against(table)),
    notes = c(pbr_note, mortality_notes), chapter = "deaths", references = c("maclennan", "wade"),
    parts = list(size_part(deaths$inputs$abundance, info$pbr, x$limit[2], info$level))
  )
}

#' `format_against()`, with the interval of the `deaths` or with the word that they are a minimum
#' @param minimum (`logical(1)`) Whether they are.
#' @inheritParams format_against
#' @inheritParams format_number
#' @noRd
format_deaths <- function(deaths, lcl, ucl, limit, level, minimum) {
  has_interval <- !minimum && isTRUE(lcl < ucl)
  shown <- format_against(deaths, limit, if (has_interval) ucl - lcl else NA)
  interval <- if (has_interval) sub("^[^ ]+", "", format_estimate(deaths, lcl, ucl, level))
  replace(shown, "deaths", paste0(at_least(minimum), shown$deaths, interval))
}

#' Deaths against the percentage limit, as a fact
#' @param percent,limit (`numeric(1)`) The deaths and the limit, as percentages of the `abundance`.
#' @param chance (`character(1)`) The chance that they pass it, in words.
#' @inheritParams format_deaths
#' @noRd
percent_fact <- function(percent, limit, abundance, chance, minimum) {
  shown <- format_against(percent, limit)
  text <- sprintf(
    paste(
      "Deaths are %s%s%% of the abundance. For comparison with PBR, a limit of %s%% would allow %s",
      "a year, and the chance that they pass it is %s."
    ),
    at_least(minimum), shown$deaths, shown$limit, format_number(abundance * limit / 100), chance
  )
  as_fact(text, "percent", text)
}

#' How the deaths of each source were worked out from its cases, where they are not the same thing
#' @inheritParams draw_deaths
#' @noRd
death_input_facts <- function(deaths) {
  sources <- deaths$sources[!is.na(deaths$sources$fatal) | !is.na(deaths$sources$detected), ]
  share <- function(input, of_some, of_all) {
    if (!is.na(input)) {
      estimate <- deaths$inputs[[input]]$estimate
      if (estimate == 1) of_all else sprintf(of_some, format_percent(estimate))
    }
  }
  unlist(lapply(seq_len(nrow(sources)), function(i) {
    one <- sources[i, ]
    cases <- deaths$inputs[[one$cases]]
    is_count <- inherits(cases, "uncertain_count") && identical(cases$counts, "found")
    text <- paste(collapse = " ", c(
      sprintf(
        "The deaths %s are worked out from a total of %s %s in %s.", from_source(one),
        format_known(cases$estimate, if (is_count) NA else 4 * cases$cv * cases$estimate),
        if (cases$estimate == 1) "case" else "cases", describe_period(one)
      ),
      share(one$detected, "It is taken that %s of cases were found.", "None is taken as missed."),
      share(one$fatal, "It is taken that %s of cases end in death.", "Each counts as a death.")
    ))
    as_fact(text, "cases", c(text, cases$estimate))
  }))
}

# A source that the user did not name is called "gear" or "other", according to its side.
from_source <- function(sources) {
  is_unnamed <- sources$source == ifelse(sources$gear, "gear", "other")
  words <- ifelse(sources$gear, "in gear", "from other causes")
  ifelse(is_unnamed, words, paste("from", format_values(sources$source)))
}

mortality_notes <- c(
  paste(
    "An animal that dies after its release is counted only if it was recorded as a serious injury,",
    "or among those that die."
  ),
  "The abundance and the deaths are taken to be of one stock."
)

#' The chance of passing a limit that is stated: that by exact limits, where a result has it
#' @param table (`data.frame`) With `p_exact` and `p_exceed`, each followed by the `ending`.
#' @param ending (`character(1)`) That of the columns' names.
#' @noRd
stated_chance <- function(table, ending = "") {
  pmax(table[[paste0("p_exact", ending)]], table[[paste0("p_exceed", ending)]], na.rm = TRUE)
}

describe_causes <- function(other_deaths) {
  if (isTRUE(other_deaths > 0)) "Deaths in gear and from other causes" else "Deaths in gear"
}
