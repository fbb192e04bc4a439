skip_if_not_installed("readxl")
cruise_workbook <- test_path("fixtures", "cruise.xlsx")

test_that("the first sheet with a table gives the same as the clean text", {
  expect_message(data <- read_field_data(cruise_workbook), 'sheet "Counts"')
  expect_identical(data, clean_field_table)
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
