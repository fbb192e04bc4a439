#' Deaths by cause, seen or not
#'
#' A mark-recapture fit estimates all deaths, and the carcasses that were examined show what share
#' each cause has. This joins the two. The result is the `entanglements` of [assess_stock()] or
#' [mortality()], which then need no `years`, `fatal` or `detected`.
#'
#' The shares are Jeffreys' Dirichlet on the carcasses of known cause, and every other death is
#' spread in those shares. That takes each cause's carcasses to be found equally often. Natural
#' deaths do not count against PBR, and are left out of an assessment. Its verdict uses exact limits
#' for each share, which are slightly wider than those shown here.
#'
#' The deaths of a year are those between its occasion and the next, so the last year of a study has
#' none. They include animals that left for good, and are never fewer than the carcasses. Any
#' animals that were lost on capture are a source of their own.
#'
#' @param causes (`numeric`) The carcasses of each cause, by name, or a `table()` of them. Those
#'   named `unknown` or `undetermined` have no known cause.
#' @param from,to (`numeric(1)` or `NULL`) The first and last years. By default they are the last
#'   five that the fit has, which is the period that US law takes.
#' @param gear,natural (`character`) The causes that are fishing gear, and those that are natural.
#'   Any other is put down to people.
#' @param share (`numeric`) The share of these deaths that falls in the waters that are assessed,
#'   such as one country's: a number, or a range in which each value is as likely.
#' @inheritParams detected_share
#' @return A data frame of class `deaths_by_cause`, with a row for each known cause: its `source`,
#'   its `deaths` a year (the mean) with their `lcl` and `ucl`, its `carcasses`, and its `kind`,
#'   which is `"gear"`, `"other"` or `"natural"`.
#' @family mark-recapture
#' @examples
#' histories <- capture_histories(simulated_sightings, animals = simulated_whales)
#' fit <- fit_recapture(histories, n.iter = 1000, seed = 1)
#' deaths <- deaths_by_cause(fit, c(gear = 6, strike = 2, natural = 4, unknown = 7))
#' deaths
#' assess_stock(fit, deaths, n_draws = 10000, seed = 1)
#' @export
deaths_by_cause <- function(fit, causes, from = NULL, to = NULL, gear = "gear", natural = "natural",
                            share = 1, level = 0.95, seed = result_info(fit)$seed) {
  spec <- recapture_spec_of(fit)
  stop_if_missing(missing(causes), "causes")
  check_level(level)
  all <- recapture_draws(fit, "deaths")
  table <- read_causes(causes, gear, natural, !missing(natural))
  check_argument(length(share) %in% 1:2, share, "a number or a range")
  share <- range(check_number(share, above = 0, max = 1, scalar = FALSE))
  period <- death_period(spec$histories, from, to)
  all <- rowSums(all[, period$rows, drop = FALSE])
  cautions <- signal_cautions(cause_cautions(spec, period, sum(causes), mean(sum(causes) > all)))

  seed <- resolve_seed(seed)
  draws <- with_seed(seed, {
    yearly <- pmax(all, sum(causes)) / period$length * stats::runif(length(all), share[1], share[2])
    draw_causes(yearly, table$carcasses, table$source)
  })
  if (period$lost > 0) {
    table <- rbind(table, list("lost on capture", 0, "other"))
    draws$by_cause <- cbind(draws$by_cause, "lost on capture" = period$lost / period$length)
    draws$exact["lost on capture", ] <- period$lost / period$length
  }
  table <- data.frame(
    source = table$source, deaths = colMeans(draws$by_cause),
    summarise_draws(draws$by_cause, level)[c("lcl", "ucl")], table[-1], row.names = NULL
  )
  new_result(table, "deaths_by_cause", match.call(), seed,
    draws = draws$by_cause, exact = draws$exact, years = period$years, share = share, level = level,
    all = mean(pmax(all, sum(causes))), undetermined = sum(causes) - sum(table$carcasses),
    origin = origin_of_fit(fit), from = list(checked_fit(fit)), cautions = cautions
  )
}

unknown_causes <- c("unknown", "unk", "undetermined", "undet", "indeterminate", "notdetermined")

