survey <- square_survey()
by_sea <- fit_detection(survey$observations, 2, formula = ~beaufort)
segment_sums <- function(x, seen = survey$observations) {
  as.vector(tapply(x, factor(seen$Sample.Label, survey$segments$Sample.Label), sum, default = 0))
}
log_sd <- function(cv) sqrt(log1p(cv^2))

test_that("a segment has its count within the truncation, and its effective area", {
  detection <- fit_detection(
    survey$observations, list(left = 0.1, right = 1.5), formula = ~beaufort
  )
  segments <- segments_of(small_surface(
    detection = detection, g0 = 0.8, multipliers = list(creation = 2), sample_fraction = 0.5,
    convert_units = 3
  ))
  within <- with(survey$observations, distance >= 0.1 & distance <= 1.5)
  expect_equal(segments$count, segment_sums(survey$observations$size * within))
  p <- predict(detection, survey$segments)
  expect_equal(segments$effective_area, 2 * 1.4 * segments$Effort * 3 * p$estimate * 0.8)
  expect_equal(sqrt(segments$.detection1^2 + segments$.detection2^2), p$se / p$estimate)
  groups <- small_surface(response = "groups", family = "poisson")
  expect_equal(segments_of(groups)$count, segment_sums(survey$observations$size > 0))
})

test_that("a flat surface has the closed form: a gamma count over log-normal corrections", {
  detection <- fit_detection(survey$observations, 2)
  surface <- small_surface(count ~ 1,
    response = "groups", family = "poisson", g0 = c(estimate = 0.7, se = 0.14),
    multipliers = list(creation = data.frame(rate = 1.5, SE = 0.45)), n.iter = 4000
  )
  n <- nrow(survey$observations)
  p <- predict(detection)[1, ]
  draws <- log(total_draws(surface))
  expect_equal(
    mean(draws), digamma(n) + log(1e4 / (4000 * p$estimate * 0.7 * 1.5)), tolerance = 0.003
  )
  expected <- sqrt(trigamma(n) + (p$se / p$estimate)^2 + log_sd(0.2)^2 + log_sd(0.3)^2)
  expect_equal(sd(draws), expected, tolerance = 0.04)
  # The survey's own counts have none of those errors.
  expect_equal(sd(log(total_draws(surface, NULL))), sqrt(trigamma(n)), tolerance = 0.06)
})

test_that("the posterior with a covariate of detection is that of a sum over a lattice", {
  surface <- small_surface(count ~ 1,
    detection = by_sea, response = "groups", family = "poisson", n.iter = 4000
  )
  segments <- segments_of(surface)
  errors <- as.matrix(expand.grid(seq(-5, 5, 0.1), seq(-5, 5, 0.1)))
  log_area <- log(segments$effective_area) +
    as.matrix(segments[c(".detection1", ".detection2")]) %*% t(errors)
  log_total <- log(colSums(exp(log_area)))
  n <- sum(segments$count)
  weight <- colSums(segments$count * log_area) - n * log_total - rowSums(errors^2) / 2
  moments <- stats::cov.wt(cbind(-log_total, errors), exp(weight - max(weight)))
  draws <- as.matrix(surface)
  expect_equal(mean(draws[, "beta_count"]), digamma(n) + moments$center[[1]], tolerance = 0.005)
  expect_equal(
    unname(apply(draws, 2, sd)), unname(sqrt(diag(moments$cov) + c(trigamma(n), 0, 0))),
    tolerance = 0.04
  )
})

test_that("a covariate of the sighting gives the Horvitz-Thompson count, with its error outside", {
  detection <- fit_detection(survey$observations, 2, formula = ~ log(size) + beaufort)
  expect_message(
    surface <- small_surface(count ~ 1, detection = detection, n.iter = 2000),
    "added after the fit", class = "cetastat_message_independent"
  )
  corrected <- survey$observations$size / fitted(detection)
  expect_equal(segments_of(surface)$count, segment_sums(corrected))
  gradient <- colSums(corrected * detection_terms(detection)$gradient) / sum(corrected)
  error <- log(total_draws(surface) / 1e4) - as.matrix(surface)[, "beta_count"]
  expect_equal(sd(error), sqrt(detection_variance(detection, t(gradient))), tolerance = 0.05)
  expect_lt(abs(cor(error, as.matrix(surface)[, "beta_count"])), 0.08)
  expect_refusal(
    without_remarks(small_surface(detection = detection, family = "negbin")), "value", "size / p"
  )
  # As in dsm's tables, only the detection function has the covariate.
  bare <- without_remarks(small_surface(
    detection = by_sea, segments = survey$segments[-6], observations = survey$observations[-5]
  ))
  expect_equal(segments_of(bare)$count, segment_sums(survey$observations$size / fitted(by_sea)))
})

