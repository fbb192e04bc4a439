test_that("the cuts on NOAA's Gulf of Maine grid equal the reference", {
  maine <- shared_csv("data", "maine_grid.csv")
  reference <- shared_csv("reference", "rules_maine.csv")
  map <- risk_map(maine, maine)
  expect_equal(sum(as.data.frame(map)$risk), 22360, tolerance = 1e-5)
  options <- lapply(split(reference, seq_len(nrow(reference))), function(one) {
    list(
      modify_gear(one$modify_north, where = ~ latitude > 44),
      close_area(
        as.formula(paste("~", one$where)), eval(str2lang(one$when)), one$moved, one$decay,
        one$reach,
        compliance = one$compliance
      ),
      if (!is.na(one$trawl)) lengthen_trawls(one$trawl), reduce_gear(one$reduce)
    )
  })
  table <- option_table(map, !!!options)
  for (cuts in table[c("cut", "lcl", "ucl")]) expect_equal(cuts, reference$cut, tolerance = 1e-9)
  expect_equal(table$moved, reference$lines_moved, tolerance = 1e-9)
})

test_that("gear moves as the matrix of all pairs says, and is conserved", {
  withr::local_seed(1)
  for (i in 1:12) {
    sea <- random_sea(sample(c(3, 20, 70), 1), 2, c("pots", "nets"))
    sea <- sea[runif(nrow(sea)) < 0.9, ]
    sea$lines[1] <- 0
    sea$shut <- replace(runif(nrow(sea)) < 0.4, 2, TRUE)
    way <- list(moved = runif(1), decay = sample(c(0, 1, 2, 1.7), 1), reach = sample(c(Inf, 15), 1))
    map <- quiet_map(sea, share = c(endline = 0.3, groundline = 0.7))
    options <- without_remarks(compare_rules(map, do.call(close_area, c(list(~shut), way))))
    plain <- function(f, column) do.call(f, c(list(sea, sea$shut, column), way))
    lines <- as.data.frame(options, what = "cells")$lines
    table <- as.data.frame(options)
    expect_equal(lines, plain(plain_move, "lines"))
    expect_equal(table$cut, 0.3 * plain(plain_cut, "lines") + 0.7 * plain(plain_cut, "traps"))
    expect_equal(table$ucl, table$cut)
    expect_equal(sum(lines) + table$removed, sum(sea$lines))
    expect_equal(table$moved + table$removed, sum(sea$lines[sea$shut]))
  }
})

test_that("distances are great circles, over an ocean and across the 180th meridian", {
  withr::local_seed(2)
  for (span in c(1, 8, 60)) {
    sea <- transform(random_sea(40), lon = 180 + span * runif(40, -1, 1), lat = span * runif(40))
    half <- function(x) sinpi(outer(x, x, "-") / 360)^2
    across <- outer(cospi(sea$lat / 180), cospi(sea$lat / 180))
    distance <- 2 * 6371.0088 * asin(sqrt(half(sea$lat) + across * half(sea$lon)))
    expect_equal(
      option_table(quiet_map(sea), close_area(1:15, reach = 120 * span))$cut,
      plain_cut(sea, sea$cell <= 15, reach = 120 * span, distance = distance),
      tolerance = 1e-9
    )
  }
})

test_that("the order of the rules changes nothing, and no rules cut nothing", {
  withr::local_seed(3)
  map <- quiet_map(cbind(random_sea(12, 2), cv = 0.5), share = c(endline = 7, groundline = 31))
  rules <- list(
    close_area(1:4, moved = 0.5, compliance = c(0.6, 0.9)), close_area(3:6, decay = 2, reach = 60),
    close_area(5:7, moved = 0.2), reduce_gear(c(0.1, 0.3), 4:9), reduce_gear(0.2, when = 1),
    lengthen_trawls(30, compliance = 0.5, threat = 1.2), lengthen_trawls(15, where = 2:10),
    modify_gear(c(0.2, 0.6), where = 6:12), modify_gear(c(0.5, 0.9), "groundline", when = 2)
  )
  orders <- replicate(4, sample(rules), simplify = FALSE)
  table <- option_table(map, !!!orders, none = list(), needed = 0.4)
  for (i in 2:4) expect_identical(unlist(table[i, -1]), unlist(table[1, -1]))
  expect_true(all(unlist(Filter(is.numeric, table[5, ])) %in% c(0, NA)))
  expect_identical(option_table(map, rules, needed = 0.4)[-1], table[1, -1])
})

