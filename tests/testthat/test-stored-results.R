for (file in list.files(test_path("fixtures"), "^format-", full.names = TRUE)) {
  stored <- readRDS(file)

  test_that(paste("every result in", basename(file), "opens whole"), {
    skip_if_not_installed("ordinal")
    for (kind in names(stored)) {
      result <- stored[[kind]]$result
      expected <- stored[[kind]]$table
      # Format 2 cleared this stock, although its chains had not converged.
      if (kind == "unconverged_assessment") expected$verdict <- "uncertain"
      # Format 3 said that these deaths met the goal, although they are only a minimum.
      if (kind == "minimum") expected$zero_goal <- NA
      # A verdict is derived afresh, and test-upgrade.R says when that withholds "within".
      expected$verdict <- NULL
      expect_equal(as.data.frame(result)[names(expected)], expected, label = kind)
      # A method that reads a part before it upgrades the result would show something else.
      shown <- function(x) capture_output(without_remarks(print(list(x, summary(x)))))
      expect_identical(shown(result), shown(upgrade_result(result)), label = kind)
      expect_output(print(result), label = kind)
    }
  })

  if (is.null(stored$zip_fit)) next
  test_that(paste("the fits in", basename(file), "predict, and the model continues"), {
    fit <- stored$zip_fit$result
    expect_true(all(is.finite(fitted(fit, sandlance[1, ])$estimate)))
    more <- zip_samples(stored$zip_model$result, n.iter = 2000, check = FALSE)
    expect_equal(stats::start(more), stats::end(fit) + 1)
    gap <- (colMeans(as.matrix(more)) - colMeans(as.matrix(fit))) / apply(as.matrix(more), 2, sd)
    expect_lt(median(abs(gap)), 0.4)
    expect_gt(as.data.frame(estimate_abundance(stored$detection_fit$result))$abundance[1], 0)
  })
}

test_that("stored maps, rules and histories go on to the next function", {
  stored <- stored_results("format-2-decisions.rds")
  total <- without_remarks(summary(stored$surface_prediction))
  expect_equal(total$abundance, utils::tail(stored$surface_abundance$abundance, 1))
  again <- option_table(stored$risk_map, stored$cheapest_closure, n_draws = 20)
  expect_equal(again$cut, summary(stored$cheapest_closure)$cut)
  expect_equal(recapture_abundance(stored$recapture_fit)$ucl, stored$recapture_abundance$ucl)
  expect_identical(dim(log_lik(stored$recapture_fit))[2], nrow(stored$capture_histories$animals))
  expect_gt(total_row(estimate_abundance(stored$double_observer_fit))$abundance, 0)
})

test_that("every class of result has a fixture in the present format", {
  files <- list.files(test_path("fixtures"), sprintf("^format-%d", result_format))
  stored <- unlist(lapply(do.call(c, lapply(files, stored_results)), class))
  methods <- getNamespaceInfo("cetastat", "S3methods")
  classes <- unlist(methods[unlist(methods[, 1]) == "as.data.frame", 2])
  # Nothing makes this one now, so only format 1 has it.
  expect_identical(setdiff(classes, stored), "site_clearance")
})

test_that("every method passes its result through the check of its format", {
  methods <- getNamespaceInfo("cetastat", "S3methods")
  methods <- methods[!methods[, 1] %in% c(setdiff(internal_generics, "as_uncertain"), "[", "c"), ]
  for (result in c(stored_results("format-2.rds"), stored_results("format-2-decisions.rds"))) {
    if (is.environment(result)) result <- unserialize(serialize(result, NULL))
    attr(result, "cetastat")$format <- result_format + 1L
    for (method in unlist(methods[unlist(methods[, 2]) %in% class(result), 3])) {
      if (grepl("[.](data[.]frame|loo)$", method)) next
      expect_error(do.call(method, list(result)), class = "cetastat_error_format", label = method)
    }
  }
})

test_that("stored surveys are reported, and go on to a limit, as their upgraded copies do", {
  stored <- stored_results("format-1.rds")
  for (x in stored[c("detection_fit", "abundance_estimate", "abundance_bootstrap")]) {
    said <- function(x) unclass(report_section(x))[c("finding", "tables", "notes")]
    expect_identical(said(x), said(upgrade_result(x)))
  }
  boot <- stored$abundance_bootstrap
  expect_identical(pbr(boot)$pbr, pbr(upgrade_result(boot))$pbr)
  calm <- data.frame(beaufort = 1)
  fit <- stored$detection_fit
  expect_identical(predict(fit, calm), predict(upgrade_result(fit), calm))
})

test_that("a stored share of deaths found still scales the cases", {
  share <- stored_results("format-2-decisions.rds")$detected_share
  deaths <- without_remarks(mortality(9, 1, 1, c(estimate = 700, cv = 0.2),
    detected = share, n_draws = 100, seed = 1
  ))
  expect_equal(deaths$estimate[1], 9 / median(result_info(share)$draws))
})
