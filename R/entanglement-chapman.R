#' Total entanglements from two lists
#'
#' `chapman()` estimates how many whales were entangled from two incomplete lists, such as
#' stranding records and interviews with fishers, and the whales that are on both. With no whale on
#' both there is no estimate, and `chapman_lower_bound()` gives a number that the total is above.
#'
#' The estimate is \eqn{(n_1 + 1)(n_2 + 1) / (m_2 + 1) - 1}{(n1 + 1)(n2 + 1) / (m2 + 1) - 1}. It
#' assumes that being on one list does not change the chance of being on the other. It is too low
#' if well-publicised incidents tend to reach both. Two lists cannot test that, but a list of five
#' or more that lies wholly within the other is a sign of it. That brings a warning, and
#' [assess_stock()] then clears no stock. Nor does it on a lower bound, or on lists from which
#' undated whales were dropped.
#'
#' # Intervals
#'
#' | `interval` | Limits |
#' |---|---|
#' | `"exact"` | the totals at which neither hypergeometric tail of `m2` is too small |
#' | `"wald"` | the estimate plus and minus z standard errors, as in MacLennan et al. |
#' | `"lognormal"` | the estimate divided and multiplied by one factor |
#' | `"bootstrap"` | parametric, from quantiles of `m2`, so without random numbers |
#'
#' Only the exact interval keeps its level when duplicates are few. The others warn when they start
#' below the number of whales already known, or when the variance is 0. With `m2 = 0` every method
#' returns the exact interval, whose upper limit is infinite.
#'
#' The lower bound is one-sided, so it is higher than the lower limit of that interval. Its
#' `"binomial"` method is equation 3 of MacLennan et al., which samples with replacement and so
#' gives a weaker bound.
#'
#' @param n1 (`numeric(1)` or `incident_matches`) The number of incident records, or a result of
#'   [match_incidents()], which supplies all three counts for each species.
#' @param n2 (`numeric(1)`) The number of whales reported in interviews.
#' @param m2 (`numeric`) The number on both lists. Give a range, such as `2:4`, if it is in doubt.
#' @param interval (`character(1)`) `"exact"`, `"wald"`, `"lognormal"` or `"bootstrap"`.
#' @param method (`character(1)`) `"hypergeometric"` or `"binomial"`.
#' @param level (`numeric(1)`) The confidence level.
#' @param scale (`numeric(1)`) A known factor for the estimate and its limits, such as all records
#'   over those inside the period of the interviews.
#' @param species (`character(1)` or `NULL`) One species of a result of [match_incidents()]. By
#'   default all are used.
#' @return `chapman()` returns a data frame of class `chapman_estimate`, with a row for each `m2`:
#'   `n1`, `n2`, `m2`, `observed` (the distinct whales on the lists), `estimate`, `variance`, `lcl`
#'   and `ucl`. `summary()` gives the envelope of those rows: `m2_min`, `m2_max`, `estimate_min`,
#'   `estimate_max`, `lcl` and `ucl`. `plot()` shows the estimate against `m2`.
#'
#'   `chapman_lower_bound()` returns a data frame of class `chapman_bound`: `n1`, `n2` and `lcl`.
#'
#'   From [match_incidents()], both start with a column `species`.
#' @inherit scottish_districts references
#' @family entanglement
#' @examples
#' # Humpbacks: 10 records, 9 in interviews, 2 on both
#' chapman(10, 9, 2)
#' summary(chapman(10, 9, 2:4))
#'
#' # Minke whales: none on both
#' chapman_lower_bound(24, 26)
#' @export
chapman <- function(n1, n2, m2, interval = "exact", level = 0.95, scale = 1, species = NULL) {
  check_choice(interval, c("exact", "wald", "lognormal", "bootstrap"))
  check_level(level)
  check_number(scale, above = 0)
  with_raised_cautions({
    table <- if (is_matched(n1, species, !missing(n2) || !missing(m2))) {
      each_possible_m2(matched_lists(n1, species))
    } else {
      given_lists(n1, n2, m2)
    }
    table <- chapman_table(table, interval, level)
    warn_of_lists(table, n1, interval)
    scaled <- c("estimate", "lcl", "ucl")
    table[scaled] <- table[scaled] * scale
    table$variance <- table$variance * scale^2
    new_entanglement_table(table, "chapman_estimate",
      heading = sprintf(
        "Chapman estimate of entanglements (%s%s)",
        describe_count_interval(interval, level), describe_list_scale(scale)
      ),
      from = list(n1), call = match.call(), interval = interval, level = level, scale = scale
    )
  })
}

#' @rdname chapman
#' @export
chapman_lower_bound <- function(n1, n2, method = "hypergeometric", level = 0.95, scale = 1,
                                species = NULL) {
  check_choice(method, c("hypergeometric", "binomial"))
  check_level(level)
  check_number(scale, above = 0)
  with_raised_cautions({
    table <- if (is_matched(n1, species, !missing(n2))) {
      lists_without_duplicates(matched_lists(n1, species))
    } else {
      given_lists(n1, n2, 0)[c("n1", "n2")]
    }
    bound <- if (method == "binomial") binomial_bound else hypergeometric_bound
    table$lcl <- scale * bound(table$n1, table$n2, 1 - level)
    new_entanglement_table(table, "chapman_bound",
      heading = sprintf(
        "Lower bound on entanglements with no whale on both lists (%s one-sided, %s%s)",
        format_percent(level, 4), method, describe_list_scale(scale)
      ),
      from = list(n1), cautions = caution("lists_give_bound"),
      call = match.call(), method = method, level = level, scale = scale
    )
  })
}