test_that("each rule has its closed form, and the kinds of cost are kept apart", {
  sea <- line_of_cells(c(3, 1), c(10, 20), traps = c(20, 200), value = c(100, 400))
  table <- option_table(quiet_map(sea),
    reduce_gear(0.5, 1, compliance = 0.8), lengthen_trawls(10, threat = 1.5, compliance = 0.5),
    list(modify_gear(0.5), modify_gear(0.4, where = 2, compliance = 0.5)),
    list(close_area(1, moved = 0.75), modify_gear(0.5, where = 2))
  )
  expect_equal(table$cut, 1 - c(3 * 6 + 20, 3 * (5 + 2 * 1.5) + 20, 15 + 8, 27.5 / 2) / 50)
  expect_equal(table$removed, c(4, 3, 0, 2.5))
  expect_equal(table$cost_removed, c(50, 0, 0, 25))
  expect_equal(table$cost_moved, c(0, 0, 0, 75))
  expect_equal(table$cost_modified, c(0, 100, 500, 400))
  expect_equal(table$cost, c(50, 100, 500, 500))
})

test_that("a range is uniform, and one draw serves every cell and option", {
  map <- quiet_map(line_of_cells(4:1, traps = 2))
  weak <- function(where) modify_gear(c(0.2, 0.6), where = where)
  options <- compare_rules(map,
    whole = weak(NULL), halves = c(weak(1:2), weak(3:4)), less = reduce_gear(c(0.2, 0.6)),
    needed = 0.5, seed = 1
  )
  table <- as.data.frame(options)
  expect_equal(c(table$lcl, table$ucl), rep(c(0.21, 0.59), each = 3), tolerance = 0.002)
  expect_equal(table$p_enough, rep(0.25, 3))
  cuts <- option_cuts(options)
  expect_equal(cuts[, "whole"], cuts[, "halves"])
  expect_lt(abs(cor(cuts[, "whole"], cuts[, "less"])), 0.1)
})

test_that("the draws of ranges that shift gear are those of running each draw", {
  withr::local_seed(4)
  map <- quiet_map(random_sea(10))
  option <- function(share, moved, obey) {
    list(reduce_gear(share, 4:7), close_area(1:4, moved = moved, compliance = obey))
  }
  rules <- option(c(0.1, 0.5), c(0.3, 1), c(0.5, 0.9))
  cuts <- option_cuts(without_remarks(compare_rules(map, rules, n_draws = 8, seed = 5)))
  at <- lapply(unlist(lapply(rules, range_keys)), draw_range, 8, 5L)
  runs <- Map(option, 0.1 + 0.4 * at$share, 0.3 + 0.7 * at$moved, 0.5 + 0.4 * at$compliance)
  expect_equal(cuts[, 1], option_table(map, !!!runs)$cut, tolerance = 1e-3)
  many <- lapply(1:8, function(i) reduce_gear(c(0, i / 10)))
  expect_stop(compare_rules(map, many), "size", "8 different ranges")
})

test_that("counts of cases make the share uncertain, by Jeffreys' prior", {
  map <- quiet_map(line_of_cells(1:2), share = c(endline = 7, groundline = 31))
  table <- option_table(map, modify_gear(1, "groundline"), n_draws = 20000)
  expect_equal(table$cut, 31 / 38)
  expect_equal(c(table$lcl, table$ucl), qbeta(c(0.025, 0.975), 31.5, 7.5), tolerance = 0.005)
})

test_that("a closure that makes things worse is said to, even inside a package", {
  map <- quiet_map(line_of_cells(c(1, 3)))
  expect_warning(options <- compare_rules(map, wrong = close_area(1)),
    "makes things worse: risk rises by 50%",
    class = "cetastat_warning_worse"
  )
  expect_output(print(options), "makes things worse")
  expect_match(report_section(options)$warnings, "makes things worse", all = FALSE)
  expect_equal(as.data.frame(options)$p_worse, 1)
  expect_equal(plot(options, "map")$layers[[1]]$data$value, c(-0.25, 0.75))
  expect_warning(
    compare_rules(map, both = list(close_area(1), modify_gear(0.5))), "25% with it, and 50%"
  )
  expect_warning(options <- compare_rules(map, far = close_area(2, reach = 9)), "nowhere to go")
  expect_equal(cautions_of(options)$stranded$severity, "rule_block")
  expect_equal(cautions_of(options)$stranded$facts$option, "far")
  expect_equal(option_table(map, close_area(2, reach = 10))$moved, 1)
})

