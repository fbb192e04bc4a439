test_that("the verdict follows the chance of exceeding PBR", {
  verdict <- function(n) {
    assessment_findings(assess_example(entanglements = c(estimate = n, cv = 1)))
  }
  expect_match(verdict(400)[1], "^Gear probably kills more")
  expect_match(verdict(100)[1], "^Gear may kill more")
  expect_match(toString(verdict(10)), "^Deaths in gear are probably within.*no cut is needed")
  exact <- assess_example(entanglements = exactly(400))
  expect_match(toString(assessment_findings(exact)), "no uncertainty")
})

test_that("a stated cut is never less than the one needed", {
  expect_identical(format_cut(c(0, 0.3, 0.57201, 0.9999)), c("0%", "30%", "58%", "100%"))
})

test_that("a photo study that is out of reach says why", {
  assessment <- assess_example(prevalence = 0.3, survival = 0.97, growth = 1, photo_years = 1)
  expect_match(toString(assessment_findings(assessment)), "year 1 cannot show the cut. Even 1,000")
})

test_that("a script in a source's name is shown as text", {
  sources <- setNames(list(exactly(20), exactly(10)), c("<script>alert(1)</script>", "{b}"))
  page <- report_text(assess_example(entanglements = sources))
  expect_false(grepl("<script", page, fixed = TRUE))
  expect_match(page, ">&lt;script&gt;alert\\(1\\)&lt;/script&gt;</td>.*>[{]b[}]</td>")
})

test_that("a lower bound can call for a cut, but never clears the stock", {
  findings <- function(n) {
    toString(assessment_findings(assess_example(entanglements = chapman_lower_bound(n, n))))
  }
  expect_match(findings(10), "^These data cannot show.*at least")
  expect_false(grepl("no cut|exact", findings(10)))
  expect_match(findings(60), "^Gear probably kills more.*Cut the deaths in gear by at least")
})

test_that("no input is blamed for the uncertainty of no deaths", {
  assessment <- assess_stock(c(estimate = 1000, cv = 0.2), exactly(0), years = 10, fatal = 0.5)
  expect_false(any(grepl("uncertainty", assessment_findings(assessment))))
})

test_that("the first page has the verdict, the status, the rule and what could overturn them", {
  grid <- data.frame(cell = 1:4, x = 1:4, y = 0, period = c(1, 1, 2, 2), whales = 1, cv = 0)
  grid$lines <- 100
  map <- risk_map(grid, grid, share = c(endline = 1), covers = 1)
  options <- compare_rules(map,
    package = list(
      reduce_gear(0.5, ~ x > 1 & y == 0, when = 2, price = 1),
      modify_gear(c(0.8, 0.9), compliance = 0.95, price = 2)
    ),
    less = reduce_gear(0.1, c(1, 2), price = 1), n_draws = 200, seed = 1
  )
  lines <- report_lines(assess_example(options = options, n_draws = 2000))
  page <- chapter_lines(lines, "Summary")
  expect_match(paste(page, collapse = " "), paste(
    sep = ".*", "^Verdict: over the limit", "number of animals", "2 times the limit",
    "the stock is strategic", "do not meet the zero",
    'Option "package" is recommended',
    "Remove 50% of the gear where x is over 1 and y is 0, in period 2[.] Full compliance",
    "remove 80% to 90% of endline risk everywhere, at all times", "Compliance of 95%",
    "## What could overturn this", "not checked that the stock shows no clear decline"
  ))
  expect_lt(length(unlist(strsplit(page, " "))), 450)
  expect_identical(grep("^# ", lines, value = TRUE)[2], "# Checks of the data")
  expect_match(lines, '^"less": Remove 10% of the gear in cells 1 and 2', all = FALSE)
  expect_length(grep("rounded towards caution", lines), 1)
  expect_match(lines, "The year of this estimate was not given", all = FALSE)
})

test_that("the first page shows a minimum, a block, and the reason for which one was accepted", {
  cases <- data.frame(year = 2019:2023, entanglements = c(0, 1, 0, 0, 0))
  x <- without_remarks(assess_stock(c(estimate = 9000, cv = 0.1, year = 2001), cases,
    fatal = 1, accept = c(old_abundance = "Counts from shore are steady"), n_draws = 1000, seed = 1
  ))
  lines <- report_lines(x, max_rows = 2)
  expect_match(paste(chapter_lines(lines, "Summary"), collapse = " "), paste(
    sep = ".*", "^Verdict: uncertain", "deaths are at least 0.2", "cannot be cleared",
    "accepted for this reason: Counts from shore are steady", "Serious warning", "Serious warning"
  ))
  expect_length(grep(" [|] ", chapter_lines(lines, "Checks")), nrow(checks_table(x)) + 1)
  expect_match(lines, "^The number of animals in 2001 is", all = FALSE)
})

test_that("deaths have a table by year and source, whose means are the assessment's", {
  sources <- list(
    pots = data.frame(year = 2021:2023, entanglements = c(2, 4, 6)), nets = exactly(30)
  )
  x <- without_remarks(assess_stock(c(estimate = 1000, cv = 0.1), sources,
    years = list(nets = 2022:2023), fatal = 0.5, detected = list(pots = 0.25), n_draws = 1000,
    seed = 1
  ))
  expect_identical(unname(as.list(deaths_by_year(x, NULL))), list(
    c(2021, 2022, 2023), c("4", "8", "12"), c(NA, "7.5 on average", "7.5 on average")
  ))
  expect_equal(x$sources$deaths, c(8, 7.5))
})

