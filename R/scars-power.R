#' Power of photo monitoring to detect a cut in entanglement
#'
#' Whales are photographed every year from a population whose scars follow [project_scars()]. The
#' power is the chance that a logistic regression of scar on year finds a trend (Derville et al.).
#' Every value of each vector argument is paired with every value of the others.
#'
#' @section One run:
#' 1. `n` whales are drawn without replacement in each year, year 0 too: `years = 5` means six
#'    samples.
#' 2. The share `resight` of the pooled whales is dropped at random, for whales seen twice.
#' 3. The run detects a trend if the slope's two-sided Wald p-value is at most `alpha`, whatever its
#'    sign.
#' 4. A sample with no finite slope counts as a run that detects nothing. That is when no whale is
#'    scarred, or all are, or one year parts the scarred whales from the rest.
#'
#' The test ignores that the population is finite. So with `reduction = 0` the power is near `alpha`
#' for small samples, and falls below it as they take in more of the population.
#'
#' @section Chance births and deaths:
#' In a small stock, prevalence wanders from its projection, and that costs power. With
#' `stochastic = TRUE` each run has a stock of its own: deaths and new scars are binomial, and
#' births are Poisson. In a year with fewer whales than the sample, all are taken. A stock that is
#' to pass ten million whales follows its projection.
#'
#' By default that is done for stocks of under 4,000 whales. A larger one follows its projection, as
#' in the paper, unless that would overstate the power of a feasible study by more than about 0.01.
#'
#' @section Studies that cannot be done:
#' Step 2 leaves `distinct` different whales. If that is more than the whales of year 0 and their
#' calves, `feasible` is `FALSE`, with a warning. That cannot happen with the default `resight`,
#' whose power holds if a whale counts in every year that it is photographed. A rate that you give
#' may be well below that of chance in a small stock, and a message then says so.
#'
#' @section The exact method:
#' It leaves out chance births and deaths, and so overstates the power in a small stock.
#' It adds up the probability of every sample in which the test finds a trend, so it has no Monte
#' Carlo error. Its one approximation is in step 2, where each year loses its fair share of whales,
#' not a random number. In the paper's scenarios that moves the power by under 0.004. It can matter
#' more with only a few whales a year.
#'
#' @param n (`numeric` or `list`) The whales photographed each year. For effort that varies, a list
#'   of schedules, each with one number for every year from 0 to the largest of `years`. A schedule
#'   may have years with none.
#' @param years (`numeric`) The years of monitoring after the cut, at most 1,000.
#' @param resight (`numeric`, `resight_rate` or `NULL`) The share of sightings that repeat a whale,
#'   or a result of [resight_rate()]. `NULL` takes the share that each study would have in this
#'   stock if whales were photographed at random. The result's column is then `NA`.
#' @param alpha (`numeric`) The significance level.
#' @param method (`character(1)`) `"simulate"` or `"exact"`.
#' @param runs (`numeric(1)`) The number of simulated runs for each scenario.
#' @param stochastic (`logical(1)` or `NULL`) Whether births, deaths and new scars come by chance.
#'   `NULL` means that they do wherever it matters, as below, unless `method` is `"exact"`.
#' @inheritParams project_scars
#' @inheritParams cetastat-parallel
#' @return A data frame of class `scar_power`, with a row for each scenario: its arguments, `power`,
#'   `mc_se` (the Monte Carlo standard error), `stochastic`, `distinct` and `feasible`. With
#'   schedules, `effort` names each one and `n` is its yearly mean. If `prevalence` or `resight` is
#'   a result, `power` is for its estimate, and `power_cautious` for the lower limit of prevalence
#'   and the upper limit of the resight rate. It also takes the upper limit of an estimated
#'   `survival`, and the lower limit of `growth`. See [plot.scar_power()] for curves and a summary.
#' @family scar power
#' @examples
#' # The paper's humpbacks, off Oregon
#' scar_power(
#'   n = 165, years = 5, survival = 0.97, growth = 1.082, population = 4469, prevalence = 0.273,
#'   resight = 0.114, seed = 1
#' )
#'
#' # A rule that only halves entanglement is much harder to see
#' scar_power(165, 5, 0.97, 1.082, 4469, 0.273, reduction = c(1, 0.5, 0), method = "exact")
#'
#' # The same 600 whales, spread evenly or put at the two ends
#' schedules <- list(even = rep(100, 6), ends = c(300, 0, 0, 0, 0, 300))
#' scar_power(schedules, 5, 0.97, 1.082, 4469, 0.273, method = "exact")
#' @export
scar_power <- function(n, years, survival, growth, population, prevalence,
                       resight = NULL, alpha = 0.05, reduction = 1, method = "simulate",
                       runs = 3000, seed = NULL, threads = NULL, backend = "threads",
                       stochastic = NULL) {
  stop_if_missing(missing(n), "n")
  check_scar_years(years)
  if (is.list(n)) check_schedules(n, years) else check_integer(n, scalar = FALSE)
  settings <- scar_settings(survival, growth, population, prevalence, reduction, resight, alpha)
  how <- scar_method(check_choice(method, c("simulate", "exact")), runs, seed, stochastic)

  effort <- list(n = seq_along(n), years = years)
  scenarios <- cross_scenarios(c(effort, settings[scar_setting_names]), years)
  power_of <- function(scenarios, methods) {
    studies <- lapply(scenario_list(cbind(scenarios, methods)), function(each) {
      scar_study(each, n[[each$n]])
    })
    unlist(use.names = FALSE, map_tasks(studies, study_power,
      how = how, threads = threads, backend = backend, label = "Computing power"
    ))
  }
  efforts <- n[scenarios$n]
  yearly <- mapply(function(each, last) mean(rep_len(each, last + 1)), efforts, scenarios$years)
  table <- solve_with_chance(function(methods) {
    table <- cbind(scenarios, power_columns(power_of(scenarios, methods), methods))
    table$n <- unname(yearly)
    if (length(settings$cautious) > 0) {
      table$power_cautious <- power_of(cautious_scenarios(scenarios, settings), methods)
    }
    table
  }, how, scenarios$population)
  if (is.list(n)) table <- data.frame(effort = schedule_labels(n)[scenarios$n], table)
  new_scar_studies(table, "scar_power", match.call(), how$seed, settings, efforts = efforts)
}

