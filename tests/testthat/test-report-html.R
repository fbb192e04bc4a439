test_that("text is never markup, wherever it is put", {
  text <- '"><script>alert(1)</script> &amp;'
  table <- rlang::set_names(data.frame(text), text)
  items <- rlang::set_names(list(table, ggplot2::ggplot(), text, text), c(text, text, text, ""))
  page <- report_text(items, do.call(pbr, list(695, cv = 0.5)),
    title = text, author = text, stock = text, date = text
  )
  expect_false(grepl('<script|alt="[^"]*"&gt;', page))
  shown <- gregexpr("&lt;script&gt;alert(1)&lt;/script&gt; &amp;amp;", page, fixed = TRUE)
  expect_length(shown[[1]], 16)
})

test_that("the page refers to nothing outside itself, and each link has its heading", {
  page <- report_text(pbr(695, cv = 0.5), ggplot2::ggplot())
  links <- regmatches(page, gregexpr('(src|href)="\\K[^"]{5,8}', page, perl = TRUE))[[1]]
  expect_setequal(substring(links, 1, 5), c("#part", "data:"))
  for (id in grep("^#", links, value = TRUE)) expect_match(page, sub("#(.*)", '<h2 id="\\1"', id))
  expect_false(grepl("url\\(|@import|<link", page))
  expect_match(page, '<head>\\s*<meta charset="utf-8"')
})
