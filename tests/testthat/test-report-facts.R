results <- c(stored_results("format-4.rds"), stored_results("format-4-decisions.rds"))

captions <- function(lines) {
  sub("^[^.]*[.] ", "", grep("^(Figure|Table) [0-9]+[.]", lines, value = TRUE))
}

test_that("the results that an assessment rests on add only their evidence", {
  abundance <- results$surface_abundance
  caught <- results$interview_extrapolation
  deaths <- without_remarks(mortality(caught, 10, 0.8, abundance, n_draws = 1000, seed = 1))
  x <- without_remarks(assess_stock(deaths, seed = 1))
  lines <- without_remarks(report_lines(
    deaths, abundance, results$surface_prediction, x, caught, pbr(abundance), abundance
  ))
  total <- paste0("\\b", round(x$pbr$abundance), "\\b")
  expect_match(grep(total, lines, value = TRUE), "^The number of animals")
  expect_length(grep(total, lines), 1)
  expect_length(grep("^Figure.*against PBR", lines), 1)
  expect_length(grep("minimum abundance of", lines), 1)
  expect_identical(anyDuplicated(captions(lines)), 0L)
  expect_match(lines, "^East [|]", all = FALSE)
  sentences <- grep("[a-z][.]$", lines, value = TRUE)
  expect_match(sentences[duplicated(sentences)], "subject to warning|^The method follows")
})

test_that("a fit and its abundance are told once, in either order", {
  fit <- results$recapture_fit
  abundance <- without_remarks(recapture_abundance(fit))
  for (pair in list(list(fit, abundance), list(abundance, fit))) {
    lines <- without_remarks(report_lines(pair))
    expect_length(grep("^The number of animals in 20", lines), 1)
    expect_identical(anyDuplicated(captions(lines)), 0L)
    expect_true(all(c("Survival", "All deaths, by year") %in% captions(lines)))
  }
})

test_that("different results of one kind are both shown, each with its warnings", {
  doubt <- caution("transients")
  limits <- lapply(c(695, 900), function(n) set_cautions(pbr(n, cv = 0.5), doubt))
  lines <- report_lines(limits)
  expect_length(grep("^It rests on an abundance of (695|900)", lines), 2)
  expect_length(grep("subject to warning 1 ", lines), 2)
  expect_match(lines, "removal [(]1[)]; Potential biological removal [(]2[)]: ", all = FALSE)

  twins <- report_lines(North = limits[[1]], South = limits[[1]])
  expect_length(grep("^It rests on an abundance of 695", twins), 2)
  again <- report_lines(limits[[1]], Again = limits[[1]], "My words.")
  expect_length(grep("^It rests on", again), 1)
  expect_true(all(c("## Again", "My words.") %in% again))

  named <- report_lines(Minke = assess_example(entanglements = exactly(10)))
  expect_no_match(named, "given earlier|^# Monitoring")

  stocks <- report_lines(lapply(c(400, 10), function(n) assess_example(entanglements = exactly(n))))
  expect_length(grep("^Verdict: (over|within)", stocks), 2)
  expect_length(grep("^The number of animals", stocks), 2)
  expect_length(grep("^## Stock assessment [(]2[)]", chapter_lines(stocks, "Checks")), 1)
})

test_that("every stored result is reported with its warnings, and shows its reader no code", {
  skip_if_not_installed("ordinal")
  code <- "[`~$]|\\b(?!g[(]0)[[:alpha:]][\\w.]*[(]|[0-9]e-[0-9]|\\b1 years|\\b(NA|NaN|Inf|NULL)\\b"
  bears <- c("stock_assessment", "entanglement_mortality", "rule_comparison", "pbr_limit")
  for (file in list.files(test_path("fixtures"), "^format-")) {
    stored <- Filter(Negate(is.environment), stored_results(file))
    is_present <- startsWith(file, paste0("format-", result_format))
    # Of the older formats, the results that bear a decision stand for all.
    for (kind in names(stored)[is_present | vapply(stored, inherits, NA, bears)]) {
      label <- paste(kind, "in", file)
      lines <- without_remarks(report_lines(stored[[kind]]))
      read <- if (inherits(stored[[kind]], "mcmc_fit")) checked_cautions else cautions_of
      cautions <- without_remarks(read(stored[[kind]]))
      for (words in word_cautions(cautions[caution_field(cautions, "severity") != "note"])) {
        summary <- chapter_lines(lines, "Summary")
        expect_match(summary, plain_text(words), fixed = TRUE, all = FALSE, label = label)
      }
      # The first two formats kept a warning only as the words that the analyst saw.
      body <- setdiff(lines, chapter_lines(lines, "How to repeat"))
      if (!is_present) body <- grep("arning: ", body, invert = TRUE, value = TRUE)
      expect_identical(grep(code, body, value = TRUE, perl = TRUE), character(), label = label)
    }
  }
})

