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

test_that("encodings make no difference", {
  for (encoding in c("UTF-8", "UTF-16LE", "UTF-16BE")) {
    expect_clean_table(encode_lines(encoding))
    expect_clean_table(encode_lines(encoding, start = "\ufeff"))
  }
  expect_message(expect_clean_table(encode_lines("CP1252"), quiet = FALSE), "Windows-1252")
  expect_clean_table(encode_lines("CP850"), encoding = "CP850")
  mixed <- c(charToRaw("port\n\u00e9\n"), as.raw(0xe9))
  expect_identical(read_typed(mixed)$port, rep("\u00e9", 2))
})

test_that("what is not text in the encoding is refused", {
  for (encoding in c("UTF-8", "no such encoding")) {
    expect_error(
      read_typed(encode_lines("CP1252"), encoding = encoding), "cannot be read as",
      class = "cetastat_error_encoding"
    )
  }
  expect_error(read_typed(as.raw(0:255)), "neither text nor", class = "cetastat_error_file")
})

test_that("quotes hold separators, quotes and line breaks, and inches need none", {
  data <- read_typed(c("n,note,", '1,"a, ""b""\nc"', '2,12" pot', '3,14" pot', '4,="007"'))
  expect_identical(data$note, c('a, "b"\nc', '12" pot', '14" pot', "007"))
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
