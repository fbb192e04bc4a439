histories <- capture_histories(simulated_sightings, animals = simulated_whales)
fit <- quick_recapture(histories, ~sex, ~ (1 | occasion), n.iter = 1000, check = TRUE)
nodes <- function(fit, stem) unname(recapture_draws(fit, stem))

test_that("a fit is an mcmc.list whose counts add up, on any number of threads", {
  alive <- nodes(fit, "N")
  expect_s3_class(fit, "mcmc.list")
  expect_equal(alive[, -1], alive[, -12] - nodes(fit, "deaths") + nodes(fit, "entries")[, -1])
  expect_true(all(t(alive) >= summary(histories)$seen))
  expect_true(all(t(nodes(fit, "deaths")) >= summary(histories)$known_deaths[-12]))
  again <- fit_recapture(histories, ~sex, ~ (1 | occasion),
    n.chains = 2, n.iter = 1000, seed = 1, threads = 2
  )
  expect_identical(as.matrix(again), as.matrix(fit))
  expect_identical(summary(unserialize(serialize(fit, NULL))), summary(fit))
  expect_equal(ggplot2::layer_data(plot(fit), 2)$y, apply(alive, 2, median))
  expect_output(print(fit), "Open population.*N\\[12\\]")
})

test_that("covariates of animals, occasions and age are recovered", {
  withr::local_seed(1)
  entries <- c(900, rep(150, 9))
  born <- rep(c(NA, 2:10), entries)
  male <- rbinom(sum(entries), 1, 0.3)
  effort <- rep(c(-1, 1), 5)
  age <- pmin(outer(-born, 1:10, `+`), 2, na.rm = TRUE)
  lives <- simulate_population(
    entries, plogis(1 + 0.7 * age), plogis(outer(1.5 - male, 0.5 * effort, `+`))
  )
  animals <- data.frame(sex = replace(c("F", "M")[male + 1], 1:9 * 50, NA), birth = born)
  histories <- histories_of(lives,
    animals = animals[rowSums(lives$seen) > 0, ], occasions = data.frame(occasion = 1:10, effort)
  )
  found <- quick_recapture(histories, ~age, ~ sex + effort, adult_age = 2)
  draws <- nodes(found, c("beta_survival", "beta_detection"))
  expect_lt(
    max(abs(colMeans(draws) - c(1, 0.7, 1.5, -1, 0.5))[-(1:2)] / apply(draws, 2, sd)[-(1:2)]), 3.5
  )
  expect_gt(min(draws[, 2]), 0)
  expect_equal(colMeans(nodes(found, "N")), colSums(lives$alive), tolerance = 0.02)
  expect_equal(colMeans(nodes(found, "share")), c(0.7, 0.3), tolerance = 0.05)
})

test_that("unmarked animals scale the stock, with their error", {
  part <- quick_recapture(histories, ~sex, ~ (1 | occasion),
    n.iter = 1000, marked = c(marked = 30, known = 50)
  )
  share <- c(nodes(part, "marked"))
  expect_equal(colMeans(nodes(part, "N") * share), colMeans(nodes(fit, "N")), tolerance = 0.01)
  expect_equal(sd(share), sqrt(0.6 * 0.4 / 52), tolerance = 0.06)
  expect_warning(bare <- quick_recapture(histories, marked = 0.6), "taken as exact")
  expect_true("marked" %in% blocks_of(bare))
})

test_that("an abundance that rests on the priors blocks, and the others of its fit do not", {
  free <- ~ factor(occasion)
  both <- without_remarks(quick_recapture(histories, free, free, n.iter = 10))
  expect_match(word_cautions(cautions_of(both)), "seen in the first survey", all = FALSE)
  all <- recapture_abundance(both)
  is_blocked <- function(x) "confounded" %in% blocks_of(x)
  expect_true(is_blocked(without_remarks(pbr(both))))
  expect_false(is_blocked(recapture_abundance(both, all$occasion[4])))
  expect_true(is_blocked(recapture_abundance(both, all$occasion[1])))
  expect_false(is_blocked(all[1:4, ]))
  expect_true(is_blocked(all[1:4, ][1, ]))
  expect_equal(caution_field(cautions_of(fit), "severity"), "note")
})

test_that("short chains and too few resightings block", {
  short <- without_remarks(quick_recapture(histories, n.iter = 10, check = TRUE))
  expect_true("convergence" %in% blocks_of(without_remarks(pbr(short))))
  sparse <- histories_of(withr::with_seed(1, simulate_population(c(150, 0, 0), 1, 0.08)))
  expect_warning(few <- quick_recapture(sparse, open = FALSE), class = "cetastat_warning_tail")
  expect_true("tail" %in% blocks_of(recapture_abundance(few)))
})

