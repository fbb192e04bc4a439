test_that("a clean file is read without a word", {
  expect_silent(data <- read_typed(clean_field_lines, quiet = FALSE))
  expect_identical(data, clean_field_table)
})

test_that("one message tells all that was done, with the user's braces as text", {
  lines <- c("Cruise {stop()}", "a,a,,b", "1,nd,,2", ",,,", "3,4,,5")
  message <- conditionMessage(
    expect_message(read_typed(lines, quiet = FALSE), class = "cetastat_message_read")
  )
  for (part in c("{stop()}", "1 empty row", "1 empty column", "a_2", '"nd"')) {
    expect_match(message, part, fixed = TRUE)
  }
})

test_that("the same name is one value, however its spaces and accents are stored", {
  cells <- c("T\u00f3rs havn", "To\u0301rs\u00a0havn", " T\u00f3rs havn\u200b\u00a0")
  expect_identical(read_cells(cells), rep(cells[1], 3))
  expect_identical(read_cells(c("\uff2e\uff11", "N1")), c("N1", "N1"))
})

test_that("bad arguments are named", {
  bad <- list(
    sheet = 1, skip = -1, sep = ":", decimal = ";", date_order = "ydm", na = 9, types = "real",
    types = c("text", "date"), encoding = 8, keep_rows = NA, quiet = "no"
  )
  for (i in seq_along(bad)) {
    expect_error(
      do.call(read_typed, c(list(clean_field_lines), bad[i])), names(bad)[i],
      class = "cetastat_error_argument"
    )
  }
  expect_error(read_field_data(), "path", class = "cetastat_error_argument")
  expect_error(read_field_data(tempfile()), "does not exist", class = "cetastat_error_file")
  expect_error(read_field_data(tempdir()), "folder", class = "cetastat_error_file")
})

test_that("a table beyond the limit is refused before it is built", {
  lines <- c(strrep("a,", 1e4), rep("1,2", 1e4))
  expect_error(read_typed(lines), "limit is 20,000,000", class = "cetastat_error_size")
  expect_error(read_typed(strrep(",", 2e7)), "20,000,001 cells", class = "cetastat_error_size")
})

test_that("random tables come back as they were written", {
  withr::local_seed(1)
  words <- c("a b", 'say "hi"', "x,y", "p;q", "two\nlines", "\u00e9", "5'3\"", "#1")
  for (i in 1:30) {
    n <- sample(2:12, 1)
    data <- data.frame(
      word = sample(words, n, TRUE), count = c(1L, sample(c(NA, 0:2000), n - 1)),
      size = c(0.5, round(stats::rnorm(n - 1, 0, 500), 3)),
      day = as.Date("2001-01-01") + sample(9000, n)
    )[sample(4)]
    sep <- sample(field_separators, 1)
    path <- withr::local_tempfile()
    data.table::fwrite(data, path, sep = sep, dec = if (sep == ";") "," else ".")
    expect_equal(read_field_data(path, quiet = TRUE), data)
  }
})

test_that("random scraps of text give a table or a classed error", {
  withr::local_seed(2)
  scraps <- c(
    ",", ",", ";", "\t", "\n", "\n", "\r", '"', " ", "1", "0", "12", ".", "/", "-", ":", "a",
    "date", "nd", "Total", "# ", "{", "2020-01-02", "\u00e9", "TRUE", "E", "inf"
  )
  for (i in 1:200) {
    text <- paste(sample(scraps, sample(40, 1), TRUE), collapse = "")
    result <- tryCatch(
      suppressWarnings(read_typed(text), classes = "cetastat_warning"),
      cetastat_error = function(error) data.frame(), warning = identity
    )
    expect_true(is.data.frame(result), label = encodeString(text))
  }
})

test_that("columns and their names have limits, and a cell has none", {
  expect_error(
    read_typed(strrep("a,", 16384)), "16,385 columns.*limit is 16,384",
    class = "cetastat_error_size"
  )
  expect_error(read_typed(c(strrep("a", 10001), "1")), "10,000", class = "cetastat_error_size")
  long <- paste0("\u00e9", strrep(" ", 1e5), strrep("\u00e9", 1e5))
  expect_identical(read_cells(c(long, "b")), c(long, "b"))
})
