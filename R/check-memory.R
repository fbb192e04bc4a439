#' Refuse a result that would not fit in memory, before any of it is made
#'
#' The limit is half of what is available, because most uses of a large result copy it once.
#'
#' @param bytes (`numeric(1)`) The size of the result.
#' @param what,hint (`character(1)`) Plain text for the result, and on how to make it smaller.
#' @noRd
check_memory <- function(bytes, what, hint) {
  limit <- getOption("cetastat.max_bytes") %||% if (bytes > 1e8) available_memory() / 2 else Inf
  check_argument(
    is.numeric(limit) && isTRUE(limit > 0), limit, "a positive number", "cetastat.max_bytes"
  )
  if (bytes > limit) {
    stop_cetastat(c(
      "{what} need {format_number(bytes / 1e9)} GB of memory.",
      x = "The limit is {format_number(limit / 1e9)} GB (option {.code cetastat.max_bytes}).",
      i = "{hint}"
    ), "memory")
  }
}

#' Bytes that Linux has free, within any limit of the container; elsewhere a guess
#' @noRd
available_memory <- function() {
  read_number <- function(file, pattern) {
    lines <- if (file.access(file, 4) == 0) grep(pattern, readLines(file), value = TRUE)
    as.numeric(gsub("[^0-9]", "", lines))
  }
  known <- c(
    1024 * read_number("/proc/meminfo", "^MemAvailable"),
    read_number("/sys/fs/cgroup/memory.max", "^[0-9]")
  )
  if (length(known) > 0) min(known) else 16e9
}
