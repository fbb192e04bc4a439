trips <- some_trips()
fleet <- some_fleet()
table_of <- function(...) as.data.frame(bycatch_of(...))

test_that("NOAA's published estimates and CVs come back", {
  published <- shared_csv("reference", "bycatch_published.csv")
  ours <- merge(published["year"], as.data.frame(real_bycatch()))
  expect_equal(ours$observed, published$observed)
  expect_lt(max(abs(ours$estimate - published$published_estimate)), 1)
  expect_lt(max(abs(ours$cv_rate - published$published_cv)), 0.07)
})

test_that("the estimate and both variances are the survey package's", {
  skip_if_not_installed("survey")
  one <- trips[trips$year == 2020, ]
  one$fished <- with(fleet[fleet$year == 2020, ], sets[match(one$area, area)])
  one$share <- ave(one$sets, one$area, FUN = sum) / one$fished
  by_survey <- function(fpc) {
    design <- survey::svydesign(~trip, strata = ~area, probs = ~share, fpc = fpc, data = one)
    ratio <- survey::svyratio(~bycatch, ~sets, design, separate = TRUE)
    unlist(predict(ratio, tapply(one$fished, one$area, max)), use.names = FALSE)
  }
  ours <- table_of()[1, ]
  expect_equal(ours$estimate * c(1, ours$cv), by_survey(~share))
  expect_equal(ours$estimate * c(1, ours$cv_rate), by_survey(NULL))
})

test_that("the limits are near those of the geometric events that they stand for", {
  withr::local_seed(1)
  observed <- data.frame(trip = 1:60, year = 2020, bycatch = c(1, 1, 1, 1, 2, 2, 3, rep(0, 53)))
  ours <- table_of(bycatch ~ 1, observed, data.frame(year = 2020, sets = 600))
  unseen <- function(sizes) colSums(sizes * matrix(rgeom(1e5 * length(sizes), 0.1), length(sizes)))
  sizes <- observed$bycatch[1:7]
  expect_equal(ours$lcl, 11 + quantile(unseen(sizes), 0.025, names = FALSE), tolerance = 0.1)
  expect_equal(ours$ucl, 11 + quantile(unseen(c(sizes, 6)), 0.975, names = FALSE), tolerance = 0.03)
})

test_that("no takes leave room for some, and a census leaves none", {
  none <- table_of(observed = transform(trips, bycatch = 0))
  expect_equal(c(none$estimate, none$lcl), rep(0, 10))
  expect_true(all(none$ucl > 3 * 3 * (1 / none$coverage - 1)))
  expect_true(all(table_of(observed = transform(trips, bycatch = 0), group_size = 30)$ucl > 300))
  census <- table_of(fleet = fleet_of(trips))
  for (column in c("estimate", "lcl", "ucl")) expect_equal(census[[column]], census$observed)
})

test_that("one huge group widens its year, and the floor of the others", {
  huge <- table_of(observed = with_cells(trips, "bycatch", 1, 80))
  expect_gt(huge$ucl[1], 3 * huge$estimate[1])
  expect_true(all(huge$ucl > table_of()$ucl))
})

test_that("the order and grain of rows, and the unit of effort, change nothing", {
  withr::local_seed(1)
  expected <- table_of()[1:8]
  sets <- trips[rep(seq_len(nrow(trips)), trips$sets), names(trips) != "sets"]
  sets$bycatch[duplicated(sets$trip)] <- 0
  sets$trip <- ave(sets$trip, sets$year, FUN = function(x) match(x, unique(x)))
  expect_equal(table_of(observed = sets[sample(nrow(sets)), ])[1:8], expected)
  expect_equal(table_of(fleet = all_trips()[sample(3000), 2:4])[1:8], expected)
  scaled <- function(x) transform(x, sets = 0.37 * sets, area = factor(area, c("c", "a", "b")))
  expect_equal(table_of(observed = scaled(trips), fleet = scaled(fleet))[1:8], expected)
  dated <- function(x) transform(x, date = as.Date(paste0(year, "-06-01")), year = NULL)
  expect_equal(table_of(bycatch ~ area, dated(trips), dated(fleet), year = "date")[1:8], expected)

  # Where the fleet counts trips, the sets of a trip are one unit together.
  counted <- aggregate(list(trips = rep(1, 3000)), all_trips()[2:3], sum)
  by_counts <- function(observed) table_of(observed = observed, fleet = counted)
  expect_equal(by_counts(sets), by_counts(trips[-4]))
  expect_stop(table_of(observed = sets, fleet = all_trips()[1:3]), "column", "its effort")
  skip_if_not_installed("units")
  with_unit <- function(x, unit, by) transform(x, sets = units::as_units(by * sets, unit))
  km <- with_unit(trips, "km", 1)
  expect_equal(table_of(observed = km, fleet = with_unit(fleet, "m", 1000))[1:8], expected)
  expect_stop(table_of(observed = km, fleet = with_unit(fleet, "h", 1)), "units", "two units")
})

