#' @section Options:
#' `cetastat.threads` is the default number of threads. Without it, cetastat uses the cores
#' available, and at most two under `R CMD check`.
#'
#' @section Limits:
#' A call whose draws, replicates, chains or surveys would not fit in memory is refused before it
#' makes any. The limit is the memory that the machine has available, on Linux, macOS and Windows.
#' On Linux it is less if the container or the process has less left, and cached files count as
#' free. Other systems have no limit but R's own. The option `cetastat.max_bytes` sets another.
#'
#' A formula may have 2,000 terms as written, 5,000 once its interactions are expanded, and brackets
#' 50 deep.
#'
#' @section Cautions:
#' A caution is something that you must know before you act on a result. It is raised once. The
#' result then keeps it, shows it when printed or reported, and hands it on to every result that is
#' built on that one. A caution has one of four severities:
#'
#' - A **note** is worth knowing, and is no R warning.
#' - A **doubt** says that the answer may be off, but slightly or towards caution.
#' - A **block on a rule** says that the rule's cut may be too large, so it is not called enough.
#' - A **block** says that abundance may be too high or deaths too low. [assess_stock()] then never
#'   finds the stock within its limit, though it may still find that deaths exceed it.
#'
#' The cautions in a result that an earlier release saved keep their words, and are given a severity
#' when it is opened.
#'
#' @section Conditions:
#' The package's errors inherit from `cetastat_error`, its warnings from `cetastat_warning` and its
#' notes from `cetastat_message`. Each has a narrower class as well, such as `cetastat_error_column`
#' or `cetastat_warning_convergence`. An error of R's own, such as an object that is not found,
#' reaches you as it is.
#'
#' A result may be edited. If you pass one to another analysis after a part that is needed has been
#' removed or given another type, the error is a `cetastat_error_damaged`, which names the part.
#' Deeper damage may give one of R's own errors instead. An edit that leaves a result usable, such
#' as another value for an estimate, is not detected.
#'
#' @keywords internal
#' @importFrom coda mcmc.list
#' @importFrom Rcpp sourceCpp
#' @importFrom RcppParallel RcppParallelLibs
#' @importFrom rlang .data %||% caller_arg caller_env
#' @useDynLib cetastat, .registration = TRUE
"_PACKAGE"
