test_that("the header is found below titles, details and group names", {
  preambles <- list(
    c("Spring cruise", ""), c("Spring cruise,,,,", ",,,,"), c("# Exported 2024", "# by A, B"),
    c("Vessel:,Alba,Year:,2024", "Skipper,Unknown"), "Where,,Counts,,Other", "At,At,Seen,Seen,Seen"
  )
  for (preamble in preambles) expect_clean_table(c(preamble, clean_field_lines))
  expect_clean_table(c("a,b,c,d,e,f", clean_field_lines), skip = 1)
  expect_named(read_typed(c("Title", "site,port", "a,b")), c("site", "port"))
  expect_named(read_typed(c("# by A, B", "site,n", "1,2")), c("site", "n"))
  expect_named(read_typed(c("# whales,site", "1,2")), c("# whales", "site"))
})

test_that("a row of data is not taken for the header", {
  by_year <- c("site,2014,2015", "a,lost,gone", "b,1,2", "c,3,4")
  expect_named(read_typed(by_year, types = "text"), c("site", "2014", "2015"))
  expect_named(read_typed(c('"",x,y', "1,a,b", "2,c,d")), c("column_1", "x", "y"))
  expect_named(read_typed(c("site,n,", "a,1,calm", "b,2,")), c("site", "n", "column_3"))
  expect_warning(read_typed(c("a,1", "b,2")), "looks like data", class = "cetastat_warning_header")
})

test_that("empty rows and columns go, but a named column stays", {
  expect_clean_table(c(paste0(",", append(clean_field_lines, c(" ", ",,,,"), 2), ",,"), "", ""))
  expect_identical(read_typed(c("a,b", "1,", "2,")), data.frame(a = 1:2, b = NA))
})

test_that("units, totals, comments and repeated headers are left out aloud", {
  expect_message(
    expect_clean_table(append(clean_field_lines, ",yyyy-mm-dd,(m),n,", 1), quiet = FALSE), "units"
  )
  extras <- c(
    totals = "Total,,1259.625,2,", comments = "Checked against the log,,,,",
    comments = "# calm, clear", repeats = clean_field_lines[1]
  )
  for (i in seq_along(extras)) {
    expect_warning(
      expect_clean_table(c(clean_field_lines, extras[i])), paste0(names(extras)[i], ".*line 5"),
      class = "cetastat_warning_rows"
    )
  }
  expect_identical(read_typed(c("a,n", "x,1", "Total,1"), keep_rows = TRUE)$a, c("x", "Total"))
})

test_that("data that resemble them stay", {
  expect_identical(nrow(read_typed(c("coast,vessels", "East,3", "North Minch,"))), 2L)
  expect_identical(nrow(read_typed(c("block,n", "S,-", "N,2"))), 2L)
  expect_identical(nrow(read_typed(c("season,n", "Spr,1", "Sum,2", "Spr,3", "Sum,4"))), 4L)
  expect_identical(nrow(read_typed(c("cloud,site,n", "part,a,1", "total,b,2"))), 2L)
})

test_that("rows of the wrong width are never shifted silently", {
  expect_error(
    read_typed(c("site,depth", "a,1", "b,2,5", "c,3")), "more cells.*line 3",
    class = "cetastat_error_file"
  )
  for (row in c("b,2", "b,2,5,")) {
    expect_warning(
      read_typed(c("site,depth,note", "a,1,", row, "c,3,")), "line 3",
      class = "cetastat_warning_rows"
    )
  }
})

test_that("repeated names are made distinct without taking another's", {
  expect_named(read_typed(c("n,n,n_2,n", "1,2,3,4")), c("n", "n_3", "n_2", "n_4"))
})

test_that("a file without data says so", {
  expect_error(read_typed(raw()), "is empty", class = "cetastat_error_empty")
  expect_error(read_typed("a,b"), "no rows below", class = "cetastat_error_empty")
  expect_error(read_typed(clean_field_lines, skip = 9), "skip", class = "cetastat_error_empty")
})

test_that("a Markdown fence is no row, even of two columns", {
  expect_warning(data <- read_typed(c("```", "year,n", "2020,1", "2021,2", "```")), "line 5")
  expect_identical(data$year, 2020:2021)
})
