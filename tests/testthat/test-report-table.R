cells_of <- function(table, ...) table_blocks(table, "", 30, ...)[[1]]$cells

test_that("numbers are rounded for reading, but not years, positions or R-hat", {
  expect_identical(format_table_column(c(17240.4, 0.3541, NA), ""), c("17,240", "0.354", "\u2013"))
  expect_identical(format_table_column(2014L, "year"), "2014")
  expect_identical(format_table_column(1e5, "id"), "100000")
  expect_identical(format_table_column(200 / 7, "Photos a year"), "28.6")
  expect_identical(format_table_column(-70.31251, "lon"), "-70.3125")
  expect_identical(format_table_column(1.0042, "Rhat"), "1.004")
})

test_that("an estimate and its limits are rounded to their interval, under headers in words", {
  table <- data.frame(
    label = "Total", abundance = 17234, cv = 0.3456, lcl = 9012, ucl = 33456, density = 1.2345,
    density_lcl = 1.2301, density_ucl = 1.2399, n_seen = 1234
  )
  expect_identical(unlist(cells_of(table)), c(
    Stratum = "Total", Abundance = "17,000", CV = "0.346", "Lower limit" = "9,000",
    "Upper limit" = "33,000", Density = "1.2345", "Density, lower limit" = "1.2301",
    "Density, upper limit" = "1.2399", "N seen" = "1,234"
  ))
  expect_named(cells_of(table, is_authors = TRUE), names(table))
})

test_that("a table's densities are scaled together, to a unit that its caption names", {
  table <- data.frame(density = 2e-7, density_ucl = 3e-7, p_value = 1e-30)
  attr(table, "area_metres") <- 1
  block <- table_blocks(table, "Abundance", 30)[[1]]
  expect_identical(block$text, "Abundance, with densities per 1,000 km\u00b2")
  expect_identical(unname(unlist(block$cells)), c("200", "300", "under 0.001"))
  expect_identical(cells_of(table, is_authors = TRUE)$density, "0.0000002")
})

test_that("our own tables say Yes and No, clear of the number before them", {
  table <- data.frame(model = c("a", "b"), aic = 1:2, converged = c(TRUE, NA))
  block <- table_blocks(table, "", 30)[[1]]
  expect_identical(block$cells$Converged, c("Yes", "\u2013"))
  expect_identical(block$is_number, c(FALSE, TRUE, TRUE))
  expect_identical(cells_of(table, is_authors = TRUE)$converged[1], "TRUE")
})

test_that("a table keeps its row names and its total, and says when it is cut short", {
  block <- table_blocks(mtcars, "Cars", 2)[[1]]
  expect_identical(block$text, "Cars (leaving out 30 of 32 rows: all after the first 2)")
  expect_identical(block$cells[[1]], c("Mazda RX4", "Mazda RX4 Wag"))
  block <- table_blocks(data.frame(label = c(letters, "Total")), "Strata", 3)[[1]]
  expect_match(block$text, "24 of 27 rows: all after the first 2 but the total", fixed = TRUE)
  expect_identical(block$cells[[1]], c("a", "b", "Total"))
})

test_that("a wide table is continued, and loses no column", {
  wide <- as.data.frame(matrix(1000 + 1:80, 2))
  blocks <- number_blocks(c(table_blocks(wide, "Wide", 30), table_blocks(cars, "Cars", 50)))
  expect_identical(
    vapply(blocks, `[[`, "", "text"),
    c("Table 1. Wide", rep("Table 1, continued.", 2), "Table 2. Cars")
  )
  headers <- lapply(blocks[1:3], function(block) names(block$cells))
  expect_identical(vapply(headers, `[`, "", 1), rep("V1", 3))
  expect_identical(unlist(lapply(headers, `[`, -1)), names(wide)[-1])
})

test_that("every column has room for its widest number, however much text is beside it", {
  table <- data.frame(
    rule = strrep("Close the slope. ", 20), interval = "1,234,567 to 12,345,678", share = "100%",
    why = strrep("Gear moves. ", 20), cost = 123456789, more = "-0.000123 to -0.000012"
  )
  blocks <- table_blocks(table, "", 30)
  expect_gt(length(blocks), 1)
  for (block in blocks) {
    expect_equal(sum(block$shares), 1)
    digits <- nchar(gsub("[ ,.]", "", unlist(block$cells)))
    expect_true(all((page_width * block$shares > digits + 1)[block$is_number]))
  }
})

test_that("tables without rows, or with lists and matrices in them, are shown", {
  expect_false(grepl("<td", report_text(cars[0, ], data.frame())))
  odd <- data.frame(a = I(list(c(1, 200 / 7))), b = I(matrix(3:4, 1)))
  expect_identical(cells_of(odd), list(A = "1, 28.6", B = "3, 4"))
})
