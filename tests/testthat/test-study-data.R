# A stand-in for a study's repository, on this disk.
local_study_source <- function(frame = parent.frame()) {
  path <- local_field_file(clean_field_lines, frame = frame)
  list(path = path, url = paste0("file://", path), md5 = unname(tools::md5sum(path)))
}

test_that("a file is downloaded once, and again only if the cached copy is damaged", {
  source <- local_study_source()
  cache <- file.path(withr::local_tempdir(), "new")
  path <- fetch_study_file(source, cache)
  expect_identical(dirname(path), cache)
  writeLines("damaged", path)
  expect_identical(read_field_data(fetch_study_file(source, cache)), clean_field_table)
  unlink(source$path)
  expect_identical(fetch_study_file(source, cache), path)
})

test_that("a wrong or failed download says what to fetch, and caches nothing", {
  source <- local_study_source()
  cache <- withr::local_tempdir()
  writeLines("a login page", source$path)
  expect_error(fetch_study_file(source, cache), "MD5", class = "cetastat_error_download")
  unlink(source$path)
  error <- expect_error(fetch_study_file(source, cache), class = "cetastat_error_download")
  expect_match(conditionMessage(error), "offline")
  expect_match(conditionMessage(error), source$url, fixed = TRUE)
  expect_length(list.files(cache), 0)
})

test_that("a cache that cannot be written does not stop the call", {
  path <- fetch_study_file(local_study_source(), file.path(local_field_file("a file"), "cache"))
  expect_identical(read_field_data(path), clean_field_table)
})

test_that("the pinned sum is that of the authors' Stellwagen file", {
  path <- shared_file("data", "stellwagen_field_file.csv")
  expect_identical(unname(tools::md5sum(path)), study_sources$stellwagen$md5)
})

test_that("bad arguments are named", {
  path <- local_field_file(clean_field_lines)
  expect_error(study_data("maine", path), "stellwagen", class = "cetastat_error_argument")
  expect_error(study_data("oregon", path, NA), "filter", class = "cetastat_error_argument")
  expect_error(study_data("oregon", tempfile()), "does not exist", class = "cetastat_error_file")
})
