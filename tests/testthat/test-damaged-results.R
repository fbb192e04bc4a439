small_model <- function(...) {
  zip_model(sl ~ block + (1 | site), sandlance, ..., n.chains = 2, n.adapt = 20, seed = 1)
}

expect_damaged <- function(code, part) {
  error <- expect_error(code, "changed or damaged", class = "cetastat_error_damaged")
  expect_match(error$part, part, fixed = TRUE)
}

test_that("any damage to any result gives a classed error or a result", {
  skip_on_cran()
  skip_if_not_installed("ordinal")
  skip_if_not_installed("mgcv")
  skip_if_not_installed("fmesher")
  withr::local_seed(1)
  results <- suppressMessages(suppressWarnings(results_to_damage()))
  times <- as.numeric(Sys.getenv("CETASTAT_DAMAGE", "8"))
  outcomes <- as.data.frame(damage_sweep(results, times, n_uses = 3))
  expect_identical(with(outcomes, paste(label, message)[class == "unclassed"]), character())
  # The sweep reaches both guards.
  reached <- c("result", "cetastat_error_damaged", "cetastat_error_unexpected")
  expect_true(all(reached %in% outcomes$class))
})

test_that("a damaged chain is named, and the model stays as it was", {
  model <- small_model()
  whole <- model$chains
  variance <- model$spec$parameters$role == "var"
  cases <- list(
    working = 0, working = NULL, working = replace(whole[[2]]$working, 1, NA),
    working = replace(whole[[2]]$working, variance, -1), stream = raw(31), stream = raw(32),
    iteration = NA_real_, iteration = -1, tuning = NA_real_, tuning = list(keys = "a")
  )
  for (i in seq_along(cases)) {
    model$chains <- whole
    model$chains[[2]][[names(cases)[i]]] <- cases[[i]]
    before <- as.list.environment(model)
    expect_damaged(update(model, 10), paste0("chains[[2]]$", names(cases)[i]))
    expect_identical(as.list.environment(model), before)
  }
  model$chains <- list()
  expect_damaged(update(model, 10), "chains")
})

test_that("no finite tuning can stop a chain", {
  model <- small_model()
  for (value in c(0, 0.5, -1, 1e-300, 1e300)) {
    tuning <- model$chains[[1]]$tuning
    model$chains[[1]]$tuning$values <- lapply(tuning$values, function(x) rep(value, length(x)))
    expect_true(all(is.finite(update(model, 3)$chains[[1]]$natural)), label = value)
  }
})

test_that("a spec that disagrees with itself is refused", {
  model <- small_model()
  whole <- model$spec
  model$spec$parameters$role <- NULL
  expect_error(update(model, 10), "changed or damaged", class = "cetastat_error")
  model$spec <- whole
  model$spec$priors$a[whole$priors$kind == "random"] <- 1
  expect_damaged(update(model, 10), "spec$priors")
  model$spec <- whole
  model$spec$responses$sl$random[[1]]$index[] <- 1L
  expect_damaged(update(model, 10), "random")
  model$spec <- whole
  model$spec$responses$sl$count[1] <- -1e9
  expect_damaged(update(model, 10), "spec$counts")
})

test_that("a model too damaged to upgrade keeps its format", {
  model <- readRDS(test_path("fixtures", "format-1.rds"))$zip_model$result
  model$spec$parameters$stem <- NULL
  expect_error(update(model), class = "cetastat_error")
  expect_identical(attr(model, "cetastat")$format, 1L)
})

test_that("draws that C++ cannot use are refused", {
  whole <- zip_samples(small_model(family = "negbin"), n.iter = 20, check = FALSE)
  fit <- whole
  fit[[2]][3, "size_sl"] <- -1e300
  expect_damaged(log_lik(fit), "fit")
  fit <- whole
  fit[[2]] <- window(fit[[2]], end = 30)
  expect_damaged(judge_convergence(fit), "fit[[2]]")
})

test_that("a damaged detection function is refused", {
  whole <- suppressWarnings(fit_detection(porpoise$survey, 1.5, adjustment = "cos", nadj = 1))
  resample <- function(fit) suppressWarnings(bootstrap_abundance(fit, n_boot = 5, seed = 1))
  fit <- whole
  fit$sightings$distance <- NULL
  expect_damaged(resample(fit), "sightings$from")
  fit <- whole
  fit$scale$curve[1] <- 2L
  expect_error(resample(fit), class = "cetastat_error")
  fit <- whole
  fit$model$order <- -2L
  expect_damaged(predict(fit), "model$order")
  fit <- whole
  fit$model$key <- "gamma"
  expect_damaged(predict(fit), "model")
  fit <- whole
  fit$working$estimate <- 1
  expect_damaged(predict(fit), "estimate")
})

test_that("R's own error on a result gets a class and keeps its cause, but a caller's does not", {
  fit <- fit_detection(porpoise$survey, 1.5)
  expect_s3_class(tryCatch(estimate_abundance(fit, level = stop("mine")), error = identity),
    c("simpleError", "error", "condition"),
    exact = TRUE
  )
  fit$model <- 1
  error <- expect_error(print(fit), "changed or damaged", class = "cetastat_error_unexpected")
  expect_s3_class(error$parent, "simpleError")
  expect_identical(error$call, quote(print(fit)))
})

test_that("harmless edits are accepted", {
  whole <- fit_detection(porpoise$survey, 1.5)
  fit <- whole
  fit$note <- "Checked"
  fit$sightings$observer <- "A"
  fit$sightings$transect <- as.numeric(fit$sightings$transect)
  fit$survey$strata$label <- paste("Area", fit$survey$strata$label)
  resample <- function(fit) summary(bootstrap_abundance(fit, n_boot = 20, seed = 1))$SE
  expect_gt(max(suppressWarnings(resample(fit))), 0)
  expect_identical(suppressWarnings(resample(fit)), suppressWarnings(resample(whole)))
  fit$survey <- NULL
  expect_identical(coef(fit), coef(whole))

  model <- small_model()
  model$chains <- model$chains[2]
  model$chains[[1]]$tuning <- NULL
  expect_length(zip_samples(model, n.iter = 10, check = FALSE), 1)
})
