test_that("draws are the same for any threads, and wherever a run is split", {
  arguments <- list(
    availability = list(sl = ~depth), family = list(whales = "negbin"), n.chains = 3, n.adapt = 300
  )
  whole <- quick_draws(do.call(quick_model, c(arguments, threads = 1)), 60)
  model <- do.call(quick_model, c(arguments, threads = 2))
  update(model, 7)
  zip_samples(model, "z_sl", n.iter = 33, thin = 4, check = FALSE)
  expect_identical(quick_draws(model, 20), whole[c(41:60, 101:120, 161:180), ])
})

test_that("a seed leaves R's stream alone, and without one set.seed() governs", {
  set.seed(5)
  stream <- .Random.seed
  seeded <- quick_draws(quick_model(seed = 9))
  expect_identical(.Random.seed, stream)
  expect_false(identical(seeded, quick_draws(quick_model(seed = 10))))
  first <- withr::with_seed(1, quick_draws(quick_model(seed = NULL)))
  expect_identical(withr::with_seed(1, quick_draws(quick_model(seed = NULL))), first)
  expect_false(identical(withr::with_seed(2, quick_draws(quick_model(seed = NULL))), first))
})

test_that("the order of the formulas and the class of the table change nothing", {
  expected <- quick_draws(quick_model())
  expect_identical(quick_draws(quick_model(rev(silva_formulas))), expected)
  expect_identical(quick_draws(quick_model(data = data.table::as.data.table(sandlance))), expected)
  expect_identical(
    quick_draws(quick_model(data = setNames(sandlance, toupper(names(sandlance))))), expected
  )
})

test_that("a saved model continues in a new process with the draws it would have made", {
  skip_on_cran()
  skip_if_not_installed("callr")
  model <- quick_model(n.adapt = 300)
  file <- withr::local_tempfile()
  saveRDS(model, file)
  continued <- callr::r(function(file) {
    library(cetastat)
    model <- readRDS(file)
    update(model, 5)
    as.matrix(zip_samples(model, n.iter = 20, check = FALSE))
  }, list(file))
  update(model, 5)
  expect_identical(continued, quick_draws(model))
})

test_that("a model tuned for other moves tunes itself again", {
  model <- quick_model()
  model$chains[[1]]$tuning <- 1:3 / 10
  expect_true(all(apply(quick_draws(model, 50)[1:50, ], 2, sd) > 0))
})

test_that("an interrupt stops an update and leaves the model as it was", {
  skip_on_cran()
  skip_on_os("windows")
  skip_if_not_installed("callr")
  model <- quick_model()
  running <- callr::r_bg(function(model) {
    loadNamespace("cetastat")
    writeLines("started")
    tryCatch(stats::update(model, 1e9), interrupt = function(condition) NULL)
    as.matrix(cetastat::zip_samples(model, n.iter = 20, check = FALSE))
  }, list(model), stderr = NULL)
  withr::defer(running$kill())
  running$poll_io(60000)
  Sys.sleep(1)
  running$interrupt()
  running$wait(60000)
  expect_identical(running$get_result(), quick_draws(model))
})

test_that("a cluster gives the same draws, and a dead worker leaves the model as it was", {
  cluster <- local_cluster_plan()
  threaded <- quick_model(n.chains = 3)
  remote <- quick_model(n.chains = 3, backend = "future")
  expect_identical(quick_draws(remote), quick_draws(threaded))

  # The worker is ended a second into the run.
  pid <- parallel::clusterCall(cluster[2], Sys.getpid)[[1]]
  skip_on_os("windows")
  system(sprintf("sleep 1 && kill -9 %d", pid), wait = FALSE)
  expect_error(update(remote, 3e5), "worker", class = "cetastat_error_worker")
  expect_identical(quick_draws(remote, backend = "threads"), quick_draws(threaded))
})