test_that("split names block, and so does a guessed order unless the population is closed", {
  seen <- simulated_sightings
  seen$id <- paste0(ifelse(seen$year == max(seen$year), "w", "W"), seen$id)
  expect_warning(split <- capture_histories(seen), class = "cetastat_warning_levels")
  expect_equal(blocks_of(split), "identifiers")
  seen <- with(simulated_sightings, data.frame(id, year = letters[year - 2011]))
  expect_warning(guessed <- capture_histories(seen), class = "cetastat_warning_order")
  expect_true("order" %in% blocks_of(quick_recapture(guessed, n.iter = 10)))
  expect_false("order" %in% blocks_of(quick_recapture(guessed, open = FALSE, n.iter = 10)))
})

test_that("checks find transients and a trap response, and pass a model that is right", {
  expect_no_warning(checks <- predictive_check(fit, seed = 1))
  expect_gt(min(checks$p_value, checks$p_at_least), 0.01)
  withr::local_seed(1)
  lives <- simulate_stable_stock(300, 8, 0.95, 0.5)
  cautions <- function(seen) {
    fit <- quick_recapture(histories_of(list(seen = seen)), transients = FALSE, trap = FALSE)
    cautions_of(without_remarks(predictive_check(fit, seed = 1)))
  }
  severity <- function(seen, type) {
    found <- cautions(seen)
    caution_field(found, "severity")[caution_field(found, "type") == type]
  }
  expect_equal(severity(rbind(lives$seen, diag(8)[rep(1:8, 40), ]), "transients"), "block")
  responding <- function(fresh, just_seen) {
    for (t in 2:8) {
      chance <- ifelse(lives$seen[, t - 1], just_seen, fresh)
      lives$seen[, t] <- lives$alive[, t] & runif(nrow(lives$seen)) < chance
    }
    lives$seen
  }
  expect_equal(severity(responding(0.3, 0.7), "trap_happiness"), "doubt")
  expect_equal(severity(responding(0.6, 0.3), "trap_shyness"), "block")
})

test_that("an animal's likelihood is that of its history among all that are seen", {
  every <- as.matrix(expand.grid(rep(list(0:1), 3)))[-1, ]
  small <- quick_recapture(capture_histories(unname(every)), detection = ~ (1 | id), n.iter = 30) |>
    without_remarks()
  expect_equal(rowSums(exp(log_lik(small))), rep(1, 60), tolerance = 1e-4)
  closed <- without_remarks(quick_recapture(capture_histories(unname(every)), ~1, ~1, FALSE))
  p <- plogis(c(nodes(closed, "beta_detection")))
  expect_equal(log_lik(closed)[, 3], log(p^2 * (1 - p) / (1 - (1 - p)^3)))
  scores <- loo(fit)
  chains <- rep(1:2, each = 1000)
  theirs <- quietly(loo::loo(log_lik(fit), r_eff = loo::relative_eff(exp(log_lik(fit)), chains)))
  expect_equal(scores$estimates, theirs$estimates, tolerance = 1e-6)
})

test_that("a fit goes into the limit, the assessment, the trend, the projection and scar power", {
  last <- nodes(fit, "N")[, 12]
  expect_message(limit <- pbr(fit), "2023, the last occasion")
  expect_equal(limit$n_min, quantile(last, 0.2, names = FALSE))
  expect_equal(pbr(recapture_abundance(fit, 2020))$n_min, quantile(nodes(fit, "N")[, 9], 0.2)[[1]])

  found <- detected_share(fit)
  expect_equal(found$found, sum(simulated_whales$death < 2023, na.rm = TRUE))
  expect_true(found$lcl < 1 / 3 && 1 / 3 < found$ucl)
  assess <- function(...) {
    without_remarks(assess_stock(fit, 20, years = 10, fatal = 1, ..., seed = 1))
  }
  assessment <- assess(detected = found)
  expect_equal(assessment$outcome$deaths, 2 / found$share, tolerance = 0.05)
  expect_true(all(c("occasion", "detected") %in% names(cautions_of(assessment))))

  trend <- without_remarks(abundance_trend(fit))
  slope <- coef(lm(log(recapture_abundance(fit)$abundance) ~ I(1:12)))[[2]]
  expect_equal(as.data.frame(trend)$growth, exp(slope))
  slopes <- log(nodes(fit, "N")) %*% (1:12 - 6.5) / 143
  expect_gt(log(trend$ucl / trend$lcl), 0.95 * diff(quantile(slopes, c(0.025, 0.975))))
  future <- without_remarks(project_stock(fit, 2, years = 5, depletion = 0.5, seed = 1))
  expect_equal(as.data.frame(future)$abundance[1], median(last), tolerance = 0.01)
  power <- function(...) without_remarks(scar_power(100, 5, ..., prevalence = 0.273, seed = 1))
  expect_gt(power(survival = fit, growth = fit, population = fit)$power, 0.05)
})

test_that("faults in a model are named", {
  refuse <- function(kind, message, ...) {
    expect_refusal(quick_recapture(histories, ...), kind, message)
  }
  refuse("column", "uses depth", ~depth)
  refuse("formula", "has no id", detection = ~id)
  refuse("formula", "not supported", ~ (age | occasion))
  refuse("life", "not closed", open = FALSE)
  refuse("argument", "marked", marked = 1.2)
  expect_refusal(pbr(quick_recapture(histories, variable.names = "deaths")), "not_kept", "N")
})
