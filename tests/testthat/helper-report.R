# The text of the page that these arguments give.
report_text <- function(...) {
  file <- write_report(..., file = withr::local_tempfile(fileext = ".html"))
  paste(readLines(file, encoding = "UTF-8"), collapse = "\n")
}

# A report as lines of text, without the last, which names the day and the machine.
report_lines <- function(..., max_rows = 30, labels = NULL) {
  blocks <- utils::head(report_blocks(flatten_items(list(...)), max_rows, labels), -1)
  unlist(lapply(blocks, function(block) {
    text <- paste0(strrep("#", block$level %||% 0), if (!is.null(block$level)) " ", block$text)
    rows <- if (block$kind == "table") {
      do.call(paste, c(unname(Map(c, names(block$cells), block$cells)), sep = " | "))
    }
    if (block$kind %in% names(caution_labels)) text <- paste(caution_labels[[block$kind]], text)
    c(text, rows)
  }))
}
