# For each argument that sets a size: the guard's estimate of peak memory over the true peak, and
# the longest wait for an interrupt, in CPU seconds. Linux only.
# Usage: Rscript bench/limits.R [regex]
library(cetastat)
options(cetastat.threads = 1, cli.progress_show_after = Inf, warn = -1)

fit <- zip_fit(whales ~ block + (1 | site), sandlance, n.iter = 100, check = FALSE, seed = 1)
detection <- fit_detection(porpoise$survey, truncation = 1.5)
gear <- gear_density(simulated_gear, bandwidth = 20)
work <- expression(
  n.chains = zip_model(whales ~ block + (1 | site), sandlance, n.chains = 2e4, n.adapt = 0),
  n.iter = zip_fit(whales ~ block, sandlance, n.chains = 1, n.iter = 1e6),
  nsim = simulate(fit, 3e5),
  nsim_one_row = simulate(fit, 2e6, newdata = sandlance[1, ]),
  n_boot_distance = bootstrap_abundance(detection, n_boot = 5e5),
  n_boot_interviews = extrapolate_interviews(
    minke ~ region, simulated_interviews, scottish_districts, "bootstrap",
    n_boot = 4e6
  ),
  n_draws = mortality(c(estimate = 40, cv = 0.3), 10, 0.5, 695, cv = 0.5, n_draws = 5e6),
  runs = scar_power(100, 10, 0.97, 1.082, 4469, 0.273, 0.114, runs = 2e6),
  scenarios = scar_power(1:100, 1:10, 0.97, 1.082, 4469, 0.273, 0.114,
    reduction = 1:30 / 30, runs = 10
  ),
  grid = as.data.frame(gear, n = 1000)
)
work <- work[grep(c(commandArgs(TRUE), "")[1], names(work))]

status_bytes <- function(field) {
  1024 * as.numeric(gsub("\\D", "", grep(field, readLines("/proc/self/status"), value = TRUE)))
}

cpu_seconds <- function(pid) {
  sum(as.numeric(scan(sprintf("/proc/%d/stat", pid), "", quiet = TRUE)[14:15])) / 100
}

# A refusal states the guard's estimate.
estimate_bytes <- function(code) {
  saved <- options(cetastat.max_bytes = 1e7)
  on.exit(options(saved))
  text <- tryCatch(is.null(eval(code)), cetastat_error_memory = conditionMessage)
  if (is.character(text)) 1e9 * as.numeric(sub(".*need ([0-9.]+) GB.*", "\\1", text)) else NA
}

measure <- function(code) {
  parallel::mccollect(parallel::mcparallel({
    before <- status_bytes("VmRSS")
    cpu <- sum(system.time(eval(code))[1:2])
    c(cpu = cpu, peak = status_bytes("VmHWM") - before)
  }))[[1]]
}

# The CPU time that a forked process uses between a SIGINT and its answer.
interrupt_wait <- function(after, code) {
  job <- parallel::mcparallel({
    tryCatch(repeat eval(code), interrupt = identity)
    cpu_seconds(Sys.getpid())
  })
  while ((sent <- cpu_seconds(job$pid)) < after) Sys.sleep(0.02)
  tools::pskill(job$pid, tools::SIGINT)
  parallel::mccollect(job)[[1]] - sent
}

for (name in names(work)) {
  used <- measure(work[[name]])
  waits <- vapply(c(0.2, 0.6, 0.85) * used[["cpu"]], interrupt_wait, 0, work[[name]])
  cat(sprintf(
    "%-18s %5.1f s %5.0f MB  estimate/peak %4.2f  longest wait %.2f s\n", name, used[["cpu"]],
    used[["peak"]] / 1e6, estimate_bytes(work[[name]]) / used[["peak"]], max(waits)
  ))
}
