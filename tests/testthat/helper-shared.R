# The path of a file among the real data and reference values, which are not part of the package.
# They are in the folder that CETASTAT_SHARED names, or else in `shared` beside the checkout.
shared_file <- function(...) {
  folder <- Sys.getenv("CETASTAT_SHARED", test_path("..", "..", "..", "shared"))
  skip_if_not(dir.exists(folder), "the shared folder is absent")
  file.path(folder, ...)
}

shared_csv <- function(...) {
  utils::read.csv(shared_file(...))
}

# Runs the rest of the calling test with a future plan of two R processes on this machine.
local_cluster_plan <- function(frame = parent.frame()) {
  skip_on_cran()
  skip_if_not_installed("future")
  cluster <- parallel::makePSOCKcluster(2)
  workers <- unlist(parallel::clusterCall(cluster, Sys.getpid))
  previous <- future::plan(future::cluster, workers = cluster)
  withr::defer(envir = frame, {
    future::plan(previous)
    for (i in seq_along(cluster)) try(parallel::stopCluster(cluster[i]), silent = TRUE)
    tools::pskill(workers) # one may still be at work that was given up
  })
  invisible(cluster)
}

# Every position that a ggplot draws, in the units of its axes.
plotted_values <- function(plot) {
  built <- ggplot2::ggplot_build(plot)
  unlist(lapply(c("x", "y"), function(axis) {
    scale <- built$layout[[paste0("panel_scales_", axis)]][[1]]
    columns <- paste0(axis, c("", "min", "max", "end", "intercept"))
    values <- unlist(lapply(built$data, function(layer) layer[names(layer) %in% columns]))
    if (is.null(scale) || scale$is_discrete()) values else as.numeric(scale$trans$inverse(values))
  }), use.names = FALSE)
}

# A plot draws in silence, is not empty, and has each of the numbers that it `shows`.
expect_draws <- function(plot, shows = numeric()) {
  expect_s3_class(plot, "ggplot")
  withr::local_pdf(NULL)
  expect_silent(print(plot))
  values <- plotted_values(plot)
  expect_true(any(is.finite(values)))
  is_shown <- function(x) any(abs(values - x) <= 1e-6 * abs(x) + 1e-12, na.rm = TRUE)
  expect_identical(Filter(Negate(is_shown), as.numeric(unlist(shows))), numeric())
}

without_remarks <- function(code) {
  withCallingHandlers(code,
    cetastat_warning = function(warning) invokeRestart("muffleWarning"),
    cetastat_message = function(message) invokeRestart("muffleMessage")
  )
}

quietly <- function(code) {
  utils::capture.output(result <- suppressWarnings(suppressMessages(code)))
  result
}

# The result, or NULL after an error of ours. Any other error or warning fails the test.
result_or_null <- function(code) {
  tryCatch(without_remarks(code), cetastat_error = function(error) NULL, warning = function(other) {
    stop("A warning that is not ours: ", conditionMessage(other))
  })
}

with_cells <- function(table, column, rows, value) {
  table[[column]][rows] <- value
  table
}

# An error of one of our kinds, whose message matches wherever its lines were broken.
expect_refusal <- function(code, kind, message, fixed = FALSE) {
  error <- expect_error(code, class = paste0("cetastat_error_", kind))
  expect_match(gsub("\\s+", " ", cli::ansi_strip(conditionMessage(error))), message, fixed = fixed)
}

expect_stop <- function(code, kind, text) {
  expect_refusal(code, kind, text, fixed = TRUE)
}

# Replaces one of the package's functions until the test ends.
local_stand_in <- function(name, stand_in, frame = parent.frame()) {
  namespace <- asNamespace("cetastat")
  rlang::env_binding_unlock(namespace, name)
  withr::defer(rlang::env_binding_lock(namespace, name), frame)
  rlang::local_bindings(!!name := stand_in, .env = namespace, .frame = frame)
}
