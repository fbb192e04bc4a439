find_closure <- function(...) without_remarks(cheapest_closure(..., seed = 1, threads = 1))

# A row for each way to close some of `n` units.
all_choices <- function(n) unname(as.matrix(expand.grid(rep(list(c(FALSE, TRUE)), n))))

test_that("on a small map the search finds the best of all closures", {
  withr::local_seed(1)
  choices <- all_choices(8)
  for (i in 1:8) {
    sea <- if (i %% 2 == 0) random_sea(8) else random_sea(4, 2)
    sea$value <- rlnorm(8)
    way <- lapply(list(moved = c(0, 0.6, 1, 1), decay = 0:2, reach = c(Inf, 50)), sample, 1)
    distance <- as.matrix(dist(sea[c("x", "y")]))
    each <- function(f) {
      apply(choices, 1, function(closed) do.call(f, c(list(sea, closed, distance = distance), way)))
    }
    cuts <- each(plain_cut)
    unstranded <- sum(sea$lines) - (1 - way$moved) * as.vector(choices %*% sea$lines)
    strands <- colSums(each(plain_move)) < unstranded - 1e-9
    map <- quiet_map(sea)
    for (cut in c(0.15, 0.6)) {
      closure <- do.call(find_closure, c(list(map, cut), way))
      allowed <- cuts >= cut & (!strands | all(strands[cuts >= cut]))
      expect_equal(summary(closure)$cost, min((choices %*% sea$value)[allowed]))
      expect_true(summary(closure)$proven)
    }
    expect_equal(option_table(map, closure)[c("cut", "cost")], summary(closure)[c("cut", "cost")])
  }
})

test_that("without trying every closure, the search is still nearly always the best", {
  withr::local_seed(2)
  ratios <- replicate(25, {
    problem <- closure_problem(
      map <- quiet_map(random_sea(6, 2)), close_area(), 1:12, standard_of(runif(1, 0.1, 0.8)), 0.5
    )
    cost <- function(work) sum(problem$value[search_closures(problem, map, 1L, 1L, work)$closed])
    cost(0) / cost(1e10)
  })
  expect_gte(mean(ratios < 1 + 1e-9), 0.9)
  expect_lt(mean(ratios), 1.01)
})

test_that("without movement, the cost is within 1% of the linear programme's bound", {
  withr::local_seed(3)
  sea <- random_sea(300, 4)
  risk <- proportions(sea$whales * sea$lines * sea$threat)
  for (cut in c(0.2, 0.5, 0.9)) {
    outcome <- summary(find_closure(quiet_map(sea), cut, moved = 0))
    # The dual of the programme, whose greatest value is at one of the rows' own prices
    dual <- vapply(sea$lines / risk, function(price) {
      price * cut - sum(pmax(0, price * risk - sea$lines))
    }, 0)
    expect_equal(outcome$bound, max(dual))
    expect_gte(outcome$cut, cut - 1e-12)
    expect_true(outcome$cost >= outcome$bound && outcome$cost < 1.01 * outcome$bound)
  }
})

test_that("on a map of blocks the closure makes its cut, and beats closing the riskiest cells", {
  withr::local_seed(4)
  sea <- transform(random_sea(1200), whales = whales * exp(sin(x / 10) + cos(y / 15)))
  distance <- as.matrix(dist(sea[c("x", "y")]))
  for (reach in c(Inf, 60)) {
    closure <- find_closure(quiet_map(sea), 0.5, reach = reach)
    cut_of <- function(closed) plain_cut(sea, closed, reach = reach, distance = distance)
    cut <- cut_of(sea$cell %in% as.data.frame(closure)$cell)
    expect_true(cut >= 0.5 && cut < 0.501)
    ranking <- order(-sea$whales * sea$threat)
    riskiest <- ranking[cumsum(sea$lines[ranking]) <= summary(closure)$cost]
    expect_lt(cut_of(sea$cell %in% riskiest), cut + 1e-3)
    curve <- as.data.frame(closure, what = "curve")
    expect_equal(approx(curve$cut, curve$cost, 0.5)$y, summary(closure)$cost, tolerance = 0.03)
    expect_true(all(diff(curve$cut) > 0 & diff(curve$cost) > 0))
  }
})

