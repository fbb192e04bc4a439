# What readxl does not tell of a workbook: hidden sheets, the date system, a sheet's extent, merged
# cells, and why a cell is blank.

#' @param path (`character(1)`) The workbook.
#' @return A list of `hidden` and `parts` (the file in the archive) for each sheet, `date1904`, and
#'   the archive's `contents`.
#' @noRd
describe_xlsx <- function(path) {
  contents <- utils::unzip(path, list = TRUE)
  root <- read_links(path, contents, "")
  main <- root$target[endsWith(root$type, "/officeDocument")][1]
  book <- read_xml_part(path, contents, main)
  sheets <- find_xml(book, "x:sheets/x:sheet")
  links <- read_links(path, contents, main)
  link <- match(xml2::xml_attr(sheets, "id"), links$id)
  list(
    hidden = xml2::xml_attr(sheets, "state", default = "visible") != "visible" |
      endsWith(links$type[link], "/chartsheet"),
    parts = links$target[link], contents = contents,
    date1904 = any(xml2::xml_text(find_xml(book, "x:workbookPr/@date1904")) %in% c("1", "true"))
  )
}

# From the BoundSheet8 (0x85) and Date1904 (0x22) records of [MS-XLS]. A record starts with its type
# and its length. BoundSheet8 then has a position, the visibility, the kind of sheet, and its name.
describe_xls <- function(path, n_sheets) {
  bytes <- readBin(path, "raw", file.size(path))
  find <- function(...) grepRaw(as.raw(c(...)), bytes, fixed = TRUE, all = TRUE)
  starts <- find(0x85, 0)
  byte <- function(offset) as.integer(bytes[starts + offset])
  is_sheet <- byte(3) == 0 & byte(11) <= 1 & byte(2) == 8 + byte(10) * (1 + byte(11))
  hidden <- (byte(8) %% 4 != 0 | byte(9) != 0)[is_sheet]
  list(
    hidden = if (length(hidden) == n_sheets) hidden else logical(n_sheets),
    date1904 = any(find(0x22, 0, 2, 0, 1, 0) < min(starts[is_sheet], length(bytes)))
  )
}

#' One XML file of the archive
#'
#' No workbook has a document type, and without one there is no entity to expand or fetch.
#'
#' @param contents (`data.frame`) The archive's files.
#' @param name (`character(1)`) One of them.
#' @inheritParams describe_xlsx
#' @noRd
read_xml_part <- function(path, contents, name) {
  connection <- unz(path, name, "rb")
  on.exit(close(connection))
  bytes <- readBin(connection, "raw", contents$Length[match(name, contents$Name)])
  if (length(grepRaw("<!DOCTYPE", bytes, fixed = TRUE)) > 0) {
    stop_cetastat("Its part {.file {name}} declares a document type.", "file")
  }
  xml2::read_xml(bytes, encoding = "UTF-8", options = c("NONET", "NOBLANKS", "COMPACT"))
}

# The parts that a part refers to. The part "" is the archive itself.
read_links <- function(path, contents, name) {
  folder <- sub("[^/]*$", "", name)
  file <- paste0(folder, "_rels/", basename(name), ".rels")
  links <- find_xml(read_xml_part(path, contents, file), "x:Relationship")
  target <- xml2::xml_attr(links, "Target")
  list(
    id = xml2::xml_attr(links, "Id"), type = xml2::xml_attr(links, "Type"),
    target = ifelse(startsWith(target, "/"), substring(target, 2), paste0(folder, target))
  )
}

# In `xpath`, x is the namespace of the root, which differs between strict and usual workbooks.
find_xml <- function(xml, xpath) {
  namespace <- xml2::xml_find_chr(xml, "namespace-uri(/*)", character())
  if (namespace == "") xpath <- gsub("x:", "", xpath, fixed = TRUE)
  xml2::xml_find_all(xml, paste0("/*/", xpath), c(x = namespace))
}

#' Whether a sheet is `empty`, or else its `merged` ranges and the cells `lost` by readxl
#' @param book (`list`) From `describe_xlsx()`.
#' @param index (`integer(1)`) The sheet.
#' @inheritParams describe_xlsx
#' @noRd
inspect_sheet <- function(path, book, index) {
  xml <- try_workbook(read_xml_part(path, book$contents, book$parts[index]))
  # R cannot see how large the tree is, and would keep it while readxl builds its own.
  on.exit(xml2::xml_remove(xml2::xml_children(xml), free = TRUE))
  values <- function(xpath) xml2::xml_text(find_xml(xml, xpath))
  cells <- function(filter) values(sprintf("x:sheetData/x:row/x:c%s/@r", filter))
  if (length(find_xml(xml, "x:sheetData[x:row/x:c/*]")) == 0) {
    return(list(empty = TRUE))
  }
  # One stray cell in a far corner would have readxl allocate the whole rectangle.
  ends <- cell_positions(cells("[*][last()]"))
  check_file_limit(max(ends$row, 0, na.rm = TRUE) * max(ends$column, 0, na.rm = TRUE), "cells")
  ranges <- values("x:mergeCells/x:mergeCell/@ref")
  from <- cell_positions(sub(":.*", "", ranges))
  to <- cell_positions(sub(".*:", "", ranges))
  merged <- data.frame(
    range = ranges, top = from$row, bottom = to$row, left = from$column, right = to$column
  )
  list(
    merged = merged[which(merged$top <= merged$bottom & merged$left <= merged$right), ],
    lost = list(
      "with an error such as #DIV/0!" = cells("[@t = 'e']"),
      # An empty value is a result too, if the formula gives text.
      "with a formula that was never calculated" =
        cells("[x:f and not(x:is or x:v != '' or (x:v and @t = 'str'))]")
    )
  )
}

# The `row` and `column` of references such as "AB12".
cell_positions <- function(references) {
  parts <- capture_groups(references, "^([A-Z]{1,7})([1-9][0-9]*)$")
  column_number <- function(name) sum((rev(utf8ToInt(name)) - 64) * 26^(seq_len(nchar(name)) - 1))
  names <- unique(stats::na.omit(parts[, 1]))
  list(
    row = as.numeric(parts[, 2]),
    column = vapply(names, column_number, 0, USE.NAMES = FALSE)[match(parts[, 1], names)]
  )
}
