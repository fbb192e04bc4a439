test_that("the districts give the reference fits", {
  for (case in entanglement_cases("^(linear|poisson|quasipoisson) ")) {
    parts <- strsplit(case, " ")[[1]]
    linear <- parts[1] == "linear"
    fit <- risk_regression(reformulate(parts[3], parts[2]), scottish_districts,
      method = if (linear) "linear" else "glm", family = if (linear) "poisson" else parts[1]
    )
    slope <- as.data.frame(fit)[2, ]
    found <- c(
      intercept = coef(fit)[[1]], slope = slope$estimate, slope_se = slope$se,
      p_value = slope$p_value, summary(fit)
    )
    reference <- entanglement_case(case)
    expect_each_near(found[names(reference)], reference, if (linear) 1e-6 else 1e-3)
  }
})

test_that("the depth effect leans on one interview", {
  others <- scottish_districts[scottish_districts$district != "Lochinver", ]
  expect_equal(round(risk_regression(minke ~ depth_m, others, "linear")$terms$p_value[2], 3), 0.059)
})

test_that("the risk index halves the gear of part-time fishers", {
  expect_equal(risk_index(c(10, 10, NA, 4), c(TRUE, FALSE, TRUE, NA)), c(5, 10, NA, NA))
  expect_stop(risk_index(-1, TRUE), "value", "gear_length must hold numbers of at least 0")
  expect_stop(risk_index(1:3, c(TRUE, FALSE)), "argument", "`part_time` must be TRUE or FALSE")
  expect_stop(risk_index(1, "yes"), "argument", "`part_time` must be TRUE or FALSE")
})

test_that("a family may be given as for glm()", {
  expected <- vcov(risk_regression(minke ~ depth_m, scottish_districts, family = "poisson"))
  for (family in list(poisson, poisson())) {
    fit <- risk_regression(minke ~ depth_m, scottish_districts, family = family)
    expect_equal(vcov(fit), expected)
  }
  expect_stop(
    risk_regression(minke ~ depth_m, scottish_districts, family = poisson("sqrt")), "argument",
    "`family` must be one of"
  )
})

test_that("confint() gives the limits of the table, at any level", {
  for (family in c("quasipoisson", "poisson")) {
    fit <- risk_regression(minke ~ depth_m, scottish_districts, family = family)
    expect_equal(unname(confint(fit)), with(as.data.frame(fit), unname(cbind(lcl, ucl))))
  }
  line <- risk_regression(minke ~ depth_m, scottish_districts, "linear", interval = "wald")
  peer <- lm(minke / interviews ~ depth_m, scottish_districts)
  expect_equal(confint(line, level = 0.9), confint(peer, level = 0.9))
  expect_equal(confint(line, 2), confint(peer, "depth_m"))
  expect_stop(confint(line, "soak"), "argument", "`parm` must be names or positions")
})

test_that("a result does not carry the caller's workspace", {
  fit <- local({
    ballast <- runif(1e5)
    risk_regression(minke ~ poly(depth_m, 2), scottish_districts)
  })
  expect_lt(length(serialize(fit, NULL)), 1e5) # the ballast alone is 8e5
})

test_that("random formulas and data give finite coefficients or a classed error", {
  withr::local_seed(9)
  terms <- c(
    "x", "log(x)", "poly(x, 2)", "f", "x:f", "z", "factor(z)", "0", "cut(x, 2)",
    "day", "b"
  )
  fitted <- vapply(1:80, function(i) {
    n <- sample(c(2, 6, 30, 60), 1)
    data <- data.frame(
      y = rpois(n, rexp(1)), x = replace(rexp(n) * 10^sample(-3:6, 1), runif(n) < 0.05, NA),
      f = sample(c("a", "{b}", ""), n, replace = TRUE), z = rpois(n, 1), b = runif(n) < 0.5,
      day = as.Date("2019-01-01") + seq_len(n), district = sample(12, n, replace = TRUE)
    )
    formula <- reformulate(sample(terms, sample(3, 1)), "y")
    fit <- result_or_null(risk_regression(formula, data, sample(c("glm", "linear"), 1)))
    if (!is.null(fit) && i %% 10 == 0) expect_draws(plot(fit))
    !is.null(fit) && expect_true(all(is.finite(fit$terms$estimate + fit$terms$se)))
  }, TRUE)
  expect_gt(sum(fitted), 25)
})

test_that("predictions are glm()'s and lm()'s, for one unit of exposure", {
  formula <- minke ~ log(depth_m) + region
  rows <- data.frame(depth_m = c(40, 120), region = c("N", "W"), interviews = 1)
  fit <- risk_regression(formula, scottish_districts, interval = "wald")
  peer <- glm(formula, quasipoisson, scottish_districts, offset = log(interviews))
  link <- predict(peer, rows, se.fit = TRUE)
  ours <- predict(unserialize(serialize(fit, NULL)), rows, level = 0.9)
  expect_equal(ours$estimate, unname(exp(link$fit)), tolerance = 1e-6)
  expect_equal(ours$ucl, unname(exp(link$fit + qt(0.95, 11) * link$se.fit)), tolerance = 1e-4)
  line <- risk_regression(minke ~ depth_m, scottish_districts, "linear", interval = "wald")
  peer <- predict(lm(minke / interviews ~ depth_m, scottish_districts), interval = "confidence")
  expect_equal(as.matrix(predict(line)), peer, ignore_attr = TRUE)
  expect_warning(predict(line, data.frame(depth_m = 500)), class = "cetastat_warning_extrapolation")
  expect_refusal(predict(fit, rows[1]), "column", "region")
  stored <- readRDS(test_path("fixtures", "format-1.rds"))$risk_regression$result
  expect_refusal(predict(stored), "not_kept", "Fit it again")
})
