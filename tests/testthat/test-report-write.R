test_that("a file is replaced only when asked, and nothing is left beside it", {
  folder <- withr::local_tempdir()
  file <- file.path(folder, "report.html")
  writeLines("last year's", file)
  expect_error(write_report(cars, file = file), "overwrite", class = "cetastat_error_exists")
  expect_identical(readLines(file), "last year's")
  expect_identical(expect_invisible(write_report(cars, file = file, overwrite = TRUE)), file)
  expect_identical(readLines(file, 1), "<!DOCTYPE html>")
  expect_identical(list.files(folder, all.files = TRUE, no.. = TRUE), "report.html")
})

test_that("a failure leaves the old file, the folder and the graphics devices as they were", {
  folder <- withr::local_tempdir()
  file <- file.path(folder, "report.html")
  writeLines("last year's", file)
  devices <- grDevices::dev.list()
  broken <- ggplot2::ggplot(cars, ggplot2::aes(speed, no_such_column)) + ggplot2::geom_point()
  expect_error(write_report(cars, broken, file = file, overwrite = TRUE), "no_such_column")
  expect_identical(readLines(file), "last year's")
  expect_identical(grDevices::dev.list(), devices)

  dir.create(file.path(folder, "taken"))
  expect_error(write_whole_file("x", file.path(folder, "taken")), class = "cetastat_error_file")
  expect_setequal(list.files(folder, all.files = TRUE, no.. = TRUE), c("report.html", "taken"))
})

test_that("lists are opened, and names become headings", {
  lines <- report_lines(list(First = cars, list(cars)), Last = cars)
  expect_identical(grep("^##", lines, value = TRUE), c("## First", "## Last"))
  expect_length(grep("^Table", lines), 3)
})

test_that("the head names the stock, the authors and the dates", {
  page <- report_text(cars,
    stock = "Minke <b>", author = c("One", "Two"), date = as.Date(c("2020-01-05", "2024-12-31"))
  )
  expect_match(page, "Minke &lt;b&gt;</p>.*One, Two</p>.*5 January 2020 to 31 December 2024</p>")
  expect_identical(front_matter("T", list())$date, format_day(Sys.Date()))
  expect_identical(front_matter("T", list(date = 2026))$date, "2026")
  expect_refusal(report_text(cars, stock = c("a", "b")), "argument", "stock")
  expect_refusal(report_text(cars, author = 1), "argument", "author")
  expect_refusal(report_text(cars, date = NA), "argument", "date")
})

test_that("a result given as the stock, the author or the date is a section, in its place", {
  page <- report_text(First = cars, stock = cars, title = "T", Third = cars, date = list(cars))
  expect_match(page, ">First</h3>.*>stock</h3>.*>Third</h3>.*Table 4")
  expect_match(report_text(author = pbr(695, cv = 0.5)), ">author</h3>")
})

test_that("the ending chooses the format, and those of other formats are refused", {
  folder <- withr::local_tempdir()
  first_line <- function(name) readLines(write_report(cars, file = file.path(folder, name)), 1)
  for (name in c("a.htm", "a.HTML", "a", "minke.2026")) {
    expect_identical(first_line(name), "<!DOCTYPE html>")
  }
  expect_identical(first_line("a.Rmd"), "---")
  for (name in c("b.pdf", "b.XLSX", "b.doc", "b.md")) {
    expect_refusal(first_line(name), "file", "cannot be written as")
  }
  expect_length(dir(folder, "^b"), 0)
})

test_that("cross-validation is shown, with the rows for which it fails", {
  validation <- suppressWarnings(loo::loo(loo::example_loglik_matrix(), r_eff = rep(1, 32)))
  expect_match(report_text(validation), ">Expected log predictive density</td>", fixed = TRUE)
  validation$diagnostics$pareto_k[] <- c(0.9, 1.2, rep(0, 30))
  expect_match(report_text(validation), "Cross-validation: The approximation fails for 2 rows")
})

test_that("bad arguments are named", {
  file <- withr::local_tempfile()
  expect_error(write_report(cars, file), "file =", class = "cetastat_error_argument")
  expect_error(write_report(file = file), "at least one", class = "cetastat_error_argument")
  expect_error(write_report(lm(cars), file = file), "class lm", class = "cetastat_error_argument")
  expect_error(write_report(cars, file = file, title = 1), "title", class = "cetastat_error")
  expect_error(
    write_report(cars, file = file, overwite = TRUE), "overwite", class = "cetastat_error_argument"
  )
  expect_refusal(
    write_report(cars, file = file, auther = "Me"), "argument", "Did you mean `author`"
  )
  expect_refusal(write_report("Words alone.", file = file), "argument", "at least one result")
  expect_refusal(write_report(cars, NA_character_, file = file), "argument", "paragraph")
  model <- zip_model(whales ~ 1, sandlance, n.adapt = 10, seed = 1, threads = 1)
  expect_error(write_report(model, file = file), "zip_samples", class = "cetastat_error_argument")
  expect_error(write_report(cars, file = tempdir()), "folder", class = "cetastat_error_file")
  expect_error(
    write_report(cars, file = file.path(file, "a.html")), "does not exist",
    class = "cetastat_error_file"
  )
  expect_false(file.exists(file))
})

test_that("the shipped files give a report in which names are text and doubts come first", {
  field <- function(name) {
    path <- system.file("extdata", name, package = "cetastat")
    expect_match(readLines(path, 1), "^SIMULATED")
    data <- read_field_data(path, quiet = TRUE)
    for (column in intersect(c("site", "coast", "Region.Label"), names(data))) {
      data[[column]] <- paste0("<script>{", data[[column]])
    }
    data
  }
  fit <- zip_fit(whales ~ (1 | site), field("counts.csv"),
    n.adapt = 20, n.burnin = 0, n.iter = 20, check = FALSE, seed = 1, threads = 1
  )
  aggregations <- aggregation_probability(fit, by = "site", seed = 1, threads = 1)
  overlap <- overlap_risk(aggregations, field("sites.csv"), field("gear.csv"), threads = 1)
  abundance <- estimate_abundance(fit_detection(field("survey.csv"), truncation = 1.5))
  caught <- extrapolate_interviews(entangled ~ coast, field("interviews.csv"), field("fleet.csv"))
  assessment <- without_remarks(assess_stock(abundance, caught,
    years = 10, fatal = entanglement_shares(field("entangled.csv")),
    prevalence = scar_prevalence(filter_photos(field("photos.csv"))), survival = 0.95,
    growth = 1.04, photo_years = 5, seed = 1, threads = 1
  ))
  page <- report_text(assessment, abundance, caught, overlap, fit)
  expect_match(page, "The photo plan may promise too much")
  expect_false(grepl("<script", page, fixed = TRUE))
  for (name in c("S10", "West", "Inlets")) {
    expect_match(page, paste0(">&lt;script&gt;{", name, "</td>"), fixed = TRUE)
  }
  findings <- sub("<figure>.*", "", page)
  expect_match(findings, "Gear probably kills more.*Serious warning: [^<]*converge")
})
