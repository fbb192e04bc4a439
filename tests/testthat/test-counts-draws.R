kept_fit <- function(seed = 1) {
  zip_fit(sl ~ depth + (1 | site), sandlance,
    n.chains = 2, n.adapt = 100, n.burnin = 0, n.iter = 100, check = FALSE, seed = seed, threads = 1
  )
}
kept_places <- data.frame(depth = 25:32, site = c("S1", "u", "S3", "v", "u", "N1", "w", "v"))

kept <- function(fit, places = kept_places, ...) {
  without_remarks(augment(fit, places, ..., seed = 3, keep_draws = TRUE))
}

test_that("every block has the draws of the whole table, unseen levels included", {
  fit <- kept_fit()
  whole <- posterior_epred(fit, kept_places, scale_latent = c(sl = 2), seed = 3)
  prediction <- kept(fit, scale_latent = c(sl = 2))
  for (rows in list(1:8, 7, c(8, 2), c(5, 5, 1))) {
    expect_equal(whale_draws(prediction, rows, 200), unname(whole[, rows, drop = FALSE]))
  }
  expect_equal(whale_draws(prediction, 1:8, 2), unname(whole[c(1, 200), ]))
  expect_setequal(whale_draws(prediction, 4, 500), whole[, 4])
  expect_identical(cautions_of(prediction)["convergence"], checked_cautions(fit)["convergence"])
})

test_that("draws follow their rows through what users do to a table", {
  fit <- kept_fit()
  prediction <- kept(fit)
  whole <- whale_draws(prediction, 1:8, 50)
  prediction$cell <- 8:1
  prediction[["period"]] <- 1
  part <- subset(prediction[8:1, c("cell", "period", ".fitted")], cell < 4)
  expect_equal(whale_draws(unserialize(serialize(part, NULL)), 1:3, 50), whole[, 8:6])
  # As dplyr does, which keeps the attributes and calls no method.
  sorted <- `attributes<-`(lapply(prediction, rev), attributes(prediction))
  expect_equal(whale_draws(sorted, 1:8, 50), whole[, 8:1])

  parts <- list(kept(fit)[2:3, ], kept(kept_fit(2)), kept(fit, re_formula = NA))
  bound <- do.call(rbind, parts)
  each <- lapply(parts, function(one) whale_draws(one, seq_len(nrow(one)), 50))
  expect_equal(whale_draws(bound, 18:1, 50), do.call(cbind, each)[, 18:1])
  expect_length(result_info(bound)$fits, 2)
  expect_output(print(rbind(bound, bound)), "and 26 more rows")
})

test_that("a row that has lost its draws is named", {
  fit <- kept_fit()
  prediction <- kept(fit)
  foreign <- rbind(prediction, as.data.frame(kept(kept_fit(2)))[1, ])
  expect_refusal(whale_draws(foreign, 1:9, 10), "draws", "row 9 is")
  prediction$.fitted[3] <- 2 * prediction$.fitted[3]
  expect_refusal(whale_draws(prediction, 2:4, 10), "draws", "draws are lost.*row 3 is")
  expect_identical(class(prediction["depth"]), "data.frame")
  expect_identical(class(augment(fit, robust = TRUE)), "data.frame")
  expect_refusal(kept(fit, type = "link"), "argument", "keep_draws")
})
