stellwagen_header <- "local_date,site,sl,HUWH_fd,HUWH_sw,HUWH_ot,HUWH_co"

test_that("the field file gives the paper's table", {
  path <- shared_file("data", "stellwagen_field_file.csv")
  expected <- shared_csv("data", "stellwagen_counts.csv")
  expected$date <- as.Date(expected$date)
  expect_silent(counts <- study_data("stellwagen", path))
  expect_identical(counts, expected)
  expect_identical(nrow(study_data("stellwagen", path, filter = FALSE)), 556L)
})

test_that("each of the paper's filters drops its rows", {
  path <- local_field_file(c(
    toupper(stellwagen_header), "6/3/2015,C1,4,1,2,3,4", "9/23/2014,S3,nd,0,0,0,0",
    "9/23/2014,S15,1,0,0,0,0", "5/18/2016,N1,1,0,0,0,0", "5/29/2015,S1,1,0,0,0,0"
  ))
  expect_identical(study_data("stellwagen", path), data.frame(
    date = as.Date("2015-06-03"), year = 2015L, season = "spring", block = "C", site = "C1",
    sl = 4L, whales = 10L
  ))
  expect_identical(study_data("stellwagen", path, filter = FALSE)$sl, c(4L, NA, 1L, 1L, 1L))
})

test_that("a wrong or damaged file is explained", {
  prepare <- function(...) study_data("stellwagen", local_field_file(c(...)))
  expect_error(prepare(clean_field_lines), "Stellwagen", class = "cetastat_error_column")
  expect_error(
    prepare(stellwagen_header, "9/23/2014,S3,-1,0,0,0,0"), "sl.*row 1 is -1",
    class = "cetastat_error_value"
  )
  expect_error(
    prepare(stellwagen_header, "9/23/2014,S3,1,0,0,0,0", "9/23/2014,S4,few,0,0,0,0"), "few",
    class = "cetastat_error_type"
  )
  expect_error(
    prepare(stellwagen_header, "9/23/2020,S3,1,0,0,0,0"), "filter", class = "cetastat_error_empty"
  )
})

test_that("the same model of the simulated survey gives Stan's posterior, with no shared folder", {
  stan <- utils::read.csv(test_path("fixtures", "stan-sandlance.csv"), row.names = 1)
  priors <- list(beta = prior_normal(0, 2), alpha = prior_normal(0, 1), var = prior_half_t(3, 1))
  fit <- zip_fit(silva_formulas, sandlance, ~season,
    priors = priors, variable.names = rownames(stan), seed = 1
  )
  expect_same_quantiles(fit, as.matrix(stan[1:5]), c(0.025, 0.25, 0.5, 0.75, 0.975), stan$ess / 2)
})
