test_that("the published tables are as printed", {
  districts <- shared_csv("reference", "entanglement_districts.csv")
  expect_equal(scottish_districts, districts, ignore_attr = TRUE)
  printed <- shared_csv("reference", "entanglement_regions.csv")
  printed <- printed[printed$version == "published", ]
  printed$var_reports <- with(printed, ifelse(region == "Total", var_estimate, var_reports))
  expect_equal(scottish_regions, printed[c(1, 3:6, 8, 7, 10:11)], ignore_attr = TRUE)
})

test_that("the fleet adds up to the reference", {
  found <- with(scottish_districts, c(
    sum(creel_under10m + creel_over10m), sum(vessels), sum(vessels[interviews > 0]),
    sum(vessels[region == "W"]), median(vessels / (creel_under10m + creel_over10m))
  ))
  expect_each_near(found, entanglement_case("fleet"))
})

test_that("the simulated interviews add up to the published districts", {
  published <- stats::na.omit(scottish_districts)
  by_district <- function(columns, f) {
    aggregate(simulated_interviews[columns], simulated_interviews["district"], f)[columns]
  }
  expect_each_near(by_district("minke", length), published$interviews)
  expect_each_near(by_district(c("minke", "humpback"), sum), published[c("minke", "humpback")])
  expect_each_near(by_district(c("depth_m", "gear_km"), mean), published[c("depth_m", "gear_km")])
  expect_equal(
    tabulate(simulated_interview_whales$interview, 157),
    with(simulated_interviews, minke + humpback)
  )
})