test_that("an assessment's uncertainty, cautions and minimum carry into the chance", {
  map <- quiet_map(line_of_cells(1:2), share = c(endline = 1), covers = 1)
  assess <- function(entanglements, ...) {
    without_remarks(assess_stock(c(estimate = 1000, cv = 0.2), entanglements, 1, 1, ..., seed = 1))
  }
  stock <- assess(c(estimate = 20, cv = 0.4))
  pbr <- as.data.frame(stock)$pbr
  options <- compare_rules(map, some = reduce_gear(0.6), most = reduce_gear(0.9), needed = stock)
  expect_equal(
    as.data.frame(options)$p_enough, plnorm(pbr / c(0.4, 0.1), log(20), sqrt(log(1.16))),
    tolerance = 0.01
  )
  expect_match(describe_enough_options(options), 'is "most"')

  hopeless <- assess(c(estimate = 20, cv = 0.4), other_deaths = 50)
  options <- compare_rules(map, reduce_gear(1), needed = hopeless)
  expect_output(print(options), "No option is shown to reach")
  expect_equal(as.data.frame(options)$p_enough, 0)

  least <- assess(without_remarks(chapman_lower_bound(n1 = 10, n2 = 8)))
  expect_warning(options <- compare_rules(map, reduce_gear(1), needed = least), "minimum")
  expect_output(print(options), "No option can be called enough")
  expect_identical(readable_comparison(options)$Chance, "unknown")
  expect_true(all(word_cautions(cautions_of(least)) %in% word_cautions(cautions_of(options))))
})

test_that("a comparison is the same on any threads, and survives saving", {
  map <- risk_map(simulated_grid, simulated_grid, range = 30, persistence = 0.5)
  run <- function(threads) {
    compare_rules(map, m = close_area(~ zone == "South offshore"), seed = 1, threads = threads)
  }
  withr::local_seed(1)
  before <- .Random.seed
  options <- run(1)
  expect_identical(.Random.seed, before)
  expect_identical(option_cuts(run(2)), option_cuts(options))
  expect_identical(colnames(option_cuts(options)), "m")
  expect_identical(summary(unserialize(serialize(options, NULL))), summary(options))
  for (what in c("cut", "cost", "map")) expect_draws(plot(options, what))
  expect_equal(sum(plot(options, "map")$layers[[1]]$data$value), -summary(options)$cut)
  expect_identical(levels(plot(options, "map", 7:6)$layers[[1]]$data$panel), paste("Period", 7:6))
  expect_stop(plot(options, "map", 13), "argument", "period")
})

test_that("bad rules and options are refused by name", {
  map <- quiet_map(line_of_cells(1:3, depth = c(5, NA, 9)))
  expect_stop(reduce_gear(30), "argument", "for 30%, give 0.3")
  expect_stop(modify_gear(c(0.9, 0.8)), "argument", "c(low, high)")
  expect_stop(modify_gear(), "argument", "`effect` is missing")
  expect_stop(modify_gear(0.5, "buoy"), "argument", "part")
  expect_stop(close_area(c(TRUE, FALSE)), "argument", "where")
  expect_stop(compare_rules(map), "argument", "at least one option")
  expect_stop(compare_rules(map, neded = 0.5), "argument", "`neded` must be a rule")
  expect_stop(compare_rules(map, a = list(), a = list()), "argument", "Two options")
  expect_stop(compare_rules(map, close_area(~ dept > 5)), "formula", "depth")
  expect_stop(compare_rules(map, close_area(~ depth > 5)), "missing", "cell 2")
  expect_stop(compare_rules(map, close_area(~depth)), "argument", "TRUE or FALSE")
  expect_stop(compare_rules(map, close_area(7)), "level", "does not have: 7")
  expect_stop(compare_rules(map, close_area(when = 1)), "column", "no period")
  expect_stop(compare_rules(map, lengthen_trawls(5)), "column", "traps")
  expect_warning(compare_rules(map, close_area(c(3, 7))), class = "cetastat_warning_level")
  expect_warning(compare_rules(map, close_area(~ x > 99)), "no cell and period that has gear")
  expect_warning(compare_rules(map, modify_gear(0.5, "groundline")), "no entanglement in them")
})

test_that("a rule keeps the values that its condition had, and describes itself", {
  rules <- list()
  for (edge in c(5, 15)) rules <- c(rules, list(reduce_gear(1, ~ x < edge)))
  expect_equal(option_table(quiet_map(line_of_cells(c(1, 1, 2))), !!!rules)$cut, c(0.25, 0.5))
  expect_identical(
    summary(close_area(~ x < 3, 1:2, reach = 30, compliance = c(0.8, 1)))$description, paste(
      "Close the fishing where x < 3; period 1, 2; 100% of closed gear moves, at most 30 km;",
      "80% to 100% of gear obeys."
    )
  )
})
