local_old_report <- function(mode, frame = parent.frame()) {
  skip_on_os("windows")
  file <- file.path(withr::local_tempdir(.local_envir = frame), "report.html")
  writeLines("old", file)
  Sys.chmod(file, mode, use_umask = FALSE)
  file
}

test_that("a report that is replaced keeps its permissions, and leaves no draft", {
  mask <- Sys.umask()
  for (mode in c("600", "664")) {
    file <- local_old_report(mode)
    write_report(cars, file = file, overwrite = TRUE)
    expect_identical(readLines(file, 1), "<!DOCTYPE html>")
    expect_identical(format(file.mode(file)), mode)
    expect_identical(dir(dirname(file), all.files = TRUE, no.. = TRUE), "report.html")
  }
  expect_identical(Sys.umask(), mask)
})

test_that("a file of another group is written over, and so keeps it", {
  file <- local_old_report("640")
  draft <- withr::local_tempfile(lines = "new")
  old <- file.info(file)
  old$gid <- old$gid + 1L
  replace_file(file, draft, old)
  expect_identical(c(readLines(file), format(file.mode(file))), c("new", "640"))
  expect_true(file.exists(draft))
})

test_that("a read-only file is not replaced", {
  file <- local_old_report("444")
  expect_refusal(write_report(cars, file = file, overwrite = TRUE), "file", "read-only")
  expect_identical(readLines(file), "old")
})

test_that("a link stays a link, and its target is written", {
  file <- local_old_report("600")
  links <- file.path(dirname(file), c("near", "far", "loose", "loop"))
  file.symlink(c("report.html", links[1], "new.html", "loop"), links)
  expect_refusal(write_report(cars, file = links[2]), "exists", "already exists")
  write_report(cars, file = links[2], overwrite = TRUE)
  write_report(cars, file = links[3])
  expect_identical(Sys.readlink(links[1:3]), c("report.html", links[1], "new.html"))
  expect_identical(readLines(file, 1), "<!DOCTYPE html>")
  expect_identical(format(file.mode(file)), "600")
  expect_true(file.exists(file.path(dirname(file), "new.html")))
  expect_refusal(write_report(cars, file = links[4], overwrite = TRUE), "file", "circle")
})

test_that("a folder that cannot be written to is refused before anything is drawn", {
  folder <- dirname(local_old_report("644"))
  expect_true(takes_new_files(folder))
  expect_false(takes_new_files(file.path(folder, "absent")))
  Sys.chmod(folder, "555")
  withr::defer(Sys.chmod(folder, "755"))
  # No permission stops root.
  if (file.access(folder, 2) == 0) local_stand_in("takes_new_files", function(folder) FALSE)
  undrawable <- ggplot2::ggplot(cars, ggplot2::aes(stop("It was drawn."))) + ggplot2::geom_bar()
  expect_refusal(
    write_report(undrawable, file = file.path(folder, "new.html")), "file", "cannot be written to"
  )
})
