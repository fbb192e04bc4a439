test_that("a remark on many columns is worded a few times, and counts the rest", {
  row <- function(cells) paste(rep_len(cells, 200), collapse = ",")
  lines <- c(row(paste0("x", 1:200)), row(1), row(2), row("two"), row(4))
  warnings <- capture_warnings(data <- read_typed(lines))
  expect_length(warnings, 6)
  expect_match(warnings[6], "x5 also holds for 195 more columns: x6")
  expect_identical(data$x200, c("1", "2", "two", "4"))
  expect_message(read_typed(c(lines[1], row("007")), quiet = FALSE), "195 more columns")
})

test_that("a flood of one remark does not hide another", {
  lines <- c("a,b,c,d,e,f,g", "1,1,1,1,1,1,1", "2,2,2,2,2,2,2", "x,x,x,x,x,x,-999")
  expect_match(capture_warnings(read_typed(lines, skip = 0)), "-999", all = FALSE)
})

test_that("a table keeps what was left out of its file, by name and line, and stays plain", {
  notes <- paste("#", c("a", "b", "c", "d", "e", "f"))
  path <- local_field_file(c("A title", "id,year,n", "a,1,1", notes[1:5], "a,2,1", notes[6]))
  expect_warning(data <- read_field_data(path, quiet = TRUE), "and also lines 7 to 8, 10[.]")
  expect_identical(class(data), "data.frame")
  expect_false(is_result(data))
  cautions <- cautions_of(data)
  expect_equal(caution_field(cautions, "severity"), c("note", "doubt"))
  expect_equal(cautions$rows$facts$lines, c(4:8, 10))
  expect_equal(cautions$rows$facts$file, basename(path))
  expect_length(grepRaw(dirname(path), serialize(data, NULL), fixed = TRUE), 0)
  for (kept in list(as_table(data, "ID"), data[2, ], head(data, 1), capture_histories(data))) {
    expect_identical(cautions_of(kept), cautions)
  }
  expect_match(report_section(data)$warnings, basename(path), fixed = TRUE)
})

test_that("a clean file's table has no record, however its cells are spelt", {
  expect_identical(read_typed(append(clean_field_lines, "", 2)), clean_field_table)
})

test_that("rows that may have been lost are named, and the likeliest to be data block", {
  ditto <- c("id,year,gear", "a,1,pot", 'b,2,"', "c,3,net", 'd,4,"', "e,5,pot")
  expect_warning(data <- read_typed(ditto), "from lines 3 to 5 seems")
  expect_equal(blocks_of(data), "rows")
  expect_warning(data <- read_typed(c("1,2,3", "4,5,6", "7,8,9")), "Line 1 of")
  expect_equal(blocks_of(data), "header")
  late <- c("a,1,2,", "id,year,n,size", "b,2,3,4", "c,3,4,5")
  expect_warning(read_typed(late), 'look like data, and were left out: line 1 has "a 1 2"')
})
