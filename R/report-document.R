# A report is a list of blocks of plain text, numbers and pictures, which each format then writes.

#' @param kind (`character(1)`) `"heading"`, `"paragraph"`, `"verdict"`, `"serious"`, `"warning"`,
#'   `"note"`, `"list"`, `"call"`, `"figure"` or `"table"`.
#' @param text (`character`) Plain text: a block for each, but one list of all. For a figure or a
#'   table, the caption.
#' @param ... (`any`) The `level` of a heading, the `png` of a figure, or the `cells` of a table.
#' @noRd
new_blocks <- function(kind, text, ...) {
  text <- plain_text(text)
  texts <- if (kind == "list") list(text)[length(text) > 0] else as.list(text)
  lapply(texts, function(text) list(kind = kind, text = text, ...))
}

caution_labels <- c(serious = "Serious warning:", warning = "Warning:", note = "Note:")

#' Warnings as blocks, with the serious ones first
#' @param text (`character`) The warnings.
#' @param is_serious (`logical`) Which of them stand in the way of a clearance, or of a rule.
#' @noRd
warning_blocks <- function(text, is_serious) {
  c(new_blocks("serious", text[is_serious]), new_blocks("warning", text[!is_serious]))
}

section_warnings <- function(section) {
  warning_blocks(section$warnings, section$warnings %in% section$serious)
}

under_heading <- function(title, level, blocks) {
  if (length(blocks) > 0) c(new_blocks("heading", title[nzchar(title)], level = level), blocks)
}

collect_blocks <- function(x, f, ...) {
  do.call(c, unname(lapply(x, f, ...)))
}

#' The blocks of a whole report
#' @param items (`list`) Results and strings, named by their headings or `""`.
#' @inheritParams write_report
#' @noRd
report_blocks <- function(items, max_rows, labels = NULL) {
  is_text <- vapply(items, is.character, NA)
  is_named <- nzchar(names(items))
  follows <- cumsum(!is_text)
  sections <- Map(placed_section, items[!is_text], names(items)[!is_text])
  sections <- lapply(sections, relabel_section, labels)
  for (i in seq_along(sections)) {
    sections[[i]]$words <- author_blocks(items[is_text & !is_named & follows == i])
  }
  chapter <- names(chapter_titles)[match(tolower(names(items)), tolower(chapter_titles))]
  is_own <- is_text & is_named & is.na(chapter)
  chapter[!is_named & follows == 0] <- "summary"
  opening <- function(key) author_blocks(items[is_text & chapter %in% key])
  own_chapters <- function(chosen) {
    collect_blocks(which(chosen), function(i) {
      under_heading(names(items)[i], 1, author_blocks(items[i]))
    })
  }
  body <- collect_blocks(names(chapter_titles)[-1], function(key) {
    under_heading(
      chapter_titles[[key]], 1, c(opening(key), chapter_blocks(sections, key, max_rows))
    )
  })
  number_blocks(c(
    under_heading(chapter_titles[["summary"]], 1, summary_blocks(sections, opening("summary"))),
    own_chapters(is_own & follows == 0), body, own_chapters(is_own & follows > 0),
    appendix_blocks(sections, max_rows)
  ))
}

placed_section <- function(result, name) {
  section <- report_section(result)
  section <- c(section, report_place(result)[setdiff(c("chapter", "references"), names(section))])
  section$name <- name
  if (nzchar(name)) section$title <- name
  section
}

author_blocks <- function(strings) {
  paragraphs <- unlist(strsplit(as_utf8(unlist(strings)), "\n[ \t\r]*\n"))
  new_blocks("paragraph", paragraphs[nzchar(plain_text(paragraphs))])
}

in_chapter <- function(sections, key) {
  Filter(function(section) section$chapter == key, sections)
}

# The first page: the verdicts, or without one each result's first finding, and then every warning.
summary_blocks <- function(sections, words) {
  verdicts <- in_chapter(sections, "summary")
  leads <- collect_blocks(verdicts, function(section) {
    finding <- section$parts$summary$finding
    under_heading(section$name, 2, c(
      new_blocks("verdict", finding[1]), new_blocks("paragraph", finding[-1]),
      section_warnings(section), exhibit_blocks(section$parts$summary$tables, section, Inf),
      section$words
    ))
  })
  found <- collect_blocks(names(chapter_titles)[-1], in_chapter, sections = sections)
  found <- Filter(function(section) length(section$finding) > 0, found)
  if (length(verdicts) == 0 && length(found) > 1) {
    leads <- new_blocks("list", vapply(found, function(x) titled(x, x$finding[1]), ""))
  }
  warnings <- lapply(sections, `[[`, "warnings")
  told <- unlist(lapply(verdicts, `[[`, "warnings"))
  is_new <- !duplicated(c(told, unlist(warnings)))[length(told) + seq_along(unlist(warnings))]
  is_serious <- unlist(warnings) %in% unlist(lapply(sections, `[[`, "serious"))
  text <- unlist(Map(titled, sections, warnings))
  c(leads, words, warning_blocks(text[is_new], is_serious[is_new]))
}

