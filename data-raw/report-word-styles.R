# Writes the document from which pandoc takes the styles, page and footer of a report in Word.
# It is pandoc's own reference document with those parts replaced. Run it from the package's root.
# Lengths are in twentieths of a point, and font sizes in half points.

namespaces <- paste(
  'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"',
  'xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"'
)

# An element with its attributes by name, and its children unnamed.
w <- function(tag, ...) {
  parts <- list(...)
  is_named <- nzchar(rlang::names2(parts))
  values <- paste(sprintf(' w:%s="%s"', names(parts)[is_named], parts[is_named]), collapse = "")
  sprintf("<w:%s%s>%s</w:%s>", tag, values, paste(unlist(parts[!is_named]), collapse = ""), tag)
}

style <- function(name, paragraph = NULL, text = NULL, parent = "Normal") {
  w("style",
    type = "paragraph", styleId = gsub(" ", "", name),
    w("name", val = name), w("basedOn", val = parent), w("qFormat"),
    w("pPr", paragraph), w("rPr", text)
  )
}

space <- function(before, after) w("spacing", before = before, after = after)
size <- function(points) w("sz", val = 2 * points)
line <- function(side, colour, width, gap = 0) {
  w(side, val = "single", sz = width, space = gap, color = colour)
}
blue <- "005A8C"
grey <- w("color", val = "55636B")
together <- c(w("keepNext"), w("keepLines"))

heading <- function(level, points, before, border = NULL) {
  paragraph <- c(together, border, space(before, 80), w("outlineLvl", val = level - 1))
  style(paste("Heading", level), paragraph, c(w("b"), size(points)))
}

box <- function(name, edge, fill) {
  style(name, c(
    w("keepLines"), w("pBdr", line("left", edge, 24, 6)), w("shd", val = "clear", fill = fill),
    space(120, 120), w("ind", left = 180)
  ))
}

styles <- c(
  w("docDefaults",
    w("rPrDefault", w("rPr",
      w("rFonts", ascii = "Arial", hAnsi = "Arial", cs = "Arial"), size(10),
      w("lang", val = "en-GB")
    )),
    w("pPrDefault", w("pPr", w("widowControl"), space(0, 80)))
  ),
  w("style", type = "paragraph", default = 1, styleId = "Normal", w("name", val = "Normal")),
  style("Body Text", space(60, 100)), style("First Paragraph", parent = "BodyText"),
  style("Title", together, c(w("b"), size(20))), style("Subtitle", together, size(13)),
  style("Author", text = grey), style("Date", text = grey),
  heading(1, 14, 320, w("pBdr", line("bottom", blue, 12, 1))), heading(2, 11, 240),
  heading(3, 10, 160),
  box("Verdict", blue, "EAF3F8"), box("Serious", "A31515", "FBE9E9"),
  box("Warning", "D55E00", "FDF1E7"),
  style("New Page", c(together, w("pageBreakBefore"), space(0, 0)), size(1)),
  style("Table Caption", c(together, space(240, 60)), c(w("b"), size(9))),
  style("Image Caption", c(w("keepLines"), space(60, 200)), c(w("b"), size(9))),
  style("Captioned Figure", c(together, space(160, 0))),
  # pandoc gives this style to the cells of tables. `page_width` in R/report-table.R rests on it.
  style("Compact", c(w("keepLines"), space(30, 30)), size(8.5)),
  style("Footer", w("jc", val = "center"), c(grey, size(9))),
  w("style",
    type = "character", styleId = "VerbatimChar", w("name", val = "Verbatim Char"),
    w("rPr", w("rFonts", ascii = "Courier New", hAnsi = "Courier New"), size(8.5))
  ),
  w("style",
    type = "table", default = 1, styleId = "Table", w("name", val = "Table"),
    w("tblPr",
      w("tblBorders", line("bottom", "CCD5DA", 4), line("insideH", "CCD5DA", 4)),
      w("tblCellMar", w("left", w = 60, type = "dxa"), w("right", w = 60, type = "dxa"))
    ),
    w("trPr", w("cantSplit")),
    w("tblStylePr",
      type = "firstRow", w("pPr", w("keepNext")), w("rPr", w("b")),
      w("tcPr", w("tcBorders", line("bottom", "1C2529", 6)), w("vAlign", val = "bottom"))
    )
  )
)

# A4, with margins of 18 mm.
page <- w("sectPr",
  '<w:footerReference w:type="default" r:id="rId40"/>', w("pgSz", w = 11906, h = 16838),
  w("pgMar",
    top = 1020, right = 1020, bottom = 1020, left = 1020, header = 500, footer = 500, gutter = 0
  )
)
footer <- w("p",
  w("pPr", w("pStyle", val = "Footer")), w("fldSimple", instr = "PAGE", w("r", w("t", "1")))
)

target <- file.path(getwd(), "inst", "report", "styles.docx")
original <- tempfile()
system2("pandoc", c("--print-default-data-file", "reference.docx"), stdout = original)
folder <- tempfile()
utils::unzip(original, exdir = folder)
setwd(folder)

write_part <- function(name, tag, children) {
  writeLines(c(
    '<?xml version="1.0" encoding="UTF-8"?>',
    sprintf("<w:%s %s>%s</w:%s>", tag, namespaces, paste(children, collapse = ""), tag)
  ), file.path("word", name))
}
write_part("styles.xml", "styles", styles)
write_part("document.xml", "document", w("body", w("p"), page))
write_part("footer1.xml", "ftr", footer)

add_entry <- function(file, entry) {
  writeLines(sub("(</\\w+>)$", paste0(entry, "\\1"), readLines(file, warn = FALSE)), file)
}
add_entry("[Content_Types].xml", paste(
  '<Override PartName="/word/footer1.xml"',
  'ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.footer+xml"/>'
))
add_entry("word/_rels/document.xml.rels", paste(
  '<Relationship Id="rId40" Target="footer1.xml"',
  'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/footer"/>'
))

unlink(target)
utils::zip(target, ".", flags = "-r9XDq")
