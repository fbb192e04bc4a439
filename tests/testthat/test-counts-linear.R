test_that("fixed effects are model.matrix()'s, on one new row too", {
  formula <- ~ block * scale(depth) + poly(lon, 2) + factor(year) + offset(log(depth))
  part <- linear_part(formula, sandlance, "it")
  expect_equal(part$x, model.matrix(formula, sandlance), ignore_attr = TRUE)
  row <- linear_rows(part, sandlance, sandlance[9, ], "it")
  expect_equal(row$x, part$x[9, , drop = FALSE])
  expect_equal(row$offset, log(sandlance$depth[9]))
  expect_error(
    linear_rows(part, sandlance, transform(sandlance, block = "W"), "it"), "block.*row 1 is \"W\"",
    class = "cetastat_error_level"
  )
})

test_that("text is ordered as in the C locale, and a factor keeps its order and contrasts", {
  rows <- data.frame(text = c("a", "B", "c"), f = factor(c("z", "y", "x"), c("z", "w", "y", "x")))
  expect_identical(colnames(linear_part(~ 0 + text, rows, "it")$x), c("textB", "texta", "textc"))
  expect_identical(linear_part(~ factor(text), rows, "it")$levels[[1]], c("B", "a", "c"))
  expect_identical(colnames(linear_part(~f, rows, "it")$x), c("(Intercept)", "fy", "fx"))
  rows$f <- C(droplevels(rows$f), contr.sum)
  expect_equal(linear_part(~f, rows, "it")$x[3, -1], c(f1 = -1, f2 = -1))
})

test_that("bad covariates are named, with their row and value", {
  part <- function(formula, ...) linear_part(formula, transform(sandlance, ...), "the formula")
  expect_error(
    part(~depth, depth = replace(depth, 7, NA)), "depth.*row 7 is NA",
    class = "cetastat_error_missing"
  )
  expect_error(
    part(~ log(depth), depth = replace(depth, 3, 0)), "log\\(depth\\).*row 3 is -Inf",
    class = "cetastat_error"
  )
  expect_error(
    part(~ depth + feet, feet = 3.28 * depth + 1), "feet.*combination of depth",
    class = "cetastat_error_collinear"
  )
  expect_error(part(~ block + site), "site.*block", class = "cetastat_error_collinear")
  expect_error(part(~block, block = "N"), "block.*one level", class = "cetastat_error_level")
  expect_error(part(~ log(site)), "evaluate the formula", class = "cetastat_error_formula")
  expect_warning(
    part(~depth, depth = replace(depth, 5, "nd")), "Row 5 is \"nd\"",
    class = "cetastat_warning_type"
  )
  expect_no_error(part(~depth, depth = 1e9 + depth))
})

test_that("a formula's constants may be functions, parts of a list, or spelt like a column", {
  settings <- list(centre = 30)
  YEAR <- 2 # nolint: object_name_linter.
  formula <- ~ C(factor(block), contr.sum) + I(depth - settings$centre) + poly(lon, YEAR)
  part <- linear_part(formula, sandlance, "it")
  expect_identical(part$columns, c("block", "depth", "lon"))
  expect_equal(part$x, model.matrix(formula, sandlance), ignore_attr = TRUE)
  expect_error(quick_model(sl ~ I(depth / time)), "no column time", class = "cetastat_error_column")
})

test_that("a term that fails, or has no value for each row, is named", {
  expect_error(
    linear_part(~ poly(x, 2), data.frame(x = c(1:4, Inf)), "it"), "x.*row 5 is Inf",
    class = "cetastat_error_value"
  )
  expect_error(
    linear_part(~ offset(2), sandlance, "it"), "offset\\(2\\).*each row",
    class = "cetastat_error_formula"
  )
})