test_that("points, strips and several detection functions each have their own area", {
  segments <- transform(survey$segments, ddfobj = rep(1:3, length.out = 140), Effort = 2)
  points <- fit_detection(survey$observations, 2, transect = "point")
  lines <- fit_detection(survey$observations, 1.5)
  found <- segments_of(small_surface(
    detection = list(lines, points, NULL), segments = segments, strip_width = 1,
    g0 = list(0.5, c(estimate = 0.8, se = 0.08), 1)
  ))
  areas <- 2 * c(3 * fitted(lines)[[1]] * 0.5, 4 * pi * fitted(points)[[1]] * 0.8, 1)
  expect_equal(found$effective_area, areas[segments$ddfobj])
  limit <- c(1.5, 2, 0.5)[segments$ddfobj[survey$observations$Sample.Label]]
  expect_equal(found$count, segment_sums(with(survey$observations, size * (distance <= limit))))
  expect_identical(
    cbind(found$.detection1, found$.detection2) > 0, outer(segments$ddfobj, 1:2, `==`)
  )
  expect_equal(found$.g01, log_sd(0.1) * (segments$ddfobj == 2))

  shared <- small_surface(detection = list(lines, lines, lines), segments = segments)
  expect_identical(names(result_info(shared)$surface$errors$detection), ".detection1")
  plots <- transform(segments, count = found$count, plot = 7)
  strips <- small_surface(
    detection = NULL, segments = plots, observations = NULL, segment_area = "plot"
  )
  expect_equal(segments_of(strips)$effective_area, rep(7, 140))
  expect_refusal(small_surface(detection = NULL), "argument", "strip_width")
  expect_refusal(
    small_surface(detection = list(lines, points), segments = segments), "value", "row 3 is 3"
  )
})

test_that("g(0) from an earlier survey keeps its CV", {
  g0 <- without_remarks(estimate_g0(porpoise$historic, porpoise$survey, truncation = 1.5))
  expect_equal(segments_of(small_surface(g0 = g0))$.g01, rep(log_sd(g0$se / g0$estimate), 140))
})

test_that("latent() takes prey in, and passes none of the search's errors on", {
  segments <- transform(survey$segments, krill = withr::with_seed(1, rpois(140, exp(2 - x / 50))))
  family <- list(krill = "poisson")
  fed <- small_surface(
    list(krill ~ x, count ~ latent(krill) + y), segments = segments, family = family
  )
  halved <- without_remarks(
    contrast(fed, survey$grid, list(newdata = survey$grid, scale_latent = c(krill = 0.5)))
  )
  expect_equal(halved$estimate[2], mean(0.5^as.matrix(fed)[, "alpha_count"]))

  eaten <- without_remarks(small_surface(list(count ~ x, krill ~ latent(count) + y),
    segments = segments, family = family, g0 = c(estimate = 0.5, se = 0.2)
  ))
  draws <- as.data.frame(eaten)
  density <- draws$`beta_count[1]` + 50 * draws$`beta_count[2]`
  place <- data.frame(x = 50, y = 0, area = 1)
  link <- function(response) c(posterior_epred(eaten, place, response, type = "link"))
  expect_equal(link("krill"), draws$`beta_krill[1]` + draws$alpha_krill * density)
  expect_gt(sd(link("count") - density), 0.3)
})

test_that("counts that contradict the detection function are warned of", {
  seen <- survey$observations
  calm <- survey$segments$Sample.Label[survey$segments$beaufort == 3]
  seen$Sample.Label <- rep_len(calm, nrow(seen))
  fit <- function(seen) {
    without_remarks(
      small_surface(count ~ 1, detection = by_sea, observations = seen, n.iter = 2500, check = TRUE)
    )
  }
  expect_match(word_cautions(cautions_of(fit(seen))["conflict"]), "density model disagree")
  expect_false("conflict" %in% names(cautions_of(fit(survey$observations))))
})

test_that("small whole counts do not stick on the Tweedie's spikes", {
  draws <- as.matrix(small_surface(response = "groups"))
  expect_gte(min(draws[, "power_count"]), 1.2)
  own <- small_surface(priors = list(power = prior_uniform(1.5, 1.6)))
  expect_gte(min(as.matrix(own)[, "power_count"]), 1.5)
})

