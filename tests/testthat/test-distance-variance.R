# With the uniform key p is 1, so that every variance can be worked by hand.
spread_r2 <- function(y, e) length(y) / (length(y) - 1) * sum((y - e * sum(y) / sum(e))^2)

test_that("strips stand alone, or pool with the lines of their stratum", {
  table <- estimate_abundance(fit_detection(tiny_survey(), 1, "unif"), tiny_strips())$individuals
  expect_equal(table$abundance[1:3], c(100 * 11 / 18, 300 * (11 + 4) / (24 + 6), 50 * 9 / 10))
  parts <- c(
    a = (100 / 18)^2 * spread_r2(c(7, 4, 0), c(4, 2, 3)),
    b = 10^2 * spread_r2(c(2, 3, 6), c(5, 6, 1)),
    b_strips = 10^2 * spread_r2(c(3, 1), c(2, 4)), c = 5^2 * spread_r2(c(0, 4, 5), c(1, 3, 6))
  )
  expect_equal(table$se^2, unname(c(parts[1], sum(parts[2:3]), parts[4], sum(parts))))
  satterthwaite <- function(v, df) sum(v)^2 / sum(v^2 / df)
  expect_equal(
    table$df, c(2, satterthwaite(parts[2:3], 2:1), 2, satterthwaite(parts, c(2, 2, 1, 2)))
  )
  expect_equal(table$ucl / table$abundance, exp(qt(0.975, table$df) * sqrt(log(1 + table$cv^2))))
})

test_that("points cover a ring, and have their own estimators", {
  fit <- fit_detection(
    tiny_survey()[1:6, ], list(left = 0.15, right = 1), "unif", transect = "point"
  )
  y <- c(6, 4, 0)
  visits <- c(4, 2, 3)
  ring <- pi * (1 - 0.15^2) * 0.5^2
  p2 <- total_row(estimate_abundance(fit, convert_units = 0.5))
  expect_equal(p2$density, 10 / (9 * ring))
  expect_equal(p2$density_se, sd(y / visits) / sqrt(3) / ring)
  p3 <- total_row(estimate_abundance(fit, convert_units = 0.5, er_var = "P3"))
  expect_equal(p3$density_se, sqrt(sum(visits * (y / visits - 10 / 9)^2) / (9 * 2)) / ring)
})

test_that("one transect or strip is taken as Poisson", {
  fit <- fit_detection(tiny_survey()[1:3, ], 1, "unif")
  poisson <- 1 / 3 + var(c(1, 2, 4)) / (3 * (7 / 3)^2)
  expect_warning(lone <- estimate_abundance(fit), class = "cetastat_warning_one_transect")
  expect_equal(total_row(lone)$cv^2, poisson)
  expect_identical(blocking_kinds(lone), character())
  expect_equal(total_row(expect_silent(estimate_abundance(fit, er_method = 1)))$cv^2, poisson)
  boot <- without_remarks(bootstrap_abundance(fit, n_boot = 4000, seed = 1, threads = 1))
  expect_equal(bootstrap_total(boot)$cv^2, poisson, tolerance = 0.15)
  as_distance <- without_remarks(estimate_abundance(fit, er_method = 2))
  expect_equal(total_row(as_distance)$se^2, total_row(as_distance)$abundance)
  expect_identical(blocking_kinds(as_distance), "one_transect")
  table <- estimate_abundance(fit_detection(tiny_survey(), 1), tiny_strips()[5, ])$individuals
  expect_equal(table$se[3], 50 / 6 * sqrt(5))
})

test_that("an empty stratum has the upper limit of a Poisson count of 0, and keeps its area", {
  empty <- data.frame(
    Region.Label = "E", Area = 600, Sample.Label = 1:2, Effort = 5, distance = NA, size = NA
  )
  fit <- fit_detection(rbind(tiny_survey(), empty), 1)
  ucl <- poisson.test(0)$conf.int[2] * mean(na.omit(tiny_survey()$size) / fitted(fit)) * 600 / 20
  boot <- without_remarks(bootstrap_abundance(fit, g0 = 0.5, n_boot = 20, seed = 1, threads = 1))
  expect_equal(bootstrap_intervals(boot)$ucl[3], ucl / 0.5)
  for (er_method in 1:2) {
    estimate <- function(data) estimate_abundance(fit_detection(data, 1), er_method = er_method)
    expect_warning(
      table <- estimate(rbind(tiny_survey(), empty))$individuals, "Nothing was seen in \"E\"",
      class = "cetastat_warning_no_sightings"
    )
    expect_equal(
      unlist(table[3, c("abundance", "se", "lcl", "ucl")]), c(0, 0, 0, ucl), ignore_attr = TRUE
    )
    expect_equal(table[4, 3:8], total_row(estimate(tiny_survey()))[3:8], ignore_attr = TRUE)
    expect_equal(table$density[4], table$abundance[4] / 1000)
  }
})

test_that("without areas there is density, weighted by the area covered", {
  for (data in list(tiny_survey()[-2], transform(tiny_survey(), Area = 0))) {
    result <- estimate_abundance(fit_detection(data, 1, "unif"))
    expect_equal(result$individuals$density, c(11 / 18, 11 / 24, 22 / 42))
    expect_true(all(is.na(result$individuals[c("abundance", "se", "lcl", "ucl")])))
    expect_output(print(result), "density_lcl")
  }
})

test_that("expected size is individuals over groups, with the error of a ratio", {
  result <- estimate_abundance(fit_detection(tiny_survey(), 1, "unif"), tiny_strips())
  expect_equal(result$size$estimate, result$individuals$abundance / result$groups$abundance)
  expect_equal(result$size$se[1], sqrt(spread_r2(c(7, 4, 0) - 2.2 * c(3, 2, 0), c(4, 2, 3))) / 5)
  expect_equal(result$size$se[3], sqrt(spread_r2(c(0, 4, 5) - 1.8 * c(0, 2, 3), c(1, 3, 6))) / 5)

  uncounted <- estimate_abundance(fit_detection(tiny_survey(), 1, "unif"), tiny_strips()[-7])
  expect_equal(uncounted$individuals, result$individuals)
  expect_equal(is.na(uncounted$groups$abundance), c(FALSE, TRUE, TRUE, TRUE))
})
