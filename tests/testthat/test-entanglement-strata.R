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
  spoilt <- function(column, value) with_cells(simulated_interviews, column, 3, value)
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

  fleet <- function(value) with_cells(table_5_fleet, "vessels", 1, value)
  refuses("stratum", 'more interviews than vessels in "E: 43 of 40"', fleet = fleet(40))
  for (bad in c(-1, Inf)) refuses("value", "fleet$vessels must hold numbers", fleet = fleet(bad))
  refuses("value", "row of totals", fleet = rbind(table_5_fleet, list("Total", 1017.4)))
  refuses("value", "the same in every row of a stratum",
    fleet = scottish_districts, unsampled = "pool", parent = "district"
  )

  totals <- function(kind, message, column, value) {
    refuses(kind, message, with_cells(scottish_regions[1:3, ], column, 2, value),
      formula = whales ~ region, n_interviews = "interviews", variance = "var_whales"
    )
  }
  totals("value", "var_whales must hold numbers of at least 0", "var_whales", -1)
  totals("value", "one row a stratum", "region", "E")
  totals("value", "no whale where there is no interview", "interviews", 0)
})

test_that("a factor of the interviews orders the strata, unless the fleet has its own", {
  rows <- transform(simulated_interviews, region = factor(region, c("W", "unused", "N", "E")))
  table <- extrapolate_interviews(minke ~ region, rows, table_5_fleet)
  plain <- extrapolate_interviews(minke ~ region, simulated_interviews, table_5_fleet)
  expect_equal(table$label, c("W", "N", "E", "Total"))
  expect_equal(table$estimate, plain$estimate[c(3:1, 4)])
  fleet <- transform(table_5_fleet, region = factor(region))
  expect_equal(extrapolate_interviews(minke ~ region, rows, fleet)$label, plain$label)
})
