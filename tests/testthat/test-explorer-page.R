# The page, in Chromium, as people use it.
skip_without_browser()
tab <- local_browser()

map <- quiet_map(simulated_grid, share = c(endline = 1), covers = 1)
cut_in_r <- function(rules) option_table(map, rules, n_draws = 2)$cut
expect_saved_cut <- function(page) expect_equal(page$cut, cut_in_r(read_rules(saved_file(tab))))
corners_drawn <- function() {
  link <- jsonlite::parse_json(on_page(tab, "decodeURIComponent(location.hash.slice(7))"))
  length(link$features[[1]]$geometry$coordinates[[1]]) - 1L
}
retype <- function(id, text) {
  on_page(tab, "$(given.id).focus(), $(given.id).select()", id = id)
  tab("Input.insertText", text = text)
  press_key(tab, "Enter")
  page_answer(tab)
}

test_that("a box is drawn, moved, changed, deleted and brought back with a mouse", {
  file <- open_explorer(tab, map, needed = 0.3)
  expect_identical(page_answer(tab)[c("cut", "verdict")], list(cut = 0L, verdict = "short"))
  stroke(tab, "draw-box")
  drawn <- stroke(tab, "map", c(0.3, 0.3), c(0.4, 0.4), c(0.6, 0.6))
  expect_gt(drawn$cut, 0.05)
  wider <- stroke(tab, "map", c(0.6, 0.6), c(0.7, 0.7), c(0.8, 0.8))
  expect_gt(wider$cut, drawn$cut)
  expect_identical(corners_drawn(), 4L)
  stroke(tab, "map", c(0.55, 0.3), c(0.55, 0.2))
  expect_identical(corners_drawn(), 5L)
  stroke(tab, "when-0")
  stroke(tab, "when-6")
  stroke(tab, "set-moved")
  changed <- retype("rule-name", "The bank")
  rules <- read_rules(saved_file(tab))
  expect_named(rules, "The bank")
  expect_equal(rules[[1]]$when, c(1, 7))
  expect_equal(rules[[1]]$ranges$moved, c(0.5, 0.5), tolerance = 0.05)
  expect_equal(changed$cut, cut_in_r(rules))

  on_page(tab, "$('rules').querySelector('.delete').click()")
  expect_identical(page_answer(tab)$cut, 0L)
  expect_identical(stroke(tab, "undo")$cut, changed$cut)
  expect_identical(stroke(tab, "redo")$cut, 0L)
  press_key(tab, "z", modifiers = 2)

  # The work survives in the address, and without it.
  stroke(tab, "copy-option")
  kept <- page_answer(tab)
  expect_length(kept$options, 2)
  hash <- on_page(tab, "location.hash")
  expect_identical(open_page(tab, file), kept)
  expect_identical(open_page(tab, file, hash), kept)
  on_page(tab, "localStorage.clear()")
  expect_identical(open_page(tab, file, hash), kept)

  # A link from another computer has another path, and can be pasted.
  stroke(tab, "restart")
  stroke(tab, "share")
  expect_identical(retype("pasted", paste0("file:///elsewhere.html", hash)), kept)
})

test_that("a shape is drawn by touch, and one that crosses itself can be mended", {
  set_screen(tab, 820, 1180, touch = TRUE)
  withr::defer(set_screen(tab, 1366, 700))
  open_explorer(tab, map, needed = 0.3)
  touch <- function(...) stroke(tab, ..., touch = TRUE)
  press <- function(id) on_page(tab, "$(given.id).click()", id = id)
  press("kind-modify_gear")
  press("draw-shape")
  for (at in list(c(0.3, 0.3), c(0.7, 0.3), c(0.6, 0.8), c(0.7, 0.2))) touch("map", at)
  press("finish")
  expect_match(page_answer(tab)$message, "edges of this shape cross")
  press("take-back")
  drawn <- touch("map", c(0.3, 0.3))
  expect_gt(drawn$cut, 0.05)
  expect_saved_cut(drawn)
  expect_gt(touch("map", c(0.3, 0.3), c(0.3, 0.5), c(0.25, 0.4))$cut, drawn$cut)
  expect_lte(on_page(tab, "document.documentElement.scrollWidth"), 820)
})

