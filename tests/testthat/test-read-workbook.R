skip_if_not_installed("readxl")
skip_if_not_installed("xml2")
cruise_workbook <- test_path("fixtures", "cruise.xlsx")

test_that("the first sheet with a table gives the same as the clean text", {
  expect_message(data <- read_field_data(cruise_workbook), 'sheet "Counts"')
  expect_identical(plain_table(data), clean_field_table)
  expect_identical(read_field_data(cruise_workbook, 2, skip = 2, quiet = TRUE), clean_field_table)
})

test_that("the content decides the format, not the extension", {
  expect_clean_table(readBin(cruise_workbook, "raw", 1e6))
  expect_identical(read_field_data(local_field_file(clean_field_lines, ".xls")), clean_field_table)
  old <- read_field_data(readxl::readxl_example("datasets.xls"), sheet = "chickwts")
  expect_equal(old$weight, datasets::chickwts$weight)
})

test_that("stored numbers are never ambiguous, beside numbers typed as text", {
  expect_equal(
    read_field_data(cruise_workbook, sheet = "mixed"),
    data.frame(depth = c(1.234, 2.5), share = c(1 / 3, 1), seen = TRUE)
  )
})

test_that("cells that readxl leaves blank are named", {
  warnings <- capture_warnings(read_field_data(cruise_workbook, sheet = "Broken"))
  expect_length(warnings, 3)
  for (i in 1:3) expect_match(warnings[i], c("error.*B3", "formula.*C2", "merged.*A2:A3")[i])
})

test_that("times of day lose Excel's day zero", {
  times <- as.POSIXct(c("1899-12-31 00:00", "1899-12-31 09:30", "2024-05-03 09:30"), "UTC")
  expect_identical(
    format_sheet_times(as.numeric(times)), c("00:00:00", "09:30:00", "2024-05-03 09:30:00")
  )
})

test_that("an absent sheet, a far stray cell and a damaged file are refused", {
  for (sheet in list("Totals", 6, 1.5, NA)) {
    expect_error(
      read_field_data(cruise_workbook, sheet = sheet), '"Counts"', class = "cetastat_error_argument"
    )
  }
  expect_error(
    read_field_data(cruise_workbook, sheet = "Stray"), "stray", class = "cetastat_error_size"
  )
  expect_error(
    read_typed(readBin(cruise_workbook, "raw", 2000)), "damaged", class = "cetastat_error_file"
  )
})

test_that("dates counted from 1904 are read, however the workbook declares them", {
  expected <- data.frame(
    date = as.Date(c("2019-06-01", "2019-06-02")), time = c("09:00:00", "13:30:00"),
    count = c(3L, 0L)
  )
  expect_identical(read_case("dates-1904.xlsx"), expected)
  expect_identical(read_case("dates-1904-true.xlsx"), expected)
  unformatted <- local_workbook(rbind(c("date", "n"), c("42155", "1")))
  expect_identical(read_field_data(unformatted, quiet = TRUE)$date, expected$date[1])
})

test_that("a hidden sheet is read only when asked for", {
  expect_message(data <- read_case("hidden-first.xlsx", quiet = FALSE), 'sheet "log"')
  expect_identical(plain_table(data), data.frame(site = c("A1", "A2"), count = c(3L, 0L)))
  expect_named(read_case("hidden-first.xlsx", sheet = "lists"), c("species", "code"))
})

test_that("an xls workbook shows its hidden sheets and its date system too", {
  path <- readxl::readxl_example("datasets.xls")
  sheets <- readxl::excel_sheets(path)
  bytes <- readBin(path, "raw", file.size(path))
  name <- grepRaw(c(as.raw(c(nchar(sheets[1]), 0)), charToRaw(sheets[1])), bytes, fixed = TRUE)
  bytes[name - 2] <- as.raw(1)
  expect_message(read_typed(bytes, quiet = FALSE), sprintf('Only sheet "%s"', sheets[2]))
  expect_false(describe_xls(path, length(sheets))$date1904)
  bytes[grepRaw(as.raw(c(0x22, 0, 2, 0, 0, 0)), bytes, fixed = TRUE) + 4] <- as.raw(1)
  expect_true(describe_xls(local_field_file(bytes), length(sheets))$date1904)
})

test_that("cells merged sideways share their value, but a merged title stays a title", {
  path <- local_workbook(rbind(
    c("Spring cruise", "", ""), c("site", "start", "end"), c("a", "12.5", ""), c("b", "3", "4"),
    c("Checked against the log", "", "")
  ), merged = c("A1:C1", "B3:C3", "A5:C5"))
  warnings <- capture_warnings(data <- read_field_data(path, quiet = TRUE))
  expect_identical(
    plain_table(data), data.frame(site = c("a", "b"), start = c(12.5, 3), end = c(12.5, 4))
  )
  expect_match(warnings[2], "sideways.*columns:\\sB3:C3[.]")
})

test_that("a name merged into the header names its columns", {
  path <- local_workbook(rbind(
    c("site", "Seen", "", ""), c("", "adults", "calves", ""), c("a", "1", "2", "3")
  ), merged = c("A1:A2", "B1:D1", "C2:D2"))
  expect_named(read_field_data(path, quiet = TRUE), c("site", "adults", "calves", "calves_2"))
})

test_that("a workbook may have no header", {
  path <- local_workbook(rbind(c("a", "1", ""), c("b", "2", "3")), merged = "B1:C1")
  expect_warning(data <- read_field_data(path, header = FALSE), "B1:C1")
  expect_identical(
    plain_table(data), data.frame(column_1 = c("a", "b"), column_2 = 1:2, column_3 = c(1L, 3L))
  )
})

test_that("the way the XML is spelt makes no difference", {
  cells <- rbind(c("site", "n"), c("a", "1"), c("b", "2"))
  path <- local_workbook(cells, edit = function(xml) {
    xml <- sub('<c r="B3"><v>2', "<c t='e'\n r='B3'><v>#REF!", xml, fixed = TRUE)
    sub("xmlns", "xmlns:x", gsub("<(/?)", "<\\1x:", xml))
  })
  expect_warning(data <- read_field_data(path), "error.*B3", class = "cetastat_warning_cells")
  expect_identical(data$n, c(1L, NA))
})

test_that("entities are refused, not expanded", {
  path <- local_workbook(rbind(c("site", "n"), c("&a;", "1")), edit = function(xml) {
    paste0('<!DOCTYPE worksheet [<!ENTITY a "Oban">]>', xml)
  })
  expect_error(read_field_data(path), "document type", class = "cetastat_error_file")
})
