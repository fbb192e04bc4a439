withr::local_options(cetastat.threads = 1)

# Power by listing every table of yearly counts, for fixed numbers kept.
enumerate_power <- function(kept, path, z_of, alpha = 0.05) {
  tables <- as.matrix(expand.grid(lapply(kept, seq, from = 0)))
  chance <- apply(tables, 1, function(y) {
    prod(dhyper(y, path$scarred, path$whales - path$scarred, kept))
  })
  z <- apply(tables[chance > 1e-15, ], 1, z_of, kept = kept)
  sum(chance[chance > 1e-15][which(2 * pnorm(-abs(z)) <= alpha)])
}

core_z <- function(kept, scarred) cpp_scars_trend(kept, scarred, 2)$z

test_that("the test statistic is glm()'s on random tables", {
  withr::local_seed(1)
  tables <- replicate(300, simplify = FALSE, {
    years <- sample(c(2:12, 40), 1)
    kept <- rpois(years, 10^runif(1, 0, 4)) * (runif(years) < 0.85)
    chance <- plogis(rnorm(1, 0, 2) + rnorm(1, 0, 2) * scale(seq_len(years)))
    list(kept = kept, scarred = rbinom(years, kept, chance))
  })
  ours <- vapply(tables, do.call, 0, what = core_z)
  theirs <- vapply(tables, do.call, 0, what = glm_trend_z)
  expect_identical(is.na(ours), is.na(theirs))
  expect_gt(sum(is.na(ours)), 10)
  expect_lt(max(abs(ours - theirs) / (1 + abs(theirs)), na.rm = TRUE), 1e-6)
})

test_that("stopping a fit early never changes the verdict", {
  withr::local_seed(2)
  agrees <- replicate(2000, {
    years <- sample(2:15, 1)
    kept <- rpois(years, 10^runif(years, -0.5, 3))
    scarred <- rbinom(years, kept, plogis(rnorm(1, -1, 2) + rnorm(1, 0, 0.3) * seq_len(years)))
    size <- abs(core_z(kept, scarred))
    margin <- 10^runif(1, -5, -1)
    is.na(size) || (cpp_scars_trend(kept, scarred, size - margin)$detected &&
      !cpp_scars_trend(kept, scarred, size + margin)$detected)
  })
  expect_true(all(agrees))
})

test_that("nearly separated tables converge, however long or large", {
  expect_equal(cpp_scars_trend(c(1e7, 1e7), c(1e7 - 1, 1), 2)$slope, -2 * log(1e7 - 1))
  scarred <- c(90, 20, 1, rep(0, 998))
  expect_equal(core_z(rep(100, 1001), scarred), glm_trend_z(rep(100, 30), scarred[1:30]))
})

test_that("samples with no finite slope count as runs that detect nothing", {
  for (scarred in list(c(0, 0, 0), c(9, 9, 9), c(9, 4, 0), c(0, 4, 9), c(9, 0, 0), c(0, 0, 1))) {
    expect_identical(
      cpp_scars_trend(c(9, 9, 9), scarred, 0),
      list(slope = NA_real_, z = NA_real_, detected = FALSE)
    )
  }
  for (method in c("simulate", "exact")) {
    expect_identical(oregon_power(50, 5, 0.97, 1, prevalence = 1e-6, method = method)$power, 0)
    expect_identical(oregon_power(1, 1, 0.97, 1, resight = 0.9, method = method)$power, 0)
  }
})

test_that("both methods match the reference powers", {
  reference <- shared_csv("reference", "scar_power.csv")
  settings <- lapply(reference[c("n", "years", "survival", "growth")], unique)
  beside <- function(...) {
    both <- merge(reference, do.call(oregon_power, c(settings, list(...))), names(settings))
    expect_equal(nrow(both), nrow(reference))
    both
  }
  exact <- beside(method = "exact")
  expect_lt(max(abs(exact$power.x - exact$power.y)), 0.004)
  expect_true(all(exact$mc_se.y == 0))

  simulated <- subset(beside(runs = 20000, seed = 1), power.x < 0.999)
  z <- with(simulated, (power.y - power.x) / sqrt(mc_se.x^2 + mc_se.y^2))
  expect_lt(max(abs(z)), 4)
  expect_lt(abs(mean(z)), 0.35)
  expect_equal(sd(z), 1, tolerance = 0.25)
})

test_that("a partial cut has the known power, and no cut has power near alpha", {
  for (method in c("simulate", "exact")) {
    power <- function(...) {
      without_remarks(oregon_power(..., method = method, runs = 2e5, seed = 1))$power
    }
    by_cut <- power(165, 5, 0.97, 1.082, reduction = c(1, 0.5, 0))
    expect_lt(max(abs(by_cut - c(0.796, 0.245, 0.047))), 0.004)
    expect_lt(max(abs(power(c(250, 1000), 5, 0.97, 1, reduction = 0) - c(0.044, 0.029))), 0.002)
    expect_equal(power(200, 5, 0.97, 1, 1e9, alpha = 0.2, reduction = 0), 0.2, tolerance = 0.02)
  }
})

