test_that("a nested term's levels are ordered by the outer factor, then the inner", {
  rows <- data.frame(a = c("q", "p", "q", "p"), b = c(10, 10, 9, 2), y = 1:4)
  table <- unadapted_spec(y ~ (1 | a / b), rows)$parameters
  expect_identical(table$level[table$stem == "a.b_y"], c("p:2", "p:10", "q:9", "q:10"))
  expect_identical(table$name[table$role == "var"], c("var_a.b_y", "var_a_y"))
})

test_that("names have no spaces, and stems may not clash", {
  rows <- data.frame("sand lance" = 1:4, "my site" = 1:2, beta = 1:2, z = 1:2, check.names = FALSE)
  expect_true(
    "my.site_sand.lance[2]" %in% unadapted_spec(
      `sand lance` ~ (1 | `my site`), rows
    )$parameters$name
  )
  expect_error(
    quick_model(`sand lance` ~ (1 | beta), rows), "beta_sand.lance",
    class = "cetastat_error_formula"
  )
  expect_error(
    quick_model(`sand lance` ~ (1 | z), rows), "z_sand.lance", class = "cetastat_error_formula"
  )
  expect_error(quick_model(z ~ 0, rows, NULL), "no parameter", class = "cetastat_error_formula")
})
