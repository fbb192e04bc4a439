encode_lines <- function(encoding, start = "") {
  text <- paste0(start, paste(clean_field_lines, collapse = "\r\n"))
  iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]]
}

test_that("separators and line ends make no difference", {
  for (sep in c(";", "\t", "|", ", ")) expect_clean_table(gsub(",", sep, clean_field_lines))
  for (end in c("\r\n", "\r", "\r\r\n")) {
    expect_clean_table(paste(clean_field_lines, collapse = end))
  }
  expect_clean_table(chartr(",.", ";,", clean_field_lines))
  expect_clean_table(c("sep=;", chartr(",", ";", clean_field_lines)))
  expect_clean_table(paste0('"', gsub(",", '", "', clean_field_lines), '"'))
})

test_that("text is UTF-8, or else needs its encoding", {
  expect_clean_table(encode_lines("UTF-8"))
  expect_clean_table(c(encode_lines("UTF-8", start = "\ufeff"), charToRaw("\r\n\x1a")))
  for (encoding in c("UTF-16LE", "UTF-16BE", "CP1252", "CP850")) {
    expect_refusal(read_typed(encode_lines(encoding)), "encoding", "UTF-8.*`encoding`")
    expect_clean_table(encode_lines(encoding), encoding = encoding)
  }
  for (encoding in c("UTF-16LE", "UTF-16BE")) {
    marked <- encode_lines(encoding, start = "\ufeff")
    expect_refusal(read_typed(marked), "encoding", "UTF-16")
    expect_clean_table(marked, encoding = "UTF-16")
  }
  withr::with_locale(c(LC_CTYPE = "C"), expect_clean_table(encode_lines("UTF-8")))
})

test_that("what is not text in the encoding is refused", {
  expect_refusal(read_typed("a,b", encoding = "no such encoding"), "encoding", "cannot be read as")
  expect_refusal(read_typed(as.raw(0:255)), "file", "readRDS")
  expect_refusal(read_typed(c(charToRaw("n\n1\n"), as.raw(0), charToRaw("2\n"))), "file", "text")
})

test_that("quotes hold separators, quotes and line breaks", {
  data <- read_typed(c("n,note,", '1,"a, ""b""\nc"', '2,"c:\\"', '3,"=""007"""'))
  expect_identical(data$note, c('a, "b"\nc', "c:\\", "007"))
})

test_that("a quote inside a cell is refused, until `quote` says that it is text", {
  lines <- c("n,note", '1,12" pot', '2,14" pot', '3,="007"', '4,"')
  expect_refusal(read_typed(lines[1:3]), "file", 'line 2 .*quote = ""')
  expect_identical(read_typed(lines, quote = "")$note, c('12" pot', '14" pot', "007", '"'))
  titled <- c('The "Petrel" log', "n,note", '1,"a, b"')
  expect_refusal(read_typed(titled), "file", "line 1 .*skip")
  expect_identical(read_typed(titled, skip = 1)$note, "a, b")
})

test_that("a stray quote loses no row silently, and lines are counted as in the file", {
  expect_error(
    read_typed(c("n,note", '1,"a\nb"', '2,"calm', "3,rough")), "never closed: line 4",
    class = "cetastat_error_file"
  )
  expect_warning(
    read_typed(c("port,n", "Oban,1", '",2', '",3'), types = "text"), "lines 3 to 4 .* whole rows",
    class = "cetastat_warning_rows"
  )
})

test_that("a file may have one column", {
  expect_identical(read_typed(c("depth", "1,5", "2", "3,25")), data.frame(depth = c(1.5, 2, 3.25)))
  expect_identical(read_typed(c("site", "North Minch", "Skye"))$site, c("North Minch", "Skye"))
})

test_that("`sep` overrides the guess", {
  expect_named(read_typed(c("a;b,c", "x;y,z"), sep = ","), c("a;b", "c"))
})
