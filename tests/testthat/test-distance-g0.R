# Ten transects in each state, which cover 1,000 square km and see `groups` between them.
historic_with <- function(groups) {
  do.call(rbind, lapply(seq_along(groups), function(i) {
    data.frame(
      beaufort = i - 1, Effort = 50, Sample.Label = paste(i, c(1:10, rep_len(1:10, groups[i]))),
      distance = rep(c(NA, 0.5), c(10, groups[i]))
    )
  }))
}

test_that("the paper's densities and efforts give its g(0)", {
  effort <- c(`0` = 361, `1` = 350, `2` = 376, `3` = 310)
  g0 <- estimate_g0(historic_with(c(209, 116, 57, 51)), effort, truncation = 1, key = "unif")
  table <- as.data.frame(g0)
  expect_equal(table$density[1:4], c(0.209, 0.116, 0.057, 0.051))
  expect_equal(round(g0$estimate, 3), 0.525)
  expect_equal(table$label, c(0:3, "Total"))
  expect_output(print(g0), "Average g\\(0\\): 0.525")
})

test_that("the error is that of the delta method on densities by state", {
  g0 <- estimate_g0(porpoise$historic, c(`0` = 1, `2` = 3), truncation = 1.5)
  # A scale for each state makes the states independent surveys.
  density <- lapply(c(0, 2), function(state) {
    data <- porpoise$historic[porpoise$historic$beaufort == state, ]
    total_row(estimate_abundance(fit_detection(data, 1.5)), what = "groups")
  })
  relative <- density[[2]]$density / density[[1]]$density
  expect_equal(g0$estimate, 0.25 + 0.75 * relative)
  expect_equal(g0$se, 0.75 * relative * sqrt(density[[1]]$cv^2 + density[[2]]$cv^2))
})

test_that("a flat file gives its effort by state, counting each transect once", {
  transects <- unique(porpoise$survey[c("Region.Label", "Sample.Label", "Effort", "beaufort")])
  g0 <- function(survey) summary(estimate_g0(porpoise$historic, survey, truncation = 1.5))
  expect_equal(g0(porpoise$survey), g0(tapply(transects$Effort, transects$beaufort, sum)))
})

test_that("strata are pooled, and the formula and the column may be the user's", {
  historic <- transform(
    porpoise$historic, Region.Label = Sample.Label %% 2, Area = 1 + Sample.Label %% 2
  )
  historic$`sea state` <- factor(historic$beaufort, labels = c("glassy", "calm", "light", "fresh"))
  g0 <- estimate_g0(historic, c(calm = 1), "sea state", truncation = 1.5)
  expect_equal(g0$estimate, estimate_g0(porpoise$historic, c(`1` = 1), truncation = 1.5)$estimate)
  table <- summary(estimate_g0(historic, c(`1` = 1), truncation = 1.5, formula = ~1))
  rate <- table$groups / table$historic_effort
  expect_equal(table$estimate[1:4], rate[1:4] / rate[1])
})

test_that("odd states are kept with a warning, and impossible ones are errors", {
  g0 <- function(groups, effort = c(`0` = 1, `1` = 1), ...) {
    estimate_g0(historic_with(groups), effort, truncation = 1, key = "unif", ...)
  }
  expect_warning(high <- g0(c(10, 20)), "above 1", class = "cetastat_warning_g0")
  expect_equal(high$estimate, 1.5)
  expect_refusal(
    estimate_abundance(fit_detection(tiny_survey()), g0 = high), "argument", "at most 1"
  )
  expect_warning(g0(c(10, 0)), "no sighting", class = "cetastat_warning_g0")
  expect_refusal(g0(c(0, 10)), "empty", "no sighting where beaufort is \"0\"")
  expect_refusal(
    g0(c(10, 5), c(`4` = 1)), "value", "beaufort is \"4\", but `historic` has none"
  )
  expect_refusal(g0(c(10, 5), c(1, 2)), "argument", "named by state")
  expect_refusal(g0(c(10, 5), c(`0` = 0)), "argument", "above 0")
  expect_refusal(g0(c(10, 5), width = 1), "argument", "Unknown argument: `width`")
  expect_refusal(g0(c(10, 5), by = "swell"), "column", "historic.*no column swell")
})

test_that("every transect needs one state, even an empty one", {
  g0 <- function(...) estimate_g0(with_cells(historic_with(c(10, 5)), ...), c(`0` = 1))
  expect_refusal(g0("beaufort", 30, NA), "missing", "beaufort.*row 30")
  expect_refusal(g0("beaufort", 11, 1), "value", "beaufort.*row 1 is.*row 11 is.*Split")
})
