plan_for <- function(abundance = 1000, fatal = 0.3, minimum = FALSE, growth = 1.05, years = 10,
                     prevalence = 0.3) {
  study <- photo_study(prevalence, 0.95, growth, years, 0.8, 0.05, 0.114)
  stock <- list(abundance = abundance, fatal = fatal, cut = 0.9, minimum = minimum)
  photo_effort(study, stock, seed = 1, threads = 1)
}

test_that("an assessment's plan allows for chance, whatever the size of the stock", {
  expect_true(plan_for(5000)$stochastic)
})

test_that("no plan is offered where all or nearly all entanglements kill", {
  for (fatal in c(1, 0.97)) {
    plan <- plan_for(fatal = fatal)
    expect_identical(plan$n, NA_real_)
    expect_match(describe_photo_effort(plan), "cannot show the cut.*only survivors carry scars")
    expect_identical(readable_photo_effort(plan)[["Chance of detection"]], "No plan")
    expect_output(print(plan), "only survivors")
  }
  # 0.3 scars for each of 0.0988 births, and four deaths for each scar
  expect_warning(plan_for(fatal = 0.8), "kills 12%", class = "cetastat_warning_scars")
})

test_that("no plan is offered where the whales are too few", {
  expect_match(describe_photo_effort(plan_for(372, years = 5)), "^A photo study.*cannot be done")
  expect_identical(plan_for(600, growth = 0.96)$n, NA_real_)
})

test_that("a plan says that its cut is a minimum, and what an uncertain prevalence may cost", {
  scarred <- scar_prevalence(usable_photos())
  plan <- suppressMessages(plan_for(2000, minimum = TRUE, prevalence = scarred))
  expect_match(word_cautions(cautions_of(plan)["minimum"]), "not show that the cut was enough")
  expect_match(describe_photo_effort(plan), sprintf("needs %d a year", plan$n_cautious))
})
