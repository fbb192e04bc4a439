test_that("a transect is a pair of labels, and empty ones keep their effort", {
  encounters <- function(...) {
    as.data.frame(estimate_abundance(fit_detection(tiny_survey(), ...)), what = "encounters")
  }
  for (table in list(encounters(0.5), encounters(cutpoints = c(0, 0.2, 0.3, 0.5)))) {
    expect_equal(table$label, c("A", "B", "Total"))
    expect_equal(table$effort, c(9, 12, 21))
    expect_equal(table$samples, c(3, 3, 6))
    expect_equal(table$groups, c(4, 4, 8))
  }
})

test_that("columns may be in any case, in any kind of table", {
  skip_if_not_installed("tibble")
  survey <- tiny_survey()
  expected <- estimate_abundance(fit_detection(survey, 1, formula = ~size))$individuals
  shouted <- stats::setNames(survey, toupper(names(survey)))
  for (data in list(shouted, tibble::as_tibble(survey), data.table::as.data.table(survey))) {
    expect_equal(estimate_abundance(fit_detection(data, 1, formula = ~size))$individuals, expected)
  }
  expect_equal(estimate_abundance(fit_detection(shouted, 1, formula = ~SIZE))$individuals, expected)
  expect_refusal(
    fit_detection(cbind(survey, Size = 1)), "column", "2 columns that could be size"
  )
})

test_that("the order of rows and of strata changes nothing", {
  survey <- porpoise$survey
  turned <- survey[rev(seq_len(nrow(survey))), ]
  turned$Region.Label <- factor(turned$Region.Label, c("MWB_South", "MWB_North", "Inlets_North"))
  fits <- lapply(list(survey, turned), fit_detection, 1.5, formula = ~beaufort)
  expect_equal(
    estimate_abundance(fits[[2]])$individuals[c(3:1, 4), ],
    estimate_abundance(fits[[1]])$individuals,
    ignore_attr = TRUE
  )
  boots <- lapply(fits, bootstrap_abundance, n_boot = 20, seed = 1, threads = 1)
  expect_equal(total_row(boots[[1]]), total_row(boots[[2]]))
})

test_that("faults in the design name their column and rows", {
  fit <- function(...) fit_detection(with_cells(tiny_survey(), ...), 1)
  expect_refusal(fit("Effort", 6, 0), "value", "Effort.*above 0.*row 6 is 0")
  expect_refusal(fit("Effort", 6, NA), "missing", "Effort.*row 6")
  expect_refusal(fit("Effort", 2, 7), "value", "Effort.*each transect.*row 1 is 4, row 2 is 7")
  expect_refusal(fit("Area", 8, 30), "value", "Area.*each stratum.*row 7 is 300, row 8 is 30")
  expect_refusal(fit("Area", 1:6, 0), "value", "Area.*every stratum.*\"A\".*rows 1, 2")
  expect_refusal(fit("Area", 1:6, -1), "value", "Area.*row 1 is -1")
  expect_refusal(fit("Sample.Label", 3, NA), "missing", "Sample.Label.*row 3")
  expect_refusal(fit("Region.Label", 4, " "), "missing", "Region.Label.*row 4")
  expect_refusal(fit("Region.Label", 1:6, "Total"), "value", "Region.Label.*Total.*row 1")
  expect_refusal(fit_detection(tiny_survey()[0, ]), "empty", "no rows")
  expect_refusal(fit_detection(1:3), "argument", "data frame")
  expect_refusal(fit_detection(), "argument", "`data` is missing")
})

test_that("distances alone give a fit, but no abundance", {
  fit <- fit_detection(tiny_survey()["distance"], 1)
  expect_equal(coef(fit), coef(fit_detection(tiny_survey(), 1)))
  expect_refusal(estimate_abundance(fit), "column", "Sample.Label and Effort")
})
