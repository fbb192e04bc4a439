test_that("an assessment prints, plots and survives being saved", {
  assessment <- unserialize(serialize(assess_example(), NULL))
  expect_output(print(assessment), "cut the deaths in gear by")
  expect_named(summary(assessment), c("outcome", "pbr", "sources", "inputs", "checks"))
  expect_output(print(summary(assessment)), "Which input matters most")
  expect_draws(plot(assessment))
  expect_draws(plot(assessment, "deaths"))
})

test_that("a table or plot that it does not have is an error", {
  expect_error(as.data.frame(assess_example(), what = "photos"), class = "cetastat_error_argument")
  expect_error(plot(assess_example(), "map"), "deaths", class = "cetastat_error_argument")
})
