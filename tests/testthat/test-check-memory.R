test_that("the memory that is left is the least under any limit", {
  root <- withr::local_tempdir()
  put <- function(file, ...) {
    dir.create(dirname(file.path(root, file)), showWarnings = FALSE, recursive = TRUE)
    writeLines(c(...), file.path(root, file))
  }
  left <- function() available_memory(root, machine = 8e9)
  expect_equal(left(), 8e9)
  expect_equal(available_memory(root, machine = NULL), 2^20 * mem.maxVSize())
  put("proc/self/status", "VmSize:\t  1000 kB", "VmData:\t  500 kB")
  put("proc/self/limits", "Max address space   unlimited   unlimited   bytes")
  put("sys/fs/cgroup/memory.max", "max")
  expect_equal(left(), 8e9)

  put("proc/self/cgroup", "4:cpu,memory:/batch/job", "0::/batch/job")
  put("sys/fs/cgroup/batch/job/memory.max", "max")
  put("sys/fs/cgroup/batch/memory.max", "4000000000")
  put("sys/fs/cgroup/batch/memory.current", "1000000000")
  put("sys/fs/cgroup/batch/memory.stat", "active_file 300000000", "inactive_file 500000000")
  expect_equal(left(), 3.8e9)

  put("sys/fs/cgroup/memory/batch/job/memory.limit_in_bytes", "3000000000")
  put("sys/fs/cgroup/memory/batch/job/memory.usage_in_bytes", "200000000")
  expect_equal(left(), 2.8e9)
  put("sys/fs/cgroup/memory/batch/job/memory.stat", "active_file 7", "total_active_file 100000000")
  expect_equal(left(), 2.9e9)

  put("proc/self/limits", "Max address space   2000000000   unlimited   bytes")
  expect_equal(left(), 2e9 - 1024e3)
  put("proc/self/limits", "Max data size   1000000000   3000000000   bytes")
  expect_equal(left(), 1e9 - 512e3)
})

test_that("the machine's free memory is a limit", {
  skip_if_not(ps::ps_is_supported())
  expect_lt(available_memory(withr::local_tempdir()), ps::ps_system_memory()$total)
})

test_that("a process under a limit of its own refuses what would pass it", {
  skip_on_cran()
  skip_on_os(c("windows", "mac", "solaris"))
  # A sanitizer reserves more addresses than any limit would allow.
  skip_if(nzchar(Sys.getenv("ASAN_OPTIONS")), "under a sanitizer")
  code <- paste(
    "tryCatch(cetastat::mortality(9, 1, 1, 99, 0, detected = 1, n_draws = 1e7),",
    "cetastat_error_memory = function(error) cat('refused'))"
  )
  rscript <- file.path(R.home("bin"), "Rscript")
  command <- paste("ulimit -v 2000000;", shQuote(rscript), "-e", shQuote(code))
  withr::local_envvar(OPENBLAS_NUM_THREADS = 1, R_TESTS = "")
  expect_identical(system(command, intern = TRUE), "refused")
})
