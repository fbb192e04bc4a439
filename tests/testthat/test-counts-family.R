test_that("every family's parameters have a default prior of an allowed kind", {
  roles <- parameter_roles()
  expect_equal(anyDuplicated(names(roles)), 0)
  open <- Filter(function(role) length(role$kinds) > 0, roles)
  for (role in open) expect_true(role$prior$kind %in% role$kinds)
})

test_that("trials are the successes and the failures, known or not", {
  rows <- data.frame(yes = c(2, 0, NA), no = c(1, 4, NA), n = c(3, 4, 7))
  trials <- function(formula, data = rows) {
    failures <- parse_failures(formula)
    columns <- columns_of_formula(failures, rows)
    trials_in(data, list(name = "yes", failures = list(formula = failures, columns = columns)))
  }
  expect_equal(trials(cbind(yes, no) ~ 1), c(3, 4, 1))
  expect_equal(trials(cbind(yes, n - yes) ~ 1), c(3, 4, 7))
  expect_equal(trials(cbind(yes, n - yes) ~ 1, rows["n"]), c(3, 4, 7))
  expect_error(trials(cbind(yes, no) ~ 1, rows["no"]), class = "cetastat_error_column")
  expect_error(trials(cbind(yes, 1 - yes) ~ 1), "row 1 is -1", class = "cetastat_error_value")
})

test_that("a family without trials refuses cbind()", {
  expect_error(
    zip_model(cbind(sl, whales) ~ 1, sandlance), "binomial", class = "cetastat_error_formula"
  )
})
