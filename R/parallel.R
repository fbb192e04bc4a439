#' Seeds, threads and clusters
#'
#' Random work gives the same result for any number of threads, and on any cluster.
#'
#' With `backend = "future"`, chains, blocks of bootstrap replicates and power scenarios go to
#' whatever [future::plan()] is set: local processes, a cluster, or a Slurm queue through
#' future.batchtools. Each worker needs this version of cetastat, and uses one thread. If a worker
#' dies, the call stops with an error and changes nothing.
#'
#' @param seed (`integer(1)` or `NULL`) With a seed, R's own random stream is left as it was.
#'   Without one, [set.seed()] governs.
#' @param threads (`integer(1)` or `NULL`) The number of threads. By default it is the option
#'   `cetastat.threads`, or else the number given to [RcppParallel::setThreadOptions()], or else the
#'   cores available.
#' @param backend (`character(1)`) `"threads"`, or `"future"` to use the current
#'   [future::plan()].
#' @name cetastat-parallel
NULL

resolve_seed <- function(seed) {
  if (is.null(seed)) {
    return(sample.int(.Machine$integer.max, 1))
  }
  check_integer(seed, min = -.Machine$integer.max)
}

resolve_threads <- function(threads) {
  arg <- if (is.null(threads)) "cetastat.threads" else "threads"
  threads <- threads %||% getOption("cetastat.threads")
  if (!is.null(threads)) {
    # Threads beyond the cores gain nothing, and each costs memory.
    return(min(check_integer(threads, arg = arg), max(256L, RcppParallel::defaultNumThreads())))
  }
  checking <- any(nzchar(Sys.getenv(c("_R_CHECK_LIMIT_CORES_", "_R_CHECK_PACKAGE_NAME_"))))
  # Where setThreadOptions() leaves its number. RcppParallel ignores anything else found there.
  asked <- suppressWarnings(as.integer(Sys.getenv("RCPP_PARALLEL_NUM_THREADS")))
  threads <- if (isTRUE(asked >= 1)) asked else RcppParallel::defaultNumThreads()
  as.integer(min(threads, if (checking) 2))
}

#' Evaluate code that uses R's generator under a seed, and put the user's stream back
#' @param seed (`integer(1)`) From `resolve_seed()`.
#' @param code (`expression`) The code.
#' @noRd
with_seed <- function(seed, code) {
  force(seed)
  saved <- globalenv()$.Random.seed
  on.exit(if (is.null(saved)) {
    rm(".Random.seed", envir = globalenv())
  } else {
    rlang::env_poke(globalenv(), ".Random.seed", saved)
  })
  set.seed(seed, kind = "Mersenne-Twister", normal.kind = "Inversion", sample.kind = "Rejection")
  code
}

#' A progress callback for `run_tasks()` in C++
#'
#' The bar is made at the first report, so work that ends within one round pays nothing for it.
#'
#' @param label (`character(1)`) What is being done.
#' @param frame (`environment`) The bar closes when this frame exits.
#' @noRd
progress_reporter <- function(label, frame = parent.frame()) {
  force(frame)
  bar <- NULL
  function(share) {
    bar <<- bar %||% cli::cli_progress_bar(label, total = 1000, .envir = frame)
    cli::cli_progress_update(set = floor(999 * share), id = bar, .envir = frame)
  }
}

#' Run tasks on threads or on the current future plan
#'
#' @param tasks (`list` or `vector`) Plain data, one element a task, each naming its own stream.
#' @param run (`function`) A function of this package, `run(tasks, ..., threads, progress)`, that
#'   returns a list with one element for each task it is given.
#' @param ... (`any`) Plain data that all tasks share.
#' @param label (`character(1)`) The name of the progress bar.
#' @inheritParams cetastat-parallel
#' @noRd
map_tasks <- function(tasks, run, ..., threads, backend, label) {
  check_choice(backend, c("threads", "future"))
  threads <- resolve_threads(threads)
  progress <- progress_reporter(label)
  if (backend == "threads") {
    return(run(tasks, ..., threads = threads, progress = progress))
  }
  check_installed("future", 'use backend = "future"')
  n_chunks <- min(length(tasks), future::nbrOfWorkers())
  chunks <- split(tasks, ceiling(seq_along(tasks) * n_chunks / length(tasks)))
  shared <- list(..., threads = 1L, progress = NULL)
  tryCatch(
    collect_futures(lapply(chunks, launch_future, run, shared), progress),
    FutureError = function(error) {
      stop_cetastat(c(
        "A worker of the future plan failed before it returned its results.",
        i = "Nothing was changed. Set {.fn future::plan} again, then repeat the call."
      ), "worker", parent = error)
    }
  )
}

launch_future <- function(chunk, run, shared) {
  future::future(
    quote(do.call(run, arguments)),
    substitute = FALSE, envir = baseenv(), packages = "cetastat",
    globals = list(run = run, arguments = c(list(chunk), shared))
  )
}

# Results are taken as they come, so that a failure is known at once and the rest can be cancelled.
collect_futures <- function(futures, progress) {
  results <- vector("list", length(futures))
  pending <- seq_along(futures)
  on.exit(for (i in pending) try(future::cancel(futures[[i]]), silent = TRUE))
  while (length(pending) > 0) {
    for (i in pending[vapply(futures[pending], future::resolved, NA)]) {
      pending <- setdiff(pending, i)
      results[[i]] <- future::value(futures[[i]])
    }
    progress(1 - length(pending) / length(futures))
    if (length(pending) > 0) Sys.sleep(0.02)
  }
  do.call(c, results)
}
