# The text of the page that these arguments give.
report_text <- function(...) {
  file <- write_report(..., file = withr::local_tempfile(fileext = ".html"))
  paste(readLines(file, encoding = "UTF-8"), collapse = "\n")
}
