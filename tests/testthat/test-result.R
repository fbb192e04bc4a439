test_that("a result keeps its origin through saving, and can shed it", {
  result <- new_result(cars, "speeds", quote(measure(cars, n = 2)), seed = 7L, unit = "mph")
  expect_identical(class(result), c("speeds", "data.frame"))
  expect_identical(result_info(unserialize(serialize(result, NULL))), list(
    format = result_format, version = format(utils::packageVersion("cetastat")),
    call = "measure(cars, n = 2)", seed = 7L, unit = "mph", cautions = list()
  ))
  expect_identical(plain_table(result), cars)
})

test_that("the call of do.call() is kept by name, without its data", {
  limit <- do.call(pbr, list(1:200, recovery = 0.1))
  expect_identical(result_info(limit)$call, "pbr(abundance = `<value>`, recovery = 0.1)")
  expect_identical(call_text(call("f", 1:11, g0 = NULL)), "f(`<value>`, g0 = NULL)")
})

test_that("a result that is damaged or too new says so", {
  result <- new_result(cars, "speeds")
  expect_error(result_info(result["dist"]), "lost the details", class = "cetastat_error_format")
  attr(result, "cetastat")$format <- result_format + 1L
  expect_error(result_info(result), "Update cetastat", class = "cetastat_error_format")
})
