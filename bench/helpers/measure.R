# How every benchmark measures time and memory.

cpu_seconds <- function(code) sum(system.time(code)[c("user.self", "sys.self")])

# The mean CPU time of a call that is too quick to time once.
seconds_a_call <- function(run, for_at_least = 1) {
  calls <- 0
  used <- 0
  while (used < for_at_least) {
    batch <- max(calls, 1)
    used <- used + cpu_seconds(for (i in seq_len(batch)) run())
    calls <- calls + batch
  }
  used / calls
}

# The most memory that this process has held, or NA where the system does not say.
peak_mb <- function() {
  status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
  as.numeric(gsub("\\D", "", grep("^VmHWM", status, value = TRUE)))[1] / 1024
}

quietly <- function(code) {
  utils::capture.output(result <- suppressWarnings(suppressMessages(code)))
  result
}
