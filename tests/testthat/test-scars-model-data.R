test_that("weights doubt poor photos on one side of the scale, and have mean 1", {
  expect_equal(quality_weights(1:4, c(3, 2, 3, 1), "scarred"), c(1, 2, 3, 3) / 2.25)
  expect_equal(quality_weights(1:4, c(3, 2, 3, 1), "unscarred"), c(3, 3, 1, 3) / 2.5)
  expect_equal(quality_weights(1:4, NULL, "none"), rep(1, 4))
  expect_warning(
    expect_equal(quality_weights(1:2, c(4, 1), "scarred"), 0:1), "1 photo of quality 4",
    class = "cetastat_warning_missing"
  )
  expect_error(quality_weights(1, NA, "scarred"), "1 photo", class = "cetastat_error_missing")
})

test_that("models that cannot be fitted say why", {
  skip_if_not_installed("ordinal")
  usable <- usable_photos()
  refused <- function(formula, message, kind, photos = usable, ...) {
    expect_error(scar_clm(photos, formula, ...), message, class = paste0("cetastat_error_", kind))
  }
  refused("category ~ sex", "`formula`", "argument")
  refused(~sex, "category or status", "formula")
  refused(wounds ~ sex, "category or status", "formula")
  refused(category ~ ., "name each", "formula")
  refused(category ~ (1 | year), "group", "formula")
  refused(category ~ category, "response", "formula")
  refused(category ~ sex^lat, "cannot be evaluated", "formula")
  refused(category ~ 0 + sex, "intercept", "formula")
  refused(category ~ log(lon), "log\\(lon\\)", "formula")
  refused(category ~ age, "no column age", "column")
  refused(category ~ no_such_function(lat), "no_such_function", "fit")
  refused(category ~ sex, "`weights`", "argument", weights = TRUE)
  refused(category ~ sex, 'sex has one level, "M"', "levels", subset(usable, sex == "M"))
  refused(category ~ sex, "response has one level", "levels", transform(usable, category = 4))
  refused(category ~ sex, "No row", "empty", transform(usable, sex = NA))
  refused(category ~ lon, "infinite", "value", transform(usable, lon = Inf))
})

test_that("a formula may use the caller's constants, but not in place of a column", {
  skip_if_not_installed("ordinal")
  photos <- usable_photos()
  bands <- c(-90, 44, 90)
  expect_equal(
    unname(coef(scar_clm(photos, category ~ cut(lat, bands)))),
    unname(coef(scar_clm(photos, category ~ I(lat > 44))))
  )
  age <- 3
  expect_error(scar_clm(photos, category ~ age), "no column age", class = "cetastat_error_column")
})
