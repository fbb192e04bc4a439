expect_like_mrds <- function(data, width, conditional, design, independence, formula = ~1) {
  method <- paste0(c(independent = "io", trial = "trial")[[design]], c(full = ".fi")[independence])
  arguments <- list(
    mrmodel = eval(bquote(~ glm(link = "logit", formula = .(conditional)))), data = data,
    method = sub("NA$", "", method), meta.data = list(width = width)
  )
  if (independence == "point") {
    arguments$dsmodel <- eval(bquote(~ mcds(key = "hn", formula = .(formula))))
  }
  theirs <- quietly(do.call(mrds::ddf, arguments))
  ours <- fit_double_observer(data, width, conditional, "hn", formula, design, independence)
  expect_equal(unname(coef(ours)), unname(theirs$par), tolerance = 1e-4)
  expect_equal(AIC(ours), theirs$criterion, tolerance = 1e-6)
  expect_equal(sum(1 / fitted(ours)), theirs$Nhat, tolerance = 1e-4)

  tables <- list(c("Region.Label", "Area"), c("Region.Label", "Sample.Label", "Effort"))
  tables <- lapply(tables, function(columns) unique(data[columns]))
  seen <- unique(data[c("object", "Region.Label", "Sample.Label")])
  total <- utils::tail(quietly(mrds::dht(theirs, tables[[1]], tables[[2]], seen))$individuals$N, 1)
  estimate <- total_row(without_remarks(estimate_abundance(ours)))
  expect_equal(estimate$abundance, total$Estimate, tolerance = 1e-4)
  expect_equal(estimate$cv, total$cv, tolerance = 1e-3)
}

for (design in c("independent", "trial")) {
  for (independence in c("point", "full")) {
    test_that(paste("the golf tees equal mrds:", design, independence), {
      skip_on_cran()
      tees <- golf_tees()
      expect_like_mrds(tees, 4, ~distance, design, independence)
      richer <- if (design == "trial") ~ distance * sex + size else ~ distance + observer + exposure
      expect_like_mrds(
        tees, 3.5, richer, design, independence, if (independence == "point") ~sex else ~1
      )
    })
  }
}

test_that("the Antarctic seals equal mrds, with covariates of the observer", {
  skip_if_not_installed("mrds")
  seals <- shared_csv("data", "crabeater_seals.csv")
  seals <- transform(seals, distance = distance / 1000, side = factor(side), vis = factor(vis))
  expect_like_mrds(seals, 0.7, ~ distance + side + fatigue, "independent", "point", ~vis)
  fit <- fit_double_observer(seals, 0.7, design = "trial")
  expect_identical(nobs(fit), sum(with(seals, observer == 1 & detected == 1 & distance <= 0.7)))
})

survey <- withr::with_seed(1, simulate_two_observers())

test_that("a trial is a logistic regression on the second observer's sightings", {
  fit <- fit_double_observer(survey, 1, ~ distance + rough, design = "trial", independence = "full")
  trials <- subset(survey, observer == 1 & object %in% object[observer == 2 & detected == 1])
  regression <- stats::glm(detected ~ distance + rough, stats::binomial(), trials)
  expect_equal(coef(fit), coef(regression), tolerance = 1e-6)
  expect_equal(vcov(fit), vcov(regression), tolerance = 1e-3)
  curve <- function(x) stats::plogis(coef(fit)[1] + coef(fit)[2] * x)
  expect_equal(predict(fit, data.frame(rough = 0))$estimate, stats::integrate(curve, 0, 1)$value)
})

test_that("intervals cover the groups that were there, whatever the order of the rows", {
  covers <- withr::with_seed(2, replicate(60, {
    rows <- simulate_two_observers(stats::rpois(1, 400))
    fit <- fit_double_observer(
      rows[sample(nrow(rows)), ], 1, ~ distance + rough, independence = "full"
    )
    with(total_row(estimate_abundance(fit)), lcl < 400 & 400 < ucl)
  }))
  expect_gte(mean(covers), 0.88)
})

test_that("the bootstrap refits both parts, and on average has the analytic error", {
  withr::local_seed(1)
  for (independence in c("point", "full")) {
    ratios <- replicate(15, {
      rows <- simulate_two_observers()
      fit <- fit_double_observer(rows, 1, ~ distance + rough, independence = independence)
      boot <- bootstrap_total(without_remarks(bootstrap_abundance(fit, n_boot = 100)))
      unlist(boot) / unlist(total_row(estimate_abundance(fit))[names(boot)])
    })
    expect_equal(mean(ratios["abundance", ]), 1, tolerance = 0.03)
    expect_equal(mean(ratios["cv", ]), 1, tolerance = 0.2)
  }
  boot <- function(threads) {
    total_row(
      bootstrap_abundance(fit_double_observer(survey, 1), n_boot = 50, seed = 1, threads = threads)
    )
  }
  expect_identical(boot(1), boot(2))
})

test_that("a fit of two observers goes wherever a detection fit does", {
  fit <- unserialize(serialize(fit_double_observer(survey, 1, ~ distance + rough), NULL))
  simple <- fit_double_observer(survey, 1)
  expect_identical(compare_detection(simple, fit)$model, c("fit", "simple"))
  expect_gt(detection_gof(fit)$p_value, 0.05)
  expect_output(print(summary(fit)), "observer 1 only")
  shown <- ggplot2::layer_data(plot(fit, "conditional"), 1)
  expect_identical(levels(shown$PANEL), c("1", "2"))
  expect_match(report_section(fit)$finding, "At distance 0, the two observers together saw")

  segments <- unique(survey[c("Sample.Label", "Effort", "rough")])
  surface <- small_surface(count ~ 1, NULL, fit, segments, survey, family = "poisson")
  total <- surface_abundance(surface, data.frame(area = 200))
  expect_equal(total$abundance, total_row(estimate_abundance(fit))$abundance, tolerance = 0.03)
  expect_warning(estimate_abundance(fit, g0 = 0.8), "corrected twice")
})

test_that("faults in the pairs of rows are named", {
  fit <- function(rows, ...) fit_double_observer(rows, 1, ...)
  pair <- which(survey$object == survey$object[3])
  expect_refusal(
    fit(with_cells(survey, "detected", pair, 0)), "value",
    sprintf("0 for both.*row 3 is .*row %d is", pair[2])
  )
  expect_refusal(fit(survey[-pair[2], ]), "value", "one row for each of the two observers.*row 3")
  expect_refusal(fit(with_cells(survey, "distance", 3, 0.999)), "value", "same in both rows.*row 3")
  expect_refusal(fit(with_cells(survey, "observer", 3, 3)), "value", "1 or 2.*row 3")
  expect_refusal(fit(transform(survey, detected = 2 - observer)), "empty", "seen by both")
  expect_warning(fit(survey, key = "hr", independence = "full"), class = "cetastat_warning_unused")
  expect_identical(coef(fit(with_cells(survey, "distance", 3, NA))), coef(fit(survey)))
})