test_that("the exact method equals a listing of every sample", {
  path <- without_remarks(oregon_projection(2, 0.6, 1.3, 40, 0.6))
  # 20 of 25 are kept: the running totals 5.6, 10.4 and 20 round to 6, 10 and 20.
  ours <- without_remarks(
    oregon_power(list(c(7, 6, 12)), 2, 0.6, 1.3, 40, 0.6, 0.2, method = "exact")
  )
  expect_equal(ours$power, enumerate_power(c(6, 4, 10), path, glm_trend_z), tolerance = 1e-9)

  # Large enough to skip cells and terms, with gaps that make the year sum always even.
  for (kept in list(c(300, 200), c(400, 0, 0, 0, 90), c(150, 0, 1, 0, 150))) {
    years <- length(kept) - 1
    ours <- oregon_power(list(kept), years, 0.95, 1.05, 2000, 0.5, 0, method = "exact")
    listed <- enumerate_power(kept, oregon_projection(years, 0.95, 1.05, 2000, 0.5), core_z)
    expect_equal(ours$power, listed, tolerance = 1e-9)
  }
})

test_that("the simulation matches drawing single whales, with uneven effort", {
  withr::local_seed(3)
  n <- c(25, 0, 5, 40)
  path <- oregon_projection(3, 0.7, 1.1, 50, 0.5, reduction = 0.8)
  detected <- replicate(6000, {
    scar <- unlist(Map(function(all, scarred, n) {
      sample.int(all, n) <= scarred
    }, path$whales, path$scarred, n))
    kept <- sample(70, 35)
    year <- rep(1:4, n)[kept]
    isTRUE(abs(core_z(tabulate(year, 4), tabulate(year[scar[kept]], 4))) >= qnorm(0.975))
  })
  ours <- without_remarks(
    oregon_power(list(n), 3, 0.7, 1.1, 50, 0.5, 0.5,
      reduction = 0.8, runs = 2e5, stochastic = FALSE
    )
  )
  expect_lt(abs(ours$power - mean(detected)), 4 * sd(detected) / sqrt(6000))
})

test_that("the methods agree on samples too large for a table of cells, and on a census", {
  power <- function(...) oregon_power(2e5, 5, 0.97, 1.05, 1e7, reduction = 0.04, ...)
  simulated <- power(runs = 2000, seed = 1)
  expect_lt(abs(power(method = "exact")$power - simulated$power), 4 * simulated$mc_se)
  for (method in c("simulate", "exact")) {
    census <- without_remarks(
      oregon_power(500, c(1, 10), 0.95, 1, 500, resight = 0, method = method, stochastic = FALSE)
    )
    expect_equal(census$power, c(0, 1))
  }
})

test_that("arguments are crossed, and schedules are named", {
  power <- oregon_power(c(10, 20), 1:3, 0.97, 1, alpha = c(0.05, 0.1), runs = 500)
  expect_equal(power$n, rep(c(10, 20), 6))
  expect_equal(power$years, rep(1:3, each = 2, times = 2))
  expect_equal(power$mc_se, sqrt(power$power * (1 - power$power) / 500))

  scheduled <- oregon_power(list(even = rep(20, 3), c(30, 0, 60)), 1:2, 0.97, 1, seed = 1)
  expect_equal(scheduled$effort, rep(c("even", "30, 0, 60"), 2))
  expect_equal(scheduled$n, c(20, 15, 20, 30))
  expect_identical(scheduled$power[1], oregon_power(20, 1, 0.97, 1, seed = 1)$power)
})

test_that("the seed alone fixes the result", {
  power <- function(...) oregon_power(c(20, 90), 4, 0.97, 1.08, runs = 100001, ...)$power
  withr::local_seed(1)
  before <- .Random.seed
  expect_identical(power(seed = 5, threads = 2), power(seed = 5))
  expect_false(identical(power(seed = 6), power(seed = 5)))
  expect_identical(power(method = "exact", threads = 2), power(method = "exact"))
  expect_identical(.Random.seed, before)
  expect_identical(withr::with_seed(2, power()), withr::with_seed(2, power()))
  expect_false(identical(power(), power()))
})

test_that("a cluster gives the same results as threads", {
  local_cluster_plan()
  for (method in c("simulate", "exact")) {
    both <- function(f, ...) {
      expect_identical(
        as.data.frame(without_remarks(f(..., method = method, seed = 1, backend = "future"))),
        as.data.frame(without_remarks(f(..., method = method, seed = 1)))
      )
    }
    both(oregon_power, c(10, 50, 90), 5, 0.97, 1.082)
    both(oregon_sample_size, 0.8, c(2, 5, 10), 0.97, 1)
  }
})

test_that("random scenarios give a probability or a classed error", {
  withr::local_seed(4)
  pick <- function(...) sample(list(...), 1)[[1]]
  power <- replicate(120, {
    result_or_null(oregon_power(
      pick(1, 2, 7, 60, 3000), pick(1, 2, 9, 25), pick(0.01, 0.9, 1), pick(0.95, 1, 1.1, 30),
      pick(1, 8, 3000, 1e14), pick(1e-9, 0.3, 1 - 1e-9), pick(0, 0.1, 0.999),
      pick(1e-300, 0.05, 0.9999), pick(0, 0.4, 1), pick("simulate", "exact"), pick(1, 50)
    ))$power %||% -1
  })
  expect_gt(sum(power >= 0), 50)
  expect_true(all(power == -1 | (power >= 0 & power <= 1)))
})
