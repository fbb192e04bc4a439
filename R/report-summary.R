# The first page: each assessment's decision and what could overturn it, and every other warning.

caution_labels <- c(serious = "Serious warning:", warning = "Warning:", note = "Note:")

#' Every warning of a report, once, in the order of the summary
#' @inheritParams state_once
#' @return A data frame: the `text`; whether it `is_serious`; whether it `is_assessed`, as one that
#'   an assessment carries; the `titles` of the other results that carry it; and, if there are any,
#'   the `number` by which they refer to it.
#' @noRd
gather_warnings <- function(sections) {
  field <- function(sections, name) as.character(unlist(lapply(sections, `[[`, name)))
  others <- Filter(function(section) section$chapter != "summary", sections)
  text <- unique(field(sections, "warnings"))
  carriers <- lapply(text, function(one) Filter(function(x) one %in% x$warnings, others))
  titles <- lapply(carriers, function(some) setdiff(field(some, "title"), ""))
  table <- data.frame(
    text, is_serious = text %in% field(sections, "serious"),
    is_assessed = text %in% field(in_chapter(sections, "summary"), "warnings"),
    titles = vapply(titles, paste, "", collapse = "; "), number = lengths(carriers)
  )
  table <- table[order(!table$is_assessed, !table$is_serious), ]
  table$number <- replace(cumsum(table$number > 0), table$number == 0, NA)
  table
}

#' @param text (`character`) Warnings.
#' @param is_serious (`logical`) Which of them stand in the way of a clearance, or of a rule.
#' @noRd
warning_blocks <- function(text, is_serious) {
  c(new_blocks("serious", text[is_serious]), new_blocks("warning", text[!is_serious]))
}

#' @param warnings (`data.frame`) Rows of `gather_warnings()`.
#' @noRd
summary_warnings <- function(warnings) {
  is_titled <- !warnings$is_assessed & nzchar(warnings$titles)
  warning_blocks(is_serious = warnings$is_serious, sprintf(
    "%s%s%s", ifelse(is_titled, paste0(warnings$titles, ": "), ""), warnings$text,
    ifelse(is.na(warnings$number), "", sprintf(" (Warning %d)", warnings$number))
  ))
}

#' The line beside a result that sends its reader to the summary's warnings about it
#' @inheritParams summary_warnings
#' @noRd
warning_pointer <- function(warnings) {
  if (nrow(warnings) > 0) {
    warning_blocks(is_serious = any(warnings$is_serious), sprintf(
      "This result is subject to %s %s in the summary.",
      if (nrow(warnings) == 1) "warning" else "warnings", join_words(warnings$number)
    ))
  }
}

#' @param words (`list`) The blocks of the author's opening words.
#' @param warnings (`data.frame`) From `gather_warnings()`.
#' @inheritParams state_once
#' @noRd
summary_blocks <- function(sections, words, warnings) {
  leads <- in_chapter(sections, "summary")
  others <- summary_warnings(warnings[!warnings$is_assessed, ])
  if (length(leads) > 1) leads <- lapply(leads, function(lead) replace(lead, "name", lead$title))
  if (length(leads) == 0) {
    return(c(headline_blocks(sections), words, others))
  }
  leads[[1]]$words <- c(words, leads[[1]]$words)
  c(
    collect_blocks(leads, lead_blocks, warnings),
    under_heading("Warnings about other results", 2, others)
  )
}

lead_blocks <- function(section, warnings) {
  level <- 2 + nzchar(section$name)
  doubts <- c(
    summary_warnings(warnings[warnings$text %in% section$warnings, ]),
    new_blocks("list", section$doubts)
  )
  under_heading(section$name, 2, c(
    new_blocks("verdict", section$finding[1]), new_blocks("list", section$items),
    new_blocks("paragraph", section$finding[-1]), section$words,
    subsection_blocks(section, level, Inf),
    under_heading("What could overturn this", level, doubts)
  ))
}

# With no assessment, the summary of several results is the first finding of each.
headline_blocks <- function(sections) {
  found <- Filter(function(x) length(x$finding) > 0 && x$chapter != "diagnostics", sections)
  if (length(unique(lapply(found, `[[`, "position"))) > 1) {
    headline <- function(x) paste(c(x$title[nzchar(x$title)], x$finding[1]), collapse = ": ")
    new_blocks("list", vapply(found, headline, ""))
  }
}