#' The `source`, `carcasses` and `kind` of each known cause
#' @param must_have_natural (`logical(1)`) Whether the user named the natural causes.
#' @inheritParams deaths_by_cause
#' @noRd
read_causes <- function(causes, gear, natural, must_have_natural) {
  wanted <- "named counts of carcasses, such as c(gear = 11, natural = 1, unknown = 14)"
  names <- rlang::names2(causes)
  check_argument(is.numeric(causes) && length(causes) > 0 && all(nzchar(names)), causes, wanted)
  counts <- check_number(as.vector(causes), min = 0, whole = TRUE, scalar = FALSE, arg = "causes")
  check_argument(!anyDuplicated(fold_text(names)), causes, "named with each cause once")
  # Only the whole name counts: "unknown gear" is a cause.
  is_known <- !gsub("[^a-z]|cause", "", tolower(names)) %in% unknown_causes
  if (sum(counts[is_known]) == 0) {
    stop_cetastat("No carcass has a known cause, so nothing says how to split the deaths.", "empty")
  }
  table <- data.frame(source = names, carcasses = counts, kind = "other")[is_known, ]
  check_source_names(table$source, "causes")
  find <- function(given, arg) {
    table$source %in% vapply(check_strings(given, arg), choose_label, "", table$source, arg)
  }
  if (identical(gear, "gear") && !"gear" %in% fold_text(table$source)) {
    stop_cetastat(c(
      "None of the causes {.val {table$source}} is named as fishing gear.",
      i = "Name it in {.arg gear}. If no carcass died in gear, add {.code gear = 0} to the causes."
    ), "argument")
  }
  is_gear <- find(gear, "gear")
  is_natural <- length(natural) > 0 & fold_text(table$source) %in% fold_text(natural)
  if (must_have_natural && length(natural) > 0) is_natural <- find(natural, "natural")
  check_argument(!any(is_gear & is_natural), natural, "other causes than `gear`")
  table$kind <- c("other", "gear", "natural")[1 + is_gear + 2 * is_natural]
  table
}

#' The intervals that start in some years: their `rows`, their `length` in years, those `years` or
#' else their number, and the animals `lost` on capture in those years
#' @inheritParams deaths_by_cause
#' @inheritParams fit_recapture
#' @noRd
death_period <- function(histories, from, to) {
  sessions <- session_table(histories)
  surveys <- which(sessions$surveyed)
  rows <- seq(min(surveys), max(surveys) - 1)
  starts <- floor(sessions$time[rows])
  check_year <- function(year, arg) {
    check_number(year, min = min(starts), max = max(floor(sessions$time)), whole = TRUE, arg = arg)
  }
  to <- min(if (!is.null(to)) check_year(to, "to"), max(starts))
  from <- if (is.null(from)) min(recent_years(min(starts):to)) else check_year(from, "from")
  rows <- rows[starts >= from & starts <= to]
  if (length(rows) == 0) {
    stop_cetastat(c(
      "The fit has no deaths from {from} to {to}.",
      i = "Its intervals start in {abridge(unique(starts), 40)}."
    ), "argument")
  }
  years <- seq(from, to)
  lives <- life_table(histories)
  list(
    lost = sum(lives$lost & floor(histories$occasions$time[lives$last]) %in% years),
    rows = rows, length = sum(diff(sessions$time)[rows]), is_whole = length(rows) == length(starts),
    years = if (is_calendar_year(years)) years else length(years)
  )
}

#' Draws of the deaths `by_cause`, and their `exact` 90% limits, which add a whole carcass to one
#' side of each share where Jeffreys' adds a half to both
#' @param yearly (`numeric`) Draws of all deaths a year.
#' @param carcasses (`numeric`) Those of each known cause.
#' @param sources (`character`) Their names.
#' @noRd
draw_causes <- function(yearly, carcasses, sources) {
  n <- length(yearly)
  weights <- matrix(stats::rgamma(n * length(sources), rep(carcasses + 0.5, each = n)), n)
  limit <- function(yes, added, p) {
    shares <- stats::rbeta(n, yes + added, sum(carcasses) - yes + 1 - added)
    stats::quantile(yearly * shares, p, names = FALSE)
  }
  list(
    by_cause = `colnames<-`(yearly * weights / rowSums(weights), sources),
    exact = data.frame(
      lcl = vapply(carcasses, limit, 0, 0, 0.05), ucl = vapply(carcasses, limit, 0, 1, 0.95),
      row.names = sources
    )
  )
}

