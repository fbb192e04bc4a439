# The vignettes' sources and the help pages are read from the checkout, which R CMD check lacks.
checkout_path <- function(...) {
  skip_if_not(file.exists(test_path("..", "..", "_pkgdown.yml")), "the checkout is absent")
  test_path("..", "..", ...)
}

# The objects that a vignette's visible code uses before it makes them, and that hidden code makes.
hidden_needs <- function(lines) {
  starts <- grep("^```[{]r", lines)
  ends <- grep("^```$", lines)
  chunks <- lapply(starts, function(start) {
    as.list(str2expression(lines[seq(start + 1, min(ends[ends > start]) - 1)]))
  })
  is_hidden <- grepl("(include|echo) = FALSE", lines[starts])
  hidden <- unlist(lapply(unlist(chunks[is_hidden]), codetools::findLocals))
  needs <- character()
  for (step in unlist(chunks[!is_hidden])) {
    value <- if (rlang::is_call(step, "<-") && is.name(step[[2]])) step[[3]] else step
    globals <- codetools::findGlobals(rlang::new_function(NULL, value))
    changed <- if (rlang::is_call(value, "<-")) all.vars(value[[2]])
    needs <- union(needs, intersect(c(globals, changed), hidden))
    hidden <- setdiff(hidden, codetools::findLocals(step))
  }
  needs
}

test_that("no vignette's visible code needs an object that only hidden code makes", {
  skip_if_not_installed("codetools")
  chunk <- function(options, code) c(paste0("```{r", options, "}"), code, "```")
  example <- c(
    chunk(", include = FALSE", "folder <- 1; seals <- 2; grid <- 3; sets <- 4"),
    chunk(", eval = FALSE", "sets <- 5"),
    chunk("", "seals <- head(seals, sets); grid$cv <- 1; read <- function() dir(folder)")
  )
  expect_equal(hidden_needs(example), c("seals", "grid", "folder"))

  sources <- list.files(checkout_path("vignettes"), "[.]Rmd([.]orig)?$", full.names = TRUE)
  sources <- setdiff(sources, sub("[.]orig$", "", grep("[.]orig$", sources, value = TRUE)))
  expect_gt(length(sources), 0)
  for (source in sources) {
    expect_equal(hidden_needs(readLines(source)), character(), label = basename(source))
  }
})

test_that("the page on blocks has one entry for each kind, which says whether to accept it", {
  page <- paste(readLines(checkout_path("man", "cetastat-blocks.Rd")), collapse = " ")
  entries <- strsplit(page, "\\item \\strong{\\code{", fixed = TRUE)[[1]][-1]
  kinds <- sub("[}].*", "", entries)
  expect_equal(sort(kinds), sort(c(names(known_checks()), "stored")))
  expect_equal(kinds[!grepl("[Aa]ccept(ing)? +it", entries)], character())
})