test_that("the chance is as stated on new draws, and a surer closure costs more", {
  map <- risk_map(simulated_grid, simulated_grid, c(endline = 7, groundline = 31), range = 40)
  closures <- lapply(c(0.5, 0.9), function(p) find_closure(map, 0.4, p))
  table <- option_table(map, !!!closures, needed = 0.4, n_draws = 4000, seed = 9)
  expect_true(all(table$p_enough > c(0.5, 0.9) & table$p_enough < c(0.62, 0.96)))
  expect_gt(table$cost[2], table$cost[1])
  expect_match(printed_text(closures[[2]]), "On draws that did not choose it")
})

test_that("a closure is chosen on some draws, and its chance comes from the others", {
  sea <- line_of_cells(c(5, 5))
  map <- risk_map(sea, sea, draws = cbind(rep(c(9, 1), 100), c(1, 9)))
  expect_warning(closure <- cheapest_closure(map, 0.8, moved = 0), "enough is only 0%")
  expect_equal(as.data.frame(closure)$cell, 1)
})

test_that("a sure cell is preferred to a doubtful one when the chance must be high", {
  map <- quiet_map(line_of_cells(c(4, 4, 2), cv = c(1.5, 0, 0), value = c(1, 1.1, 9)))
  expect_equal(as.data.frame(find_closure(map, 0.2, 0.5, moved = 0))$cell, 1)
  expect_equal(as.data.frame(find_closure(map, 0.2, 0.9, moved = 0))$cell, 2)
})

test_that("a closure meets an assessment's standard, and other draws agree that it does", {
  assess <- function(left = 1, ...) {
    deaths <- c(estimate = 14 * left, cv = 0.2)
    assess_stock(c(estimate = 1500, cv = 0.2), deaths, 1, 1, max_risk = 0.1, seed = 1, ...)
  }
  stock <- assess()
  exact <- find_closure(map_of_sea(transform(simulated_grid, cv = 0)), stock)
  expect_equal(summary(exact)$cut, as.data.frame(stock)$cut, tolerance = 0.005)
  map <- map_of_sea(simulated_grid)
  closure <- find_closure(map, stock)
  for (one in list(summary(exact), summary(closure))) {
    expect_true(one$enough && one$p_enough >= 0.9 && one$p_enough < 0.95)
    expect_identical(as.data.frame(assess(1 - one$cut))$verdict, "within")
  }
  for (seed in 1:3) {
    options <- compare_rules(map, closure, seed = seed, threads = 1)
    expect_true(as.data.frame(without_remarks(assess(options = options))$options)$enough)
  }
  expect_false(summary(find_closure(map, stock, probability = 0.5))$enough)
})

test_that("a closure allows for the share of deaths that its map covers", {
  sea <- transform(simulated_grid, cv = 0)
  covering <- function(covers) risk_map(sea, sea, share = c(endline = 1), covers = covers)
  half <- find_closure(covering(0.5), 0.2)
  whole <- find_closure(covering(1), 0.4)
  expect_equal(summary(half)[c("cost", "bound")], summary(whole)[c("cost", "bound")])
  expect_equal(half$curve$cut, whole$curve$cut / 2)
  map <- covering(c(0.4, 0.8))
  closure <- find_closure(map, 0.2)
  expect_true(summary(closure)$enough)
  for (seed in 1:5) expect_true(option_table(map, closure, needed = 0.2, seed = seed)$enough)
})

