withr::local_options(cetastat.threads = 1)

expect_scar_finding <- function(result, pattern) {
  path <- withr::local_tempfile(fileext = ".rds")
  saveRDS(result, path)
  section <- report_section(readRDS(path))
  expect_match(paste(section$finding, collapse = " "), pattern)
  for (figure in section$figures) expect_s3_class(figure, "ggplot")
  for (table in Filter(length, section$tables)) expect_identical(class(table), "data.frame")
  invisible(section)
}

test_that("stored power results say what they found", {
  expect_scar_finding(oregon_projection(5, 0.97, 1.082), "by 100%.* from 27.3% to 16% by year 5")
  expect_scar_finding(oregon_projection(5, 0.97, 1.082, reduction = 0:1), "between 16% and 27.3%")
  expect_scar_finding(oregon_power(165, 5, 0.97, 1.082, method = "exact"), "165 whales.* 80%")
  rough <- expect_scar_finding(oregon_power(1:2, 5, 0.97, 1, runs = 10), "1 to 2 whales")
  expect_match(rough$remarks, "only 10 simulated runs")
  expect_scar_finding(oregon_sample_size(0.8, 5, 0.97, 1.082), "photograph 167 whales a year")
  unreachable <- expect_scar_finding(oregon_sample_size(0.8, 2, 0.97, 1), "No study")
  expect_match(unreachable$warnings, "Even 4,469")
})

test_that("stored photo results say what they found", {
  photos <- toy_photos(id = c("a", "a", "b"), year = c(1, 2, 1), category = c(1, 4, 4), tail = 5:3)
  expect_scar_finding(best_photos(photos), "3 best photos of 2 whales, 1 show")
  expect_scar_finding(scar_status(photos, "whale", regions = "tail"), "2 whales, 1 have status E3")
  expect_scar_finding(resight_rate(photos, NULL), "33.3%")
  expect_scar_finding(scar_prevalence(photos), "1 of 2")
  expect_scar_finding(scar_prevalence(usable_photos(), by = "year"), "Across 8 groups")
})

test_that("stored models say what they found", {
  skip_if_not_installed("ordinal")
  skip_if_not_installed("mgcv")
  photos <- usable_photos()
  expect_scar_finding(scar_clm(photos, category ~ sex), "is evidence that scarring varies with sex")
  expect_scar_finding(scar_clm(photos, category ~ 1), "whales.$")
  expect_scar_finding(scar_gam(photos, category ~ sex + photo_type), "varies with sex")
})
