section_saying <- function(text) {
  new_section(
    new_result(list(), NULL, call("fit", text), seed = 42L), text, paste("finding", text),
    figures = rlang::set_names(list(ggplot2::ggplot()), paste("figure", text)),
    tables = rlang::set_names(list(rlang::set_names(data.frame(text), text)), paste("table", text)),
    warnings = paste("doubt", text), notes = paste("note", text)
  )
}

test_that("findings and warnings come first, and calls, seeds and versions last", {
  page <- report_page(list(section_saying("A"), section_saying("B")), "Title")
  parts <- c(
    "finding A", "doubt A", "finding B", "doubt B", "figure A", "table A", "note A", "figure B",
    "fit(&quot;A&quot;)", paste0("cetastat ", packageVersion("cetastat"), ", seed 42"),
    R.version.string
  )
  positions <- vapply(parts, regexpr, 0L, page, fixed = TRUE)
  expect_true(all(positions > 0))
  expect_false(is.unsorted(positions))
})

test_that("text is never markup, wherever it is put", {
  text <- '"><script>alert(1)</script> &amp;'
  page <- report_page(list(section_saying(text)), text)
  expect_false(grepl('<script|"><script|"&gt;&lt;script', page))
  expect_match(page, "&quot;&gt;&lt;script&gt;alert(1)&lt;/script&gt; &amp;amp;", fixed = TRUE)
})

test_that("the page refers to nothing outside itself", {
  page <- report_page(list(section_saying("A")), "Title")
  links <- regmatches(page, gregexpr('(src|href)="\\K.{5}', page, perl = TRUE))[[1]]
  expect_setequal(links, c("#sect", "data:"))
  expect_false(grepl("url\\(|@import|<link", page))
})
