# Random surveys, from tiny to awkward, with random models. Each entry point must give a finite
# result or an error of this package, and no warning but this package's.

pick_one <- function(...) {
  options <- list(...)
  options[[sample.int(length(options), 1)]]
}

random_survey <- function() {
  n <- pick_one(1, 3, 8, 30, 120)
  transect <- sample.int(pick_one(1, 3, 12), n, replace = TRUE)
  stratum <- transect %% pick_one(1, 2, 3)
  distance <- pick_one(abs(rnorm(n, 0, 0.4)), runif(n), rexp(n, 8), rexp(n)^4, rep(0.3, n))
  distance <- round(distance, pick_one(1, 6))
  distance[runif(n) < 0.1] <- NA
  data.frame(
    Region.Label = letters[stratum + 1], Area = pick_one(0, 500) * (stratum + 1),
    Sample.Label = transect, Effort = transect^pick_one(0, 1, 3), distance = distance,
    size = 1 + rpois(n, 1), beaufort = transect %% 2, depth = rnorm(n) * pick_one(1e-6, 1, 1e6),
    observer = sample(c("{a}", "b b", "<c>"), n, replace = TRUE, prob = c(10, 5, 1))
  )
}

random_model <- function() {
  adjustment <- pick_one(NULL, NULL, "cos", "herm", "poly")
  list(
    truncation = pick_one(NULL, 1, 1, "10%", list(left = 0.1, right = 1)),
    key = pick_one("hn", "hn", "hr", "hr", "unif"), transect = pick_one("line", "point"),
    formula = pick_one(
      ~1, ~1, ~1, ~depth, ~observer, ~ 0 + size, ~ poly(depth, 2) * factor(beaufort)
    ),
    adjustment = adjustment, nadj = if (!is.null(adjustment)) pick_one(NULL, 1, 3),
    cutpoints = pick_one(NULL, NULL, NULL, c(0, 0.1, 0.3, 0.6, 1))
  )
}

spoil_a_cell <- function(data) {
  value <- pick_one(NA, -1, 0, Inf, NaN, "", "{text}")
  with_cells(data, sample(names(data), 1), sample.int(nrow(data), 1), value)
}

result_or_null <- function(code) {
  tryCatch(suppressMessages(without_remarks(code)), cetastat_error = function(error) NULL)
}

# The numbers that must be finite, from every step that accepts the survey.
analyse_at_random <- function(survey) {
  model <- random_model()
  fit <- result_or_null(do.call(fit_detection, c(list(survey), model)))
  if (is.null(fit)) {
    return(NULL)
  }
  estimated <- result_or_null(estimate_g0(survey, survey, key = model$key))
  strips <- pick_one(NULL, NULL, tiny_strips(), spoil_a_cell(tiny_strips()))
  g0 <- pick_one(NULL, c(estimate = 0.5, se = 0.2), estimated)
  abundance <- result_or_null(estimate_abundance(fit, strips, g0, er_method = pick_one(1, 2)))
  boot <- result_or_null(bootstrap_abundance(fit, strips, g0, n_boot = 5, threads = 1))
  utils::capture.output(summary(fit), abundance, boot)
  c(
    coef(fit), logLik(fit), vcov(fit), unlist(predict(fit)), detection_gof(fit)$statistic,
    estimated$estimate, estimated$se,
    unlist(abundance$individuals[c("density", "density_se", "density_lcl", "density_ucl")]),
    boot$totals$values$density[, is.na(boot$failure)]
  )
}

test_that("random surveys give finite results or classed errors", {
  withr::local_options(warn = 2)
  fitted <- 0
  for (seed in seq_len(as.integer(Sys.getenv("CETASTAT_PROPERTY_RUNS", 120)))) {
    withr::local_seed(seed)
    survey <- random_survey()
    numbers <- analyse_at_random(if (seed %% 5 == 0) spoil_a_cell(survey) else survey)
    expect_true(all(is.finite(numbers)), label = paste("seed", seed))
    fitted <- fitted + !is.null(numbers)
  }
  expect_gt(fitted, 30)
})

test_that("random field logs are joined without losing a sighting, or refused", {
  withr::local_options(warn = 2)
  for (seed in 1:30) {
    withr::local_seed(seed)
    survey <- random_survey()
    log <- list(
      survey[!is.na(survey$distance), c("Sample.Label", "distance", "size")],
      unique(survey[c("Region.Label", "Sample.Label", "Effort")]), unique(survey[1:2])
    )
    spoilt <- pick_one(2, 3, NULL)
    log[spoilt] <- lapply(log[spoilt], spoil_a_cell)
    flat <- result_or_null(do.call(as_flatfile, log))
    if (is.null(spoilt) || !is.null(flat)) expect_equal(sort(flat$distance), sort(survey$distance))
  }
})
