test_that("every result prints, summarises, converts and survives being saved", {
  path <- withr::local_tempfile()
  for (result in every_entanglement_result()) {
    expect_output(expect_identical(print(result), result))
    expect_identical(class(summary(result)), "data.frame")
    expect_identical(class(as.data.frame(result)), "data.frame")
    saveRDS(result, path)
    expect_identical(readRDS(path), result)
  }
})

test_that("a part of a table is a plain data frame", {
  fit <- chapman(10, 9, 2:4)
  expect_identical(fit[2, ], as.data.frame(fit)[2, ])
  expect_identical(fit["lcl"], data.frame(lcl = c(20, 17, 15)))
  expect_identical(fit[, "lcl"], c(20, 17, 15))
})

test_that("a printed result repeats its warnings", {
  expect_output(print(without_remarks(chapman(10, 9, 2, "wald"))), "already known")
})
