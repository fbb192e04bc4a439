# Time to read long, wide and awkward files, at two sizes a tenfold step apart.
# Usage: Rscript bench/read-scale.R [pattern of shapes]
library(cetastat)
source("bench/helpers/measure.R")

across <- function(cells, n) paste(rep_len(cells, n), collapse = ",")
columns <- function(n, ...) c(across(paste0("x", seq_len(n)), n), vapply(c(...), across, "", n))
one_cell <- function(n, text) {
  c("site,note", "a,calm", paste0("b,", strrep(text, n / nchar(text, "bytes"))))
}
survey_rows <- function(n) {
  date <- format(as.Date("2015-01-01") + seq_len(n) %% 3000)
  c("site,date,depth,whales", paste0("S", 1:50, ",", date, ",", round(runif(n), 4), ",", 0:4))
}

text_file <- function(lines) {
  path <- tempfile(fileext = ".csv")
  writeLines(lines, path, useBytes = TRUE)
  path
}

# The last of `n_sheets` sheets has `n_rows` rows, and the others are empty.
workbook_file <- function(n_sheets, n_rows) {
  folder <- tempfile()
  utils::unzip("tests/testthat/fixtures/cases/dates-1904.xlsx", exdir = folder)
  edit <- function(from, pattern, new, to = from) {
    xml <- readLines(file.path(folder, "xl", from), warn = FALSE)
    for (name in to) writeLines(sub(pattern, new, xml), file.path(folder, "xl", name))
  }
  extra <- seq_len(n_sheets)[-1]
  collapse <- function(...) paste(sprintf(...), collapse = "")
  sheet <- "worksheets/sheet1.xml"
  edit(sheet, "<row.*</row>", "", sprintf("worksheets/sheet%d.xml", extra))
  edit(sheet, "</sheetData>", paste0(collapse(
    '<row r="%1$d"><c r="A%1$d" s="1"><v>42155</v></c><c r="C%1$d"><v>%1$d</v></c></row>',
    3 + seq_len(n_rows)
  ), "</sheetData>"))
  edit("workbook.xml", "<sheets>", paste0("<sheets>", collapse(
    '<sheet name="s%1$d" sheetId="%1$d" r:id="s%1$d"/>', extra
  )))
  edit("_rels/workbook.xml.rels", "</Rel", paste0(collapse(
    '<Relationship Id="s%1$d" Type="worksheet" Target="worksheets/sheet%1$d.xml"/>', extra
  ), "</Rel"))
  withr::with_dir(folder, utils::zip("book.xlsx", list.files(), flags = "-rq"))
  file.path(folder, "book.xlsx")
}

text_shape <- function(n, lines) list(n = n, file = function(n) text_file(lines(n)))
shapes <- list(
  "rows" = text_shape(5e5, survey_rows),
  "repeated names" = text_shape(1e4, function(n) c(across("n", n), across(1, n))),
  "columns with a bad cell" = text_shape(1e4, function(n) columns(n, 1, 2, "two", 4)),
  "columns with a note" = text_shape(1e4, function(n) columns(n, "007")),
  "bytes of header" = text_shape(1e7, function(n) {
    c(across(strrep("a b", 1666), n / 5000), across(1, n / 5000))
  }),
  "bytes in one line of letters" = text_shape(3e7, function(n) strrep("a", n)),
  "bytes in one line of fields" = text_shape(3e7, function(n) strrep("a,", n / 2)),
  "bytes in a cell of digits" = text_shape(3e7, function(n) one_cell(n, "1")),
  "bytes in a cell of accents" = text_shape(3e7, function(n) one_cell(n, "e\u0301\u00a0")),
  "workbook rows" = list(n = 1e5, file = function(n) workbook_file(1, n)),
  "workbook sheets" = list(n = 1000, file = function(n) workbook_file(n, 0))
)

# A refusal is an answer too. The table then goes to an analysis that lacks its column.
time_shape <- function(name) {
  outcome <- "read"
  seconds <- vapply(shapes[[name]]$n * c(0.1, 1), function(n) {
    path <- shapes[[name]]$file(n)
    on.exit(unlink(path))
    cpu_seconds({
      data <- tryCatch(
        suppressMessages(suppressWarnings(read_field_data(path))),
        cetastat_error = function(error) outcome <<- "refused"
      )
      tryCatch(fit_detection(data), cetastat_error = conditionMessage)
    })
  }, 0)
  data.frame(
    shape = name, n = shapes[[name]]$n, outcome, tenth = seconds[1], seconds = seconds[2],
    step = seconds[2] / seconds[1]
  )
}

set.seed(1)
invisible(read_field_data(workbook_file(1, 1)))
chosen <- grep(c(commandArgs(trailingOnly = TRUE), "")[1], names(shapes), value = TRUE)
cat("CPU seconds at a tenth of n and at n, and their ratio\n")
print(do.call(rbind, lapply(chosen, time_shape)), digits = 2, row.names = FALSE)
