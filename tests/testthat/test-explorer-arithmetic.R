# The page, in Chromium, against compare_rules().
skip_without_browser()
tab <- local_browser()

ends <- c(endline = 1)
grid_map <- function(share = ends, covers = 1, ..., sea = simulated_grid) {
  quiet_map(sea, share = share, covers = covers, ...)
}
assessed <- function(deaths, ...) {
  without_remarks(assess_stock(c(estimate = 900, cv = 0.1), deaths,
    years = 5, fatal = 1, n_draws = 20000, seed = 1, ...
  ))
}

# Each of the analyst's options in turn. Returns the page's verdicts.
expect_same_start <- function(map, options, needed, ...) {
  open_explorer(tab, map, needed = needed, options = options, ...)
  vapply(seq_along(options), function(i) {
    page <- stroke(tab, paste0("tab-", i - 1))
    r <- option_table(map, options[[i]], needed = needed, n_draws = 4000)
    expect_same_answer(page, r)
    page$verdict
  }, "")
}

test_that("random rules on the Maine grid get R's answers", {
  withr::local_seed(1)
  maine <- cbind(shared_csv("data", "maine_grid.csv"), cv = 0.5)
  map <- grid_map(c(endline = 31, groundline = 7), c(0.8, 1), sea = maine)
  expect_same_options(tab, map, 0.05, 8,
    makers = c(usual_makers, "lengthen_trawls"), start = list(lengthen_trawls(10))
  )
})

test_that("random rules on a surface's map get R's answers", {
  skip_if_not_installed("mgcv")
  withr::local_seed(2)
  field <- function(name) {
    read_field_data(system.file("extdata", name, package = "cetastat"), quiet = TRUE)
  }
  map <- without_remarks({
    survey <- segment_transects(field("effort.csv"), field("sightings.csv"), length = 10)
    detection <- fit_detection(survey$observations, truncation = 4)
    fit <- fit_surface(count ~ s(x, y, k = 8), detection, survey, seed = 1, threads = 1)
    risk_map(predict(fit, field("cells.csv")), field("traps.csv"), share = ends, covers = 1)
  })
  expect_same_options(tab, map, assessed(c(estimate = 36, cv = 0.15)), 4)
})

test_that("draws that are too many for the file are thinned, and still agree with R", {
  withr::local_seed(6)
  sea <- random_sea(40, 2)
  draws <- matrix(rgamma(1000 * 80, 0.5, 0.5) * rep(sea$whales, each = 1000), 1000)
  map <- grid_map(sea = sea, draws = draws)
  whole <- stored_errors
  local_stand_in("stored_errors", function(draws, bytes) whole(draws, 0))
  expect_identical(explorer_errors(map, 0)[1:2], list(count = 200, isSample = TRUE))
  rule <- close_area(~ x < 550, moved = 0.5)
  open_explorer(tab, map, needed = 0.1, options = list(rule))
  r <- option_table(map, rule, needed = 0.1, n_draws = 4000)
  expect_same_answer(page_answer(tab), r, draws = 200)
})

test_that("fisheries, values, metres and errors that partly last are as in R", {
  withr::local_seed(3)
  sea <- random_sea(60, 3, c("pots", "nets"))
  sea <- transform(sea, x = 1000 * x, y = 1000 * y, value = rlnorm(nrow(sea)), cv = 0.3 * period)
  for (range in c(0, 40)) {
    map <- grid_map(c(endline = 0.3, groundline = 0.7), 0.8,
      units = "m", range = range, persistence = 0.5, sea = sea
    )
    expect_same_options(tab, map, 0.03, 3, positions = 1000 * map$grid$positions)
  }
})

