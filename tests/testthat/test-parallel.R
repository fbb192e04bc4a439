test_that("without a seed, set.seed() governs", {
  drawn <- withr::with_seed(1, c(resolve_seed(NULL), resolve_seed(NULL)))
  expect_identical(withr::with_seed(1, resolve_seed(NULL)), drawn[1])
  expect_false(drawn[1] == drawn[2])
  expect_identical(resolve_seed(-3), -3L)
  expect_error(resolve_seed(0.5), "`seed`", class = "cetastat_error_argument")
})

test_that("a seed gives the same draws under any generator, and leaves the stream as it was", {
  expected <- withr::with_seed(5, stats::rnorm(2))
  withr::local_seed(1, .rng_kind = "Wichmann-Hill")
  before <- .Random.seed
  expect_identical(with_seed(5L, stats::rnorm(2)), expected)
  expect_error(with_seed(5L, stop("interrupted")), "interrupted")
  expect_identical(.Random.seed, before)
})

test_that("a seed starts no stream where there was none", {
  withr::local_seed(1)
  rm(".Random.seed", envir = globalenv())
  with_seed(5L, stats::runif(1))
  expect_false(exists(".Random.seed", globalenv()))
})

test_that("threads come from the argument, the option or the cores, in that order", {
  withr::local_options(cetastat.threads = 5)
  expect_identical(c(resolve_threads(3), resolve_threads(NULL)), c(3L, 5L))
  expect_error(resolve_threads(0), "`threads`", class = "cetastat_error_argument")
  withr::local_options(cetastat.threads = "all")
  expect_error(resolve_threads(NULL), "cetastat.threads", class = "cetastat_error_argument")
  withr::local_options(cetastat.threads = NULL)
  withr::local_envvar("_R_CHECK_LIMIT_CORES_" = "TRUE")
  expect_true(resolve_threads(NULL) %in% 1:2)
})

test_that("a progress bar appears at the first report, and closes with its frame", {
  n_bars <- function() cli::cli_progress_num()
  before <- n_bars()
  work <- function() {
    report <- progress_reporter("Working")
    idle <- n_bars()
    report(0.5)
    report(1)
    c(idle, n_bars())
  }
  expect_identical(c(suppressMessages(work()), n_bars()) - before, c(0L, 1L, 0L))
})

test_that("tasks come back in order from either back end", {
  scale_tasks <- function(tasks, by, threads, progress) as.list(tasks * by)
  environment(scale_tasks) <- baseenv()
  run <- function(tasks, backend) {
    map_tasks(tasks, scale_tasks, by = 2, threads = 1, backend = backend, label = "Scaling")
  }
  expect_identical(run(1:5, "threads"), as.list(2 * 1:5))
  expect_error(run(1:5, "mpi"), "`backend`", class = "cetastat_error_argument")
  local_cluster_plan()
  for (n in c(1, 5)) expect_identical(run(seq_len(n), "future"), as.list(2 * seq_len(n)))
})

test_that("a worker that dies is an error that says what to do", {
  local_cluster_plan()
  die <- function(...) quit("no")
  environment(die) <- baseenv()
  expect_error(
    map_tasks(1:2, die, threads = 1, backend = "future", label = "Dying"), "future::plan",
    class = "cetastat_error_worker"
  )
})

test_that("RcppParallel's thread option is followed, unless ours is set", {
  withr::local_envvar(RCPP_PARALLEL_NUM_THREADS = NA)
  withr::local_options(cetastat.threads = NULL)
  usual <- resolve_threads(NULL)
  RcppParallel::setThreadOptions(1)
  expect_identical(c(resolve_threads(NULL), resolve_threads(2)), 1:2)
  withr::with_options(list(cetastat.threads = 2), expect_identical(resolve_threads(NULL), 2L))
  RcppParallel::setThreadOptions("auto")
  expect_identical(resolve_threads(NULL), usual)
})