titled <- function(section, text) {
  if (nzchar(section$title)) sprintf("%s: %s", section$title, text) else text
}

# An assessment's part of a chapter comes first, less what the results after it show again.
chapter_blocks <- function(sections, key, max_rows) {
  own <- collect_blocks(in_chapter(sections, key), function(section) {
    is_echo <- tolower(section$title) == tolower(chapter_titles[key])
    under_heading(if (!isTRUE(is_echo)) section$title else "", 2, section_blocks(section, max_rows))
  })
  content <- function(blocks) lapply(blocks, function(x) x$png %||% x$cells %||% x$text)
  parts <- collect_blocks(in_chapter(sections, "summary"), function(section) {
    blocks <- section_blocks(section$parts[[key]], max_rows)
    is_shown <- vapply(content(blocks), function(x) any(vapply(content(own), identical, NA, x)), NA)
    under_heading(section$name, 2, blocks[!is_shown])
  })
  c(parts, own)
}

section_blocks <- function(section, max_rows) {
  c(
    new_blocks("paragraph", section$finding), section_warnings(section),
    new_blocks("note", section$remarks), section$words,
    exhibit_blocks(c(section$figures, section$tables), section, max_rows),
    # Each is to fit on a page, with its text.
    collect_blocks(section$subsections, function(part) {
      under_heading(part$title, 2, section_blocks(part, min(max_rows, 15)))
    })
  )
}

exhibit_blocks <- function(exhibits, section, max_rows) {
  captions <- rlang::names2(exhibits)
  captions[!nzchar(captions)] <- section$title
  collect_blocks(seq_along(exhibits), function(i) {
    if (is.data.frame(exhibits[[i]])) {
      table_blocks(exhibits[[i]], captions[i], max_rows, identical(section$chapter, "further"))
    } else if (!is.null(exhibits[[i]])) {
      new_blocks("figure", captions[i], png = draw_png(exhibits[[i]]))
    }
  })
}

appendix_blocks <- function(sections, max_rows) {
  keys <- sort(unique(unlist(lapply(sections, `[[`, "references"))))
  methods <- collect_blocks(sections, function(section) {
    source <- sprintf("After %s.", paste(short_reference(section$references), collapse = "; "))
    # An assessment's own section is the first page, which has no notes.
    remarks <- if (section$chapter == "summary") section$remarks
    notes <- c(section$notes, remarks, source[length(section$references) > 0])
    under_heading(section$title, 2, new_blocks("list", notes))
  })
  diagnostics <- collect_blocks(sections, function(section) {
    under_heading(section$title, 2, c(
      if (section$chapter == "diagnostics") section_blocks(section, max_rows),
      exhibit_blocks(section$diagnostics, section, max_rows)
    ))
  })
  appendices <- Filter(length, list(
    "Methods and assumptions" = c(
      methods, under_heading("References", 2, new_blocks("list", report_references[keys]))
    ),
    "Diagnostics" = diagnostics, "How to repeat this work" = call_blocks(sections)
  ))
  titles <- sprintf("Appendix %s. %s", LETTERS[seq_along(appendices)], names(appendices))
  collect_blocks(seq_along(titles), function(i) under_heading(titles[i], 1, appendices[[i]]))
}

call_blocks <- function(sections) {
  calls <- collect_blocks(Filter(function(x) !is.null(x$call), sections), function(section) {
    made <- c(sprintf("cetastat %s", section$version), sprintf("seed %s", section$seed))
    label <- sprintf("%s (%s):", section$title, toString(made))
    new_blocks("call", section$call, label = plain_text(label))
  })
  c(calls, new_blocks("paragraph", sprintf(
    "This report was written on %s by cetastat %s, with ggplot2 %s, on %s (%s).",
    format_day(Sys.Date()), getNamespaceVersion("cetastat"), getNamespaceVersion("ggplot2"),
    R.version.string, R.version$platform
  )))
}

# Gives each figure and table its `number`, and starts its caption with it.
number_blocks <- function(blocks) {
  kinds <- vapply(blocks, `[[`, "", "kind")
  is_continued <- vapply(blocks, function(block) isTRUE(block$continued), NA)
  for (i in which(kinds %in% c("figure", "table"))) {
    number <- sum((kinds == kinds[i] & !is_continued)[seq_len(i)])
    label <- paste0(upper_first(kinds[i]), " ", number, if (is_continued[i]) ", continued", ".")
    blocks[[i]]$number <- number
    blocks[[i]]$text <- trimws(paste(label, blocks[[i]]$text[!is_continued[i]]))
  }
  blocks
}
