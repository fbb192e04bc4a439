#' Refuse a result that would not fit in memory, before any of it is made
#'
#' The limit is half of what is available, because most uses of a large result copy it once.
#'
#' @param bytes (`numeric(1)`) The size of the result.
#' @param what,hint (`character(1)`) Plain text for the result, and on how to make it smaller.
#' @param share (`numeric(1)`) The share of the available memory that it may take.
#' @noRd
check_memory <- function(bytes, what, hint, share = 0.5) {
  limit <- memory_limit(bytes, share)
  if (bytes > limit) {
    stop_cetastat(c(
      "{what} need {format_number(bytes / 1e9)} GB of memory.",
      x = "The limit is {format_number(limit / 1e9)} GB (option {.code cetastat.max_bytes}).",
      i = "{hint}"
    ), "memory")
  }
}

#' Refuse work whose peak, with every copy counted, would not fit in memory
#' @param bytes (`numeric(1)`) The peak. `bench/limits.R` holds these estimates against the truth.
#' @inheritParams check_memory
#' @noRd
check_peak_memory <- function(bytes, what, hint) {
  check_memory(bytes, what, hint, share = 1)
}

#' The most bytes that one call may take. The system is not asked about a small request.
#' @inheritParams check_memory
#' @noRd
memory_limit <- function(bytes, share = 1) {
  limit <- getOption("cetastat.max_bytes") %||% if (bytes > 3e7) share * available_memory() else Inf
  check_argument(
    is.numeric(limit) && isTRUE(limit > 0), limit, "a positive number", "cetastat.max_bytes"
  )
}

#' The bytes left under the tightest limit: the machine's, the container's, the process's or R's
#'
#' ps knows only the machine's. The next two are read from the files in which Linux gives them.
#'
#' @param root (`character(1)`) The folder that holds `proc` and `sys`.
#' @param machine (`numeric(1)` or `NULL`) The bytes that the machine has available.
#' @noRd
available_memory <- function(root = "", machine = machine_memory()) {
  proc <- function(file, pattern) read_number(file.path(root, "proc/self", file), pattern)
  process <- c(
    proc("limits", "^Max address space +[0-9]") - 1024 * proc("status", "^VmSize"),
    proc("limits", "^Max data size +[0-9]") - 1024 * proc("status", "^VmData")
  )
  max(min(machine, container_memory(root), process, 2^20 * mem.maxVSize(), na.rm = TRUE), 2)
}

machine_memory <- function() {
  if (ps::ps_is_supported()) ps::ps_system_memory()$avail
}

# What each control group that holds this process has left, in either version of their interface.
# Its usage includes cached files, which the system gives up when memory is needed.
container_memory <- function(root) {
  groups <- readable_lines(file.path(root, "proc/self/cgroup"))
  left_in <- function(pattern, mount, limit, used, cached) {
    path <- unlist(strsplit(sub(pattern, "", grep(pattern, groups, value = TRUE)), "/"))
    folders <- Reduce(file.path, path[nzchar(path)], file.path(root, mount), accumulate = TRUE)
    unlist(lapply(folders, function(folder) {
      number <- function(file, pattern = "^[0-9]") read_number(file.path(folder, file), pattern)
      number(limit) - sum(number(used)) + sum(number("memory.stat", cached))
    }))
  }
  c(
    left_in("^0::", "sys/fs/cgroup", "memory.max", "memory.current", "^(in)?active_file "),
    left_in(
      "^[0-9]+:[^:]*memory[^:]*:", "sys/fs/cgroup/memory", "memory.limit_in_bytes",
      "memory.usage_in_bytes", "^total_(in)?active_file "
    )
  )
}

# The first number on each line that matches.
read_number <- function(file, pattern) {
  lines <- grep(pattern, readable_lines(file), value = TRUE)
  as.numeric(sub("^[^0-9]*([0-9]+).*", "\\1", lines))
}

readable_lines <- function(file) {
  if (file.access(file, 4) == 0) readLines(file, warn = FALSE) else character()
}
