skip_if_not_installed("mgcv")

test_that("each kind of term gets its own partial effect", {
  fit <- without_remarks(scar_gam(
    usable_photos(),
    category ~ s(year, by = sex, k = 3) + sex + factor(quality) + lat + s(lon, lat, k = 5)
  ))
  effects <- split(fit$effects, fit$effects$term)
  expect_setequal(
    names(effects), c("s(year):sexF", "s(year):sexM", "sex", "factor(quality)", "lat")
  )
  expect_equal(effects$sex$label, c("F", "M"))
  expect_equal(effects$sex$estimate, c(0, coef(fit)[["sexM"]]))
  expect_equal(effects[["factor(quality)"]]$label, c("1", "2", "3"))
  expect_true(all(effects[["s(year):sexF"]]$se > 0, effects[["s(year):sexM"]]$se > 0))
  expect_draws(plot(fit))
})

test_that("the plot needs neither a curve nor a factor, but needs one of them", {
  photos <- subset(usable_photos(), year > 2020)
  expect_draws(plot(scar_gam(photos, category ~ s(lat, k = 3))))
  expect_draws(plot(scar_gam(photos, category ~ sex)))
  expect_error(plot(scar_gam(photos, category ~ 1)), "no term", class = "cetastat_error_empty")
})
