test_that("a table prints its heading, and its parts are plain data frames", {
  hot <- hotspots(example_fit("linked"), "sl", "year")
  expect_output(
    print(hot), "Probability that sl is above average, by year\n year probability\n 2014"
  )
  expect_identical(class(as.data.frame(hot)), "data.frame")
  expect_identical(hot[2:3, ], as.data.frame(hot)[2:3, ])
  expect_identical(summary(hot)$probability, sort(hot$probability, decreasing = TRUE))
})

test_that("small risks are not printed as zero", {
  table <- data.frame(site = c("a", "b"), risk = c(0.0012345, 0.00002))
  expect_output(print(new_count_table(table, "overlap_risk", "Risk", "site")), "0.00123\n.*0.00002")
})
