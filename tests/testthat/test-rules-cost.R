two_months <- function(...) {
  merge(line_of_cells(c(3, 1), c(10, 30), traps = c(20, 300), ...), data.frame(period = 1:2))
}

test_that("an option costs each price times the gear that its rule touches", {
  table <- option_table(quiet_map(two_months()),
    ban = close_area(moved = 0, price = 100), rope = modify_gear(0.5, when = 1, price = 2),
    trawls = lengthen_trawls(10, price = 3),
    package = list(
      reduce_gear(0.5, price = 100), close_area(1, moved = 0.8, price = 10),
      modify_gear(0.5, where = 2, price = 2), modify_gear(0.5, where = 2, when = 1, price = 1)
    ),
    twice = list(close_area(1, price = 7), close_area(1, when = 1, price = 5)), none = list()
  )
  expect_equal(table$cost, c(8000, 80, 60, 4000 + 100 + 2 * 38 + 19, 140, 0))
  expect_equal(table$cost, table$cost_moved + table$cost_removed + table$cost_modified)
  expect_equal(table$touched, c(80, 40, 20, 80, 20, 0))
  expect_identical(table$priced, rep(TRUE, 6))
  expect_stop(reduce_gear(0.5, price = -1), "argument", "price")
  expect_match(summary(reduce_gear(0.5, price = 12))$description, "price 12 a unit")
})

test_that("without every price each line counts once, and a price is for a unit of `value`", {
  options <- list(
    list(modify_gear(0.5, price = 9), modify_gear(0.2), lengthen_trawls(10), close_area(1, 1)),
    list(reduce_gear(0.5, 2), reduce_gear(0.5, 2)), modify_gear(0.5, where = 1, price = 0.3)
  )
  table <- option_table(quiet_map(two_months()), !!!options)
  expect_identical(table$priced, c(FALSE, FALSE, TRUE))
  expect_equal(table$cost, c(80, 45, 6))
  expect_equal(table$cost_moved, c(10, 0, 0))
  valued <- option_table(quiet_map(two_months(value = c(500, 100))), !!!options)
  expect_equal(valued$cost, c(1200, 150, 300))
  expect_equal(valued$touched, c(80, 45, 20))
})

test_that("poor compliance makes no rule cheaper", {
  option <- function(obey, price) {
    list(
      reduce_gear(0.2, compliance = obey, price = price),
      lengthen_trawls(10, compliance = obey, price = price),
      close_area(1, 1, moved = 0.5, compliance = obey, price = price),
      modify_gear(0.5, where = 2, when = 1, compliance = obey, price = price)
    )
  }
  for (price in list(NULL, 3)) {
    table <- option_table(quiet_map(two_months()), option(1, price), option(c(0.2, 0.6), price))
    expect_lt(table$cut[2], table$cut[1])
    costs <- table[c("touched", "cost", "cost_moved", "cost_removed", "cost_modified")]
    expect_equal(unlist(costs[2, ]), unlist(costs[1, ]))
  }
})

test_that("lines that are summed over periods are named so", {
  unit <- function(period, ...) {
    quiet_map(merge(line_of_cells(1:2, ...), data.frame(period)))$cost_unit
  }
  expect_identical(quiet_map(line_of_cells(1:2))$cost_unit, "lines")
  expect_identical(unit("May"), "lines")
  expect_identical(unit(1:4), "line-periods")
  for (months in list(1:12, c("May", "june"), c("2024-12", "2025-01"))) {
    expect_identical(unit(months), "line-months")
  }
  expect_identical(unit(1:12, value = 2), "value")
})

test_that("the cut in entanglements leaves out threat and what only prevents deaths", {
  sea <- line_of_cells(c(3, 1), c(10, 30), traps = c(20, 300), threat = c(1, 0.2))
  ropeless <- modify_gear(0.8, where = 1, compliance = 0.5, prevents = "entanglements")
  table <- option_table(quiet_map(sea, share = c(endline = 0.25, groundline = 0.75)),
    modify_gear(0.8, where = 1, compliance = 0.5), ropeless, list(ropeless, modify_gear(0.5)),
    close_area(1), lengthen_trawls(10, threat = 2)
  )
  expect_equal(table$cut[1], table$cut[2])
  expect_equal(
    table$cut_entanglements,
    0.25 * c(0, 12, 12, 20, 18) / 60 + 0.75 * c(0, 0, 0, 40, 0) / 360
  )
  expect_match(summary(ropeless)$description, "cuts entanglements")
  expect_match(summary(modify_gear(0.5))$description, "deaths but not entanglements")
  expect_stop(modify_gear(0.5, prevents = "scars"), "argument", "prevents")
})
