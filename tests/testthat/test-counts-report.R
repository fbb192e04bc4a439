test_that("a fit's section gives the link, and says if it has not converged", {
  fit <- with_values(example_fit("linked"), alpha_whales = 2)
  section <- report_section(fit)
  expect_match(
    section$finding[1], "Where sl doubles, the expected count of whales is multiplied by 4 "
  )
  expect_match(section$warnings[1], "not converged")
  expect_length(section$figures, 2)
  expect_length(report_section(example_fit("partial"))$figures, 0)
  expect_true("Link to sl" %in% section$diagnostics[[1]]$Parameter)
})

test_that("the findings name the highest sites, and the page is written", {
  fit <- example_fit("offset")
  hot <- hotspots(fit)
  chances <- aggregation_probability(fit, by = "site")
  risk <- overlap_risk(chances, gear = simulated_gear)
  expect_match(report_section(hot)$finding, paste(sum(hot$probability > 0.75), "of 44"))
  expect_match(
    report_section(chances)$finding, paste0("highest at ", summary(chances)$site[1], ":")
  )
  expect_match(report_section(risk)$finding, paste0("highest at ", summary(risk)$site[1], ","))
  expect_match(report_section(risk)$notes, "Scott", all = FALSE)

  file <- withr::local_tempfile(fileext = ".html")
  write_report(
    fit, predictive_check(fit), hot, chances, gear_density(simulated_gear), risk,
    file = file
  )
  expect_match(readLines(file, warn = FALSE), "Where whales meet gear", all = FALSE)
})
