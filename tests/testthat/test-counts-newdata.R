test_that("fitted rows given as new rows get the same answer, together or alone", {
  data <- food_chain_data()
  for (name in c("linked", "offset", "chain")) {
    fit <- example_fit(name)
    all_rows <- posterior_epred(fit)
    expect_equal(posterior_epred(fit, data[170:1, ]), all_rows[, 170:1])
    expect_equal(posterior_epred(fit, data[77, ]), all_rows[, 77, drop = FALSE])
    retyped <- transform(data, site = factor(site, rev(unique(site))), year = as.character(year))
    expect_equal(posterior_epred(fit, retyped), all_rows)
  }
})

test_that("a predator needs neither its prey's offset nor its prey's availability", {
  fit <- example_fit("chain")
  data <- food_chain_data()
  expect_equal(fitted(fit, data[c("depth", "block", "site", "year", "effort")]), fitted(fit))
  expect_refusal(fitted(fit, data[names(data) != "tow"], "plankton"), "column", "tow")
})

test_that("a level is known whether it is stored as an integer or a double", {
  data <- transform(sandlance, site = 100000L * as.integer(factor(site)))
  fit <- short_fit(formula = sl ~ (1 | site), data = data)
  doubles <- transform(data, site = as.numeric(site))
  expect_equal(fitted(fit, doubles, type = "link"), fitted(fit, type = "link"))
})

test_that("an unseen level has one normal effect in each draw, with the fitted variance", {
  fit <- example_fit("linked")
  rows <- data.frame(block = "S", site = c("A", rep("S1", 100), "A", "B"))
  link <- function(response, re_formula) {
    posterior_epred(fit, rows, response, re_formula, type = "link", seed = 1)
  }
  prey <- link("sl", ~ (1 | site)) - link("sl", NA)
  predator <- link("whales", ~ (1 | site)) -
    c(stem_draws(fit, "alpha_whales")) * link("sl", ~ (1 | site))
  expect_identical(prey[, 1], prey[, 102])
  expect_equal(
    prey[, 2], level_draws(fit, "site_sl", sandlance$site)[, match("S1", sandlance$site)]
  )
  scores <- cbind(
    prey[, 102:103] / sqrt(c(stem_draws(fit, "var_site_sl"))),
    predator[, 102:103] / sqrt(c(stem_draws(fit, "var_site_whales")))
  )
  expect_gt(ks.test(scores, "pnorm")$p.value, 1e-4)
  expect_lt(max(abs(cov(scores) - diag(4))), 0.3)
})

test_that("an unseen site takes the variance of its block", {
  fit <- with_values(example_fit("chain"), "var_site_sl[1]" = 1, "var_site_sl[3]" = 100)
  rows <- data.frame(block = c("C", "S"), site = c("A", "B"), depth = 30)
  link <- function(re_formula) posterior_epred(fit, rows, "sl", re_formula, type = "link", seed = 1)
  expect_equal(apply(link(~ (1 | site)) - link(NA), 2, sd) / c(1, 10), c(1, 1), tolerance = 0.15)
  rows$block[2] <- "W"
  expect_refusal(link(~ (1 | site)), "level", 'block.*row 2 is "W"')
})

test_that("bad new rows are named", {
  fit <- example_fit("linked")
  rows <- sandlance[1:3, ]
  expect_refusal(
    fitted(fit, transform(rows, block = c("N", "W", "S"))), "level", 'block.*row 2 is "W"'
  )
  expect_refusal(fitted(fit, transform(rows, season = "winter")), "level", "season.*winter")
  expect_refusal(fitted(fit, rows[names(rows) != "year"]), "column", "`newdata` has no column year")
  expect_refusal(fitted(fit, transform(rows, site = NA)), "missing", "site.*re_formula")
  expect_refusal(fitted(fit, rows[0, ]), "empty", "`newdata` has no rows")
  expect_refusal(fitted(fit, as.list(rows)), "argument", "`newdata` must be a data frame")
  rows$site[3] <- "n1 "
  expect_refusal(fitted(fit, rows, allow_new_levels = FALSE), "level", 'row 3 is "n1 "')
  expect_warning(
    fitted(fit, rows, robust = TRUE), "case or spaces",
    class = "cetastat_warning_levels"
  )
  no_effort <- data.frame(depth = 30, site = "S1", effort = 0)
  expect_refusal(fitted(example_fit("offset"), no_effort), "value", "effort.*finite")
})