test_that("hard data give finite draws", {
  rows <- sandlance[1:60, ]
  cases <- list(
    "all zeros" = transform(rows, sl = 0, whales = 0),
    "no zeros" = transform(rows, sl = sl + 1, whales = whales + 3),
    "one level" = transform(rows, site = "a", year = 1, season = "fall"),
    "a level of zeros" = transform(rows, sl = ifelse(block == "N", 0, sl + 1)),
    "near a million" = transform(rows, sl = 1e6 + 1000 * sl, whales = 999000 * (whales > 0)),
    "wildly uneven" = transform(rows, sl = 10^(seq_along(sl) %% 10) - 1),
    "a covariate in the millions" = transform(rows, depth = 5e6 + 1e4 * depth),
    "one count" = transform(rows, sl = c(3, rep(NA, 59)))
  )
  formulas <- list(sl ~ block + depth + (1 | site) + (1 | year), whales ~ latent(sl) + (1 | site))
  for (case in names(cases)) {
    for (family in c("poisson", "negbin")) {
      for (priors in list(list(), silva_priors())) {
        model <- suppressWarnings(
          quick_model(formulas, cases[[case]], ~season, family, priors, n.adapt = 200)
        )
        expect_true(all(is.finite(quick_draws(model, 200))), label = paste(case, family))
      }
    }
  }
  expect_true(all(is.finite(quick_draws(quick_model(y ~ 1, data.frame(y = 2))))))
})

test_that("random formulas and data give finite draws or a classed error", {
  set.seed(1)
  terms <- c(
    "0", "x", "f", "g", "x:f", "f * g", "poly(x, 2)", "offset(log(effort))", "(1 | g)", "(1 | h)",
    "(1 | f:h)", "(1 | g/h)", "(1 | gr(g:h, by = g))"
  )
  fitted <- 0
  for (trial in 1:150) {
    n <- sample(c(1, 3, 12, 40), 1, prob = c(1, 1, 4, 6))
    counts <- function() replace(rnbinom(n, 0.5, mu = 10^runif(1, -1, 5)), runif(n) < 0.1, NA)
    rows <- data.frame(
      x = rnorm(n) * 10^runif(1, -6, 6), f = sample(letters[1:2], n, TRUE), effort = rexp(n),
      g = sample(letters[1:3], n, TRUE), h = sample(6, n, TRUE), a = counts(), b = counts(),
      c = counts()
    )
    formulas <- lapply(seq_len(sample(3, 1)), function(r) {
      prey <- sprintf("latent(%s)", letters[seq_len(r - 1)][runif(r - 1) < 0.7])
      reformulate(c("1", sample(terms, sample(0:4, 1)), prey), letters[r])
    })
    availability <- sample(list(NULL, ~1, ~f, ~ x + f), 1)[[1]]
    family <- sample(c("poisson", "negbin"), 1)
    result <- tryCatch(
      suppressWarnings(
        quick_draws(
          quick_model(formulas, rows, availability, family, n.adapt = sample(c(0, 40), 1))
        ),
        "cetastat_warning"
      ),
      cetastat_error = function(error) NULL
    )
    expect_true(all(is.finite(result)))
    fitted <- fitted + !is.null(result)
  }
  expect_gt(fitted, 90)
})

test_that("a model prints its formulas and lists its priors", {
  model <- quick_model(sl ~ depth + (1 | site), transform(sandlance, sl = replace(sl, 2, NA)))
  expect_output(print(model), "1 missing count\n2 chains at iteration 50")
  expect_match(summary(model)$prior[1], "margin of a joint default")
  expect_identical(as.data.frame(model)$parameter, colnames(quick_draws(model)))
})

test_that("bad settings are named", {
  expect_error(quick_model(n.chains = 0), "n.chains", class = "cetastat_error_argument")
  expect_error(quick_model(n.adapt = -1), "n.adapt", class = "cetastat_error_argument")
  expect_error(quick_model(threads = 0), "threads", class = "cetastat_error_argument")
  expect_error(quick_model(backend = "mpi"), "backend", class = "cetastat_error_argument")
  expect_error(zip_model(sl ~ 1), "data", class = "cetastat_error_argument")
  model <- quick_model()
  expect_error(update(model, niter = 10), "niter", class = "cetastat_error_argument")
  expect_identical(update(model, 10, progress.bar = "none")$iteration, 60)
})

test_that("a model gives its stems and its present values, as in rjags", {
  model <- quick_model(sl ~ depth)
  expect_identical(
    variable.names(model), paste0(c("beta", "lambda", "mu", "phi", "y", "z"), "_sl")
  )
  last <- unname(quick_draws(model)[40, ])
  expect_equal(coef(model, chain = 2), list(beta_sl = last[1:2], phi_sl = last[3]))
  expect_equal(coef(quick_model(sl ~ depth, inits = coef(model), n.adapt = 0)), coef(model))
  expect_error(coef(model, 3), "chain", class = "cetastat_error_argument")
})
