test_that("regions get subtotals before the total", {
  fit <- fit_detection(tiny_survey(), 1)
  estimate <- function(x) estimate_abundance(fit, tiny_strips(), regions = x)$individuals
  table <- estimate(c(C = "North", A = "North", B = "South"))
  expect_equal(table$label, c("A", "B", "C", "North", "South", "Total"))
  expect_equal(table$abundance[4], sum(table$abundance[c(1, 3)]))
  expect_equal(table$density[4], table$abundance[4] / 150)
  expect_equal(table[5, 2:8], table[2, 2:8], ignore_attr = TRUE)
  as_one <- estimate(c(A = "All", B = "All", C = "All"))
  expect_equal(as_one[4, 2:8], table[6, 2:8], ignore_attr = TRUE)
  expect_equal(estimate(c(A = "A", B = "S", C = "S"))$label, c("A", "B", "C", "S", "Total"))

  expect_refusal(estimate(c(A = "N", B = "S")), "argument", "regions.*lacks \"C\"")
  expect_refusal(estimate(c("N", "N", "S")), "argument", "named by stratum")
  expect_refusal(estimate(c(A = "A", B = "A", C = "S")), "argument", "must not use \"A\"")
  expect_refusal(estimate(c(A = "Total", B = "S", C = "S")), "argument", "not use \"Total\"")
})

test_that("a lone stratum is the total", {
  fit <- fit_detection(tiny_survey()[1:6, ], 1)
  expect_equal(estimate_abundance(fit)$individuals$label, "Total")
  expect_equal(estimate_abundance(fit, regions = c(A = "N"))$individuals$label, c("N", "Total"))
  unnamed <- fit_detection(tiny_survey()[1:6, -1], 1)
  expect_equal(estimate_abundance(unnamed)$individuals, estimate_abundance(fit)$individuals)
})

test_that("faults in strips name their column and rows", {
  fit <- fit_detection(tiny_survey(), 1)
  estimate <- function(...) estimate_abundance(fit, with_cells(tiny_strips(), ...))
  expect_refusal(estimate("Covered", 2, 0), "value", "Covered.*row 2 is 0")
  expect_refusal(estimate("Covered", 2, NA), "missing", "Covered.*row 2")
  expect_refusal(estimate("count", 3, -1), "value", "count.*row 3 is -1")
  expect_refusal(estimate("count", 3, NA), "missing", "count.*row 3")
  expect_refusal(estimate("groups", 1, 4), "value", "groups.*row 1 is 4")
  expect_refusal(estimate("Effort", 1, 0), "value", "Effort.*row 1 is 0")
  expect_refusal(estimate("Sample.Label", 5, "x"), "value", "once.*row 3 is \"x\", row 5")
  expect_refusal(estimate("Area", 1:2, 200), "value", "\"B\" has 300 in the survey, and 200")
  expect_refusal(estimate("Area", 3:5, NA), "value", "absent for \"C\"")
  expect_refusal(estimate("Region.Label", 1:5, "Total"), "value", "Sample.Label")
  expect_refusal(estimate_abundance(fit, tiny_strips()[-4]), "column", "no column Covered")
  expect_equal(estimate("Area", 1:2, NA)$individuals, estimate("Area", 1:2, 300)$individuals)
})

test_that("a covered area far above Area suggests the wrong units", {
  fit <- fit_detection(transform(tiny_survey(), distance = 1000 * distance), 1000)
  expect_warning(estimate_abundance(fit), "convert_units", class = "cetastat_warning_units")
  expect_equal(
    estimate_abundance(fit, convert_units = 0.001)$individuals,
    estimate_abundance(fit_detection(tiny_survey(), 1))$individuals
  )
})

test_that("strata that look like repeat surveys are refused, until the user settles it", {
  visit <- tiny_survey()[1:6, ]
  visits <- rbind(visit, transform(visit, Region.Label = "June")[1:5, ], tiny_survey()[7:11, ])
  fit <- fit_detection(visits, 1)
  expect_refusal(estimate_abundance(fit), "repeats", "\"A\", \"June\".*stratification")
  expect_refusal(bootstrap_abundance(fit), "repeats", "stratification")
  expect_message(
    added <- estimate_abundance(fit, stratification = "geographical")$individuals$abundance,
    class = "cetastat_message_repeats"
  )
  expect_equal(added[4], sum(added[1:3]))
  inlets <- tiny_strips()[3:5, ]
  inlets <- rbind(inlets, transform(inlets, Region.Label = "D"))
  expect_refusal(estimate_abundance(fit_detection(visit, 1), inlets), "repeats", "\"C\", \"D\"")
  apart <- transform(visits, Sample.Label = paste(Region.Label, Sample.Label))
  expect_silent(estimate_abundance(fit_detection(apart, 1)))
})

test_that("Distance's own surveys raise no false alarm", {
  surveys <- c(
    "minke", "amakihi", "sikadeer", "Savannah_sparrow_1980", "Savannah_sparrow_1981",
    "ClusterExercise", "CueCountingExample", "capercaillie", "wren_snapshot"
  )
  for (name in surveys) {
    data <- distance_data(name)
    if (is.null(data$Effort)) data$Effort <- 1
    result <- without_remarks(estimate_abundance(fit_detection(data)))
    expect_false(any(c("repeats", "no_distance") %in% names(cautions_of(result))), label = name)
  }
})
