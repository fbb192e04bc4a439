test_that("the default interval of a prevalence covers at every share", {
  for (n in c(5, 20, 60, 121, 300)) {
    limits <- prevalence_limits(0:n, rep(n, n + 1), NULL, 0.95)
    coverage <- vapply(1:199 / 200, function(p) {
      sum(dbinom(0:n, n, p)[limits$lcl <= p & p <= limits$ucl])
    }, 0)
    expect_gt(min(coverage), 0.9395)
  }
  expect_equal(scar_prevalence(toy_photos(id = 1:9))$ucl, binom.test(0, 9)$conf.int[2])
})

test_that("a resight rate's interval is Poisson's for single repeats, and wider for clusters", {
  limits <- function(seen) {
    confint(resight_rate(data.frame(id = rep(seq_along(seen), seen), year = sequence(seen)), NULL))
  }
  for (repeats in c(0, 6)) {
    poisson <- as.vector(poisson.test(repeats)$conf.int)
    expect_equal(as.vector(limits(rep(2:1, c(repeats, 30 - repeats)))), poisson / (poisson + 30))
  }
  expect_gt(limits(c(7, rep(1, 29)))[2], limits(rep(2:1, c(6, 24)))[2] + 0.1)
})

test_that("copies of a whale's photo do not narrow the additive model's intervals", {
  skip_if_not_installed("mgcv")
  skip_if_not_installed("ordinal")
  withr::local_seed(1)
  photos <- correlated_photos(300, 4, shared = 1)
  expect_message(fit <- scar_gam(photos, category ~ sex), class = "cetastat_message_repeats")
  once <- scar_clm(photos, category ~ sex)
  expect_equal(confint(fit, "sexM")[1, ], -confint(once, "sexM")[1, 2:1],
    tolerance = 0.03, ignore_attr = TRUE
  )
  expect_equal(unname(confint(fit)[, 1]), as.data.frame(fit)$lcl)
  expect_equal(fit$effects$ucl[2], as.data.frame(fit)$ucl[2])
  expect_warning(scar_gam(photos[1:100, ], category ~ sex), class = "cetastat_warning_interval")
})

test_that("the additive model's intervals cover with repeated photos", {
  skip_if_not_installed("mgcv")
  withr::local_seed(1)
  covered <- replicate(50, {
    limits <- confint(without_remarks(scar_gam(correlated_photos(40, 5), category ~ sex)), "sexM")
    limits[1] < 0.7 && 0.7 < limits[2]
  })
  expect_gt(mean(covered), 0.87)
})

test_that("copies of a whale's photo do not shrink the additive model's p-values", {
  skip_if_not_installed("mgcv")
  skip_if_not_installed("ordinal")
  withr::local_seed(2)
  photos <- correlated_photos(300, 4, shared = 1)
  fit <- without_remarks(scar_gam(photos, category ~ sex))
  once <- as.data.frame(scar_clm(photos, category ~ sex))
  expect_equal(as.data.frame(fit)$z[2], -once$z[once$term == "sexM"], tolerance = 0.03)
  expect_equal(anova(fit)$p_value, as.data.frame(fit)$p_value[2])
})

test_that("the additive model's tests hold their level with repeated photos", {
  skip_if_not_installed("mgcv")
  withr::local_seed(1)
  # Latitude has no effect. The smaller catalogue has too few whales for a sandwich.
  for (whales in c(20, 60)) {
    p <- replicate(20, {
      fit <- without_remarks(scar_gam(correlated_photos(whales, 6, 0.95), category ~ sex + lat))
      tests <- anova(fit)[2, ]
      c(ours = tests$p_value, mgcv = pchisq(tests$chisq, 1, lower.tail = FALSE))
    })
    expect_lte(sum(p["ours", ] < 0.05), 3)
    expect_gt(sum(p["mgcv", ] < 0.05), 3)
  }
})