test_that("zones are picked by keyboard, and on the map", {
  open_explorer(tab, map)
  on_page(tab, "$('pick-zones').focus()")
  for (key in c("Enter", "Tab", "Enter", "Tab", "Enter")) press_key(tab, key)
  zones <- sort(unique(as.character(simulated_grid$zone)))[1:2]
  page <- page_answer(tab)
  expect_equal(page$cut, cut_in_r(close_area(~ zone %in% zones)))
  on_page(tab, "$('set-compliance').focus()")
  press_key(tab, "ArrowLeft")
  expect_equal(page_answer(tab)$cut, 0.99 * page$cut)
  picked <- stroke(tab, "map", c(0.8, 0.8))
  expect_match(on_page(tab, "$('rule-0').textContent"), "South offshore")
  expect_saved_cut(picked)
})

test_that("zones of whole cells and zones of one fishery go into one file", {
  sea <- merge(line_of_cells(c(1, 2, 6), cv = 0), data.frame(fishery = c("nets", "pots")))
  sea$zone <- ifelse(sea$cell == 1, "whole", paste(sea$cell, sea$fishery))
  map <- quiet_map(sea, share = c(endline = 1), covers = 1)
  open_explorer(tab, map, options = list(close_area(~ zone %in% c("whole", "3 pots"))))
  file <- saved_file(tab)
  expect_equal(page_answer(tab)$cut, option_table(map, read_rules(file))$cut)
  load_file(tab, file)
  expect_match(on_page(tab, "$('rule-0').textContent"), "3 pots, whole")
})

