region <- assess_region(simulated_stocks, simulated_stock_deaths, year = 2024)

test_that("a fishery has the most serious category that any stock gives it", {
  deaths <- data.frame(
    stock = c("A", "A", "B", "B", "B", "C"), deaths = c("0.5", "0.4", "5", "0.05", "1", "unk"),
    source = c("nets", "pots", "nets", "lines", "hunt", "pots")
  )
  fisheries <- as.data.frame(assess_region(stocks_of_ten(cv = 1:3), deaths), what = "fisheries")
  expect_equal(fisheries[c("source", "category", "stock", "minimum")], data.frame(
    source = c("nets", "pots", "lines"), category = c("I", "III", "III"), stock = c("B", "A", "B"),
    minimum = c(FALSE, TRUE, FALSE)
  ))
})

test_that("print, the summary and the plot have the table's numbers", {
  expect_match(printed_text(region), "at least 20 No Not met Pilot whale")
  expect_equal(summary(region)$stocks, as.vector(table(region$verdict)))
  expect_draws(plot(region), na.omit(region$ratio))
})

test_that("some rows are still a result, and rows of two results are not", {
  some <- subset(region, listed)
  expect_identical(unique(as.data.frame(some, what = "sources")$stock), "Humpback whale")
  expect_s3_class(region[1:2], "data.frame", exact = TRUE)
  other <- assess_region(stocks_of_ten(deaths = 1))
  expect_stop(report_section(rbind(region, other)), "damaged", "not assessed in it")
})

test_that("the report opens with every stock, and then gives each a short section", {
  names <- sprintf("<b>{%d}", 1:33)
  many <- assess_region(
    data.frame(stock = names, n_min = 1000),
    data.frame(stock = names[1], source = paste("Fishery", 1:40), deaths = 1:40)
  )
  lines <- report_lines(many)
  first <- grep("^Table 1[.]", lines)
  expect_identical(first, grep("^# ", lines)[2] + 1L)
  expect_identical(sub(" [|].*", "", lines[first + 1 + 1:33]), names)
  starts <- match(paste("##", names), lines)
  expect_lte(max(diff(starts)), 21)
  expect_match(lines[starts[1] + 2], '"Fishery 5", .* in category I;')
})

test_that("pbr() reads a table of stocks, and still reads several surveys of one", {
  limits <- without_remarks(pbr(simulated_stocks))
  expect_equal(limits$pbr[9], pbr(limits$abundance[9], 0.12, recovery = 0.1)$pbr * 0.6)
  expect_match(report_text(limits), "known for 9 of 10 stocks")
  surveys <- data.frame(stock = "A", year = 2020:2021, estimate = c(900, 1000), cv = 0)
  expect_equal(without_remarks(pbr(surveys))$pbr, 10)
  expect_stop(pbr(simulated_stocks, cv = 0.2), "argument", "NULL for a table of stocks")
})
