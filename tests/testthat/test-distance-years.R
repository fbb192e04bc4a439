# With the uniform key p is 1, so each year's abundance is known: A has 100 * 11 / 18 animals for
# each unit of `times`, and B has 300 * 11 / 24.
yearly_survey <- function(rows = 1:11, times = c(`2016` = 4, `2020` = 2, `2024` = 1)) {
  surveys <- Map(function(year, k) {
    cbind(tiny_survey()[rows, 1:5], size = tiny_survey()$size[rows] * k, year = as.numeric(year))
  }, names(times), times)
  do.call(rbind, unname(surveys))
}

yearly_fit <- function(data) without_remarks(fit_detection(data, 1, "unif"))

yearly_estimate <- function(data, ...) without_remarks(estimate_abundance(yearly_fit(data), ...))

expect_latest <- function(result, truth, ...) {
  stock <- as_uncertain(result, "x", ...)
  expect_equal(stock$estimate, truth)
  expect_equal(stock$year, 2024)
  expect_equal(stock$series$table$year, c(2016, 2020, 2024))
  expect_equal(stock$series$table$estimate, truth * c(4, 2, 1))
}

test_that("the stock is the latest survey, however the years are recorded", {
  for (rows in list(1:6, 1:11)) {
    survey <- yearly_survey(rows)
    truth <- 100 * 11 / 18 + (length(rows) > 6) * 300 * 11 / 24
    undated <- survey[names(survey) != "year"]
    layouts <- list(
      survey, cbind(undated, Date = as.Date(paste0(survey$year, "-07-01"))),
      cbind(undated, date = paste0("03/04/", survey$year)),
      transform(undated, Region.Label = paste(Region.Label, survey$year, sep = "_")),
      transform(survey, Sample.Label = paste(year, Sample.Label))
    )
    for (data in layouts) expect_latest(yearly_estimate(data), truth)
    fits <- lapply(split(undated, survey$year), yearly_fit)
    expect_latest(without_remarks(estimate_abundance(fits)), truth)
    fits[[1]] <- yearly_fit(transform(undated[seq_along(rows), ], distance = distance / 2))
    expect_refusal(estimate_abundance(unname(fits[1:2])), "repeats", "by year.*stratification")
    expect_latest(without_remarks(
      bootstrap_abundance(yearly_fit(survey), n_boot = 20, seed = 1, threads = 1)
    ), truth)
  }
  named <- transform(yearly_survey(1:6), Region.Label = c("c", "a", "b")[factor(year)])
  expect_latest(yearly_estimate(named), 100 * 11 / 18, stratum = "Bay")
})

test_that("strata and regions have their own years, under the user's labels", {
  result <- yearly_estimate(yearly_survey(),
    g0 = list(A = 0.5, B = 1), regions = c(A = "North", B = "South")
  )
  expect_latest(result, 200 * 11 / 18, region = "North")
  expect_latest(yearly_estimate(yearly_survey()), 300 * 11 / 24, stratum = "B")
  together <- yearly_estimate(yearly_survey(), regions = c(A = "Stock", B = "Stock"))
  expect_latest(together, 100 * 11 / 18 + 300 * 11 / 24, region = "Stock")
  expect_equal(as_series(together, "x")$table$year, c(2016, 2020, 2024))
  latest <- yearly_estimate(subset(yearly_survey(), year == 2024))
  expect_equal(total_row(together), total_row(latest), ignore_attr = TRUE)
  expect_equal(as_uncertain(latest, "x")$year, 2024)
  expect_null(as_uncertain(latest, "x")$series)
  expect_null(as_uncertain(yearly_estimate(tiny_survey()), "x")$year)
})

test_that("years are added or averaged only on request, and then date the total", {
  patchy <- subset(yearly_survey(), year < 2024 | Region.Label == "A")
  expect_refusal(yearly_estimate(patchy), "repeats", "\"B 2020\".*stratification")
  added <- as_uncertain(yearly_estimate(patchy, stratification = "geographical"), "x")
  expect_equal(c(added$estimate, added$year), c(100 * 11 / 18 + 2 * 300 * 11 / 24, 2020))
  averaged <- as_uncertain(yearly_estimate(yearly_survey(1:6), stratification = "effort_sum"), "x")
  expect_equal(c(averaged$estimate, averaged$year), c(7 / 3 * 100 * 11 / 18, 2020))
  strata <- transform(yearly_survey(1:6), Region.Label = year, year = NULL)
  expect_equal(as_uncertain(yearly_estimate(strata), "x")$estimate, 100 * 11 / 18)
  expect_identical(
    blocking_kinds(yearly_estimate(strata, stratification = "geographical")), "repeats"
  )
  expect_refusal(
    yearly_estimate(with_cells(yearly_survey(), "year", 6, NA)), "missing", "several years"
  )
  expect_refusal(yearly_fit(transform(yearly_survey(), year = year - 2000)), "value", "calendar")
})

test_that("a season over the New Year is one survey", {
  summer <- cbind(tiny_survey(), date = as.Date("2023-12-28") + 1:11)
  stock <- as_uncertain(yearly_estimate(summer), "x")
  expect_equal(c(stock$estimate, stock$year), c(100 * 11 / 18 + 300 * 11 / 24, 2024))
})

test_that("a field log is joined by year", {
  survey <- yearly_survey()
  sightings <- na.omit(survey)[c("Region.Label", "Sample.Label", "year", "distance", "size")]
  effort <- unique(survey[c("Region.Label", "Area", "Sample.Label", "year", "Effort")])
  expect_latest(yearly_estimate(as_flatfile(sightings, effort)), 100 * 11 / 18 + 300 * 11 / 24)
  expect_refusal(as_flatfile(sightings, unique(effort[-4])), "value", "each transect in each year")
})

test_that("two seasons of each year are not added in silence", {
  seasons <- rbind(yearly_survey(1:6), transform(yearly_survey(1:6), Region.Label = "Autumn"))
  expect_refusal(yearly_estimate(seasons), "repeats", "stratification")
  places <- yearly_estimate(seasons, stratification = "geographical")
  expect_latest(places, 200 * 11 / 18)
  expect_false("repeats" %in% blocking_kinds(places))
})
