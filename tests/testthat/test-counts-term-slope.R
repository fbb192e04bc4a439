rows <- term_data()

test_that("each way of writing slopes has the promised stems", {
  stems <- function(formula) setdiff(sub("_fish", "", stems_of(term_spec(formula))), "beta")
  both <- c("site", "site.depth", "var_site", "var_site.depth")
  expect_setequal(stems(fish ~ (1 + depth | site)), c(both, "cor_site"))
  expect_setequal(stems(fish ~ (depth | site)), c(both, "cor_site"))
  expect_setequal(stems(fish ~ (1 + depth || site)), both)
  expect_setequal(stems(fish ~ (1 | site) + (0 + depth | site)), both)
  expect_length(stems(fish ~ (0 + season | site)), 7)
  expect_error(term_spec(fish ~ (1 | site) + (depth | site)), "would be named")
})

test_that("a slope's prior follows its covariate's units, and a correlation's is fixed", {
  spec <- term_spec(fish ~ (1 + depth | site))
  at <- function(stem) spec$priors[spec$parameters$stem == stem, ]
  expect_equal(at("var_site.depth_fish")$b, 2.5 / sd(rows$depth))
  expect_equal(at("var_site_fish")$b, 2.5)
  expect_match(at("cor_site_fish")$text, "LKJ")
  expect_error(
    term_spec(fish ~ (depth | site), priors = list(cor = prior_uniform(0, 1))), "can't be changed"
  )
  expect_error(
    new_chains(term_spec(fish ~ (x + y | site)), list(cor_site_fish = c(0.9, 0.9, -0.9)), 1, 1L),
    "No correlation matrix"
  )
})

test_that("slopes add their covariate times their level's coefficient, as re_formula says", {
  fit <- made_up_fit(term_spec(fish ~ (1 + depth | site)))
  level <- stem_draws(fit, "beta_fish")[, 1]
  intercept <- level_draws(fit, "site_fish", rows$site)
  slope <- sweep(level_draws(fit, "site.depth_fish", rows$site), 2, rows$depth, `*`)
  expect_equal(link_draws(fit), level + intercept + slope)
  expect_equal(link_draws(fit, rows[9, ]), link_draws(fit)[, 9, drop = FALSE])
  expect_equal(link_draws(fit, re_formula = ~ (1 | site)), level + intercept)
  expect_equal(link_draws(fit, re_formula = ~ (0 + depth | site)), level + slope)
  expect_equal(link_draws(fit, data.frame(a = 1), re_formula = NA), cbind(level, deparse.level = 0))
  term <- spec_of(fit)$responses$fish$terms[[1]]
  grid <- term_grid(spec_of(fit), term, 3)
  expect_equal(term_effect(fit, "fish", term, grid), link_draws(fit, grid) - level)
})

test_that("a new level's coefficients have the fitted covariance, whatever rows are beside it", {
  fit <- made_up_fit(term_spec(fish ~ 0 + (1 + heat + x | site) + (1 | year)), n = 6000, list(
    var_site_fish = 4, var_site.heat_fish = 1, var_site.x_fish = 0.25, var_year_fish = 9,
    cor_site_fish = c(0.5, -0.3, 0.4)
  ))
  new <- data.frame(site = "new", heat = c(0, 1, 0), x = c(0, 0, 1), year = 2030)
  draws <- link_draws(fit, new, re_formula = ~ (heat + x | site))
  coefficients <- cbind(draws[, 1], draws[, 2:3] - draws[, 1])
  expect_equal(apply(coefficients, 2, sd), c(2, 1, 0.5), tolerance = 0.04)
  expect_equal(cor(coefficients)[upper.tri(diag(3))], c(0.5, -0.3, 0.4), tolerance = 0.08)
  beside <- link_draws(fit, rbind(transform(new[1, ], site = "other"), new[2, ]))
  expect_equal(beside[, 2], link_draws(fit, new)[, 2])
  expect_equal(var(beside[, 2] - draws[, 2]), 9, tolerance = 0.06)
  expect_error(link_draws(fit, new, allow_new_levels = FALSE), class = "cetastat_error_level")
})
