test_that("re_formula sets the other effects to zero, in the prey too", {
  fit <- example_fit("linked")
  link <- function(...) posterior_epred(fit, type = "link", ...)
  alpha <- c(stem_draws(fit, "alpha_whales"))
  blocks <- alpha * level_draws(fit, "beta_sl", sandlance$block)
  sites <- alpha * level_draws(fit, "site_sl", sandlance$site) +
    level_draws(fit, "site_whales", sandlance$site)
  expect_equal(link(re_formula = NA), blocks)
  expect_equal(link(re.form = ~0), blocks)
  expect_equal(link(re_formula = ~ (1 | site)), blocks + sites)
  expect_equal(link(re_formula = ~ (1 | year) + (1 | site)), link())
  expect_equal(link(newdata = sandlance["block"], re_formula = NA), blocks)

  chain <- example_fit("chain")
  expect_equal(
    fitted(chain, re_formula = ~ (1 | block / site) + (1 | site) + (1 | year)), fitted(chain)
  )
})

test_that("scaling a prey passes down every path of the chain", {
  fit <- example_fit("chain")
  change <- function(response, scale) {
    link <- function(...) posterior_epred(fit, response = response, type = "link", ...)[, 1]
    link(scale_latent = scale) - link()
  }
  alpha <- stem_draws(fit, "alpha_whales")
  through_both <- alpha[, 1] * c(stem_draws(fit, "alpha_sl")) + alpha[, 2]
  expect_equal(change("whales", c(plankton = 0.5)), log(0.5) * through_both)
  expect_equal(
    change("whales", list(sl = 3, plankton = 2)), log(3) * alpha[, 1] + log(2) * through_both
  )
  expect_equal(change("sl", c(sl = 0.5)), rep(log(0.5), 400))
  expect_equal(change("plankton", c(sl = 0.5)), rep(0, 400))
})

test_that("a result needs only the parameters that it uses, and names those it lacks", {
  fit <- example_fit("partial")
  lambda <- posterior_epred(fit, response = "sl", type = "conditional")
  expect_equal(lambda[, 1:3], stem_draws(fit, "lambda_sl"))
  fall <- sandlance[sandlance$season == "fall", ]
  expect_identical(nrow(fitted(fit, fall, "sl")), nrow(fall))
  expect_refusal(fitted(fit, response = "sl"), "not_kept", "phi_sl.*variable.names")
  expect_refusal(fitted(fit), "not_kept", "alpha_whales")
  expect_refusal(fitted(fit, transform(fall, site = "new"), "sl"), "not_kept", "var_site_sl")
})

test_that("a stored fit answers as before", {
  fit <- example_fit("chain")
  stored <- unserialize(serialize(fit, NULL))
  expect_identical(predict(stored, food_chain_data(), seed = 1), predict(fit, seed = 1))
})

test_that("bad queries are named", {
  fit <- example_fit("linked")
  expect_refusal(hotspots(sandlance), "argument", "a fit from zip_fit")
  expect_refusal(fitted(fit, response = "cod"), "argument", '"sl", "whales", not "cod"')
  expect_refusal(fitted(fit, response = c("sl", "whales")), "argument", "`response`")
  expect_refusal(fitted(fit, re_formula = ~ (1 | boat)), "argument", "boat.*no such random term")
  for (bad in list(~site, "site", ~ latent(sl), y ~ (1 | site))) {
    expect_refusal(fitted(fit, re_formula = bad), "argument", "random terms alone")
  }
  expect_refusal(fitted(fit, scale_latent = 0.5), "argument", "must name each response")
  expect_refusal(fitted(fit, scale_latent = c(cod = 0.5)), "argument", "cod")
  expect_refusal(fitted(fit, scale_latent = c(sl = 0)), "argument", "`scale_latent`.*above 0")
  expect_refusal(posterior_predict(fit, availability = "old"), "argument", "`availability`")
  expect_refusal(
    posterior_predict(fit, sandlance, availability = "fitted"), "argument", "as it was"
  )
  fit[[2]] <- fit[[2]][1:10, ]
  expect_refusal(fitted(fit), "format", "no longer match")
})

test_that("random models give finite results from every entry point", {
  withr::local_seed(5)
  terms <- c(
    "block", "poly(depth, 2)", "offset(log(effort))", "(1 | site)", "(1 | year:season)",
    "(1 | gr(date, by = season))"
  )
  for (case in 1:12) {
    data <- food_chain_data()[sort(sample(170, sample(c(40, 64, 65, 170), 1))), ]
    formula <- function(y, ...) reformulate(c("1", sample(terms, sample(0:3, 1)), ...), y)
    fit <- suppressWarnings(short_fit(
      formula = list(formula("sl"), formula("whales", "latent(sl)"))[seq_len(sample(2, 1))],
      data = data, family = sample(c("poisson", "negbin"), 1),
      availability = list(sl = sample(list(NULL, ~1, ~season, ~depth), 1)[[1]]),
      n.chains = sample(3, 1), n.iter = sample(c(2, 7, 30), 1)
    ))
    unseen <- transform(data[1:3, ], site = "new", year = 1990)
    numbers <- c(
      unlist(fitted(fit, robust = TRUE)), unlist(predict(fit, unseen, robust = TRUE)),
      log_lik(fit), na.omit(residuals(fit)), predictive_check(fit, "block")$observed,
      aggregation_probability(fit, by = "site", threshold = sample(0:80, 1))$probability,
      tidy(fit)$estimate, fixef(fit), coef(fit)
    )
    expect_true(all(is.finite(numbers)))
    expect_s3_class(report_section(fit)$figures[[1]], "ggplot")
  }
})
