#' @section Where to start:
#' `vignette("cetastat")` goes from field files to a verdict, a rule and a report. The [glossary]
#' explains the terms, and [blocks] says what to do when a check fails.
#'
#' @section Options:
#' `cetastat.threads` is the default number of threads. Without it, cetastat uses the cores
#' available, and at most two under `R CMD check`.
#'
#' @section Limits:
#' A call whose draws, replicates, chains or surveys would not fit in memory is refused before any
#' work is done. On Linux, macOS and Windows, the limit comes from the memory that is available. On
#' Linux, that counts cached files as free, and allows for any cap on the container or the process.
#' Other systems have no limit but R's own. To set your own, use the option `cetastat.max_bytes`.
#'
#' A formula may have 2,000 terms as written, 5,000 once its interactions are expanded, and brackets
#' 50 deep.
#'
#' @section Cautions:
#' A caution is something that you must know before you act on a result. It is raised once. The
#' result then keeps it, shows it when printed or reported, and hands it on to every result that is
#' built on that one. A caution has one of four severities:
#'
#' - A **note** is worth knowing, and comes as a message. The other three come as warnings.
#' - A **doubt** says that the answer may be off, but only slightly or on the safe side.
#' - A **block on a rule** says that the rule's cut may be too large, so it is not called enough.
#' - A **block** says that abundance may be too high or deaths too low. [assess_stock()] then never
#'   finds the stock within its limit, though it may still find that deaths exceed it.
#'
#' The cautions in a result that an earlier release saved are given a severity when it is opened.
#' Any advice in them that names code is left out of a report.
#'
#' @section Conditions:
#' The package's errors inherit from `cetastat_error`, its warnings from `cetastat_warning` and its
#' notes from `cetastat_message`. Each has a narrower class as well, such as `cetastat_error_column`
#' or `cetastat_warning_convergence`. An error of R's own, such as an object that is not found,
#' reaches you as it is.
#'
#' You may edit a result. If you remove a part that another analysis needs, or change its type, that
#' analysis stops with a `cetastat_error_damaged`, which names the part. Deeper damage may give one
#' of R's own errors instead. An edit that leaves a result usable, such as another value for an
#' estimate, is not detected.
#'
#' @keywords internal
#' @importFrom coda mcmc.list
#' @importFrom Rcpp sourceCpp
#' @importFrom RcppParallel RcppParallelLibs
#' @importFrom rlang .data %||% caller_arg caller_env
#' @useDynLib cetastat, .registration = TRUE
"_PACKAGE"
