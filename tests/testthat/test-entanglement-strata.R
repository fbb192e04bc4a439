by_district <- function(species, ...) {
  extrapolate_interviews(
    reformulate("district", species), scottish_districts, scottish_districts,
    n_interviews = "interviews", ...
  )
}

test_that("districts without interviews are dropped or pooled as in the reference", {
  for (species in c("minke", "humpback")) {
    dropped <- without_remarks(by_district(species, unsampled = "drop"))
    pooled <- without_remarks(by_district(species, unsampled = "pool", parent = "region"))
    expect_each_near(
      c(dropped$estimate[16], pooled$estimate[16]), entanglement_case(paste("districts", species))
    )
    expect_equal(pooled$vessels[16], 1122)
    printed <- stats::na.omit(scottish_districts[[paste0(species, "_estimate")]])
    expect_lt(max(abs(dropped$estimate[1:15] - printed)), 0.06)
  }
})

test_that("unsampled strata are named, with the vessels lost", {
  named <- '"Ayr", "Kinlochbervie", "Mallaig" (104.5 of 1,122 vessels)'
  expect_stop(by_district("minke"), "unsampled", named)
  expect_message(
    dropped <- suppressWarnings(by_district("minke", unsampled = "drop")),
    class = "cetastat_message_unsampled"
  )
  expect_match(result_info(dropped)$notes[1], named, fixed = TRUE)
  expect_stop(
    by_district("minke", unsampled = "pool", parent = "district"), "unsampled",
    'no rate to borrow in "Ayr"'
  )
})

test_that("a stratum with neither vessels nor interviews is ignored", {
  fleet <- rbind(table_5_fleet, list("S", 0))
  expect_silent(fit <- extrapolate_interviews(minke ~ region, simulated_interviews, fleet))
  expect_equal(fit$label, c("E", "N", "W", "Total"))
})

test_that("one unit gets a Poisson variance and a warning, or an error", {
  interviews <- data.frame(area = c("a", "b", "b"), whales = c(2, 0, 3))
  fleet <- data.frame(area = c("a", "b"), vessels = 10)
  expect_warning(
    fit <- extrapolate_interviews(whales ~ area, interviews, fleet),
    class = "cetastat_warning_single"
  )
  expect_equal(fit$var_whales[1:2], c(2, 9))
  expect_stop(
    extrapolate_interviews(whales ~ area, interviews, fleet, single = "error"), "single", 'in "a"'
  )
})

test_that("rows of totals are sub-strata, and sub-strata nest in strata", {
  nested <- function(interviews, ...) {
    as.data.frame(extrapolate_interviews(minke ~ region, interviews, table_5_fleet, ...))
  }
  expected <- nested(simulated_interviews, substrata = "district")
  expect_equal(nested(scottish_districts, n_interviews = "interviews"), expected)
  numbered <- simulated_interviews
  numbered$district <- ave(numbered$district, numbered$region, FUN = function(x) match(x, x))
  expect_equal(nested(numbered, substrata = "district"), expected)
  expect_warning(nested(stats::na.omit(scottish_districts)), class = "cetastat_warning_rows")
})

test_that("strata follow the fleet's order, cross, and ignore the case of columns", {
  fleet <- data.frame(Region = factor(c("W", "N", "E"), c("W", "N", "E")), VESSELS = 400)
  expect_equal(
    extrapolate_interviews(Minke ~ region, simulated_interviews, fleet)$whales, c(32, 15, 3, 50)
  )
  fleet <- merge(table_5_fleet, data.frame(part_time = c(TRUE, FALSE)))
  formula <- minke + humpback ~ region + part_time
  crossed <- extrapolate_interviews(formula, simulated_interviews, fleet)
  expect_equal(crossed$label[1:2], c("E / FALSE", "E / TRUE"))
  expect_equal(crossed$whales[7], 59)
})

test_that("faulty interviews and fleets are refused", {
  refuses <- function(kind, message, interviews = simulated_interviews, fleet = table_5_fleet,
                      formula = minke ~ region, ...) {
    expect_stop(extrapolate_interviews(formula, interviews, fleet, ...), kind, message)
  }
  spoilt <- function(column, value) with_cell(simulated_interviews, column, 3, value)
  refuses("missing", "a missing count is not a zero", spoilt("minke", NA))
  for (bad in c(Inf, -1, 0.5)) refuses("value", paste("row 3 is", bad), spoilt("minke", bad))
  refuses("type", 'row 3 is "two"', spoilt("minke", "two"))
  refuses("missing", "interviews$region must have no missing value", spoilt("region", NA))
  refuses("missing", "interviews$region must have no missing value", spoilt("region", ""))
  refuses("stratum", 'no fleet size for "{S}"', spoilt("region", "{S}"))
  refuses("empty", "`interviews` has no rows", simulated_interviews[0, ])
  refuses("column", "`interviews` has no column fin", formula = fin ~ region)
  refuses("column", "`fleet` has no column vessels", fleet = table_5_fleet[1])
  refuses("argument", "a formula such as whales ~ region", formula = ~region)
  refuses("argument", "only columns after the ~", formula = minke ~ log(depth_m))
  refuses("argument", "one count for each row", formula = sum(minke) ~ region)
  refuses("formula", "cannot be evaluated", formula = minke + district ~ region)

  fleet <- function(value) with_cell(table_5_fleet, "vessels", 1, value)
  refuses("stratum", 'more interviews than vessels in "E: 43 of 40"', fleet = fleet(40))
  for (bad in c(-1, Inf)) refuses("value", "fleet$vessels must hold numbers", fleet = fleet(bad))
  refuses("value", "row of totals", fleet = rbind(table_5_fleet, list("Total", 1017.4)))
  refuses("value", "the same in every row of a stratum",
    fleet = scottish_districts, unsampled = "pool", parent = "district"
  )

  totals <- function(kind, message, column, value) {
    refuses(kind, message, with_cell(scottish_regions[1:3, ], column, 2, value),
      formula = whales ~ region, n_interviews = "interviews", variance = "var_whales"
    )
  }
  totals("value", "var_whales must hold numbers of at least 0", "var_whales", -1)
  totals("value", "one row a stratum", "region", "E")
  totals("value", "no whale where there is no interview", "interviews", 0)
})
