skip_if_not_installed("ordinal")

test_that("fits and tests are those of ordinal::clm(), with interactions and an offset", {
  fit <- scar_clm(usable_photos(), category ~ sex * I(lat - 44) + offset(quality / 4))
  direct <- function(terms) {
    model <- reformulate(c(terms, "offset(quality / 4)"), "factor(.level)")
    ordinal::clm(model, data = fit$data, weights = .weight)
  }
  whole <- direct("sex * I(lat - 44)")
  expect_equal(coef(fit), coef(whole), tolerance = 1e-6)
  expect_equal(vcov(fit), vcov(whole), tolerance = 1e-6)
  additive <- direct(c("sex", "I(lat - 44)"))$logLik
  larger <- c(additive, additive, whole$logLik)
  smaller <- c(direct("I(lat - 44)")$logLik, direct("sex")$logLik, additive)
  expect_equal(anova(fit)$lr_chisq, 2 * (larger - smaller), tolerance = 1e-6)
})

test_that("a raw year fits as well as a centred one", {
  expect_no_warning(raw <- scar_clm(usable_photos(), category ~ year))
  centred <- scar_clm(usable_photos(), category ~ I(year - 2020))
  expect_equal(as.data.frame(raw)[4, -1], as.data.frame(centred)[4, -1])
})

test_that("a redundant term is NA, with a warning", {
  photos <- transform(usable_photos(), north = 2 * lat)
  expect_warning(
    fit <- scar_clm(photos, category ~ lat + north + sex), "north",
    class = "cetastat_warning_aliased"
  )
  expect_equal(na.omit(coef(fit)), coef(scar_clm(photos, category ~ lat + sex)), ignore_attr = TRUE)
  expect_equal(anova(fit)$df, c(0, 0, 1))
  expect_draws(plot(fit))
})

test_that("a group with no scarred whale warns, and the result remembers", {
  photos <- usable_photos()
  photos$category[photos$sex %in% "F"] <- 4
  expect_warning(fit <- scar_clm(photos, category ~ sex), class = "cetastat_warning_convergence")
  expect_output(print(fit), "may not have converged")
  expect_match(report_section(fit)$warnings, "may not have converged")
})
