#' A report as R Markdown, or as a Word document made from that by pandoc alone
#' @inheritParams report_html
#' @noRd
report_rmd <- function(front, blocks) {
  fields <- c(title = "title", stock = "subtitle", author = "author", date = "date")
  extensions <- "    md_extensions: -smart-autolink_bare_uris"
  header <- c(
    "---",
    sprintf("%s: '%s'", fields[names(front)], gsub("'", "''", escape_markdown(unlist(front)))),
    "output:",
    "  word_document:", extensions, paste("    reference_docx: !expr", word_styles_code),
    "  html_document:", extensions,
    "---"
  )
  figures <- Filter(function(block) block$kind == "figure", blocks)
  pictures <- vapply(figures, function(x) sprintf("[figure-%d]: %s", x$number, png_uri(x$png)), "")
  body <- vapply(blocks, markdown_block, "")
  turn <- page_turn(blocks)
  body[turn] <- paste0(in_style("New Page", "&nbsp;"), "\n\n", body[turn])
  paste0(paste(c(paste(header, collapse = "\n"), body, pictures), collapse = "\n\n"), "\n")
}

# A colleague who lacks this package can still knit the file, in pandoc's own styles.
word_styles_code <-
  'c(Sys.glob(system.file("report/styles.docx", package = "cetastat")), "default")[1]'

report_docx <- function(front, blocks) {
  files <- tempfile(fileext = c(".md", ".docx"))
  on.exit(unlink(files))
  writeBin(charToRaw(report_rmd(front, blocks)), files[1])
  styles <- system.file("report", "styles.docx", package = "cetastat", mustWork = TRUE)
  tryCatch(
    rmarkdown::pandoc_convert(files[1], "docx", "markdown-smart", files[2],
      options = c("--reference-doc", styles)
    ),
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
  text <- markdown_prose(block$text)
  switch(block$kind,
    heading = paste(strrep("#", block$level), text),
    paragraph = text,
    verdict = in_style("Verdict", sprintf("**%s**", text)),
    serious = ,
    warning = in_style(
      upper_first(block$kind), sprintf("**%s** %s", caution_labels[[block$kind]], text)
    ),
    note = sprintf("*%s* %s", caution_labels[["note"]], text),
    # The comment keeps even a list of one item from taking the small type of a table's cells.
    list = paste0(paste("-", text, collapse = "\n\n"), "\n\n  <!-- -->"),
    # knitr would run code between backticks even inside other code, so those cannot be set as code.
    call = paste0(
      escape_markdown(block$label), "\\\n",
      if (grepl("`", block$text, fixed = TRUE)) {
        escape_markdown(block$text)
      } else {
        sprintf("`` %s ``", block$text)
      }
    ),
    figure = sprintf("![%s][figure-%d]", text, block$number),
    table = markdown_table(block)
  )
}

# A paragraph in one of the styles that data-raw/report-word-styles.R defines.
in_style <- function(style, text) {
  sprintf('::: {custom-style="%s"}\n%s\n:::', style, text)
}

markdown_table <- function(block) {
  rows <- function(columns) paste("|", do.call(paste, c(unname(columns), sep = " | ")), "|")
  # pandoc takes the columns' widths from these rules, provided that they are longer than a line.
  rules <- strrep("-", pmax(1, round(200 * block$shares) - 1))
  cells <- lapply(block$cells, markdown_prose)
  cells[block$is_number] <- lapply(block$cells[block$is_number], escape_markdown)
  paste(collapse = "\n", c(
    paste("Table:", markdown_prose(block$text)), "",
    rows(as.list(markdown_prose(names(cells)))),
    rows(as.list(ifelse(block$is_number, paste0(rules, ":"), paste0(":", rules)))),
    if (length(cells[[1]]) > 0) rows(cells)
  ))
}

markdown_prose <- function(text) {
  escape_markdown(keep_numbers_whole(text))
}

#' Text in which no line can end inside a number or a range of years
#'
#' Word may end a line after any hyphen or dash. They become a minus sign, or a hyphen that binds.
#'
#' @param text (`character`) From `plain_text()`.
#' @noRd
keep_numbers_whole <- function(text) {
  text <- gsub("(?<=[ (])-(?=[0-9])", "\u2212", text, perl = TRUE)
  # A web address or a code such as "SC-68-1" must stay as it can be copied.
  ranges <- gregexpr("(?<![^ (])[0-9][^ [:alpha:]]*(?![^ ])", text, perl = TRUE)
  regmatches(text, ranges) <- lapply(regmatches(text, ranges), function(found) {
    gsub("(-|\u2013)(?=[0-9])", "\u2011", found, perl = TRUE)
  })
  text <- gsub("(?<=[0-9]) (?=%)", "\u00a0", text, perl = TRUE)
  gsub("\\b([0-9]{4}) to ([0-9]{4})\\b", "\\1\u00a0to\u00a0\\2", text, perl = TRUE)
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
