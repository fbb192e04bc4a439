types <- caution_types()
field_of <- function(types, field) vapply(types, function(type) type[[field]] %||% "", "")

test_that("each type has its own name, a kind, a severity and words", {
  expect_equal(names(types)[duplicated(names(types))], character())
  is_whole <- field_of(types, "severity") %in% caution_severities &
    nzchar(field_of(types, "kind")) & nzchar(field_of(types, "text"))
  expect_equal(names(types)[!is_whole], character())
  fields <- unlist(lapply(types, names), use.names = FALSE)
  expect_equal(setdiff(fields, c("kind", "severity", "text", "advice", "check")), character())
})

has_code <- function(words) {
  code <- "`|[$]|(?<!\\bz) = |\\w_\\w|[a-z][.][a-z]|(?<!\\bg)\\b[(]|\\bTRUE\\b|\\bFALSE\\b"
  grepl(code, words, perl = TRUE)
}

# A type's text, with 1 for every fact that can be a number.
text_for_one <- function(type) {
  template <- types[[type]]$text
  braces <- regmatches(template, gregexpr("[{](?:[^{}]++|(?R))*[}]", template, perl = TRUE))[[1]]
  code <- str2expression(gsub("\\s+", " ", grep("^[{][?]", braces, value = TRUE, invert = TRUE)))
  facts <- rlang::rep_named(setdiff(all.vars(code), "interval_titles"), list(1))
  others <- list(
    words = "It is old.", table = "newdata", interval = "gamma_t", chosen = "trap", cells = "a",
    emigration = "none", counts = c(slow = 1), span = 1:2, range = c(0, 2), limits = 1:2, z = 1:3
  )
  word_cautions(list(list(type = type, facts = utils::modifyList(facts, others))))
}

test_that("the reader's words hold no code, and are right for a count of one", {
  code <- c("`x`", "pbr()", "rw(year)", "a = 1", "n.iter", "r_max", "a$b", "is TRUE")
  expect_equal(has_code(c(code, "g(0) is 0.5 (or less).")), c(rep(TRUE, 8), FALSE))
  texts <- vapply(names(types), text_for_one, "")
  expect_equal(names(types)[has_code(texts) | has_code(field_of(types, "check"))], character())
  plural <- "(?<!of )\\b1 (animal|carcasse|cell|death|degree|draw|photo|row|trial|unit|whale|year)s"
  expect_equal(names(types)[grepl(plural, texts, perl = TRUE)], character())
})

test_that("code does not reach the reader through a fact", {
  words <- word_cautions(c(
    caution("minimum_stated", sources = c("entanglements$pots", "other_deaths")),
    caution("interval_below_known", interval = "wald", labels = "minke m2 = 2", better = "exact"),
    caution("north_first", table = "newdata")
  ))
  expect_match(words[1], "from pots, other causes have")
  expect_match(words[2], "minke with 2 on both lists")
  expect_match(words[3], "of the grid is")
})

test_that("words that were stored with their advice reach the reader without it", {
  results <- c(stored_results("format-1.rds"), stored_results("format-2-cautions.rds"))
  cautions <- inherited_cautions(c(results, stored_results("format-2.rds")))
  stored <- cautions[caution_field(cautions, "type") == "stored_words"]
  expect_gt(sum(has_code(word_cautions(stored, advice = TRUE))), 3)
  expect_equal(grep("[.]$", word_cautions(stored), value = TRUE, invert = TRUE), character())
  expect_equal(Filter(has_code, sub("MWB_North", "North", word_cautions(stored))), character())
})

test_that("the blocks of one kind name one check", {
  blocks <- types[field_of(types, "severity") %in% c("rule_block", "block")]
  checks <- field_of(blocks, "check")
  expect_equal(names(blocks)[!nzchar(checks)], character())
  n_checks <- lengths(lapply(split(checks, field_of(blocks, "kind")), unique))
  expect_equal(names(n_checks)[n_checks > 1], character())
})

test_that("a note is a message and the rest are warnings, and each carries its caution", {
  expect_silent(made <- caution("large_cv", cv = 30, arg = "cv"))
  warning <- expect_warning(
    raised <- raise_caution("large_cv", cv = 30, arg = "cv"), "give 0.3",
    class = "cetastat_warning_percent"
  )
  expect_identical(raised, made)
  expect_identical(warning$caution, made)
  expect_message(
    raise_caution("empty_occasions", occasions = "2020"),
    class = "cetastat_message_unsurveyed"
  )
})

test_that("advice is for the analyst alone, and users' text stays text", {
  one <- caution("large_cv", cv = 30, arg = "cv")
  expect_equal(word_cautions(one), "A CV was given as 30, which is 3,000%.")
  expect_match(word_cautions(one, advice = TRUE), "3,000%. If `cv` is meant", fixed = TRUE)
  expect_warning(
    raise_caution("unseen_animals", n = 1, ids = "{stop(1)}{?s}"), '"{stop(1)}{?s}"', fixed = TRUE
  )
})

test_that("a result inherits each caution of its inputs once, and keeps what was raised", {
  tail <- caution("long_tail", ratio = 3, varied = FALSE)
  table <- set_cautions(data.frame(x = 1), caution("no_resighting"))
  first <- new_result(list(), "first", from = list(table, NULL, 3), cautions = tail)
  second <- new_result(list(), "second", from = list(first, table))
  expect_equal(caution_field(cautions_of(second), "type"), c("no_resighting", "long_tail"))
  third <- without_remarks(with_raised_cautions({
    raise_caution("empty_occasions", occasions = "2020")
    raise_caution("no_resighting")
    new_result(list(), "third", cautions = tail)
  }))
  expect_named(cautions_of(third), c("tail", "unsurveyed", "empty"))
  expect_output(print_cautions(cautions_of(third)), "Warning: Abundance.*Note: Nothing")
})

test_that("a printed block points to its entry in the help, and a doubt does not", {
  cautions <- c(caution("no_resighting"), caution("transients"), caution("exact_whales"))
  expect_output(print_cautions(cautions), 'See ?blocks, under "misfit", "exact".', fixed = TRUE)
  expect_no_match(capture_output(print_cautions(cautions[1])), "blocks")
})

test_that("softening lowers a severity, and never raises one", {
  cautions <- c(caution("transients"), caution("empty_occasions", occasions = "2020"))
  expect_equal(caution_field(soften_cautions(cautions, "doubt"), "severity"), c("doubt", "note"))
})
