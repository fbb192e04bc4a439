test_that("the proportion active follows the jobs, up to 1", {
  active <- active_vessels(toy_fleet())
  columns <- c("predicted_jobs", "proportion", "vessels")
  expect_each_near(active[1, columns], entanglement_case("active employed 150"))
  expect_each_near(active[2, columns], entanglement_case("active employed 250"))
})

test_that("the last row and the summary add up the districts", {
  active <- active_vessels(toy_fleet())
  vessels <- 80 * 150 / 203.5 + 80
  expect_equal(active$label, c("Inner", "Outer", "Total"))
  expect_each_near(active[3, c("proportion", "vessels")], c(vessels / 160, vessels))
  expect_each_near(summary(active), c(2, 160, vessels, vessels / 160, vessels / 160))
})

test_that("classes and columns are the caller's to name", {
  fleet <- data.frame(Port = "A", Small = 10, big = 5, fte = 15, c1 = 4, c2 = 2)
  active <- active_vessels(fleet, c(small = 1, big = 4), "fte", c("c1", "c2"), "port")
  expect_equal(active$vessels, c(3, 3))
  expect_equal(active_vessels(toy_fleet(), c(2, 2, 2))$predicted_jobs[1], 230)
})

test_that("the result serves as a fleet, without its total", {
  active <- active_vessels(toy_fleet())
  interviews <- data.frame(region = "W", whales = 1:2)
  for (fleet in list(active, as.data.frame(active))) {
    expect_equal(extrapolate_interviews(whales ~ 1, interviews, fleet)$vessels, active$vessels[3])
    expect_equal(
      extrapolate_interviews(whales ~ region, interviews, fleet)$vessels[1], active$vessels[3]
    )
  }
})

test_that("invalid fleets are refused", {
  spoilt <- function(column, value) active_vessels(with_cells(toy_fleet(), column, 2, value))
  expect_stop(spoilt("jobs", -1), "value", "jobs must hold numbers of at least 0")
  expect_stop(spoilt("under10m", Inf), "value", "row 2 is Inf")
  expect_stop(spoilt("creel", NA), "missing", "creel must have no missing value")
  expect_stop(spoilt("creel", 200), "value", 'than vessels of all classes in "Outer"')
  expect_stop(spoilt("district", "Inner"), "value", "name each district once")
  expect_stop(spoilt("district", "TOTAL"), "value", "not have a row of totals")
  expect_stop(active_vessels(toy_fleet()[-3]), "column", "has no column jobs")
  expect_stop(active_vessels(toy_fleet(), c(under10m = 0)), "argument", "numbers above 0")
  expect_stop(active_vessels(toy_fleet(), 1:2), "argument", "`crew` must be named")
  idle <- data.frame(district = "A", jobs = 5, creel = 0, boats = 0)
  expect_stop(active_vessels(idle, c(boats = 2)), "value", "no vessels to staff")
})

test_that("random fleets give proportions from 0 to 1, or a classed error", {
  withr::local_seed(5)
  tables <- lapply(1:60, function(i) {
    n <- sample(3, 1)
    fleet <- data.frame(
      district = seq_len(n), jobs = rpois(n, 3), creel = rpois(n, 1), boats = rpois(n, 3)
    )
    result_or_null(active_vessels(fleet, c(boats = runif(1, 0, 3)))[seq_len(n), ])
  })
  districts <- do.call(rbind, tables)
  expect_gt(nrow(districts), 30)
  expect_true(all(districts$vessels >= 0 & districts$vessels <= districts$registered))
})
