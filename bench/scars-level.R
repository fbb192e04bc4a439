# How often scar_gam() finds an effect of latitude, year or side, which have none, when whales are
# photographed repeatedly. The script fails if a test rejects more than 5% of the time, by more
# than two Monte Carlo errors. `sex` has an effect, so its column is the power.
# Usage: Rscript bench/scars-level.R [catalogues]
library(cetastat)
source("tests/testthat/helper-scars.R")
runs <- as.integer(c(commandArgs(trailingOnly = TRUE), 300)[1])
set.seed(1)

rejections <- function(whales, each, quality) {
  rowMeans(replicate(runs, {
    photos <- correlated_photos(whales, each, quality = quality)
    photos$side <- c("a", "b", "c")[1 + photos$id %% 3]
    fit <- suppressMessages(suppressWarnings(
      scar_gam(photos, category ~ s(lat, k = 3) + s(year, k = 3) + side + sex)
    ))
    tests <- anova(fit)
    mgcv_side <- pchisq(tests$chisq[3], 2, lower.tail = FALSE)
    c(setNames(tests$p_value, tests$term), "mgcv's side" = mgcv_side) < 0.05
  }))
}

level <- rbind(
  "30 whales, 4 photos each" = rejections(30, 4, 1),
  "100 whales, 5 photos each" = rejections(100, 5, 1),
  "200 whales, 3 photos each, quality 1 to 3" = rejections(200, 3, 1:3)
)
print(round(100 * level, 1))
stopifnot(level[, 1:3] <= 0.05 + 2 * sqrt(0.05 * 0.95 / runs))
