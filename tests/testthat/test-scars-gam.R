skip_if_not_installed("mgcv")

test_that("the additive model matches the reference", {
  fit <- scar_gam(oregon_photos(), from = 2016)
  close_to <- function(ours, quantity, terms, tolerance = 1e-3) {
    expect_equal(unname(ours), scar_reference("gam", quantity, terms), tolerance = tolerance)
  }
  terms <- c("intercept", paste0("photo_type_", c("fluke", "forward", "perpendicular", "ventral")))
  close_to(coef(fit), "estimate", terms)
  close_to(as.data.frame(fit)$se, "se", terms)
  close_to(fit$cutpoints, "estimate", paste0("cutpoint_", 1:3))
  close_to(nobs(fit), "n", "model", 0)
  close_to(fit$reml, "reml", "model", 1e-5)
  close_to(fit$deviance_explained, "deviance_explained", "model")
  close_to(anova(fit)$edf[1], "edf", "s_year")
  # Later versions of mgcv compute this statistic differently.
  if (packageVersion("mgcv") < "1.9") close_to(anova(fit)$chisq[1], "chisq", "s_year")
  expect_lt(anova(fit)$edf[2], 0.05)
  years <- subset(fit$effects, term == "s(year)" & value %in% 2016:2023)
  close_to(years$estimate, "estimate", paste0("s_year_", 2016:2023))
  close_to(years$se, "se", paste0("s_year_", 2016:2023))
})

test_that("an unused category is dropped", {
  photos <- subset(usable_photos(), category != 2)
  expect_length(scar_gam(photos, category ~ sex)$cutpoints, 2)
  expect_error(
    scar_gam(subset(photos, category != 3)), "only two", class = "cetastat_error_levels"
  )
})

test_that("the result is plain data that prints", {
  knots <- 4
  fit <- scar_gam(usable_photos(), category ~ s(year, k = knots) + sex)
  expect_true(all(rapply(unclass(fit), is.atomic)))
  expect_gt(coef(fit)[["sexM"]], 0)
  expect_output(print(summary(fit)), "positive coefficient.*Wald tests")
})

test_that("bad models are refused", {
  photos <- usable_photos()
  expect_error(scar_gam(photos, from = 2030), "2030", class = "cetastat_error_empty")
  expect_error(scar_gam(photos, from = "2016"), "`from`", class = "cetastat_error_argument")
  expect_error(scar_gam(photos, status ~ sex), "must be category", class = "cetastat_error_formula")
  expect_error(scar_gam(photos, category ~ 0 + sex), "intercept", class = "cetastat_error_formula")
  expect_error(scar_gam(photos, from = 2022), "fewer unique", class = "cetastat_error_fit")
  expect_error(scar_gam(photos[names(photos) != "lat"]), "lat", class = "cetastat_error_column")
})

test_that("random formulas give estimates or a classed error", {
  withr::local_seed(1)
  terms <- c(
    "s(year, k = 3)", "s(lat, by = sex, k = 3)", "s(lon, lat, k = 5)", "photo_type", "log(lon)",
    "factor(quality)", "s(year)", "poly(lat, 2)", "offset(lat / 50)", "sex:lat", "I(lat > 44)",
    's(photo_type, bs = "re")', "cut(lat, c(40, 44, 50))", "date"
  )
  finite <- replicate(20, {
    photos <- simulated_photos[sample(nrow(simulated_photos), sample(c(8, 200, 200), 1)), ]
    fit <- result_or_null(scar_gam(photos, reformulate(sample(terms, 2), "category")))
    if (is.null(fit)) NA else all(is.finite(c(coef(fit), fit$effects$estimate)))
  })
  expect_gt(sum(!is.na(finite)), 6)
  expect_true(all(finite, na.rm = TRUE))
})