test_that("every section names its chapter", {
  methods <- grep("^report_section[.]", ls(asNamespace("cetastat")), value = TRUE)
  code <- vapply(mget(methods, asNamespace("cetastat")), deparse1, "")
  chapters <- c(setdiff(names(chapter_titles), "further"), "diagnostics")
  is_placed <- grepl(paste0('"', chapters, '"', collapse = "|"), code)
  expect_setequal(
    sub("^[^.]*[.]", "", methods[!is_placed]),
    c("default", "data.frame", "ggplot", "double_observer_fit")
  )
})

test_that("deaths by cause have their years, and the first page says that only a share counts", {
  fit <- results$recapture_fit
  deaths <- without_remarks(deaths_by_cause(fit, c(gear = 3, strike = 2), share = 0.5))
  x <- without_remarks(assess_stock(fit, deaths, share_of_time = 0.5, n_draws = 1000, seed = 1))
  lines <- without_remarks(report_lines(x, deaths, fit))
  expect_match(lines, '^Year [|] Deaths from "gear" [|] Deaths from "strike"$', all = FALSE)
  yearly <- causes_by_year(deaths, list(fit), NULL)
  expect_equal(mean(printed_value(yearly[[2]])), deaths$deaths[1], tolerance = 0.05)
  page <- chapter_lines(without_remarks(report_lines(x)), "Summary")
  expect_match(page, "Only 50% of the stock's deaths are counted", all = FALSE)
  expect_match(page, "its deaths there are not counted", all = FALSE)
})

test_that("deaths with the same estimate and another error are not taken for the same fact", {
  x <- assess_example(n_draws = 1000)
  deaths <- mortality(c(estimate = 400, cv = 0.9), 10, 0.5, exactly(1000), n_draws = 1000, seed = 1)
  lines <- report_lines(x, deaths)
  expect_length(grep("^(Yearly deaths|Deaths in gear) are 20 ", lines), 2)
  expect_length(grep("For comparison with PBR", lines), 2)
  expect_no_match(report_lines(deaths, chapman(10, 9, 2)), "^: ")
})

test_that("a typed abundance stands as typed, and another percentage limit is shown", {
  stock <- c(estimate = 695, cv = 0.3)
  x <- assess_stock(stock, exactly(30), 10, 1, n_draws = 1000, seed = 1)
  expect_match(report_lines(x), "estimated at 695 [(]95% interval 390 to", all = FALSE)
  expect_no_match(report_lines(x, pbr(stock)), "Percentage limit")
  expect_match(report_lines(x, pbr(stock, limit_percent = 2)), " [|] 13.9$", all = FALSE)
})

test_that("neither PBR nor a single share is stated twice", {
  lines <- report_lines(assess_example(n_draws = 1000))
  expect_length(grep("PBR[)],? is 10", lines), 1)
  shares <- entanglement_shares(data.frame(outcome = c("dead", "dead", "alive")))
  expect_length(captions(report_lines(shares)), 0)
})

test_that("a region's first page names the stocks of concern, and its table follows whole", {
  stocks <- data.frame(stock = c("A", "B", "C"), abundance = 1000, cv = 0.1, deaths = c(20, 50, 0))
  region <- without_remarks(assess_stocks(stocks, seed = 1))
  beside <- report_lines(assess_example(n_draws = 1000), region)
  expect_match(beside[grep("^Of 3 stocks", beside) - 1], "^## The region")
  lines <- report_lines(region, max_rows = 2)
  page <- chapter_lines(lines, "Summary")
  expect_true('Over the limit, worst first: "B", "A".' %in% page)
  expect_no_match(page, " [|] ")
  expect_length(grep(" [|] ", chapter_lines(lines, "their verdicts")), 4)
})

test_that("the map of a surface's smooth names its axes", {
  skip_if_not_installed("mgcv")
  figures <- report_section(without_remarks(small_surface(count ~ s(x, y, k = 5))))$figures
  map <- figures[[grep("x and y", names(figures))]]
  expect_identical(map$labels$x, "Easting (x)")
})
