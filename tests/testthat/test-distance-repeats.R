# Multipliers, systematic designs, repeat surveys and lists of fits, beside Distance::dht2().
dht2_total <- function(data, truncation, ..., transect = "line", convert_units = 1) {
  model <- quietly(Distance::ds(data, truncation, transect, adjustment = NULL, quiet = TRUE))
  table <- quietly(Distance::dht2(model, flatfile = data, convert_units = convert_units, ...))
  utils::tail(as.data.frame(table), 1)
}

test_that("cue counts of wrens are divided by the cue rate, with its error and no warning", {
  wrens <- transform(distance_data("wren_cuecount"), Effort = Search.time)
  fit <- fit_detection(wrens, 92.5, "hr", transect = "point")
  rate <- list(creation = data.frame(rate = 1.4558, SE = 0.2428))
  expect_no_warning(estimate <- estimate_abundance(fit, convert_units = 0.01, multipliers = rate))
  expect_warning(estimate_abundance(fit, convert_units = 0.01), class = "cetastat_warning_cues")
  expect_equal(total_row(estimate)$abundance, 40.15, tolerance = 2e-4)
  expect_equal(total_row(estimate)$cv, 0.200, tolerance = 5e-3)
  spread <- function(...) {
    bootstrap_total(bootstrap_abundance(fit, NULL, NULL, 0.01, seed = 1, ...))$cv
  }
  without <- without_remarks(spread())
  expect_equal(sqrt(spread(multipliers = rate)^2 - without^2), 0.2428 / 1.4558, tolerance = 0.15)
})

test_that("a systematic design has the variances O2 and S2, in the bootstrap too", {
  lines <- distance_data("Systematic_variance_2")
  line <- as.integer(lines$Sample.Label)
  cv <- function(labels, analyse = function(...) total_row(estimate_abundance(...))) {
    rows <- transform(lines, Sample.Label = labels)[rev(seq_along(line)), ]
    fit <- fit_detection(rows, max(lines$distance, na.rm = TRUE))
    vapply(c("O2", "S2", "R2"), function(er_var) {
      analyse(fit, convert_units = 0.001, er_var = er_var)$cv
    }, 0, USE.NAMES = FALSE)
  }
  # These are dht2()'s, once the labels are numbers.
  for (labels in list(line, lines$Sample.Label, paste0("T", line))) {
    expect_equal(cv(labels), c(0.07968, 0.08639, 0.27702), tolerance = 1e-4)
  }
  # As shipped they are text, so dht2() puts line 10 beside line 1.
  expect_equal(
    cv(rank(as.character(line), ties.method = "min"))[1:2], c(0.1599, 0.1907), tolerance = 5e-4
  )
  resampled <- cv(line, function(...) bootstrap_total(bootstrap_abundance(..., seed = 1)))
  expect_equal(resampled / cv(line), c(1, 1, 1), tolerance = 0.1)
})

test_that("multipliers and a sample fraction equal dht2's", {
  skip_on_cran()
  minke <- distance_data("minke")
  rates <- list(
    creation = data.frame(rate = 0.6, SE = 0.06), decay = data.frame(rate = 2, SE = 0.5)
  )
  theirs <- dht2_total(minke, 1.5,
    strat_formula = ~Region.Label, multipliers = rates, sample_fraction = 0.5
  )
  ours <- total_row(estimate_abundance(
    fit_detection(minke, 1.5), multipliers = rates, sample_fraction = 0.5, er_method = 1
  ))
  expect_equal(ours$abundance, theirs$Abundance, tolerance = 1e-5)
  plain <- total_row(estimate_abundance(fit_detection(minke, 1.5), er_method = 1))
  expect_equal(ours$cv^2, plain$cv^2 + 0.1^2 + 0.25^2)
  expect_equal(ours$cv, theirs$Abundance_CV, tolerance = 1e-3)
})

for (stratification in c("effort_sum", "replicate")) {
  test_that(paste("repeat surveys are averaged as by dht2:", stratification), {
    skip_on_cran()
    birds <- subset(distance_data("amakihi"), select = -c(OBs, MAS, HAS))
    birds <- transform(birds, Area = 100, Sample.Label = paste(Region.Label, Sample.Label))
    theirs <- dht2_total(birds, 82.5,
      transect = "point", convert_units = 0.01, strat_formula = ~Region.Label,
      stratification = stratification, total_area = 100
    )
    arguments <- list(
      fit_detection(birds, 82.5, transect = "point"),
      convert_units = 0.01, stratification = stratification
    )
    ours <- total_row(do.call(estimate_abundance, arguments))
    expect_equal(ours$abundance, theirs$Abundance, tolerance = 1e-5)
    expect_equal(ours$cv, theirs$Abundance_CV, tolerance = 1e-3)
    boot <- bootstrap_total(do.call(bootstrap_abundance, c(arguments, seed = 1, threads = 1)))
    expect_equal(boot$abundance, ours$abundance, tolerance = 0.02)
    expect_equal(boot$cv / ours$cv, 1, tolerance = 0.3)
  })
}

test_that("a list of fits is the sum of their own estimates, with independent errors", {
  fits <- lapply(split(porpoise$survey, porpoise$survey$Region.Label), fit_detection, 1.5)
  apart <- do.call(
    rbind, lapply(fits, function(fit) total_row(without_remarks(estimate_abundance(fit))))
  )
  together <- total_row(without_remarks(estimate_abundance(fits)))
  expect_equal(together$abundance, sum(apart$abundance))
  expect_equal(together$se, sqrt(sum(apart$se^2)))
  boot <- without_remarks(bootstrap_abundance(fits, seed = 1, threads = 1))
  expect_equal(bootstrap_total(boot)$cv / together$cv, 1, tolerance = 0.2)
  expect_refusal(estimate_abundance(fits[c(1, 1)]), "argument", "the same sightings")
})

test_that("the bootstrap of a comparison chooses a model in each replicate", {
  fit <- function(...) fit_detection(porpoise$survey, 1.5, ...)
  candidates <- compare_detection(plain = fit(), hazard = fit("hr"))
  boot <- function(x) without_remarks(bootstrap_abundance(x, n_boot = 200, seed = 1, threads = 1))
  chosen <- boot(candidates)
  expect_true(all(table(chosen$chosen) > 10))
  totals <- function(x) total_row(x)$abundance
  own <- ifelse(chosen$chosen == "plain", totals(boot(fit())), totals(boot(fit("hr"))))
  expect_equal(totals(chosen), own, tolerance = 1e-6)
})

test_that("time at the surface is Laake's, with the error of resampling the dives", {
  dives <- withr::with_seed(1, data.frame(surface = rgamma(80, 9, 0.2), dive = rgamma(80, 9, 0.05)))
  laake <- function(rows) {
    with(lapply(dives[rows, ], mean), (surface + dive * (1 - exp(-30 / dive))) / (surface + dive))
  }
  found <- dive_availability(dives$surface, dives$dive, in_view = 30)
  expect_equal(found$rate, laake(1:80))
  spread <- withr::with_seed(1, sd(replicate(1000, laake(sample(80, replace = TRUE)))))
  expect_equal(found$SE / spread, 1, tolerance = 0.06)
  expect_refusal(dive_availability(1:2, 3:4, animal = c("a", "a")), "too_few", "two or more")
})
