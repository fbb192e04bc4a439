kept <- function(table, max_rows = 30) table[shown_rows(table, max_rows)$rows, , drop = FALSE]

test_that("a table in order of time keeps its latest rows, whichever way it runs", {
  years <- data.frame(occasion = 1990:2024, abundance = 500 - 1:35)
  expect_identical(kept(years)$occasion, 1995:2024)
  expect_identical(kept(years[35:1, ])$occasion, 2024:1995)
  expect_match(table_blocks(years, "A", 30)[[1]]$text, "5 of 35 rows: 1990 to 1994", fixed = TRUE)
  days <- data.frame(n = 1, seen = as.Date("2020-01-01") + 0:9)
  expect_identical(kept(days, 2)$seen, days$seen[9:10])
  expect_identical(kept(data.frame(label = paste0(2001:2009, "/x")), 2)$label[2], "2009/x")
})

test_that("it keeps whole years, in every group of rows, and its totals", {
  by_year <- expand.grid(source = c("gear", "ships", "other"), year = 2001:2020)
  for (table in list(by_year, by_year[60:1, ], by_year[order(by_year$source), ])) {
    expect_identical(c(table(kept(table, 8)$year)), c("2019" = 3L, "2020" = 3L))
    expect_identical(shown_rows(table, 8)$left_out, "2001 to 2018")
  }
  expect_identical(kept(by_year, 2)$year, c(2020L, 2020L))
  expect_identical(shown_rows(by_year, 2)$left_out, "2001 to 2020, the latest only in part")
  summed <- data.frame(Year = c(2001:2020, "Total", "Mean, 2016 to 2020"))
  expect_identical(kept(summed, 4)$Year, c("2019", "2020", "Total", "Mean, 2016 to 2020"))
})

test_that("a ranking keeps its top, though it has years, ties or a rate for each year", {
  ranked <- data.frame(year = c(2003, 2001, 2004, 2002, 2020, 2019), risk = 6:1)
  expect_identical(kept(ranked, 2)$risk, 6:5)
  tied <- data.frame(year = rep(2001:2005, 2), deaths = rep(2:1, each = 5))
  expect_identical(kept(tied, 5)$deaths, rep(2L, 5))
  cheapest <- data.frame(option = letters, "Cost a year" = 2001:2026, check.names = FALSE)
  expect_identical(kept(cheapest, 2)$option, c("a", "b"))
})
