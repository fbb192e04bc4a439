# A file that holds these lines, or these bytes, until the calling test ends.
local_field_file <- function(content, fileext = ".csv", frame = parent.frame()) {
  path <- withr::local_tempfile(fileext = fileext, .local_envir = frame)
  if (!is.raw(content)) content <- charToRaw(enc2utf8(paste0(content, "\n", collapse = "")))
  writeBin(content, path)
  path
}

read_typed <- function(content, ..., quiet = TRUE) {
  read_field_data(local_field_file(content), ..., quiet = quiet)
}

# The column that these cells make, in a file with tabs.
read_cells <- function(cells, ..., name = "x") {
  read_typed(paste0(c(name, cells), "\t", c("key", rep("a", length(cells)))), ...)[[1]]
}

clean_field_lines <- c(
  "site,date,depth,whales,port",
  "007,2024-05-03,31.5,2,T\u00f3rshavn",
  "012,2024-05-24,1228.25,,Oban",
  "113,2024-06-01,-0.125,0,Oban"
)

clean_field_table <- data.frame(
  site = c("007", "012", "113"), date = as.Date(c("2024-05-03", "2024-05-24", "2024-06-01")),
  depth = c(31.5, 1228.25, -0.125), whales = c(2L, NA, 0L),
  port = c("T\u00f3rshavn", "Oban", "Oban")
)

expect_clean_table <- function(content, ...) {
  expect_identical(plain_table(read_typed(content, ...)), clean_field_table)
}

read_case <- function(name, ..., quiet = TRUE) {
  read_field_data(test_path("fixtures", "cases", name), ..., quiet = quiet)
}

# A workbook of one sheet, from a matrix of text. A cell that looks like a number is stored as one.
local_workbook <- function(cells, merged = character(), edit = identity, frame = parent.frame()) {
  skip_if(Sys.which(Sys.getenv("R_ZIPCMD", "zip")) == "", "zip is not installed")
  folder <- withr::local_tempdir(.local_envir = frame)
  utils::unzip(test_path("fixtures", "cases", "dates-1904-true.xlsx"), exdir = folder)
  content <- ifelse(
    grepl("^[0-9.]+$", cells), "><v>%s</v>", ' t="inlineStr"><is><t>%s</t></is>'
  )
  xml <- paste0('<c r="', LETTERS[col(cells)], row(cells), '"', sprintf(content, cells), "</c>")
  rows <- tapply(replace(xml, cells == "", ""), row(cells), paste, collapse = "")
  sheet <- paste0(
    '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>',
    paste0('<row r="', seq_along(rows), '">', rows, "</row>", collapse = ""),
    "</sheetData><mergeCells>", paste(sprintf('<mergeCell ref="%s"/>', merged), collapse = ""),
    "</mergeCells></worksheet>"
  )
  writeLines(edit(sheet), file.path(folder, "xl", "worksheets", "sheet1.xml"))
  withr::with_dir(folder, utils::zip("book.xlsx", list.files(), flags = "-rq"))
  file.path(folder, "book.xlsx")
}
