# The text of the page that these arguments give.
report_text <- function(...) {
  file <- write_report(..., file = withr::local_tempfile(fileext = ".html"))
  paste(readLines(file, encoding = "UTF-8"), collapse = "\n")
}

# A report as lines of text, without the last, which names the day and the machine. Its figures are
# made but not drawn, which would take most of the time.
report_lines <- function(..., max_rows = 30, labels = NULL) {
  blocks <- utils::head(report_blocks(flatten_items(list(...)), max_rows, labels, class), -1)
  unlist(lapply(blocks, function(block) {
    text <- paste0(strrep("#", block$level %||% 0), if (!is.null(block$level)) " ", block$text)
    rows <- if (block$kind == "table") {
      do.call(paste, c(unname(Map(c, names(block$cells), block$cells)), sep = " | "))
    }
    if (block$kind %in% names(caution_labels)) text <- paste(caution_labels[[block$kind]], text)
    c(text, rows)
  }))
}

# The lines of one chapter, without its heading.
chapter_lines <- function(lines, title) {
  chapter <- cumsum(startsWith(lines, "# "))
  lines[chapter %in% chapter[startsWith(lines, "# ") & grepl(title, lines, fixed = TRUE)]][-1]
}
