#' Active vessels from employment figures
#'
#' Registers count vessels that never put to sea. This estimates the share that do from the number
#' of people regularly employed in each district, as MacLennan et al. did.
#'
#' The jobs predicted for a district are its registered vessels times their usual crew, summed over
#' all classes of vessel, whether they set creels or not. The proportion active is the jobs
#' reported over the jobs predicted, and at most 1. It is applied to the registered creel vessels.
#'
#' @param fleet (`data.frame`) One row a district, with the columns named by the other arguments.
#' @param crew (`numeric`) The mean crew of each class of vessel, named by the column of `fleet`
#'   that counts the class. Three unnamed numbers replace the defaults, which are Scottish.
#' @param jobs (`character(1)`) The column of people regularly employed.
#' @param creel (`character`) The column of registered creel vessels, or several to add up.
#' @param district (`character(1)`) The column that names the district.
#' @return A data frame of class `active_vessels`, with a row a district and a last row `"Total"`:
#'   `label`, the district's column and any others of `fleet` that were not used (such as a
#'   region), `registered`, `jobs`, `predicted_jobs`, `proportion` and `vessels`. It can be the
#'   `fleet` of [extrapolate_interviews()] as it is. `summary()` gives the totals, with the pooled
#'   and the median proportion. `plot()` shows predicted against reported jobs.
#' @inherit scottish_districts references
#' @family entanglement
#' @examples
#' # Made-up figures: the paper does not print its job counts.
#' fleet <- data.frame(
#'   district = c("Inner", "Outer", "Sound"), jobs = c(150, 250, 60), creel = c(80, 80, 35),
#'   under10m = c(100, 100, 45), shellfish_over10m = c(10, 10, 4), demersal_over10m = c(5, 5, 2)
#' )
#' active <- active_vessels(fleet)
#' active
#' plot(active)
#' @export
active_vessels <- function(fleet,
                           crew = c(under10m = 1.5, shellfish_over10m = 3, demersal_over10m = 4.7),
                           jobs = "jobs", creel = "creel", district = "district") {
  crew <- named_crews(crew)
  check_string(jobs)
  check_string(district)
  check_strings(creel)
  counted <- c(names(crew), jobs, creel)
  inputs <- list(fleet)
  fleet <- as_table(fleet, c(district, counted), strict = FALSE)
  label <- as_strata(fleet, district, "fleet")
  check_rows(duplicated(label), label, district, "name each district once")
  counts <- function(columns) {
    do.call(cbind, lapply(columns, function(name) as_numbers(fleet[[name]], name, min = 0)))
  }
  classes <- counts(names(crew))
  table <- data.frame(
    registered = rowSums(counts(creel)), jobs = counts(jobs)[, 1],
    predicted_jobs = drop(classes %*% crew)
  )
  check_staffing(table, rowSums(classes), label)
  table$proportion <- pmin(1, table$jobs / table$predicted_jobs)
  table$vessels <- table$proportion * table$registered

  total <- as.list(colSums(table))
  total$proportion <- if (total$registered > 0) total$vessels / total$registered else NA_real_
  kept <- fleet[c(seq_along(label), NA), !names(fleet) %in% c(counted, "label", names(table)),
    drop = FALSE
  ]
  new_entanglement_table(
    cbind(label = c(as.character(label), "Total"), kept, rbind(table, total)), "active_vessels",
    heading = "Active creel vessels, from jobs reported over jobs predicted",
    call = match.call(), crew = crew, from = inputs
  )
}

#' @export
summary.active_vessels <- function(object, ...) {
  districts <- object[object$label != "Total", ]
  data.frame(
    districts = nrow(districts), registered = sum(districts$registered),
    vessels = sum(districts$vessels),
    pooled_proportion = sum(districts$vessels) / sum(districts$registered),
    median_proportion = stats::median(districts$proportion)
  )
}

named_crews <- function(crew) {
  check_number(crew, above = 0, scalar = FALSE)
  defaults <- eval(formals(active_vessels)$crew)
  if (is.null(names(crew)) && length(crew) == length(defaults)) names(crew) <- names(defaults)
  check_argument(
    rlang::is_named(crew) && !anyDuplicated(names(crew)), crew,
    "named by the columns that count each class of vessel, each once"
  )
}

check_staffing <- function(table, all_classes, label) {
  refuse <- function(bad, fault, hint) {
    if (any(bad)) {
      stop_cetastat(
        c("{.arg fleet} has {fault} in {format_some_labels(label[bad])}.", i = "{hint}"), "value"
      )
    }
  }
  refuse(
    table$predicted_jobs == 0, "predicted jobs of 0",
    "There are no vessels to staff: leave the district out."
  )
  refuse(
    table$registered > all_classes * (1 + 1e-9), "more creel vessels than vessels of all classes",
    "The classes named by `crew` must count every vessel, creel or not."
  )
}
