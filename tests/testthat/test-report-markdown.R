hostile <- c(
  "`r stop('ran')`", "```{r}\nstop('ran')\n```", "<script>alert(1)</script> &amp;", "# No heading",
  "![picture](a.png) [link](b) [^1]", "*a* _b_ ~c~ ^d^ $e$ \\(f\\) @g | h", "1. No list",
  "- Nor this",
  "a) Nor this", "(2) Nor this", "Table: no caption", "---", ": x", "> y", "% z",
  "it's \"so\" -- ...",
  "<!--html_preserve--> {.class} \\newpage", "T\u00f3rshavn", "-5", "+1 and more"
)

skip_without_word <- function() {
  skip_if_not_installed("rmarkdown")
  skip_if_not_installed("xml2")
  skip_if_not(rmarkdown::pandoc_available("2.0"))
}

hostile_report <- function(ending, frame = parent.frame()) {
  skip_without_word()
  file <- file.path(withr::local_tempdir(.local_envir = frame), paste0("report", ending))
  limit <- pbr(695, cv = 0.5)
  attr(limit, "cetastat")$call <- "pbr(`r stop('ran')`)"
  table <- rlang::set_names(data.frame(hostile), hostile[6])
  write_report(hostile, limit, rlang::set_names(list(table, ggplot2::ggplot()), hostile[c(1, 5)]),
    file = file, title = hostile[1], author = hostile[16], stock = hostile[3]
  )
}

# Each string is in the Word document's body twice, as a paragraph and as a cell.
expect_text_kept <- function(docx) {
  skip_if_not_installed("xml2")
  xml <- xml2::read_xml(unz(docx, "word/document.xml"))
  paragraphs <- xml2::xml_text(xml2::xml_find_all(xml, "//w:p"))
  expect_identical(paragraphs[1:3], hostile[c(1, 3, 16)])
  counts <- table(factor(paragraphs[-(1:3)], plain_text(hostile)))
  expect_identical(names(counts)[counts < 2], character())
  expect_match(paragraphs, "pbr(`r stop('ran')`)", fixed = TRUE, all = FALSE)
  expect_true(all(c(paste("Table 2.", hostile[1]), paste("Figure 1.", hostile[5])) %in% paragraphs))
  expect_length(xml2::xml_find_all(xml, "//w:tbl"), 2)
  expect_length(xml2::xml_find_all(xml, "//w:hyperlink"), 0)
  expect_length(grep("^word/media/", utils::unzip(docx, list = TRUE)$Name), 1)
}

test_that("a Word document has the tables and figures, and text stays text", {
  expect_text_kept(hostile_report(".docx"))
})

test_that("a Word document numbers its pages, and keeps captions and headers with their tables", {
  docx <- hostile_report(".docx")
  found <- function(part, path) {
    xml2::xml_find_all(xml2::read_xml(unz(docx, sprintf("word/%s.xml", part))), path)
  }
  expect_length(found("document", "//w:sectPr/w:footerReference"), 1)
  expect_length(found("footer1", "//w:fldSimple[@w:instr = 'PAGE']"), 1)
  expect_length(found("document", "//w:tblHeader"), 2)
  for (style in c("TableCaption", "CaptionedFigure")) {
    expect_length(found("styles", sprintf("//w:style[@w:styleId = '%s']//w:keepNext", style)), 1)
  }
})

test_that("a verdict and a serious warning stand out, on a first page of their own", {
  blocks <- c(
    new_blocks("heading", "Summary", level = 1), new_blocks("verdict", "Too many die."),
    new_blocks("serious", "More may."), new_blocks("heading", c("Checks", "Deaths"), level = 1)
  )
  front <- list(title = "Whales")
  expect_match(report_html(front, blocks), '<h2 id="part-4" class="new-page">Checks')
  expect_length(page_turn(blocks[-2]), 0)
  skip_without_word()
  docx <- withr::local_tempfile()
  writeBin(report_docx(front, blocks), docx)
  styles <- xml2::xml_find_all(xml2::read_xml(unz(docx, "word/document.xml")), "//w:pStyle")
  expect_identical(
    xml2::xml_attr(styles, "val"),
    c("Title", "Heading1", "Verdict", "Serious", "NewPage", "Heading1", "Heading1")
  )
})

test_that("no line can end inside a number or a range of years, and codes are left alone", {
  expect_identical(
    keep_numbers_whole("It was -3 (-5 to 1) in 2020 to 2024, or 5 % in 1990-94."),
    "It was \u22123 (\u22125 to 1) in 2020\u00a0to\u00a02024, or 5\u00a0% in 1990\u201194."
  )
  codes <- c("Paper SC-68-1", "doi 10.1000/ab-1-2", "a 5-year mean", "-5")
  expect_identical(keep_numbers_whole(codes), codes)
})

test_that("R Markdown knits, and runs nothing of the author's", {
  file <- hostile_report(".Rmd")
  expect_text_kept(rmarkdown::render(file, quiet = TRUE, envir = new.env()))
})

test_that("ordinary prose is left readable", {
  prose <- "Deaths are 3.1 (95% interval 2.2 to 4.5): too many - by far."
  expect_identical(escape_markdown(c(prose, "-0.5", "Table 1. A")), c(prose, "-0.5", "Table 1. A"))
})