test_that("cells that are polygons, the 180th meridian and unknown whales are as in R", {
  withr::local_seed(4)
  hexagons <- sf::st_make_grid(square(5e5, 6e5, 46e5, 47e5, 32619), n = 6, square = FALSE)
  cell <- seq_along(hexagons)
  sea <- sf::st_sf(cell = cell, whales = rlnorm(max(cell)), cv = 0.4, hexagons)
  gear <- data.frame(cell = sea$cell, lines = rlnorm(nrow(sea), 3))
  expect_same_options(tab, quiet_map(sea, gear, share = ends, covers = 1), 0.1, 4)

  sea <- transform(simulated_grid, longitude = longitude - mean(longitude) + 180)
  sea$longitude <- ifelse(sea$longitude > 180, sea$longitude - 360, sea$longitude)
  sea$whales[sea$cell == sea$cell[1]] <- NA
  map <- grid_map(sea = sea, unknown = "uncut")
  expect_same_options(tab, map, 0.1, 3)
  across <- rules_json(list(polygon_feature(box_corners(179.8, -179.9, 0, 43.5))))
  rule <- close_area(square(179.8, 180.1, 0, 43.5))
  expect_same_answer(
    follow_link(tab, rules_hash(across)), option_table(map, rule, needed = 0.1, n_draws = 4000)
  )
})

test_that("the analyst's options of every kind are as in R, and come back from a file unchanged", {
  map <- grid_map(covers = "pots")
  needed <- assessed(
    list(pots = c(estimate = 45, cv = 0.2), nets = data.frame(year = 2020:2024, entanglements = 3)),
    detected = list(pots = 1, nets = 0.8), other_deaths = list(strikes = c(estimate = 1, cv = 0.5))
  )
  west <- min(simulated_grid$longitude)
  hole <- square(west + 0.2, west + 0.4, 43.2, 43.4)
  ring <- sf::st_difference(square(west, west + 0.7, 0, 80), hole)
  options <- list(
    zones = close_area(~ zone != "North inshore", when = c("Jan", "feb"), moved = c(0.2, 0.6)),
    coded = list(reduce_gear(0.9, ~ whales > median(whales)), lengthen_trawls(20, threat = 1.2)),
    nowhere = close_area(~ whales < 0),
    holed = list(close_area(ring, price = 3), modify_gear(c(0.5, 0.9), price = 2)),
    searched = without_remarks(cheapest_closure(map, 0.3, seed = 1, threads = 1)),
    pingers = list(reduce_deaths(c(estimate = 0.7, cv = 0.1), "nets"), modify_gear(0.6)),
    slow = list(reduce_deaths(c(0.4, 0.9), "strikes", price = 7), reduce_deaths(0.55, price = 1))
  )
  expect_gt(options$searched$searched$optimism, 0)
  expect_same_start(map, options, needed)
  for (i in seq_along(options)) {
    page <- stroke(tab, paste0("tab-", i - 1))
    file <- saved_file(tab)
    expect_same_answer(page, option_table(map, read_rules(file), needed = needed, n_draws = 4000))
    again <- load_file(tab, file)
    expect_identical(again[c("cut", "message")], list(cut = page$cut, message = ""))
  }
})

test_that("a share that the map covers falls on several sources as it does in R", {
  needed <- assessed(list(pots = c(estimate = 30, cv = 0.05), nets = c(estimate = 15, cv = 0.5)))
  options <- list(reduce_gear(0.7), close_area(~ zone == "South offshore", moved = 0))
  expect_same_start(grid_map(covers = c(found = 30, known = 45)), options, needed)
})

test_that("nothing is enough under a block, unless the rule is spared or the block accepted", {
  options <- list(
    alike = reduce_gear(0.9), placed = close_area(~ zone != "North inshore", moved = 0),
    stranded = close_area(), none = list()
  )
  deaths <- c(estimate = 45, cv = 0.1)
  no_error <- grid_map(sea = simulated_grid[names(simulated_grid) != "cv"])
  expect_identical(
    expect_same_start(no_error, options, assessed(deaths)),
    c("enough", "blocked", "blocked", "short")
  )
  lifted <- assessed(deaths, accept = c(exact = "A census.", stranded = "It is bought out."))
  expect_identical(expect_same_start(no_error, options[2:3], lifted), c("enough", "enough"))
  expect_match(on_page(tab, "$('assumptions').innerText"), "Yearly deaths are")

  expect_identical(expect_same_start(grid_map(), options[1], assessed(45)), "blocked")
  expect_match(page_answer(tab)$words, "at least \\d+% needed.*cannot say what cut would be enough")
  for (needed in list(assessed(deaths), 0.2)) {
    expect_identical(expect_same_start(grid_map(covers = NULL), options[1], needed), "unjudged")
  }
  expect_match(page_answer(tab)$words, "cut in mapped risk")
  expect_identical(expect_same_start(grid_map(), options[1], NULL), "unjudged")
  expect_identical(expect_same_start(grid_map(), options[1], 0.9), "enough")
})

