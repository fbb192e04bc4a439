for (file in list.files(test_path("fixtures"), "^format-", full.names = TRUE)) {
  stored <- readRDS(file)

  test_that(paste("every result in", basename(file), "opens whole"), {
    skip_if_not_installed("ordinal")
    for (kind in names(stored)) {
      result <- stored[[kind]]$result
      expected <- stored[[kind]]$table
      expect_equal(as.data.frame(result)[names(expected)], expected, label = kind)
      expect_output(print(result), label = kind)
      expect_output(print(summary(result)), label = kind)
    }
  })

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

test_that("the present format has a fixture", {
  expect_true(file.exists(test_path("fixtures", sprintf("format-%d.rds", result_format))))
})

test_that("every method passes its result through the check of its format", {
  methods <- getNamespaceInfo("cetastat", "S3methods")
  methods <- methods[!methods[, 1] %in% c("upgrade_from_1", "["), ]
  for (result in lapply(stored, `[[`, "result")) {
    if (is.environment(result)) result <- unserialize(serialize(result, NULL))
    attr(result, "cetastat")$format <- result_format + 1L
    for (method in unlist(methods[unlist(methods[, 2]) %in% class(result), 3])) {
      if (endsWith(method, ".data.frame")) next
      expect_error(get(method)(result), class = "cetastat_error_format", label = method)
    }
  }
})
