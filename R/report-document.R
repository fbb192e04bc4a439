# A report is a list of blocks of plain text, numbers and pictures, which each format then writes.

#' @param kind (`character(1)`) `"heading"`, `"paragraph"`, `"verdict"`, `"serious"`, `"warning"`,
#'   `"note"`, `"list"`, `"call"`, `"figure"` or `"table"`.
#' @param text (`character`) Plain text: a block for each, but one list of all. For a figure or a
#'   table, the caption.
#' @param ... (`any`) The `level` of a heading, the `plot` of a figure, or the `cells` of a table.
#' @noRd
new_blocks <- function(kind, text, ...) {
  text <- plain_text(text)
  texts <- if (kind == "list") list(text)[length(text) > 0] else as.list(text)
  lapply(texts, function(text) list(kind = kind, text = text, ...))
}

under_heading <- function(title, level, blocks) {
  if (length(blocks) > 0) c(new_blocks("heading", title[nzchar(title)], level = level), blocks)
}

collect_blocks <- function(x, f, ...) {
  do.call(c, unname(lapply(x, f, ...)))
}

#' The blocks of a whole report
#' @param items (`list`) Results and strings, named by their headings or `""`.
#' @param draw (`function`) Gives the `png` of a figure from its `plot`.
#' @inheritParams write_report
#' @noRd
report_blocks <- function(items, max_rows, labels = NULL, draw = draw_png) {
  is_text <- vapply(items, is.character, NA)
  is_named <- nzchar(names(items))
  follows <- cumsum(!is_text)
  words <- lapply(seq_len(max(follows)), function(i) {
    author_blocks(items[is_text & !is_named & follows == i])
  })
  sections <- state_once(result_sections(items[!is_text], words, labels))
  warnings <- gather_warnings(sections)
  chapter <- names(chapter_titles)[match(tolower(names(items)), tolower(chapter_titles))]
  is_own <- is_text & is_named & is.na(chapter)
  chapter[!is_named & follows == 0] <- "summary"
  front <- c("summary", "checks", "verdicts")
  chapters <- function(keys) {
    collect_blocks(keys, function(key) {
      opening <- author_blocks(items[is_text & chapter %in% key])
      rows <- if (key %in% front) Inf else max_rows
      under_heading(chapter_titles[[key]], 1, if (key == "summary") {
        summary_blocks(sections, opening, warnings)
      } else {
        c(opening, chapter_blocks(sections, key, rows, warnings))
      })
    })
  }
  own_chapters <- function(chosen) {
    collect_blocks(which(chosen), function(i) {
      under_heading(names(items)[i], 1, author_blocks(items[i]))
    })
  }
  blocks <- number_blocks(c(
    chapters(front), own_chapters(is_own & follows == 0),
    chapters(setdiff(names(chapter_titles), front)), own_chapters(is_own & follows > 0),
    appendix_blocks(sections, max_rows, warnings)
  ))
  lapply(blocks, function(x) if (x$kind == "figure") c(x, list(png = draw(x$plot))) else x)
}

