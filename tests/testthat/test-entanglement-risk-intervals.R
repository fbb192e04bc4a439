test_that("the sandwich of a line is the sum of its squared leave-one-out changes", {
  data <- subset(scottish_districts, interviews > 0)
  slope <- function(rows) coef(lm(minke / interviews ~ depth_m, data[rows, ]))[[2]]
  changes <- vapply(seq_len(nrow(data)), function(i) slope(-i) - slope(TRUE), 0)
  expect_message(
    fit <- risk_regression(minke ~ depth_m, data, "linear"), "the better guide",
    class = "cetastat_message_test"
  )
  expect_equal(fit$spreads[[3]]$se[[2]], sqrt(sum(changes^2)))
  expect_match(report_section(fit)$finding, "consistent with no effect", all = FALSE)
})

test_that("an interval is never narrower than that of Poisson counts", {
  data <- data.frame(whales = c(4, 5, 5, 6, 6, 7), depth = 1:6)
  expect_equal(
    confint(risk_regression(whales ~ depth, data)) |> suppressMessages(),
    confint.default(glm(whales ~ depth, poisson, data)),
    tolerance = 1e-4
  )
})

test_that("the default interval covers for clumped counts in unequal districts", {
  withr::local_seed(1)
  data <- subset(scottish_districts, interviews > 0)
  held <- replicate(150, {
    data$y <- rnbinom(15, size = 0.5, mu = data$interviews * exp(0.02 * data$depth_m) / 2)
    limits <- confint(suppressMessages(risk_regression(y ~ depth_m, data)))[2, ]
    limits[1] <= 0.02 && 0.02 <= limits[2]
  })
  expect_gt(mean(held), 0.94 - 2 * sqrt(0.95 * 0.05 / 150))
})

test_that("a regression of format 1 keeps its limits, and says what is doubtful", {
  stored <- readRDS(test_path("fixtures", "format-1.rds"))$risk_regression$result
  expect_equal(unname(confint(stored)), unname(as.matrix(stored$terms[c("lcl", "ucl")])))
  expect_named(cautions_of(stored), "interval")
  attr(stored, "cetastat")$formula <- "minke ~ I(depth_m - mean(depth_m))"
  expect_match(word_cautions(cautions_of(stored)["dependent"]), "mean(depth_m)", fixed = TRUE)
})