test_that("a surface is a count fit, and a refit keeps its search", {
  surface <- small_surface(count ~ x + (1 | Transect.Label), g0 = c(estimate = 0.8, se = 0.1))
  expect_output(print(surface), "g\\(0\\) = 0.8.*count ~ x \\+ \\(1 \\| Transect.Label\\)\n")
  expect_identical(as.matrix(update(surface)), as.matrix(surface))
  refit <- update(unserialize(serialize(surface, NULL)), count ~ x + y, g0 = NULL)
  expect_identical(as.matrix(refit), as.matrix(small_surface()))
  expect_match(describe_surface(update(surface, response = "groups"))[1], "of groups")
  expect_s3_class(window(surface, thin = 2)[1], "density_surface")
  expect_named(fixef(surface), c("(Intercept)", "x"))
  without_remarks({
    expect_equal(
      kfold(surface, K = 2, seed = 1)$estimates[1], loo(surface)$estimates[1], tolerance = 0.05
    )
    expect_gt(min(predictive_check(surface, seed = 1)$p_value), 0)
    expect_equal(nrow(predict(surface, seed = 1)), 140)
  })
  expect_refusal(plot_effects(surface), "argument", "no smooth")
  expect_refusal(fitted(surface, survey$segments), "column", "cells, and each needs its area")
  dotted <- small_surface(count ~ . - Sample.Label - Effort - Transect.Label - beaufort)
  expect_named(fixef(dotted), c("(Intercept)", "y", "x"))
  kept <- small_surface(variable.names = "beta_count")
  expect_identical(total_draws(kept), total_draws(small_surface()))
})

test_that("JAGS reads a surface's model", {
  skip_if_not_installed("rjags")
  surface <- small_surface(detection = by_sea, family = "poisson", g0 = c(estimate = 0.8, se = 0.1))
  jags <- as_jags(surface)
  model <- rjags::jags.model(textConnection(jags$code), jags$data, jags$inits, 2, 100, quiet = TRUE)
  expect_true(all(c("detection_count", "g0_count") %in% variable.names(model)))
})

test_that("faults in segments and sightings name their rows", {
  with_segments <- function(...) small_surface(segments = with_cells(survey$segments, ...))
  with_seen <- function(...) small_surface(observations = with_cells(survey$observations, ...))
  expect_refusal(with_segments("Effort", c(3, 9), 0), "value", "Effort.*row 3 is 0, row 9 is 0")
  expect_refusal(with_segments("Effort", 4, NA), "missing", "Effort.*row 4")
  expect_refusal(with_segments("Sample.Label", 2, 1), "value", "each segment once.*row 2")
  expect_refusal(with_seen("Sample.Label", 5, 999), "unmatched", "row 5 is 999")
  expect_refusal(with_seen("object", 7, 6), "value", "each sighting once.*row 7")
  expect_refusal(with_seen("size", 8, NA), "missing", "row 8")
  expect_refusal(with_seen("distance", 8, -1), "value", "row 8")
  expect_warning(with_seen("distance", 8, NA), "row 8 is", class = "cetastat_warning_missing")
  expect_refusal(with_seen("distance", TRUE, 500), "empty", "unit of the truncation")
  expect_warning(with_segments("Effort", TRUE, 7000), class = "cetastat_warning_units")
  expect_refusal(small_surface(abundance.est ~ x), "formula", "response count")
  expect_refusal(small_surface(count ~ offset(log(Effort))), "formula", "Remove the offset")
  expect_refusal(small_surface(family = "binomial"), "argument", "family")
  expect_refusal(small_surface(observations = NULL), "argument", "observations")
})

test_that("the dolphins of dsm have the exact posterior's total, and dsm's CV", {
  skip_on_cran()
  skip_if_not_installed("dsm")
  skip_if_not_installed("mgcv")
  utils::data("mexdolphins", package = "dsm", envir = environment())
  without_remarks({
    detection <- fit_detection(distdata, max(distdata$distance), "hr", ~1)
    surface <- small_surface(
      count ~ s(x, y) + s(depth), NULL, detection, segdata, obsdata, n.iter = 1500
    )
    total <- surface_abundance(surface, preddata)
  })
  expect_equal(total$abundance, 29900, tolerance = 0.06)
  expect_equal(total$cv, 0.45, tolerance = 0.12)
  seen <- total_draws(surface, preddata) * exp(
    segments_of(surface)$.detection1[1] * as.matrix(surface)[, "detection_count"]
  )
  expect_equal(
    unname(quantile(seen, c(0.025, 0.5, 0.975))), c(19500, 29900, 46500), tolerance = 0.05
  )
  expect_refusal(
    predict(surface, transform(preddata, x = x + 1e5)), "coordinates", "projection.*row 1"
  )
  expect_draws(plot_effects(surface))
})

test_that("sightings with no distance are allowed for", {
  survey <- square_survey()
  seen <- survey$observations
  lost <- seq(1, nrow(seen), 6)
  seen$distance[lost] <- NA
  expect_warning(partial <- small_surface(observations = seen), class = "cetastat_warning_missing")
  whole <- small_surface()
  expect_equal(
    segments_of(partial)$effective_area,
    segments_of(whole)$effective_area * (1 - length(lost) / nrow(seen))
  )
  expect_equal(median(total_draws(partial)), median(total_draws(whole)), tolerance = 0.06)
  seen$distance[lost[-1] - 1] <- NA
  expect_warning(many <- small_surface(observations = seen), class = "cetastat_warning_unmeasured")
  expect_identical(cautions_of(many)$unmeasured$severity, "block")
})
