test_that("numbers are rounded for reading, but not years, positions or R-hat", {
  expect_identical(format_table_column(c(17240.4, 0.3541, NA), ""), c("17,240", "0.354", "\u2013"))
  expect_identical(format_table_column(2014L, "year"), "2014")
  expect_identical(format_table_column(-70.31251, "lon"), "-70.3125")
  expect_identical(format_table_column(1.0042, "Rhat"), "1.004")
})

test_that("a table keeps its row names, and says when it is cut short", {
  html <- html_table(mtcars, "Cars", max_rows = 2)
  expect_match(html, "the first 2 of 32 rows.*Mazda RX4 Wag")
  expect_false(grepl("Datsun", html))
})

test_that("tables without rows, or with lists and matrices in them, are shown", {
  expect_false(grepl("<td", html_table(cars[0, ], "")))
  odd <- data.frame(a = I(list(1:2)), b = I(matrix(3:4, 1)))
  expect_match(html_table(odd, ""), ">1, 2</td>.*>3, 4</td>")
})

test_that("text in any encoding becomes UTF-8", {
  expect_identical(escape_html(iconv("T\u00f3rshavn", "UTF-8", "latin1")), "T\u00f3rshavn")
  expect_true(validUTF8(escape_html(rawToChar(as.raw(c(0x61, 0xf3))))))
})