test_that("a printed ratio follows from the printed numbers, and is on the right side of 1", {
  withr::local_seed(1)
  limit <- 10^stats::runif(400, -2, 5)
  gap <- sample(c(-1, 1), 400, replace = TRUE) * 10^stats::runif(400, -7, 0.7)
  deaths <- limit * exp(gap)
  shown <- Map(format_against, deaths, limit, deaths * 10^stats::runif(400, -2, 1))
  value <- function(name) printed_value(vapply(shown, `[[`, "", name))
  decimals <- nchar(sub("^[^.]*[.]?", "", vapply(shown, `[[`, "", "ratio")))
  error <- abs(value("deaths") / value("limit") - value("ratio"))
  expect_true(all(error <= 0.5001 * 10^-decimals & error <= 0.005 * value("ratio")))
  expect_identical(sign(value("ratio") - 1), sign(gap))
  expect_identical(sign(value("deaths") - value("limit")), sign(gap))

  expect_identical(format_against(3e-18, 2)$ratio, "1.5\u00d710^-18")
  expect_identical(format_shares(list(format_against(6e20, 3e18))), "20,000%")

  close <- assess_example(entanglements = c(estimate = 200.4, cv = 0.5), n_draws = 1000)
  expect_match(printed_text(close), "deaths are 10.02 .* of 10[.] That is 1.002 times")
})

test_that("rules that were judged for another stock do not read as enough for this one", {
  grid <- data.frame(cell = 1:40, x = 1:40, y = 0, whales = 1:40, cv = 0, lines = 100)
  map <- risk_map(grid, grid, share = c(endline = 1), covers = 1)
  mild <- assess_example(entanglements = exactly(210), n_draws = 1000)
  grave <- assess_example(n_draws = 1000)
  options <- compare_rules(mild, weak = reduce_deaths(0.1), seed = 1)
  closure <- cheapest_closure(map, mild, n_draws = 100, seed = 1)
  said <- function(...) paste(chapter_lines(report_lines(...), "Options"), collapse = " ")
  claim <- "[|] Yes|It is enough|the assessment needs"
  for (rules in list(options, closure)) {
    expect_match(said(mild, rules), claim)
    expect_no_match(said(mild, rules), "another assessment|so only for")
    expect_no_match(said(grave, rules), claim)
    expect_match(said(grave, rules), "worked out for another assessment")
    expect_match(said(grave, mild, rules), "only for the assessment that needs a cut of 5%")
  }
  judged <- assess_example(options = options, n_draws = 1000)
  expect_identical(said(judged, options), said(judged))

  wide <- cheapest_closure(map, 0.9, moved = 0, n_draws = 100, seed = 1)
  expect_gt(nrow(wide$where), 25)
  expect_match(said(wide), toString(wide$where$cell), fixed = TRUE)
  rule <- compare_rules(map, most = reduce_gear(0.95, 5:40), n_draws = 100, seed = 1)
  expect_match(
    report_lines(assess_example(options = rule, n_draws = 1000)),
    "11, 12 and 28 more, at all times.* The map of the options shows", all = FALSE
  )
})

test_that("a failed check is not blamed where no option would be enough without it", {
  page <- function(cut) {
    cases <- chapman_lower_bound(60, 60)
    assess <- \(...) without_remarks(assess_example(entanglements = cases, n_draws = 1000, ...))
    options <- without_remarks(compare_rules(assess(), rule = reduce_deaths(cut), seed = 1))
    toString(chapter_lines(report_lines(assess(options = options)), "Summary"))
  }
  expect_match(page(0.01), "a check has failed. None would be shown to be enough even if")
  expect_match(page(0.999), "a check has failed. The strongest")
})

test_that("a clearance states the chance that it rests on, and a listed stock's usual factor", {
  x <- without_remarks(assess_example(
    entanglements = chapman_lower_bound(3, 3), accept = c(minimum = "All are found"),
    listed = TRUE, n_draws = 1000
  ))
  page <- toString(chapter_lines(report_lines(x), "Summary"))
  expect_match(page, "If no case was missed, the chance that they exceed it is under 1%")
  expect_match(page, "usually 0.1, making PBR 2[.]")
})

test_that("every year of every source is in the table, and a fishery stays one by any name", {
  sources <- list(pots = data.frame(year = 2021:2022, entanglements = 2), other = exactly(30))
  x <- without_remarks(assess_stock(c(estimate = 1000, cv = 0.1), sources,
    years = list(other = 2019:2021), fatal = 1, n_draws = 1000, seed = 1
  ))
  expect_equal(deaths_by_year(x, NULL)$Year, 2019:2022)
  lines <- report_lines(x)
  expect_no_match(lines, "from other causes")
  expect_match(lines, "records of deaths in gear cover different years", all = FALSE)
})

test_that("a rule's place is read whole, whatever its names hold", {
  rule <- describe_rule(reduce_gear(0.5, ~ zone == "A; price 3", when = 2))
  expect_match(readable_rules(rule), 'where zone is "A; price 3", in period 2. Full', fixed = TRUE)
})
