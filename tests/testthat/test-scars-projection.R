test_that("the projection has the known values", {
  end <- subset(oregon_projection(5, 0.97, 1.082, reduction = c(1, 0.5, 0)), year == 5)
  expect_equal(end$whales, rep(6530, 3))
  expect_equal(end$scarred, c(1048, 1427, 1783))
})

test_that("scars are only diluted after a full cut, and steady without one", {
  g <- 1 + log(1.041)
  projection <- oregon_projection(10, 0.95, 1.041, 1000, 0.4, reduction = c(1, 0))
  expect_equal(projection$population, rep(1000 * g^(0:10), 2))
  expect_equal(projection$prevalence, c(0.4 * (0.95 / g)^(0:10), rep(0.4, 11)))
  expect_equal(oregon_projection(10, 0.95, 1.041, reduction = 1e-12)$prevalence, rep(0.273, 11))
})

test_that("birth rates are those of the paper's table, without its typo", {
  rates <- summary(oregon_projection(1, c(0.95, 0.97), c(1.082, 1)))
  expect_equal(rates$birth_rate, c(0.1288112, 0.1088112, 0.05, 0.03), tolerance = 1e-6)
})

test_that("a population with no births keeps its prevalence, and halves go to even", {
  expect_equal(oregon_projection(3, 0.9, exp(-0.1))$prevalence, rep(0.273, 4))
  expect_equal(oregon_projection(1, 1, 1, c(5, 7), prevalence = 0.5)$scarred, c(2, 2, 4, 4))
})

test_that("projections plot, and become plain tables", {
  expect_draws(plot(oregon_projection(1, 0.97, 1)))
  expect_draws(plot(oregon_projection(5, c(0.95, 0.97), c(1, 1.1))))
  expect_draws(plot(oregon_projection(5, c(0.95, 0.97), c(1, 1.1), reduction = 0:2 / 2)))
  expect_identical(class(as.data.frame(oregon_projection(1, 0.97, 1))), "data.frame")
})

test_that("impossible projections are refused", {
  expect_error(oregon_projection(1:2, 0.97, 1), "`years`", class = "cetastat_error_argument")
  expect_stop(oregon_projection(5, 0.97, 0.95), "argument", "negative births")
  expect_error(
    without_remarks(oregon_projection(500, 0.97, 9)), "1e100 whales",
    class = "cetastat_error_argument"
  )
})