test_that("a share that was watched scales the effort, and takes in two columns add up", {
  half <- table_of(observed = transform(trips, watched = 0.5))
  expect_equal(half$estimate, 2 * table_of()$estimate)
  both <- table_of(bycatch + hurt ~ area, transform(trips, hurt = bycatch))
  expect_equal(both$estimate, 2 * table_of()$estimate)
})

test_that("a trip that spans strata is one sampling unit and one event", {
  halves <- function(x) rbind(transform(x, area = "a"), transform(x, area = "b"))
  spanning <- table_of(observed = halves(trips), fleet = halves(fleet))
  expect_equal(spanning[1:8], table_of(bycatch ~ 1, halves(trips), halves(fleet))[1:8])
})

test_that("error in the fleet's effort widens the total, however finely the table is split", {
  exact <- summary(bycatch_of())
  unsure <- summary(bycatch_of(effort_cv = 0.3))
  expect_equal(1 + unsure$cv^2, (1 + exact$cv^2) * 1.09)
  expect_gt(unsure$ucl, 1.7 * exact$estimate)
  expect_equal(summary(bycatch_of(fleet = transform(all_trips()[2:4], effort_cv = 0.3))), unsure)
  expect_equal(summary(bycatch_of(fleet = transform(fleet, se = 0.3 * sets))), unsure)
  expect_stop(bycatch_of(fleet = transform(fleet, cv_percent = 30)), "column", "may state an error")
})

test_that("a stratum with no observer borrows from its other years, and else from its neighbours", {
  rate <- function(rows) sum(trips$bycatch[rows]) / sum(trips$sets[rows])
  cell <- function(x) {
    row <- subset(as.data.frame(x, what = "strata"), year == 2024 & label == "c")
    transform(row, rate = estimate / effort)
  }
  gap <- bycatch_of(observed = subset(trips, year < 2024 | area != "c"))
  expect_equal(cell(gap)$rate, with(trips, rate(area == "c" & year %in% 2022:2023)))
  expect_equal(cell(gap)$pooled_with, "the same area within 2 years")
  expect_equal(blocks_of(gap), character())

  never <- bycatch_of(observed = subset(trips, area != "c"))
  expect_equal(cell(never)$rate, with(trips, rate(area != "c" & year == 2024)))
  expect_equal(blocks_of(never), "unobserved")
  expect_gt(summary(never)$cv, summary(bycatch_of(bycatch ~ 1, subset(trips, area != "c")))$cv)
})

test_that("a year with nothing to borrow is a minimum, and never 0", {
  old <- rbind(transform(fleet[fleet$year == 2020, ], year = 2005), fleet)
  x <- bycatch_of(fleet = old)
  expect_equal(with(as.data.frame(x)[1, ], c(estimate, ucl, minimum)), c(NA, Inf, TRUE))
  expect_equal(blocks_of(x), "minimum")
  expect_equal(assess_bycatch(x)$outcome$verdict, "within")
  expect_stop(assess_bycatch(x, years = 2005), "argument", "no estimate in 2005")

  unpooled <- bycatch_of(observed = subset(trips, year < 2024), pool = FALSE)
  expect_equal(summary(unpooled)$estimate, mean(table_of()$estimate[1:4]))
  expect_output(print(unpooled), "at least")
  expect_equal(assess_bycatch(unpooled)$outcome$verdict, "uncertain")
})

test_that("a large stratum that drops out of the fleet's table is asked about", {
  without <- function(x) subset(x, year < 2024 | area != "c")
  expect_warning(estimate_bycatch(bycatch ~ area, without(trips), without(fleet), "sets"), "24, c")
  closed <- with_cells(fleet, "sets", fleet$year == 2024 & fleet$area == "c", 0)
  expect_silent(estimate_bycatch(bycatch ~ area, without(trips), closed, "sets"))
})

test_that("years that are mostly borrowed clear no stock, but observed ones do", {
  x <- bycatch_of(observed = subset(trips, year < 2022))
  expect_equal(blocks_of(assess_bycatch(x)), "unobserved")
  expect_equal(assess_bycatch(x, years = 2020:2021)$outcome$verdict, "within")
})