#' @export
summary.chapman_estimate <- function(object, ...) {
  table <- plain_table(object)
  lists <- paste(table[["species"]], table$n1, table$n2)
  envelopes <- lapply(split(table, match(lists, lists)), chapman_envelope)
  do.call(rbind, c(unname(envelopes), make.row.names = FALSE))
}

chapman_envelope <- function(rows) {
  estimates <- replace(rows$estimate, rows$m2 == 0, Inf)
  data.frame(
    rows[1, names(rows) %in% c("species", "n1", "n2")],
    m2_min = min(rows$m2), m2_max = max(rows$m2),
    estimate_min = rows$estimate[which.max(rows$m2)], estimate_max = max(estimates),
    lcl = min(rows$lcl), ucl = max(rows$ucl)
  )
}

describe_list_scale <- function(scale) {
  if (scale == 1) "" else paste(", scaled by", format_number(scale))
}

is_matched <- function(n1, species, counts_given) {
  stop_if_missing(missing(n1), "n1")
  matched <- inherits(check_parts(n1), "incident_matches")
  if (matched && counts_given) {
    stop_cetastat(c(
      "{.arg n1} is a result of {.fn match_incidents}, which already holds the other counts.",
      i = "Leave them out, and name any further arguments."
    ), "argument")
  }
  check_argument(matched || is.null(species), species, "NULL when `n1` is a count")
  matched
}

given_lists <- function(n1, n2, m2) {
  check_list_length(n1)
  check_list_length(n2)
  check_number(m2, min = 0, whole = TRUE, scalar = FALSE)
  if (max(m2) > min(n1, n2)) {
    stop_cetastat(
      "{.arg m2} is {max(m2)}: more duplicates than the shorter list holds ({min(n1, n2)}).",
      "argument"
    )
  }
  data.frame(n1 = as.numeric(n1), n2 = as.numeric(n2), m2 = as.numeric(m2))
}

check_list_length <- function(n, arg = caller_arg(n)) {
  check_number(n, min = 0, whole = TRUE, arg = arg)
  check_number(n, max = .Machine$integer.max, arg = arg)
  if (n == 0) stop_cetastat("{.arg {arg}} is 0: a list is empty, so nothing can match.", "argument")
}

matched_lists <- function(matches, species) {
  lists <- summary(matches)
  if (!is.null(species)) lists <- rows_of_species(lists, species, "n1")
  empty <- lists$n1 == 0 | lists$n2 == 0
  if (any(empty)) {
    left_out <- lists$species[empty]
    if (all(empty)) {
      stop_cetastat(
        "A list is empty for {format_some_labels(left_out)}, so nothing can match.", "empty"
      )
    }
    raise_caution("list_empty", species = left_out)
  }
  lists[c("n1", "n2")] <- lapply(lists[c("n1", "n2")], as.numeric)
  lists[!empty, ]
}

each_possible_m2 <- function(lists) {
  n_rows <- lists$m2_max - lists$m2_min + 1
  table <- lists[rep(seq_len(nrow(lists)), n_rows), c("species", "n1", "n2")]
  table$m2 <- as.numeric(sequence(n_rows, from = lists$m2_min))
  table
}

lists_without_duplicates <- function(lists) {
  shared <- lists$m2_max > 0
  if (any(shared)) {
    doubt <- caution("lists_may_overlap", species = lists$species[shared])
    if (all(shared)) stop_cetastat("{word_cautions(doubt, advice = TRUE)}", "argument")
    signal_cautions(doubt)
  }
  lists[!shared, c("species", "n1", "n2")]
}

#' @param table (`data.frame`) From `chapman_table()`.
#' @inheritParams chapman
#' @noRd
warn_of_lists <- function(table, n1, interval) {
  matched <- table$m2 > 0
  if (!all(matched)) raise_caution("lists_unmatched")
  if (interval != "exact") {
    rows <- table[matched, ]
    labels <- trimws(paste(rows[["species"]], "m2 =", rows$m2))
    warn_doubtful_limits(rows, rows$observed, labels, interval, "exact")
  }
  # An independent list that finds half of the whales holds all of five others 3% of the time.
  certain <- stats::ave(table$m2, table[["species"]] %||% rep(1, nrow(table)), FUN = min)
  nested <- certain >= 5 & certain == pmin(table$n1, table$n2)
  if (any(nested)) raise_caution("lists_nested", n = certain[nested][1])
  if (inherits(n1, "incident_matches")) {
    dropped <- sum(!n1$whales$used & n1$whales$species %in% table$species)
    if (dropped > 0) raise_caution("lists_without_undated", n = dropped)
  }
}
