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
  expect_match(page, "&lt;script&gt;alert\\(1\\)&lt;/script&gt;.* and 0.5 from .{1,6}[{]b[}]")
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
