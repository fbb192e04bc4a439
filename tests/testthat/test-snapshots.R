# What users read. The results are stored ones, so these do not depend on a machine's rounding.
results <- c(stored_results("format-2.rds"), stored_results("format-2-decisions.rds"))

test_that("every result prints as it should", {
  skip_if_not_installed("ordinal")
  expect_snapshot(for (kind in names(results)) {
    cat("\n==", kind, "\n")
    print(results[[kind]])
  })
})

test_that("the main errors name their cause", {
  refusal <- function(code) {
    cat(cli::ansi_strip(conditionMessage(tryCatch(code, cetastat_error = identity))))
  }
  withr::local_options(cli.condition_width = Inf)
  expect_snapshot({
    refusal(zip_fit(sl ~ temperature, sandlance))
    refusal(zip_fit(sl ~ 1, with_cells(sandlance, "sl", 3, -1)))
    refusal(fit_detection(with_cells(porpoise$survey, "distance", 4, -2), 1.5))
    refusal(predict(results$density_surface, simulated_survey$grid[c("cell", "area")]))
    refusal(assess_stock(695, 186, years = 10, fatal = 82))
    refusal(risk_map(simulated_grid[-1, ], simulated_grid))
    refusal(cheapest_closure(results$risk_map, 0.9, where = ~ cell < 3, seed = 1))
    refusal(capture_histories(c(a = "101"), animals = data.frame(id = "a", death = 2)))
    refusal(write_report(results$pbr_limit, file = "report.pdf"))
  })
})

test_that("the report reads as one document", {
  kinds <- c(
    "stock_assessment", "surface_abundance", "abundance_trend", "interview_extrapolation",
    "rule_comparison", "stock_projection", "trend_power", "detection_fit"
  )
  expect_snapshot(writeLines(report_lines("The author's words.", unname(results[kinds]))))
})
