power_with <- function(...) {
  arguments <- list(n = 10, years = 2, survival = 0.97, growth = 1, runs = 10, threads = 1)
  do.call(oregon_power, utils::modifyList(arguments, list(...)))
}

test_that("each bad argument is named", {
  bad <- list(
    n = list(0, 2.5, 3e9), years = list(0, 1.5, 1001), runs = list(0, 1.5, 1:2),
    population = list(0, 100.5), survival = list(0, 1.01), growth = list(0, -1),
    prevalence = list(0, 1), alpha = list(0, 1), resight = list(-0.1, 1),
    reduction = list(-0.1, 1.1), method = list("bootstrap"), seed = list(0.5),
    threads = list(0), backend = list("mpi")
  )
  for (name in names(bad)) {
    for (value in c(bad[[name]], list(NA_real_, Inf, numeric()))) {
      expect_error(
        do.call(power_with, stats::setNames(list(value), name)), paste0("`", name, "`"),
        class = "cetastat_error_argument"
      )
    }
  }
  expect_error(oregon_power(years = 5), "`n` is missing", class = "cetastat_error_argument")
  expect_error(oregon_power(10, 5, 0.97), "`growth` is missing", class = "cetastat_error_argument")
})

test_that("one pair that implies negative births stops the whole grid", {
  expect_error(
    power_with(survival = c(0.9, 0.99), growth = c(0.98, 1)), "0.98 and `survival` 0.99",
    class = "cetastat_error_argument"
  )
})

test_that("a sample above the population names the year, and is never capped", {
  expect_error(power_with(n = 4470), "year 0 has only 4,469", class = "cetastat_error_argument")
  expect_error(
    power_with(n = 90, years = 5, population = 100, survival = 0.9, growth = 0.95),
    "year 3 has only 85", class = "cetastat_error_argument"
  )
  expect_error(power_with(n = list(c(1, 5000, 1))), "year 1", class = "cetastat_error_argument")
})

test_that("work too large to hold is refused before it starts", {
  expect_error(power_with(n = 1e8, population = 1e9), "adds up", class = "cetastat_error_size")
  expect_error(
    power_with(n = 1:4000, years = 1:100, alpha = 1:99 / 1000), "39,600,000 scenarios",
    class = "cetastat_error_size"
  )
})

test_that("schedules are checked", {
  for (case in list(
    list(list(), "at least one"), list(list(1:2), "must have 3"), list(list(c(1, -1, 1)), "-1"),
    list(list(1:3, c(0, 0, 0)), "n\\[\\[2\\]\\]` photographs no whale")
  )) {
    expect_error(oregon_power(case[[1]], 2, 0.97, 1), case[[2]], class = "cetastat_error_argument")
  }
})