test_that("a block on a rule goes into its file, and holds in R", {
  rule <- set_cautions(reduce_deaths(0.9), caution("closure_strands_gear"))
  needed <- assessed(c(estimate = 45, cv = 0.1))
  expect_identical(expect_same_start(grid_map(), list(rule), needed), "blocked")
  r <- option_table(needed, read_rules(saved_file(tab)))
  expect_gt(r$p_enough, 0.99)
  expect_false(r$enough)
})

test_that("a comparison is shown as R judges it, and a drawing then starts a new option", {
  map <- grid_map()
  compared <- without_remarks(compare_rules(map,
    less = reduce_gear(0.5), few = reduce_gear(0.1), all = close_area(), seed = 1
  ))
  open_explorer(tab, map, needed = 0.3, options = compared)
  expect_equal(page_answer(tab)[c("cut", "verdict")], list(cut = 0.5, verdict = "enough"))
  expect_identical(stroke(tab, "tab-1")$verdict, "short")
  expect_match(stroke(tab, "tab-2")$words, "Cannot be called enough.*nowhere to go")
  expect_length(stroke(tab, "pick-zones")$options, 4)
})

test_that("sliding a rule until it looks enough finds none that another seed in R refuses", {
  map <- grid_map()
  obeyed <- function(share) close_area(~ zone == "South offshore", moved = 0, compliance = share)
  cuts <- option_cuts(compare_rules(map, obeyed(1), seed = 1))
  needed <- 0.85 * quantile(cuts, 0.05, names = FALSE)
  options <- lapply(seq(0.84, 1, by = 0.01), obeyed)
  open_explorer(tab, map, needed = needed, options = options)
  verdicts <- unlist(on_page(tab, "[...$('tabs').children].map((t) => t.firstChild.classList[1])"))
  expect_identical(rle(verdicts)$values, c("short", "close", "enough"))
  first <- options[[match("enough", verdicts)]]
  for (seed in 1:10) expect_true(option_table(map, first, needed = needed, seed = seed)$enough)
})

test_that("drawing round whales that are only error is not enough, though round real ones it is", {
  withr::local_seed(5)
  sea <- expand.grid(x = 500 + 10 * 1:12, y = 500 + 10 * 1:12)
  sea <- transform(sea, cell = seq_along(x), lines = 10, cv = 0.6)
  noise <- rlnorm(nrow(sea), -log1p(0.36) / 2, sqrt(log1p(0.36)))
  closing_highest <- function(whales, needed) {
    map <- grid_map(sea = cbind(sea, whales), range = 0)
    highest <- order(-whales)[1:36]
    feature <- placeless_feature(where = highest, moved = 0)
    open_explorer(tab, map, needed = needed, options = close_area(highest, moved = 0))
    analysts <- page_answer(tab)
    open_explorer(tab, map, needed = needed)
    drawn <- follow_link(tab, rules_hash(rules_json(list(feature))))
    expect_identical(analysts$verdict, drawn$verdict)
    saved <- option_table(map, read_rules(saved_file(tab)), needed = needed)
    expect_gt(saved$p_enough, 0.95)
    expect_identical(saved$enough, drawn$verdict == "enough")
    drawn
  }
  # The true whales are even, so a quarter of the cells hold a quarter of the risk.
  flattered <- closing_highest(noise, 0.3)
  expect_identical(flattered$verdict, "close")
  expect_match(flattered$words, "highest estimates are partly error")
  # Here they hold 87% of it.
  expect_identical(closing_highest(noise * ifelse(sea$x <= 530, 20, 1), 0.7)$verdict, "enough")
})
