#' @section Options:
#' `cetastat.threads` is the default number of threads. Without it, cetastat uses the cores
#' available, and at most two under `R CMD check`.
#'
#' @section Limits:
#' A call whose draws, replicates, chains or surveys would not fit in memory is refused before it
#' makes any. On Linux that is the least that the machine, the container and the process have left.
#' Elsewhere it is taken to be 16 GB. The option `cetastat.max_bytes` sets another limit.
#'
#' A formula may have 2,000 terms as written, 5,000 once its interactions are expanded, and brackets
#' 50 deep.
#'
#' @section Conditions:
#' Every error inherits from `cetastat_error` and every warning from `cetastat_warning`. Each has a
#' narrower class as well, such as `cetastat_error_column` or `cetastat_warning_convergence`.
#'
#' A result may be edited, but a function that needs what was lost will stop: with
#' `cetastat_error_damaged`, which names the part, or with `cetastat_error_unexpected`, which has
#' R's own error as its `parent`. A model is then left as it was. An edit that leaves a result
#' usable, such as another value for an estimate, is not detected.
#'
#' @keywords internal
#' @importFrom coda mcmc.list
#' @importFrom Rcpp sourceCpp
#' @importFrom RcppParallel RcppParallelLibs
#' @importFrom rlang .data %||% caller_arg caller_env
#' @useDynLib cetastat, .registration = TRUE
"_PACKAGE"
