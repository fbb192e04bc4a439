test_that("prevalence and its intervals match the reference", {
  photos <- oregon_photos()
  cases <- list(
    most_likely = list(scarred = 1), most_likely_or_likely = list(), e3_or_e4 = list("status")
  )
  for (case in names(cases)) {
    for (interval in c("wilson", "exact", "wald")) {
      level <- if (interval == "wald") 2 * pnorm(1.96) - 1 else 0.95
      ours <- rlang::exec(
        scar_prevalence, photos, !!!cases[[case]], interval = interval, level = level
      )
      quantities <- c("x", "n", "estimate", paste0(interval, c("_lower", "_upper")))
      expected <- vapply(quantities, scar_reference, 0, model = "prevalence", terms = case)
      expect_lt(max(abs(unlist(ours) - expected)), 1e-6)
    }
  }
  by_type <- scar_prevalence(photos, by = "photo_type")
  expect_equal(by_type$n, scar_reference("prevalence_by_type", "n"))
  expect_equal(by_type$x, scar_reference("prevalence_by_type", "x_most_likely_or_likely"))
  expect_equal(
    scar_prevalence(photos, by = "photo_type", scarred = 1)$x,
    scar_reference("prevalence_by_type", "x_most_likely")
  )
})

test_that("each group's prevalence is that of its photos alone", {
  photos <- subset(usable_photos(), !is.na(side))
  for (score in c("category", "status")) {
    ours <- scar_prevalence(photos, score, c("side", "sex"))
    expect_equal(nrow(ours), 6)
    for (i in 1:6) {
      alone <- scar_prevalence(subset(photos, side == ours$side[i] & sex %in% ours$sex[i]), score)
      expect_equal(c(ours$x[i], ours$n[i]), c(alone$x, alone$n))
    }
  }
})

test_that("`score` may name the column of categories", {
  photos <- data.frame(id = c("a", "a", "b", "c"), category = 4, wall = c(4, 1, 2, 3))
  expect_equal(unlist(scar_prevalence(photos, "wall")[c("x", "n")]), c(x = 2, n = 3))
  expect_equal(scar_prevalence(photos, "wall", category = "wall")$x, 2)
  expect_equal(scar_prevalence(photos)$x, 0)
})

test_that("prevalence prints, summarises and plots", {
  prevalence <- scar_prevalence(usable_photos(), "status", "sex", level = 0.9)
  expect_output(print(prevalence), "status E3 or E4, with 90% Wilson")
  expect_output(print(prevalence["x"]), "x")
  expect_equal(summary(prevalence)$label, c("F", "M", "unknown"))
  expect_draws(plot(prevalence))
  expect_draws(plot(scar_prevalence(usable_photos())))
})

test_that("bad arguments are named", {
  refused <- function(message, ..., kind = "argument") {
    expect_error(
      scar_prevalence(toy_photos(n = 1), ...), message, class = paste0("cetastat_error_", kind)
    )
  }
  refused("`score`.*wounds", "wounds")
  refused("`scarred`.*5", scarred = 5)
  refused("`scarred`.*E5", "status", scarred = "E5")
  refused("`interval`", interval = "jeffreys")
  refused("`level`", level = 95)
  refused("`by`", by = 1)
  refused("rename", by = "n")
  refused("no column area", by = "area", kind = "column")
})
