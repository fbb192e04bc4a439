#' Percentile limits for each stratum and the total
#' @param strata (`data.frame`) The sampled strata, with the `correction` of their variance.
#' @param units (`data.frame`) From `sampling_units()`.
#' @inheritParams extrapolate_interviews
#' @noRd
bootstrap_stratum_limits <- function(strata, units, level, n_boot, seed, threads, backend) {
  check_memory(8 * n_boot * (nrow(strata) + 3), "The replicates", "Lower `n_boot`.")
  kinds <- unit_kinds(units, strata$label)
  # Blocks stay short enough to interrupt. Their size must not depend on who runs them.
  block_size <- min(250, ceiling(1e6 / nrow(kinds)))
  blocks <- map_tasks(
    seq_len(ceiling(n_boot / block_size)), resample_interview_blocks,
    kinds = kinds, block_size = block_size, n_boot = n_boot, seed = seed,
    threads = threads, backend = backend, label = "Resampling interviews"
  )
  probs <- interval_probs(level)
  limits <- matrix(0, nrow(strata) + 1, 2)
  total <- 0
  for (i in seq_len(nrow(strata))) {
    rate <- strata$whales[i] / strata$interviews[i]
    resampled <- unlist(lapply(blocks, function(block) block[, i]))
    estimates <- strata$vessels[i] * (rate + sqrt(strata$correction[i]) * (resampled - rate))
    limits[i, ] <- stats::quantile(estimates, probs, names = FALSE)
    total <- total + estimates
  }
  limits[nrow(limits), ] <- stats::quantile(total, probs, names = FALSE)
  data.frame(lcl = limits[, 1], ucl = limits[, 2])
}

# Units of a stratum with the same interviews and whales, counted. Sorting them also makes the
# result independent of the order of the user's rows.
unit_kinds <- function(units, labels) {
  kinds <- data.frame(
    stratum = match(levels(units$stratum), labels)[units$stratum],
    interviews = units$interviews, whales = units$whales
  )
  kinds <- kinds[do.call(order, kinds), ]
  starts <- which(c(TRUE, Reduce(`|`, lapply(kinds, function(x) diff(x) != 0))))
  data.frame(kinds[starts, ], units = diff(c(starts, nrow(kinds) + 1L)))
}

resample_interview_blocks <- function(blocks, kinds, block_size, n_boot, seed, threads, progress) {
  sizes <- pmin(block_size, n_boot - (blocks - 1) * block_size)
  cpp_entanglement_resample(blocks, sizes, kinds, max(kinds$stratum), seed, threads, progress)
}
