#' A report as one page of HTML. htmltools escapes all of its text.
#' @param front (`list`) From `front_matter()`.
#' @param blocks (`list`) From `report_blocks()`.
#' @noRd
report_html <- function(front, blocks) {
  tags <- htmltools::tags
  style <- readLines(system.file("report", "style.css", package = "cetastat", mustWork = TRUE))
  head <- htmltools::tagList(
    tags$meta(charset = "utf-8"),
    tags$meta(name = "viewport", content = "width=device-width, initial-scale=1"),
    tags$meta(
      `http-equiv` = "Content-Security-Policy",
      content = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
    ),
    tags$title(front$title), tags$style(htmltools::HTML(paste(style, collapse = "\n")))
  )
  header <- tags$header(
    tags$h1(front$title), lapply(front$stock, tags$p, class = "stock"),
    lapply(c(front$author, front$date), tags$p)
  )
  parts <- Map(html_block, blocks, seq_along(blocks))
  turn <- page_turn(blocks)
  parts[turn] <- lapply(parts[turn], htmltools::tagAppendAttributes, class = "new-page")
  body <- tags$body(tags$main(header, html_contents(blocks), parts))
  # Unlike as.character(), this leaves the head where it is.
  page <- htmltools::doRenderTags(tags$html(lang = "en", tags$head(head), body), indent = FALSE)
  paste0("<!DOCTYPE html>\n", page, "\n")
}

chapter_starts <- function(blocks) {
  which(vapply(blocks, function(block) isTRUE(block$level == 1), NA))
}

# On paper a verdict's chapter stands alone. This is the block that starts the next page, if any.
page_turn <- function(blocks) {
  verdict <- Position(function(block) block$kind == "verdict", blocks, nomatch = length(blocks))
  chapters <- chapter_starts(blocks)
  utils::head(chapters[chapters > verdict], 1)
}

html_contents <- function(blocks) {
  htmltools::tags$nav(lapply(chapter_starts(blocks), function(i) {
    htmltools::tags$a(href = paste0("#part-", i), blocks[[i]]$text)
  }))
}

html_block <- function(block, i) {
  tags <- htmltools::tags
  text <- block$text
  switch(block$kind,
    heading = tags[[paste0("h", block$level + 1)]](id = paste0("part-", i), text),
    paragraph = tags$p(text),
    verdict = tags$p(class = "verdict", text),
    serious = ,
    warning = ,
    note = tags$p(class = block$kind, paste(caution_labels[[block$kind]], text)),
    list = tags$ul(lapply(text, tags$li)),
    call = tags$div(class = "call", tags$p(block$label), tags$code(text)),
    figure = tags$figure(tags$img(src = png_uri(block$png), alt = text), tags$figcaption(text)),
    table = html_table(block)
  )
}

html_table <- function(block) {
  tags <- htmltools::tags
  classes <- ifelse(block$is_number, "number", "text")
  row <- function(tag, text, ...) {
    tags$tr(unname(Map(function(text, class) tag(class = class, ..., text), text, classes)))
  }
  rows <- lapply(seq_along(block$cells[[1]]), function(i) row(tags$td, lapply(block$cells, `[`, i)))
  widths <- lapply(sprintf("width: %.1f%%", 100 * block$shares), function(x) tags$col(style = x))
  tags$div(class = if (length(rows) > 12) "table long" else "table", tags$table(
    tags$caption(block$text), tags$colgroup(widths),
    tags$thead(row(tags$th, names(block$cells), scope = "col")), tags$tbody(rows)
  ))
}