test_that("a link that is made by hand has its cut at once, and its file reaches the report", {
  feature <- polygon_feature(box_corners(-180, -68.5, 0, 80))
  by_hand <- function(properties) sub("{}", properties, rules_json(list(feature)), fixed = TRUE)
  rules_in <- function(text) read_rules(withr::local_tempfile(lines = text))
  file <- open_explorer(tab, map, options = list(Today = list()))
  text <- by_hand('{"when": ["Jan", "Feb"], "moved": [0.5, 0.9], "reach": 60}')
  script <- tab("Page.addScriptToEvaluateOnNewDocument",
    source = "onload = () => (window.cutAtLoad = document.getElementById('cut')?.dataset.value)"
  )
  withr::defer(tab("Page.removeScriptToEvaluateOnNewDocument", !!!script))
  expect_identical(open_page(tab, file, rules_hash(text))$options, list("Today", "From a link"))
  expect_equal(as.numeric(on_page(tab, "cutAtLoad")), cut_in_r(rules_in(text)))
  compared <- without_remarks(compare_rules(map, drawn = rules_in(text), n_draws = 50, seed = 1))
  expect_match(report_lines(compared), "in 1 polygon, in periods? Jan", all = FALSE)

  # These are as jsonlite writes them. The clock runs fast, as it seems to on a large map.
  for (text in lapply(c("[]", '{"decay": [0], "moved": [0.5], "reach": "Inf"}'), by_hand)) {
    cut <- on_page(tab, hash = rules_hash(text), "
      let time = 0;
      performance.now = () => (time += 100);
      location.hash = given.hash;
      await new Promise((resume) => addEventListener('hashchange', resume, { once: true }));
      delete performance.now;
      return Number($('cut').dataset.value ?? -1);
    ")
    expect_equal(cut, cut_in_r(rules_in(text)))
  }
})

test_that("a month is not taken for the quarter with its number", {
  sea <- merge(line_of_cells(1:3, cv = 0), data.frame(quarter = 1:4))
  open_explorer(tab, quiet_map(sea))
  link <- rules_hash(rules_json(list(placeless_feature(when = "Feb"))))
  expect_match(follow_link(tab, link)$message, "no period Feb")
})

test_that("the map shows each layer and period, and pans and zooms", {
  open_explorer(tab, map, options = list(close_area(~ zone == "South offshore")))
  picture_after <- function(action) {
    force(action)
    on_page(tab, "await new Promise(requestAnimationFrame); return $('map').toDataURL();")
  }
  buttons <- c(paste0("layer-", c("risk", "whales", "gear", "change", "moves")), "zoom-in")
  pictures <- c(
    vapply(buttons, function(id) picture_after(stroke(tab, id)), ""),
    picture_after(stroke(tab, "map", c(0.5, 0.5), c(0.7, 0.6))),
    picture_after(on_page(tab, "$('period').value = 6, $('period').onchange()"))
  )
  expect_false(anyDuplicated(pictures) > 0)
  expect_match(on_page(tab, "$('legend').innerText"), "Change in gear, in lines . Jul")
})

test_that("slips get a plain message, and lose no work", {
  file <- open_explorer(tab, map, needed = 0.3)
  stroke(tab, "draw-box")
  work <- stroke(tab, "map", c(0.3, 0.3), c(0.6, 0.6))
  box <- box_corners(-180, 0, 0, 80)
  link <- function(...) rules_hash(rules_json(list(polygon_feature(...))))
  refused <- c(
    "cut short" = substr(link(box), 1, 60), damaged = "#rules=%E0%A4%A", "no rules" = "#rules=null",
    "from 0 to 1" = link(box, moved = 80), "not one of its settings" = link(box, complience = 0.5),
    "no period Smarch" = link(box, when = "Smarch"), "has none" = link(box, fishery = "pots"),
    "not longitudes" = link(1000 * box), "fewer than three" = link(box[1:2, ]),
    "no counts of traps" = link(box, rule = "lengthen_trawls", traps = 20),
    "not made with that rule" = link(box, rule = "reduce_deaths", effect = 0.5)
  )
  for (words in names(refused)) {
    page <- follow_link(tab, refused[[words]])
    expect_match(page$message, words)
    expect_identical(page[c("cut", "options")], work[c("cut", "options")])
  }
  # The address alone keeps the work, for a browser that stores nothing.
  hash <- on_page(tab, "localStorage.clear(), location.hash")
  expect_identical(open_page(tab, file, hash)$cut, work$cut)
  page <- load_file(tab, withr::local_tempfile(lines = "cell,lines"))
  expect_match(page$message, "could not be opened")
  expect_identical(page$cut, work$cut)

  crossed <- follow_link(tab, link(box[c(1, 3, 2, 4), ]))
  expect_null(crossed$cut)
  expect_match(crossed$words, "cross")
  expect_match(follow_link(tab, link(box_corners(0, 1, 0, 1)))$words, "holds no cell")
  everything <- follow_link(tab, link(box))
  expect_identical(everything$verdict, "blocked")
  expect_match(everything$words, "closes all the fishing.*nowhere to go")
  expect_identical(stroke(tab, "tab-0")$cut, work$cut)
})

test_that("a closure that makes things worse says so, even if another rule hides it", {
  sea <- quiet_map(line_of_cells(c(1, 5, 5), cv = 0), share = c(endline = 1), covers = 1)
  open_explorer(tab, sea, options = list(close_area(1), list(close_area(1), reduce_gear(0.6))))
  expect_match(page_answer(tab)$words, "makes things worse: risk rises by 37%")
  expect_match(stroke(tab, "tab-1")$words, "cuts more without its closures")
})

test_that("names from tables, links and files stay text", {
  odd <- "</script><img src=x onerror=\"document.title=1\"> {1} $& \\ \u00e9\u2028<!--"
  sea <- line_of_cells(1:4, zone = paste(odd, 1:2), fishery = odd, period = odd, cv = 0.1)
  sea <- rbind(sea, transform(sea, fishery = "nets"), transform(sea, period = "other"))
  sea$cell <- paste(odd, sea$cell)
  options <- rlang::set_names(list(close_area(sea$cell[1], fishery = odd, when = odd)), odd)
  open_explorer(tab, quiet_map(sea), options = options, title = odd)
  expect_identical(page_answer(tab)$options[[1]], odd)
  stroke(tab, "rule-0")
  expect_identical(on_page(tab, "$('zone-0').textContent"), paste(odd, 1))
  retype("rule-name", odd)
  file <- saved_file(tab)
  expect_identical(read_rules(file)[[1]]$fishery, odd)
  expect_identical(load_file(tab, file)$message, "")
  feature <- placeless_feature(name = odd, moved = 2)
  expect_match(follow_link(tab, rules_hash(rules_json(list(feature))))$message, odd, fixed = TRUE)
  expect_identical(on_page(tab, "[document.images.length, document.scripts.length]"), list(0L, 2L))
  expect_identical(on_page(tab, "$('title').textContent"), odd)
  expect_length(on_page(tab, "performance.getEntriesByType('resource')"), 0)
})

test_that("it prints on one sheet, even with many options", {
  options <- lapply(1:16, function(i) list(reduce_gear(i / 20), close_area(i, when = 1:3)))
  open_explorer(tab, map, needed = 0.3, options = options)
  for (paper in list(c(8.5, 11), c(8.27, 11.69))) {
    pdf <- tab("Page.printToPDF", paperWidth = paper[1], paperHeight = paper[2])$data
    expect_length(grepRaw("/Type /Page\n", base64enc::base64decode(pdf), all = TRUE), 1)
  }
})