test_that("trips unlike the fleet's block the verdict, until the formula allows for them", {
  withr::local_seed(1)
  all <- simulate_trips(6000, worst_in_c)
  biased <- all[runif(6000) < ifelse(all$area == "c", 0.05, 0.3), ]
  types <- function(...) caution_field(blocks_among(cautions_of(bycatch_of(...))), "type")
  expect_equal(types(bycatch ~ 1, biased, fleet_of(all)), "untypical_trips")
  expect_equal(types(bycatch ~ 1, subset(biased, area != "c"), fleet_of(all)), "avoided_levels")
  unlucky <- transform(biased, bycatch = bycatch * (area != "c" | trip %% 8 == 0))
  expect_equal(types(bycatch ~ 1, unlucky[1:400, ], fleet_of(all)), "untypical_trips")
  expect_equal(types(bycatch ~ area, biased, fleet_of(all)), character())
  expect_equal(types(bycatch ~ 1, all[1:1000, ], fleet_of(all)), character())
  large <- transform(fleet, sets = 100 * sets)
  expect_equal(types(bycatch ~ area, with_cells(trips, "sets", 3, 5000), large), "outsized_effort")
})

test_that("tables that do not fit together are refused, by their rows", {
  refused <- function(kind, text, ...) expect_refusal(bycatch_of(...), kind, text)
  refused("value", "More effort was observed.*rows 1, ",
    fleet = with_cells(fleet, "sets", fleet$year == 2020 & fleet$area == trips$area[1], 1)
  )
  refused("level", 'row 4 is "2023, d"', observed = with_cells(trips, "area", 4, "d"))
  refused("level", 'row 4 is "2019, ', observed = with_cells(trips, "year", 4, 2019))
  refused("value", "row 5 is -1", observed = with_cells(trips, "bycatch", 5, -1))
  refused("missing", "row 5 is NA", observed = with_cells(trips, "bycatch", 5, NA))
  refused("missing", "row 2 is NA", fleet = with_cells(fleet, "sets", 2, NA))
  in_km <- transform(fleet, unit = "km")
  refused("units", 'row 3 is "hours"', fleet = with_cells(in_km, "unit", 3, "hours"))
  refused("units", 'row 1 is "m"', observed = transform(trips, unit = "m"), fleet = in_km)
  refused("units", "two units", fleet = transform(fleet, net_km = sets), effort = "net_km")
  refused("units", "may be sets", fleet = transform(fleet, all_sets = sets), effort = "all_sets")
  refused("column", "split by area", fleet = fleet_of(all_trips(), "year"))
  refused("column", "`fleet` has none", fleet = fleet_of(all_trips(), "area"))
  refused("column", "holds its effort", fleet = transform(fleet, amount = sets, sets = NULL))
  as_km <- function(x, by) transform(x, km = by * sets, sets = NULL)
  refused("column", "holds its effort", observed = as_km(trips, 1), fleet = as_km(all_trips(), 4))
  refused("value", "their total", fleet = with_cells(fleet, "area", 1, "Total"))
  refused("value", "80% is 0.8", observed = transform(trips, watched = 80))
  refused("formula", "only columns", bycatch ~ log(sets))
  refused("argument", "a formula such as", "bycatch")
})

test_that("an estimate enters an assessment as its last five years, with its own upper limit", {
  x <- simulated_bycatch()
  deaths <- function(...) with(assess_bycatch(...)$sources, c(deaths, lcl, ucl))
  own <- function(...) unlist(summary(x, ...)[c("estimate", "lcl", "ucl")], use.names = FALSE)
  expect_equal(own()[1], mean(as.data.frame(x)$estimate[2:6]))
  expect_equal(deaths(x), own(), tolerance = 0.01)
  expect_equal(deaths(x, years = 2019), own(2019), tolerance = 0.01)
  expect_equal(deaths(x, years = 2), own(2023:2024), tolerance = 0.01)
  expect_equal(deaths(x, fatal = 0.5), own() / 2, tolerance = 0.01)
  expect_stop(deaths(x, years = 2023:2025), "argument", "asks for 2025")
  expect_stop(pbr(x), "argument", "abundance")

  bound <- summary(simulated_bycatch(level = 0.9))$ucl
  verdict <- function(limit) assess_bycatch(x, limit / true_pbr(1))$outcome$verdict
  expect_equal(c(verdict(0.98 * bound), verdict(1.02 * bound)), c("uncertain", "within"))
  future <- function(deaths) {
    summary(without_remarks(project_stock(9000, deaths, depletion = 0.9, n_draws = 500, seed = 1)))
  }
  expect_equal(future(x)$abundance, future(own()[1])$abundance, tolerance = 0.1)
})

test_that("sources share the missed event, and each has its own share that die", {
  none <- bycatch_of(observed = transform(trips, bycatch = 0))
  expect_lt(assess_bycatch(list(a = none, b = none))$outcome$ucl, 1.5 * summary(none)$ucl)
  mixed <- assess_bycatch(list(net = bycatch_of(), pots = c(estimate = 10, cv = 0)),
    years = 5, fatal = list(pots = 0.5)
  )
  expect_equal(mixed$sources$deaths, c(summary(bycatch_of())$estimate, 1))
})

