skip_if_not_installed("ordinal")
skip_if_not_installed("mgcv")

test_that("every model says and draws that males are the more scarred", {
  withr::local_seed(1)
  photos <- correlated_photos(400, 1)
  photos <- toy_photos(photos[!names(photos) %in% c("photo_type", "year")],
    tail = c(5, 3, 1, 0)[photos$category]
  )
  fits <- list(
    scar_clm(photos, category ~ sex), scar_clm(photos, status ~ sex, regions = "tail"),
    scar_gam(photos, category ~ sex)
  )
  expect_equal(sign(vapply(fits, function(fit) coef(fit)[["sexM"]], 0)), c(-1, -1, 1))
  for (fit in fits) {
    effects <- summary(fit)$effects
    expect_equal(effects$estimate, coef(fits[[3]])[["sexM"]], tolerance = 0.01)
    expect_identical(effects$scarring, "more")
    expect_match(toString(report_section(fit)$finding), "sex M goes with more scarring")
    drawn <- plot(fit)
    points <- if (inherits(fit, "scar_clm")) drawn$data else drawn$layers[[6]]$data
    expect_equal(max(points$estimate), effects$estimate)
  }
})

test_that("a model keeps the doubts about its weights and its choice of photos", {
  fit <- suppressMessages(scar_clm(usable_photos(), category ~ sex + photo_type))
  expect_named(cautions_of(fit), "selection")
  expect_output(print(summary(fit)), "bias the thresholds.*takes its photo_type")
  expect_length(cautions_of(scar_clm(usable_photos(), category ~ sex, "none")), 0)
})
