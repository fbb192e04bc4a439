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
