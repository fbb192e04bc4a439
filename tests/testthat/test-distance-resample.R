test_that("a replicate is the whole analysis of the transects drawn", {
  # Efforts that are powers of ten spell out how often each transect was drawn.
  survey <- porpoise$historic[which(porpoise$historic$distance <= 1.5)[1:240], ]
  survey$Sample.Label <- rep(1:6, 40)
  survey$Effort <- 10^(survey$Sample.Label - 1)
  survey$boat <- ifelse(survey$Sample.Label == 1, "a", ifelse(seq_len(240) %% 5 < 2, "b", "c"))
  settings <- list(
    list(), list(formula = ~boat), list(key = "hr", formula = ~ boat + size),
    list(key = "unif", adjustment = "cos", nadj = 3), list(adjustment = "cos", nadj = 1),
    list(transect = "point", cutpoints = 0:5 * 0.3)
  )
  for (setting in settings) {
    fit <- function(data) without_remarks(do.call(fit_detection, c(list(data, 1.5), setting)))
    boot <- without_remarks(bootstrap_abundance(fit(survey), n_boot = 8, seed = 1, threads = 1))
    boot <- as.data.frame(boot)
    times <- outer(round(boot$effort * 5 / 6), 10^(0:5), `%/%`) %% 10
    expect_equal(rowSums(times), rep(5, 8))
    expect_true(any(times[, 1] == 0)) # and with it the baseline of `boat`
    by_hand <- apply(times, 1, function(n) {
      drawn <- Map(
        function(old, new) transform(survey[survey$Sample.Label == old, ], Sample.Label = new),
        rep(1:6, n), 1:5
      )
      total_row(estimate_abundance(fit(do.call(rbind, drawn))))$density
    })
    expect_equal(boot$density, by_hand, tolerance = 1e-5)
  }
})

test_that("replicates can leave, and reach, a flat detection function", {
  survey <- data.frame(
    Sample.Label = rep(1:4, each = 10), Effort = 1, distance = c(1:10 / 20, rep(4:13 / 13, 3))
  )
  for (key in c("hn", "hr")) {
    fit <- without_remarks(fit_detection(survey, 1, key))
    expect_equal(fitted(fit)[[1]], 1, tolerance = 1e-5)
    boot <- suppressMessages(bootstrap_abundance(fit, n_boot = 100, seed = 1, threads = 1))
    boot <- as.data.frame(boot)
    p <- boot$groups / (boot$density * boot$covered_area)
    expect_equal(max(p), 1, tolerance = 1e-5)
    expect_lt(min(p), 0.9)
  }
})

test_that("effort by state comes from the same draw only when the labels match", {
  fit <- fit_detection(porpoise$survey, 1.5)
  efforts <- function(survey) {
    g0 <- estimate_g0(porpoise$historic, survey, truncation = 1.5)
    boot <- bootstrap_abundance(fit, g0 = g0, n_boot = 50, seed = 1, threads = 1)
    states <- as.data.frame(boot, what = "g0")
    expect_gt(sd(states$group_density[states$state == "0"]), 0)
    average <- tapply(states$g0 * states$effort, states$replicate, sum, na.rm = TRUE)
    effort <- tapply(states$effort, states$replicate, sum, na.rm = TRUE)
    expect_equal(total_row(boot)$g0, as.vector(average / effort))
    list(g0 = as.vector(effort), survey = total_row(boot)$effort)
  }
  same <- efforts(porpoise$survey)
  expect_equal(same$g0, same$survey)
  other <- efforts(transform(porpoise$survey, Sample.Label = -Sample.Label))
  expect_gt(sd(other$g0), 0)
  expect_lt(cor(other$g0, other$survey), 0.5)
  expect_equal(efforts(c(`0` = 3, `2` = 4))$g0, rep(7, 50))
})

test_that("a g(0) of two numbers is log-normal, and one draw serves all strata", {
  fit <- fit_detection(porpoise$survey, 1.5)
  draws <- function(g0) {
    matrix(
      as.data.frame(bootstrap_abundance(fit, g0 = g0, n_boot = 4000, seed = 1, threads = 1))$g0, 4
    )
  }
  half <- c(estimate = 0.5, se = 0.08)
  g0 <- draws(half)
  expect_equal(g0[1, ], g0[3, ])
  expect_gt(ks.test(g0[1, ], "plnorm", log(0.5 / sqrt(1.0256)), sqrt(log(1.0256)))$p.value, 0.01)
  g0 <- draws(list(Inlets_North = 0.9, MWB_North = half, MWB_South = 1.1 * half))
  expect_equal(g0[1, ], rep(0.9, 4000))
  expect_lt(abs(cor(g0[2, ], g0[3, ])), 0.06)
})

test_that("a historic draw that cannot give g(0) is a failure with its reason", {
  historic <- data.frame(
    Sample.Label = c(1, 1, 2:6), Effort = 1, beaufort = c(0, 0, 0, 1, 1, 1, 1),
    distance = c(0.1, 0.2, NA, 0.3, NA, NA, NA)
  )
  g0 <- estimate_g0(historic, c(`1` = 1), truncation = 1, key = "unif")
  boot <- without_remarks(
    bootstrap_abundance(
      fit_detection(tiny_survey(), 1), g0 = g0, n_boot = 300, seed = 1, threads = 1
    )
  )
  expect_setequal(boot$failure, c(
    NA, "no sightings in the historic survey", "a needed state without historic effort",
    "no historic sightings in the best state", "g(0) of 0"
  ))
  expect_equal(is.finite(total_row(boot)$abundance), is.na(boot$failure))
})

test_that("no form of g(0) is drawn above 1, and its mean and SE are kept", {
  fit <- fit_detection(porpoise$survey, 1.5)
  draws <- function(g0) {
    total_row(bootstrap_abundance(fit, g0 = g0, n_boot = 4000, seed = 1, threads = 1))$g0
  }
  historic <- porpoise$historic[porpoise$historic$beaufort < 2, ]
  estimated <- estimate_g0(historic, c(`0` = 9, `1` = 1), truncation = 1.5)
  historic$Effort <- historic$Effort * ifelse(historic$beaufort == 1, 0.66, 1)
  near_one <- estimate_g0(historic, c(`1` = 1), truncation = 1.5)
  expect_gt(near_one$estimate + near_one$se, 1)
  expect_equal(as.data.frame(near_one)$ucl, rep(1, 3))
  given <- list(c(estimate = 0.9, se = 0.12), c(estimate = 0.97, se = 0.05))
  for (g0 in c(given, list(estimated, near_one))) {
    x <- without_remarks(draws(g0))
    expect_true(all(x > 0 & x <= 1))
    expect_equal(mean(x), g0[["estimate"]], tolerance = 0.015)
    expect_equal(sd(x) / g0[["se"]], 1, tolerance = 0.15)
  }
  expect_warning(x <- draws(c(estimate = 1, se = 0.1)), "of 0.96", class = "cetastat_warning_g0")
  expect_equal(c(max(x), mean(x)), c(1, 0.96), tolerance = 0.005)
})
