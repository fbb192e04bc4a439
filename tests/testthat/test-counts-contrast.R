halved <- list(scale_latent = c(sl = 0.5))

test_that("a contrast is that of each draw's totals", {
  fit <- example_fit("linked")
  laws <- plain_laws("linked")
  expected <- laws$whales$lambda * laws$whales$phi
  a <- t(rowsum(t(expected), sandlance$block))
  b <- a * c(0.5^stem_draws(fit, "alpha_whales"))
  found <- contrast(fit, list(), halved, by = "block", level = 0.8)
  expect_named(found, c("block", "quantity", "estimate", "lcl", "ucl"))
  expect_identical(as.character(found$block), rep(colnames(a), each = 2))
  for (quantity in c("difference", "ratio")) {
    draws <- unname(if (quantity == "ratio") b / a else b - a)
    rows <- found[found$quantity == quantity, ]
    expect_equal(rows$estimate, colMeans(draws))
    expect_equal(rbind(rows$lcl, rows$ucl), unname(apply(draws, 2, quantile, c(0.1, 0.9))))
  }
  expect_equal(summary(found)$total_b, unname(apply(b, 2, median)))
  expect_equal(summary(found)$p_lower, unname(colMeans(b < a)))
  expect_equal(
    contrast(fit, b = halved, robust = TRUE)$estimate[1], median(rowSums(b - a))
  )
  expect_identical(contrast(fit, b = halved, threads = 2)$lcl, contrast(fit, b = halved)$lcl)
})

test_that("an unseen level has one effect in both scenarios, wherever its rows stand", {
  fit <- example_fit("linked")
  a <- data.frame(site = c("p", "q", "S1"), block = "S", year = 2015, season = "fall", note = 1)
  b <- data.frame(Site = factor(c("S1", "q", "p")), block = "S", year = 2015L, season = "fall")
  same <- contrast(fit, a, b, by = "site", robust = TRUE, seed = 1)
  expect_identical(same$lcl, rep(c(0, 1), 3))
  expect_identical(same$ucl, rep(c(0, 1), 3))
  others <- contrast(fit, a[1, ], a[2, ], robust = TRUE, seed = 1)
  expect_gt(others$ucl[2] / others$lcl[2], 2)
})

test_that("groups are paired across chunks", {
  rows <- data.frame(depth = seq(20, 40, length.out = 1300), effort = 1, site = "S1", id = 1:1300)
  found <- contrast(example_fit("offset"), rows, transform(rows, effort = id)[1300:1, ], by = "id")
  expect_equal(found$estimate[found$quantity == "ratio"], 1:1300)
  many <- transform(rows[1, ], effort = 1e6)
  expect_output(
    print(contrast(example_fit("offset"), many, transform(many, effort = 123e3))), "ratio +0.123"
  )
})

test_that("doubts are signalled, kept and reported", {
  fit <- example_fit("linked")
  expect_message(
    fewer <- contrast(fit, list(), sandlance[1:9, ]), "9 in scenario b",
    class = "cetastat_message_rows"
  )
  expect_named(cautions_of(fewer), c("convergence", "rows"))
  expect_output(print(fewer), "unlike numbers")
  expect_match(report_text(fewer), "unlike numbers")
  expect_match(report_text(contrast(fit, b = halved, by = "site")), "sl multiplied by 0.5")

  wild <- with_values(fit, var_year_whales = 100)
  future <- transform(sandlance[1, ], year = 2050)
  expect_warning(
    found <- contrast(wild, sandlance[1, ], future, seed = 1), class = "cetastat_warning_unstable"
  )
  expect_equal(
    found$estimate, contrast(wild, sandlance[1, ], future, robust = TRUE, seed = 1)$estimate
  )
})

test_that("bad scenarios are named", {
  fit <- example_fit("linked")
  expect_refusal(contrast(fit, list()), "argument", "missing")
  expect_refusal(contrast(fit, list(), list(sl = 0.5)), "argument", "It has sl")
  expect_refusal(contrast(fit, b = transform(sandlance, block = "X")), "level", "scenario `b`")
  south <- sandlance[sandlance$block == "S", ]
  expect_refusal(contrast(fit, list(), south, by = "block"), "level", "no row for")
  expect_refusal(
    contrast(fit, b = list(newdata = sandlance[0, ])), "empty", "no rows"
  )
})

test_that("forecasts are shared, and a doubt about rows names their scenario", {
  skip_if_not_installed("mgcv")
  fit <- made_up_fit(term_spec(fish ~ s(depth, k = 5) + ar1(year)))
  a <- data.frame(depth = 100, year = 2018:2019)
  expect_equal(contrast(fit, a, a[2:1, ], robust = TRUE, seed = 1)$ucl, c(0, 1))
  deeper <- transform(a, depth = c(100, 2000))
  expect_warning(found <- contrast(fit, a, deeper, robust = TRUE, seed = 1), "row 2")
  expect_match(word_cautions(cautions_of(found)), "^In scenario b: .*row 2")
})