#' The sections of some results and of their parts, in the order in which they are read
#' @param results (`list`) The results, named by their headings or `""`.
#' @param words (`list`) For each, the blocks of the author's words that follow it.
#' @inheritParams write_report
#' @return Each `new_section()`, with what it takes from its result: the `position` and the `name`
#'   that it was given, whether it `is_named`, an `id` that only the same result shares, and its
#'   `ordinal` among the different results that have its title. An assessment `is_whole`, as is the
#'   author's own table or plot: nothing is left out of it because another result has said it.
#' @noRd
result_sections <- function(results, words, labels) {
  sections <- lapply(unname(results), report_section, labels = labels, results = results)
  titles <- vapply(sections, `[[`, "", "title")
  ids <- unlist(Map(function(x, title) if (nzchar(title)) rlang::hash(x) else "", results, titles))
  sections <- collect_blocks(seq_along(sections), function(i) {
    section <- sections[[i]]
    name <- names(results)[i]
    alike <- unique(ids[titles == titles[i]])
    ordinal <- match(ids[i], alike)
    about <- list(position = i, is_named = nzchar(name), id = ids[i], ordinal = ordinal)
    if (!nzchar(name) && length(alike) > 1) name <- sprintf("%s (%d)", titles[i], ordinal)
    if (nzchar(name)) section$title <- name
    section$words <- words[[i]]
    is_whole <- section$chapter %in% c("summary", "further")
    parts <- lapply(section$parts, function(part) replace(part, "title", part_title(part, name)))
    lapply(c(list(section), parts), function(one) {
      one <- relabel_section(without_formulas(one, labels), labels)
      c(one, about, name = name, is_whole = is_whole && !one$is_fallback)
    })
  })
  place <- match(vapply(sections, `[[`, "", "chapter"), names(chapter_titles))
  sections[order(place, vapply(sections, function(x) nzchar(x$title) && !x$is_whole, NA))]
}

part_title <- function(part, name) {
  paste(setdiff(c(name, part$title), ""), collapse = ": ")
}

# A model is described in words, and its formulas are kept for whoever repeats the work.
without_formulas <- function(section, labels) {
  notes <- formula_words(section$notes, labels)
  models <- sub("^The model (has|is) ", "", section$notes[notes != section$notes])
  replace(section, c("notes", "models"), list(notes, c(section[["models"]], models)))
}

author_blocks <- function(strings) {
  paragraphs <- unlist(strsplit(as_utf8(unlist(strings)), "\n[ \t\r]*\n"))
  new_blocks("paragraph", paragraphs[nzchar(plain_text(paragraphs))])
}

in_chapter <- function(sections, key) {
  Filter(function(section) section$chapter == key, sections)
}

chapter_blocks <- function(sections, key, max_rows, warnings) {
  collect_blocks(in_chapter(sections, key), function(section) {
    is_echo <- tolower(section$title) == tolower(chapter_titles[[key]])
    under_heading(section$title[!is_echo], 2, result_blocks(section, max_rows, warnings))
  })
}

# A result that has nothing left to say keeps its place only if the author has named it or spoken.
result_blocks <- function(section, max_rows, warnings) {
  pointer <- warning_pointer(warnings[warnings$text %in% section$warnings, ])
  stated <- Filter(Negate(is.null), c(section$figures, section$tables, section$subsections))
  if (length(c(section$finding, section$items, section$remarks, stated)) == 0) {
    is_part <- is.null(section$words)
    if (is_part || (!section$is_named && length(section$words) == 0)) {
      return(NULL)
    }
    section$finding <- "The figures of this result are given earlier in the report."
  }
  section_blocks(section, 2, max_rows, pointer)
}

section_blocks <- function(section, level, max_rows, warned) {
  c(
    new_blocks("paragraph", section$finding), new_blocks("list", section$items), warned,
    new_blocks("note", section$remarks), section$words,
    exhibit_blocks(c(section$figures, section$tables), section, max_rows),
    # Each is to fit on a page, with its text.
    subsection_blocks(section, level + nzchar(section$title), min(max_rows, 15))
  )
}

subsection_blocks <- function(section, level, max_rows) {
  collect_blocks(section$subsections, function(part) {
    warned <- warning_blocks(part$warnings, part$warnings %in% part$serious)
    under_heading(part$title, level, section_blocks(part, level, max_rows, warned))
  })
}

exhibit_blocks <- function(exhibits, section, max_rows) {
  captions <- rlang::names2(exhibits)
  captions[!nzchar(captions)] <- section$title
  collect_blocks(seq_along(exhibits), function(i) {
    if (is.data.frame(exhibits[[i]])) {
      table_blocks(exhibits[[i]], captions[i], max_rows, identical(section$chapter, "further"))
    } else if (!is.null(exhibits[[i]])) {
      new_blocks("figure", captions[i], plot = exhibits[[i]])
    }
  })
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
