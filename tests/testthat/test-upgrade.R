stored_severities <- function(x) {
  cautions <- cautions_of(x)
  stats::setNames(caution_field(cautions, "severity"), names(cautions))
}

# Every list inside a result, and the result itself.
lists_within <- function(x) {
  x <- model_as_list(x)
  if (typeof(x) != "list") {
    return(list())
  }
  inner <- c(unname(unclass(x)), list(attr(x, "cetastat")))
  c(list(x), do.call(c, lapply(inner, lists_within)))
}

test_that("the steps call only base R and each other", {
  skip_if_not_installed("codetools")
  files <- source_files("^upgrade")
  steps <- new.env(parent = baseenv())
  for (file in files) sys.source(file, steps)
  methods <- grep("^upgrade_from_", ls(asNamespace("cetastat")), value = TRUE)
  expect_identical(setdiff(methods, ls(steps)), character())

  used <- unlist(lapply(Filter(is.function, as.list(steps)), codetools::findGlobals))
  # Base R has `%||%` only from version 4.4.
  known <- c(ls(steps), setdiff(ls(baseenv(), all.names = TRUE), "%||%"))
  expect_identical(setdiff(used, known), character())

  tokens <- do.call(rbind, lapply(files, function(file) {
    utils::getParseData(parse(file, keep.source = TRUE))
  }))
  packages <- tokens$text[tokens$token == "SYMBOL_PACKAGE"]
  expect_identical(setdiff(packages, c("stats", "utils")), character())
})

test_that("nothing of an older format is left anywhere inside an upgraded result", {
  for (file in list.files(test_path("fixtures"), "^format-")) {
    parts <- do.call(c, lapply(lapply(stored_results(file), upgrade_result), lists_within))
    results <- Filter(is_result, parts)
    formats <- vapply(results, function(x) attr(x, "cetastat")$format, 0L)
    expect_identical(unique(formats), result_format, label = file)
    expect_false("cautions" %in% unlist(lapply(results, names)), label = file)
    expect_false(any(vapply(parts, function(x) is.character(.subset2(x, "cautions")), NA)))
  }
})

test_that("stored cautions keep their words and kinds, and are given a severity", {
  stored <- stored_results("format-2-cautions.rds")
  old <- stored$repeats_summed$cautions
  repeats <- cautions_of(stored$repeats_summed)
  expect_identical(word_cautions(repeats, advice = TRUE), sub(": a", ". A", unname(old)))
  expect_match(word_cautions(repeats), "^Strata .* counts its animals more than once[.]$")
  expect_identical(stored_severities(stored$repeats_summed), c(repeats = "block"))
  expect_identical(stored_severities(stored$scar_gam), c(repeats = "note"))
  expect_identical(stored_severities(stored$spiked_abundance), c(convergence = "block"))
  expect_identical(
    stored_severities(stored$unconverged_fit), c(convergence = "block", mesh = "doubt")
  )
  expect_identical(
    stored_severities(stored$minimum_mortality)[c("years", "minimum")],
    c(years = "note", minimum = "block")
  )
  sites <- stored_results("format-1.rds")$site_clearance
  expect_identical(stored_severities(sites), c(weights = "rule_block"))
})

test_that("stored chains that were not checked are still known to be so", {
  recaptures <- stored_results("format-2-cautions.rds")$unchecked_recaptures
  expect_identical(cautions_of(recaptures), c(
    caution("unchecked_chains", model = "mark-recapture"), caution("unchecked_histories")
  ))
  for (file in c("format-1.rds", "format-2.rds")) {
    fit <- stored_results(file)$zip_fit
    expect_identical(cautions_of(fit), caution("unchecked_chains", model = "count"))
  }
})

test_that("a result of format 1 is upgraded inside one of format 2", {
  overlap <- stored_results("format-2.rds")$overlap_risk
  gear <- stored_results("format-1.rds")$gear_density
  gear$positions <- data.frame(x = c(-70.4, -70.1), y = c(42.1, 42.5))
  attr(overlap, "cetastat")$gear <- gear
  inner <- attr(result_info(overlap)$gear, "cetastat")
  expect_identical(inner$format, result_format)
  expect_named(inner$cautions, "units")
})

test_that("a model of format 1 that version 0.2.0 saved again gets its arguments", {
  model <- stored_results("format-2.rds")$zip_model
  formulas <- model$settings$arguments$formula
  model$settings <- list(recovered = TRUE, n.adapt = 1000L)
  settings <- upgrade_result(model)$settings
  expect_named(settings, c("n.adapt", "arguments"))
  expect_identical(lapply(settings$arguments$formula, deparse1), lapply(formulas, deparse1))
})

test_that("a stored summary prints the cautions that it kept as words", {
  stored <- stored_results("format-2.rds")
  for (x in stored[c("detection_fit", "abundance_estimate", "scar_clm")]) {
    old <- summary(x)
    old$cautions <- c(units = "Check the {units}.")
    expect_output(print(old), "Warning: Check the {units}.", fixed = TRUE)
  }
})

test_that("a stored verdict that may rest on a misread input is not within, unless accepted", {
  stored <- stored_results("format-2-cautions.rds")
  expect_identical(stored$within$outcome$verdict, "within")
  expect_identical(as.data.frame(stored$within)$verdict, "uncertain")
  verdict <- function(...) {
    x <- without_remarks(assess_stock(exactly(1e5), stored$yearly_mortality, ...))
    as.data.frame(x)$verdict
  }
  expect_identical(verdict(), "uncertain")
  expect_identical(verdict(accept = c(stored = "The table had only counts.")), "within")
  expect_identical(unique(summary(stored$whole_assessment)$options$enough), NA)
  expect_true("clear" %in% names(summary(stored$whole_assessment)$sites))
})