test_that("a price scales the cost, its bound and the curve, and goes with the closure", {
  map <- quiet_map(line_of_cells(c(1, 2, 5, 9), lines = 4:1, cv = 0))
  plain <- find_closure(map, 0.3)
  priced <- find_closure(map, 0.3, price = 40)
  costs <- function(x) unlist(c(summary(x)[c("cost", "bound")], x$curve[c("cost", "bound")]))
  expect_equal(costs(priced), 40 * costs(plain))
  expect_equal(option_table(map, priced)$cost, summary(priced)$cost)
})

test_that("a closure on whales of unstated error is not enough, and a CV of 0 is believed", {
  is_found_enough <- function(...) {
    summary(find_closure(map_of_sea(line_of_cells(c(1, 9), ...)), 0.3))$enough
  }
  expect_false(is_found_enough())
  expect_true(is_found_enough(cv = 0))
})

test_that("the search strands no gear where another closure reaches the cut", {
  withr::local_seed(6)
  # To close the first month, which has little gear and many whales, would be cheapest by far.
  sea <- transform(random_sea(40, 3), cv = 0)
  sea <- transform(sea, lines = lines / 100^(period == 1), whales = whales * 100^(period == 1))
  for (reach in c(Inf, 15)) {
    outcome <- summary(find_closure(map_of_sea(sea), 0.25, reach = reach))
    expect_true(outcome$enough && outcome$stranded == 0 && outcome$cut >= 0.25)
  }
})

test_that("units close together, however they are given", {
  sea <- simulated_grid[names(simulated_grid) != "cv"]
  map <- risk_map(sea, sea)
  closure <- find_closure(map, 0.3, units = ~ zone + (period > 6))
  is_closed <- paste(sea$cell, sea$period) %in% do.call(paste, as.data.frame(closure))
  expect_true(all(tapply(is_closed, sea[c("zone")], mean) %in% c(0, 0.5, 1)))
  expect_equal(summary(closure)$units, 12)
  zones <- unique(data.frame(cell = sea$cell, unit = sea$zone))
  by_zone <- as.data.frame(find_closure(map, 0.3, units = ~zone))
  for (units in list("zone", zones, zones$unit, sea$zone)) {
    expect_identical(as.data.frame(find_closure(map, 0.3, units = units)), by_zone)
  }
  expect_stop(cheapest_closure(map, 0.3, units = "zones"), "column", "zones")
  expect_draws(plot(closure))
  expect_setequal(plot(closure)$layers[[2]]$data$panel, paste("Period", sea$period[is_closed]))
  expect_draws(plot(closure, "curve"))
  expect_match(report_section(closure)$finding[2], "Every cheaper closure was ruled out")
})

test_that("a search can be kept to some places, periods and fisheries", {
  withr::local_seed(5)
  map <- quiet_map(random_sea(6, 2, c("pots", "nets")))
  closure <- find_closure(map, 0.01, moved = 0, where = 1:4, when = 2, fishery = "nets")
  allowed <- with(as.data.frame(closure), cell <= 4 & period == 2 & fishery == "nets")
  expect_identical(unique(allowed), TRUE)
  expect_named(as.data.frame(find_closure(map, 0.3)), c("cell", "period"))
  expect_equal(nrow(as.data.frame(find_closure(map, 0))), 0)
})

test_that("a cut that no closure reaches says so, as does one that rests on stranded gear", {
  map <- quiet_map(line_of_cells(c(1, 1, 1)))
  expect_stop(cheapest_closure(map, 0.9, compliance = 0.8), "unreachable", "cuts is 80%")
  expect_stop(cheapest_closure(map, 0.1, where = 1:2), "unreachable", "No closure can reach")
  expect_warning(
    expect_warning(cheapest_closure(map, 0.1), "whole fishery"), "No closure that leaves all gear"
  )
  # Whales are even, so only a whole month is of any use.
  months <- map_of_sea(merge(line_of_cells(rep(1, 30), cv = 0), data.frame(period = 1:4)))
  outcome <- summary(find_closure(months, 0.25))
  expect_equal(outcome[c("cost", "enough")], data.frame(cost = 30, enough = FALSE))
})