#' @param period (`list`) From `death_period()`.
#' @param carcasses (`numeric(1)`) Their number.
#' @param excess (`numeric(1)`) The chance that they outnumber the fit's deaths.
#' @inheritParams recapture_start
#' @noRd
cause_cautions <- function(spec, period, carcasses, excess) {
  varies <- any(all.vars(spec$formulas$survival) %in% names(occasion_covariates(spec$histories)))
  c(
    if ("sessions_as_years" %in% caution_field(cautions_of(spec$histories), "type")) {
      caution("deaths_by_session")
    },
    if (!varies && !period$is_whole) caution("steady_survival"),
    if (excess > 0.05) caution("excess_carcasses", carcasses = carcasses, chance = excess)
  )
}

#' The causes that count against PBR, as sources for `split_sources()`
#' @param x (`deaths_by_cause`) The result, or some of its rows.
#' @param arg (`character(1)`) The argument that it came in.
#' @noRd
#' @export
sources_within.deaths_by_cause <- function(x, arg) {
  info <- result_info(check_parts(x))
  counted <- plain_table(x)[x$kind != "natural", ]
  check_argument(
    nrow(counted) > 0 && all(counted$source %in% colnames(info$draws)), x,
    "a result of deaths_by_cause() with a cause that is not natural", arg
  )
  n_years <- count_years(info$years)
  cautions <- c(
    cautions_of(x), caution("carcasses_alike"),
    if (info$share[1] < 1) caution("share_of_deaths", share = unique(info$share))
  )
  Map(counted$source, counted$kind, f = function(source, kind) {
    draws <- n_years * info$draws[, source]
    cases <- uncertain_draws(draws,
      paired = FALSE, estimate = mean(draws), quantity = "deaths", years = info$years,
      own_limits = c(as.list(n_years * info$exact[source, ]), level = 0.9, df = Inf),
      counts = "all", origin = info$origin, checked = "convergence", cautions = cautions
    )
    list(
      value = cases, cases = cases, input = paste0(arg, "$", source), arg = "deaths",
      gear = kind == "gear"
    )
  })
}

describe_split <- function(x) {
  info <- result_info(x)
  period <- if (is_calendar_year(info$years)) {
    paste("From", min(info$years), "to", max(info$years))
  } else {
    cli::pluralize("In {info$years} year{?s}")
  }
  shares <- paste(unique(format_percent(info$share)), collapse = " to ")
  c(
    sprintf("%s, about %s animals died, seen or not.", period, format_number(round(info$all))),
    cli::pluralize(
      "They are split among causes as {sum(x$carcasses)} carcass{?es} of known cause {?was/were}."
    ),
    if (info$undetermined > 0) {
      cli::pluralize("{info$undetermined} more {?was/were} found, whose cause is not known.")
    },
    if (info$share[1] < 1) sprintf("Only %s of all deaths are put in the assessed waters.", shares)
  )
}

#' @export
print.deaths_by_cause <- function(x, digits = 3, ...) {
  level <- format_percent(result_info(x)$level, 4)
  writeLines(strwrap(paste(describe_split(x), collapse = " "), getOption("width")))
  writeLines(c("", sprintf("Deaths a year (means and %s intervals)", level)))
  print(plain_table(x), digits = digits, row.names = FALSE, ...)
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @export
as.data.frame.deaths_by_cause <- function(x, ...) {
  plain_table(x)
}

#' @export
summary.deaths_by_cause <- function(object, ...) {
  info <- result_info(object)
  kinds <- split(object$source, factor(object$kind, unique(object$kind)))
  kinds$all <- object$source
  draws <- vapply(kinds, function(one) rowSums(info$draws[, one, drop = FALSE]), info$draws[, 1])
  limits <- summarise_draws(draws, info$level)[c("lcl", "ucl")]
  data.frame(kind = names(kinds), deaths = colMeans(draws), limits, row.names = NULL)
}

#' @export
`[.deaths_by_cause` <- function(x, ...) {
  keep_if_whole(NextMethod(), x)
}

#' @export
plot.deaths_by_cause <- function(x, ...) {
  check_no_dots(...)
  table <- plain_table(x)
  table$source <- factor(table$source, rev(table$source))
  level <- format_percent(result_info(x)$level, 4)
  ggplot2::ggplot(table, ggplot2::aes(.data$deaths, .data$source)) +
    ggplot2::geom_pointrange(
      ggplot2::aes(xmin = .data$lcl, xmax = .data$ucl), colour = plot_colours[["blue"]]
    ) +
    ggplot2::expand_limits(x = 0) +
    ggplot2::labs(x = sprintf("Deaths a year, seen or not (%s interval)", level), y = NULL) +
    theme_cetastat()
}