#' The power of each study, as a list
#' @param studies (`list`) From `scar_study()`.
#' @param how (`list`) `method`, `runs` and `seed`.
#' @param threads (`integer(1)`) The number of threads.
#' @param progress (`function` or `NULL`) Takes the share that is done.
#' @noRd
study_power <- function(studies, how, threads, progress) {
  as.list(if (how$method == "exact") {
    cpp_scars_exact(studies, threads, progress)
  } else {
    streams <- vapply(studies, `[[`, 0L, "stream")
    cpp_scars_simulate(studies, how$runs, how$seed, streams, threads, progress)
  })
}

#' @param power (`numeric`) The power of each scenario.
#' @param methods (`data.frame`) From `scenario_methods()`.
#' @param ... (`vector`) Further columns.
#' @noRd
power_columns <- function(power, methods, ...) {
  mc_se <- ifelse(methods$method == "exact", 0, sqrt(power * (1 - power) / methods$runs))
  data.frame(methods[c("method", "runs")], power, mc_se, ..., methods["stochastic"])
}

check_schedules <- function(n, years) {
  check_argument(length(n) > 0, n, "numbers, or a list of at least one schedule")
  for (i in seq_along(n)) {
    arg <- sprintf("n[[%d]]", i)
    check_integer(n[[i]], min = 0, scalar = FALSE, arg = arg)
    if (length(n[[i]]) != max(years) + 1) {
      stop_cetastat(c(
        "{.arg {arg}} must have {max(years) + 1} numbers, not {length(n[[i]])}.",
        i = "A schedule has one for each year from 0 to {max(years)}."
      ), "argument")
    }
    if (all(n[[i]][0:min(years) + 1] == 0)) {
      stop_cetastat("{.arg {arg}} photographs no whale in years 0 to {min(years)}.", "argument")
    }
  }
}

schedule_labels <- function(schedules) {
  labels <- rlang::names2(schedules)
  labels[labels == ""] <- vapply(schedules[labels == ""], toString, "", width = 60)
  make.unique(labels, " #")
}
