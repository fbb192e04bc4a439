# Each plot against the table of the result that it draws.
results <- c(stored_results("format-2.rds"), stored_results("format-2-decisions.rds"))
limits <- c("lcl", "ucl")

test_that("a result's plot has the numbers of its table", {
  columns <- list(
    predictive_check = "observed", overlap_risk = c("lon", "lat"),
    g0_estimate = c("estimate", limits), abundance_estimate = c("abundance", limits),
    chapman_estimate = c("estimate", limits), interview_extrapolation = c("estimate", limits),
    entanglement_shares = c("estimate", limits), entanglement_mortality = "limit",
    stock_assessment = c("cut", "p_exceed", "max_risk"), scar_projection = c("year", "population"),
    scar_power = c("n", "power"), scar_sample_size = "n", scar_prevalence = c("estimate", limits),
    surface_prediction = c("longitude", "latitude"), surface_abundance = c("abundance", limits),
    observed_expected = c("observed", "expected", limits),
    residual_correlation = c("correlation", limits), risk_map = c("longitude", "latitude"),
    rule_comparison = c("cut", limits), stock_projection = c("year", "abundance", limits),
    trend_power = c("years", "power"),
    recapture_abundance = c("occasion", "abundance", "seen", limits),
    recapture_check = "observed"
  )
  for (kind in names(columns)) {
    expect_draws(plot(results[[kind]]), as.data.frame(results[[kind]])[columns[[kind]]])
  }
})

test_that("a map of probabilities colours each site by its own", {
  for (x in results[c("hotspots", "aggregation_probability")]) {
    sites <- Find(function(layer) "fill" %in% names(layer$mapping), plot(x)$layers)
    expect_equal(sort(sites$data$value), sort(x$probability))
  }
})

test_that("the pictures of a count fit have its draws, its counts and its effects", {
  fit <- results$zip_fit
  draws <- as.matrix(fit)
  expect_draws(plot(fit, "trace", "alpha_whales"), draws[, "alpha_whales"])
  expect_draws(
    plot(fit, "intervals", "size_sl"), quantile(draws[, "size_sl"], c(0.025, 0.5, 0.975))
  )
  curves <- ggplot2::layer_data(plot(fit, "density", "alpha_whales"))
  expect_equal(weighted.mean(curves$x, curves$y), mean(draws[, "alpha_whales"]), tolerance = 0.1)
  expect_draws(plot(fit, "counts"), c(sum(sandlance$sl == 0), sum(sandlance$whales == 0)))
  expect_draws(plot(fit, "effects", response = "sl"), median(draws[, "site_sl[7]"]))
})

test_that("the other pictures have what their results estimate", {
  detection <- results$detection_fit
  expect_draws(plot(detection), detection$sightings$distance)
  expect_draws(plot(detection, "qq"), (seq_len(nobs(detection)) - 0.5) / nobs(detection))
  expect_draws(plot(results$abundance_bootstrap), results$abundance_bootstrap$estimate$abundance)
  expect_draws(
    plot(results$incident_matches), na.omit(subset(simulated_incidents, id == "IH01")$lat)
  )
  expect_draws(plot(results$risk_regression), predict(
    risk_regression(minke ~ depth_m, simulated_interviews),
    data.frame(depth_m = range(simulated_interviews$depth_m))
  ))
  expect_draws(plot(results$stock_assessment, "deaths"), results$stock_assessment$outcome$pbr)
  expect_draws(
    plot(results$cheapest_closure, "curve"), summary(results$cheapest_closure)[c("cut", "cost")]
  )
  expect_draws(plot(results$stock_projection, "chances"), results$stock_projection$p_decline[-1])
  expect_draws(plot(results$abundance_trend), results$recapture_abundance$abundance)
  expect_draws(plot(results$detected_share), 100 * unlist(results$detected_share[limits]))
  skip_if_not_installed("ordinal")
  expect_draws(plot(results$scar_clm), -coef(results$scar_clm)[["sexM"]])
})

test_that("a map has a true aspect, a scale bar of its stated length, and any land", {
  frame <- map_frame(data.frame(lon = c(-71, -69), lat = c(41.5, 42.5)))
  expect_equal(frame$aspect, 1 / cospi(42 / 180))
  bar <- scale_bar_grob(frame)$children
  expect_identical(bar$label$label, "20 km")
  expect_equal(as.numeric(bar$bar$width) * diff(frame$limits$lon) * 82.6, 20, tolerance = 0.01)
  drawn <- function(frame) {
    withr::local_pdf(NULL)
    table <- ggplot2::ggplotGrob(
      map_canvas(frame) + ggplot2::geom_blank(data = data.frame(x = 0, y = 0))
    )
    grid::grid.ls(table$grobs[[which(table$layout$name == "panel")]], print = FALSE)$name
  }
  expect_false("land" %in% drawn(map_frame(data.frame(x = c(-71, -69), y = c(41.5, 42.5)))))
  expect_false("land" %in% drawn(map_frame(data.frame(lon = c(-41, -40), lat = c(30, 31)))))
  skip_if_not_installed("maps")
  expect_true(all(c("land", "scale") %in% drawn(frame)))
})

test_that("a map of density names its unit and its marks, and its legend is in that unit", {
  map <- plot(results$surface_prediction)
  fill <- ggplot2::ggplot_build(map)$plot$scales$get_scales("fill")
  expect_identical(fill$name, "Animals per 1,000 km\u00b2")
  expect_equal(as.numeric(fill$get_labels()), 1000 * fill$get_breaks()^2)
  expect_match(map$labels$caption, "White dots: the segments")
})

test_that("maps go side by side or one above the other, whichever makes them larger", {
  across <- function(n, shape, ...) {
    frame <- list(aspect = shape, limits = list(0:1, 0:1))
    map_panels("panel", n, frame, ...)[[1]]$params$ncol
  }
  expect_equal(c(across(2, 1), across(2, 0.4), across(4, 1), across(12, 1.2)), c(2, 1, 2, 4))
  expect_equal(across(6, 1, together = 2) %% 2, 0)
})
