headings <- function(...) grep("^#", report_lines(...), value = TRUE)

test_that("chapters come in an assessment's order, and only where there is a result", {
  limit <- pbr(695, cv = 0.5)
  plans <- trend_power(0.3, 15, -0.5)
  chapters <- grep("^# ", report_lines(plans, cars, chapman(10, 9, 2), limit), value = TRUE)
  expect_identical(sub("# ", "", chapters), c(
    "Summary", "Stock size", "Deaths", "Monitoring", "Further tables and figures",
    "Appendix A. Methods and assumptions", "Appendix B. How to repeat this work"
  ))
  expect_identical(
    headings(cars), c("# Further tables and figures", "# Appendix A. How to repeat this work")
  )
})

test_that("a reference is cited by its authors and year", {
  expect_identical(
    unname(short_reference(c("wade", "hedley", "silva", "buckland"))),
    c("Wade (1998)", "Hedley and Buckland (2004)", "Silva and others", "Buckland and others (2001)")
  )
})

test_that("the author's words follow their result, open a chapter, or make one", {
  lines <- report_lines(
    "First.\n\nSecond,\nwrapped.", Background = "Old.", chapman(10, 9, 2), "On deaths.",
    pbr(695, cv = 0.5), c("On size.", ""), Conclusions = "New.", deaths = "Opening."
  )
  expected <- c(
    "# Summary", "First.", "Second, wrapped.", "# Background", "Old.", "# Stock size", "On size.",
    "# Deaths", "Opening.", "On deaths.", "# Conclusions", "New."
  )
  expect_identical(intersect(lines, expected), expected)
})

test_that("a warning is on the first page, even if its result is in the appendix", {
  validation <- suppressWarnings(loo::loo(loo::example_loglik_matrix(), r_eff = rep(1, 32)))
  validation$diagnostics$pareto_k[1] <- 2
  lines <- report_lines(validation, pbr(695, cv = 0.5), validation)
  expect_identical(lines[c(1, 3)], c("# Summary", "# Stock size"))
  expect_match(lines[2], "^Warning: Cross-validation: The approximation fails")
})

test_that("figures and tables are numbered through the report, and none is shown twice", {
  gear <- data.frame(cell = 1:2, x = 1:2, y = 0, whales = 1, cv = 0, lines = 100)
  options <- compare_rules(risk_map(gear, gear), reduce_gear(0.5), seed = 1)
  assessment <- assess_example(options = options)
  lines <- report_lines(assessment, assessment$options)
  for (kind in c("Figure", "Table")) {
    captions <- grep(paste0("^", kind, " [0-9]"), lines, value = TRUE)
    expect_identical(sub("[.] .*", "", captions), paste(kind, seq_along(captions)))
    expect_length(grep("Each option's cut|Where risk falls", captions), 1)
  }
})

test_that("text in any encoding becomes one line of UTF-8", {
  expect_identical(plain_text(iconv("T\u00f3rshavn", "UTF-8", "latin1")), "T\u00f3rshavn")
  expect_true(validUTF8(plain_text(rawToChar(as.raw(c(0x61, 0xf3))))))
  expect_identical(plain_text(" a\r\n\001b\t"), "a b")
})

test_that("blocks lead the first page, and notes stay with their section", {
  limit <- set_cautions(pbr(695, cv = 0.5), c(
    caution("empty_occasions", occasions = "2020"), caution("uneven_detection"),
    caution("transients")
  ))
  blocks <- report_blocks(stats::setNames(list(limit), ""), 30)
  kinds <- vapply(blocks, `[[`, "", "kind")
  shown <- kinds %in% names(caution_labels)
  expect_equal(kinds[shown], c("serious", "warning", "serious", "note"))
  text <- vapply(blocks[shown], markdown_block, "")
  expect_match(text[1], "**Serious warning:** Potential biological removal: New", fixed = TRUE)
  expect_match(text[3], "subject to warnings 1 and 2 in the summary")
  expect_match(text[4], "*Note:* Nothing was seen", fixed = TRUE)
  expect_false(any(grepl("Put |give ", text)))
})