test_that("tables with no year give one total, whose years must be told", {
  x <- bycatch_of(observed = trips[-2], fleet = fleet_of(all_trips(), "area"))
  expect_stop(assess_bycatch(x), "argument", "years")
  expect_equal(assess_bycatch(x, years = 5)$sources$deaths, as.data.frame(x)$estimate / 5)
  expect_draws(plot(x), as.data.frame(x)$estimate)
})

test_that("the plot and the report show the table", {
  x <- simulated_bycatch()
  expect_draws(plot(x), as.data.frame(x)[c("year", "observed", "estimate", "lcl", "ucl")])
  section <- report_section(x)
  expect_match(section$finding[1], "in 2020 to 2024, and saw 42 animals")
  expect_match(section$remarks, '"2021, south"')
})

test_that("the formula may be named, wherever it stands", {
  x <- without_remarks(estimate_bycatch(some_trips(), some_fleet(), formula = bycatch ~ area))
  expect_equal(x$table, bycatch_of()$table)
})

test_that("effort that is repeated for each species, or for each haul of a trip, is refused", {
  trips <- some_trips()
  long <- rbind(cbind(trips, species = "porpoise"), transform(trips, species = "seal", bycatch = 0))
  expect_stop(bycatch_of(observed = long), "value", "several species in species")
  labelled <- transform(trips, species = ifelse(bycatch > 0, "porpoise", "none"))
  expect_equal(bycatch_of(observed = labelled)$table, bycatch_of()$table)
  hauls <- trips[rep(seq_len(nrow(trips)), trips$sets), ]
  hauls$bycatch[duplicated(hauls$trip)] <- 0
  expect_stop(bycatch_of(observed = hauls), "units", "repeated in each of its rows")
  in_days <- function(data) transform(data, days = ceiling(sets / 2))
  expect_stop(
    bycatch_of(observed = in_days(hauls), fleet = in_days(some_fleet()), effort = "days"),
    "units", "days seems to be a whole trip's"
  )
  expect_equal(bycatch_of(observed = transform(hauls, sets = 1))$table, bycatch_of()$table)
})

test_that("the yearly table goes into an assessment, and is about as cautious as the estimate", {
  assess_table <- function(x) assess_bycatch(as.data.frame(x), fatal = 1)
  trips <- some_trips()
  none <- transform(trips, bycatch = 0)
  estimates <- list(
    bycatch_of(), bycatch_of(effort_cv = 0.5), bycatch_of(observed = subset(trips, year < 2023)),
    bycatch_of(observed = none), bycatch_of(observed = with_cells(none, "bycatch", 1, 1))
  )
  for (x in estimates) {
    direct <- assess_bycatch(x)$outcome
    by_table <- assess_table(x)$outcome
    expect_equal(by_table[c("deaths", "verdict")], direct[c("deaths", "verdict")])
    expect_gt(by_table$ucl / direct$ucl, 0.95)
    expect_lt(by_table$ucl / direct$ucl, 3)
  }
  avoided <- subset(trips, area != "a")
  expect_true("unobserved" %in% blocks_of(assess_table(bycatch_of(observed = avoided))))
  expect_equal(blocks_of(assess_table(bycatch_of(observed = avoided, pool = FALSE))), "minimum")
})

test_that("a large stratum with no row in an assessed year keeps the stock from being cleared", {
  last <- max(simulated_fleet$year)
  is_late <- function(table) table$year == last & table$area == simulated_fleet$area[1]
  estimate <- function(fleet) {
    hauls <- simulated_hauls[!is_late(simulated_hauls), ]
    without_remarks(estimate_bycatch(porpoises ~ area, hauls, fleet, "net_km"))
  }
  verdict <- function(bycatch, ...) {
    stock <- c(estimate = 1e6, cv = 0.1)
    assessment <- without_remarks(assess_stock(stock, bycatch, ..., n_draws = 2000, seed = 1))
    as.data.frame(assessment)$verdict
  }
  lacking <- estimate(simulated_fleet[!is_late(simulated_fleet), ])
  expect_identical(blocks_among(cautions_of(lacking))$minimum$type, "absent_effort")
  expect_identical(verdict(lacking), "uncertain")
  expect_identical(verdict(lacking, years = 1), "uncertain")
  expect_identical(verdict(lacking, years = last - 3:1), "within")
  idle <- transform(simulated_fleet, net_km = replace(net_km, is_late(simulated_fleet), 0))
  expect_identical(verdict(estimate(idle)), "within")
})
