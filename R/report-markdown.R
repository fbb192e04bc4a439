#' A report as R Markdown, or as a Word document made from that by pandoc alone
#' @inheritParams report_html
#' @noRd
report_rmd <- function(front, blocks) {
  fields <- c(title = "title", stock = "subtitle", author = "author", date = "date")
  header <- c(
    "---",
    sprintf("%s: '%s'", fields[names(front)], gsub("'", "''", escape_markdown(unlist(front)))),
    "output:",
    sprintf("  %s_document:\n    md_extensions: -smart-autolink_bare_uris", c("word", "html")),
    "---"
  )
  figures <- Filter(function(block) block$kind == "figure", blocks)
  pictures <- vapply(figures, function(x) sprintf("[figure-%d]: %s", x$number, png_uri(x$png)), "")
  parts <- c(paste(header, collapse = "\n"), vapply(blocks, markdown_block, ""), pictures)
  paste0(paste(parts, collapse = "\n\n"), "\n")
}

report_docx <- function(front, blocks) {
  files <- tempfile(fileext = c(".md", ".docx"))
  on.exit(unlink(files))
  writeBin(charToRaw(report_rmd(front, blocks)), files[1])
  tryCatch(
    rmarkdown::pandoc_convert(files[1], "docx", "markdown-smart", files[2]),
    error = function(error) {
      stop_cetastat("pandoc could not write the Word document.", "file", parent = error)
    }
  )
  readBin(files[2], "raw", file.size(files[2]))
}

check_pandoc <- function() {
  check_installed("rmarkdown", "write a Word document")
  if (!rmarkdown::pandoc_available("2.0")) {
    stop_cetastat(c(
      "A Word document needs pandoc 2.0 or later, which was not found.",
      i = "Install it, or use RStudio, which has it. {.file .html} and {.file .Rmd} need none."
    ), "package")
  }
}

markdown_block <- function(block) {
  text <- escape_markdown(block$text)
  switch(block$kind,
    heading = paste(strrep("#", block$level), text),
    paragraph = text,
    verdict = sprintf("**%s**", text),
    serious = ,
    warning = sprintf("> **%s** %s", caution_labels[[block$kind]], text),
    note = sprintf("*%s* %s", caution_labels[["note"]], text),
    list = paste("-", text, collapse = "\n"),
    # knitr would run code between backticks even inside other code, so those cannot be set as code.
    call = paste0(
      escape_markdown(block$label), "\\\n",
      if (grepl("`", block$text, fixed = TRUE)) text else sprintf("`` %s ``", block$text)
    ),
    figure = sprintf("![%s][figure-%d]", text, block$number),
    table = markdown_table(block)
  )
}

markdown_table <- function(block) {
  rows <- function(columns) paste("|", do.call(paste, c(unname(columns), sep = " | ")), "|")
  rules <- strrep("-", column_widths(block$cells))
  paste(collapse = "\n", c(
    paste("Table:", escape_markdown(block$text)), "",
    rows(as.list(escape_markdown(names(block$cells)))),
    rows(as.list(ifelse(block$is_number, paste0(rules, ":"), paste0(":", rules)))),
    if (length(block$cells[[1]]) > 0) rows(lapply(block$cells, escape_markdown))
  ))
}

#' Text that neither pandoc nor knitr reads as anything else
#'
#' Marks become numbered entities. A backslash would not do: knitr runs code between backticks
#' whatever stands before them, and rmarkdown takes a backslash and a bracket for mathematics.
#'
#' @param text (`character`) From `plain_text()`.
#' @noRd
escape_markdown <- function(text) {
  anywhere <- "[][\\\\`*_{}<>#|$~^@&]"
  # A list, a rule, a caption or a definition starts in one of these ways.
  at_start <- "^(-(?![0-9])|[+:=%(]|[[:alnum:]]+\\K[.)](?= |$)|[Tt]able\\K:)"
  marks <- gregexpr(paste0(anywhere, "|", at_start), text, perl = TRUE)
  regmatches(text, marks) <- lapply(regmatches(text, marks), function(found) {
    sprintf("&#%d;", vapply(found, utf8ToInt, 0L))
  })
  text
}
