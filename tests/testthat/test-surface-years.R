# The same lines in three years, as the stock halves twice.
flights <- withr::with_seed(1, {
  stocks <- lapply(c(8000, 4000, 2000), world_groups)
  Map(world_flights, stocks, c(2016, 2020, 2024))
})
truth <- vapply(stocks, function(groups) sum(groups$size), 0)
effort <- do.call(rbind, lapply(flights, `[[`, "effort"))
sightings <- do.call(rbind, lapply(flights, `[[`, "sightings"))
survey <- segment_transects(effort, sightings, length = 10)
detection <- fit_detection(survey$observations, 2.5)
grid <- transform(expand.grid(x = seq(5, 95, 10), y = seq(5, 95, 10)), area = 100)
grid$depth <- world_depth(grid$x)
yearly_surface <- function(formula = count ~ depth, segments = survey, observations = NULL, ...) {
  small_surface(formula, NULL, detection, segments, observations, ...)
}
stock_of <- function(surface, cells = grid, by = NULL, ...) {
  as_uncertain(without_remarks(surface_abundance(surface, cells, by)), "abundance", ...)
}
types_of <- function(x) caution_field(cautions_of(x), "type")

test_that("a sighting goes to its own year's flight of a line", {
  years_given <- function(effort, sightings) {
    cut <- segment_transects(effort, sightings, length = 10)
    cut$segments$year[match(cut$observations$Sample.Label, cut$segments$Sample.Label)]
  }
  dated <- function(table) transform(table, date = paste0(year, "-07-01"), year = NULL)
  expect_equal(years_given(effort, sightings), sightings$year)
  expect_equal(years_given(effort, transform(sightings, Transect.Label = NULL)), sightings$year)
  expect_equal(years_given(dated(effort), dated(sightings)), sightings$year)
  expect_refusal(years_given(effort, sightings[-1]), "unmatched", "several years")
  expect_refusal(with_years(data.frame(Year = c(95, 98, 1))), "value", "century.*row 3")
  summer <- data.frame(date = as.Date(c("2023-12-20", "2024-01-10")))
  expect_equal(with_years(summer)$year, c(2024, 2024))
})

test_that("stocks that halve twice are told apart on the same waypoints, or on nearly the same", {
  stocks <- withr::with_seed(2, lapply(c(2000, 1000, 500), world_groups))
  flown <- withr::with_seed(2, Map(world_flights, stocks, c(2016, 2020, 2024)))
  seen <- do.call(rbind, lapply(flown, `[[`, "sightings"))
  waypoints <- expand.grid(x = c(0, 50, 100), line = 1:8, yr = c(2016, 2020, 2024))
  waypoints$Transect.Label <- LETTERS[waypoints$line]
  for (drift in c(0, 0.02)) {
    waypoints$y <- (waypoints$line - 0.5) * 12.5 + drift * (waypoints$yr - 2020)
    cut <- without_remarks(segment_transects(waypoints, seen, length = 10))
    expect_equal(c(rowsum(cut$segments$Effort, cut$segments$year)), rep(800, 3))
    given <- cut$segments$year[match(cut$observations$Sample.Label, cut$segments$Sample.Label)]
    expect_equal(given, seen$year)
  }
  surface <- without_remarks(small_surface(count ~ x, NULL, detection, cut, NULL))
  series <- stock_of(surface)$series$table
  expect_lt(max(abs(log(series$estimate / c(2000, 1000, 500))) / series$cv), 2.5)
  expect_equal(stock_of(surface, cbind(grid, yr = 2016))$year, 2016)
})

test_that("the stock is that of the latest year, and brings its series", {
  expect_message(surface <- yearly_surface(), class = "cetastat_message_years")
  expect_message(total <- surface_abundance(surface, grid), "2024, the latest")
  stock <- as_uncertain(total, "abundance")
  expect_equal(stock$year, 2024)
  expect_setequal(stock$checked, c("convergence", "extrapolation", "years", detection$checked))
  expect_equal(stock$series$table$year, c(2016, 2020, 2024))
  expect_lt(max(abs(log(stock$series$table$estimate / truth)) / stock$series$table$cv), 2.5)
  expect_equal(stock$series$table$estimate[3], stock$estimate)
  expect_identical(as_series(total, "x"), stock$series)
  mapped <- without_remarks(as_uncertain(predict(surface, grid)[100:1, ], "abundance"))
  expect_equal(mapped[c("year", "series")], stock[c("year", "series")])

  earlier <- stock_of(surface, cbind(grid, year = 2020))
  expect_equal(c(earlier$year, earlier$estimate), c(2020, stock$series$table$estimate[2]))
  expect_null(earlier$series)
  layers <- merge(grid, data.frame(year = c(2016, 2020, 2024)))
  expect_equal(stock_of(surface, layers, "year", region = 2024)$series$table, stock$series$table)
})

test_that("a formula's own term for years is kept, and pooled years block", {
  segments <- transform(survey$segments, cruise = paste0("c", 2030 - year))
  named <- expect_silent(yearly_surface(count ~ depth + cruise, segments, survey$observations))
  expect_equal(stock_of(named)$year, 2024)
  expect_equal(stock_of(named)$estimate, truth[3], tolerance = 0.25)

  pooled <- yearly_surface(pool_years = TRUE)
  expect_equal(stock_of(pooled)$estimate, mean(truth), tolerance = 0.15)
  expect_identical(cautions_of(stock_of(pooled))$years$severity, "block")
  separate <- without_remarks(update(pooled, pool_years = FALSE))
  expect_false("pooled_surface_years" %in% types_of(stock_of(separate)))
})

test_that("water that was surveyed only in earlier years is extrapolated", {
  segments <- subset(survey$segments, year < 2024 | y < 40)
  seen <- subset(survey$observations, Sample.Label %in% segments$Sample.Label)
  surface <- without_remarks(yearly_surface(segments = segments, observations = seen))
  expect_true("largely_extrapolated" %in% types_of(stock_of(surface)))
  expect_false("extrapolation" %in% names(cautions_of(stock_of(surface, cbind(grid, year = 2020)))))
})
