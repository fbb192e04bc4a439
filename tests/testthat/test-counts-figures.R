test_that("every picture is drawn for every shape of model", {
  for (name in c("offset", "chain")) {
    for (type in c("counts", "abundance", "effects")) expect_draws(plot(example_fit(name), type))
  }
  expect_draws(plot(example_fit("chain"), "curve", prey = "plankton"))
  expect_draws(plot(example_fit("chain"), "effects", group = "site"))
  expect_draws(plot(example_fit("linked"), "abundance"))
})

test_that("the histogram holds every count", {
  bars <- plot(example_fit("linked"), "counts", response = "whales")$data
  expect_equal(c(xtabs(rows * middle ~ colour, bars)), c(xtabs(whales ~ block, sandlance)))
  expect_identical(sum(bars$rows), 170L)
})

test_that("abundance by block and year is that of an average site", {
  fit <- example_fit("linked")
  bands <- subset(plot(fit, "abundance")$data, response == "sl" & colour == "S" & label == "2016")
  draws <- exp(stem_draws(fit, "beta_sl")[, 3] + stem_draws(fit, "year_sl")[, 3])
  expect_equal(unlist(bands[1:5], use.names = FALSE), unname(quantile(draws, band_probs)))
})

test_that("each effect is drawn beside its own level", {
  fit <- example_fit("linked")
  bands <- subset(plot(fit, "effects")$data, response == "whales")
  effects <- ranef(fit, robust = TRUE)$site_whales
  expect_equal(bands$median, effects$estimate[match(bands$label, effects$level)])
  expect_identical(as.character(bands$colour), substr(bands$label, 1, 1))
})

test_that("the paper's curve is the prey to the power alpha", {
  fit <- example_fit("linked")
  curve <- plot(fit, "curve")$data
  logs <- outer(c(stem_draws(fit, "alpha_whales")), log(curve$prey))
  expect_equal(log(curve$ucl), apply(logs, 2, quantile, 0.975, names = FALSE))
})

test_that("impossible pictures are refused", {
  fit <- example_fit("linked")
  expect_refusal(plot(example_fit("offset"), "curve"), "argument", "no `latent")
  expect_refusal(plot(fit, "curve", response = "sl"), "argument", "`response`")
  expect_refusal(plot(fit, "curve", prey = "cod"), "argument", "`prey`")
  expect_refusal(plot(fit, "effects", by = "year"), "argument", "varies within a site")
  expect_refusal(plot(fit, "abundance", by = "boat"), "column", "boat")
})
